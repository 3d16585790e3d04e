"""Load a sentence-transformers model, and run it."""

import contextlib
import importlib.util
import logging
import os
import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice

_MAX_TOKENS = 32
_BATCH_TOKENS = 512  # small enough to stay in the processor's cache
_PADDING = 30  # tokens in a batch; beyond that, a batch of its own costs less
_PROBES = ("Amber beads", "Glass lamps", "iron")


class ModelError(AlignmentError):
    """The embedding model cannot be loaded."""


class Model:
    """Batches by itself where that gives the vectors of the library's `encode`, and through `encode` otherwise.

    `encode` pads 32 texts to the longest of them. On the AAT's terms that takes a third more processor time than
    batches of like length do (benchmarks/encoding.py), which is minutes in a setup.
    """

    def __init__(self, transformer: Any) -> None:
        self.transformer = transformer.eval()
        self._lock = threading.Lock()  # the tokenizer takes one caller at a time
        expected = self._encoded(_PROBES)
        if np.allclose(expected[0], expected[1]):  # as when the tokenizer's files are missing
            raise ValueError("it gives different words the same vector")
        self.plain = False  # no prompt, no static embeddings, no step of its own before the tokenizer
        with contextlib.suppress(Exception):
            self.plain = np.allclose(self._batched(_PROBES, 1), expected, atol=1e-3)

    def vectors(self, texts: Sequence[str], threads: int = 1) -> np.ndarray:
        return self._batched(texts, threads) if self.plain else self._encoded(texts)

    def _encoded(self, texts: Sequence[str]) -> np.ndarray:
        with self._lock:
            return np.asarray(self.transformer.encode(list(texts), show_progress_bar=False), np.float32)

    def _batched(self, texts: Sequence[str], threads: int) -> np.ndarray:
        import torch
        from torch.nn.utils.rnn import pad_sequence

        model = self.transformer
        with self._lock:
            tokens = model.tokenizer(list(texts), truncation=True, max_length=_MAX_TOKENS)["input_ids"]
        batches = _batches([len(each) for each in tokens])

        def run(batch: list[int]) -> np.ndarray:
            rows = [torch.tensor(tokens[position]) for position in batch]
            ids = pad_sequence(rows, batch_first=True, padding_value=model.tokenizer.pad_token_id).to(model.device)
            mask = pad_sequence([torch.ones_like(row) for row in rows], batch_first=True).to(model.device)
            with torch.inference_mode():
                return model({"input_ids": ids, "attention_mask": mask})["sentence_embedding"].float().cpu().numpy()

        with ThreadPoolExecutor(threads) as pool:
            found = np.concatenate(list((pool.map if threads > 1 else map)(run, batches)))
        return found[np.argsort(np.concatenate(batches))]


def _batches(lengths: Sequence[int]) -> list[list[int]]:
    """Positions of texts, those of like length together."""
    batches: list[list[int]] = []
    for position in sorted(range(len(lengths)), key=lambda each: -lengths[each]):
        padded = lengths[batches[-1][0]] * (len(batches[-1]) + 1) if batches else _BATCH_TOKENS + 1
        if padded > _BATCH_TOKENS or padded - sum(lengths[each] for each in (*batches[-1], position)) > _PADDING:
            batches.append([])
        batches[-1].append(position)
    return batches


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


def load(name: str) -> Model:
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
            return Model(SentenceTransformer(name, local_files_only=True))
        return Model(SentenceTransformer(name))
    except Exception as error:  # the libraries raise many kinds, from network to file to format
        cause = (str(error).strip().splitlines() or [type(error).__name__])[0].rstrip(".")
        raise ModelError(Notice("model-not-loaded", model=name, cause=cause)) from error
