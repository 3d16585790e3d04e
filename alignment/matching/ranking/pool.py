"""Merge what the generators found into one table of pairs and their features."""

from collections.abc import MutableMapping, Sequence
from dataclasses import dataclass

import numpy as np

from alignment.matching.arrays import per_group, ranks, run_starts
from alignment.matching.generators.base import Features, Generator, Hits
from alignment.matching.query import Phrase, Query, is_list
from alignment.matching.target.tree import Tree

_LEADS = 3
# For these, the ranker also sees how far a pair falls short of the best of its pool.
_COMPARED = ("lead", "words", "words_whole", "translated", "translated_whole", "sense", "spelling", "meaning")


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


def gather(
    queries: Sequence[Query],
    hits: Sequence[Hits],
    generators: Sequence[Generator],
    tree: Tree,
    leads: MutableMapping[str, Sequence[int]],
    allowed: np.ndarray | None = None,
) -> Pool:
    """The pool of a batch. `leads` holds earlier concepts' best records and gets these, so parents must come first."""
    merged = [_merge(each, len(tree), allowed) for each in hits]
    kept = [
        keys[ranks(keys // len(tree), values[:, 0]) < each.keep]
        for each, (keys, values, _) in zip(hits, merged, strict=True)
    ]
    keys = np.unique(np.concatenate(kept))
    strength = _lead([_lookup(found, keys)[0] for found in merged])
    best = keys[ranks(keys // len(tree), strength) < _LEADS]
    inherited, lifted = _structural(queries, best, tree, leads)
    keys = np.unique(np.concatenate([keys, inherited, lifted]))
    if allowed is not None:
        keys = keys[allowed[keys % len(tree)]]
    query, record = np.divmod(keys, len(tree))
    values, why = zip(*(_lookup(found, keys) for found in merged), strict=True)
    features = {"lead": _lead(values), "from_parent": np.isin(keys, inherited), "above_lead": np.isin(keys, lifted)}
    for each, table in zip(hits, values, strict=True):
        for name, column in zip(each.names, table.T, strict=True):
            features[name] = np.maximum(column, features.get(name, 0))
    for generator in generators:
        features.update(generator.describe(queries, query, record))
    for name in filter(features.__contains__, _COMPARED):
        features[f"{name}_gap"] = per_group(np.maximum, features[name], query) - features[name]
    features.update(_shapes(queries, tree, query, record))
    features = {name: column.astype(np.float16) for name, column in features.items()}
    return Pool(query, record, features, hits, np.column_stack(why).astype(np.int32))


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


def _lookup(merged: tuple[np.ndarray, np.ndarray, np.ndarray], wanted: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    keys, values, rows = merged
    found, why = np.zeros((len(wanted), values.shape[1]), np.float32), np.full(len(wanted), -1)
    _, ours, theirs = np.intersect1d(wanted, keys, assume_unique=True, return_indices=True)
    found[ours], why[ours] = values[theirs], rows[theirs]
    return found, why


def _lead(tables: Sequence[np.ndarray]) -> np.ndarray:
    """A rough score that needs no training: the strongest hit, and a little for each that agrees."""
    strengths = np.column_stack([table[:, 0] for table in tables])
    return 0.6 * strengths.max(axis=1) + 0.15 * strengths.sum(axis=1)


def _structural(
    queries: Sequence[Query], best: np.ndarray, tree: Tree, leads: MutableMapping[str, Sequence[int]]
) -> tuple[np.ndarray, np.ndarray]:
    """Pairs that no label suggests: the best records of a concept's parents, and the two levels above its own best."""
    query, record = np.divmod(best, len(tree))
    bounds = np.searchsorted(query, np.arange(len(queries) + 1))
    for number, each in enumerate(queries):
        leads[each.uri] = record[bounds[number] : bounds[number + 1]].tolist()
    inherited = [
        number * len(tree) + lead
        for number, each in enumerate(queries)
        for parent in each.parents[:3]
        for lead in leads.get(parent, ())
    ]
    parent = tree.parent[record]
    above = np.r_[parent, np.where(parent >= 0, tree.parent[parent], -1)]
    return np.array(inherited, np.int64), (np.r_[query, query] * len(tree) + above)[above >= 0]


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
        "is_part": np.array([each.is_part for each in queries])[query],
        "has_qualifier": np.array([bool(each.qualifier) for each in queries])[query],
        "has_figures": np.array([any(map(str.isdigit, each.phrases[0].text)) for each in queries])[query],
        "is_participle": np.array([each.phrases[0].words[-1].endswith("ed") for each in queries])[query],
        **{f"record_{name}": column[record] for name, column in tree.forms.items()},
        "record_is_grouping": tree.grouping[record],
        "record_is_leaf": tree.size[record] == 1,
        "record_breadth": np.log(tree.size[record]) / 8,
        "record_depth": np.minimum(tree.depth[record], 20) / 15,
    }


def _is_name(phrase: Phrase) -> bool:
    """Capitalised in a language where that marks a name."""
    return phrase.lang != "de" and phrase.text[0].isupper() and not phrase.text.isupper()
