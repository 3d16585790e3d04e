"""Merge what the generators found into one table of pairs and their features."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from alignment.matching.arrays import pair_dot, per_group, ranks, run_starts
from alignment.matching.generators.base import Features, Generator, Hits
from alignment.matching.query import Phrase, Query, is_enumeration, is_list
from alignment.matching.ranking.kin import LEADS, Kin
from alignment.matching.target.tree import Tree

# For these, the ranker also sees how far a pair falls short of the best of its pool.
_COMPARED = (
    *("lead", "words", "words_whole", "translated", "translated_whole", "sense", "spelling", "meaning", "dictionary"),
    *("gloss", "gloss_whole", "meaning_gloss_to_term", "head_kind"),
)


@dataclass
class Pool:
    """Pairs of a query and a record, sorted by query."""

    query: np.ndarray
    record: np.ndarray
    features: Features
    hits: Sequence[Hits] = ()
    why: np.ndarray | None = None  # for each pair and each of `hits`, its strongest row there, or -1

    def take(self, rows: np.ndarray) -> "Pool":
        features = {name: values[rows] for name, values in self.features.items()}
        why = None if self.why is None else self.why[rows]
        return Pool(self.query[rows], self.record[rows], features, self.hits, why)


class Draft:
    """What the generators found for a batch. Its `leads` are known before any pool is gathered."""

    def __init__(self, queries: Sequence[Query], hits: Sequence[Hits], tree: Tree, allowed: np.ndarray | None) -> None:
        self.queries, self._hits, self._tree, self._allowed = queries, hits, tree, allowed
        self._merged = [_merge(each, len(tree), allowed) for each in hits]
        kept = [
            keys[ranks(keys // len(tree), values[:, 0]) < each.keep]
            for each, (keys, values, _) in zip(hits, self._merged, strict=True)
        ]
        self._keys = np.unique(np.concatenate(kept))
        strength = self._lead([_lookup(found, self._keys, 1)[0] for found in self._merged])
        place = ranks(self._keys // len(tree), strength)
        best = np.flatnonzero(place < LEADS)
        best = best[np.argsort(place[best], kind="stable")]
        self._best = np.divmod(self._keys[best], len(tree))
        self.leads: dict[str, dict[int, float]] = {each.uri: {} for each in queries}
        for query, record, weight in zip(*self._best, np.minimum(strength[best], 1) ** 3, strict=True):
            self.leads[queries[query].uri][int(record)] = float(weight)

    def gather(self, generators: Sequence[Generator], kin: Kin) -> Pool:
        tree, width = self._tree, len(self._tree)
        related: dict[str, dict[int, float]] = {}
        for number, each in enumerate(self.queries):
            for name, records in kin.of(each).items():
                related.setdefault(name, {}).update({number * width + key: value for key, value in records.items()})
        related["above_lead"] = dict.fromkeys(self._lifted().tolist(), 1.0)
        keys = np.unique(np.concatenate([self._keys, *(np.fromiter(each, np.int64) for each in related.values())]))
        if self._allowed is not None:
            keys = keys[self._allowed[keys % width]]
        query, record = np.divmod(keys, width)
        values, why = zip(*(_lookup(found, keys) for found in self._merged), strict=True)
        features = {"lead": self._lead(values)}
        for name, found in related.items():
            table = np.fromiter(found, np.int64), np.array(list(found.values())).reshape(-1, 1), np.arange(len(found))
            features[name] = _lookup(table, keys)[0][:, 0]
        for hits, table, (found_keys, strengths, _) in zip(self._hits, values, self._merged, strict=True):
            for name, column in zip(hits.names, table.T, strict=True):
                features[name] = np.maximum(column, features.get(name, 0))
            if hits.broad:
                shape = len(self.queries), width
                kinds = sparse.csr_array((4 * strengths[:, 0] ** 2, np.divmod(found_keys, width)), shape)
                features[f"{hits.names[0]}_above"] = np.tanh(pair_dot(kinds, tree.within, query, record))
        for generator in generators:
            for name, column in generator.describe(self.queries, query, record).items():
                features[name] = _among_rivals(column, features["lead"], query) if name.startswith("notes_") else column
        for name in filter(features.__contains__, _COMPARED):
            features[f"{name}_gap"] = per_group(np.maximum, features[name], query) - features[name]
        features.update(_shapes(self.queries, tree, query, record))
        features = {name: column.astype(np.float16) for name, column in features.items()}
        reasons = [each.for_explaining() for each in self._hits]
        return Pool(query, record, features, reasons, np.column_stack(why).astype(np.int32))

    def _lead(self, tables: Sequence[np.ndarray]) -> np.ndarray:
        """A rough score that needs no training: the strongest hit, and a little for each that agrees."""
        counted = zip(self._hits, tables, strict=True)
        strengths = np.column_stack([table[:, 0] for hits, table in counted if hits.ranked_on])
        return 0.6 * strengths.max(axis=1) + 0.12 * strengths.sum(axis=1)

    def _lifted(self) -> np.ndarray:
        """The two levels above each query's best records."""
        query, record = self._best
        parent = self._tree.parent[record]
        above = np.r_[parent, np.where(parent >= 0, self._tree.parent[parent], -1)]
        return (np.r_[query, query] * len(self._tree) + above)[above >= 0]


