import logging
import shutil
import sqlite3
from datetime import UTC, datetime, timedelta

import pytest

from alignment.model.decision import Decision, Verdict
from alignment.model.errors import DamagedLogError
from alignment.review.history import backups
from alignment.review.open_workspace import OpenWorkspace
from tests.review.belts import ADA, decide, open_review, s


def fill(workspace, steps=3):
    review = open_review(workspace)
    for _ in range(steps):
        review.record(Decision(s("spada"), Verdict.REMARK, None, ADA, f"note {n}") for n in range(100))
    decide(review, "cintura", "exact", "belts")
    return review.entries


def overwrite(path, start, data):
    with path.open("r+b") as file:
        file.seek(start)
        file.write(data)


def garble_a_verdict(path):
    path.write_bytes(path.read_bytes().replace(b"exact", b"exakt"))


DAMAGE = {
    "removed": lambda path: path.unlink(),
    "emptied": lambda path: path.write_bytes(b""),
    "cut short": lambda path: path.write_bytes(path.read_bytes()[:40_000]),
    "header": lambda path: overwrite(path, 0, b"x" * 200),
    "pages": lambda path: overwrite(path, 32_768, b"\xff" * 20_000),
    "a value": garble_a_verdict,
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_log_says_so_and_is_restored_whole(workspace, damage):
    before = fill(workspace)
    DAMAGE[damage](workspace.log.path)
    damaged = workspace.log.path.exists() and workspace.log.path.read_bytes()
    with pytest.raises(DamagedLogError, match="rebuild it from its backups"):
        OpenWorkspace().review("finds", "terms")
    done = OpenWorkspace().restore()
    assert OpenWorkspace().review("finds", "terms").entries == before
    assert (done.set_aside.read_bytes() if done.set_aside else False) == (damaged or False)
    decide(workspace.review("finds", "terms"), "borsa", "none")
    assert workspace.log.backups()[0].keys() == workspace.log.keys()


def test_without_a_backup_what_can_be_read_is_saved(workspace):
    before = fill(workspace)
    shutil.rmtree(workspace.log.backup_folder)
    workspace.log.path.write_bytes(workspace.log.path.read_bytes()[:-12_000])
    done = OpenWorkspace().restore()
    saved = OpenWorkspace().review("finds", "terms").entries
    assert len(before) / 2 < len(saved) < len(before)
    assert all(each in before for each in saved)
    assert "No backup could be read" in str(done.notices[0])


def test_an_older_copy_put_in_its_place_costs_no_decision(workspace, tmp_path, align):
    fill(workspace, 0)
    shutil.copy(workspace.log.path, tmp_path / "older")
    decide(workspace.review("finds", "terms"), "borsa", "none")
    shutil.copy(tmp_path / "older", workspace.log.path)
    decide(OpenWorkspace().review("finds", "terms"), "guanto", "none")
    assert "1 entry that the log lacks" in align("doctor", fails=True).stdout
    assert "Entries restored: 1" in align("restore").stdout
    assert {each.source for each in OpenWorkspace().review("finds", "terms").entries} == {
        s("cintura"),
        s("borsa"),
        s("guanto"),
    }
    assert "problem" not in align("doctor").stdout
    assert "Nothing needed restoring" in align("restore").stdout


def test_backups_roll_and_each_is_a_sound_log(workspace, monkeypatch):
    review, start = open_review(workspace), datetime(2030, 1, 25, tzinfo=UTC)
    for day in range(10):
        monkeypatch.setattr(backups, "now", lambda day=day: start + timedelta(day))
        review.record([Decision(s("spada"), Verdict.REMARK, None, ADA, str(day))])
    assert [each.verify() for each in workspace.log.backups()] == [10, 9, 8, 7, 6, 5, 4]


def test_a_damaged_backup_is_passed_over(workspace):
    fill(workspace, 1)
    overwrite(workspace.log.backups()[0].path, 0, b"x" * 200)
    decide(workspace.review("finds", "terms"), "borsa", "none")
    assert workspace.log.backups()[0].verify() == 102


def test_a_failed_backup_does_not_fail_the_decision(workspace, caplog):
    review = open_review(workspace)
    workspace.log.path.parent.mkdir()
    workspace.log.backup_folder.write_text("in the way")
    with caplog.at_level(logging.WARNING):
        decide(review, "borsa", "none")
    assert "Saved, but not backed up" in caplog.text
    assert workspace.log.verify() == 1


def test_a_newer_log_is_not_taken_for_a_damaged_one(workspace, align):
    fill(workspace, 0)
    connection = sqlite3.connect(workspace.log.path)
    connection.execute("PRAGMA user_version = 99")
    connection.close()
    before = workspace.log.path.read_bytes()
    assert "newer release" in align("restore", fails=True).stderr
    assert workspace.log.path.read_bytes() == before


def test_a_save_opens_the_log_once_and_its_backup_once(workspace, monkeypatch):
    review = open_review(workspace)
    decide(review, "cintura", "exact", "belts")
    opened, connect = [], sqlite3.connect
    monkeypatch.setattr(sqlite3, "connect", lambda path, *a, **k: opened.append(path) or connect(path, *a, **k))
    review.record([Decision(s("spada"), Verdict.NONE, None, ADA)])
    assert opened == [workspace.log.path, workspace.log.backups()[0].path]
    assert workspace.log.backups()[0].verify() == 2
