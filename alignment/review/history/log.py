"""The append-only decision log: one SQLite file for a workspace."""

import contextlib
import sqlite3
import sys
import threading
import time
from collections.abc import Iterable, Iterator, Mapping
from datetime import UTC, datetime
from functools import lru_cache
from pathlib import Path
from typing import Any

import orjson

from alignment.model.decision import Creator, Decision, Origin, Verdict
from alignment.model.errors import AlignmentError, DamagedError, StorageError
from alignment.model.relation import Relation
from alignment.storage.files import refuse_newer

VERSION = 2  # the table is that of version 1; the entries have kinds that its readers would misread
_SCHEMA = (
    """CREATE TABLE decisions (
        position INTEGER PRIMARY KEY, vocabulary TEXT NOT NULL, target_vocabulary TEXT NOT NULL,
        id TEXT NOT NULL, batch TEXT NOT NULL, time TEXT NOT NULL,
        source TEXT NOT NULL, verdict TEXT NOT NULL, target TEXT, components TEXT NOT NULL, rejected TEXT,
        creator TEXT NOT NULL, institution TEXT NOT NULL, orcid TEXT NOT NULL, comment TEXT NOT NULL,
        origin TEXT NOT NULL, rank INTEGER, confidence REAL,
        settles INTEGER NOT NULL, undoes TEXT, topic TEXT NOT NULL, target_release TEXT NOT NULL,
        details TEXT NOT NULL, recorded INTEGER NOT NULL,
        UNIQUE (id, vocabulary, target_vocabulary))""",
    "CREATE INDEX by_recorded ON decisions (recorded)",
    *(
        f"CREATE TRIGGER never_{change} BEFORE {change} ON decisions "
        "BEGIN SELECT RAISE(ABORT, 'the decision log only grows'); END"
        for change in ("update", "delete")
    ),
    f"PRAGMA user_version = {VERSION}",
)
_WRITABLE = "Check that the folder is writable and the disk has room, then try again."
_CURES = {
    **dict.fromkeys(
        (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED, sqlite3.SQLITE_PROTOCOL),
        "Close the program that holds the file, such as a database browser, then try again.",
    ),
    **dict.fromkeys((sqlite3.SQLITE_READONLY, sqlite3.SQLITE_PERM, sqlite3.SQLITE_CANTOPEN), _WRITABLE),
    **dict.fromkeys((sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR), "Check that the disk has room, then try again."),
}
_INSERT = f"INSERT INTO decisions VALUES (?{', ?' * 23}) ON CONFLICT DO NOTHING"

Row = tuple[Any, ...]  # an entry as it is stored, from `position` to `recorded`


class _Kept(threading.local):
    depth = 0
    idle: sqlite3.Connection | None = None

    def close(self) -> None:
        if self.idle:
            self.idle.close()
            self.idle = None


