"""Dictionaries, glosses and outside links in a matching run, and the relations that they lead to."""

from dataclasses import replace

import pytest

from alignment.matching.assist.glosses import Gloss, Ordering, Subject
from alignment.matching.language import dictionaries
from alignment.matching.options import MatchOptions
from alignment.model.concept import Note, StatedLink
from alignment.model.decision import Creator, Decision, Verdict
from alignment.model.relation import Relation
from alignment.tasks import matching
from tests.freedict import write_entries
from tests.support import tree, uri

THINGS = {
    "containers": None,
    "baskets": "containers",
    "bottles": "containers",
    "vehicles": None,
    "carriages": "vehicles",
    "tools": None,
    "chisels": "tools",
    "anvils": "tools",
    "bronze": None,
}


@pytest.fixture
def work(workspace):
    workspace.library.save(tree("things", THINGS))
    return workspace


def install(work, pair, *entries):
    dictionaries.install(write_entries(work.cache.parent / "given", pair, entries), work.cache)


def changed(vocabulary, label, **fields):
    key = uri(vocabulary.name, label)
    return replace(vocabulary, concepts={**vocabulary.concepts, key: replace(vocabulary[key], **fields)})


def run(work, target="things", **options):
    return matching.match(work, "own", target, MatchOptions(embeddings=False, **options))


def first(matched, label):
    found = matched.review.candidates(uri("own", label))[0]
    return matched.review.target.label(found.target), found.relation


def said(matched, label):
    return "; ".join(each.text for each in matched.review.candidates(uri("own", label))[0].evidence)


def gloss(work, label, **words):
    with work.glosses("own").changing() as stored:
        stored[uri("own", label)] = Gloss(Subject.of(work.vocabulary("own"), uri("own", label)), model="tiny", **words)


def test_a_dictionary_is_offered_and_then_serves_labels_compounds_and_search(work):
    work.library.save(tree("own", dict.fromkeys(["Körbe", "Reiskorb", "Meißel aus Eisen"]), "de"))
    (offer,) = (each for each in run(work).notices if each.code == "dictionary-would-help")
    assert "German" in offer.worded("page")
    assert "align setup --lang de" in offer.worded("command")
    install(work, "deu-eng", "Korb <n>\nbasket", "Reis <n>\nrice")
    install(work, "eng-deu", "chisel <n>\nMeißel")
    matched = run(work)
    assert "dictionary-would-help" not in [each.code for each in matched.notices]
    assert first(matched, "Körbe") == ("baskets", Relation.EXACT)
    assert "in the dictionary" in said(matched, "Körbe")
    assert first(matched, "Reiskorb") == ("baskets", Relation.BROAD)
    assert first(matched, "Meißel aus Eisen") == ("chisels", Relation.BROAD)
    assert matching.search(work, matched.review.target, "Korb")[0].target == uri("things", "baskets")


def test_a_new_dictionary_ranks_again_only_the_terms_of_its_language(work):
    mixed = tree("own", {"Korb": None}, "de")
    work.library.save(replace(mixed, concepts={**mixed.concepts, **tree("own", {"anvil": None}).concepts}))
    run(work)
    install(work, "deu-eng", "Korb <n>\nbasket")
    assert [run(work).ranked, run(work).ranked] == [1, 0]


def test_two_vocabularies_without_english_meet_through_it(work):
    work.library.save(tree("objets", dict.fromkeys(["panier", "enclume", "pointe de flèche", "bouteille"]), "fr"))
    work.library.save(tree("own", dict.fromkeys(["Korb", "Pfeilspitze"]), "de"))
    assert [each.facts["languages"] for each in run(work, "objets").notices[1:]] == [["de", "fr"]]
    install(work, "deu-eng", "Korb <n>\nbasket", "Pfeilspitze <n>\narrowhead")
    install(work, "eng-fra", "basket\npanier", "arrowhead\npointe de flèche")
    matched = run(work, "objets")
    assert first(matched, "Korb") == ("panier", Relation.EXACT)
    assert first(matched, "Pfeilspitze") == ("pointe de flèche", Relation.EXACT)


