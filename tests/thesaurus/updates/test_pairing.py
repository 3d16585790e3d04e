"""Importing again: what goes through, what is asked, and what an answer does."""

import json

import pytest

from alignment import AlignmentError
from alignment.review.history.state import Stage
from alignment.review.selection import select
from alignment.review.status import status
from alignment.tasks import updating
from alignment.tasks.review import recheck
from tests.review.belts import ADA

IDS, LEVELS = "ID,Term,Parent / ", "Level 1,Level 2 / "
NOTE = "For pouring wine and water at table"
SURE = {
    "prefixed ids shift": (
        IDS + "T001,axe, / T002,cup, / T003,jug,",
        "cup",
        IDS + "T001,axe, / T002,bowl, / T003,cup, / T004,jug,",
        "cup",
    ),
    "ids of any look change hands": (IDS + "a,axe, / b,cup,", "cup", IDS + "a,cup, / b,axe,", "cup"),
    "homonyms shift": (
        IDS + "1,weapons, / 2,ships, / 3,bow,1 / 4,bow,2",
        "4",
        IDS + "1,weapons, / 2,ships, / 3,axe,1 / 4,bow,1 / 5,bow,2",
        "ships > bow",
    ),
    "reworded under its id": (IDS + "1,axe, / 2,cup, / 3,jug,", "cup", IDS + "1,axe, / 2,beaker, / 3,jug,", "beaker"),
    "reworded above an inserted row": (
        IDS + "1,cup, / 2,axe, / 3,jug,",
        "cup",
        IDS + "1,beaker, / 2,axe, / 3,pot, / 4,jug,",
        "beaker",
    ),
    "moved with its id": (
        IDS + "A,arms, / S,ships, / B,bow,A",
        "bow",
        IDS + "A,arms, / S,ships, / B,bow,S",
        "ships > bow",
    ),
    "a slip corrected": (
        LEVELS + "vessels,amphroa / vessels,cup",
        "amphroa",
        LEVELS + "vessels,amphora / vessels,cup",
        "vessels > amphora",
    ),
    "a slip corrected while ids shift": (
        IDS + "1,axe, / 2,amphroa,",
        "amphroa",
        IDS + "1,axe, / 2,bowl, / 3,amphora,",
        "amphora",
    ),
    "case": ("Term / Cup / jug", "Cup", "Term / jug / cup", "cup"),
    "a heading put above it": ("Term / cup / jug", "cup", LEVELS + "vessels,cup / vessels,jug", "vessels > cup"),
    "its heading reworded": (
        LEVELS + "arms,axe / arms,sword",
        "axe",
        LEVELS + "weapons,axe / weapons,sword",
        "weapons > axe",
    ),
}
ASKED = {
    "a row written over": (
        IDS + "1,tools, / 2,ships, / 3,plow,1",
        "plow",
        IDS + "1,tools, / 2,ships, / 3,mainsail,2",
        "ships > mainsail",
    ),
    "two real words": (
        LEVELS + "lithics,microlith / lithics,core",
        "microlith",
        LEVELS + "lithics,macrolith / lithics,core",
        "lithics > macrolith",
    ),
    "a rare word is no slip": (
        LEVELS + "lithics,macrolith / lithics,core",
        "macrolith",
        LEVELS + "lithics,microlith / lithics,core",
        "lithics > microlith",
    ),
    "belt and bell": ("Term / belt / cup", "belt", "Term / bell / cup", "bell"),
    "a shared note": (f"Term,Note / jug,{NOTE} / axe,", "jug", f"Term,Note / pitcher,{NOTE} / axe,", "pitcher"),
    "a shared synonym": ("Term,Synonyms / jug,ewer / axe,", "jug", "Term,Synonyms / flask,ewer / axe,", "flask"),
    "the same word elsewhere": (
        LEVELS + "weapons,bow / weapons,axe / ships,keel",
        "bow",
        LEVELS + "weapons,axe / ships,bow / ships,keel",
        "ships > bow",
    ),
    "an id among shifted ones": (
        IDS + "1,axe, / 2,cup, / 3,jug,",
        "jug",
        IDS + "1,adze, / 2,axe, / 3,helmet,",
        "helmet",
    ),
    "a heading with the same children": (
        LEVELS + "arms,axe / arms,sword",
        "arms",
        LEVELS + "weapons,axe / weapons,sword",
        "weapons",
    ),
    "a column of shifted URIs": (
        "URI,Term / http://m.example/1,axe / http://m.example/2,cup",
        "cup",
        "URI,Term / http://m.example/1,axe / http://m.example/2,bowl / http://m.example/3,cup",
        "cup",
    ),
}
ANOTHER = {
    "another qualifier": ("Term / bow (weapon) / cup", "bow (weapon)", "Term / bow (ship part) / cup"),
    "another id and parent": (
        IDS + "W,weapons, / S,ships, / W1,bow,W",
        "bow",
        IDS + "W,weapons, / S,ships, / S9,bow,S",
    ),
    "another number": ("Term / Dressel 1 / cup", "Dressel 1", "Term / Dressel 2 / cup"),
}


