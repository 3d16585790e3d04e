"""The records of one run, kept on disk so that memory does not grow with them."""

import contextlib
import sqlite3
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from alignment.model.errors import StorageError
from alignment.records.crm.triples import Triple


class Entry(NamedTuple):
    id: str
    alias: str
    classes: str
    digest: str  # of the record's content
    file: str


@contextlib.contextmanager
def opened() -> Iterator["Ledger"]:
    try:
        # A database without a name is a temporary file, removed when it is closed.
        with contextlib.closing(sqlite3.connect("")) as base:
            yield Ledger(base)
    except sqlite3.OperationalError as error:
        raise StorageError(f"Could not keep a temporary file: {error}. Check that the disk has room.") from error


class Ledger:
    def __init__(self, base: sqlite3.Connection) -> None:
        self._base = base
        base.executescript(
            """CREATE TABLE records (id, alias, classes, digest, file);
            CREATE INDEX by_id ON records (id);
            CREATE INDEX by_alias ON records (alias, file);
            CREATE TABLE met (name PRIMARY KEY, times) WITHOUT ROWID;
            CREATE TABLE said (hash INTEGER PRIMARY KEY);
            PRAGMA cache_size = -16000;"""
        )

    def add(self, entries: Iterable[Entry]) -> int:
        """All of them, or none if reading them fails."""
        with self._base:
            return self._base.executemany("INSERT INTO records VALUES (?, ?, ?, ?, ?)", entries).rowcount

    def find(self, name: str, file: str, own: str) -> Entry | None:
        """The record with this id; else the only other one with this alias, in the file or among all."""
        for condition, values in (
            ("id = ? LIMIT 1", (name,)),
            ("alias = ? AND file = ? AND id NOT IN ('', ?) LIMIT 9", (name, file, own)),
            ("alias = ? AND id NOT IN ('', ?) LIMIT 9", (name, own)),
        ):
            rows = self._base.execute(f"SELECT * FROM records WHERE {condition}", values).fetchall()
            if rows:
                return Entry(*rows[0]) if len({row[0] for row in rows}) == 1 else None
        return None

    def times(self, name: str) -> int:
        """Counts one more meeting with a name, and says which it is."""
        self._base.execute("INSERT INTO met VALUES (?, 1) ON CONFLICT (name) DO UPDATE SET times = times + 1", (name,))
        return int(self._base.execute("SELECT times FROM met WHERE name = ?", (name,)).fetchone()[0])

    def unsaid(self, triples: Iterable[Triple]) -> list[Triple]:
        """Each of these triples that no earlier call has had, once. They are known by a hash of 64 bits."""
        by_hash = {hash(each): each for each in triples}
        query = "INSERT OR IGNORE INTO said SELECT value FROM json_each(?) RETURNING hash"
        new = {number for (number,) in self._base.execute(query, (str(list(by_hash)),))}
        return [each for number, each in by_hash.items() if number in new]

    def differing(self) -> Iterator[tuple[str, str, str]]:
        """Each id whose records differ, with two of their files."""
        yield from self._base.execute(
            "SELECT id, min(file), max(file) FROM records WHERE id != '' GROUP BY id HAVING min(digest) != max(digest)"
        )
