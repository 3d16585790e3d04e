"""Let accepted links move their neighbours' candidates, with no rerun."""

import json
import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from alignment.model.candidate import LOOK_ALIKE, Candidate, Evidence
from alignment.model.relation import Relation
from alignment.model.vocabulary import Vocabulary
from alignment.thesaurus.parts import is_part

Accepted = Callable[[str], Sequence[tuple[str, Relation]]]
WEIGHTS = Path(__file__).with_name("rankers") / "steering.json"
_NEAREST = 20  # siblings on each side, or namesakes for each word, that have a say
_UNPROPOSED = 0.003  # the chance that a neighbour's target starts from when the run did not propose it


class Vote(NamedTuple):
    kin: str  # parent, child, sibling, or in a flat list namesake: a term that shares a word
    source: str
    target: str
    relation: Relation
    weight: float = 1.0


def steer(
    candidates: Sequence[Candidate],
    uri: str,
    source: Vocabulary,
    target: Vocabulary,
    accepted: Accepted,
    weights: Mapping[str, float] | None = None,
) -> list[Candidate]:
    """Multiply each candidate's odds by what the neighbours' links say of it, and add their targets."""
    votes = votes_for(uri, source, accepted)
    if not votes:
        return list(candidates)
    weights = weights or _shipped_weights()
    described = describe(candidates, votes, target)
    odds = [
        math.exp(base + sum(weights[name] * value for name, value in features.items()))
        for _, base, features in described
    ]
    steered = []
    for (candidate, _, _), own in zip(described, odds, strict=True):
        confidence = own / (1 + sum(odds))
        if any(each.kind == "caution" for each in candidate.evidence):
            confidence = min(confidence, LOOK_ALIKE)
        steered.append(_explained(replace(candidate, confidence=confidence), votes, source, target))
    return sorted(steered, key=lambda each: -each.confidence)


def votes_for(uri: str, source: Vocabulary, accepted: Accepted) -> list[Vote]:
    parents = [parent.uri for parent in source.parents(uri)]
    kin = dict.fromkeys(source.children(uri)[: 2 * _NEAREST], ("child", 1.0))
    for parent in parents:
        kin.update(dict.fromkeys(_around(source.children(parent), uri), ("sibling", 1.0)))
    if not parents and uri in source:
        for word in _words(source.label(uri)):
            sharing = _tops_by_word(source).get(word, [uri])
            for each in _around(sharing, uri):
                kin[each] = "namesake", kin.get(each, ("", 0))[1] + 1 / math.log2(1 + len(sharing))
    # What a whole is says nothing of what its parts are.
    decided = (parent for parent in source.parents(uri) if accepted(parent.uri))
    kin.update({parent.uri: ("parent", 1.0) for parent in decided if not is_part(source, uri, parent)})
    votes = (Vote(role, each, *link, weight) for each, (role, weight) in kin.items() for link in accepted(each))
    return [vote for vote in votes if vote.relation is not Relation.RELATED]


def describe(
    candidates: Sequence[Candidate], votes: Sequence[Vote], target: Vocabulary
) -> list[tuple[Candidate, float, dict[str, float]]]:
    """The candidates and the targets that neighbours add, each with its log odds so far and its features."""
    totals = defaultdict[str, float](float)
    same, under = defaultdict[tuple[str, str], float](float), defaultdict[tuple[str, str], float](float)
    for vote in votes:
        totals[vote.kin] += vote.weight
        same[vote.kin, vote.target] += vote.weight
        for branch in _lineage(target, vote.target):
            under[vote.kin, branch] += vote.weight
    proposed = {each.target for each in candidates}
    shared = [uri for kin, uri in sorted(same, key=lambda key: -same[key]) if kin != "sibling" or same[kin, uri] > 1]
    parents = [vote.target for vote in votes if vote.kin == "parent" and vote.relation is not Relation.NARROW]
    added = [uri for uri in dict.fromkeys((*parents, *shared[:3])) if uri not in proposed]
    none = max(1 - sum(each.confidence for each in candidates), 0.03)
    taken = {vote.target for vote in votes if vote.relation is Relation.EXACT and vote.kin != "parent"}
    described = []
    for candidate in (*candidates, *(Candidate(uri, Relation.BROAD, _UNPROPOSED) for uri in added)):
        lineage = _lineage(target, candidate.target)
        features = {"added": float(candidate.target in added), "taken": float(candidate.target in taken)}
        for kin, total in totals.items():
            shares = [math.sqrt(under[kin, branch] / (total + 0.5)) for branch in lineage]
            features[f"{kin}_known"] = total / (total + 0.5)
            features[f"{kin}_same"] = math.sqrt(same[kin, candidate.target] / (total + 0.5))
            features[f"{kin}_often"] = math.log(max(same[kin, candidate.target], 1))
            features[f"{kin}_inside"] = shares[0]
            features[f"{kin}_branch"] = sum(shares) / len(shares)
        if "parent" in totals:
            features["parent_above"] = float(any(each in lineage[1:] for each in parents))
        described.append((candidate, math.log(max(candidate.confidence, 1e-4) / none), features))
    return described


def _explained(candidate: Candidate, votes: Sequence[Vote], source: Vocabulary, target: Vocabulary) -> Candidate:
    """Name the decision that speaks for a candidate. What is already a parent's target can only be broader."""
    for vote in sorted(votes, key=lambda each: each.kin != "parent"):
        if vote.target == candidate.target:
            text = f"accepted for “{source.label(vote.source)}”"
            if vote.kin == "parent" and vote.relation is not Relation.NARROW:
                candidate = replace(candidate, relation=Relation.BROAD)
        elif vote.kin == "parent" and vote.target in _lineage(target, candidate.target):
            text = f"under “{target.label(vote.target)}”, accepted for “{source.label(vote.source)}”"
        else:
            continue
        guesses = tuple(each for each in candidate.evidence if each.kind != "hierarchy")
        return replace(candidate, evidence=(*guesses, Evidence("mapping", text)))
    return candidate


def _around(members: Sequence[str], uri: str) -> list[str]:
    if uri not in members:
        return []
    position = members.index(uri)
    return [*members[max(position - _NEAREST, 0) : position], *members[position + 1 : position + 1 + _NEAREST]]


def _words(label: str) -> list[str]:
    return list(dict.fromkeys(word for each in label.casefold().split() if len(word := each.strip("(),;:")) > 2))


@lru_cache(maxsize=4)
def _tops_by_word(source: Vocabulary) -> dict[str, list[str]]:
    found = defaultdict(list)
    for uri in source.concepts:
        if not source.parents(uri):
            for word in _words(source.label(uri)):
                found[word].append(uri)
    return dict(found)


@lru_cache(maxsize=1 << 16)
def _lineage(target: Vocabulary, uri: str) -> tuple[str, ...]:
    return uri, *target.ancestors(uri)


@cache
def _shipped_weights() -> dict[str, float]:
    return dict(json.loads(WEIGHTS.read_text("utf-8"))["weights"])
