"""Bringing a vocabulary in."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from alignment.api.common import File, Methods, warn

if TYPE_CHECKING:
    from pandas import DataFrame
    from rdflib import Graph

    from alignment.tasks.importing import Source
    from alignment.thesaurus.tables.recipe import Recipe


class Importing(Methods):
    def import_vocabulary(
        self,
        name: str,
        data: File | Sequence[File] | DataFrame | Graph,
        *,
        lang: str = "",
        columns: Mapping[str, str] | None = None,
        mend_accents: bool | None = None,
    ) -> DataFrame:
        """Add or update a vocabulary from files, a table or a graph. Returns its concepts.

        `columns` gives a table's roles by header. Where two readings are close, the error lists the columns of each.
        """
        from alignment.exchange import frames
        from alignment.tasks import importing

        corrections = replace(_corrections(data, lang, columns), mend_accents=mend_accents)
        with _given(data) as given:
            reading = importing.import_vocabulary(self._workspace, given, name, corrections)
        warn(reading.notices)
        vocabulary = reading.vocabulary
        rows = (
            (*frames.named(vocabulary, uri), " > ".join(map(vocabulary.label, vocabulary.path(uri))))
            for uri in vocabulary.concepts
        )
        return frames.frame(rows, "uri", "label", "path")


@contextlib.contextmanager
def _given(data: File | Sequence[File] | DataFrame | Graph) -> Iterator[list[Source]]:
    from rdflib import Graph

    from alignment.exchange import graphs

    if isinstance(data, Graph):
        with graphs.as_file(data) as path:
            yield [path]
    else:
        yield sources(data)


def sources(data: File | Sequence[File] | DataFrame) -> list[Source]:
    from pandas import DataFrame

    from alignment.exchange import frames
    from alignment.thesaurus.tables.grid import Sheet

    if isinstance(data, DataFrame):
        return [Sheet(Path("DataFrame"), "", frames.text_rows(data))]
    return [Path(data)] if isinstance(data, str | os.PathLike) else list(data)


def _corrections(data: object, lang: str, columns: Mapping[str, str] | None) -> Recipe:
    """A DataFrame says itself where its header is."""
    from pandas import DataFrame

    from alignment.thesaurus import languages
    from alignment.thesaurus.tables.recipe import Column, Recipe, SheetRecipe

    roles = {str(header): Column.parse(role) for header, role in (columns or {}).items()}
    header_row = 1 if isinstance(data, DataFrame) else None
    return Recipe(languages.to_tag(lang), sheets=(SheetRecipe("", roles, header_row),) if roles or header_row else ())
