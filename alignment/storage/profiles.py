"""What the workbench remembers of each reviewer: preferences, and where they stopped."""

import contextlib
import hashlib
import threading
from pathlib import Path
from typing import Any

from alignment.model.decision import Creator
from alignment.model.errors import StorageError
from alignment.storage import files

FORMAT, VERSION = "alignment reviewer", 1


class Profiles:
    """Only conveniences are kept here, so a file that cannot be read or written never stops the work."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._lock = threading.Lock()

    def read(self, reviewer: Creator) -> dict[str, Any]:
        return _read(self._path(reviewer))

    def latest(self) -> dict[str, Any]:
        """The profile of whoever worked last."""
        paths = sorted(self._folder.glob("[!.]*.json"), key=lambda path: files.stamp(path) or ())
        return _read(paths[-1]) if paths else {}

    def update(self, reviewer: Creator, changes: dict[str, Any]) -> None:
        with self._lock, contextlib.suppress(StorageError):
            before = self.read(reviewer)
            if (after := before | changes) != before:
                files.write_lines(self._path(reviewer), FORMAT, VERSION, {"name": str(reviewer), "profile": after}, ())

    def _path(self, reviewer: Creator) -> Path:
        return self._folder / f"{hashlib.sha256(reviewer.key.encode()).hexdigest()[:16]}.json"


def _read(path: Path) -> dict[str, Any]:
    try:
        return dict(files.read_lines(path, FORMAT, VERSION, "")[0]["profile"])
    except (StorageError, KeyError, TypeError, ValueError):
        return {}
