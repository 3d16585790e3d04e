import random
import shutil
from contextlib import suppress

import pytest

from alignment.model.errors import NotFoundError
from alignment.records.archive.pages import PageStore
from alignment.review.history import log
from alignment.review.history.undo import undo
from alignment.review.open_workspace import OpenWorkspace
from alignment.tasks import merging
from tests.review.belts import ADA, BEN, FINDS, decide, open_review, s
from tests.support import tree


def copy_of(workspace, tmp_path):
    return OpenWorkspace(shutil.copytree(workspace.folder, tmp_path / "copy"))


@pytest.mark.parametrize("seed", range(5))
def test_copies_merged_both_ways_agree_and_hold_everything_once(workspace, tmp_path, seed):
    chance = random.Random(seed)

    def work(at):
        review, by = at.review("finds", "terms"), chance.choice([ADA, BEN])
        verdict = chance.choice(["exact", "close", "reject", "none", "undo"])
        if verdict == "undo":
            with suppress(NotFoundError):
                undo(review, by)
        else:
            target = None if verdict == "none" else chance.choice(["belts", "bags"])
            decide(review, chance.choice(["cintura", "borsa"]), verdict, target, by, settles=chance.random() < 0.2)

    decide(open_review(workspace), "cintura", "exact", "belts")
    other = copy_of(workspace, tmp_path)
    for _ in range(25):
        work(chance.choice([workspace, other]))
    everything = workspace.log.keys() | other.log.keys()
    merging.merge(workspace, other.folder)
    merging.merge(other, workspace.log.path)
    assert workspace.log.keys() == other.log.keys() == everything
    assert workspace.log.verify() == len(everything)
    assert workspace.review("finds", "terms").states() == other.review("finds", "terms").states()
    assert merging.merge(workspace, other.folder).added == 0


def test_a_slow_clock_does_not_put_a_change_of_mind_before_what_it_changes(workspace, monkeypatch):
    review = open_review(workspace)
    decide(review, "cintura", "exact", "belts")
    monkeypatch.setattr(log.time, "time_ns", lambda: 0)
    decide(review, "cintura", "close", "belts")
    assert [link.relation for link in OpenWorkspace().review("finds", "terms").links()] == ["close"]


def test_the_command_reports_disputes_and_brings_missing_vocabularies(workspace, tmp_path, align):
    open_review(workspace)
    other = copy_of(workspace, tmp_path)
    decide(workspace.review("finds", "terms"), "cintura", "exact", "belts")
    decide(other.review("finds", "terms"), "cintura", "close", "belts", BEN)
    other.library.save(tree("finds", {**FINDS, "elmo": None}, "it"))
    decide(other.review("finds", "terms"), "elmo", "none")
    other.library.save(tree("arms", {"spada": None}, "it"))
    decide(other.review("arms", "terms"), "spada", "exact", "swords")
    PageStore(other.folder, "papers").write_page("A story", "Once.")
    before = {path: path.read_bytes() for path in other.folder.rglob("*") if path.is_file()}
    result = align("merge", other.folder)
    assert result.stdout == "Entries added: 3. Already here: 0. Also copied: arms.\n"
    for warning in ("different releases of finds", "reviewers disagree: 1", "the release here lacks: 1"):
        assert warning in result.stderr
    assert len(list(workspace.review("arms", "terms").links())) == 1
    assert workspace.review("finds", "terms").state(s("cintura")).stage == "disputed"
    assert PageStore(workspace.folder, "papers").read().pages["A story"]["text"] == "Once."
    assert before == {path: path.read_bytes() for path in other.folder.rglob("*") if path.is_file()}


def test_what_is_no_workspace_is_refused(workspace, tmp_path, align):
    decide(open_review(workspace), "cintura", "exact", "belts")
    (tmp_path / "notes.txt").write_text("my notes " * 50)
    assert "not a decision log" in align("merge", tmp_path / "notes.txt", fails=True).stderr
    assert "no workspace here" in align("merge", tmp_path / "nowhere", fails=True).stderr
    assert "own log" in align("merge", workspace.folder, fails=True).stderr
    assert workspace.log.verify() == 1
