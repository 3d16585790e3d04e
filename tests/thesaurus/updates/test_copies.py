"""Merging copies whose terms or clocks have gone different ways."""

import time
from datetime import timedelta

import pytest

from alignment.model.decision import Decision, Verdict, now
from alignment.review.history import log
from alignment.tasks import merging
from tests.review.belts import ADA
from tests.support import uri

FIRST = "ID,Term / 1,axe / 2,cup"


@pytest.fixture
def other(work):
    work.imp(FIRST)
    return work.copy()


def merge(work, other, whole=True):
    done = merging.merge(work.workspace, other.folder if whole else other.workspace.log.path)
    return [each.code for each in done.notices]


@pytest.mark.parametrize("whole", [True, False])
def test_two_terms_under_one_id_stay_apart_until_the_other_arrives(work, other, whole):
    work.imp(FIRST + " / 3,sword")
    other.imp(FIRST + " / 3,necklace")
    other.decide("necklace", by="Ben")
    assert "merge-held" in merge(work, other, whole)
    assert (work.links(), work.held()) == ([], ["“necklace” means the same as “T1”"])
    work.imp(FIRST + " / 3,sword / 4,necklace")
    merge(work, other, whole)
    assert (work.links(), work.held()) == ([("necklace", "T1")], [])


@pytest.mark.parametrize("whole", [True, False])
def test_one_term_under_two_ids_is_one(work, other, whole):
    work.imp(FIRST + " / 3,sword / 4,necklace")
    other.imp(FIRST + " / 3,necklace / 4,sword")
    other.decide("necklace", by="Ben")
    merge(work, other, whole)
    assert work.links() == [("necklace", "T1")]


def test_homonyms_that_both_copies_added_under_one_id_stay_apart(work, other):
    work.imp("ID,Term,Parent / 1,axe, / 2,cup, / 3,weapons, / 4,bow,3")
    other.imp("ID,Term,Parent / 1,axe, / 2,cup, / 3,ships, / 4,bow,3")
    other.decide("bow", by="Ben")
    merge(work, other, whole=False)
    assert (work.links(), len(work.held())) == ([], 1)


def test_a_row_that_the_other_copy_wrote_over_is_a_question(work, other):
    other.imp("ID,Term / 1,axe / 2,plate")
    other.decide("plate", by="Ben")
    merge(work, other)
    assert (work.links(), work.questions()) == ([], [("plate", "cup")])
    work.answer(refuse=["all"])
    merge(work, other)
    assert (work.links(), work.questions()) == ([], [])
    work.imp(FIRST + " / 3,plate")
    merge(work, other)
    assert work.links() == [("plate", "T1")]


def test_a_rewording_that_the_other_copy_confirmed_is_followed_and_an_opposite_answer_is_told(work):
    work.imp("Term / belt / cup")
    other, third = work.copy(), work.copy("third")
    for copy in (other, third):
        copy.imp("Term / bell / cup")
    other.answer(confirm=["all"])
    third.answer(refuse=["all"])
    other.decide("bell", by="Ben")
    merge(work, other)
    assert work.links() == [("belt", "T1")]
    assert "merge-opposite-answers" in merge(third, other) and "merge-opposite-answers" in merge(other, third)


def test_an_undone_load_does_not_come_back_in_silence(work, other):
    for copy in (work, other):
        copy.api.load(
            "v",
            copy.file("term,relation,targetLabel,creator,date / axe,exact,T1,Cy,2024-01-02", "map.csv"),
            by="Ada",
            target="t",
        )
    work.api.undo("v", by="Ada", target="t")
    assert merge(work, other) == ["merge-back"]


def ahead(copy, monkeypatch, source, target):
    with monkeypatch.context() as patch:
        real = time.time_ns()
        patch.setattr(log.time, "time_ns", lambda: real + 400 * 86400 * 10**9)
        entry = Decision(copy.uris()[source], Verdict.EXACT, uri("t", target), ADA, time=now() + timedelta(days=400))
        copy.review.record([entry])


def test_a_clock_that_was_once_wrong_does_not_put_an_old_opinion_last(work, other, monkeypatch):
    ahead(other, monkeypatch, "cup", "T2")
    other.decide("axe", by=ADA)
    work.decide("axe", verdict="reject", by=ADA)
    assert merge(work, other) == ["merge-changed-mind"]
    merge(other, work)
    assert work.links() == other.links() == [("cup", "T2")]
    work.decide("axe", by=ADA)
    assert ("axe", "T1") in work.links()


def test_an_opinion_from_the_future_gives_way_and_is_named(work, other, monkeypatch):
    ahead(other, monkeypatch, "axe", "T1")
    work.decide("axe", verdict="reject", by=ADA)
    assert (merge(work, other), work.links()) == (["merge-clock"], [])
