"""Prepare the cases' pools once, then train rankers on any subset and score them on any other."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from alignment.matching.arrays import ranks
from alignment.matching.generators.base import Features
from alignment.matching.prepared import PreparedTarget
from alignment.matching.query import Query, Reader
from alignment.matching.ranking import pipeline, relations
from alignment.matching.ranking.ranker import Network, Ranker
from alignment.matching.target.tree import Tree
from alignment.model.candidate import Candidate
from benchmarks.ranking import fit
from benchmarks.ranking.cases import Case

# These serve the evidence and the relation. The ranker would only learn from them which thesaurus it is in.
NOT_RANKED = ("parent_agrees", "siblings_agrees", "has_figures", "is_participle", "is_part", "is_list")


@dataclass
class Prepared:
    case: Case
    queries: list[Query]
    batches: list[pipeline.Batch]


@dataclass
class Scored:
    """The pairs of a case's scored concepts."""

    features: Features
    query: np.ndarray  # positions in the vocabulary
    record: np.ndarray
    relation: np.ndarray  # the expert's, or "" for a pair that is not theirs


def prepare(case: Case, indexes: PreparedTarget, generators: Sequence[str]) -> Prepared:
    queries = Reader(case.source, "", (), {}).queries()
    chosen = [indexes.strings]
    if "lexicon" in generators:
        chosen.append(indexes.lexicon())
    if "embeddings" in generators:
        chosen.append(indexes.embeddings())
        chosen[-1].lexicon = indexes.lexicon() if "lexicon" in generators else None
    with chosen[-1].preparing(queries) if "embeddings" in generators else contextlib.nullcontext():
        batches = list(pipeline.pools(queries, chosen, indexes.tree, {}))
    for batch in batches:
        batch.pool = replace(batch.pool, hits=(), why=None)
    return Prepared(case, queries, batches)


def scored(prepared: Prepared, tree: Tree, first: Network | None) -> Scored:
    """The whole pools, or with a first network, the shortlists in their context."""
    batches, gold = prepared.batches, prepared.case.gold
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


def train(cases: Sequence[Prepared], tree: Tree, without: tuple[str, ...] = ()) -> Ranker:
    """Train on the cases, leaving out the features whose names begin as `without` says."""

    def listwise(tables: Sequence[Scored], members: int) -> Network:
        names = [name for name in tables[0].features if not name.startswith((*NOT_RANKED, *without))]
        examples = [
            fit.Examples(table.features, table.query, table.relation != "", _weight(each.case, cases))
            for each, table in zip(cases, tables, strict=True)
        ]
        return fit.listwise(examples, names, members)

    first = listwise([scored(each, tree, None) for each in cases], 2)
    tables = [scored(each, tree, first) for each in cases]
    return Ranker(first, listwise(tables, fit.MEMBERS))


def _weight(case: Case, cases: Sequence[Prepared]) -> float:
    """Larger families count for more, but far less than in proportion: each is only one way of mapping."""
    return sum(len(each.case.gold) for each in cases if each.case.family == case.family) ** -0.6


def candidates(prepared: Prepared, tree: Tree, ranker: Ranker, top: int = 15) -> dict[str, list[Candidate]]:
    table = scored(prepared, tree, ranker.first)
    chance = pipeline.confidence(ranker, table.features, table.query)
    relation = relations.suggest(table.features)
    found: dict[str, list[Candidate]] = {uri: [] for uri in prepared.case.gold}
    place = ranks(table.query, chance)
    for row in np.flatnonzero(place < top)[np.argsort(place[place < top], kind="stable")]:
        candidate = Candidate(tree.uris[table.record[row]], relation[row], float(chance[row]))
        found[prepared.queries[table.query[row]].uri].append(candidate)
    return found


def held_out(cases: Sequence[Prepared], tree: Tree, without: tuple[str, ...] = ()) -> dict[str, Ranker]:
    """For each family, a ranker that has seen none of its cases."""
    families = dict.fromkeys(each.case.family for each in cases if each.case.group not in ("training", "made-up"))
    return {name: train([each for each in cases if each.case.family != name], tree, without) for name in families}
