"""Many decisions as one batch, which one step undoes."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from alignment.model.decision import Creator, Decision, now
from alignment.review.coverage import Stage, coverage
from alignment.review.review import Review
from alignment.review.state import in_force


def accept(review: Review, proposals: Iterable[Decision]) -> list[Decision]:
    """Record proposals from `deciding.confident`, except those that somebody has overtaken since they were shown."""
    with review.lock:
        review.refresh()
        stages = coverage(review).stages
        return review.record(
            replace(each, time=now())
            for each in proposals
            if stages.get(each.source) in (Stage.OPEN, Stage.COVERED)
            and not review.state(each.source).rejects(each.target or "", each.verdict.relation)
        )


def batches(review: Review, by: Creator) -> list[list[Decision]]:
    """A reviewer's bulk steps that still stand, newest first: acceptances, loaded files and rulings."""
    found = defaultdict(list)
    for entry in in_force(review.entries):
        if entry.details.get("recorded_by", entry.creator.key) == by.key:
            found[entry.batch].append(entry)
    return [entries for entries in reversed(found.values()) if len(entries) > 1 or entries[0].origin.kind == "bulk"]
