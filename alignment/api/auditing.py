"""Looking decisions over: findings and the re-check."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal

from alignment.api.common import AAT, Methods, Who, choice, several, warn, who

if TYPE_CHECKING:
    from pandas import DataFrame

    from alignment.review.findings.recheck import Touched
    from alignment.review.review import Review


class Auditing(Methods):
    def findings(self, name: str, *, target: str = AAT) -> DataFrame:
        """Accepted links that stray from their neighbours or conflict, each with the reason."""
        from alignment.exchange import frames
        from alignment.review.findings.listing import findings

        review = self._workspace.review(name, target)
        rows = (
            (
                *(each.id, each.kind, *frames.named(review.source, each.source)),
                *(*frames.named(review.target, each.target), each.reason, *frames.named(review.target, each.better)),
            )
            for each in findings(review)
        )
        ends = ("source_uri", "source_label", "target_uri", "target_label")
        return frames.frame(rows, "id", "kind", *ends, "reason", "better_uri", "better_label")

    def dismiss(self, name: str, ids: str | Iterable[str], *, by: Who, reason: str, target: str = AAT) -> None:
        """Take findings off the list."""
        from alignment.tasks.review.findings import dismiss

        dismiss(self._workspace.review(name, target), several(ids), who(by), reason)

    def recheck(self, name: str, *, target: str = AAT) -> DataFrame:
        """The decisions that a new release of either side touches. Nothing changes."""
        from alignment.exchange import frames
        from alignment.review.findings import recheck

        review = self._workspace.review(name, target)
        warn(recheck.notices(review))
        rows = (
            (
                *(each.id, *_link(review, each)),
                *(", ".join(each.causes), " ".join(each.reasons), each.proposed),
            )
            for each in recheck.recheck(review)
        )
        return frames.frame(rows, "id", *frames.LINK, "causes", "reasons", "proposal")

    def answer_recheck(
        self,
        name: str,
        ids: str | Iterable[str],
        answer: Literal["accept", "keep", "withdraw"],
        *,
        by: Who,
        target: str = AAT,
    ) -> None:
        """Accept what `recheck` proposes, keep the decisions as they are, or withdraw them."""
        from alignment.tasks.review import recheck

        actions = {"accept": recheck.accept, "keep": recheck.keep, "withdraw": recheck.withdraw}
        warn(actions[choice(actions, answer)](self._workspace.review(name, target), several(ids), who(by)).notices)


def _link(review: Review, touched: Touched) -> tuple[object, ...]:
    """A held decision names the term that its maker saw, not the one that has its URI now."""
    from alignment.exchange import frames
    from alignment.review.history.snapshot import SEEN

    first = touched.decisions[0]
    uri, label, *rest = frames.link(review, touched.source, first.verdict, touched.target)
    seen = first.details.get(SEEN, {}).get("source") if touched.held or touched.source not in review.source else None
    return (uri, seen["label"] if seen else label, *rest)
