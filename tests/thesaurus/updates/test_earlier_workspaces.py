"""A workspace of format 1 in which updates and a merge have already put links on other terms, or rightly kept them."""

import shutil
from pathlib import Path

import pytest

from alignment.review.findings.recheck import recheck
from alignment.review.selection import select
from alignment.tasks import updating
from tests.sheets import Sheets

WRONG = {
    "shifted": ("cup", "cup"),
    "shifted-long-ago": ("cup", "cup"),
    "shifted-and-kept": ("cup", "cup"),
    "homonyms": ("weapons > bow", "weapons > bow"),
    "look-alike": ("lithics > microlith", "lithics > macrolith"),
    "reused": ("weapons > bow", "ships > bow"),
    "merged": ("necklace", "sword"),
}
RIGHT = {"reworded": "beaker", "corrected-long-ago": "amphora", "moved-long-ago": "bow", "removed": "cup"}


@pytest.fixture
def work(workspace):
    return Sheets(shutil.copytree(Path(__file__).parents[2] / "stored" / "format-1-updated", workspace.folder))


def exported(work, name):
    review = work.workspace.review(name, "t")
    return [review.source.label(link.source) for link in select(review).links]


@pytest.mark.parametrize("name", WRONG)
def test_a_link_that_may_be_on_another_term_is_held_and_asked_about(work, name):
    assert exported(work, name) == []
    assert [each.held for each in recheck(work.workspace.review(name, "t"))] == [True]
    (asked,) = updating.questions(work.workspace, work.workspace.vocabulary(name))
    assert (asked.before.place, asked.after.place) == WRONG[name]
    updating.answer(work.workspace, name, updating.Answers(confirm=["all"]))
    assert exported(work, name) == [asked.after.label]


@pytest.mark.parametrize("name", RIGHT)
def test_a_link_that_stayed_on_its_term_is_still_exported(work, name):
    assert exported(work, name) == [RIGHT[name]]


def test_what_was_sure_stays_so_after_the_next_update(work):
    work.imp("ID,Term,Parent / 1,axe, / 2,beaker, / 3,jug,", name="reworded")
    work.imp("ID,Term,Parent / T001,axe, / T002,bowl, / T003,cup, / T004,jug, / T005,pot,", name="shifted")
    assert (exported(work, "reworded"), exported(work, "shifted")) == (["beaker"], [])
