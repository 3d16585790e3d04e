from dataclasses import replace

import pytest
import rdflib

from alignment.model.decision import Creator
from alignment.model.errors import AlignmentError
from alignment.review.history.undo import undo
from alignment.review.inheritance.rules import Inheritance
from alignment.review.ontology import answering
from alignment.review.ontology.questions import About, description_of
from alignment.tasks import ontologies, vocabularies
from alignment.thesaurus import importing
from tests.ontologies import EX, TBOX, THESAURUS, TRENTO, links, saved

ADA, BEN = Creator("Ada"), Creator("Ben")


@pytest.fixture
def now(workspace, tmp_path):
    importing.import_files(workspace.library, [saved(tmp_path, THESAURUS)], "t")
    return lambda: description_of(workspace, "t")


def answer(description, *words, by=ADA, **options):
    return ontologies.answer(description, [answering.resolve(description, *words)], by, **options).entries


def answer_all(description, word, **where):
    return ontologies.answer(description, answering.for_all(description, word, **where), ADA).entries


def back(description, path):
    left = ontologies.export(description, path).left
    return importing.read([path], description.source.name).vocabulary, left


def without_kinds(vocabulary):
    return {
        vocabulary.public_uri(uri): (
            set(x.labels),
            set(x.notes),
            {vocabulary.public_uri(parent.uri) for parent in x.parents},
            set(map(vocabulary.public_uri, x.related)),
            x.notations,
            set(x.links),
        )
        for uri, x in vocabulary.concepts.items()
    }


@pytest.mark.parametrize("suffix", [".ttl", ".owl", ".jsonld", ".nt"])
def test_the_suggestions_give_the_papers_ontology(now, tmp_path, suffix):
    answer(now(), "University of Trento", "collaborates with", "FBK")
    answer_all(now(), "suggested")
    found, left = back(now(), path := tmp_path / f"out{suffix}")
    assert (links(found), left) == (TBOX, [])
    assert without_kinds(found) == without_kinds(now().source)
    ex, graph = rdflib.Namespace(EX), rdflib.Graph().parse(path)
    assert (ex.University_of_Trento, ex.collaboratesWith, ex.FBK) in graph
    assert (ex.partOf, rdflib.RDF.type, rdflib.OWL.TransitiveProperty) in graph


def test_nothing_is_guessed(now, tmp_path):
    answer(now(), "university", "is-a")
    answer(now(), "Trento", "part-of")
    found, left = back(now(), path := tmp_path / "out.ttl")
    assert answering.counted(left) == "6 concepts, 6 broader links, 1 related link"
    assert {x for x in links(found) if x[1] not in ("untyped", "related")} == {("university", "kind", "organization")}
    assert without_kinds(found) == without_kinds(now().source)
    assert len(set(rdflib.Graph().parse(path).subjects(rdflib.RDF.type, rdflib.OWL.Class))) == 2


def test_links_with_a_class_at_an_end_come_back_too(now, tmp_path):
    answer(now(), "Italy", "individual")
    answer_all(now(), "class")
    answer_all(now(), "part-of")
    answer_all(now(), "part of", about=About.RELATED)
    found, left = back(now(), tmp_path / "out.ttl")
    assert left == []
    assert links(found) == {(a, "related" if kind == "related" else "part", b) for a, kind, b in TBOX}


def test_a_branch_is_one_batch_with_its_creator(now):
    answer(now(), "FBK", "individual")
    entries = answer_all(now(), "class", branch=EX + "organization")
    assert {(x.creator, x.batch) for x in entries} == {(ADA, entries[0].batch)}
    assert [now().sort(EX + x) for x in ("university", "FBK", "country")] == ["class", "individual", ""]
    undo(now().review, ADA)
    assert len(now().listed(About.CONCEPTS)) == 7


def test_disagreements_and_contradictions_stay_open(now):
    answer(now(), "Italy", "class")
    answer(now(), "Italy", "individual", by=BEN)
    assert "Reviewers disagree" in "".join(now().problems.values())
    assert EX + "Italy" not in now().meaning()[0].sorts
    answer(now(), "Italy", "individual", by=BEN, settles=True)
    answer(now(), "Italy", "is-a")
    assert list(now().problems.values()) == [
        "These cannot both hold: “Italy” is a kind of “country”, and “Italy” is an individual."
    ]
    assert now().meaning()[0].kinds == {}


def test_part_of_also_keeps_mappings_from_passing_down(now):
    for word, kind in (("part-of", "part"), ("instance-of", "kind")):
        answer(now(), "Italy", word)
        assert Inheritance(now().review).parent_links(EX + "Italy")[0].kind == kind
    assert now().sort(EX + "Italy") == "individual"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("University of Trento", "part-of"), "Name one of its parents"),
        (("Italy", "clas"), "the other answers are class"),
        (("FBK", "skos:broader", "University of Trento"), "cannot be the property"),
    ],
)
def test_an_answer_that_fits_no_question_is_refused(now, words, message):
    with pytest.raises(AlignmentError, match=message):
        answer(now(), *words)


def test_an_imported_ontology_has_its_answers(workspace, tmp_path):
    importing.import_files(workspace.library, [saved(tmp_path, TRENTO)], "o")
    found, left = back(description_of(workspace, "o"), tmp_path / "out.ttl")
    assert (links(found), left) == (TBOX, [])


def test_a_table_is_exported_under_its_base_uri(workspace, tmp_path):
    table = saved(tmp_path, "Term,Parent,Related\nbelt,,\nbelt buckle,belt,pin\npin,,\n", "terms.csv")
    importing.import_files(workspace.library, [table], "finds", "en")
    answer_all(description_of(workspace, "finds"), "suggested")
    finds = vocabularies.settings(workspace, "finds", base_uri="https://museum.example/").vocabulary
    found, _ = back(description_of(workspace, "finds"), path := tmp_path / "out.ttl")
    assert without_kinds(found) == without_kinds(finds)
    assert ("belt buckle", "part", "belt") in links(found)
    assert "placeholder" not in path.read_text(encoding="utf-8")


def test_a_real_thesaurus_comes_back(workspace, shared, tmp_path):
    source = importing.import_files(
        workspace.library, [shared / "gold" / "silknow" / "original" / "thesaurus.ttl"], "silk"
    ).vocabulary
    answer_all(description_of(workspace, "silk"), "suggested")
    found, left = back(description_of(workspace, "silk"), tmp_path / "out.ttl")
    assert left == []
    assert without_kinds(found) == without_kinds(source)
    assert replace(found.settings, title="") == replace(source.settings, title="")
