"""The choice of embedding model, and a cache of the vectors that it has computed."""

import contextlib
import hashlib
import os
import sqlite3
import threading
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from alignment.matching.encoding.model import PROBES, Model, ModelError, direct, load, local_copy, unit
from alignment.model.errors import DamagedError, StorageError
from alignment.model.progress import Progress, silent
from alignment.storage import files

__all__ = ["DEFAULT_MODEL", "Encoder", "ModelError", "local_copy", "model_name", "remember_model", "unit"]

DEFAULT_MODEL = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
_CHOICE, _CHOICE_FORMAT = "model.json", ("alignment model", 1)
_SAVE_EVERY = 2048  # texts; what an interruption can lose

_models: dict[str, Model] = {}
_lock = threading.RLock()


def model_name(cache: Path) -> str:
    """ALIGN_MODEL, else the one chosen in the setup, else the default."""
    if name := os.environ.get("ALIGN_MODEL"):
        return name
    if (cache / _CHOICE).is_file():
        with contextlib.suppress(DamagedError, KeyError):
            return str(files.read_lines(cache / _CHOICE, *_CHOICE_FORMAT, "")[0]["name"])
    return DEFAULT_MODEL


def remember_model(cache: Path, name: str) -> None:
    files.write_lines(cache / _CHOICE, *_CHOICE_FORMAT, {"name": name}, ())


class Encoder:
    """Turns texts into unit vectors. PyTorch is imported only when a text is not in the cache."""

    def __init__(self, name: str, cache: Path, threads: int = 1, rough: bool = False) -> None:
        self.name, self.cache, self._threads, self._rough = name, cache, threads, rough
        self.key = hashlib.sha256(name.encode()).hexdigest()[:12]
        self._path = cache / "vectors" / f"v1-{self.key}.sqlite"

    @property
    def loaded(self) -> bool:
        return self.name in _models

    def load(self) -> Model:
        with _lock:
            if self.name not in _models:
                _models[self.name] = self._quickest()
            return _models[self.name]

    def _quickest(self) -> Model:
        """The cache keeps what sentence-transformers gave for the probes, so that later runs need not import it."""
        with contextlib.suppress(StorageError, KeyError):
            if model := direct(self.name, _unpacked(self._cached(PROBES), PROBES)):
                return model
        library = load(self.name)
        reference = unit(library.vectors(PROBES))
        with contextlib.suppress(StorageError):
            self._store(PROBES, reference)
        return direct(self.name, reference) or library

    def encode(self, texts: Sequence[str], step: str = "", progress: Progress = silent) -> np.ndarray:
        """Vectors through the cache, which is written as the work goes, so an interrupted run resumes."""
        wanted = list(dict.fromkeys(texts))
        known = self._cached(wanted)
        missing = sorted((text for text in wanted if text not in known), key=len, reverse=True)
        total, done = sum(map(_cost, wanted)), sum(map(_cost, known))
        for start in range(0, len(missing), _SAVE_EVERY):
            if not self.loaded:
                progress("Loading the embedding model", 0, 0)
                self.load()
            progress(step, done, total)
            part = missing[start : start + _SAVE_EVERY]
            known.update(self._store(part, self.compute(part)))
            done += sum(map(_cost, part))
        return _unpacked(known, texts)

    def missing(self, texts: Sequence[str]) -> set[str]:
        return set(texts).difference(self._cached(texts))

    def compute(self, texts: Sequence[str]) -> np.ndarray:
        # Rounded as the cache stores them, so that a first run and a rerun agree.
        return unit(self.load().vectors(texts, self._threads, self._rough)).astype(np.float16).astype(np.float32)

    def _store(self, texts: Sequence[str], vectors: np.ndarray) -> dict[str, bytes]:
        new = dict(zip(texts, map(bytes, vectors.astype(np.float16)), strict=True))
        with self._connection() as connection, connection:
            connection.executemany("INSERT OR REPLACE INTO vectors VALUES (?, ?)", new.items())
        return new

    def _cached(self, texts: Sequence[str]) -> dict[str, bytes]:
        known: dict[str, bytes] = {}
        try:
            with self._connection() as connection:
                for start in range(0, len(texts), 500):
                    part = texts[start : start + 500]
                    query = f"SELECT text, vector FROM vectors WHERE text IN ({','.join('?' * len(part))})"
                    known.update(connection.execute(query, part))
        except sqlite3.DatabaseError:  # damaged: begin again
            self._path.unlink()
            return {}
        return known

    @contextlib.contextmanager
    def _connection(self) -> Iterator[sqlite3.Connection]:
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with contextlib.closing(sqlite3.connect(self._path, timeout=60)) as connection:
                connection.execute("CREATE TABLE IF NOT EXISTS vectors (text TEXT PRIMARY KEY, vector BLOB NOT NULL)")
                yield connection
        except (OSError, sqlite3.OperationalError) as error:
            raise StorageError(
                f"Could not use {self._path}: {error}. Make room on the disk, or set ALIGN_CACHE to a writable folder."
            ) from error


def _unpacked(known: Mapping[str, bytes], texts: Sequence[str]) -> np.ndarray:
    packed = np.frombuffer(b"".join(known[text] for text in texts), np.float16)
    return packed.reshape(len(texts), -1).astype(np.float32)


def _cost(text: str) -> int:
    return len(text) + 8
