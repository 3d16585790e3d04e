"""Four processes decide at once, and one of them is killed at a random moment, 200 times over."""

import itertools
import multiprocessing
import random
import sqlite3
import time
from collections import Counter
from contextlib import closing, suppress

from alignment.model.decision import Creator, Decision, Verdict
from alignment.review.open_workspace import OpenWorkspace
from tests.review.belts import FINDS, open_review, s, t


def keep_deciding(folder, name, acknowledge):
    """Each entry's comment names its batch and that batch's size."""
    chance, review = random.Random(name), OpenWorkspace(folder).review("finds", "terms")
    acknowledge.send("")
    for step in itertools.count():
        size = chance.choice([1, 1, 2, 12])
        batch = f"{name}/{step}/{size}"
        sources = chance.sample(sorted(FINDS), size)
        review.record(Decision(s(each), Verdict.CLOSE, t("belts"), Creator("Ada"), batch) for each in sources)
        acknowledge.send(batch)
        time.sleep(chance.random() / 20)


def test_no_acknowledged_decision_is_lost(workspace):
    open_review(workspace)
    method = "forkserver" if "forkserver" in multiprocessing.get_all_start_methods() else "spawn"
    processes = multiprocessing.get_context(method)
    processes.set_forkserver_preload([__name__, "pytest"])
    chance, numbers, acknowledged = random.Random(1), itertools.count(), set()

    def start():
        ours, theirs = processes.Pipe(duplex=False)
        writer = processes.Process(
            target=keep_deciding, args=(workspace.folder, f"w{next(numbers)}", theirs), daemon=True
        )
        writer.start()
        theirs.close()
        ours.recv()
        return writer, ours

    def kill(writer, pipe):
        assert writer.is_alive(), "a writer failed by itself"
        writer.kill()
        writer.join()
        with suppress(EOFError), pipe:
            while True:
                acknowledged.add(pipe.recv())

    writers = [start() for _ in range(4)]
    for _ in range(200):
        time.sleep(chance.random() / 50)
        kill(*writers.pop(chance.randrange(4)))
        writers.append(start())
    for each in writers:
        kill(*each)

    entries = OpenWorkspace().review("finds", "terms").entries
    stored = Counter(each.comment for each in entries)
    assert len(acknowledged) > 100
    assert acknowledged <= set(stored)
    assert all(count == int(batch.rpartition("/")[2]) for batch, count in stored.items())
    assert len({(each.comment, each.source) for each in entries}) == len(entries)
    for log in (workspace.log, *workspace.log.backups()):
        with closing(sqlite3.connect(log.path)) as connection:
            assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    assert workspace.log.backups()[0].keys() <= workspace.log.keys()