def updated(work, first, term, second, *_):
    work.imp(first)
    work.decide(term)
    uri = work.vocabulary.resolve(term).uri
    return uri, work.imp(second)


@pytest.mark.parametrize("case", SURE)
def test_a_sure_pairing_keeps_uri_and_link(work, case):
    uri, _ = updated(work, *SURE[case])
    assert (work.links(), work.held(), work.place(uri)) == ([(SURE[case][3], "T1")], [], SURE[case][3])


@pytest.mark.parametrize("case", ASKED)
def test_a_likely_pairing_is_held_until_it_is_confirmed(work, case):
    uri, reading = updated(work, *ASKED[case])
    _, term, _, now = ASKED[case]
    assert (work.links(), work.held()) == ([], [f"“{term}” means the same as “T1”"])
    assert now in [after for _, after in work.questions()]
    assert "term-questions" in [each.code for each in reading.notices]
    assert "held-decisions" in [each.code for each in select(work.review).notices]
    assert work.review.state(work.uris()[now]).stage is Stage.HELD
    work.answer(confirm=[term])
    assert (work.links(), work.held()) == ([(now, "T1")], [])
    assert [link.decision.creator.name for link in work.review.links()] == ["Ada"]
    assert work.uris()[now] == uri or "m.example" in uri
    work.imp(ASKED[case][2])
    assert (work.links(), work.questions()) == ([(now, "T1")], [])


@pytest.mark.parametrize("case", ASKED)
def test_a_refused_pairing_leaves_the_link_with_its_term_for_when_it_returns(work, case):
    uri, _ = updated(work, *ASKED[case])
    first, term, _, now = ASKED[case]
    work.answer(refuse=["all"])
    work.decide(work.uris()[now], "T2")
    assert [each for each in work.links() if each[0] != "gone"] == [(now, "T2")]
    if "m.example" not in uri:
        assert work.uris()[now] != uri
        work.imp(first)
        assert (work.place(uri), "T1") in work.links() and work.vocabulary.label(uri) == term


@pytest.mark.parametrize("case", ANOTHER)
def test_another_concept_is_removed_and_added(work, case):
    _, reading = updated(work, *ANOTHER[case])
    assert (work.links(), work.questions(), reading.changes.summary()) == ([("gone", "T1")], [], "1 added, 1 removed")


def test_a_rejection_stays_on_its_term_and_is_held_like_a_link(work):
    work.imp(IDS + "T1,axe, / T2,cup, / T3,belt,")
    work.decide("cup", verdict="reject")
    work.decide("belt", verdict="reject")
    work.imp(IDS + "T1,adze, / T2,axe, / T3,cup, / T4,bell,")
    assert [work.place(each.source) for each in select(work.review).rejections] == ["cup"]
    assert work.held() == ["“T1” is no match for “belt”"]


