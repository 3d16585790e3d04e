"""From queries to ranked candidates: gather pools, score each pair alone, then score again in context."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from alignment.matching.arrays import from_rows, per_group, ranks
from alignment.matching.generators.base import Features, Generator, Hits
from alignment.matching.query import Query
from alignment.matching.ranking import adjusting, pool, relations
from alignment.matching.ranking.context import Context
from alignment.matching.ranking.kin import LEADS, Kin
from alignment.matching.ranking.ranker import Network, Ranker
from alignment.matching.target.tree import Tree
from alignment.model.candidate import LOOK_ALIKE, Candidate, Evidence
from alignment.model.progress import Progress, silent

BATCH = 256
_SPAN = 20  # batches
SHORTLIST = 40
_HINTS = 5
_ALWAYS_SHORTLISTED = ("from_parent", "from_siblings", "from_children", "linked", "chosen")
# A concept's best records after the first pass, with their chances: all that its neighbours need of it.
Hints = Mapping[int, float]


@dataclass
class Batch:
    numbers: np.ndarray  # positions of its queries in the vocabulary
    pool: pool.Pool


def pools(
    queries: Sequence[Query],
    generators: Sequence[Generator],
    tree: Tree,
    known: Mapping[int, Hints],
    allowed: np.ndarray | None = None,
    progress: Progress = silent,
) -> Iterator[Batch]:
    """The pools of the queries that are not known from an earlier run. Parents must precede their children."""
    leads = {queries[number].uri: dict(list(hints.items())[:LEADS]) for number, hints in known.items()}
    fresh = np.array([number for number in range(len(queries)) if number not in known], int)
    batches = [fresh[start : start + BATCH] for start in range(0, len(fresh), BATCH)]
    for start in range(0, len(batches), _SPAN):
        # One generator at a time over several batches: the first ones work while the last one's texts are encoded.
        span = [(numbers, [queries[each] for each in numbers], list[Hits]()) for numbers in batches[start:][:_SPAN]]
        for turn, generator in enumerate(generators):
            for step, (_, part, hits) in enumerate(span):
                done = start * len(generators) + turn * len(span) + step
                progress("Finding candidates", done, len(batches) * len(generators))
                hits += generator.propose(part, allowed)
        drafts = [(numbers, pool.Draft(part, hits, tree, allowed)) for numbers, part, hits in span]
        for _, draft in drafts:
            leads.update(draft.leads)
        kin = Kin(queries, leads, tree)
        while drafts:
            numbers, draft = drafts.pop(0)
            yield Batch(numbers, draft.gather(generators, kin))


def first_pass(batch: Batch, network: Network, hints: dict[int, Hints], keep: int = SHORTLIST) -> Batch:
    """Cut a pool to its shortlist, and note each query's hints."""
    pairs = batch.pool
    chance = _by_opinions(network.chances(pairs.features, pairs.query), pairs.features, pairs.query)
    place = ranks(pairs.query, chance)
    found: dict[int, dict[int, float]] = {number: {} for number in batch.numbers.tolist()}
    best = np.flatnonzero((place < _HINTS) & (chance > 0.01))
    for row in best[np.argsort(place[best], kind="stable")]:
        found[batch.numbers[pairs.query[row]]][int(pairs.record[row])] = round(float(chance[row]), 3)
    hints.update(found)
    placed = np.max([pairs.features[name] for name in _ALWAYS_SHORTLISTED], axis=0) > 0
    return Batch(batch.numbers, pairs.take(np.flatnonzero((place < keep) | placed)))


def context_of(queries: Sequence[Query], hints: Mapping[int, Hints], tree: Tree) -> Context:
    return Context(queries, from_rows([hints[number] for number in range(len(queries))], len(tree)), tree)


def in_context(batch: Batch, context: Context) -> Features:
    return batch.pool.features | context.features(batch.numbers, batch.pool.query, batch.pool.record)


def confidence(ranker: Ranker, features: Features, query: np.ndarray) -> np.ndarray:
    # Experts seldom map parts, so the training data cannot teach that a part's whole is a poor answer.
    whole = relations.is_the_whole(features)
    chance = ranker.calibrated(ranker.second.chances(features, query, np.where(whole, 0.03, 1)))
    chance = np.where(whole, np.minimum(chance, 0.5), chance)
    chance = np.where(adjusting.only_alike(features), np.minimum(chance, LOOK_ALIKE), chance)
    return _by_opinions(chance, features, query)


def _by_opinions(chance: np.ndarray, features: Features, query: np.ndarray) -> np.ndarray:
    return adjusting.by_links(adjusting.by_choice(chance, features, query), features, query)


