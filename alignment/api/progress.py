"""How far a review has come, and what follows from its decisions."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from alignment.api.common import AAT, Methods, Who, choice, several, warn, who

if TYPE_CHECKING:
    from pandas import DataFrame


class Progress(Methods):
    def queue(self, name: str, *, target: str = AAT) -> DataFrame:
        """The concepts that wait for a decision, first those that cover most, then those that might be improved."""
        from alignment.exchange import frames
        from alignment.review.inheritance.coverage import coverage
        from alignment.review.queue import to_do

        review = self._workspace.review(name, target)
        covered = coverage(review)
        rows = (
            (*frames.named(review.source, uri), covered.stages[uri], covered.settles(uri), covered.reach(uri))
            for uri in to_do(review)
        )
        return frames.frame(rows, "source_uri", "source_label", "state", "settles", "objects")

    def status(self, name: str, *, target: str = AAT) -> dict[str, Any]:
        """Progress, counts by relation, and conflicts."""
        from alignment.tasks.review.status import status

        report = status(self._workspace.review(name, target))
        warn(report.notices)
        return report.as_json()

    def derived(self, name: str, *, full: bool = False, target: str = AAT) -> DataFrame:
        """The links that cover undecided concepts; with `full`, all that follow through both hierarchies."""
        from alignment.exchange import frames
        from alignment.review.inheritance.coverage import coverage
        from alignment.review.selection import closure

        review = self._workspace.review(name, target)
        rows = (
            (
                *frames.link(review, each.source, each.relation, each.target),
                review.source.public_uri(each.support.source),
            )
            for each in (closure(review) if full else coverage(review).all_derived())
        )
        return frames.frame(rows, *frames.LINK, "derived_from")

    def suspected_parts(self, name: str, *, target: str = AAT) -> DataFrame:
        """Concepts that are named like parts of their parents. They inherit nothing until someone rules."""
        from alignment.exchange import frames
        from alignment.model.concept import LinkKind
        from alignment.review.inheritance.coverage import coverage

        review = self._workspace.review(name, target)
        links = coverage(review).inheritance.suspected(LinkKind.PART)
        rows = ((*frames.named(review.source, each.child), *frames.named(review.source, each.parent)) for each in links)
        return frames.frame(rows, "source_uri", "source_label", "parent_uri", "parent_label")

    def rule(
        self,
        name: str,
        sources: str | Iterable[str],
        ruling: str,
        *,
        by: Who,
        parent: str = "",
        comment: str = "",
        settle: bool = False,
        target: str = AAT,
    ) -> None:
        """Record stop, resume, part-of or kind-of on concepts, as one batch. An only parent needs no naming."""
        from alignment.review.inheritance.rules import Ruling
        from alignment.tasks.review import rulings

        review, said = self._workspace.review(name, target), Ruling(choice(Ruling, ruling))
        pairs = [rulings.resolve(review, each, said, parent) for each in several(sources)]
        warn(rulings.rule(review, said, pairs, who(by), comment, settle).notices)
