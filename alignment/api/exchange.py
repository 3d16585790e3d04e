"""Mappings in and out."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from alignment.api.common import AAT, File, Methods, Mode, Who, choice, several, warn, who

if TYPE_CHECKING:
    from pandas import DataFrame
    from rdflib import Graph

Answers = str | Sequence[str] | Mapping[str | int, str | Sequence[str]]


class Exchange(Methods):
    def load(
        self,
        name: str,
        data: File | DataFrame | Graph | None,
        *,
        by: Who | None = None,
        relation: str | None = None,
        flip: bool = False,
        skip_conflicts: bool = False,
        preview: bool = False,
        answers: Answers | None = None,
        columns: Mapping[str, str] | None = None,
        target: str = AAT,
    ) -> DataFrame:
        """Take in mappings as one batch: a file, a table, a graph, or with None those that came with the vocabulary.

        Returns each row's outcome. `by` and `relation` fill in where the data gives none. `answers` has a choice for
        each row with a question, by its place, or choices for all rows. `columns` gives a table's roles by header.
        """
        from pandas import DataFrame

        from alignment.exchange import frames
        from alignment.exchange.loading.rows import EVERY_ROW, Outcome
        from alignment.exchange.preview import PLAN_COLUMNS, planned
        from alignment.model.notice import Notice
        from alignment.model.relation import Relation
        from alignment.tasks import loading
        from alignment.thesaurus.tables.grid import Sheet

        review = self._workspace.review(name, target)
        if isinstance(data, DataFrame):
            found = loading.read(review, Sheet(Path("DataFrame"), "", frames.text_rows(data)), columns)
        elif data is None or isinstance(data, str | os.PathLike):
            found = loading.read(review, None if data is None else Path(data), columns)
        else:
            from alignment.exchange import graphs

            found = loading.read_triples("Graph", graphs.triples(data))
        by_row = answers if isinstance(answers, Mapping) else {EVERY_ROW: answers} if answers else {}
        plan = loading.preview(
            review,
            found,
            who(by) if by else None,
            flip=flip,
            relation=Relation(choice(Relation, relation)) if relation else None,
            skip_conflicts=skip_conflicts,
            answers={str(row): several(keys) for row, keys in by_row.items()},
        )
        warn(plan.notices)
        if plan.rows and not preview:
            loading.store(plan)
            if plan.counts[Outcome.CONFLICT] or plan.counts[Outcome.UNREADABLE]:
                warn([Notice("load-summary", file=found.name, summary=plan.summary)])
            if noted := [row for row in plan.rows if row.notes and row.outcome is Outcome.NEW]:
                warn(
                    [Notice("load-rows-noted", number=len(noted), row=noted[0].statement.place, note=noted[0].notes[0])]
                )
        return frames.frame((planned(plan, row, "python") for row in plan.rows), *PLAN_COLUMNS)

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
