"""Context review: everything that looks wrong among the decided links, most serious first."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Protocol, TypeVar

from alignment.model.decision import Decision
from alignment.model.errors import NotFoundError
from alignment.review.findings.checks import Checks, Finding, Kind, finding, short_id
from alignment.review.inheritance.coverage import coverage
from alignment.review.review import Review
from alignment.review.sentences import sentence

DISMISS, RESTORE = "dismiss", "restore"  # topics of remarks


def findings(
    review: Review, dismissed: bool = False, kinds: Collection[Kind] = tuple(Kind), languages: Sequence[str] = ()
) -> list[Finding]:
    """The open findings, or the dismissed ones."""
    found: dict[str, Finding] = {}
    with review.lock:
        checks, rulings = Checks(review, languages), dismissals(review)
        for state in review.states().values():
            for decision in (*(link.decision for link in state.links), *state.rejections):
                for each in checks.on(decision, kinds, every=True):
                    found.setdefault(each.id, each)
            for dispute in state.disputes:
                sides = " ".join(f"{e.creator}: {sentence(review, e, languages)}." for e in dispute.opinions)
                each = replace(finding(Kind.DISPUTE, sides, *dispute.opinions), target=dispute.target)
                found[each.id] = each
        if Kind.CYCLE in kinds:
            found.update((each.id, each) for each in _cycles(review, languages))
    order = list(Kind)
    return sorted(
        (
            replace(each, dismissal=rulings.get(each.id))
            for each in found.values()
            if each.kind in kinds and (each.id in rulings) == dismissed
        ),
        key=lambda each: (order.index(each.kind), each.score, each.source, each.id),
    )


def dismissals(review: Review) -> dict[str, Decision]:
    """The remarks that dismiss findings, by the finding's id."""
    with review.lock:
        return review.view(_Dismissals).current()


class _Dismissals:
    def __init__(self, review: Review) -> None:
        self._review, self._read = review, 0
        self._sources: set[str] = set()

    def current(self) -> dict[str, Decision]:
        review = self._review
        self._sources.update(
            entry.source for entry in review.entries[self._read :] if entry.topic in (DISMISS, RESTORE)
        )
        self._read = len(review.entries)
        remarks = [each for uri in self._sources for each in review.state(uri).remarks]
        latest = {each.details["finding"]: each for each in remarks if each.topic in (DISMISS, RESTORE)}
        return {key: each for key, each in latest.items() if each.topic == DISMISS}


class _Listed(Protocol):
    @property
    def id(self) -> str: ...


_Item = TypeVar("_Item", bound=_Listed)


def pick(items: Iterable[_Item], ids: Iterable[str], noun: str) -> list[_Item]:
    """The listed items with these ids; all of them must be there."""
    by_id = {each.id: each for each in items}
    wanted = dict.fromkeys(each.strip().lower() for each in ([ids] if isinstance(ids, str) else ids))
    if missing := [each for each in wanted if each not in by_id]:
        raise NotFoundError(f"There is no {noun} “{missing[0]}”. It may have been dealt with: list them again.")
    return [by_id[each] for each in wanted]


def _cycles(review: Review, languages: Sequence[str]) -> Iterator[Finding]:
    for cycle in coverage(review).inheritance.source.cycles(review.source.concepts):
        listed = ", ".join(f"“{review.source.label(uri, languages)}”" for uri in cycle)
        reason = (
            f"{listed} are each other's ancestors, so each inherits the links of the others. "
            "Mend the vocabulary, or stop inheritance at the one that belongs on top."
        )
        yield Finding(short_id(Kind.CYCLE, *cycle), Kind.CYCLE, cycle[0], None, reason)
