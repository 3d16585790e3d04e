"""Families of terms, and answering once for one."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from alignment.api.common import AAT, Methods, Who, several, warn, who

if TYPE_CHECKING:
    from pandas import DataFrame


class Grouping(Methods):
    def groups(self, name: str, *, head: str = "") -> DataFrame:
        """The proposed groups: each variant, kind or part with its nearest head. `head` keeps one family."""
        from alignment.exchange import frames
        from alignment.tasks.review import groups

        listed = groups.listing(self._workspace, name, head)
        warn(listed.notices)
        return frames.frame(listed.rows, *groups.COLUMNS)

    def decide_group(
        self,
        name: str,
        head: str,
        verdict: str,
        *concepts: str,
        by: Who,
        members: str | Iterable[str] = (),
        without: str | Iterable[str] = (),
        split: bool = False,
        comment: str = "",
        target: str = AAT,
    ) -> dict[str, int]:
        """Answer once for a group: `members` become decisions, those `without` stay out, and the rest is derived."""
        from alignment.tasks.review import groups

        done = groups.confirm_named(
            self._workspace.review(name, target),
            str(head),
            verdict,
            [str(each) for each in concepts],
            who(by),
            members=several(members),
            without=several(without),
            comment=comment,
            split=split,
        )
        warn(done.notices)
        return {"decided": done.decided, "derived": done.derived, "left_out": done.left_out, "objects": done.objects}
