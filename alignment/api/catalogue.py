"""The user's own table: its terms in, the links back onto its rows, and the report."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from alignment.api.common import AAT, File, Methods, several, warn
from alignment.api.importing import sources
from alignment.model.errors import AlignmentError

if TYPE_CHECKING:
    from pandas import DataFrame


class Catalogue(Methods):
    def import_catalogue(
        self,
        name: str,
        data: File | Sequence[File] | DataFrame,
        column: str | Sequence[str],
        *,
        lang: str = "",
        facet: str | None = None,
        split: str | Sequence[str] | None = None,
        sheet: str | Sequence[str] = (),
    ) -> DataFrame:
        """Make the different values in a column a vocabulary. Returns its terms, the commonest first.

        `facet` is the part of the AAT that matching stays within, such as "materials". `split` gives the marks
        between the values in one cell; by default they are guessed, and with `[]` no cell is split.
        """
        from pandas import DataFrame

        from alignment.exchange import frames
        from alignment.records.catalogue.table import ReadOptions
        from alignment.tasks.catalogue import importing
        from alignment.thesaurus import languages

        marks = None if split is None else tuple(filter(None, several(split)))
        terms = [importing.Terms(each, name, facet, marks) for each in several(column)]
        reading = ReadOptions(
            several(sheet), 1 if isinstance(data, DataFrame) else None, language=languages.to_tag(lang)
        )
        catalogue = importing.read(sources(data), importing.reading_for(self._workspace, terms, reading))
        (stored,) = importing.store(self._workspace, importing.preview(self._workspace, catalogue, terms))
        warn(stored.notices)
        vocabulary = stored.vocabulary
        new = vocabulary.concepts if stored.new is None else set(stored.new)
        rows = ((*frames.named(vocabulary, uri), vocabulary.counts[uri], uri in new) for uri in vocabulary.concepts)
        return frames.frame(rows, "uri", "label", "count", "new")

    def examples(self, name: str, term: str) -> DataFrame:
        """A few of the catalogue's rows that use a term."""
        from pandas import DataFrame

        from alignment.tasks.catalogue import importing

        uri = self._workspace.vocabulary(name).resolve(term).uri
        return DataFrame(list(map(dict, importing.examples(self._workspace, name, uri)))).fillna("")

    def enrich(
        self,
        name: str,
        data: File | DataFrame,
        out: File | None = None,
        *,
        column: str | Sequence[str] = (),
        languages: str | Sequence[str] = (),
        derived: bool = True,
        prefix: str = "",
        sheet: str | Sequence[str] = (),
        target: str = AAT,
    ) -> DataFrame | None:
        """Add the links of its terms to each row. A DataFrame comes back as a copy; a file is copied to `out`."""
        from pandas import DataFrame

        from alignment.records.catalogue.table import ReadOptions
        from alignment.tasks.catalogue import enriching

        wanted = [enriching.Wanted(name, several(column), prefix)]
        options = enriching.Options(several(languages), derived, target)
        if isinstance(data, DataFrame) != (out is None):
            raise AlignmentError("Give a file together with `out`, or a DataFrame without it.")
        if out is not None:
            reading = ReadOptions(several(sheet))
            warn(enriching.enrich(self._workspace, Path(data), Path(out), wanted, options, reading).notices)
            return None
        assert isinstance(data, DataFrame)
        catalogue = enriching.read(self._workspace, sources(data)[0], name, ReadOptions(header_row=1))
        enriched = enriching.fill(self._workspace, catalogue, wanted, options)
        warn(enriched.notices)
        filling, result = enriched.fillings[0], data.copy()
        blank = ("",) * len(filling.headers)
        rows = [filling.rows.get(number, blank) for number in range(1, len(data) + 1)]
        for index, header in enumerate(filling.headers):
            result[header] = [row[index] for row in rows]
        return result

    def report(self, name: str, out: File, *, lang: str = "", target: str = AAT) -> None:
        """Write one HTML page on the state and quality of the work. `lang` is the language of its labels."""
        from alignment.tasks.catalogue import reporting

        warn(reporting.write(self._workspace, self._workspace.review(name, target), Path(out), [lang]).notices)
