"""A row that can be read in two ways is asked about, and never recorded in silence."""

import random

import pytest
import rdflib

from alignment.exchange.formats.abilities import FORMATS
from alignment.exchange.loading import side
from alignment.model.errors import AlignmentError
from alignment.model.vocabulary import Vocabulary
from tests.exchange.cases import BEN, said

EXPORTS = [(each.name, each.suffixes[0]) for each in FORMATS.values() if each.name != "review"]
BOWS = "ID,Term,Parent\n1,weapons,\n2,ships,\n3,bow,1\n4,bow,2\n5,keel,2\n"


def outcomes(plan):
    return [row.outcome for row in plan.rows]


def notes(plan):
    return " ".join(row.note("python") for row in plan.rows)


@pytest.mark.parametrize("verdict", ["exact", "reject"])
def test_an_id_and_a_term_that_disagree_make_a_question(bench, verdict):
    text = f"ID,term,relation,targetLabel\n1,jug,{verdict},T-one\n"
    plan = bench.terms().plan(text)
    assert outcomes(plan) == ["question"] and "1 is “axe”, but the row says “jug”" in notes(plan)
    with pytest.raises(AlignmentError, match="first answer the question"):
        bench.load(text)
    assert bench.says(text, answers={"2": ["term"]}) == [f"jug {verdict} T-one"]
    assert bench.says(text, answers={"all": ["id"]}) == [f"axe {verdict} T-one"]
    assert outcomes(bench.plan(text, answers={"all": ["id"], "row 2": ["skip"]})) == ["skipped"]


@pytest.mark.parametrize("row", ["2,goblet", "9,cup", "2,cup (prize)x"])
def test_a_term_or_an_id_that_the_vocabulary_lacks_is_a_disagreement_too(bench, row):
    assert outcomes(bench.terms().plan(f"ID,term,relation,targetLabel\n{row},exact,T-one\n")) == ["question"]


@pytest.mark.parametrize("row", ["2, CUP ", "2.0,cup", "2.0,", "2,cup (vessel)", ",2", "cup,"])
def test_what_saving_a_file_changes_raises_no_question(bench, row):
    assert bench.terms().says(f"source ID,term,relation,targetLabel\n{row},exact,T-one\n") == ["cup exact T-one"]


@pytest.mark.parametrize("answers", [{"3": ["term"]}, {"2": ["trem"]}, {"all": ["accept"]}])
def test_an_answer_that_fits_no_question_is_refused(bench, answers):
    with pytest.raises(AlignmentError, match="Nothing was loaded"):
        bench.terms().plan("ID,term,relation,targetLabel\n1,jug,exact,T-one\n2,cup,exact,T-two\n", answers=answers)


def test_once_ids_are_seen_to_have_shifted_no_row_goes_by_its_id_alone(bench):
    text = "ID,term,relation,targetLabel\n3,bow,exact,T-one\n2,,exact,T-one\n1,weapons,close,T-two\n"
    assert outcomes(bench.terms(BOWS).plan(text)) == ["new"] * 3
    assert outcomes(bench.plan(text + "4,keel,exact,T-two\n")) == ["question", "question", "new", "question"]


def test_a_path_that_does_not_fit_makes_a_question(bench):
    text = "level1,level2,relation,targetLabel\nships,bow,exact,T-one\nboats,keel,exact,T-one\nships,keel,close,T-two\n"
    plan = bench.terms("Level 1,Level 2\nweapons,bow\nships,keel\n").plan(text)
    assert outcomes(plan) == ["question", "question", "new"] and "It has “weapons > bow”" in notes(plan)
    assert bench.says(text, answers={"2": ["term"]}) == ["weapons bow exact T-one", "ships keel close T-two"]


def test_homonyms_are_told_apart_by_a_parent_column_or_by_an_answer(bench):
    assert bench.terms(BOWS).says("term,under,relation,target\nbow,ships,exact,T-one\n") == ["ships bow exact T-one"]
    text = "term,relation,target\nbow,exact,T-one\n"
    ((question,),) = (row.questions for row in bench.plan(text).rows)
    assert bench.says(text, answers={"2": [question.choices[1].key]}) == ["ships bow exact T-one"]


