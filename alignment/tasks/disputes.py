"""Ending a dispute between reviewers."""

from alignment.model.decision import Creator, Decision, Origin
from alignment.model.errors import AlignmentError
from alignment.review.review import Review
from alignment.tasks.recorded import Recorded


def settle(review: Review, opinion: Decision, by: Creator, comment: str = "") -> Recorded:
    """End a dispute in favour of one opinion. Those against it stay in the log and no longer count."""
    with review.lock:
        review.refresh()
        if not any(opinion in dispute.opinions for dispute in review.state(opinion.source).disputes):
            raise AlignmentError("Somebody has settled or changed this dispute meanwhile. Look at the term again.")
        ruling = Decision(
            opinion.source,
            opinion.verdict,
            opinion.target,
            by,
            comment,
            Origin("manual"),
            components=opinion.components,
            rejected=opinion.rejected,
            settles=True,
        )
        return Recorded(review.record([ruling]))
