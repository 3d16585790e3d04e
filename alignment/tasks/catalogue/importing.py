"""Vocabularies from the terms in a catalogue's columns: see what they would be, then store them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from alignment.model import aat, facets
from alignment.model.errors import AlignmentError, InputError
from alignment.model.notice import Notice
from alignment.model.vocabulary import Vocabulary
from alignment.records.catalogue import gathering, headers, stored, table, values
from alignment.records.catalogue.stored import CatalogueRecipe, Example
from alignment.records.catalogue.table import HeadedSheet, ReadOptions
from alignment.review.open_workspace import OpenWorkspace
from alignment.thesaurus import importing, languages, sample
from alignment.thesaurus.importing import Imported, Source
from alignment.thesaurus.library import check_name
from alignment.thesaurus.ontologies import original
from alignment.thesaurus.tables.grid import Sheet
from alignment.thesaurus.updates import releases


@dataclass(frozen=True)
class Terms:
    """A column of terms. Columns with one `name` become one vocabulary. What is None stays as it was, or is guessed."""

    column: str
    name: str
    facet: str | None = None
    marks: tuple[str, ...] | None = None  # between the values in one cell


@dataclass(frozen=True)
class Catalogue:
    """The files, read once."""

    files: Sequence[Sequence[Sheet]]
    reading: ReadOptions
    notices: Sequence[Notice]

    def tables(self, columns: Sequence[str] = ()) -> list[HeadedSheet]:
        return [each for sheets in self.files for each in table.tables(sheets, columns, self.reading)]


@dataclass(frozen=True)
class Gathered:
    vocabulary: Vocabulary
    origin: CatalogueRecipe
    examples: Mapping[str, Sequence[Example]]
    new: Sequence[str] | None  # the terms that it did not have; None at the first import

    @property
    def notices(self) -> Sequence[Notice]:
        return self.vocabulary.notices

    @property
    def summary(self) -> Notice:
        counts, name = self.vocabulary.counts.values(), self.vocabulary.name
        terms, uses = sum(map(bool, counts)), sum(counts)
        if self.new is None:
            return Notice("catalogue-terms", name=name, terms=terms, uses=uses, columns=self.origin.columns)
        return Notice("catalogue-terms-again", name=name, terms=terms, uses=uses, new=len(self.new))


def read(sources: Sequence[Source], reading: ReadOptions) -> Catalogue:
    paths = list(dict.fromkeys(Path(each) for each in sources if not isinstance(each, Sheet)))
    if not sources:
        raise AlignmentError("Give at least one file to import.")
    if importing.holds_rdf(paths):
        raise InputError(paths[0], "this is RDF, which has no columns", "Give the catalogue as CSV, XLSX, XLS or ODS.")
    notices: list[Notice] = []
    given: list[Source] = [*paths, *(each for each in sources if isinstance(each, Sheet))]
    return Catalogue([table.sheets_of(each, reading, notices) for each in given], reading, notices)


def origin_of(workspace: OpenWorkspace, name: str) -> CatalogueRecipe | None:
    """How a vocabulary was read from its catalogue, if it came from one."""
    return stored.origin(workspace.library, name) if name != aat.NAME and name in workspace.library else None


def remembered(workspace: OpenWorkspace, sources: Sequence[Source], name: str) -> list[Terms]:
    """The columns that made this vocabulary last time, so that next month's export is read in the same way."""
    origin = origin_of(workspace, name)
    if origin is None or importing.holds_rdf([Path(each) for each in sources if not isinstance(each, Sheet)]):
        return []
    return [Terms(column, name) for column in origin.columns]


def reading_for(workspace: OpenWorkspace, terms: Sequence[Terms], given: ReadOptions) -> ReadOptions:
    """What the user states now, with the encoding stated before. Sheets and header rows move from export to export."""
    before = next((origin.encoding for each in terms if (origin := origin_of(workspace, each.name))), "")
    return replace(given, encoding=given.encoding or before)


def name_for(name: str, column: str) -> str:
    """Of the vocabulary for one of several columns."""
    own = re.sub(r"[\W_]+", "-", column).strip("-").lower()
    return "-".join(filter(None, (name, own)))[:64].rstrip("-")


def suggested(workspace: OpenWorkspace, catalogue: Catalogue) -> list[Terms]:
    """The columns that vocabularies of the workspace came from, else those that look like columns of terms."""
    origins = {name: origin for name in workspace.library.names() if (origin := origin_of(workspace, name))}
    tables = catalogue.tables([column for origin in origins.values() for column in origin.columns])
    known = {
        each.headers[at]: Terms(each.headers[at], name, workspace.vocabulary(name).settings.facet, origin.marks)
        for name, origin in origins.items()
        for each in tables
        for column in origin.columns
        if (at := each.position(column, letters=False)) is not None
    }
    largest = max(tables, key=lambda each: len(each.sheet.rows))
    return list(known.values()) or [Terms(x, name_for("", x), headers.facet(x)) for x in headers.term_columns(largest)]


def repeats_terms(reading: Imported) -> bool:
    """Whether a table that was read as a thesaurus looks more like a catalogue."""
    for each in reading.tables:
        labels = each.having("label") if each.layout == "a list" and not each.having("language", "synonym") else []
        if not each.skip and headers.looks_like_catalogue(
            HeadedSheet(each.sheet, each.header_row), next(iter(labels), None)
        ):
            return True
    return False