def test_a_held_link_covers_nothing_and_its_term_inherits_nothing(work):
    work.imp("Level 1,Level 2,Level 3 / dress,belt,sword belt / dress,belt,money belt")
    work.decide("dress", "T0")
    work.decide("belt", "T1")
    work.imp("Level 1,Level 2,Level 3 / dress,bell,sword belt / dress,bell,money belt")
    derived = {(work.place(each.source), each.target[-2:]) for each in select(work.review, "expanded").derived}
    assert not [each for each in derived if each[1] == "T1" or each[0] == "dress > bell"]
    assert (status(work.review).held, status(work.review).held_decisions) == (1, 1)


def test_a_term_that_returns_beside_its_look_alike_gets_its_link_back(work):
    uri, _ = updated(work, *ASKED["two real words"])
    work.imp(LEVELS + "lithics,macrolith / lithics,microlith / lithics,core")
    assert (work.links(), work.questions(), work.place(uri)) == (
        [("lithics > microlith", "T1")],
        [],
        "lithics > microlith",
    )


def test_a_term_that_returns_takes_its_uri_from_the_namesake_that_had_it_meanwhile(work):
    uri, _ = updated(work, *ASKED["the same word elsewhere"])
    work.decide("bow", "T2")
    work.imp(LEVELS + "weapons,axe / ships,bow / ships,keel / weapons,bow")
    assert (work.links(), work.place(uri)) == ([("ships > bow", "T2"), ("weapons > bow", "T1")], "weapons > bow")


def test_the_uri_of_a_removed_term_goes_to_no_namesake(work):
    uri, _ = updated(
        work, LEVELS + "weapons,bow / weapons,axe / ships,keel", "bow", LEVELS + "weapons,axe / ships,keel"
    )
    work.imp(LEVELS + "weapons,axe / ships,bow / ships,keel")
    assert (work.links(), work.place(uri), work.questions()) == ([], "gone", [("weapons > bow", "ships > bow")])


def test_a_removed_term_returns_under_the_base_uri(work):
    uri, _ = updated(work, "Term / cup / jug", "cup", "Term / jug")
    work.api.settings("v", base_uri="https://m.example/v/")
    work.imp("URI,Term / https://m.example/v/jug,jug / https://m.example/v/cup,cup")
    assert (work.links(), work.place(uri)) == ([("cup", "T1")], "cup")


def test_a_term_that_turns_up_again_outweighs_the_id_that_it_left_behind(work):
    updated(work, *SURE["reworded under its id"])
    work.imp(IDS + "1,axe, / 2,beaker, / 3,jug, / 4,cup,")
    assert (work.links(), work.questions()) == ([], [("cup", "cup")])


def test_any_removed_term_can_be_paired_with_an_added_one_and_that_can_be_taken_back(work):
    uri, _ = updated(work, "Term / plow / axe", "plow", "Term / plough / axe")
    work.decide("plough", "T2", "related")
    work.api.answer_terms("v", pair={"plow": "plough"})
    assert (work.links(), work.place(uri)) == ([("plough", "T1"), ("plough", "T2")], "plough")
    work.api.undo_update("v")
    assert work.links() == [("gone", "T1"), ("plough", "T2")]


def test_confirming_a_heading_answers_for_the_terms_that_followed_it(work):
    work.imp(LEVELS + "belt,buckle of belt / belt,stud of belt")
    work.decide("stud of belt")
    work.imp(LEVELS + "girdle,buckle of girdle / girdle,stud of girdle")
    assert len(work.questions()) == 3
    work.answer(confirm=["belt"])
    assert (work.links(), work.questions()) == ([("girdle > stud of girdle", "T1")], [])