def test_the_targets_id_wins_over_its_label_with_a_note(bench):
    text = "term,relation,targetURI,targetLabel\naxe,exact,https://placeholder.invalid/t/t-one,T-two\n"
    assert bench.terms().says(text) == ["axe exact T-one"]
    assert "“T-two” names another concept" in notes(bench.plan(text))
    assert "load-target-labels-other" in [each.code for each in bench.plan(text).notices]


@pytest.mark.parametrize(("name", "suffix"), EXPORTS)
def test_our_export_from_before_a_renumbering_lands_on_no_other_term(bench, other, name, suffix):
    """The generator knows which term is which: each has its own pair of verdict and target."""
    chance, path = random.Random(name), bench.folder / f"out{suffix}"
    places = [("weapons", "bow"), ("ships", "bow"), ("ships", "keel"), ("weapons", "axe"), ("ships", "mast")]
    verdicts = ["exact T-one", "exact T-two", "broad T-one", "close T-two", "reject T-one"]

    def table():
        rows = [f"{number},{term},{top[0]}" for number, (top, term) in enumerate(chance.sample(places, 5), 1)]
        return "\n".join(["ID,Term,Parent", "w,weapons,", "s,ships,", *rows])

    first = table()
    rows = [f"{top},{term},{verdict.replace(' ', ',')}" for (top, term), verdict in zip(places, verdicts, strict=True)]
    bench.terms(first).load("\n".join(["level1,level2,relation,targetLabel", *rows]))
    bench.work.export("v", path, format=name, target="t", rejections=True)
    right = set(other.terms(first).says(path))
    assert len(right) >= 4 and "question" not in outcomes(other.plan(path))
    for number in range(3):
        renumbered = type(other)(other.folder / str(number)).terms(table())
        assert set(renumbered.says(path)) < right and "question" in outcomes(renumbered.plan(path))
        assert set(renumbered.says(path, answers={"all": ["term"]})) <= right


def test_an_export_from_before_a_correction_is_known_at_home(bench):
    bench.terms("ID,Term\n1,pot\n2,cup\n").load("ID,relation,targetLabel\n1,exact,T-one\n")
    bench.work.export("v", bench.folder / "out.csv", format="csv", target="t")
    assert outcomes(bench.terms("ID,Term\n1,cooking pot\n2,cup\n").plan(bench.folder / "out.csv")) == ["same"]


@pytest.mark.parametrize(("name", "suffix"), EXPORTS)
def test_an_export_from_before_the_base_uri_changed_still_loads(bench, other, name, suffix):
    bench.terms().load("term,relation,targetLabel\ncup,exact,T-one\n")
    bench.work.settings("v", base_uri="https://old.example/v/")
    bench.work.export("v", bench.folder / f"out{suffix}", format=name, target="t")
    for each, outcome in ((bench, "same"), (other.terms(), "new")):
        each.work.settings("v", base_uri="https://new.example/terms/")
        assert outcomes(each.plan(bench.folder / f"out{suffix}"))[0] == outcome


def test_a_bare_uri_with_another_base_is_taken_only_if_the_link_is_known(bench):
    text = "sourceURI,relation,targetLabel\nhttps://old.example/v/2,exact,T-one\n"
    assert outcomes(bench.terms().plan(text)) == ["question"]
    bench.load(text, answers={"all": ["id"]})
    assert outcomes(bench.plan(text)) == ["same"]


def test_a_bare_uri_that_was_another_terms_is_asked_about(bench):
    text = "sourceURI,relation,targetLabel\nhttps://m.example/1,exact,T-one\n"
    bench.terms("URI,Term\nhttps://m.example/1,axe\nhttps://m.example/2,cup\n").load(text)
    bench.terms("URI,Term\nhttps://m.example/1,cup\nhttps://m.example/2,axe\n")
    assert outcomes(bench.plan(text)) == ["question"]


def test_the_labels_of_a_skos_file_are_checked_too(bench):
    text = (
        "@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n<https://placeholder.invalid/v/1> "
        'skos:prefLabel "jug"@en ; skos:exactMatch <https://placeholder.invalid/t/t-one> .'
    )
    assert outcomes(bench.terms().plan(bench.file(text, "map.ttl"))) == ["question"]


