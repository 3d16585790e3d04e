"""Deciding on a term, and taking a step back."""

from collections.abc import Sequence
from dataclasses import dataclass

from alignment.model.decision import Creator, Decision
from alignment.model.notice import Notice
from alignment.review.history import undo as steps
from alignment.review.review import Review


@dataclass(frozen=True)
class Step:
    """The entries that were recorded, or taken back, together."""

    entries: Sequence[Decision]
    notices: Sequence[Notice] = ()


def undo(review: Review, by: Creator, batch: str | None = None) -> Step:
    """Take back a step of one's own, by default the latest. `review_without_aat` gives a review that will do."""
    return Step(steps.undo(review, by, batch))


def batches(review: Review, by: Creator, origin: str = "") -> list[list[Decision]]:
    """A person's steps that can be undone, the latest first. `origin` keeps those of one kind, such as "import"."""
    return [each for each in steps.batches(review, by) if not origin or any(e.origin.kind == origin for e in each)]
