"""Which concepts need no question, because a decision above them or on their group already gives them a link."""

from collections import Counter
from collections.abc import Collection, Container, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from alignment.model.relation import Relation
from alignment.model.vocabulary import reachable
from alignment.review.groups.confirmed import Confirmations, refuses
from alignment.review.groups.reach import Reach
from alignment.review.history.state import Link, Stage
from alignment.review.inheritance.descent import Descent
from alignment.review.inheritance.minimal import Reducer, Triple
from alignment.review.inheritance.prospects import Prospects
from alignment.review.inheritance.rules import Inheritance
from alignment.review.review import Review

# The confidence from which a candidate may improve on a derived link. Inside that link's branch it agrees with the
# hierarchy, and so needs less.
INSIDE, ELSEWHERE = 0.15, 0.35

WAITING = (Stage.OPEN, Stage.UNSURE, Stage.DISPUTED, Stage.HELD)


@dataclass(frozen=True, slots=True)
class Derived:
    """A link that nobody decided. It has no creator: `support` is the decided link that it follows from."""

    source: str
    target: str
    support: Link
    relation: Relation = Relation.BROAD
    group: str = ""  # the head of the confirmed group that gives it; "" if the hierarchy does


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
    """A concept is COVERED exactly when it is undecided and has a derived link."""

    def __init__(self, review: Review) -> None:
        self._review = review
        self.inheritance = Inheritance(review)
        self.confirmations = Confirmations(review, self.inheritance)
        self.stages: dict[str, Stage] = {}  # of every current concept, in the vocabulary's order
        self.terms: Counter[Stage] = Counter()
        self.objects: Counter[Stage] = Counter()  # empty where the vocabulary has no counts
        self._descent = Descent(review, self.inheritance.source, self.inheritance.target)
        self._derived: dict[str, tuple[Derived, ...]] = {}
        self._ranked: dict[str, Best | None] = {}
        self._best: dict[str, Best | None] = {}
        self._improvable: set[str] = set()
        self._unjudged: set[str] = set()
        self._gains: tuple[Prospects, Reach] | None = None
        self._reducer: Reducer | None = None
        self._triples: dict[str, list[Triple]] = {}
        self._read, self._results = len(review.entries), review.results
        source, states = review.source, review.states()
        supporting = [uri for uri in states if self._descent.supports(uri)]
        heirs = set(reachable("", lambda uri: source.children(uri) if uri else supporting))
        self.confirmations.follow(states)
        self._update([uri for uri in source.concepts if source.available(uri)], heirs)

    def follow(self) -> None:
        review, hierarchy = self._review, self.inheritance.source
        changed = list(dict.fromkeys(entry.source for entry in review.entries[self._read :]))
        self._read = len(review.entries)
        if review.results is not self._results:
            self._results = review.results
            self._ranked.clear()
            self._best.clear()
            self._unjudged.update(self._derived)
            self._gains = None
        if not changed:
            return
        for uri in changed:
            before = hierarchy.parents(uri)
            hierarchy.forget(uri)
            if hierarchy.parents(uri) != before:
                self._reducer = None
            self._ranked.pop(uri, None)
        self._best.clear()
        self._descent.forget()
        if self._reducer:
            self._reduce(self._reducer, changed)
        touched = {*changed, *self._descent.dependants(changed), *self.confirmations.follow(changed)}
        self._update([uri for uri in touched if uri in self.stages])

    def derived(self, uri: str) -> tuple[Derived, ...]:
        """Of an undecided concept, the links to its nearest targets by the hierarchy and by its group."""
        return self._derived.get(uri, ())

    def all_derived(self) -> list[Derived]:
        with self._review.lock:
            return [each for uri in self.stages for each in self.derived(uri)]

    def following(self, uri: str) -> list[Derived]:
        """The derived links that rest on this concept's decisions, nearest first."""
        below = self.dependants(uri)
        if self.confirmations:
            groups = self._review.groups
            below += groups.family([uri, *groups.above(uri)][-1])
        return [each for term in dict.fromkeys(below) for each in self.derived(term) if each.support.source == uri]

    def inherited(self, uri: str) -> list[Link]:
        """The nearest links that the hierarchy passes down to a concept, whatever its own state."""
        return self._descent.inherited(uri)

    def dependants(self, uri: str) -> list[str]:
        """What lies below a concept, down to the next concepts that pass on links of their own."""
        return [each for each in self._descent.dependants([uri]) if each != uri]

    def best(self, uri: str) -> Best | None:
        """The first candidate, as a reviewer sees it."""
        with self._review.lock:
            if uri not in self._best:
                self._best[uri] = self._first(uri) if self._review.is_steered(uri) else self.ranked(uri)
            return self._best[uri]

    def ranked(self, uri: str) -> Best | None:
        """The first candidate that is still allowed, before other terms' links have moved it."""
        if uri not in self._ranked:
            review = self._review
            first = review.results.best(uri)
            if first and (not review.target.available(first[0]) or review.state(uri).rejects(first[0], first[1])):
                self._ranked[uri] = self._first(uri)
            else:
                self._ranked[uri] = Best(*first) if first else None
        return self._ranked[uri]

    def better(self, uri: str, targets: Sequence[str]) -> Best | None:
        """The concept's own first candidate, if it would say more than a link to these targets does."""
        best, above = self.ranked(uri), self.inheritance.target.above
        if not best or best.confidence < INSIDE or any(best.target in above(each) for each in targets):
            return None
        return best if best.confidence >= ELSEWHERE or not above(best.target).isdisjoint(targets) else None

    def improvable(self, uri: str) -> bool:
        """Whether it is covered, and has a better candidate than its derived link."""
        return uri in self.improvables()

    def improvables(self) -> Collection[str]:
        with self._review.lock:
            for uri in self._unjudged:
                self._improvable.discard(uri)
                if (derived := self.derived(uri)) and self.better(uri, [each.target for each in derived]):
                    self._improvable.add(uri)
            self._unjudged.clear()
            return self._improvable

    def opens(self, uri: str) -> str:
        """The head that is in no queue itself, and that this member of its group stands for; else ""."""
        return self._counted()[1].opened.get(uri, "")

    def settles(self, uri: str) -> int:
        """How many other open concepts an answer for this one, and for its group, would cover."""
        return self.gain(uri)[1]

    def passes_to(self, uri: str) -> int:
        """How many open concepts would inherit from an answer for this one alone."""
        return self._counted()[0].terms.get(uri, 0)

    def reach(self, uri: str) -> int:
        """How many objects such an answer would cover, its own included."""
        return self.gain(uri)[0]

    def gain(self, uri: str) -> tuple[int, int]:
        """`reach` and `settles` together."""
        below, group = self._counted()
        own = self._review.source.counts.get(uri, 0)
        objects = own + max(below.objects.get(uri, 0), group.objects.get(uri, 0))
        terms = max(below.terms.get(uri, 0), group.terms.get(uri, 0))
        if head := group.opened.get(uri):
            return max(objects, group.objects[head]), max(terms, group.terms[head] - 1)
        return objects, terms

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

    def _first(self, uri: str) -> Best | None:
        found = self._review.candidates(uri, 1)
        return Best(found[0].target, found[0].relation, found[0].confidence) if found else None

    def _settled(self, uri: str, ancestor: str) -> bool:
        offered = self.ranked(ancestor)
        return not self.better(uri, [offered.target] if offered else [])

    def _counted(self) -> tuple[Prospects, Reach]:
        if not self._gains:
            with self._review.lock:
                counts = self._review.source.counts
                below = Prospects(self.inheritance.source, self._descent, self.stages, counts, self._settled)
                self._gains = below, Reach(self._review, self.stages)
        return self._gains

    def _update(self, uris: Sequence[str], heirs: Container[str] | None = None) -> None:
        """Only `heirs` can inherit, if given. That spares reading the wording of the others."""
        counts = self._review.source.counts
        for uri in uris:
            stage = self._review.state(uri).stage
            if stage is Stage.OPEN and (derived := self._derive(uri, heirs is None or uri in heirs)):
                self._derived[uri], stage = derived, Stage.COVERED
                self._unjudged.add(uri)
            elif self._derived.pop(uri, None):
                self._unjudged.add(uri)
            if (before := self.stages.get(uri)) is not stage:
                self.stages[uri] = stage
                self.terms[stage] += 1
                if before:
                    self.terms[before] -= 1
                if objects := counts.get(uri):
                    self.objects[stage] += objects
                    if before:
                        self.objects[before] -= objects
        for each in self._gains or ():
            each.update(uris)

    def _derive(self, uri: str, heir: bool) -> tuple[Derived, ...]:
        found = {
            each.support.target: Derived(uri, each.support.target, each.support, each.relation, each.head)
            for each in self.confirmations.covering(uri)
        }
        from_group = len(found)
        for link in self.inherited(uri) if heir else ():
            if not refuses(self._review.state(uri), link.target):
                found.setdefault(link.target, Derived(uri, link.target, link))
        if from_group and len(found) > 1:
            return tuple(found[each] for each in self.inheritance.target.lowest(found))
        return tuple(found.values())
