"""The append-only decision log: one SQLite file for a workspace."""

import contextlib
import sqlite3
import sys
from collections.abc import Iterable, Iterator, Mapping
from datetime import UTC, datetime
from functools import lru_cache
from pathlib import Path
from typing import Any

import orjson

from alignment.model.decision import Creator, Decision, Origin, Verdict
from alignment.model.errors import StorageError
from alignment.model.relation import Relation
from alignment.thesaurus.files import refuse_newer

VERSION = 1
_SCHEMA = (
    """CREATE TABLE decisions (
        position INTEGER PRIMARY KEY, vocabulary TEXT NOT NULL, target_vocabulary TEXT NOT NULL,
        id TEXT NOT NULL, batch TEXT NOT NULL, time TEXT NOT NULL,
        source TEXT NOT NULL, verdict TEXT NOT NULL, target TEXT, components TEXT NOT NULL, rejected TEXT,
        creator TEXT NOT NULL, institution TEXT NOT NULL, orcid TEXT NOT NULL, comment TEXT NOT NULL,
        origin TEXT NOT NULL, rank INTEGER, confidence REAL,
        settles INTEGER NOT NULL, undoes TEXT, topic TEXT NOT NULL, target_release TEXT NOT NULL,
        details TEXT NOT NULL,
        UNIQUE (id, vocabulary, target_vocabulary))""",
    *(
        f"CREATE TRIGGER never_{change} BEFORE {change} ON decisions "
        "BEGIN SELECT RAISE(ABORT, 'the decision log only grows'); END"
        for change in ("update", "delete")
    ),
    f"PRAGMA user_version = {VERSION}",
)


class DecisionLog:
    """Safe for several threads and processes.

    It uses SQLite's rollback journal, not WAL: the log is then one file whenever nobody is writing,
    so that a copied folder is complete, and it also opens on network drives and in read-only folders.
    """

    def __init__(self, path: Path) -> None:
        self.path = path

    def append(self, vocabulary: str, target: str, decisions: Iterable[Decision]) -> set[str]:
        """Store all or none, on disk before returning. Returns the ids that were new."""
        with self._connection("Nothing was recorded. ") as connection:
            connection.execute("BEGIN IMMEDIATE")
            if not self._version(connection):
                for statement in _SCHEMA:
                    connection.execute(statement)
            insert = f"INSERT INTO decisions VALUES (NULL{', ?' * 22}) ON CONFLICT DO NOTHING"
            new = {e.id for e in decisions if connection.execute(insert, (vocabulary, target, *_row(e))).rowcount}
            connection.execute("COMMIT")
        return new

    def read(self, vocabulary: str, target: str, after: int = 0, last_id: str = "") -> tuple[list[Decision], int]:
        """Entries past a position, oldest first, and the position to continue from.

        `last_id` is the entry that the caller found at that position. It shows whether this is still the same log.
        """
        query = "SELECT * FROM decisions WHERE position >= ? AND vocabulary = ? AND target_vocabulary = ? ORDER BY 1"
        entries, position, known = [], after, ""
        for row in self._select(query, (after, vocabulary, target)):
            position = row[0]
            if position == after:
                known = row[3]
            else:
                entries.append(_decision(row))
        if last_id and known != last_id:
            raise StorageError(
                f"The decision log {self.path} was replaced or removed while it was open. Start the program again."
            )
        return entries, position

    def vocabularies(self, target: str) -> list[str]:
        """The vocabularies that have entries for a target."""
        query = "SELECT DISTINCT vocabulary FROM decisions WHERE target_vocabulary = ? ORDER BY 1"
        return [name for (name,) in self._select(query, (target,))]

    def _select(self, query: str, values: tuple[object, ...]) -> Iterator[tuple]:
        if self.path.exists():
            with self._connection() as connection:
                if self._version(connection):
                    yield from connection.execute(query, values)

    def _version(self, connection: sqlite3.Connection) -> int:
        (version,) = connection.execute("PRAGMA user_version").fetchone()
        refuse_newer(self.path, version, VERSION)
        return int(version)

    @contextlib.contextmanager
    def _connection(self, outcome: str = "") -> Iterator[sqlite3.Connection]:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with contextlib.closing(sqlite3.connect(self.path, timeout=30, isolation_level=None)) as connection:
                connection.execute("PRAGMA synchronous = EXTRA")
                connection.execute("PRAGMA fullfsync = ON")
                connection.execute("PRAGMA cache_size = -64000")  # a large batch then keeps no reader waiting
                yield connection
        except (OSError, sqlite3.OperationalError) as error:
            raise StorageError(
                f"Could not use the decision log {self.path}: {error}. {outcome}Check that the folder "
                "is writable, the disk has room and no other program holds the file, then try again."
            ) from error
        except (UnicodeEncodeError, orjson.JSONEncodeError) as error:
            raise StorageError(
                f"A name, comment or detail cannot be stored: {error}. {outcome}Type it again as plain UTF-8 text."
            ) from error
        except sqlite3.DatabaseError as error:
            raise StorageError(
                f"The decision log {self.path} is damaged: {error}. Keep this file, and restore the workspace "
                "from a copy."
            ) from error


def _row(each: Decision) -> tuple[object, ...]:
    return (
        *(each.id, each.batch, each.time.astimezone(UTC).isoformat()),
        *(each.source, each.verdict, each.target, orjson.dumps(each.components).decode(), each.rejected),
        *(each.creator.name, each.creator.institution, each.creator.orcid, each.comment),
        *(each.origin.kind, each.origin.rank, each.origin.confidence),
        *(each.settles, each.undoes, each.topic, each.release, orjson.dumps(dict(each.details)).decode()),
    )


class _Details(Mapping[str, Any]):
    """Parsed only when asked for: most are never read, and as dictionaries they would fill the memory."""

    __slots__ = ("_json",)

    def __init__(self, text: str) -> None:
        self._json = text.encode()

    def __getitem__(self, key: str) -> Any:
        return orjson.loads(self._json)[key]

    def __iter__(self) -> Iterator[str]:
        return iter(orjson.loads(self._json))

    def __len__(self) -> int:
        return len(orjson.loads(self._json))

    def __repr__(self) -> str:
        return self._json.decode()


# Most entries share these with their neighbours.
_creator, _origin = lru_cache(maxsize=1024)(Creator), lru_cache(maxsize=1024)(Origin)


def _decision(row: tuple) -> Decision:
    entry_id, batch, time, source, verdict, target, components, rejected = row[3:11]
    comment, origin, rank, confidence, settles, undoes, topic, release, details = row[14:]
    return Decision(
        sys.intern(source),
        Verdict(verdict),
        target and sys.intern(target),
        _creator(*row[11:14]),
        comment=comment,
        origin=_origin(origin, rank, confidence),
        components=tuple(orjson.loads(components)),
        rejected=Relation(rejected) if rejected else None,
        settles=bool(settles),
        undoes=undoes,
        topic=topic,
        details=_Details(details),
        release=sys.intern(release),
        time=datetime.fromisoformat(time),
        id=entry_id,
        batch=sys.intern(batch),
    )
