"""Which concepts need no question, because a decision above them already gives them a broad link."""

from collections import Counter
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from alignment.model.decision import Verdict
from alignment.model.relation import Relation
from alignment.model.vocabulary import reachable
from alignment.review.history.state import ConceptState, Link, Stage
from alignment.review.inheritance.minimal import Reducer, Triple
from alignment.review.inheritance.rules import Inheritance
from alignment.review.review import Review

# The confidence from which a candidate keeps a concept in the queue. Inside the inherited target's branch it agrees
# with the hierarchy, and so needs less.
INSIDE, ELSEWHERE = 0.15, 0.35


WAITING = (Stage.OPEN, Stage.UNSURE, Stage.DISPUTED)


@dataclass(frozen=True, slots=True)
class Derived:
    """A link that nobody decided. It has no creator: `support` is the decided link that it follows from."""

    source: str
    target: str
    support: Link
    relation: Relation = Relation.BROAD


class Best(NamedTuple):
    target: str
    relation: Relation
    confidence: float


def coverage(review: Review) -> "Coverage":
    """The review's coverage, up to date with what the review has read. Only what changed is computed again."""
    with review.lock:
        found = review.view(Coverage)
        found.follow()
        return found


def triple(link: Link) -> Triple:
    """What a link says to the reducer. A compound is at most within its head."""
    relation = link.decision.plain_links[0].relation if link.components else link.relation
    return Triple(link.source, relation, link.target)


