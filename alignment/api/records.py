"""The mappings at work: records as CIDOC CRM, collections to search, and archives."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from alignment.api.common import AAT, File, Methods, several, warn

if TYPE_CHECKING:
    from pandas import DataFrame

    from alignment.records.crm.report import Report

Files = File | Sequence[File]


class Records(Methods):
    def crm(
        self,
        files: Files,
        out: File,
        *,
        rules: File,
        base_uri: str = "",
        version: str = "7.1.3",
        vocabularies: str | Sequence[str] = (),
        ontologies: Files = (),
        target: str = AAT,
    ) -> DataFrame:
        """Write catalogue records as CIDOC CRM. `rules` is "vra", "iccd-ra" or a file. Returns what was left out."""
        from alignment.records.crm.converting import Options
        from alignment.tasks.records import crm

        options = Options(version, base_uri, several(vocabularies), target, _paths(ontologies))
        return _reported(crm.convert(self._workspace, _paths(files), rules, Path(out), options))

    def add_collection(
        self,
        name: str,
        files: Files,
        *,
        columns: str | Sequence[str] = (),
        id_column: str = "",
        title_column: str = "",
        rules: File = "",
        vocabularies: str | Sequence[str] = (),
        lang: str = "",
    ) -> int:
        """Add or replace a collection to search: XML records, or a table. Returns the number of its records."""
        from alignment.records.search import adding, tables
        from alignment.tasks.records import collections

        layout = tables.Columns(several(columns), id_column, title_column)
        options = adding.Options(rules, layout, several(vocabularies), lang)
        added = collections.add(self._workspace, name, _paths(files), options)
        warn([*added.notices, *(each.notice for each in added.report.failures)])
        return len(added.collection.items)

    def remove_collection(self, name: str) -> None:
        """Its source files and all decisions stay."""
        from alignment.tasks.records import collections

        collections.remove(self._workspace, name)

    def search(
        self,
        text: str,
        *,
        parts: bool = True,
        close: bool = True,
        related: bool = False,
        collections: str | Sequence[str] = (),
        lang: str = "",
        target: str = AAT,
    ) -> DataFrame:
        """The records of all collections that a concept, or anything narrower, leads to."""
        from alignment.exchange import frames
        from alignment.records.search.searching import Query
        from alignment.records.search.spine import Switches
        from alignment.tasks.records.collections import search
        from alignment.thesaurus import languages

        tags = [languages.to_tag(lang)] if lang else []
        query = Query(text, Switches(parts, close, related), several(collections), languages=tags, limit=None)
        hits = search(self._workspace, query, target).hits
        rows = ((x.collection, x.id, x.title, x.term, x.field, x.explanation) for x in hits)
        return frames.frame(rows, "collection", "id", "title", "term", "field", "explanation")

    def archive(
        self,
        files: Files,
        out: File,
        *,
        title: str = "",
        pages: Files = (),
        join_namespaces: bool = False,
        lang: str = "",
    ) -> None:
        """Publish RDF data as a TiddlyWiki (.html or .json). Pages written in the file it replaces are kept."""
        from alignment.tasks.records import archives

        built = archives.publish(
            self._workspace,
            _paths(files),
            out,
            title=title,
            page_files=_paths(pages),
            join_namespaces=join_namespaces,
            lang=lang,
        )
        warn(built.notices)


def _paths(files: Files) -> list[Path]:
    return [Path(files)] if isinstance(files, str | os.PathLike) else list(map(Path, files))


def _reported(report: Report) -> DataFrame:
    from alignment.exchange import frames
    from alignment.records.crm.report import COLUMNS

    warn([*report.notices, *(each.notice for each in report.failures)])
    return frames.frame((row for row in report.rows("python") if row[0] != "warning"), *COLUMNS)
