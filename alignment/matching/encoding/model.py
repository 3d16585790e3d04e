"""Load a sentence-transformers model, and run it."""

import contextlib
import importlib.util
import logging
import os
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice

# Two ways of running a model must agree on these: case, accents, signs, spacing and other scripts.
PROBES = ("Amber beads", "Glass lamps", "Fußschale,  römisch (2 cm)", "vase d’église", "ἀμφορεύς 青銅器 кувшин")


class ModelError(AlignmentError):
    """The embedding model cannot be loaded."""


class Model(Protocol):
    def vectors(self, texts: Sequence[str], threads: int = 1, rough: bool = False) -> np.ndarray: ...


class Library:
    """Any model that sentence-transformers can run."""

    def __init__(self, transformer: Any) -> None:
        self.transformer = transformer.eval()
        self._lock = threading.Lock()  # the tokenizer takes one caller at a time
        if np.allclose(*self.vectors(PROBES[:2])):  # as when the tokenizer's files are missing
            raise ValueError("it gives different words the same vector")

    def vectors(self, texts: Sequence[str], threads: int = 1, rough: bool = False) -> np.ndarray:
        with self._lock:
            return np.asarray(self.transformer.encode(list(texts), show_progress_bar=False), np.float32)


def direct(name: str, reference: np.ndarray) -> Model | None:
    """The quick way to run a model, if that gives the unit vectors that the library gave for the probes."""
    with contextlib.suppress(Exception):  # another kind of model, or half a download
        from alignment.matching.encoding.bert import Bert

        if (folder := local_copy(name)) and (model := Bert(folder)):
            return model if np.allclose(unit(model.vectors(PROBES)), reference, atol=5e-4) else None
    return None


def unit(vectors: np.ndarray) -> np.ndarray:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-9)


def missing_library() -> str:
    """Not every computer can have PyTorch."""
    return next((name for name in ("torch", "sentence_transformers") if not importlib.util.find_spec(name)), "")


def local_copy(name: str) -> Path | None:
    """The model's folder on this computer, if there is one and its weights have arrived."""
    if missing_library():
        return None
    if Path(name).is_dir():
        return Path(name)
    from huggingface_hub import try_to_load_from_cache

    with contextlib.suppress(ValueError):
        found = try_to_load_from_cache(name, "modules.json", os.environ.get("SENTENCE_TRANSFORMERS_HOME"))
        found = found if isinstance(found, str) else try_to_load_from_cache(name, "config.json")
        if isinstance(found, str) and any(x.suffix in (".safetensors", ".bin") for x in Path(found).parent.rglob("*")):
            return Path(found).parent
    return None


def load(name: str) -> Library:
    if missing := missing_library():
        raise ModelError(Notice("model-without-pytorch", missing=missing))
    os.environ.setdefault("HF_HUB_DISABLE_TELEMETRY", "1")
    try:
        import transformers
        from sentence_transformers import SentenceTransformer

        transformers.logging.disable_progress_bar()
        logging.getLogger("sentence_transformers").setLevel(logging.ERROR)
        # A whole model on this computer is loaded without asking the network. Half of one fails in many ways.
        with contextlib.suppress(Exception):
            return Library(SentenceTransformer(name, local_files_only=True))
        return Library(SentenceTransformer(name))
    except Exception as error:  # the libraries raise many kinds, from network to file to format
        cause = (str(error).strip().splitlines() or [type(error).__name__])[0].rstrip(".")
        raise ModelError(Notice("model-not-loaded", model=name, cause=cause)) from error
