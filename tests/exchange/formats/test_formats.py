"""Our files, as other people's libraries and schemas see them."""

import csv
import json
from dataclasses import replace

import jsonschema
import openpyxl
import pytest
import rdflib
from rdflib import DCTERMS, PROV, RDF, SKOS, URIRef

from alignment.model import aat
from tests.exchange.cases import ADA, BELTS, CUPS, FINDS, decided, export, opened, planned, term
from tests.exchange.schemas import validator
from tests.support import tree


@pytest.mark.parametrize(("suffix", "syntax"), [("ttl", "ttl"), ("rdf", "xml"), ("nt", "nt"), ("jsonld", "json-ld")])
def test_skos_has_plain_triples_and_credits_only_decided_ones(full, tmp_path, suffix, syntax):
    export(full, "skos", tmp_path / f"out.{suffix}", "expanded")
    graph = rdflib.Graph().parse(tmp_path / f"out.{suffix}", format=syntax)
    belt, kind = URIRef(term("belt")), URIRef(term("sword belt"))
    assert list(graph.subject_objects(SKOS.exactMatch)) == [(belt, URIRef(BELTS))]
    assert (kind, SKOS.broadMatch, URIRef(BELTS)) in graph
    stated, derived = (graph.value(None, RDF.subject, each) for each in (belt, kind))
    assert str(graph.value(stated, DCTERMS.creator)) == str(ADA)
    assert graph.value(stated, DCTERMS.created).toPython().year == 2020
    assert graph.value(derived, PROV.wasDerivedFrom) == belt
    assert not {DCTERMS.creator, PROV.wasAttributedTo} & set(graph.predicates(derived))
    assert aat.ATTRIBUTION in map(str, graph.objects(None, DCTERMS.rights))


def test_the_spreadsheet_has_the_papers_columns_and_the_sources_own(tmp_path):
    source = tree("finds", FINDS)
    source.concepts[term("belt")] = replace(source[term("belt")], columns=(("shelf", "007"), ("Date", "Roman")))
    review = opened(tmp_path, replace(source, levels=("livello1", "livello2", "livello3"), level_of={term("belt"): 2}))
    review.record([decided("belt", "broad", BELTS), decided("belt", "reject", CUPS)])
    export(review, "xlsx", tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    headers, row = book.worksheets[0].values
    assert list(zip(headers, row, strict=True))[:11] == [
        *[("livello1", "dress"), ("livello2", None), ("livello3", "belt"), ("targetLabel", "belts")],
        *[("ID", "300210002"), ("matchlabel", "broad match"), ("matchURI", str(SKOS.broadMatch))],
        *[("creator", str(ADA)), ("sourceURI", term("belt")), ("targetURI", BELTS), ("date", "2020-05-30")],
    ]
    assert (headers[-2:], row[-2:]) == (("shelf", "Date (source)"), ("007", "Roman"))
    assert ("Attribution", aat.ATTRIBUTION) in book["About"].values
    assert planned(review, tmp_path / "out.xlsx").summary.startswith("0 new, 2 the same")


@pytest.mark.parametrize("name", ["xlsx", "ariadne", "review", "csv"])
def test_no_cell_is_a_formula(empty, tmp_path, name):
    if name != "review":
        empty.record([decided("=odd", "exact", BELTS, comment="@SUM(A1)")])
    path = tmp_path / ("out.csv" if name == "csv" else "out.xlsx")
    export(empty, name, path)
    if name == "csv":
        cells = [cell for row in csv.reader(path.read_text("utf-8-sig").splitlines()) for cell in row]
        assert {"'=odd", "'@SUM(A1)"} <= set(cells)
    else:
        cells = [cell for sheet in openpyxl.load_workbook(path) for row in sheet.rows for cell in row]
        assert {cell.data_type for cell in cells if cell.value == "=odd"} == {"s"}


def test_ariadne_keeps_the_templates_layout(full, tmp_path):
    export(full, "ariadne", tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    headers, *rows = book["Mappings"].values
    assert headers == ("sourceLabel", "sourceURI", "matchURI", "targetLabel", "targetURI")
    assert ("coffee cup", term("coffee cup"), "skos:broadMatch", "cups", CUPS) in rows
    assert [book["ReadMe"][cell].value for cell in ("A8", "B13")] == ["dcterms:creator", aat.NAMESPACE]


def test_sssom_py_validates_and_reads_our_sssom(full, tmp_path):
    from sssom.constants import SchemaValidationType
    from sssom.parsers import parse_sssom_table
    from sssom.validators import validate

    prepared = export(full, "sssom", tmp_path / "out.sssom.tsv", "expanded")
    parsed = parse_sssom_table(tmp_path / "out.sssom.tsv")
    kinds = [SchemaValidationType.JsonSchema, SchemaValidationType.PrefixMapCompleteness]
    reports = validate(parsed, [*kinds, SchemaValidationType.StrictCurieFormat], fail_on_error=True)
    assert not any(report.results for report in reports.values())
    table = parsed.df
    assert len(table) == len(prepared.mappings.statements)
    assert set(table[table.predicate_modifier == "Not"].predicate_id) == {"skos:mappingRelation", "skos:exactMatch"}
    assert list(table[table.object_id == "sssom:NoTermFound"].subject_label) == ["=odd"]


def test_jskos_fits_its_schema(full, shared, tmp_path):
    export(full, "jskos", tmp_path / "out.json", "expanded", rejections=True)
    check = validator(shared / "mappings/jskos/schemas", "mapping.schema.json")
    mappings = json.loads((tmp_path / "out.json").read_bytes())
    assert len(mappings) == 10
    for mapping in mappings:
        check.validate(mapping)
    with pytest.raises(jsonschema.ValidationError):
        check.validate(mappings[0] | {"to": {}})


def test_the_alignment_format_is_rdf_with_the_source_narrower_under_less_than(full, tmp_path):
    export(full, "alignment", tmp_path / "out.rdf")
    graph = rdflib.Graph().parse(tmp_path / "out.rdf")
    align = rdflib.Namespace("http://knowledgeweb.semanticweb.org/heterogeneity/alignment#")
    cell = graph.value(None, align.entity1, URIRef(term("coffee cup")))
    assert [str(graph.value(cell, align[name])) for name in ("entity2", "relation", "measure")] == [CUPS, "<", "1.0"]
