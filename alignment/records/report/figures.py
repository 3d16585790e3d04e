"""What the report says, as numbers and rows. Its links are those of an export with the derived links."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from alignment.exchange.readiness import Readiness, readiness
from alignment.model.decision import Creator, Decision, Verdict
from alignment.model.relation import Relation
from alignment.review import overview, team
from alignment.review.findings.checks import Finding
from alignment.review.findings.listing import findings
from alignment.review.history.state import Link, Stage, in_force
from alignment.review.inheritance.coverage import coverage
from alignment.review.review import Review
from alignment.review.selection import Selection, select
from alignment.review.spot_checks import Result
from alignment.review.standing import Standing, State, standings
from alignment.review.uptake import Band, uptake

_SAME = (Relation.EXACT, Relation.CLOSE)
_WAITING = (State.OPEN, State.HELD, State.DISPUTED)


@dataclass
class Share:
    """Of some terms, how many have a decided and how many a derived link."""

    decided: int = 0
    derived: int = 0

    @property
    def total(self) -> int:
        return self.decided + self.derived


@dataclass
class Contribution:
    creator: Creator
    ways: Counter[str] = field(default_factory=Counter)  # decisions by the kind of their origin
    second_opinions: int = 0
    times: list[datetime] = field(default_factory=list)


class Lacking(NamedTuple):
    """A term to which the target has no equivalent."""

    uri: str
    broader: Sequence[str]  # the nearest of the target's concepts
    through: str  # the term whose link says so: this one, or one above it
    no_match: bool


class Waiting(NamedTuple):
    uri: str
    stage: Stage


@dataclass(frozen=True)
class Figures:
    review: Review
    readiness: Readiness
    terms: Counter[State]
    objects: Counter[State]  # empty where the vocabulary has no counts
    relations: Mapping[Relation, Share]  # links
    by_group: int  # of the derived terms, those that a confirmed group covers; the hierarchy covers the others
    hierarchies: Mapping[str, Share]  # terms, by the URI of the target's hierarchy, the largest first
    contributions: Sequence[Contribution]
    answered: int  # terms that someone has answered
    checked_twice: int  # of those, the ones that a second person has answered too
    agreement: Sequence[team.Agreement]
    spot_checks: Sequence[Result]
    uptake: Sequence[Band]
    findings: Sequence[Finding]
    waiting: Sequence[Waiting]  # the commonest first, as is the next
    lacking: Sequence[Lacking]


def gather(review: Review, spot_checks: Sequence[Result], languages: Sequence[str] = ()) -> Figures:
    with review.lock:
        selection, stages, counts = select(review, "expanded"), dict(coverage(review).stages), review.source.counts
        standing = {uri: each for uri, each in standings(review, selection).items() if uri in stages}
        commonest = sorted(standing, key=lambda uri: -counts.get(uri, 0))
        objects = Counter[State]()
        for uri, each in standing.items():
            objects[each.state] += counts.get(uri, 0)
        answerers = [_answerers(review, uri) for uri in standing]
        return Figures(
            review,
            readiness(review),
            Counter(each.state for each in standing.values()),
            +objects,
            _relations(standing),
            len({each.source for each in selection.derived if each.group}),
            _hierarchies(review, standing),
            _contributions(selection, standing),
            sum(map(bool, answerers)),
            sum(len(each) > 1 for each in answerers),
            team.agreement(review),
            spot_checks,
            uptake(review),
            findings(review, languages=languages),
            [Waiting(uri, stages[uri]) for uri in commonest if standing[uri].state in _WAITING],
            [found for uri in commonest if (found := _lacking(review, uri, standing[uri].state))],
        )


def _answerers(review: Review, uri: str) -> set[str]:
    """Who has answered a term that has an answer now. One who was overruled in a dispute has checked it too."""
    state = review.state(uri)
    if not state.disputes and not any(each.verdict.relation or each.verdict is Verdict.NONE for each in state.opinions):
        return set()
    entries = in_force(review.history(uri))
    accepted = {each.target for each in entries if each.verdict.relation}
    return {
        each.creator.key
        for each in entries
        if each.verdict.relation
        or each.verdict is Verdict.NONE
        or (each.verdict is Verdict.REJECT and each.target in accepted)
    }


def _add(share: Share, standing: Standing) -> None:
    if standing.state is State.DERIVED:
        share.derived += 1
    else:
        share.decided += 1


def _relations(standing: Mapping[str, Standing]) -> dict[Relation, Share]:
    shares = {relation: Share() for relation in Relation}
    for each in standing.values():
        for link in each.links:
            _add(shares[link.relation], each)
    return shares


def _hierarchies(review: Review, standing: Mapping[str, Standing]) -> dict[str, Share]:
    target, shares = review.target, defaultdict[str, Share](Share)
    linked = {link.uri for each in standing.values() for link in each.links}
    places = {uri: overview.hierarchy(target, uri) for uri in linked if uri in target}
    for each in standing.values():
        for place in dict.fromkeys(places[link.uri] for link in each.links if link.uri in places):
            _add(shares[place], each)
    return dict(sorted(shares.items(), key=lambda each: -each[1].total))


def _contributions(selection: Selection, standing: Mapping[str, Standing]) -> list[Contribution]:
    """A link is credited to whoever said it first, as in the exports."""
    people: dict[str, Contribution] = {}

    def of(decision: Decision) -> Contribution:
        found = people.setdefault(decision.creator.key, Contribution(decision.creator))
        found.times.append(decision.time)
        return found

    for decision in (*(link.decision for link in selection.links), *selection.no_matches):
        if decision.source in standing:
            of(decision).ways[decision.origin.kind] += 1
    for decision in (each for link in selection.links if link.source in standing for each in link.confirmations):
        of(decision).second_opinions += 1
    return sorted(people.values(), key=lambda each: -each.ways.total())


def _lacking(review: Review, uri: str, state: State) -> Lacking | None:
    """Only where a person has said so of this very term. A derived link, or a tick in a list, is no such search."""
    own = review.state(uri)
    if state not in (State.DECIDED, State.NO_MATCH) or any(link.relation in _SAME for link in own.links):
        return None
    if own.links and all(link.decision.origin.kind in ("group", "bulk") for link in own.links):
        return None
    for links in (own.links, coverage(review).inherited(uri), _of_head(review, uri)):
        if nearest := [x for x in links if x.passes_down and not own.rejects(x.target, Relation.BROAD)]:
            return Lacking(uri, [link.target for link in nearest], nearest[0].source, not own.links)
    return Lacking(uri, (), "", not own.links)


def _of_head(review: Review, uri: str) -> Sequence[Link]:
    """In a list without a hierarchy, "wine jug" is named as a kind of "jug"."""
    member = review.groups.members.get(uri)
    return review.state(member.head).links if member and member.kind == "kind" and not member.doubt else ()
