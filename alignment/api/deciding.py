"""Recording decisions and taking them back."""

from __future__ import annotations

from typing import TYPE_CHECKING

from alignment.api.common import AAT, Methods, Who, warn, who

if TYPE_CHECKING:
    pass


class Deciding(Methods):
    def decide(
        self,
        name: str,
        source: str,
        verdict: str,
        *concepts: str,
        by: Who,
        comment: str = "",
        settle: bool = False,
        target: str = AAT,
    ) -> None:
        """Record exact, close, broad, narrow, related, reject, unsure or none. Several concepts make a compound."""
        from alignment.review import deciding

        review, (head, *rest) = self._workspace.review(name, target), [str(each) for each in concepts] or [""]
        decision = deciding.resolve(
            review, str(source), verdict, head or None, who(by), components=rest, comment=comment, settles=settle
        )
        review.record([decision])
        warn(deciding.warnings(review, decision))

    def undo(self, name: str, *, by: Who, target: str = AAT) -> int:
        """Take back one's latest decision, load or other batch. Returns the number of entries withdrawn."""
        from alignment.tasks import deciding

        return len(deciding.undo(self._workspace.review_without_aat(name, target), who(by)).entries)
