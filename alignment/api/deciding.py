"""Recording decisions and taking them back."""

from __future__ import annotations

from alignment.api.common import AAT, Methods, Who, warn, who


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
        from alignment.tasks.review import deciding

        review, targets = self._workspace.review(name, target), [str(each) for each in concepts]
        warn(deciding.decide(review, str(source), verdict, targets, who(by), comment=comment, settles=settle).notices)

    def withdraw(self, name: str, source: str, *concepts: str, by: Who, target: str = AAT) -> int:
        """Take away one's decision on a pair or compound, or all on the term. Returns how many were withdrawn."""
        from alignment.tasks.review import deciding

        review = self._workspace.review_without_aat(name, target)
        return len(deciding.withdraw(review, str(source), who(by), [str(each) for each in concepts]).entries)

    def comment(self, name: str, source: str, text: str, *, by: Who, target: str = AAT) -> None:
        """Write a comment on a term. It is exported with the term's links."""
        from alignment.tasks.review import deciding

        deciding.comment(self._workspace.review_without_aat(name, target), str(source), text, who(by))

    def undo(self, name: str, *, by: Who, target: str = AAT) -> int:
        """Take back one's latest decision, load or other batch. Returns the number of entries withdrawn."""
        from alignment.tasks.review import deciding

        return len(deciding.undo(self._workspace.review_without_aat(name, target), who(by)).entries)
