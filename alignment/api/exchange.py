"""Mappings in and out."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

from alignment.api.common import AAT, File, Methods, Mode, Who, choice, warn, who

if TYPE_CHECKING:
    from pandas import DataFrame
    from rdflib import Graph


class Exchange(Methods):
    def load(
        self,
        name: str,
        data: File | DataFrame | None,
        *,
        by: Who | None = None,
        relation: str | None = None,
        flip: bool = False,
        skip_conflicts: bool = False,
        preview: bool = False,
        target: str = AAT,
    ) -> DataFrame:
        """Take in mappings as one batch: from a file, a table, or with None, those that came with the vocabulary.

        Returns each row's outcome. `by` and `relation` fill in where the data gives none.
        """
        from alignment.exchange import frames
        from alignment.exchange.loading import planning, reading
        from alignment.exchange.preview import PLAN_COLUMNS, planned
        from alignment.model.relation import Relation

        review = self._workspace.review(name, target)
        if isinstance(data, str | os.PathLike):
            origin, found = str(data), reading.read(Path(data), review.source.levels)
        elif data is None:
            origin, found = name, reading.stated_links(review.source, review.target)
        else:
            origin, found = "DataFrame", frames.read(data, review.source.levels)
        assumed = Relation(choice(Relation, relation)) if relation else None
        plan = planning.plan(
            review, found, who(by) if by else None, flip=flip, relation=assumed, skip_conflicts=skip_conflicts
        )
        warn([*map(str, found.notices), *filter(None, [plan.reversal])])
        if plan.rows and not preview:
            plan.require_readable(origin)
            plan.apply()
            if plan.counts[planning.Outcome.CONFLICT] or plan.counts[planning.Outcome.UNREADABLE]:
                warn([f"{origin}: {plan.summary}."])
        return frames.frame((planned(plan, row) for row in plan.rows), *PLAN_COLUMNS)

    def export(
        self, name: str, out: File, *, format: str, mode: Mode = "decided", rejections: bool = False, target: str = AAT
    ) -> None:
        """Write the mappings as skos, xlsx, csv, ariadne, vmt, sssom, jskos or alignment, or the review workbook.

        `rejections` adds them to jskos, where Cocoda would read them as matches.
        """
        from alignment.tasks import exporting

        prepared = exporting.prepare(self._workspace.review(name, target), format, mode, rejections=rejections)
        warn(exporting.save(self._workspace, prepared, Path(out)).notices)

    def mappings(self, name: str, *, mode: Mode = "decided", target: str = AAT) -> DataFrame:
        """The links that an export would hold. A derived one has `derived_from` and no creator."""
        from alignment.exchange import frames
        from alignment.tasks import exporting

        prepared = exporting.prepare(self._workspace.review(name, target), "csv", mode)
        warn(prepared.notices)
        return frames.mappings(prepared.export.mappings.statements)

    def mappings_graph(self, name: str, *, mode: Mode = "decided", target: str = AAT) -> Graph:
        """What the SKOS export would hold, as an rdflib graph."""
        from alignment.tasks import exporting

        found = exporting.mappings_graph(self._workspace.review(name, target), mode)
        warn(found.notices)
        return found.graph

    def vocabulary_graph(self, name: str, *, mappings: bool = False, target: str = AAT) -> Graph:
        """The vocabulary in SKOS, as an rdflib graph; with `mappings`, also its decided links."""
        from alignment.tasks import exporting

        found = exporting.vocabulary_graph(self._workspace, name, mappings, target)
        warn(found.notices)
        return found.graph
