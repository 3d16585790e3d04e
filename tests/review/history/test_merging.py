import random
import shutil
from contextlib import suppress

import pytest

from alignment.model.errors import NotFoundError
from alignment.records.archive.pages import Shelf
from alignment.review.history import log, merging
from alignment.review.open_workspace import Desk
from tests.review.belts import ADA, BEN, FINDS, decide, open_review, s
from tests.support import tree


def copy_of(desk, tmp_path):
    return Desk(shutil.copytree(desk.folder, tmp_path / "copy"))


@pytest.mark.parametrize("seed", range(5))
def test_copies_merged_both_ways_agree_and_hold_everything_once(desk, tmp_path, seed):
    chance = random.Random(seed)

    def work(at):
        review, by = at.review("finds", "terms"), chance.choice([ADA, BEN])
        verdict = chance.choice(["exact", "close", "reject", "none", "undo"])
        if verdict == "undo":
            with suppress(NotFoundError):
                review.undo(by)
        else:
            target = None if verdict == "none" else chance.choice(["belts", "bags"])
            decide(review, chance.choice(["cintura", "borsa"]), verdict, target, by, settles=chance.random() < 0.2)

    decide(open_review(desk), "cintura", "exact", "belts")
    other = copy_of(desk, tmp_path)
    for _ in range(25):
        work(chance.choice([desk, other]))
    everything = desk.log.keys() | other.log.keys()
    merging.merge(desk, other.folder)
    merging.merge(other, desk.log.path)
    assert desk.log.keys() == other.log.keys() == everything
    assert desk.log.verify() == len(everything)
    assert desk.review("finds", "terms").states() == other.review("finds", "terms").states()
    assert merging.merge(desk, other.folder).added == 0


def test_a_slow_clock_does_not_put_a_change_of_mind_before_what_it_changes(desk, monkeypatch):
    review = open_review(desk)
    decide(review, "cintura", "exact", "belts")
    monkeypatch.setattr(log.time, "time_ns", lambda: 0)
    decide(review, "cintura", "close", "belts")
    assert [link.relation for link in Desk().review("finds", "terms").links()] == ["close"]


def test_the_command_reports_disputes_and_brings_missing_vocabularies(desk, tmp_path, align):
    open_review(desk)
    other = copy_of(desk, tmp_path)
    decide(desk.review("finds", "terms"), "cintura", "exact", "belts")
    decide(other.review("finds", "terms"), "cintura", "close", "belts", BEN)
    other.library.save(tree("finds", {**FINDS, "elmo": None}, "it"))
    decide(other.review("finds", "terms"), "elmo", "none")
    other.library.save(tree("arms", {"spada": None}, "it"))
    decide(other.review("arms", "terms"), "spada", "exact", "swords")
    Shelf(other.folder, "papers").write_page("A story", "Once.")
    before = {path: path.read_bytes() for path in other.folder.rglob("*") if path.is_file()}
    result = align("merge", other.folder)
    assert result.stdout == "Entries added: 3. Already here: 0. Also copied: arms.\n"
    for warning in ("different releases of finds", "reviewers disagree: 1", "the release here lacks: 1"):
        assert warning in result.stderr
    assert len(list(desk.review("arms", "terms").links())) == 1
    assert desk.review("finds", "terms").state(s("cintura")).standing == "disputed"
    assert Shelf(desk.folder, "papers").read().pages["A story"]["text"] == "Once."
    assert before == {path: path.read_bytes() for path in other.folder.rglob("*") if path.is_file()}


def test_what_is_no_workspace_is_refused(desk, tmp_path, align):
    decide(open_review(desk), "cintura", "exact", "belts")
    (tmp_path / "notes.txt").write_text("my notes " * 50)
    assert "not a decision log" in align("merge", tmp_path / "notes.txt", fails=True).stderr
    assert "no workspace here" in align("merge", tmp_path / "nowhere", fails=True).stderr
    assert "own log" in align("merge", desk.folder, fails=True).stderr
    assert desk.log.verify() == 1
