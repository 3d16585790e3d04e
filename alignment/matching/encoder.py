"""The embedding model, and a cache of the vectors that it has computed."""

import contextlib
import hashlib
import logging
import os
import sqlite3
import threading
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from alignment.model.errors import AlignmentError, StorageError
from alignment.model.progress import Progress, silent

DEFAULT_MODEL = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
_MAX_TOKENS = 32
_BATCH_TOKENS = 1024  # small enough to stay in the processor's cache
_SAVE_EVERY = 2048  # texts; what an interruption can lose

_models: dict[str, Any] = {}
_lock = threading.RLock()


class ModelError(AlignmentError):
    """The embedding model cannot be loaded."""


def model_name(cache: Path) -> str:
    """ALIGN_MODEL, else the one chosen with `align setup --model`, else the default."""
    chosen = cache / "model.txt"
    return os.environ.get("ALIGN_MODEL") or (chosen.read_text("utf-8").strip() if chosen.is_file() else DEFAULT_MODEL)


class Encoder:
    """Turns texts into unit vectors. PyTorch is imported only when a text is not in the cache."""

    def __init__(self, name: str, cache: Path) -> None:
        self.name = name
        self.key = hashlib.sha256(name.encode()).hexdigest()[:12]
        self._path = cache / "vectors" / f"v1-{self.key}.sqlite"

    @property
    def loaded(self) -> bool:
        return self.name in _models

    def load(self) -> Any:
        with _lock:
            if self.name not in _models:
                _models[self.name] = _load(self.name)
            return _models[self.name]

    def encode(self, texts: Sequence[str], step: str = "", progress: Progress = silent) -> np.ndarray:
        """Vectors through the cache, which is written as the work goes, so an interrupted run resumes."""
        try:
            return self._through_cache(texts, step, progress)
        except sqlite3.OperationalError as error:
            raise StorageError(
                f"Could not use {self._path}: {error}. Make room on the disk, or set ALIGN_CACHE to a writable folder."
            ) from error
        except sqlite3.DatabaseError:
            self._path.unlink()
            return self._through_cache(texts, step, progress)

    def compute(self, texts: Sequence[str]) -> np.ndarray:
        """Vectors from the model. Texts of equal length go together, so no time is spent on padding."""
        model = self.load()
        import torch

        with _lock:
            tokens = model.tokenizer(list(texts), truncation=True, max_length=_MAX_TOKENS)["input_ids"]
        by_length = defaultdict(list)
        for position, each in enumerate(tokens):
            by_length[len(each)].append(position)
        vectors: list[Any] = [None] * len(texts)
        for length, positions in by_length.items():
            for start in range(0, len(positions), _BATCH_TOKENS // length):
                batch = positions[start : start + _BATCH_TOKENS // length]
                ids = torch.tensor([tokens[position] for position in batch], device=model.device)
                with torch.inference_mode():
                    found = model({"input_ids": ids, "attention_mask": torch.ones_like(ids)})["sentence_embedding"]
                for position, vector in zip(batch, found.float().cpu().numpy(), strict=True):
                    vectors[position] = vector
        # Rounded as the cache stores them, so that a first run and a rerun agree.
        return unit(np.stack(vectors)).astype(np.float16).astype(np.float32)

    def _through_cache(self, texts: Sequence[str], step: str, progress: Progress) -> np.ndarray:
        wanted = list(dict.fromkeys(texts))
        known: dict[str, bytes] = {}
        with self._connection() as connection:
            for start in range(0, len(wanted), 500):
                part = wanted[start : start + 500]
                query = f"SELECT text, vector FROM vectors WHERE text IN ({','.join('?' * len(part))})"
                known.update(connection.execute(query, part))
            missing = sorted((text for text in wanted if text not in known), key=len, reverse=True)
            total, done = sum(map(_cost, wanted)), sum(map(_cost, known))
            for start in range(0, len(missing), _SAVE_EVERY):
                if not self.loaded:
                    progress("Loading the embedding model", 0, 0)
                    self.load()
                progress(step, done, total)
                part = missing[start : start + _SAVE_EVERY]
                new = dict(zip(part, map(bytes, self.compute(part).astype(np.float16)), strict=True))
                with connection:
                    connection.executemany("INSERT OR REPLACE INTO vectors VALUES (?, ?)", new.items())
                known.update(new)
                done += sum(map(_cost, part))
        packed = np.frombuffer(b"".join(known[text] for text in texts), np.float16)
        return packed.reshape(len(texts), -1).astype(np.float32)

    @contextlib.contextmanager
    def _connection(self) -> Iterator[sqlite3.Connection]:
        self._path.parent.mkdir(parents=True, exist_ok=True)
        with contextlib.closing(sqlite3.connect(self._path, timeout=60)) as connection:
            connection.execute("CREATE TABLE IF NOT EXISTS vectors (text TEXT PRIMARY KEY, vector BLOB NOT NULL)")
            yield connection


def unit(vectors: np.ndarray) -> np.ndarray:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-9)


def _cost(text: str) -> int:
    return len(text) + 8


def _load(name: str) -> Any:
    os.environ.setdefault("HF_HUB_DISABLE_TELEMETRY", "1")
    try:
        import transformers
        from sentence_transformers import SentenceTransformer

        transformers.logging.disable_progress_bar()
        logging.getLogger("sentence_transformers").setLevel(logging.ERROR)
        try:
            # A model that is already on this computer is loaded without asking the network.
            model = SentenceTransformer(name, local_files_only=True)
        except (OSError, ValueError):
            model = SentenceTransformer(name)
        model.eval()
        return model
    except Exception as error:  # the libraries raise many kinds, from network to file to format
        cause = (str(error).strip().splitlines() or [type(error).__name__])[0].rstrip(".")
        raise ModelError(
            f"The embedding model {name} could not be loaded: {cause}. Connect to the internet for its first "
            "load, or give a folder that holds it with `align setup --model FOLDER`."
        ) from error
