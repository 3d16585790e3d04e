"""Acting on findings: dismissing them, putting them back, and taking the better target."""

from collections.abc import Iterable

from alignment.model.decision import Creator, Decision, Origin, Verdict
from alignment.model.errors import AlignmentError
from alignment.review.findings.checks import Finding, Kind
from alignment.review.findings.listing import DISMISS, RESTORE, findings, pick
from alignment.review.review import Review
from alignment.tasks.review.recorded import Recorded


def dismiss(review: Review, ids: Iterable[str], by: Creator, reason: str) -> Recorded:
    """Take findings off the list. One comes back as a new finding if the links at fault change."""
    if not reason.strip():
        raise AlignmentError("Give the reason for dismissing a finding, for those who come after you.")
    chosen = pick(findings(review), ids, "open finding")
    if any(each.kind is Kind.DISPUTE for each in chosen):
        raise AlignmentError("A dispute cannot be dismissed. Settle it, so that its link can be exported.")
    return Recorded(review.record(_remark(each, DISMISS, by, reason.strip()) for each in chosen))


def restore(review: Review, ids: Iterable[str], by: Creator) -> Recorded:
    """Put dismissed findings back on the list."""
    chosen = pick(findings(review, dismissed=True), ids, "dismissed finding")
    return Recorded(review.record(_remark(each, RESTORE, by) for each in chosen))


def swap(review: Review, ids: Iterable[str], by: Creator) -> Recorded:
    """Reject stray links and accept their better targets in the same relation, as one batch.

    Rejecting another reviewer's link starts a dispute, as it does anywhere else.
    """
    decisions = []
    for each in pick(findings(review), ids, "open finding"):
        if not each.better:
            raise AlignmentError(f"Finding {each.id} proposes no better target. Decide on its concept, or dismiss it.")
        old = each.decisions[0]
        rest = tuple(uri for uri in old.components if uri != each.better)
        decisions += [
            Decision(old.source, Verdict.REJECT, old.target, by, components=old.components),
            Decision(old.source, old.verdict, each.better, by, origin=Origin("finding"), components=rest),
        ]
    return Recorded(review.record(decisions))


def _remark(about: Finding, topic: str, by: Creator, reason: str = "") -> Decision:
    # A finding on several concepts is always ruled on at the same one, so that the latest ruling is plain.
    source = min((each.source for each in about.decisions), default=about.source)
    details = {"finding": about.id, "kind": about.kind.value}
    return Decision(source, Verdict.REMARK, None, by, reason, topic=topic, details=details)
