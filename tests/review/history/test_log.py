import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta, timezone

import pytest

from alignment.model.decision import Creator, Decision, Origin, Verdict
from alignment.model.errors import AlignmentError, StorageError
from alignment.model.relation import Relation
from alignment.review.history.log import DecisionLog
from tests.review.belts import ADA, decide, open_review


@pytest.fixture
def log(tmp_path):
    return DecisionLog(tmp_path / "reviews ?#é" / "decisions.sqlite")


def entry(source="s", **fields):
    return Decision(source, Verdict.EXACT, "t", ADA, **fields)


def test_every_field_comes_back(log):
    full = Decision(
        "s",
        Verdict.REJECT,
        "t",
        Creator("O'Brien; --", "博物館", "https://orcid.org/0000-0002-1825-0097"),
        "two\nlines",
        Origin("candidate", 2, 0.25),
        components=("u", "v"),
        rejected=Relation.EXACT,
        settles=True,
        details={"a": [1]},
        release="r",
        time=datetime(2020, 5, 30, 1, tzinfo=timezone(timedelta(hours=2))),
        batch="b",
    )
    log.append("finds", "aat", [full])
    (read,), _ = DecisionLog(log.path).read("finds", "aat")
    assert read == full
    assert read.time.isoformat() == "2020-05-29T23:00:00+00:00"


def test_reading_creates_nothing_and_reviews_stay_apart(log):
    assert log.read("finds", "aat") == ([], 0)
    assert not log.path.parent.exists()
    log.append("finds", "aat", [entry()])
    assert log.read("finds", "other")[0] == log.read("other", "aat")[0] == []


def test_an_id_is_stored_once(log):
    first, second = entry(), entry()
    log.append("finds", "aat", [first])
    assert log.append("finds", "aat", [first, second, second]) == {second.id}


def test_the_log_only_grows(log):
    log.append("finds", "aat", [entry()])
    connection = sqlite3.connect(log.path)
    for statement in ("DELETE FROM decisions", "UPDATE decisions SET verdict = 'close'"):
        with pytest.raises(sqlite3.IntegrityError, match="only grows"):
            connection.execute(statement)
    connection.close()


@pytest.mark.parametrize("bad", [{"comment": "caf\udce9"}, {"details": {"a": object()}}])
def test_a_batch_is_stored_whole_or_not_at_all(log, bad):
    with pytest.raises(StorageError, match="Nothing was recorded"):
        log.append("finds", "aat", [entry(), entry(**bad)])
    assert log.read("finds", "aat")[0] == []


def test_writers_at_once_lose_nothing(log):
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(lambda n: DecisionLog(log.path).append("finds", "aat", [entry(str(n))]), range(40)))
    assert sorted(int(each.source) for each in log.read("finds", "aat")[0]) == list(range(40))


def test_a_locked_log_is_named_and_works_again_afterwards(log):
    log.append("finds", "aat", [entry()])
    log.patience = 0.05
    connection = sqlite3.connect(log.path, isolation_level=None)
    connection.execute("BEGIN EXCLUSIVE")
    with pytest.raises(StorageError, match=r"locked\. Nothing was recorded\. Close the program that holds the file"):
        log.append("finds", "aat", [entry()])
    connection.close()
    log.append("finds", "aat", [entry()])
    assert log.verify() == 2


def test_a_damaged_or_newer_log_is_named_and_left_alone(log):
    log.append("finds", "aat", [entry()])
    connection = sqlite3.connect(log.path)
    connection.execute("PRAGMA user_version = 99")
    connection.close()
    with pytest.raises(StorageError, match="newer release"):
        log.append("finds", "aat", [entry()])
    log.path.write_bytes(b"not a database" * 100)
    with pytest.raises(StorageError, match=r"decisions\.sqlite is damaged"):
        log.append("finds", "aat", [entry()])
    assert log.path.read_bytes() == b"not a database" * 100


def test_a_log_restored_under_a_running_review_is_noticed_before_anything_is_recorded(workspace, tmp_path):
    review = open_review(workspace)
    decide(review, "spada", "none")
    shutil.copy(workspace.log.path, tmp_path / "backup")
    decide(review, "borsa", "none")
    shutil.copy(tmp_path / "backup", workspace.log.path)
    with pytest.raises(StorageError, match="replaced or removed"):
        decide(review, "guanto", "none")
    assert len(workspace.log.read("finds", "terms")[0]) == 1


@pytest.mark.parametrize("fields", [(" ",), ("Ada", "", "1234"), ("Ada", "", "0000-0002-1825-009")])
def test_a_creator_needs_a_name_and_a_well_formed_orcid(fields):
    with pytest.raises(AlignmentError):
        Creator(*fields)
