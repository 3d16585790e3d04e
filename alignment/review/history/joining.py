"""What must be looked at when another copy's entries join a review: whose terms they are about, and their order."""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field

from alignment.model.decision import Decision, Origin, Verdict
from alignment.model.terms import Look, Trace
from alignment.review.history.clocks import by_the_clock
from alignment.review.history.order import ORDER
from alignment.review.history.placing import Doubt, Placer, exact_look, seen_term
from alignment.review.history.snapshot import Portrait, portrait
from alignment.review.history.state import compute, in_force, replaces
from alignment.review.history.undo import RECORDED_BY
from alignment.review.review import Review

Sighting = tuple[str, Portrait, str]  # a URI, how it looked, and in which release


def matched(ours: Placer, theirs: Placer | None, sightings: Sequence[Sighting]) -> dict[Look, Trace]:
    """Our terms for those of the other copy that we cannot place by ourselves. An id alone is never enough."""
    earlier: dict[str, list[Look]] = defaultdict(list)
    for look, trace in theirs.history.looks.items() if theirs else ():
        if not trace.by_id:
            earlier[trace.name].append(look)
    found = {}
    for uri, seen, release in sightings:
        placed = ours.place(uri, seen, release)
        if isinstance(placed, Doubt) and placed.name == exact_look(uri, seen):
            was = ours.history.looks.get(exact_look(uri, seen), Trace("")).name
            there = theirs.place(uri, seen, release) if theirs else None
            looks = [(uri, seen)]
            if theirs and isinstance(there, str) and there in theirs.vocabulary:
                looks.append((there, portrait(theirs.vocabulary, there)))
            places = {ours.standing_as(seen_term(*each)) for each in looks}
            places |= {_known_as(ours, each) for each in earlier.get(there if isinstance(there, str) else "", ())}
            if len(places := {each for each in places if each and was != Trace.refusing(each).name}) == 1:
                found[exact_look(uri, seen)] = Trace(places.pop())
    return found


def _known_as(ours: Placer, look: Look) -> str:
    """The term of ours that has, or once had, this look."""
    if look.uri in ours.vocabulary and ours.term(look.uri).look == look:
        return look.uri
    trace = ours.history.looks.get(look, Trace(""))
    return trace.name if trace.name in ours.vocabulary and not trace.by_id else ""


def opposite_answers(one: Placer, other: Placer) -> Iterator[tuple[str, str]]:
    """(before, now) that one copy takes for the same term, while the other has both as different ones."""
    asked = {each.before for each in other.history.questions}
    for name, term in other.history.gone.items():
        trace = one.history.looks.get(term.look)
        if trace and trace.name in one.vocabulary and name not in asked:
            now = one.term(trace.name)
            if now.place != term.place and other.standing_as(now):
                yield term.place, now.place


@dataclass
class Joined:
    back: list[Decision] = field(default_factory=list)  # undone here, and standing again through the other copy
    changed_mind: list[Decision] = field(default_factory=list)  # the later of one person's two opinions
    unsure: list[Decision] = field(default_factory=list)  # the same, where a wrong clock leaves the order open
    corrections: list[Decision] = field(default_factory=list)  # remarks to record, which put entries in order


def examine(review: Review, only_ours: Container[str], only_theirs: Container[str]) -> Joined:
    """After the entries have been added. The arguments hold the ids that one copy had and the other lacked."""
    joined = Joined()
    for uri in dict.fromkeys(each.source for each in review.entries if each.id in only_theirs):
        history = review.history(uri)
        ours, theirs = ([each for each in history if each.id in side] for side in (only_ours, only_theirs))
        if not ours or not theirs:
            continue
        apart, credible = by_the_clock(ours, theirs)
        ids, slots = {each.id for each in apart}, iter(apart)
        ordered = [next(slots) if each.id in ids else each for each in history]
        opinions = compute(ordered).opinions
        if set(_ids(opinions)) != set(_ids(review.state(uri).opinions)):
            details = {ORDER: list(_ids(apart)), RECORDED_BY: ""}
            joined.corrections.append(
                Decision(
                    uri, Verdict.REMARK, None, apart[-1].creator, "", Origin("merge"), topic=ORDER, details=details
                )
            )
        standing = set(_ids(in_force(history)))
        undone = {_gist(each) for each in history if each.id not in standing and each.id not in only_theirs}
        for each in opinions:
            rivals = [e for e in (ours if each.id in only_theirs else theirs) if e.id in standing and each.id in ids]
            if any(_overrules(each, rival) for rival in rivals):
                (joined.changed_mind if credible else joined.unsure).append(each)
            elif each.id in only_theirs and _gist(each) in undone:
                joined.back.append(each)
    return joined


def _overrules(opinion: Decision, other: Decision) -> bool:
    own = opinion.creator.key == other.creator.key and other.verdict not in (Verdict.UNDO, Verdict.REMARK)
    return own and _gist(opinion) != _gist(other) and replaces(opinion, other)


def _gist(entry: Decision) -> object:
    return entry.creator.key, entry.verdict, frozenset(entry.targets), entry.rejected


def _ids(entries: Sequence[Decision]) -> Iterator[str]:
    return (each.id for each in entries)
