"""Candidates through labels that users lend to target records: by earlier mappings, or in a glossary."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from alignment.matching.generators.base import Collector, Features, Hits, quoted
from alignment.matching.generators.strings import WORD_COLUMNS, Cognates, word_columns
from alignment.matching.query import Phrase, Query
from alignment.matching.target import index, overlap
from alignment.matching.target.tree import Tree
from alignment.model.candidate import Evidence
from alignment.model.concept import Label
from alignment.model.relation import Relation


class Lent(NamedTuple):
    labels: tuple[Label, ...]
    target: str
    relation: Relation
    lender: str  # a vocabulary's name, or "" for the user's glossary


class Earlier:
    """Reports under the names of the target's own labels, so the ranker trusts both alike and needs no training."""

    def __init__(self, lent: Sequence[Lent], tree: Tree) -> None:
        self._lent = [each for each in lent if each.target in tree.position]
        self._index = index.LabelIndex(index.build(each.labels for each in self._lent))
        self._cognates = Cognates(self._index)
        self._overlap = overlap.Overlap(self._index, self._cognates)
        self._records = np.array([tree.position[each.target] for each in self._lent], int)[self._index.record]
        trust = {Relation.EXACT: 1.0, Relation.CLOSE: 0.9}
        self._trust = np.array([trust.get(each.relation, 0.7) for each in self._lent])[self._index.record]
        relations = np.array([each.relation for each in self._lent])[self._index.record]
        self._lent_as = relations == Relation.BROAD, ~np.isin(relations, [Relation.EXACT, Relation.BROAD])

    def propose(self, queries: Sequence[Query], allowed: np.ndarray | None) -> list[Hits]:
        self._cognates.prepare(each for query in queries for each in query.phrases)
        translated = tuple(f"translated{each}" for each in overlap.COLUMNS)
        words = Collector(("lent", "lent_broad", "lent_close", *WORD_COLUMNS, *translated), 8, self._explain)
        for number, query in enumerate(queries):
            for each in query.phrases:
                found = self._overlap.find(each, None, 20)
                # Across languages, the target's own labels already give the look-alikes.
                found = overlap.Found(*(column[self._index.is_in(each.lang, found.entries)] for column in found))
                columns = word_columns(self._overlap, self._index, each, found, len(query.phrases))
                columns = [
                    columns[1],
                    *(columns[1] * each[found.entries] for each in self._lent_as),
                    *columns,
                    *columns[: len(translated)],
                ]
                trust = self._trust[found.entries]
                words.add(number, each, self._records[found.entries], found.entries, [c * trust for c in columns])
        return [words.hits()]

    def describe(self, queries: Sequence[Query], query: np.ndarray, record: np.ndarray) -> Features:
        return {}

    def _explain(self, phrase: Phrase, entry: int) -> Evidence:
        lent, theirs = self._lent[self._index.record[entry]], self._index.describe(entry)
        if not lent.lender:
            return Evidence("glossary", f"{quoted(phrase)} is like {theirs} in your glossary")
        return Evidence("mapping", f"{theirs} of {lent.lender} was accepted as {lent.relation}")
