"""Hierarchy context: how a candidate's place in the target fits the likely targets of the concept's neighbours."""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy import sparse

from alignment.matching.arrays import cells, from_rows, pair_dot, run_starts, scale_rows, unit_rows
from alignment.matching.generators.base import Features
from alignment.matching.language.text import fold
from alignment.matching.query import Query
from alignment.matching.target.tree import Tree

_LEVELS = 12  # further up, a link says too little to matter


class Context:
    """Built from the first pass over a whole vocabulary: `likely` holds each query's chance of each record."""

    def __init__(self, queries: Sequence[Query], likely: sparse.csr_array, tree: Tree) -> None:
        self._tree, self._likely = tree, likely
        position = {each.uri: number for number, each in enumerate(queries)}
        links = [{position[uri]: 1.0 for uri in each.parents if uri in position} for each in queries]
        self._parents = from_rows(links, len(queries))
        self._grandparents = self._parents @ self._parents
        words: dict[str, int] = {}
        bags = [{words.setdefault(fold(w), len(words)): 1.0 for w in each.phrases[0].words} for each in queries]
        held = from_rows(bags, len(words))
        self._words = unit_rows(held.multiply(np.log(1 + len(queries) / held.sum(axis=0))).tocsr())
        self._under = likely @ tree.lineage  # the chance of lying in each branch
        self._mass = likely.sum(axis=1)
        self._by_parent = (self._parents.T @ self._under).tocsr()
        self._by_grandparent = (self._grandparents.T @ self._under).tocsr()
        self._by_word = (self._words.T @ self._under).tocsr()
        heirs = _heirs(queries, position)
        self._by_heirs, self._heirs_mass = (heirs @ self._under).tocsr(), heirs @ self._mass
        self._chosen_by_parent = (self._parents.T @ likely).tocsr()
        self._described = likely @ tree.described  # the words around each query's likely records
        self._described_by_parent = (self._parents.T @ self._described).tocsr()
        self._topics = self._described.sum(axis=0)
        self._everywhere, self._chosen = self._under.sum(axis=0), likely.sum(axis=0)

    def features(self, numbers: np.ndarray, query: np.ndarray, record: np.ndarray) -> Features:
        """For pairs whose `query` is a position in `numbers`, which are positions in the vocabulary."""
        tree, parents = self._tree, self._parents[numbers]
        own, own_mass = self._under[numbers], self._mass[numbers]
        branches = _Branches(tree, query, record)

        def others(links: sparse.csr_array, totals: sparse.csr_array) -> tuple[sparse.csr_array, np.ndarray]:
            """What the other members of a concept's groups say, and how much they say."""
            ours = links[numbers]
            itself = ours.multiply(ours).sum(axis=1)
            return ours @ totals - own.multiply(itself[:, None]), ours @ (links.T @ self._mass) - itself * own_mass

        neighbours = {
            "parent": (parents @ self._under, parents @ self._mass),
            "grandparent": (self._grandparents[numbers] @ self._under, self._grandparents[numbers] @ self._mass),
            "children": (self._by_parent[numbers], (self._parents.T @ self._mass)[numbers]),
            "siblings": others(self._parents, self._by_parent),
            "cousins": others(self._grandparents, self._by_grandparent),
            "namesakes": others(self._words, self._by_word),
        }
        features = {}
        for name, (votes, mass) in neighbours.items():
            shares = branches.of(scale_rows(votes.tocsr(), np.maximum(mass, 0) + 0.3)).clip(0, 1)
            features[f"{name}_branch"] = branches.mean(np.sqrt(shares))
            features[f"{name}_nearest"] = branches.best(np.sqrt(shares) * branches.specific)
            if name in ("parent", "siblings"):  # for the evidence, not for the ranker
                features[f"{name}_agrees"] = branches.which(np.sqrt(shares) * branches.specific)
            features[f"{name}_inside"] = branches.at_record(shares)
            features[f"{name}_known"] = np.tanh(mass)[query]
        counts = np.maximum(self._everywhere[branches.branch] - branches.of(own), 0)
        expected = self._mass.sum() * tree.size[branches.branch] / len(tree)
        lift = np.log((counts + 0.5) / (expected + 0.5)) / 3
        chosen_by_parents = parents @ self._likely
        ours, heirs = self._likely[numbers], self._heirs_mass[numbers][query]
        return (
            features
            | self._topic_features(numbers, query, record)
            | {
                "heirs_mass": heirs,
                "heirs_inside": cells(self._by_heirs[numbers], query, record) / np.maximum(heirs, 1e-6),
                "domain_lift": branches.mean(lift),
                "domain_inside": np.tanh(
                    branches.at_record(np.sqrt(counts / (self._mass.sum() + 1)) * lift.clip(0)) * 4
                ),
                "domain_best": branches.best(lift),
                "domain_worst": -branches.best(-lift),
                "parent_same": pair_dot(chosen_by_parents, tree.itself, query, record),
                "parent_above": pair_dot(chosen_by_parents, tree.near, query, record),
                "children_same": np.tanh(pair_dot(self._chosen_by_parent[numbers], tree.itself, query, record)),
                "taken": np.tanh(self._chosen[record] - pair_dot(ours, tree.itself, query, record)),
                "below_rival": pair_dot(ours, tree.near, query, record),
                "above_rivals": pair_dot(ours @ tree.near, tree.itself, query, record),
            }
        )

    def _topic_features(self, numbers: np.ndarray, query: np.ndarray, record: np.ndarray) -> Features:
        """A subject such as bookbinding has its tools, materials and processes in different branches, but one word."""
        words = self._tree.described[record]
        pair = np.repeat(np.arange(len(record)), np.diff(words.indptr))
        own = self._described[numbers]
        counts = np.maximum(self._topics[words.indices] - cells(own, query[pair], words.indices), 0)
        lift = np.log((counts + 0.1) / (self._mass.sum() * self._tree.word_share[words.indices] + 0.1)) / 3
        best = np.zeros(len(record))
        np.maximum.at(best, pair, lift * words.data)
        parents = self._parents[numbers]
        family = parents @ (self._described_by_parent + self._described) - own.multiply(parents.sum(axis=1)[:, None])
        return {
            "domain_words": np.bincount(pair, lift * words.data**2, len(record)),
            "domain_word": best,
            "siblings_words": pair_dot(unit_rows(family.tocsr()), self._tree.described, query, record).clip(0),
        }