class Coverage:
    def __init__(self, review: Review) -> None:
        self._review = review
        self.inheritance = Inheritance(review)
        self.stages: dict[str, Stage] = {}  # of every current concept, in the vocabulary's order
        self._derived: dict[str, tuple[Derived, ...]] = {}
        self._best: dict[str, Best | None] = {}
        self._settled_by: dict[str, list[str]] = {}
        self._gains: Counter[str] = Counter()
        self._uncounted: set[str] = set()
        self._reducer: Reducer | None = None
        self._triples: dict[str, list[Triple]] = {}
        self._read, self._results = len(review.entries), review.results
        source, supporting = review.source, [uri for uri in review.states() if self._supports(uri)]
        heirs = set(reachable("", lambda uri: source.children(uri) if uri else supporting))
        self._update((uri for uri in source.concepts if not source[uri].obsolete), heirs)

    def follow(self) -> None:
        review, hierarchy = self._review, self.inheritance.source
        changed = {entry.source for entry in review.entries[self._read :]}
        self._read = len(review.entries)
        for uri in changed:
            before = hierarchy.parents(uri)
            hierarchy.forget(uri)
            if hierarchy.parents(uri) != before:
                self._reducer = None
            self._best.pop(uri, None)
        if self._reducer:
            self._reduce(self._reducer, changed)
        if review.results is not self._results:
            self._results = review.results
            self._best.clear()
            self._update(list(self.stages))
        elif changed:
            self._update(self.stages.keys() & changed.union(*map(self.dependants, changed)))

    def derived(self, uri: str) -> tuple[Derived, ...]:
        """Of an undecided concept, the broad links to its nearest inherited targets."""
        return self._derived.get(uri, ())

    def all_derived(self) -> list[Derived]:
        with self._review.lock:
            return [each for uri in self.stages for each in self.derived(uri)]

    def following(self, uri: str) -> list[Derived]:
        """The derived links that rest on this concept's decisions, nearest first."""
        return [each for below in self.dependants(uri) for each in self.derived(below) if each.support.source == uri]

    def inherited(self, uri: str) -> list[Link]:
        """The nearest links that pass down to a concept, one line of ancestors at a time, whatever its own state."""
        parents = self.inheritance.source.parents
        above = reachable(uri, lambda each: () if each != uri and self._supports(each) else parents(each))
        by_target: dict[str, Link] = {}
        for link in (link for each in above for link in self._supports(each)):
            by_target.setdefault(link.target, link)
        if len(by_target) < 2:
            return list(by_target.values())
        up = self.inheritance.target.above
        return [
            link
            for target, link in by_target.items()
            if not any(target in up(other) and other not in up(target) for other in by_target)
        ]

    def best(self, uri: str) -> Best | None:
        """The first candidate that is still allowed, as ranked by the last run."""
        with self._review.lock:
            if uri not in self._best:
                review = self._review
                first = review.results.best(uri)
                if first and (first[0] not in review.target or review.state(uri).rejects(first[0], first[1])):
                    rest = review.candidates(uri, 1)
                    first = (rest[0].target, rest[0].relation, rest[0].confidence) if rest else None
                self._best[uri] = Best(*first) if first else None
            return self._best[uri]

    def settles(self, uri: str) -> int:
        """How many other open concepts would leave the queue if this one's first candidate were exact or broad."""
        with self._review.lock:
            if self._uncounted:
                self._count()
            return self._gains[uri]

    def reducer(self) -> Reducer:
        """Knows which decided links follow from other decided links."""
        with self._review.lock:
            if not self._reducer:
                self._triples = {}
                self._reducer = Reducer((), self.inheritance.source, self.inheritance.target)
                self._reduce(self._reducer, self._review.states())
            return self._reducer

    def _reduce(self, reducer: Reducer, changed: Iterable[str]) -> None:
        removed, added = [], []
        for uri in changed:
            removed += self._triples.get(uri, [])
            self._triples[uri] = [triple(link) for link in self._review.state(uri).links]
            added += self._triples[uri]
        reducer.change(removed, added)

    def _supports(self, uri: str) -> list[Link]:
        return [link for link in self._review.state(uri).links if link.passes_down]

    def dependants(self, uri: str) -> list[str]:
        """What lies below a concept, down to the next concepts that pass on links of their own."""
        children = self.inheritance.source.children
        return reachable(uri, lambda each: () if each != uri and self._supports(each) else children(each))

    def _update(self, uris: Iterable[str], heirs: Container[str] | None = None) -> None:
        """Only `heirs` can inherit, if given. That spares reading the wording of the others."""
        by_parents: dict[tuple[str, ...], list[Link]] = {(): []}  # undecided siblings inherit alike
        for uri in uris:
            state = self._review.state(uri)
            stage = state.stage
            derived: tuple[Derived, ...] = ()
            if stage is Stage.OPEN or stage is Stage.UNSURE:
                parents = tuple(self.inheritance.source.parents(uri)) if heirs is None or uri in heirs else ()
                if parents not in by_parents:
                    by_parents[parents] = self.inherited(uri)
                derived = tuple(Derived(uri, e.target, e) for e in by_parents[parents] if not _refused(state, e.target))
            covered = derived and stage is Stage.OPEN and not self._better(uri, [e.target for e in derived])
            self._derived[uri] = derived
            self.stages[uri] = Stage.COVERED if covered else stage
            self._uncounted.add(uri)

    def _better(self, uri: str, inherited: Sequence[str]) -> bool:
        """Whether the concept has a candidate that would say more than these targets do."""
        best, above = self.best(uri), self.inheritance.target.above
        if not best or best.confidence < INSIDE or any(best.target in above(each) for each in inherited):
            return False
        return best.confidence >= ELSEWHERE or not above(best.target).isdisjoint(inherited)

    def _count(self) -> None:
        """Bring up to date, for each open concept, which undecided ancestors would settle it."""
        by_parents: dict[tuple[str, ...], list[tuple[str, list[str]]]] = {}
        for uri in self._uncounted:
            for ancestor in self._settled_by.pop(uri, ()):
                self._gains[ancestor] -= 1
            if self.stages[uri] is Stage.OPEN:
                parents = tuple(self.inheritance.source.parents(uri))
                if parents not in by_parents:
                    by_parents[parents] = self._prospects(parents)
                settlers = [
                    each for each, targets in by_parents[parents] if each != uri and not self._better(uri, targets)
                ]
                self._settled_by[uri] = settlers
                for ancestor in settlers:
                    self._gains[ancestor] += 1
        self._uncounted.clear()

    def _prospects(self, parents: Sequence[str]) -> list[tuple[str, list[str]]]:
        """These concepts and their ancestors, short of any that pass links on, with the targets they are offered."""
        up = self.inheritance.source.parents
        above = reachable("", lambda each: parents if not each else () if self._supports(each) else up(each))
        return [(e, [best.target] if (best := self.best(e)) else []) for e in above if not self._supports(e)]


def _refused(state: ConceptState, target: str) -> bool:
    """Whether someone has rejected or doubted the broad link to this target."""
    return bool(state.opinions) and (
        state.rejects(target, Relation.BROAD)
        or any(each.verdict is Verdict.UNSURE and each.target == target for each in state.opinions)
    )
