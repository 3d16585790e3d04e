"""Array helpers, and the cache files that hold arrays."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from threadpoolctl import ThreadpoolController

from alignment.storage import zips
from alignment.storage.files import replacing

# Part of every cache file's name. Raise it when what an index holds changes.
VERSION = 1
Arrays = Mapping[str, np.ndarray]


def cached(path: Path | None, build: Callable[[], Arrays]) -> Arrays:
    """Arrays from a cache file. One that is missing or damaged is built again."""
    if path is None:
        return build()
    path = path.with_name(f"v{VERSION}-{path.name}.npz")
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as stored:
            return dict(stored)
    except zips.DAMAGED:
        arrays: dict[str, Any] = dict(build())
    with replacing(path) as temporary, temporary.open("wb") as out:
        np.savez(out, **arrays)
    return arrays


def on_one_thread() -> AbstractContextManager[object]:
    """For small jobs beside the model. NumPy's idle threads spin, and would double the model's time."""
    return _thread_pools().limit(limits=1, user_api="blas")


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()


def pack(texts: Iterable[str]) -> np.ndarray:
    """Texts without line breaks as one array."""
    return np.frombuffer("".join(text + "\n" for text in texts).encode(), np.uint8)


def unpack(packed: np.ndarray) -> list[str]:
    return packed.tobytes().decode().split("\n")[:-1]


def parts(name: str, matrix: sparse.csr_array) -> dict[str, np.ndarray]:
    return {f"{name}.{part}": np.asarray(getattr(matrix, part)) for part in ("data", "indices", "indptr", "shape")}


def whole(name: str, arrays: Arrays) -> sparse.csr_array:
    stored = tuple(arrays[f"{name}.{part}"] for part in ("data", "indices", "indptr"))
    return sparse.csr_array(stored, shape=tuple(arrays[f"{name}.shape"]))


def from_rows(rows: Sequence[Mapping[int, float]], width: int) -> sparse.csr_array:
    starts = np.cumsum([0, *map(len, rows)])
    columns = np.fromiter((column for row in rows for column in row), np.int32, starts[-1])
    values = np.fromiter((value for row in rows for value in row.values()), np.float32, starts[-1])
    return sparse.csr_array((values, columns, starts), shape=(len(rows), width))


def row(matrix: sparse.csr_array, number: int) -> dict[int, float]:
    span = slice(*matrix.indptr[number : number + 2])
    return dict(zip(matrix.indices[span].tolist(), matrix.data[span].tolist(), strict=True))


def scale_rows(matrix: sparse.csr_array, by: np.ndarray) -> sparse.csr_array:
    """Divide each row by a number; a row with 0 stays as it is."""
    factors = np.repeat(1 / np.where(by > 0, by, 1), np.diff(matrix.indptr))
    return sparse.csr_array(((matrix.data * factors).astype(np.float32), matrix.indices, matrix.indptr), matrix.shape)


def unit_rows(matrix: sparse.csr_array) -> sparse.csr_array:
    return scale_rows(matrix, np.sqrt(matrix.multiply(matrix).sum(axis=1)))


def cells(matrix: sparse.csr_array, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """matrix[rows, columns] for a few hundred rows, through a dense copy of the columns in use."""
    used = np.zeros(matrix.shape[1], bool)
    used[matrix.indices] = True
    held = np.flatnonzero(used)
    slot = np.zeros(len(used), np.int32)  # 0 for the unused ones
    slot[held] = np.arange(1, len(held) + 1)
    shape = matrix.shape[0], len(held) + 1
    dense = sparse.csr_array((matrix.data.astype(np.float32), slot[matrix.indices], matrix.indptr), shape).toarray()
    return dense[rows, slot[columns]]


def pair_dot(left: sparse.csr_array, right: sparse.csr_array, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """left[row] · right[column] for each pair."""
    if not left.nnz:
        return np.zeros(len(rows), np.float32)
    picked = right[columns]
    pair = np.repeat(np.arange(len(rows)), np.diff(picked.indptr))
    products = cells(left, rows[pair], picked.indices) * picked.data
    return np.bincount(pair, products, len(rows)).astype(np.float32)


def run_starts(keys: np.ndarray) -> np.ndarray:
    """Where each run of equal values begins."""
    return np.flatnonzero(np.r_[True, keys[1:] != keys[:-1]]) if len(keys) else np.zeros(0, int)


def per_group(reduce: np.ufunc, values: np.ndarray, groups: np.ndarray) -> np.ndarray:
    """For each row, the reduction over all rows of its group. Groups must be contiguous."""
    if not len(groups):
        return values
    starts = run_starts(groups)
    return np.repeat(reduce.reduceat(values, starts), np.diff(np.r_[starts, len(groups)]), axis=0)


def ranks(groups: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """Each row's place within its group, 0 for the highest score. Ties keep their order."""
    order = np.lexsort((-scores, groups))
    places = np.empty(len(order), int)
    places[order] = np.arange(len(order)) - per_group(np.minimum, np.arange(len(order)), groups[order])
    return places
