"""What the workbench remembers of each reviewer: preferences, and where they stopped."""

import contextlib
import hashlib
import threading
from pathlib import Path
from typing import Any

from alignment.model.decision import Creator
from alignment.model.errors import StorageError
from alignment.thesaurus import files

FORMAT, VERSION = "alignment reviewer", 1


class Profiles:
    """Only conveniences are kept here, so a file that cannot be read or written never stops the work."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._lock = threading.Lock()

    def read(self, reviewer: Creator) -> dict[str, Any]:
        try:
            return dict(files.read_lines(self._path(reviewer), FORMAT, VERSION, "")[0]["profile"])
        except (StorageError, KeyError, TypeError, ValueError):
            return {}

    def update(self, reviewer: Creator, changes: dict[str, Any]) -> None:
        with self._lock, contextlib.suppress(StorageError):
            before = self.read(reviewer)
            if (after := before | changes) != before:
                files.write_lines(self._path(reviewer), FORMAT, VERSION, {"name": str(reviewer), "profile": after}, ())

    def _path(self, reviewer: Creator) -> Path:
        return self._folder / f"{hashlib.sha256(reviewer.key.encode()).hexdigest()[:16]}.json"
