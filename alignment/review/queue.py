"""Which concepts to show a reviewer, and in what order."""

import heapq
from collections.abc import Collection
from dataclasses import dataclass, replace
from enum import StrEnum

from anyascii import anyascii

from alignment.model.decision import Creator
from alignment.model.vocabulary import Vocabulary
from alignment.review.history.state import Stage
from alignment.review.inheritance.coverage import WAITING, Best, coverage
from alignment.review.review import Review


class Order(StrEnum):
    SETTLES = "settles"  # what covers most objects, then most other terms, then the most confident
    CONFIDENT = "confident"
    DOUBTFUL = "doubtful"
    TREE = "tree"
    LABEL = "label"


@dataclass(frozen=True, slots=True)
class Filter:
    stages: Collection[Stage] = WAITING  # all if empty
    branch: str = ""  # the URI of a concept: it and everything below it
    confidence: tuple[float, float] = (0.0, 1.0)  # of the first candidate; 0 where there is none
    reviewer: Creator | None = None  # has an opinion on the concept
    text: str = ""  # words that all occur in the labels, the id or a notation
    improvable: bool = False  # in place of `stages`: the covered concepts that have a better candidate


def queue(review: Review, wanted: Filter | None = None, order: Order = Order.SETTLES) -> list[str]:
    """The URIs of the concepts that pass the filter: by default those still waiting for a decision."""
    wanted, source = wanted or Filter(), review.source
    with review.lock:
        covered = coverage(review)

        def confidence(uri: str) -> float:
            # Where it only breaks ties, the queue need not stir with every link that steers a neighbour.
            return _confidence(covered.ranked(uri) if order == Order.SETTLES else covered.best(uri))

        if wanted.improvable:
            improvable = covered.improvables()
            uris = [uri for uri in review.view(_tree_order) if uri in improvable]
        else:
            stages = set(wanted.stages or Stage)
            uris = [uri for uri in review.view(_tree_order) if covered.stages.get(uri) in stages]
        if wanted.branch:
            branch = {wanted.branch, *source.descendants(wanted.branch)}
            uris = [uri for uri in uris if uri in branch]
        if wanted.reviewer:
            key = wanted.reviewer.key
            uris = [uri for uri in uris if any(each.creator.key == key for each in review.state(uri).opinions)]
        if words := _fold(wanted.text).split():
            names = review.view(_names)
            uris = [uri for uri in uris if all(word in names[uri] for word in words)]
        if wanted.confidence != (0.0, 1.0):
            low, high = wanted.confidence
            uris = [uri for uri in uris if low <= _confidence(covered.best(uri)) <= high]
        if order == Order.LABEL:
            uris.sort(key=lambda uri: _fold(source.label(uri)))
        elif order != Order.TREE:
            uris.sort(key=confidence, reverse=order != Order.DOUBTFUL)
        if order == Order.SETTLES:
            uris.sort(key=covered.gain, reverse=True)
    return uris


def to_do(review: Review, wanted: Filter | None = None, order: Order = Order.SETTLES) -> list[str]:
    """Both queues: the concepts that wait, then the covered ones that might only be improved."""
    wanted = wanted or Filter()
    with review.lock:
        return queue(review, wanted, order) + queue(review, replace(wanted, improvable=True), order)


def first_questions(review: Review, heads: int = 60, members: int = 5) -> set[str]:
    """The terms that a reviewer meets first: those that cover most, their commonest members, and their ancestors."""
    source, groups, found = review.source, review.groups, set[str]()
    for uri in queue(review)[:heads]:
        family = groups.family(coverage(review).opens(uri) or uri)
        found.update([uri], heapq.nlargest(members, family, key=lambda each: source.counts.get(each, 0)))
    return found.union(*map(source.ancestors, found))


def _confidence(best: Best | None) -> float:
    return best.confidence if best else 0.0


def _tree_order(review: Review) -> list[str]:
    source = review.source
    order: dict[str, None] = {}
    stack = source.roots[::-1]
    while stack:
        if (uri := stack.pop()) not in order:
            order[uri] = None
            stack.extend(reversed(source.children(uri)))
    return list({**order, **dict.fromkeys(source.concepts)})


def _names(review: Review) -> dict[str, str]:
    return {uri: _searchable(review.source, uri) for uri in review.source.concepts}


def _searchable(source: Vocabulary, uri: str) -> str:
    concept = source[uri]
    return _fold(" ".join([concept.id, *concept.notations, *(label.text for label in concept.labels)]))


def _fold(text: str) -> str:
    return anyascii(text).lower()