class DecisionLog:
    """Safe for several threads and processes.

    It uses SQLite's rollback journal, not WAL: the log is then one file whenever nobody is writing,
    so that a copied folder is complete, and it also opens on network drives and in read-only folders.
    """

    def __init__(self, path: Path, patience: float = 30) -> None:
        self.path = path
        self.patience = patience  # seconds to wait while another program holds the file
        self._kept = _Kept()

    @contextlib.contextmanager
    def kept_open(self) -> Iterator[None]:
        """All that this thread does within the block shares one connection. Between uses it locks nothing."""
        kept = self._kept
        kept.depth += 1
        try:
            yield
        finally:
            kept.depth -= 1
            if not kept.depth:
                kept.close()

    def append(self, vocabulary: str, target: str, decisions: Iterable[Decision]) -> set[str]:
        """Store all or none, on disk before returning. Returns the ids that were new."""
        with self._transaction() as connection:
            # Microseconds by the clock, but past every entry known here, whatever clock that was recorded by.
            (latest,) = connection.execute("SELECT coalesce(max(recorded), 0) FROM decisions").fetchone()
            numbered = enumerate(decisions, max(time.time_ns() // 1000, latest + 1))
            rows = ((None, vocabulary, target, *_row(each), recorded) for recorded, each in numbered)
            (last,) = connection.execute("SELECT coalesce(max(position), 0) FROM decisions").fetchone()
            connection.executemany(_INSERT, rows)
            return {each for (each,) in connection.execute("SELECT id FROM decisions WHERE position > ?", (last,))}

    def copy_from(self, other: "DecisionLog", after: int) -> None:
        """As `add_rows` with their positions, in a third of the time. An error does not tell which file is at fault."""
        with self._transaction() as connection:
            connection.execute("ATTACH ? AS other", (str(other.path),))
            connection.execute(
                "INSERT INTO main.decisions SELECT * FROM other.decisions WHERE position > ? ON CONFLICT DO NOTHING",
                (after,),
            )
        self._kept.close()  # it has the other file attached

    def add_rows(self, rows: Iterable[Row], keep_positions: bool = False) -> int:
        """Take in entries of another copy, all or none. Returns how many were new."""
        with self._transaction() as connection:
            return connection.executemany(_INSERT, rows if keep_positions else ((None, *r[1:]) for r in rows)).rowcount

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
                entries.append(self._parsed(row))
        if last_id and known != last_id:
            raise StorageError(
                f"The decision log {self.path} was replaced or removed while it was open. Start the program again."
            )
        return entries, position

    def rows(self, after: int = 0, verified: bool = True) -> Iterator[Row]:
        """Entries of all reviews past a position. Verifying them keeps damage from being copied, and takes time."""
        # A page at a time, so that no writer waits for a slow reader.
        while page := list(self._select("SELECT * FROM decisions WHERE position > ? ORDER BY 1 LIMIT 5000", (after,))):
            for row in page if verified else ():
                self.verify_row(row)
            yield from page
            after = page[-1][0]

    def last(self, up_to: int = sys.maxsize) -> tuple[int, str]:
        """The position and id of the newest entry, or of the newest up to a position."""
        query = "SELECT position, id FROM decisions WHERE position <= ? ORDER BY 1 DESC LIMIT 1"
        return [(0, ""), *self._select(query, (up_to,))][-1]

    def keys(self) -> set[Row]:
        """What tells the entries apart in every copy: vocabulary, target vocabulary and id."""
        return set(self._select("SELECT vocabulary, target_vocabulary, id FROM decisions"))

    def vocabularies(self, target: str) -> list[str]:
        """The vocabularies that have entries for a target."""
        query = "SELECT DISTINCT vocabulary FROM decisions WHERE target_vocabulary = ? ORDER BY 1"
        return [name for (name,) in self._select(query, (target,))]

    def creators(self) -> list[Creator]:
        """Everyone who has an entry, by name."""
        query = "SELECT creator, institution, max(orcid) FROM decisions GROUP BY 1, 2"
        return [Creator(*row) for row in self._select(query)]

    def reviews(self) -> list[Row]:
        """The (vocabulary, target) pairs that have entries."""
        return list(self._select("SELECT DISTINCT vocabulary, target_vocabulary FROM decisions ORDER BY 1, 2"))

    def as_bytes(self) -> bytes:
        """The file as it is between two writes."""
        with self._connection() as connection:
            connection.execute("BEGIN")
            self._version(connection)  # the first read takes the lock
            return connection.serialize()

    def verify(self) -> int:
        """Read the whole file, and raise if any of it is damaged. Returns the number of entries."""
        for (finding,) in list(self._select("PRAGMA integrity_check(1)")):
            if finding != "ok":
                raise self._damaged(" ".join(finding.split()))
        return sum(1 for _ in self.rows())

    def verify_row(self, row: Row) -> None:
        self._parsed(row, whole=True)

    def _parsed(self, row: Row, whole: bool = False) -> Decision:
        try:
            if whole:
                orjson.loads(row[-2])
            return _decision(row)
        except (ValueError, TypeError, AttributeError, AlignmentError) as error:
            raise self._damaged(f"entry {row[0]} cannot be read") from error

    def _select(self, query: str, values: tuple[object, ...] = ()) -> Iterator[Row]:
        self._require_present()
        if self.path.exists():
            with self._connection() as connection:
                if self._version(connection):
                    yield from connection.execute(query, values)

    def _require_present(self) -> None:
        """A log that is not there reads as empty, unless a subclass knows better."""

    def _version(self, connection: sqlite3.Connection) -> int:
        (version,) = connection.execute("PRAGMA user_version").fetchone()
        refuse_newer(self.path, version, VERSION)
        return int(version)

    @contextlib.contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        self._require_present()
        with self._connection("Nothing was recorded. ") as connection:
            connection.execute("BEGIN IMMEDIATE")
            version = self._version(connection)
            if version < VERSION:
                for statement in _SCHEMA[-1:] if version else _SCHEMA:
                    connection.execute(statement)
            yield connection
            connection.execute("COMMIT")

    @contextlib.contextmanager
    def _connection(self, outcome: str = "") -> Iterator[sqlite3.Connection]:
        try:
            with contextlib.ExitStack() as closing:
                kept = self._kept
                connection, kept.idle = kept.idle, None
                if connection:
                    closing.callback(connection.close)
                else:
                    self.path.parent.mkdir(parents=True, exist_ok=True)
                    connection = sqlite3.connect(self.path, self.patience, isolation_level=None)
                    closing.callback(connection.close)
                    connection.execute("PRAGMA synchronous = EXTRA")
                    connection.execute("PRAGMA fullfsync = ON")
                    connection.execute("PRAGMA cache_size = -64000")  # a large batch then keeps no reader waiting
                yield connection
                # After any failure it is closed, which rolls back what was begun.
                if kept.depth and not kept.idle and not connection.in_transaction:
                    kept.idle = connection
                    closing.pop_all()
        except (UnicodeEncodeError, orjson.JSONEncodeError) as error:
            raise StorageError(
                f"A name, comment or detail cannot be stored: {error}. {outcome}Type it again as plain UTF-8 text."
            ) from error
        except (OSError, sqlite3.DatabaseError, UnicodeDecodeError) as error:
            cure = _CURES.get(getattr(error, "sqlite_errorcode", 0) & 0xFF)
            if not cure and not isinstance(error, OSError):
                raise self._damaged(str(error)[:80], outcome) from error
            raise StorageError(
                f"Could not use the decision log {self.path}: {error}. {outcome}{cure or _WRITABLE}"
            ) from error

    def _damaged(self, cause: str, outcome: str = "") -> StorageError:
        return DamagedError(f"The decision log {self.path} is damaged: {cause}. {outcome}".rstrip())


def _row(each: Decision) -> tuple[object, ...]:
    creator, origin = each.creator, each.origin
    return (
        each.id, each.batch, _written(each.time),
        each.source, str(each.verdict), each.target, orjson.dumps(each.components).decode(), each.rejected,
        creator.name, creator.institution, creator.orcid, each.comment,
        origin.kind, origin.rank, origin.confidence,
        int(each.settles), each.undoes, each.topic, each.release, orjson.dumps(dict(each.details)).decode(),
    )  # fmt: skip


@lru_cache(maxsize=256)
def _written(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat()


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


def _decision(row: Row) -> Decision:
    entry_id, batch, made, source, verdict, target, components, rejected = row[3:11]
    comment, origin, rank, confidence, settles, undoes, topic, release, details, recorded = row[14:]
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
        time=datetime.fromisoformat(made),
        id=entry_id,
        batch=sys.intern(batch),
        recorded=int(recorded),
    )