def test_an_update_is_undone_with_its_recipe_and_without_losing_later_decisions(work):
    work.imp(IDS + "1,axe, / 2,cup,")
    work.decide("cup")
    work.api.settings("v", title="Finds")
    recipe, before = work.workspace.library.recipe_path("v").read_text(), work.uris()
    wrong = "Number,Label / 1,oak / 2,elm / 3,ash"
    work.imp(wrong)
    work.decide("oak", "T0")
    work.decide("ash", "T2")
    updating.undo_update(work.workspace, "v")
    assert (work.uris(), work.workspace.library.recipe_path("v").read_text()) == (before, recipe)
    assert (work.links(), work.held()) == ([("cup", "T1"), ("gone", "T2")], ["“oak” means the same as “T0”"])
    assert work.vocabulary.settings.title == "Finds"
    with pytest.raises(AlignmentError, match="no update"):
        updating.undo_update(work.workspace, "v")


def test_keep_all_never_confirms_a_pairing_and_a_held_decision_can_be_withdrawn_or_undone(work):
    updated(work, *ASKED["belt and bell"])
    assert not recheck.keep(work.review, ["all"], ADA).entries
    assert not recheck.accept(work.review, ["all"], ADA).entries
    work.api.answer_recheck("v", work.api.recheck("v", target="t").id, "withdraw", by="Ben", target="t")
    assert work.held() == []
    work.api.undo("v", by="Ben", target="t")
    assert len(work.held()) == 1
    work.api.undo("v", by="Ada", target="t")
    assert work.held() == []


def test_a_decision_kept_on_a_removed_term_can_still_be_withdrawn(work, align):
    updated(work, "Term / cup / jug", "cup", "Term / jug")
    recheck.keep(work.review, ["all"], ADA)
    listed = align("recheck", "v", "--target", "t").stdout
    (line,) = [each for each in listed.splitlines() if "kept, source removed" in each]
    recheck.withdraw(work.review, [line.split()[0]], ADA)
    assert work.links() == []


def test_a_target_is_guarded_too(work):
    work.imp("Term / girdle")
    work.imp("Term / belt / cup", name="t")
    work.decide("girdle", "belt")
    work.imp("Term / bell / cup", name="t")
    assert (work.links(), work.held()) == ([], ["“girdle” means the same as “belt”"])
    work.api.answer_terms("t", confirm="all")
    assert work.links() == [("girdle", "bell")]


def test_decisions_follow_their_terms_when_an_ontology_joins_its_namespaces(work):
    turtle = (
        "@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . "
        "<http://m.example/o#Thing> a owl:Class . <http://m.example/o#Axe> a owl:Class . "
        "<https://m.example/o#Cup> a owl:Class ; rdfs:subClassOf <http://m.example/o#Thing> ."
    )
    work.imp(turtle, file="o.ttl")
    work.decide("https://m.example/o#Cup")
    work.imp(turtle, file="o.ttl", join_namespaces=True)
    assert [link.source for link in work.review.links()] == ["http://m.example/o#Cup"]


def test_the_commands_show_and_answer_questions(work, align):
    work.imp("Term / belt / coin / plow")
    for number, term in enumerate(("belt", "coin", "plow")):
        work.decide(term, f"T{number}")
    arguments = ("import", work.file("Term / bell / coil / plough"), "--name", "v")
    assert "before: belt\n  now:    bell\n  held:" in align(*arguments, "--preview").stdout
    assert "1 question" in align(*arguments, "--refuse", "belt", "--pair", "plow=plough").stderr
    (held,) = [e for e in json.loads(align("recheck", "v", "--target", "t", "--json").stdout) if e["questions"]]
    align("recheck", "v", "--target", "t", "--confirm", held["questions"][0]["id"])
    assert work.links() == [("coil", "T1"), ("gone", "T0"), ("plough", "T2")]


def test_an_id_that_has_changed_hands_is_not_guessed(work):
    updated(work, *SURE["prefixed ids shift"])
    with pytest.raises(AlignmentError, match="fits 2 concepts"):
        work.decide("T002")
    assert work.vocabulary.resolve("T004").label() == "jug"
