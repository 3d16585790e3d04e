"""Rolling backups of the decision log, and restoring from them.

Each day of work has its own copy, brought up to date after every step, so a damaged log costs no decision.
"""

import contextlib
import logging
import sqlite3
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from alignment.model.decision import Decision, now
from alignment.model.errors import DamagedError, DamagedLogError, StorageError
from alignment.model.notice import Notice
from alignment.review.history.log import DecisionLog, Row
from alignment.storage import files

KEPT = 7
_LARGE = 1000  # entries
_PATIENCE = 2  # seconds; the next step copies what this one could not


@dataclass
class Restored:
    entries: int = 0  # in the log now
    added: int = 0  # of those, how many the log could not give before
    set_aside: Path | None = None  # the damaged file
    notices: list[Notice] = field(default_factory=list)

    @property
    def summary(self) -> Notice:
        if self.set_aside:
            return Notice("log-rebuilt", entries=self.entries, file=str(self.set_aside))
        return Notice("log-restored", added=self.added, entries=self.entries) if self.added else Notice("log-sound")


class BackedUpLog(DecisionLog):
    """A workspace's own log."""

    @property
    def backup_folder(self) -> Path:
        return self.path.with_name("backups")

    def backups(self) -> list[DecisionLog]:
        """Newest first."""
        return [DecisionLog(path) for path in sorted(self.backup_folder.glob("decisions-*.sqlite"), reverse=True)]

    def append(self, vocabulary: str, target: str, decisions: Iterable[Decision]) -> set[str]:
        with self.kept_open():
            new = super().append(vocabulary, target, decisions)
            self._back_up()
        return new

    def add_rows(self, rows: Iterable[Row], keep_positions: bool = False) -> int:
        with self.kept_open():
            added = super().add_rows(rows, keep_positions)
            self._back_up()
        return added

    def restore(self) -> Restored:
        """Bring back every entry that a backup holds. Nothing is deleted, and a damaged log is kept."""
        plain, done = DecisionLog(self.path, self.patience), Restored()
        if self._is_empty() and not self.backups():
            raise StorageError(f"There is no decision log and no backup in {self.path.parent}. Check the workspace.")
        try:
            plain.verify()
            done.added = plain.add_rows(self._backed_up_rows(done.notices))
        except DamagedError:
            done.set_aside = self.path.with_name(f"decisions-damaged-{now():%Y-%m-%d-%H%M%S-%f}.sqlite")
            files.copy(self.path, done.set_aside)
            with files.replacing(self.path) as temporary:
                rebuilt = DecisionLog(temporary)
                if not rebuilt.add_rows(self._backed_up_rows(done.notices)):
                    done.notices.append(Notice("no-backup-readable"))
                rebuilt.add_rows(_salvaged(DecisionLog(done.set_aside)))
        done.entries = self.verify()
        self._back_up()
        return done

    def _backed_up_rows(self, notices: list[Notice]) -> Iterator[Row]:
        for backup in self.backups():
            try:
                yield from backup.rows()
            except DamagedError as error:
                notices.append(error.notice)
                yield from _salvaged(backup)

    def _back_up(self) -> None:
        """The decision is already safe in the log, so a failure here is only a warning."""
        try:
            for number in count(1):
                backup = DecisionLog(self.backup_folder / f"decisions-{now():%Y-%m-%d}-{number}.sqlite", _PATIENCE)
                try:
                    if self._continues(backup):
                        return
                except DamagedError as error:
                    if isinstance(error, DamagedLogError) or not backup.path.exists() or number >= 100:
                        raise
        except StorageError as error:
            cause = error if isinstance(error, DamagedLogError) else error.__cause__ or error
            logging.getLogger("alignment").warning("Saved, but not backed up to %s: %s", self.backup_folder, cause)

    def _continues(self, backup: DecisionLog) -> bool:
        """Bring a backup up to date, unless the log was swapped since. That copy then stays as it is."""
        with backup.kept_open():
            position, last = backup.last()
            if self.last(position) != (position, last):
                return False
            self._copy_to(backup, position)
        if not position:
            self._drop_old_backups()
        return True

    def _copy_to(self, backup: DecisionLog, after: int) -> None:
        """A large batch is copied inside SQLite. If that fails, the slower way shows which of the files is at fault."""
        if self.last()[0] - after > _LARGE:
            with contextlib.suppress(StorageError):
                return backup.copy_from(self, after)
        backup.add_rows(self.rows(after, verified=False), keep_positions=True)

    def _drop_old_backups(self) -> None:
        """Only those that hold nothing that the log lacks."""
        old = self.backups()[KEPT:]
        held = self.keys() if old else set()
        for backup in old:
            with contextlib.suppress(StorageError, OSError):
                if backup.keys() <= held:
                    backup.path.unlink()

    def _is_empty(self) -> bool:
        return not self.path.is_file() or not self.path.stat().st_size

    def _require_present(self) -> None:
        # Looked at twice, since another program may have made the first decision in between.
        if self._is_empty() and self.backups() and self._is_empty():
            raise DamagedLogError(Notice("log-missing", file=str(self.path), backups=str(self.backup_folder)))

    def _damaged(self, cause: str, outcome: str = "") -> StorageError:
        return DamagedLogError(Notice("log-damaged", damage=super()._damaged(cause, outcome).notice))


def _salvaged(log: DecisionLog) -> Iterator[Row]:
    """The entries that can still be read from a damaged file, asked for one by one."""
    with contextlib.suppress(sqlite3.Error), contextlib.closing(sqlite3.connect(log.path)) as connection:
        connection.execute("PRAGMA writable_schema = ON")  # SQLite then opens a file that was cut short
        for position in range(1, log.path.stat().st_size // 100):  # no entry is smaller than that
            with contextlib.suppress(sqlite3.Error, DamagedError):
                for row in connection.execute("SELECT * FROM decisions WHERE position = ?", (position,)).fetchall():
                    log.verify_row(row)
                    yield row
