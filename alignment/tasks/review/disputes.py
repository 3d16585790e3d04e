"""Ending a dispute between reviewers, and choosing among their exact targets."""

from collections.abc import Sequence

from alignment.model.decision import Creator, Decision, Origin, Verdict
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.review import team
from alignment.review.history.state import Link
from alignment.review.review import Review
from alignment.tasks.review.recorded import Recorded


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


def keep_exact(review: Review, chosen: Sequence[Link], by: Creator, comment: str = "") -> Recorded:
    """Of a term's rival exact links, accept these and reject the others, whose opinions then no longer count."""
    with review.lock:
        review.refresh()
        source = chosen[0].source
        rivals = team.rivals(review).get(source, [])
        if any(link not in rivals for link in chosen):
            raise AlignmentError(Notice("changed-meanwhile"))
        rulings = [
            Decision(source, Verdict.EXACT, link.target, by, comment, components=link.components, settles=True)
            if link in chosen
            else Decision(source, Verdict.REJECT, link.target, by, comment, components=link.components, settles=True)
            for link in sorted(rivals, key=lambda link: link in chosen)
        ]
        return Recorded(review.record(rulings))
