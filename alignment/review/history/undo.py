"""Taking back a step: all the entries that one person recorded together."""

from collections import defaultdict
from operator import attrgetter

from alignment.model.decision import Creator, Decision, Verdict
from alignment.model.errors import NotFoundError
from alignment.review.history.state import not_undone
from alignment.review.review import Review

RECORDED_BY = "recorded_by"  # in details: loaded decisions name their first creators, and this holds the loader's key


def batches(review: Review, by: Creator) -> list[list[Decision]]:
    """A person's steps that still stand, the latest first."""
    found = defaultdict(list)
    with review.lock:
        for entry in not_undone(sorted(review.entries, key=attrgetter("recorded", "id"))):
            if (entry.verdict is not Verdict.UNDO or entry.topic) and _recorded_by(entry, by):
                found[entry.batch].append(entry)
    return [entries[::-1] for entries in found.values()]


def undo(review: Review, by: Creator, batch: str | None = None) -> list[Decision]:
    """Take back a batch of one's own, by default the latest that stands. Returns its entries."""
    with review.lock:
        review.refresh()
        entries = next((each for each in batches(review, by) if batch in (None, each[0].batch)), None)
        if not entries:
            namesakes = {str(e.creator) for e in review.entries if e.creator.name == by.name} - {str(by)}
            hint = f" The log knows this name as: {', '.join(sorted(namesakes))}." if namesakes else ""
            raise NotFoundError(f"{by} has nothing to undo here. Reviewers can only undo their own work.{hint}")
        review.record(Decision(each.source, Verdict.UNDO, each.target, by, undoes=each.id) for each in entries)
    return entries


def _recorded_by(entry: Decision, person: Creator) -> bool:
    return bool(entry.details.get(RECORDED_BY, entry.creator.key) == person.key)
