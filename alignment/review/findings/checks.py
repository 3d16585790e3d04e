"""What can be wrong with one link, given the others. The same checks warn while deciding and fill the findings."""

import hashlib
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from alignment.model.concept import LinkKind, RecordType
from alignment.model.decision import Decision, Verdict
from alignment.model.relation import Relation
from alignment.review.findings.linked import linked
from alignment.review.findings.strays import Neighbourhood, neighbourhood
from alignment.review.history.state import Link
from alignment.review.inheritance.coverage import Best, coverage
from alignment.review.review import Review
from alignment.review.sentences import sentence


class Kind(StrEnum):
    """From what cannot be right to what only looks odd."""

    DISPUTE = "dispute"
    INTEGRITY = "integrity"
    INVERTED = "inverted"
    TWO_TARGETS = "two-targets"
    TWO_SOURCES = "two-sources"
    REJECTED_DERIVED = "rejected-derived"
    CYCLE = "cycle"
    PART_AS_KIND = "part-as-kind"
    STRAY = "stray"
    GUIDE_TERM = "guide-term"


TITLES = {
    Kind.DISPUTE: "Disputed",
    Kind.INTEGRITY: "Breaks SKOS",
    Kind.INVERTED: "Inverted hierarchy",
    Kind.TWO_TARGETS: "Exact to two targets",
    Kind.TWO_SOURCES: "Two exact to one",
    Kind.REJECTED_DERIVED: "Derived but rejected",
    Kind.CYCLE: "Cycle",
    Kind.PART_AS_KIND: "Part taken for a kind",
    Kind.STRAY: "Strays from its neighbours",
    Kind.GUIDE_TERM: "Not for indexing",
}
CONFLICTS = (Kind.DISPUTE, Kind.INTEGRITY, Kind.INVERTED, Kind.TWO_TARGETS, Kind.TWO_SOURCES, Kind.REJECTED_DERIVED)


@dataclass(frozen=True, slots=True)
class Finding:
    id: str  # stays the same for as long as the same links are at fault
    kind: Kind
    source: str
    target: str | None
    reason: str
    decisions: tuple[Decision, ...] = ()  # those at fault
    better: str | None = None  # a target that would fit
    score: float = 0.0  # within a kind, the lowest is the most doubtful
    dismissal: Decision | None = None


def short_id(*parts: str) -> str:
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()[:10]


def finding(kind: Kind, reason: str, *decisions: Decision, better: str | None = None, score: float = 0.0) -> Finding:
    """A finding on the first of the decisions. Its id does not depend on their order, their creators or the wording."""
    facts = sorted({" ".join((each.source, each.verdict, *each.targets)) for each in decisions})
    first = decisions[0]
    return Finding(short_id(kind, *facts), kind, first.source, first.target, reason, decisions, better, score)