def rank(
    queries: Sequence[Query],
    generators: Sequence[Generator],
    tree: Tree,
    ranker: Ranker,
    top: int,
    known: Mapping[int, Hints],
    allowed: np.ndarray | None = None,
    progress: Progress = silent,
) -> Iterator[tuple[int, list[Candidate], Hints]]:
    """Position, candidates and hints of each query that is not known."""
    hints, total = dict(known), len(queries) - len(known)
    found_pools = pools(queries, generators, tree, known, allowed, progress)
    shortlists = [first_pass(batch, ranker.first, hints, max(SHORTLIST, top)) for batch in found_pools]
    context, done = context_of(queries, hints, tree), 0
    while shortlists:
        batch = shortlists.pop(0)
        progress("Ranking in context", done, total)
        done += len(batch.numbers)
        found: list[list[Candidate]] = [[] for _ in batch.numbers]
        for query, candidate in _candidates(batch, context, queries, tree, ranker, top):
            found[query].append(candidate)
        for number, candidates in zip(batch.numbers.tolist(), found, strict=True):
            yield number, candidates, hints[number]


def rank_apart(
    groups: Sequence[Sequence[Query]],
    generators: Sequence[Generator],
    tree: Tree,
    ranker: Ranker,
    top: int,
    allowed: np.ndarray | None = None,
) -> Iterator[list[Candidate]]:
    """Candidates for the last query of each group, with only its own group as context."""
    for start in range(0, len(groups), BATCH // 4):
        part = groups[start : start + BATCH // 4]
        queries = [query for group in part for query in group]
        hits = [each for generator in generators for each in generator.propose(queries, allowed)]
        draft = pool.Draft(queries, hits, tree, allowed)
        pairs = draft.gather(generators, Kin(queries, draft.leads, tree))
        first = 0
        for group in part:
            own = pairs.take(np.flatnonzero((pairs.query >= first) & (pairs.query < first + len(group))))
            own.query -= first
            first += len(group)
            hints: dict[int, Hints] = {}
            batch = first_pass(Batch(np.arange(len(group)), own), ranker.first, hints, max(SHORTLIST, top))
            batch.pool = batch.pool.take(np.flatnonzero(batch.pool.query == len(group) - 1))
            found = _candidates(batch, context_of(group, hints, tree), group, tree, ranker, top)
            yield [candidate for _, candidate in found]


def _candidates(
    batch: Batch, context: Context, queries: Sequence[Query], tree: Tree, ranker: Ranker, top: int
) -> Iterator[tuple[int, Candidate]]:
    pairs = batch.pool
    if not len(pairs.query):
        return
    assert pairs.why is not None
    features = in_context(batch, context)
    chance = confidence(ranker, features, pairs.query)
    relation, misleads = relations.suggest(features), relations.misleads_below(features)
    strengths = np.column_stack(
        [np.r_[each.values[:, 0], 0][rows] for each, rows in zip(pairs.hits, pairs.why.T, strict=True)]
    )
    order, why, alike = np.argsort(-strengths, axis=1).tolist(), pairs.why.tolist(), adjusting.only_alike(features)
    floor = np.maximum(0.4 * strengths.max(axis=1, keepdims=True), 0.01) * [each.ranked_on for each in pairs.hits]
    worth_telling = (strengths > floor).tolist()
    leading = chance > 0.02 * per_group(np.maximum, chance, pairs.query)
    place = ranks(pairs.query, chance)
    rows = np.flatnonzero(place < top)
    for row in rows[np.argsort(place[rows], kind="stable")].tolist():
        query, record = int(pairs.query[row]), int(pairs.record[row])
        evidence: dict[str, Evidence] = {}
        for each in order[row]:
            told = worth_telling[row][each] and (leading[row] or not evidence or not pairs.hits[each].ranked_on)
            if told and (found := pairs.hits[each].explain(why[row][each])):
                evidence.setdefault(found.kind, found)
        if agreement := _agreement(features, row, queries[batch.numbers[query]], tree, record):
            evidence["hierarchy"] = Evidence("hierarchy", agreement)
        if alike[row] and features["words_whole"][row] > 0.6 and not features["linked"][row]:
            evidence["caution"] = Evidence("caution", "only the spelling agrees, across two languages")
        elif misleads[row]:
            evidence["caution"] = Evidence("caution", "most terms under this one seem to belong elsewhere")
        reasons = tuple(evidence.values()) or (Evidence("hierarchy", "near other candidates in the hierarchy"),)
        yield query, Candidate(tree.uris[record], relation[row], float(chance[row]), reasons)


def _agreement(features: Features, row: int, query: Query, tree: Tree, record: int) -> str:
    parent = f"the parent “{query.above[0].text}”" if query.above else "the parent"
    if features["parent_same"][row] > 0.2 or features["from_parent"][row]:
        return f"also a candidate for {parent}"
    if features["parent_nearest"][row] > 0.3:
        return f"in “{tree.terms[int(features['parent_agrees'][row])]}”, as {parent} seems to be"
    if features["siblings_nearest"][row] > 0.2:
        return f"in “{tree.terms[int(features['siblings_agrees'][row])]}”, as the term's siblings seem to be"
    if features["from_siblings"][row]:
        return "the term's siblings seem to lie under it"
    if features["children_inside"][row] > 0.3 or features["from_children"][row]:
        return "the term's children seem to lie under it"
    if features["from_grandparent"][row] and len(query.above) > 1:
        return f"also a candidate for “{query.above[1].text}”, further up"
    if features["from_domain"][row] and not features["above_lead"][row]:
        return "many of the vocabulary's terms seem to lie under it"
    return "broader than another candidate" if features["above_lead"][row] else ""