def _among_rivals(values: np.ndarray, lead: np.ndarray, query: np.ndarray) -> np.ndarray:
    """Each value against those of the pool's likely records. Lacking one neither helps nor harms a record."""
    known = ~np.isnan(values)
    values, weight = np.where(known, values, 0), known * (lead.astype(float) ** 4 + 1e-6)
    usual = per_group(np.add, values * weight, query) / np.maximum(per_group(np.add, weight, query), 1e-9)
    return (values - usual) * known


def _merge(hits: Hits, width: int, allowed: np.ndarray | None) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """One row for each pair: the maximum of each column, or the total of those named `_sum`."""
    keys = hits.query.astype(np.int64) * width + hits.record
    order = np.lexsort((-hits.values[:, 0], keys))
    if allowed is not None:
        order = order[allowed[hits.record[order]]]
    if not len(order):
        return keys[:0], hits.values[:0], order
    starts = run_starts(keys[order])
    values = np.maximum.reduceat(hits.values[order], starts)
    for column, name in enumerate(hits.names):
        if name.endswith("_sum"):
            values[:, column] = np.minimum(np.add.reduceat(hits.values[order, column], starts), 1)
    return keys[order[starts]], values, order[starts]


def _lookup(
    merged: tuple[np.ndarray, np.ndarray, np.ndarray], wanted: np.ndarray, columns: int | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """The values and the row of each wanted pair, which come sorted."""
    keys, values, rows = merged[0], merged[1][:, :columns], merged[2]
    found, why = np.zeros((len(wanted), values.shape[1]), np.float32), np.full(len(wanted), -1)
    if len(wanted):
        ours = np.searchsorted(wanted, keys).clip(max=len(wanted) - 1)
        theirs = np.flatnonzero(wanted[ours] == keys)
        found[ours[theirs]], why[ours[theirs]] = values[theirs], rows[theirs]
    return found, why


def _shapes(queries: Sequence[Query], tree: Tree, query: np.ndarray, record: np.ndarray) -> Features:
    """What the two concepts are like, whatever they say. Nothing here tells how well a record is documented."""
    words = np.array([len(each.phrases[0].words) for each in queries])[query]
    named = np.array([_is_name(each.phrases[0]) for each in queries])[query]
    return {
        "one_word": words == 1,
        "word_count": np.log(words) / 2,
        "has_parent": np.array([bool(each.parents) for each in queries])[query],
        "has_children": np.array([each.has_children for each in queries])[query],
        "is_name": named,
        "is_list": np.array([is_list(each.phrases[0]) for each in queries])[query],
        "is_enumeration": np.array([is_enumeration(each.phrases[0]) for each in queries])[query],
        "is_part": np.array([each.is_part for each in queries])[query],
        "has_qualifier": np.array([bool(each.qualifier) for each in queries])[query],
        **{f"record_{name}": column[record] for name, column in tree.forms.items()},
        "record_is_grouping": tree.grouping[record],
        "record_is_leaf": tree.size[record] == 1,
        "record_breadth": np.log(tree.size[record]) / 8,
        "record_depth": np.minimum(tree.depth[record], 20) / 15,
    }


def _is_name(phrase: Phrase) -> bool:
    """Capitalised in a language where that marks a name."""
    return phrase.lang != "de" and phrase.text[0].isupper() and not phrase.text.isupper()
