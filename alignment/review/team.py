"""Several reviewers on one vocabulary: who works where, second opinions, disputes and agreement."""

import threading
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations

from alignment.model.decision import Creator, Decision, Verdict
from alignment.model.relation import Relation
from alignment.review.history.state import Link, contradict, in_force
from alignment.review.review import Review

# Browsers wake a page in the background about once a minute.
LEASE_SECONDS = 90


@dataclass(frozen=True, slots=True)
class Seat:
    reviewer: Creator
    term: str | None  # on screen
    ahead: tuple[str, ...]  # loaded to come next
    seen: float


class Presence:
    """Where each reviewer is. It steers them apart and locks nothing."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._seats: dict[str, Seat] = {}
        self._lock = threading.Lock()

    def others(self, reviewer: Creator | None) -> list[Seat]:
        with self._lock:
            present = (seat for seat in self._seats.values() if self._clock() - seat.seen < LEASE_SECONDS)
            return [seat for seat in present if not reviewer or seat.reviewer.key != reviewer.key]

    def claim(self, reviewer: Creator | None, term: str | None, queue: Iterable[str], count: int) -> list[str]:
        """The next terms of a queue that nobody else has. When those run out, the last that others have loaded."""
        others = self.others(reviewer)
        watched = {term, *(seat.term for seat in others)}
        loaded = {uri for seat in others for uri in seat.ahead}
        free: list[str] = []
        spare: list[str] = []
        for uri in queue:
            if uri not in watched:
                (spare if uri in loaded else free).append(uri)
            if len(free) == count:
                break
        ahead = free or spare[::-1][: (len(spare) + 1) // 2][:count]
        if reviewer:
            with self._lock:
                self._seats[reviewer.key] = Seat(reviewer, term or next(iter(ahead), None), tuple(ahead), self._clock())
        return ahead


def presence(review: Review) -> Presence:
    return review.view(_presence)


def _presence(review: Review) -> Presence:
    return Presence()


def reviewers(review: Review) -> list[Creator]:
    """Everyone who has an entry in the log, by name."""
    with review.lock:
        return review.view(_Roll).follow()


class _Roll:
    def __init__(self, review: Review) -> None:
        self._entries, self._read = review.entries, 0
        self._people: dict[str, Creator] = {}

    def follow(self) -> list[Creator]:
        self._people.update((person.key, person) for person in {each.creator for each in self._entries[self._read :]})
        self._read = len(self._entries)
        return [self._people[key] for key in sorted(self._people)]


def awaits_second_review(review: Review, uri: str, by: Creator | None) -> bool:
    """Whether a finished concept rests on one person's word, and `by` has not yet given theirs."""
    state = review.state(uri)
    if not state.stage.finished or (by and any(each.creator.key == by.key for each in _answers(state.opinions))):
        return False
    if state.links:
        return any(not link.confirmations for link in state.links)
    return sum(each.verdict is Verdict.NONE for each in state.opinions) == 1


def _answers(opinions: Sequence[Decision]) -> list[Decision]:
    """Rejecting a candidate in passing is no answer on a concept."""
    return [each for each in opinions if each.verdict is not Verdict.REJECT]


@dataclass(frozen=True, slots=True)
class Case:
    """A disputed link. Each side holds the opinions that say the same."""

    source: str
    sides: tuple[tuple[Decision, ...], ...]


def disputes(review: Review) -> list[Case]:
    cases = []
    for uri, state in review.states().items():
        for dispute in state.disputes:
            sides = defaultdict(list)
            for each in dispute.opinions:
                sides[each.verdict, frozenset(each.targets), each.rejected].append(each)
            cases.append(Case(uri, tuple(map(tuple, sides.values()))))
    return cases


def rivals(review: Review) -> dict[str, list[Link]]:
    """By term, the exact links to different targets that no one reviewer has accepted together."""
    found = {}
    for uri, state in review.states().items():
        exact = [link for link in state.links if link.relation is Relation.EXACT] if state.links[1:] else []
        backers = [{each.creator.key for each in (link.decision, *link.confirmations)} for link in exact]
        if uri in review.source and any(one.isdisjoint(other) for one, other in combinations(backers, 2)):
            found[uri] = exact
    return found


@dataclass(frozen=True, slots=True)
class Agreement:
    """Of two reviewers, over the concepts on which both gave an answer."""

    one: Creator
    other: Creator
    same: int  # a link with the same target and relation, or both found no match, and nothing contradicts
    other_relation: int  # the same target under different relations
    different: int

    @property
    def shared(self) -> int:
        return self.same + self.other_relation + self.different


def agreement(review: Review) -> list[Agreement]:
    """Counts each reviewer's own last word before any settling, so that settling does not raise the figures."""
    tallies: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    people = {person.key: person for person in reviewers(review)}
    for uri in review.states():
        said: dict[str, list[Decision]] = defaultdict(list)
        for entry in in_force(review.history(uri)):
            if not entry.settles and entry.verdict not in (Verdict.REMARK, Verdict.UNSURE):
                earlier = said[entry.creator.key]
                earlier[:] = [*(each for each in earlier if not contradict(each, entry)), entry]
        for pair in combinations(sorted(said), 2):
            if outcome := _compare(said[pair[0]], said[pair[1]]):
                tallies[pair][outcome] += 1
    return [
        Agreement(people[one], people[other], tally["same"], tally["other relation"], tally["different"])
        for (one, other), tally in sorted(tallies.items())
    ]


def _compare(ones: Sequence[Decision], others: Sequence[Decision]) -> str | None:
    clashes = [(one, other) for one in ones for other in others if contradict(one, other)]
    if clashes:
        return "other relation" if all(a.verdict.relation and b.verdict.relation for a, b in clashes) else "different"
    first, second = ({(each.verdict, frozenset(each.targets)) for each in _answers(side)} for side in (ones, others))
    if first and second:
        return "same" if first & second else "different"
    return None