def preview(
    workspace: OpenWorkspace, catalogue: Catalogue, terms: Sequence[Terms], shown: Sequence[str] = ()
) -> list[Gathered]:
    """What importing would store, for each vocabulary. `shown` are the columns of the rows that reviewers see."""
    by_name: dict[str, list[Terms]] = {}
    for each in terms:
        by_name.setdefault(check_name(each.name), []).append(each)
    if not by_name:
        raise AlignmentError("Choose at least one column of terms.")
    if len({name.casefold() for name in by_name}) < len(by_name):
        raise AlignmentError(f"The names {', '.join(by_name)} differ only in their capitals. Choose other names.")
    files = [table.tables(sheets, [each.column for each in terms], catalogue.reading) for sheets in catalogue.files]
    for column in shown:
        table.having([each for tables in files for each in tables], column)
    return [_gathered(workspace, catalogue, files, own, shown) for own in by_name.values()]


def store(workspace: OpenWorkspace, gathered: Sequence[Gathered]) -> list[Gathered]:
    library, saved = workspace.library, []
    for each in gathered:
        # In this order, so that the previous release is kept together with its own rows.
        saved.append(replace(each, vocabulary=library.save(each.vocabulary)))
        stored.save(library, each.vocabulary.name, each.origin, each.examples)
        original.forget(library, each.vocabulary.name)
    return saved


def examples(workspace: OpenWorkspace, name: str, uri: str) -> list[Example]:
    """A few of the catalogue's rows that use a term."""
    return stored.examples(workspace.library, name, uri) if name != aat.NAME else []


def _gathered(
    workspace: OpenWorkspace,
    catalogue: Catalogue,
    files: Sequence[Sequence[HeadedSheet]],
    terms: Sequence[Terms],
    shown: Sequence[str],
) -> Gathered:
    name, notices = terms[0].name, list(catalogue.notices)
    previous, before, worked_on = _previous(workspace, name, notices)
    columns: dict[HeadedSheet, list[int]] = {}
    for tables in files:
        for each in terms:
            for found, at in table.having(tables, each.column):
                columns.setdefault(found, []).append(at)
        if skipped := [each.sheet.name for each in tables if each not in columns]:
            notices.append(Notice("sheets-without-column", tables[0].sheet.file.name, sheets=skipped))
    named = tuple(dict.fromkeys(found.headers[at] for found, own in columns.items() for at in own))
    given = next((each.marks for each in terms if each.marks is not None), before.marks if before else None)
    marks = gathering.choose_marks(gathering.cells(columns), given, notices)
    uses = gathering.gather(columns, marks)
    if not uses:
        cure = "Choose another column. If this one holds formulas, open the file in a spreadsheet program and save it."
        raise InputError(files[0][0].sheet.file, f"the column “{named[0]}” holds no terms", cure)
    lang = catalogue.reading.language or (previous.settings.language if previous else "")
    if not lang:
        notices.append(languages.notice(lang := languages.detect(x for use in uses.values() for x in use.spellings)))
    vocabulary, uris = gathering.as_vocabulary(name, uses, lang, previous, worked_on)
    if unused := [vocabulary.label(uri) for uri, number in vocabulary.counts.items() if not number]:
        notices.append(Notice("terms-no-longer-used", number=len(unused), labels=unused[:5]))
    facet = next((facets.named(each.facet) for each in terms if each.facet is not None), vocabulary.settings.facet)
    shown = shown or (before.shown if before else ())
    telling = {found: gathering.example_columns(found, own, shown) for found, own in columns.items()}
    return Gathered(
        replace(vocabulary, settings=replace(vocabulary.settings, facet=facet), notices=tuple(notices)),
        CatalogueRecipe(named, marks, tuple(shown), catalogue.reading.encoding),
        {uris[key]: rows for key, use in uses.items() if (rows := gathering.examples(use, telling))},
        None if previous is None else [uri for uri in vocabulary.concepts if uri not in previous],
    )


def _previous(
    workspace: OpenWorkspace, name: str, notices: list[Notice]
) -> tuple[Vocabulary | None, CatalogueRecipe | None, set[str]]:
    """The vocabulary of this name, how it was read, and its terms that have an entry in the log."""
    library = workspace.library
    if name.casefold() in (aat.NAME, sample.NAME):
        raise AlignmentError(f"The name “{name}” is taken. Choose another.")
    library.check_spelling(name)
    previous, damage = releases.to_update(library, name)
    notices += damage
    if previous is None:
        return None, None, set()
    origin = stored.origin(library, name)
    targets = [each for each in (aat.NAME, *library.names()) if name in workspace.log.vocabularies(each)]
    if damage:  # no review can be opened on it, so every term stays
        return previous, origin, set(previous.concepts)
    worked_on = {uri for each in targets for uri in workspace.review_without_aat(name, each).states()}
    namesakes = len({values.key(previous.label(uri)) for uri in previous.concepts}) < len(previous)
    if origin is None and worked_on and (namesakes or any(previous.parents(uri) for uri in previous.concepts)):
        raise AlignmentError(Notice("catalogue-over-thesaurus", name=name))
    return previous, origin, worked_on
