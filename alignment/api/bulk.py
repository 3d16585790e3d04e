"""Many links at once: checking a sample, and accepting them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

from alignment.api.common import AAT, Methods, Who, choice, warn, who
from alignment.model.candidate import SURE

if TYPE_CHECKING:
    from pandas import DataFrame


class Bulk(Methods):
    def accept(self, name: str, *, by: Who, confidence: float = SURE, branch: str = "", target: str = AAT) -> int:
        """Accept the confident first candidates of open terms as one batch. Returns how many were recorded."""
        from alignment.tasks.review import bulk, spot_checks

        review = self._workspace.review(name, target)
        rows = bulk.propose(review, confidence, branch, who(by))
        ready = [each for each in rows if not each.against]
        warn([*bulk.held_back(review, rows), *spot_checks.advice(self._workspace, review, ready)])
        done = bulk.accept(review, ready, who(by))
        warn(done.notices)
        return len(done.entries)

    def spot_check(
        self,
        name: str,
        of: Literal["candidates", "derived"] = "candidates",
        *,
        size: int = 30,
        confidence: float = SURE,
        branch: str = "",
        target: str = AAT,
    ) -> DataFrame:
        """Draw and keep a random sample of links. Answer for its terms with `decide`."""
        from alignment.exchange import frames
        from alignment.review.spot_checks import Kind
        from alignment.tasks.review import spot_checks

        review = self._workspace.review(name, target)
        drawn = spot_checks.draw(self._workspace, review, choice(Kind, of), size, confidence, branch)
        links = (frames.link(review, each.source, each.relation, each.target) for each in drawn.check.items)
        return frames.frame(links, *frames.LINK)

    def spot_checks(self, name: str, *, target: str = AAT) -> DataFrame:
        """What each sample has found, the latest first. `low` and `high` bound the share with 95% confidence."""
        from alignment.exchange import frames
        from alignment.tasks.review import spot_checks

        rows = (
            (e.check.time, e.check.scope, e.check.population, e.waiting, e.judged, e.right, e.share, *e.interval)
            for e in spot_checks.results(self._workspace, self._workspace.review(name, target))
        )
        return frames.frame(rows, "date", "scope", "links", "waiting", "judged", "right", "share", "low", "high")

    def uptake(self, name: str, *, target: str = AAT) -> DataFrame:
        """How often reviewers took the first candidate, for each band of confidence."""
        from alignment.exchange import frames
        from alignment.review.uptake import uptake

        rows = (
            (each.low, each.high, each.answers, each.taken) for each in uptake(self._workspace.review(name, target))
        )
        return frames.frame(rows, "low", "high", "answers", "taken")
