"""Two ways back. Undoing a step restores what was there before it; withdrawing an opinion leaves nothing in its place.

Both are entries with the verdict UNDO. Those of a withdrawal have a topic, which makes them a step that can be undone.
"""

from collections.abc import Container, Iterator, Sequence
from operator import attrgetter

from alignment.model.decision import Creator, Decision, Verdict
from alignment.model.errors import NotFoundError
from alignment.model.notice import Notice
from alignment.review.history.state import compute, in_force, not_undone
from alignment.review.review import Review

RECORDED_BY = "recorded_by"  # in details: loaded decisions name their first creators, and this holds the loader's key
WITHDRAWN = "withdraw"


class _Batches:
    """The entries of each step, in the order of the log."""

    def __init__(self, review: Review) -> None:
        self._entries, self._read = review.entries, 0
        self._found: dict[str, list[Decision]] = {}

    def follow(self) -> dict[str, list[Decision]]:
        for entry in self._entries[self._read :]:
            self._found.setdefault(entry.batch, []).append(entry)
        self._read = len(self._entries)
        return self._found


def recorded(review: Review, batch: str) -> list[Decision]:
    """All entries of a step, undone or not."""
    with review.lock:
        return list(review.view(_Batches).follow().get(batch, ()))


def batches(review: Review, by: Creator) -> Iterator[list[Decision]]:
    """A person's steps that still stand, the latest first. Use it under the review's lock."""
    for entries in sorted(review.view(_Batches).follow().values(), key=lambda each: each[-1].recorded, reverse=True):
        if own := _standing(review, entries, by):
            yield own


def undo(review: Review, by: Creator, batch: str | None = None, step: str = "") -> list[Decision]:
    """Take back a step of one's own, by default the latest. Returns its entries. `step` names the undo's own batch."""
    with review.lock:
        review.refresh()
        entries = _standing(review, recorded(review, batch), by) if batch else next(batches(review, by), [])
        if not entries:
            names = {str(e.creator) for e in review.entries if e.creator.name == by.name and e.creator.key != by.key}
            if names:
                raise NotFoundError(Notice("nothing-to-undo-under-this-name", by=str(by), names=sorted(names)))
            raise NotFoundError(Notice("nothing-to-undo", by=str(by)))
        review.record(Decision(e.source, Verdict.UNDO, e.target, by, undoes=e.id, batch=step) for e in entries)
    return entries


def with_replaced(history: Sequence[Decision], withdrawn: Sequence[Decision]) -> list[Decision]:
    """These entries of one term, and the earlier ones of the same people that would come back in their place."""
    rest, found = in_force(history), list(withdrawn)
    people, standing = {each.creator.key for each in found}, {each.id for each in compute(rest).opinions}
    while True:
        gone = {each.id for each in found}
        rest = [each for each in rest if each.id not in gone]
        back = [each for each in compute(rest).opinions if each.id not in standing and each.creator.key in people]
        if not back:
            return found
        found += back


def is_own(entry: Decision, person: Creator) -> bool:
    """Whether the person made the entry, or loaded it."""
    return entry.creator.key == person.key or _recorded_by(entry, person)


def _standing(review: Review, entries: Sequence[Decision], by: Creator) -> list[Decision]:
    def alive(entry: Decision) -> Container[str]:
        return set(map(attrgetter("id"), not_undone(review.history_with(entry))))

    own = (each for each in entries if (each.verdict is not Verdict.UNDO or each.topic) and _recorded_by(each, by))
    return [each for each in own if each.id in alive(each)]


def _recorded_by(entry: Decision, person: Creator) -> bool:
    return bool(entry.details.get(RECORDED_BY, entry.creator.key) == person.key)