def test_the_kind_in_a_definition_comes_before_a_look_alike(work):
    install(work, "ita-eng", "vettura\ncarriage")
    note = Note("Vettura a due ruote, tirata da muli.", "it")
    work.library.save(changed(tree("own", {"cisium": None}, "it"), "cisium", notes=(note,)))
    assert first(run(work), "cisium") == ("carriages", Relation.BROAD)


def test_an_unknown_term_gets_what_its_siblings_have_in_common(work):
    work.library.save(tree("own", {"misc": None, "chisel": "misc", "anvil": "misc", "xyzzy": "misc"}))
    assert first(run(work), "xyzzy") == ("tools", Relation.BROAD)


def test_a_gloss_finds_the_record_names_its_source_and_only_its_term_is_ranked_again(work):
    work.library.save(tree("own", dict.fromkeys(["kosz", "dłuto", "bryczka"]), "pl"))
    run(work)
    gloss(work, "kosz", english=("basket",), kind="container")
    gloss(work, "bryczka", english=("britzka",), kind="carriage")
    matched = run(work)
    assert matched.ranked == 2
    assert first(matched, "kosz") == ("baskets", Relation.EXACT)
    assert "“basket”, given by tiny" in said(matched, "kosz")
    assert first(matched, "bryczka") == ("carriages", Relation.BROAD)
    assert "tiny" in said(matched, "bryczka")


def test_a_models_choice_comes_first_and_is_never_sure_by_that(work):
    work.library.save(tree("own", {"bottle basket": None}))
    shown = tuple(each.target for each in run(work).review.candidates(uri("own", "bottle basket")))
    gloss(work, "bottle basket", orderings=(Ordering("things", (shown[1], "urn:made-up"), shown, "tiny"),))
    matched = run(work)
    best = matched.review.candidates(uri("own", "bottle basket"))[0]
    assert (best.target, best.sure) == (shown[1], False)
    assert "the first choice of tiny" in said(matched, "bottle basket")


def test_a_shared_wikidata_link_is_a_candidate_but_not_sure_alone(work):
    theirs = StatedLink(Relation.EXACT, "http://www.wikidata.org/entity/Q7")
    work.library.save(changed(tree("things", THINGS), "anvils", links=(theirs,)))
    ours = StatedLink(Relation.CLOSE, "https://www.wikidata.org/wiki/Q7")
    work.library.save(changed(tree("own", {"kowadło": None}, "pl"), "kowadło", links=(ours,)))
    matched = run(work)
    assert first(matched, "kowadło") == ("anvils", Relation.CLOSE)
    assert "Wikidata Q7" in said(matched, "kowadło")
    assert 0.7 < matched.review.results.best(uri("own", "kowadło"))[2] < 0.9


@pytest.mark.parametrize("label", ["bronze stud type 2", "bronze, 3 mm", "bronze 12", "wicker basket"])
def test_a_word_left_over_is_never_exact(work, label):
    work.library.save(tree("own", {label: None}))
    found = run(work).review.candidates(uri("own", label))
    assert found
    assert Relation.EXACT not in [each.relation for each in found]


@pytest.mark.parametrize("rows", ["Reiskorb,rice basket", "Reiskorb,rice basket\nReiskorb,basket", "Reiskorb,basket"])
def test_a_glossarys_general_word_is_broad(work, tmp_path, rows):
    install(work, "deu-eng", "Korb <n>\nbasket", "Reis <n>\nrice")
    work.library.save(tree("own", {"Reiskorb": None}, "de"))
    (tmp_path / "words.csv").write_text(rows, "utf-8")
    assert first(run(work, glossaries=(str(tmp_path / "words.csv"),)), "Reiskorb") == ("baskets", Relation.BROAD)


def test_a_label_lent_by_a_broad_link_is_broad(work):
    work.library.save(tree("museo", {"gerla": None}, "it"))
    link = Decision(uri("museo", "gerla"), Verdict.BROAD, uri("things", "baskets"), Creator("Ada"))
    work.review("museo", "things").record([link])
    work.library.save(tree("own", {"gerla": None}, "it"))
    assert first(run(work), "gerla") == ("baskets", Relation.BROAD)