def test_no_match_beside_a_target_is_asked_about(bench):
    text = "term,relation,target\ncup,no match,T-one\naxe,no match,\n"
    assert bench.terms().says(text) == ["axe none"]
    assert bench.says(text, answers={"2": ["none"]}) == ["cup none", "axe none"]
    assert bench.says(text, answers={"2": ["reject"]}) == ["cup reject T-one", "axe none"]


def test_dates_and_names_that_say_nothing_sure(bench):
    text = "term,relation,targetLabel,creator,date\naxe,exact,T-one,n/a,24-03-05\ncup,exact,T-two,-,2204-03-05\n"
    plan = bench.terms().plan(text)
    assert outcomes(plan) == ["question", "new"]
    assert "“24-03-05” is ambiguous" in notes(plan) and "2204-03-05, is in the future" in notes(plan)
    axe, cup = bench.load(text, answers={"all": ["ymd"]})
    assert (axe.creator, cup.creator, axe.time.date().isoformat()) == (BEN, BEN, "2024-03-05")
    assert cup.time.year < 2204


def test_a_label_with_a_zero_byte_goes_out_and_comes_back(bench, other):
    skos = "http://www.w3.org/2004/02/skos/core#"
    text = f'<https://m.example/1> a <{skos}Concept>; <{skos}prefLabel> "nul\\u0000end"@en .'
    bench.terms(text, "terms.ttl").work.decide("v", "https://m.example/1", "exact", "T-one", by="A", target="t")
    other.terms(text, "terms.ttl")
    for name, file in (("csv", "o.csv"), ("csv", "o.tsv"), ("sssom", "o.sssom.tsv"), ("xlsx", "o.xlsx")):
        bench.work.export("v", bench.folder / file, format=name, target="t")
        assert outcomes(other.plan(bench.folder / file)) == ["new"]
    bench.work.publish("v", bench.folder / "v.csv")
    assert b"\0" not in (bench.folder / "v.csv").read_bytes()


def test_homonyms_loaded_by_path_take_work_in_step_with_their_number(bench, monkeypatch):
    steps, parents = [], Vocabulary.parents
    monkeypatch.setattr(side.Vocabulary, "parents", lambda *given: steps.append(1) or parents(*given))

    def work(number):
        rows = "".join(f"group {n},other\n" for n in range(number))
        terms = "".join(f"g{n},group {n},\no{n},other,g{n}\n" for n in range(number))
        bench.terms("ID,Term,Parent\n" + terms)
        steps.clear()
        found = bench.says("level1,level2,relation,targetLabel\n" + rows.replace("\n", ",broad,T-one\n"))
        assert found == [f"group {n} other broad T-one" for n in range(number)]
        return len(steps)

    assert work(100) * 5 > work(400)


def test_the_api_shows_questions_and_takes_answers(bench, caplog):
    file = bench.terms().file("ID,term,relation,targetLabel\n1,jug,exact,T-one\n2,cup,exact,T-two\n")
    rows = bench.work.load("v", file, by="Ada", target="t")
    assert list(rows.outcome) == ["question", "new"] and "term: It is about “jug”." in rows.choices[0]
    assert "A question is open on 1 row" in caplog.text
    assert list(bench.work.load("v", file, by="Ada", target="t", answers={2: "term"}).outcome) == ["new", "same"]
    assert set(bench.work.mappings("v", target="t").source_label) == {"cup", "jug"}


def test_the_api_takes_graphs(bench, other):
    bench.terms().load("term,relation,targetLabel\ncup,exact,T-one\n")
    copy = rdflib.Graph() + bench.work.vocabulary_graph("v")
    assert list(other.work.import_vocabulary("v", copy).label) == ["axe", "cup", "jug"]
    rows = other.work.load("v", bench.work.mappings_graph("v", target="t"), target="t")
    assert rows[["outcome", "source", "target", "creator"]].values.tolist() == [["new", "cup", "T-one", "Ben"]]
    assert not said(other.plan("term,relation,targetLabel\ncup,exact,T-one\n").notices)
