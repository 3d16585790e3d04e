"""Accepting many links as one step."""

from collections.abc import Iterable, Sequence

from alignment.model.decision import Creator
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.review import bulk
from alignment.review.review import Review
from alignment.tasks.review.recorded import Recorded

_NAMED = 10
_ANYONE = Creator("a reviewer")


def propose(review: Review, confidence: float, branch: str = "", by: Creator | None = None) -> list[bulk.Row]:
    """The open terms whose first candidate reaches a confidence. `branch` is a URI, an id or a label."""
    if not 0 <= confidence <= 1:
        raise AlignmentError(Notice("bulk-confidence", given=confidence))
    wanted = bulk.Wanted((confidence, 1.0), branch=review.source.resolve(branch).uri if branch else "")
    return bulk.rows(review, bulk.terms(review, wanted), by or _ANYONE)


def held_back(review: Review, rows: Iterable[bulk.Row], languages: Sequence[str] = ()) -> list[Notice]:
    return _naming("bulk-held-back", review, [each for each in rows if each.against], languages)


def accept(review: Review, rows: Sequence[bulk.Row], by: Creator) -> Recorded:
    """Record the rows as one batch, except those on whose terms anything was recorded since they were made."""
    with review.lock:
        review.refresh()
        overtaken = [each for each in rows if len(review.history(each.source)) != each.seen]
        skipped = {each.source for each in overtaken}
        entries = review.record(each.decision(by) for each in rows if each.source not in skipped)
    return Recorded(entries, _naming("bulk-overtaken", review, overtaken))


def _naming(code: str, review: Review, rows: Sequence[bulk.Row], languages: Sequence[str] = ()) -> list[Notice]:
    labels = [review.source.label(each.source, languages) for each in rows[:_NAMED]]
    return [Notice(code, number=len(rows), terms=labels, more=" and others" * (len(rows) > _NAMED))] if rows else []
