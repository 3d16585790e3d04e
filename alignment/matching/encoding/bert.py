"""Run a mean-pooled BERT model, as the default one is, with PyTorch alone.

Importing sentence-transformers takes a third of the time of a whole match, and its `encode` pads 32 texts to the
longest of them (benchmarks/encoding.py). So it fetches the model and gives reference vectors, and this does the bulk.
"""

import contextlib
import json
import threading
from collections import defaultdict
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from pathlib import Path

import numpy as np
import torch
from safetensors import safe_open
from tokenizers import Tokenizer
from torch.nn import functional

_MAX_TOKENS = 32
_BATCH_TOKENS = 384  # small enough to stay in the processor's cache
_STEPS = {
    "attend": ("attention.self.query", "attention.self.key", "attention.self.value"),
    "mix": ("attention.output.dense",),
    "widen": ("intermediate.dense",),
    "narrow": ("output.dense",),
}

Step = Callable[[torch.Tensor], torch.Tensor]


def has_bfloat16() -> bool:
    """Whether the processor multiplies in bfloat16 itself. Elsewhere that format is far slower than float32."""
    abilities: dict[str, object] = getattr(torch.cpu, "get_capabilities", dict)()
    return bool(abilities.get("avx512_bf16") or abilities.get("amx_bf16"))


class Bert:
    """It raises on most other kinds of model. Compare its vectors with the library's to be sure."""

    def __init__(self, folder: Path) -> None:
        self._config = json.loads((folder / "config.json").read_text("utf-8"))
        self._tokenizer = Tokenizer.from_file(str(folder / "tokenizer.json"))
        self._tokenizer.no_padding()
        self._tokenizer.enable_truncation(_MAX_TOKENS)
        with safe_open(folder / "model.safetensors", "pt") as file:
            self._weights = {name: file.get_tensor(name) for name in list(file.keys())}
        self._steps = cache(self._steps_in)
        self._lock = threading.Lock()

    def vectors(self, texts: Sequence[str], threads: int = 1, rough: bool = False) -> np.ndarray:
        """With `rough`, the products are taken in bfloat16."""
        with self._lock:
            tokens = [each.ids for each in self._tokenizer.encode_batch(list(texts))]
            steps = self._steps(torch.bfloat16 if rough else torch.float32)
        batches = _batches([len(each) for each in tokens])
        tables = (torch.tensor([tokens[position] for position in batch]) for batch in batches)
        with ThreadPoolExecutor(threads) as pool:
            found = np.concatenate(list((pool.map if threads > 1 else map)(partial(self._run, steps), tables)))
        return found[np.argsort(np.concatenate(batches))]

    def _steps_in(self, numbers: torch.dtype) -> dict[tuple[int, str], Step]:
        def joined(layer: int, names: Sequence[str], part: str) -> torch.Tensor:
            return torch.cat([self._weights[f"encoder.layer.{layer}.{name}.{part}"] for name in names]).to(numbers)

        return {
            (layer, step): _linear(joined(layer, names, "weight"), joined(layer, names, "bias"))
            for layer in range(self._config["num_hidden_layers"])
            for step, names in _STEPS.items()
        }

    def _run(self, steps: dict[tuple[int, str], Step], ids: torch.Tensor) -> np.ndarray:
        (count, length), weights, heads = ids.shape, self._weights, self._config["num_attention_heads"]

        def normed(values: torch.Tensor, name: str) -> torch.Tensor:
            scale, shift = weights[f"{name}.LayerNorm.weight"], weights[f"{name}.LayerNorm.bias"]
            return functional.layer_norm(values, scale.shape, scale, shift, self._config["layer_norm_eps"])

        with torch.inference_mode():
            state = weights["embeddings.word_embeddings.weight"][ids]
            state += weights["embeddings.position_embeddings.weight"][:length]
            state += weights["embeddings.token_type_embeddings.weight"][0]
            state = normed(state.flatten(0, 1), "embeddings")
            for layer in range(self._config["num_hidden_layers"]):
                parts = steps[layer, "attend"](state).float().view(count, length, 3, heads, -1).permute(2, 0, 3, 1, 4)
                seen = functional.scaled_dot_product_attention(*parts).transpose(1, 2).reshape(state.shape)
                state = normed(state.add_(steps[layer, "mix"](seen)), f"encoder.layer.{layer}.attention.output")
                wide = functional.gelu(steps[layer, "widen"](state))
                state = normed(state.add_(steps[layer, "narrow"](wide)), f"encoder.layer.{layer}.output")
            return np.asarray(state.view(count, length, -1).mean(dim=1).numpy())


def _linear(matrix: torch.Tensor, bias: torch.Tensor) -> Step:
    """A matrix laid out once for oneDNN multiplies up to twice as fast. PyTorch may lack that, or rename it."""
    with contextlib.suppress(AttributeError, RuntimeError):
        packed = torch.ops.mkldnn._reorder_linear_weight(matrix, _BATCH_TOKENS)

        def quick(values: torch.Tensor) -> torch.Tensor:
            product: torch.Tensor = torch.ops.mkldnn._linear_pointwise(
                values.to(bias.dtype), packed, bias, "none", [], ""
            )
            return product

        quick(matrix[:2])
        return quick
    turned = matrix.T.contiguous()
    return lambda values: torch.addmm(bias, values.to(bias.dtype), turned)


def _batches(lengths: Sequence[int]) -> list[list[int]]:
    """Positions of texts. Those of a batch are equally long, so none is padded."""
    alike = defaultdict(list)
    for position, length in enumerate(lengths):
        alike[length].append(position)
    return [
        positions[start : start + _BATCH_TOKENS // length]
        for length, positions in sorted(alike.items(), reverse=True)
        for start in range(0, len(positions), _BATCH_TOKENS // length)
    ]
