"""What goes out: compounds, comments, removed terms, rejections, and whether the work is ready."""

import json
import os
import subprocess
import sys
from dataclasses import replace

import openpyxl
import pytest
import rdflib
from rdflib.compare import isomorphic

from alignment import Workspace
from alignment.exchange.formats import skos
from alignment.exchange.formats.abilities import FORMATS
from alignment.exchange.loading import reading
from alignment.exchange.statement import Feature
from alignment.exchange.vocabulary import with_mappings
from alignment.model.concept import StatedLink
from alignment.model.decision import Decision, Verdict
from alignment.model.relation import Relation
from alignment.tasks import exporting
from tests.exchange.cases import (
    ADA,
    BELTS,
    BEN,
    BRONZE,
    CUPS,
    FIBULAE,
    FINDS,
    VESSELS,
    applied,
    decided,
    export,
    opened,
    planned,
    said,
    term,
)
from tests.support import tree

EXPORTS = [each for each in FORMATS.values() if each.name != "review"]
SYNTAXES = {".ttl": "turtle", ".rdf": "xml", ".nt": "nt", ".jsonld": "json-ld"}


def read_back(review, chosen, folder):
    path = folder / f"out{chosen.suffixes[0]}"
    export(review, chosen.name, path)
    return [each for each in reading.read(path).statements if each.verdict]


@pytest.mark.parametrize("relation", list(Relation))
def test_a_compound_says_the_same_in_every_format(empty, tmp_path, relation):
    empty.record([decided("bronze fibula", relation, FIBULAE, components=(BRONZE,))])
    pieces = {("broad" if relation in ("exact", "broad") else "related", FIBULAE, ()), ("related", BRONZE, ())}
    for chosen in EXPORTS:
        expected = pieces if Feature.COMPOUND in chosen.lacks else {(relation, FIBULAE, (BRONZE,))}
        expected = {each for each in expected if each[0] != "related" or Feature.RELATED not in chosen.lacks}
        found = read_back(empty, chosen, tmp_path)
        assert {(each.verdict, each.target, each.components) for each in found} == expected, chosen.name
        assert planned(empty, tmp_path / f"out{chosen.suffixes[0]}", BEN).decisions == []
    assert set(with_mappings(empty)[0][term("bronze fibula")].links) == {each[:2] for each in pieces}


def test_a_comment_travels_with_its_link_wherever_there_is_room(empty, tmp_path):
    empty.record([decided("cup", "remark", comment="seen in store"), decided("cup", "exact", CUPS)])
    empty.record([decided("belt", "exact", BELTS, comment="leather"), decided("belt", "exact", BELTS)])
    empty.record([decided("belt", "exact", BELTS, BEN, comment="agreed")])
    for chosen in (each for each in EXPORTS if Feature.COMMENT not in each.lacks):
        comments = {each.source: each.comment for each in read_back(empty, chosen, tmp_path)}
        assert comments == {term("cup"): "seen in store", term("belt"): "leather | Ben: agreed"}, chosen.name
        assert planned(empty, tmp_path / f"out{chosen.suffixes[0]}", BEN).decisions == []


@pytest.mark.parametrize(
    "against", [("close", CUPS, BEN), ("reject", CUPS, BEN), ("none", None, BEN), ("unsure", CUPS)]
)
def test_a_link_that_the_file_states_is_not_published_once_it_is_disputed_or_doubted(tmp_path, against):
    source, elsewhere = tree("finds", FINDS), StatedLink(Relation.EXACT, "http://www.wikidata.org/entity/Q1")
    source.concepts[term("cup")] = replace(source[term("cup")], links=(StatedLink(Relation.EXACT, CUPS), elsewhere))
    review = opened(tmp_path, source)
    assert len(with_mappings(review)[0][term("cup")].links) == 2
    review.record([decided("cup", "exact", CUPS), decided("cup", *against)])
    assert with_mappings(review)[0][term("cup")].links == (elsewhere,)


def test_a_removed_term_shows_its_last_label(tmp_path):
    source = tree("finds", FINDS)
    source.concepts["urn:x:102"] = replace(source.concepts.pop(term("jug")), uri="urn:x:102")
    opened(tmp_path, source).record([Decision("urn:x:102", Verdict.BROAD, VESSELS, ADA)])
    del source.concepts["urn:x:102"]
    (statement,) = exporting.prepare(opened(tmp_path, source), "csv").export.mappings.statements
    assert (statement.source_label, statement.source_path) == ("jug", ("jug",))


def test_rejections_stay_out_of_jskos_unless_asked_for(full, tmp_path):
    left = export(full, "jskos", tmp_path / "out.json")
    assert '"-1"' not in (tmp_path / "out.json").read_text("utf-8")
    assert "Left out: 2 rejections" in said(left.notices)
    asked = export(full, "jskos", tmp_path / "out.json", rejections=True)
    assert (tmp_path / "out.json").read_text("utf-8").count('"-1"') == 2
    assert "Do not import this file into Cocoda" in said(asked.notices)


def test_the_alignment_format_says_which_relations_melt_lacks(full):
    assert "in 3 links. MELT" in said(exporting.prepare(full, "alignment").notices)


