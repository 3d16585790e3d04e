"""The rows of a bulk acceptance: many terms, each with one proposed link and what speaks against it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from alignment.model.candidate import POOR, SURE
from alignment.model.concept import LinkKind
from alignment.model.decision import Creator, Decision, Origin, Verdict
from alignment.model.notice import Notice
from alignment.model.relation import Relation
from alignment.review import deciding
from alignment.review.history.state import Stage
from alignment.review.inheritance.coverage import coverage
from alignment.review.queue import Filter, Order, queue
from alignment.review.review import Review

Chosen = Mapping[str, tuple[str, Relation]]  # by term: a target and a relation in place of its first candidate


class State(StrEnum):
    OPEN = "open"
    IMPROVABLE = "improvable"
    COVERED = "covered"
    UNSURE = "unsure"


@dataclass(frozen=True, slots=True)
class Wanted:
    confidence: tuple[float, float] = (SURE, 1.0)
    text: str = ""
    branch: str = ""
    group: str = ""  # a head: it and its members
    state: State = State.OPEN


@dataclass(frozen=True, slots=True)
class Row:
    source: str
    target: str  # "" if the term has no candidate
    relation: Relation
    confidence: float | None  # None if a person chose the target
    seen: int  # the length of the term's history when the row was made
    against: tuple[Notice, ...] = ()  # why it is held back

    def decision(self, by: Creator) -> Decision:
        origin = Origin("bulk") if self.confidence is None else Origin("bulk", 1, self.confidence)
        return Decision(self.source, Verdict(self.relation), self.target, by, origin=origin)


def terms(review: Review, wanted: Wanted) -> list[str]:
    """In tree order; where objects are counted, the commonest first."""
    improvable = wanted.state is State.IMPROVABLE
    stages = () if improvable else (Stage(wanted.state),)
    with review.lock:
        uris = queue(review, Filter(stages, wanted.branch, text=wanted.text, improvable=improvable), Order.TREE)
        if wanted.group:
            members = {wanted.group, *review.groups.family(wanted.group)}
            uris = [uri for uri in uris if uri in members]
    # Outside the lock: on a long list this takes seconds, for which no reviewer should wait.
    if wanted.confidence != (0.0, 1.0):
        best, (low, high) = coverage(review).best, wanted.confidence
        uris = [uri for uri in uris if low <= (first.confidence if (first := best(uri)) else 0.0) <= high]
    return sorted(uris, key=lambda uri: -review.source.counts.get(uri, 0))


def rows(
    review: Review, uris: Iterable[str], by: Creator, chosen: Chosen | None = None, languages: Sequence[str] = ()
) -> list[Row]:
    """Each term with its first candidate, or with what `chosen` gives it. Nothing is recorded."""
    found = [_row(review, uri, (chosen or {}).get(uri)) for uri in uris]
    exact: dict[str, dict[str, str]] = defaultdict(dict)
    for each in found:
        if each.target and each.relation is Relation.EXACT:
            exact[each.target].setdefault(review.groups.standard(each.source), each.source)
    for at, each in enumerate(found):
        against = _against(review, each, by, languages)
        if each.relation is Relation.EXACT and len(rivals := exact[each.target]) > 1:
            other = next(uri for key, uri in rivals.items() if key != review.groups.standard(each.source))
            against.append(Notice("bulk-two-exact", other=review.source.label(other, languages)))
        found[at] = replace(each, against=tuple(against))
    return found


def takes_part_for_kind(review: Review, proposal: Decision) -> bool:
    """Whether it gives a part the broad link of its whole, as in "a belt buckle is a belt"."""
    if proposal.verdict is not Verdict.BROAD:
        return False
    with review.lock:
        covered = coverage(review)
        wholes = [
            each.parent for each in covered.inheritance.parent_links(proposal.source) if each.kind is LinkKind.PART
        ]
        theirs = [link.target for whole in wholes for link in review.state(whole).links]
        return proposal.target in theirs + [best.target for whole in wholes if (best := covered.best(whole))]


def _row(review: Review, uri: str, chosen: tuple[str, Relation] | None) -> Row:
    seen = len(review.history(uri))
    if chosen:
        return Row(uri, *chosen, None, seen)
    best = coverage(review).best(uri)
    return Row(uri, *best, seen) if best else Row(uri, "", Relation.BROAD, 0.0, seen)


def _against(review: Review, row: Row, by: Creator, languages: Sequence[str]) -> list[Notice]:
    if not row.target:
        return [Notice("bulk-no-candidate")]
    if row.confidence is not None and row.confidence < POOR:
        return [Notice("bulk-poor")]
    if review.state(row.source).rejects(row.target, row.relation):
        return [Notice("bulk-rejected")]
    found = deciding.warnings(review, row.decision(by), languages)
    return found or [Notice("bulk-part")] * takes_part_for_kind(review, row.decision(by))