class Checks:
    """Use it under the review's lock, and make a new one after recording."""

    def __init__(self, review: Review, languages: Sequence[str] = ()) -> None:
        self._review, self._languages = review, languages
        self._coverage, self._linked = coverage(review), linked(review)
        self._sources, self._targets = self._coverage.inheritance.source, self._coverage.inheritance.target
        self._doubled: set[str] = set()  # targets whose exact links were compared

    def on(self, decision: Decision, kinds: Container[Kind] = tuple(Kind), every: bool = False) -> Iterator[Finding]:
        """The findings that a decision takes part in, whether it is recorded yet or not.

        A caller that asks about `every` link needs each pair only from its lower end, which is much quicker. The
        slow checks are skipped unless they are among the `kinds`.
        """
        review, target = self._review, decision.target
        if not target or decision.source not in review.source or any(e not in review.target for e in decision.targets):
            return
        if decision.verdict is Verdict.REJECT:
            yield from self._rejected_derived(decision, (e.decision for e in self._coverage.inherited(decision.source)))
        elif decision.verdict.relation:
            if Kind.GUIDE_TERM in kinds:
                yield from self._not_for_indexing(decision)
            yield from self._compounds(decision)
            yield from self._nested(decision, target, every)
            yield from self._doubles(decision, target, every)
            if Kind.PART_AS_KIND in kinds:
                yield from self._part_as_kind(decision, target)
            if not every and decision.verdict in (Verdict.EXACT, Verdict.BROAD):
                for uri in self._coverage.dependants(decision.source):
                    for rejection in review.state(uri).rejections:
                        yield from self._rejected_derived(rejection, [decision])
            if Kind.STRAY in kinds and decision.verdict is not Verdict.RELATED:
                yield from self._stray(decision, target)

    def _not_for_indexing(self, decision: Decision) -> Iterator[Finding]:
        for uri in decision.targets:
            record_type = self._review.target[uri].type
            if record_type not in (RecordType.CONCEPT, RecordType.OBSOLETE):
                reason = f"{self._say(decision)}. But {self._target(uri)} is a {record_type}, and so not for indexing."
                yield finding(Kind.GUIDE_TERM, reason, decision)
                return

    def _doubles(self, decision: Decision, target: str, every: bool) -> Iterator[Finding]:
        if not _exact(decision):
            return
        source = decision.source
        others = [link for link in self._review.state(source).links if link.target != target and _exact(link.decision)]
        if others:
            listed = " and ".join(map(self._target, [target, *(link.target for link in others)]))
            reason = f"{self._source(source)} is exact to {listed}, which makes those the same as each other."
            yield finding(Kind.TWO_TARGETS, reason, decision, *(link.decision for link in others))
        if every and target in self._doubled:
            return
        exact = self._to(target, self._linked.exact)
        others = [link for link in exact if link.source != source and _exact(link.decision)]
        self._doubled.add(target)
        # Variants are one concept in several spellings.
        if others and not self._are_variants(source, [link.source for link in others]):
            listed = " and ".join(self._source(each) for each in [source, *(link.source for link in others[:4])])
            more = f" and {len(others) - 4} more" if len(others) > 4 else ""
            reason = f"{listed}{more} are each exact to {self._target(target)}, which makes them the same concept."
            yield finding(Kind.TWO_SOURCES, reason, decision, *(link.decision for link in others))

    def _are_variants(self, source: str, others: Sequence[str]) -> bool:
        """Namesakes count only once a reviewer has ticked them as variants."""
        review, groups = self._review, self._review.groups
        members = (groups.members.get(uri) for uri in (source, *others))
        namesakes = [each.uri for each in members if each and each.doubt == "namesake"]
        return all(groups.standard(uri) == groups.standard(source) for uri in others) and all(
            any(link.decision.origin.kind == "group" for link in review.state(uri).links) for uri in namesakes
        )

    def _compounds(self, decision: Decision) -> Iterator[Finding]:
        """SKOS keeps exact apart from broad and related (S46), also once a compound is written as plain links."""
        flat = _flat(decision)
        for link in self._review.state(decision.source).links:
            other = _flat(link.decision)
            if flat.keys() != other.keys() and any(other.get(uri, each) != each for uri, each in flat.items()):
                why = "Formats without compounds would give one pair two relations, which SKOS does not allow."
                yield self._pair(Kind.INTEGRITY, decision, link.decision, why)

    def _nested(self, decision: Decision, target: str, upwards: bool) -> Iterator[Finding]:
        """Pairs in which one link's source is at or below the other's, and its target at or above the other's."""
        source, sources = decision.source, self._sources
        higher = (
            sources.nodes(sources.ancestry(source) & self._reaching.get(target, 0))
            if upwards
            else sources.climb(source)
        )
        for uri in dict.fromkeys((source, *higher)):
            for link in self._review.state(uri).links:
                if target in self._targets.above(link.target):
                    yield from self._judge(decision, link.decision, decision)
        for uri in () if upwards else self._targets.climb(target):
            for link in self._to(uri, self._linked.sources):
                if sources.is_within(link.source, source):
                    yield from self._judge(link.decision, decision, decision)

    @cached_property
    def _around(self) -> Neighbourhood:
        return neighbourhood(self._review)

    @cached_property
    def _reaching(self) -> dict[str, int]:
        """By target: the concepts with children that are linked to it or to anything below it."""
        found: dict[str, int] = defaultdict(int)
        for link in self._review.links():
            if self._review.source.children(link.source):
                bit = self._sources.bit(link.source)
                for above in self._targets.above(link.target):
                    found[above] |= bit
        return found

    def _judge(self, lower: Decision, upper: Decision, asked: Decision) -> Iterator[Finding]:
        """If the upper link says "within", the lower pair is broad. If the lower says "holds", the upper is narrow."""
        same_source, same_target = lower.source == upper.source, lower.target == upper.target
        if same_source and same_target:
            return
        low, up = (_flat(each)[each.targets[0]] for each in (lower, upper))
        within, holds = up in (Verdict.EXACT, Verdict.BROAD), low in (Verdict.EXACT, Verdict.NARROW)
        other = upper if asked is lower else lower
        if same_source or same_target:
            # Two exact links with an end in common have a finding of their own.
            inverted = within and holds and low != up
        else:
            inverted = (within or up is Verdict.CLOSE) and (holds or low is Verdict.CLOSE)
        related = (within and low is Verdict.RELATED) or (holds and up is Verdict.RELATED)
        if not inverted and not related:
            return
        facts = ", and ".join(
            [f"{self._source(lower.source)} is below {self._source(upper.source)}"] * (not same_source)
            + [f"{self._target(lower.targets[0])} is above {self._target(upper.targets[0])}"] * (not same_target)
        )
        if inverted:
            yield self._pair(Kind.INVERTED, asked, other, f"But {facts}: the hierarchy is turned upside down.")
        else:
            why = f"But {facts}, and in SKOS two concepts cannot be related while one is above the other."
            yield self._pair(Kind.INTEGRITY, asked, other, why)

    def _rejected_derived(self, rejection: Decision, supports: Iterable[Decision]) -> Iterator[Finding]:
        state = self._review.state(rejection.source)
        if rejection.components or rejection.rejected not in (None, Relation.BROAD):
            return
        # Refusing one candidate and taking another is ordinary work, unless the refused link still flows on below.
        flows_on = not any(link.passes_down for link in state.links) and self._sources.children(rejection.source)
        if state.stage.finished and not flows_on:
            return
        for support in supports:
            if rejection.target in self._targets.above(support.targets[0]):
                reason = (
                    f"{self._say(rejection)}, yet a broad link follows from the decision that {self._say(support)}. "
                    "It is left out of exports. If the concept is no kind of its parent, mark it as a part or stop "
                    "inheritance there, so that nothing below it inherits the link either."
                )
                yield finding(Kind.REJECTED_DERIVED, reason, rejection, support)

    def _part_as_kind(self, decision: Decision, target: str) -> Iterator[Finding]:
        """A part with the target of its whole, which is the whole's first candidate until that is decided."""
        if decision.verdict not in (Verdict.EXACT, Verdict.BROAD):
            return
        for link in self._coverage.inheritance.parent_links(decision.source):
            if link.kind is LinkKind.PART:
                state, best = self._review.state(link.parent), self._coverage.best(link.parent)
                meant: Sequence[Link | Best] = state.links if state.stage.finished or not best else [best]
                if any(each.target == target and each.relation in (Relation.EXACT, Relation.CLOSE) for each in meant):
                    reason = (
                        f"{self._say(decision)}. But {self._source(link.child)} is {'probably ' * link.guessed}a part "
                        f"of {self._source(link.parent)}, and a part is no kind of its whole. Look for a target for "
                        "the part itself, or make this link related."
                    )
                    yield finding(Kind.PART_AS_KIND, reason, decision)
                    return

    def _stray(self, decision: Decision, target: str) -> Iterator[Finding]:
        if stray := self._around.stray(decision.source, target):
            where = f"under {self._source(stray.category)}" if stray.category else "of this vocabulary"
            reason = (
                f"{self._say(decision)}, which is in {self._place(stray.place)}. Of the {stray.neighbours} other "
                f"targets {where}, {stray.in_place or 'none'} {'are' if stray.in_place > 1 else 'is'} there and "
                f"{stray.at_home} in {self._place(stray.home)}."
            )
            if stray.better:
                place = self._around.atlas.place(stray.better)
                reason += f" {self._target(stray.better)}, in {self._place(place)}, may suit better."
            yield finding(Kind.STRAY, reason, decision, better=stray.better or None, score=stray.score)

    def _to(self, target: str, index: Mapping[str, set[str]]) -> list[Link]:
        sources = sorted(index.get(target, ()))
        return [link for uri in sources for link in self._review.state(uri).links if link.target == target]

    def _pair(self, kind: Kind, one: Decision, other: Decision, why: str) -> Finding:
        return finding(kind, f"{self._say(one)}, and {self._say(other)}. {why}", one, other)

    def _say(self, decision: Decision) -> str:
        return sentence(self._review, decision, self._languages)

    def _source(self, uri: str) -> str:
        return f"“{self._review.source.label(uri, self._languages)}”"

    def _place(self, uri: str) -> str:
        return self._target(uri).replace(f" ({RecordType.HIERARCHY})", "")

    def _target(self, uri: str) -> str:
        return f"“{self._review.target.label(uri, self._languages)}”"


def _exact(decision: Decision) -> bool:
    return decision.verdict is Verdict.EXACT and not decision.components


def _flat(decision: Decision) -> dict[str, Verdict]:
    """An accepting decision's verdict on each of its targets."""
    if not decision.components:
        return dict.fromkeys(decision.targets, decision.verdict)
    return {each.uri: Verdict(each.relation) for each in decision.plain_links}