@pytest.mark.parametrize("name", ["sssom", "jskos", "skos"])
def test_a_loaded_justification_goes_out_again(empty, tmp_path, name):
    (tmp_path / "in.tsv").write_text(
        "subject_label\tpredicate_id\tobject_id\tmapping_justification\n"
        "cup\tskos:exactMatch\taat:300043202\tsemapv:LexicalMatching\n"
        "belt\tskos:exactMatch\taat:300210002\tsemapv:ManualMappingCuration\n"
    )
    applied(planned(empty, tmp_path / "in.tsv", BEN))
    found = {each.source: each.justified_by for each in read_back(empty, FORMATS[name], tmp_path)}
    assert found == {term("cup"): "LexicalMatching", term("belt"): "ManualMappingCuration"}


@pytest.mark.parametrize("jskos", [False, True])
def test_a_later_correction_in_another_tool_replaces_the_decision(empty, tmp_path, jskos):
    empty.record([decided("cup", "exact", CUPS, BEN)])
    record = {"sourceURI": term("cup"), "matchURI": "skos:closeMatch", "targetURI": CUPS, "updated": "2022-01-01"}
    if jskos:
        ends = {"from": {"memberSet": [{"uri": term("cup")}]}, "to": {"memberSet": [{"uri": CUPS}]}}
        record = {**ends, "type": [Relation.CLOSE.uri], "modified": "2022-01-01"}
    (tmp_path / "in.json").write_text(json.dumps([record | {"created": "2019-01-01"}]))
    applied(planned(empty, tmp_path / "in.json", BEN))
    assert [link.relation for link in empty.links()] == ["close"]


def test_an_export_says_what_is_unfinished_and_where_to_mend_it(empty):
    empty.record([decided("cup", "exact", CUPS), decided("cup", "close", CUPS, BEN), decided("jug", "unsure")])
    empty.record([decided("belt", "exact", BELTS), decided("=odd", "exact", BELTS)])
    prepared = exporting.prepare(empty, "skos")
    found = prepared.readiness
    assert (found.terms, found.undecided, found.unsure, found.disputed, found.conflicts) == (11, 6, 1, 1, 1)
    assert set(found.notices) < set(prepared.notices)
    assert found.notices[0].worded("command").endswith('`align queue "finds" --state open`.')


def test_finished_work_is_called_ready(empty):
    empty.record([decided(label, "none") for label in FINDS])
    assert exporting.prepare(empty, "csv").readiness.verdict.code == "export-ready"


def test_the_spreadsheet_has_the_users_ids_and_every_unmapped_term(tmp_path):
    source = replace(tree("finds", FINDS), keys={term(label): f"{n:03}" for n, label in enumerate(FINDS)})
    review = opened(tmp_path, source)
    review.record([decided("belt", "exact", BELTS), decided("ware", "none"), decided("jug", "reject", CUPS)])
    review.record([decided("jug", "unsure", comment="Ask Ben.")])
    export(review, "xlsx", tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    mapped, rest = (
        [dict(zip(next(each.values), row, strict=True)) for row in list(each.values)[1:]]
        for each in book.worksheets[:2]
    )
    assert [row["sourceID"] for row in mapped] == ["001"]
    assert {row["sourceURI"] for row in rest} == {term(label) for label in FINDS if label != "belt"}
    states = {(row["sourceID"], row["matchlabel"] or row["termState"]) for row in rest}
    assert {("002", "covered"), ("009", "rejected"), ("009", "unsure"), ("010", "no match")} < states
    (comment,) = (row["comment"] for row in rest if row["termState"] == "unsure")
    assert comment.startswith(str(ADA)) and comment.endswith("Ask Ben.")
    assert planned(review, tmp_path / "out.xlsx", BEN).decisions == []


@pytest.mark.parametrize("suffix", SYNTAXES)
def test_a_streamed_file_says_what_the_graph_says(full, tmp_path, monkeypatch, suffix):
    files = [tmp_path / f"{name}{suffix}" for name in ("graph", "streamed")]
    export(full, "skos", files[0], "expanded")
    monkeypatch.setattr(skos, "MOST_IN_A_GRAPH", 0)
    export(full, "skos", files[1], "expanded")
    written, streamed = (rdflib.Graph().parse(each, format=SYNTAXES[suffix]) for each in files)
    assert len(written) > 50 and isomorphic(written, streamed)


def test_skos_files_are_the_same_in_every_run(full, tmp_path):
    script = (
        "import sys, alignment; work = alignment.Workspace(sys.argv[1])\n"
        "for path in sys.argv[2:]: work.export('finds', path, format='skos')"
    )
    for seed in "12":
        paths = [tmp_path / f"{seed}{suffix}" for suffix in SYNTAXES]
        settings = os.environ | {"PYTHONHASHSEED": seed, "ALIGN_CACHE": str(tmp_path / "full/cache")}
        subprocess.run([sys.executable, "-c", script, tmp_path / "full/workspace", *paths], env=settings, check=True)
    for suffix in SYNTAXES:
        assert (tmp_path / f"1{suffix}").read_bytes() == (tmp_path / f"2{suffix}").read_bytes()


def test_the_api_gives_graphs(full, tmp_path):
    work = Workspace(tmp_path / "full/workspace", cache=tmp_path / "full/cache")
    belt = rdflib.URIRef(term("belt"))
    link = (belt, rdflib.SKOS.exactMatch, rdflib.URIRef(BELTS))
    assert link in work.mappings_graph("finds") and link in work.vocabulary_graph("finds", mappings=True)
    vocabulary = work.vocabulary_graph("finds")
    assert link not in vocabulary and str(vocabulary.value(belt, rdflib.SKOS.prefLabel)) == "belt"
    assert len(work.mappings_graph("finds").query("SELECT * { ?s skos:exactMatch ?o }")) == 1