def _heirs(queries: Sequence[Query], position: Mapping[str, int]) -> sparse.csr_array:
    """For each query, those that would inherit its link: the kinds below it, along first parents."""
    rows: list[dict[int, float]] = [{} for _ in queries]
    for number, each in enumerate(queries):
        for _ in range(_LEVELS):
            if each.is_part or not each.parents or (above := position.get(each.parents[0], number)) == number:
                break
            rows[above][number], each = 1.0, queries[above]
    return from_rows(rows, len(queries))


class _Branches:
    """Each pair spread over the branches that its record lies in, itself included."""

    def __init__(self, tree: Tree, query: np.ndarray, record: np.ndarray) -> None:
        lineage = tree.lineage[record]
        self._pair = np.repeat(np.arange(len(record)), np.diff(lineage.indptr))
        self._query, self._starts = query[self._pair], run_starts(self._pair)
        self.branch = lineage.indices
        self._itself = self.branch == record[self._pair]
        self.specific = tree.specific[self.branch]

    def of(self, votes: sparse.csr_array) -> np.ndarray:
        return cells(votes, self._query, self.branch)

    def mean(self, values: np.ndarray) -> np.ndarray:
        return np.add.reduceat(values, self._starts) / np.diff(np.r_[self._starts, len(values)])

    def best(self, values: np.ndarray) -> np.ndarray:
        return np.maximum.reduceat(values, self._starts)

    def which(self, values: np.ndarray) -> np.ndarray:
        """The branch with the best value."""
        return self.best(np.where(values == self.best(values)[self._pair], self.branch, -1))

    def at_record(self, values: np.ndarray) -> np.ndarray:
        return values[self._itself]
