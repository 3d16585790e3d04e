"""How far a review has come, and what in it needs attention."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from alignment.model.notice import Notice
from alignment.review import status as counting
from alignment.review.findings.checks import CONFLICTS, Finding
from alignment.review.findings.listing import findings
from alignment.review.findings.recheck import recheck
from alignment.review.review import Review


@dataclass(frozen=True, slots=True)
class StatusReport:
    review: Review
    counts: counting.Status
    conflicts: Sequence[Finding]
    to_recheck: int
    notices: Sequence[Notice]

    def as_json(self) -> dict[str, Any]:
        review, counts = self.review, self.counts
        return {
            "vocabulary": review.source.name,
            "target": review.target.name,
            **asdict(counts),
            **{"done": counts.done, "waiting": counts.waiting, "links": counts.links, "to_recheck": self.to_recheck},
            "conflicts": [finding_json(review, each) for each in self.conflicts],
        }


def status(review: Review) -> StatusReport:
    touched = len(recheck(review))
    counts = counting.status(review)
    counted = {"held-decisions": counts.held_decisions, "to-recheck": touched}
    notices = [Notice(code, number=number, name=review.source.name) for code, number in counted.items() if number]
    return StatusReport(review, counts, findings(review, kinds=CONFLICTS), touched, notices)


def finding_json(review: Review, finding: Finding) -> dict[str, Any]:
    dismissal = finding.dismissal
    return {
        "id": finding.id,
        "kind": finding.kind,
        "source": review.source.public_uri(finding.source),
        "target": finding.target and review.target.public_uri(finding.target),
        "reason": finding.reason,
        "better": finding.better and review.target.public_uri(finding.better),
        "dismissed": dismissal and {"by": str(dismissal.creator), "reason": dismissal.comment},
    }
