"""Prepare the cases' pools once, then train rankers on any subset and score them on any other."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from alignment.matching.arrays import ranks
from alignment.matching.generators.base import Features, Generator, Hits
from alignment.matching.language import dictionaries
from alignment.matching.prepared import PreparedTarget
from alignment.matching.query import Query, Reader, with_glosses
from alignment.matching.ranking import pipeline, relations
from alignment.matching.ranking.ranker import Network, Ranker
from alignment.matching.target.tree import Tree
from alignment.model.candidate import Candidate
from alignment.model.vocabulary import Vocabulary
from benchmarks.ranking import fit
from benchmarks.ranking.cases import Case

# These serve the evidence, the relation and the rules. The ranker would only learn from them which thesaurus it is in.
NOT_RANKED = ("parent_agrees", "siblings_agrees", "heirs", "is_part", "is_list", "is_enumeration", "linked", "chosen")
FAMILIES = ("iccd", "pactols", "dai", "oeai", "silknow", "fish", "lcd")


@dataclass
class Prepared:
    case: Case
    queries: list[Query]
    batches: list[pipeline.Batch]
    tree: Tree


@dataclass
class Scored:
    """The pairs of a case's scored concepts."""

    features: Features
    query: np.ndarray  # positions in the vocabulary
    record: np.ndarray
    relation: np.ndarray  # the expert's, or "" for a pair that is not theirs


class _Remembered:
    """A generator whose hits serve twice: for the pools with embeddings, and for those without."""

    def __init__(self, generator: Generator) -> None:
        self._generator, self.describe = generator, generator.describe
        self._hits: dict[str, list[Hits]] = {}

    def propose(self, queries: Sequence[Query], allowed: np.ndarray | None) -> list[Hits]:
        if queries[0].uri not in self._hits:
            self._hits[queries[0].uri] = self._generator.propose(queries, allowed)
        return self._hits[queries[0].uri]


def prepare(
    cases: Sequence[Case], aat: Vocabulary, cache: Path, wordnets: bool, embeddings: Sequence[bool] = (True, False)
) -> Iterator[list[Prepared]]:
    """For each case, its pools with and without embeddings."""
    targets, lexicons = {}, {}
    for case in cases:
        target = case.target or aat
        indexes = targets.setdefault(target.name, PreparedTarget(target, cache))
        if (key := (target.name, case.dictionaries)) not in lexicons:
            shelf = dictionaries.Dictionaries(dictionaries.folder_in(cache) if case.dictionaries else None)
            lexicon = indexes.lexicon_from(cache / "wordnets" if wordnets else None, shelf)
            lexicons[key] = lexicon, indexes.generators_with(lexicon)
        queries = with_glosses(Reader(case.source, "", (), {}).queries(), case.glosses, {}, target.name)
        generators, model = list(map(_Remembered, lexicons[key][1])), indexes.embeddings(lexicon=lexicons[key][0])
        with model.preparing(queries):
            pools = [list(pipeline.pools(queries, generators + [model] * use, indexes.tree, {})) for use in embeddings]
        for batch in (batch for batches in pools for batch in batches):
            batch.pool = replace(batch.pool, hits=(), why=None)
        yield [Prepared(case, queries, batches, indexes.tree) for batches in pools]


def scored(prepared: Prepared, first: Network | None) -> Scored:
    """The whole pools, or with a first network, the shortlists in their context."""
    batches, gold, tree = prepared.batches, prepared.case.gold, prepared.tree
    if first:
        hints: dict[int, pipeline.Hints] = {}
        batches = [pipeline.first_pass(batch, first, hints) for batch in batches]
        context = pipeline.context_of(prepared.queries, hints, tree)
    has_gold = np.array([query.uri in gold for query in prepared.queries])
    parts, queries, records = [], [], []
    for batch in batches:
        numbers = batch.numbers[has_gold[batch.numbers]]
        pool = batch.pool.take(np.flatnonzero(has_gold[batch.numbers[batch.pool.query]]))
        if len(pool.query):
            queries.append(batch.numbers[pool.query])
            records.append(pool.record)
            pool.query = np.searchsorted(numbers, queries[-1])
            parts.append(pipeline.in_context(pipeline.Batch(numbers, pool), context) if first else pool.features)
    query, record = np.concatenate(queries), np.concatenate(records)
    pairs = zip(query.tolist(), record.tolist(), strict=True)
    relation = np.array([gold[prepared.queries[q].uri].get(tree.uris[r], "") for q, r in pairs])
    return Scored({name: np.concatenate([part[name] for part in parts]) for name in parts[0]}, query, record, relation)


def network(cases: Sequence[Prepared], tables: Sequence[Scored], without: tuple[str, ...], **size: int) -> Network:
    names = [name for name in tables[0].features if not name.startswith((*NOT_RANKED, *without))]
    examples = [
        fit.Examples(table.features, table.query, table.relation != "", _weight(each.case, cases))
        for each, table in zip(cases, tables, strict=True)
    ]
    return fit.listwise(examples, names, **size)


def train(cases: Sequence[Prepared], without: tuple[str, ...] = ()) -> Ranker:
    """Train on the cases, leaving out the features whose names begin as `without` says."""
    first = network(cases, [scored(each, None) for each in cases], without, members=2, steps=fit.STEPS // 2)
    return Ranker(first, network(cases, [scored(each, first) for each in cases], without))


def _weight(case: Case, cases: Sequence[Prepared]) -> float:
    """Larger families count for more, but far less than in proportion: each is only one way of mapping."""
    return sum(len(each.case.gold) for each in cases if each.case.family == case.family) ** -0.6


def candidates(prepared: Prepared, ranker: Ranker, top: int = 15) -> dict[str, list[Candidate]]:
    return ranked(prepared, scored(prepared, ranker.first), ranker, top)


def ranked(prepared: Prepared, table: Scored, ranker: Ranker, top: int = 15) -> dict[str, list[Candidate]]:
    chance = pipeline.confidence(ranker, table.features, table.query)
    relation = relations.suggest(table.features)
    found: dict[str, list[Candidate]] = {uri: [] for uri in prepared.case.gold}
    place = ranks(table.query, chance)
    for row in np.flatnonzero(place < top)[np.argsort(place[place < top], kind="stable")]:
        candidate = Candidate(prepared.tree.uris[table.record[row]], relation[row], float(chance[row]))
        found[prepared.queries[table.query[row]].uri].append(candidate)
    return found


def unrelated(cases: Sequence[Prepared], families: Sequence[str]) -> list[Prepared]:
    """The cases that owe nothing to these families' links."""
    return [each for each in cases if each.case.family not in families and each.case.also not in families]
