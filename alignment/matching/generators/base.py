"""The small interface behind which each source of candidates works."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Protocol

import numpy as np

from alignment.matching.query import Phrase, Query
from alignment.model.candidate import Evidence

Features = dict[str, np.ndarray]


@dataclass
class Hits:
    """Records found for a batch of queries, one row for each way that a record was found."""

    names: tuple[str, ...]  # of the value columns; the first is the hit's overall strength, from 0 to 1
    query: np.ndarray
    record: np.ndarray
    values: np.ndarray
    explain: Callable[[int], Evidence | None]  # for a row
    keep: int  # records of one query that join the pool
    broad: bool = False  # the records are kinds, so the ranker is also told which others lie below them
    ranked_on: bool = True  # False for what must not reach the networks, even through a pair's overall strength

    def for_explaining(self) -> "Hits":
        """Without what only pooling needs. A long list keeps the hits of all its terms until the end."""
        none = np.zeros(0, int)
        return replace(self, query=none, record=none, values=self.values[:, :1].copy())


class Generator(Protocol):
    def propose(self, queries: Sequence[Query], allowed: np.ndarray | None) -> list[Hits]:
        """Find records, among the allowed ones if a mask is given."""

    def describe(self, queries: Sequence[Query], query: np.ndarray, record: np.ndarray) -> Features:
        """Measure pairs, whoever proposed them. They come sorted by query."""


class Collector:
    """Gathers hits a phrase at a time. `via` is whatever the generator needs to explain a hit later."""

    def __init__(
        self, names: tuple[str, ...], keep: int, explain: Callable[[Phrase, int], Evidence | None], broad: bool = False
    ) -> None:
        self._names, self._keep, self._explain, self._broad = names, keep, explain, broad
        self._owners: list[tuple[int, Phrase]] = []
        self._blocks: list[tuple[np.ndarray, np.ndarray, np.ndarray]] = []

    def add(self, query: int, phrase: Phrase, records: Any, via: Any, columns: Sequence[Any]) -> None:
        if len(records):
            values = np.empty((len(records), len(columns)), np.float32)
            for position, column in enumerate(columns):
                values[:, position] = column
            self._owners.append((query, phrase))
            self._blocks.append((np.asarray(records), np.asarray(via), values * phrase.weight))

    def hits(self, ranked_on: bool = True) -> Hits:
        empty = np.zeros(0, int), np.zeros(0, int), np.zeros((0, len(self._names)), np.float32)
        records, via, values = map(np.concatenate, zip(empty, *self._blocks, strict=True))
        owner = np.repeat(np.arange(len(self._blocks), dtype=np.int32), [len(block[0]) for block in self._blocks])
        queries = np.array([query for query, _ in self._owners], int)[owner]
        phrases, describe = [phrase for _, phrase in self._owners], self._explain  # the blocks are not kept alive

        def explain(row: int) -> Evidence | None:
            return describe(phrases[owner[row]], int(via[row]))

        return Hits(self._names, queries, records, values, explain, self._keep, self._broad, ranked_on)


def quoted(phrase: Phrase) -> str:
    return f"“{phrase.text}” ({phrase.lang})" if phrase.lang else f"“{phrase.text}”"
