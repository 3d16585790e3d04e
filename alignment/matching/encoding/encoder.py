"""The embedding model, and a cache of the vectors that it has computed."""

import contextlib
import hashlib
import logging
import os
import sqlite3
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

from alignment.model.errors import AlignmentError, DamagedError, StorageError
from alignment.model.progress import Progress, silent
from alignment.storage import files

DEFAULT_MODEL = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
_CHOICE, _CHOICE_FORMAT = "model.json", ("alignment model", 1)
_MAX_TOKENS = 32
_BATCH_TOKENS = 512  # small enough to stay in the processor's cache
_PADDING = 30  # tokens in a batch; beyond that, a batch of its own costs less
_SAVE_EVERY = 2048  # texts; what an interruption can lose

_models: dict[str, Any] = {}
_lock = threading.RLock()


class ModelError(AlignmentError):
    """The embedding model cannot be loaded."""


def model_name(cache: Path) -> str:
    """ALIGN_MODEL, else the one chosen with `align setup --model`, else the default."""
    if name := os.environ.get("ALIGN_MODEL"):
        return name
    if (cache / _CHOICE).is_file():
        with contextlib.suppress(DamagedError, KeyError):
            return str(files.read_lines(cache / _CHOICE, *_CHOICE_FORMAT, "")[0]["name"])
    return DEFAULT_MODEL


def local_copy(name: str) -> Path | None:
    """The model's folder on this computer, if there is one."""
    if Path(name).is_dir():
        return Path(name)
    from huggingface_hub import try_to_load_from_cache

    with contextlib.suppress(ValueError):
        found = try_to_load_from_cache(name, "config.json", os.environ.get("SENTENCE_TRANSFORMERS_HOME"))
        if isinstance(found, str):
            return Path(found).parent
    return None


def remember_model(cache: Path, name: str) -> None:
    files.write_lines(cache / _CHOICE, *_CHOICE_FORMAT, {"name": name}, ())


class Encoder:
    """Turns texts into unit vectors. PyTorch is imported only when a text is not in the cache."""

    def __init__(self, name: str, cache: Path, threads: int = 1) -> None:
        self.name, self.cache, self._threads = name, cache, threads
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
            new = dict(zip(part, map(bytes, self.compute(part).astype(np.float16)), strict=True))
            with self._connection() as connection, connection:
                connection.executemany("INSERT OR REPLACE INTO vectors VALUES (?, ?)", new.items())
            known.update(new)
            done += sum(map(_cost, part))
        packed = np.frombuffer(b"".join(known[text] for text in texts), np.float16)
        return packed.reshape(len(texts), -1).astype(np.float32)

    def missing(self, texts: Sequence[str]) -> set[str]:
        return set(texts).difference(self._cached(texts))

    def compute(self, texts: Sequence[str]) -> np.ndarray:
        """Vectors from the model. Texts of like length go together, so little time is spent on padding."""
        model = self.load()
        import torch
        from torch.nn.utils.rnn import pad_sequence

        with _lock:
            tokens = model.tokenizer(list(texts), truncation=True, max_length=_MAX_TOKENS)["input_ids"]
        batches: list[list[int]] = []
        for position in sorted(range(len(tokens)), key=lambda each: -len(tokens[each])):
            padded = len(tokens[batches[-1][0]]) * (len(batches[-1]) + 1) if batches else _BATCH_TOKENS + 1
            if (
                padded > _BATCH_TOKENS
                or padded - sum(len(tokens[each]) for each in (*batches[-1], position)) > _PADDING
            ):
                batches.append([])
            batches[-1].append(position)

        def run(batch: list[int]) -> np.ndarray:
            rows = [torch.tensor(tokens[position]) for position in batch]
            ids = pad_sequence(rows, batch_first=True, padding_value=model.tokenizer.pad_token_id).to(model.device)
            mask = pad_sequence([torch.ones_like(row) for row in rows], batch_first=True).to(model.device)
            with torch.inference_mode():
                return model({"input_ids": ids, "attention_mask": mask})["sentence_embedding"].float().cpu().numpy()

        with ThreadPoolExecutor(self._threads) as threads:
            found = np.concatenate(list((threads.map if self._threads > 1 else map)(run, batches)))
        vectors = found[np.argsort(np.concatenate(batches))]
        # Rounded as the cache stores them, so that a first run and a rerun agree.
        return unit(vectors).astype(np.float16).astype(np.float32)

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
