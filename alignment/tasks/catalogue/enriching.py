"""The user's own table back, with the links of its terms on its rows."""

import io
import re
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from alignment.model import aat
from alignment.model.errors import AlignmentError, InputError
from alignment.model.notice import Notice
from alignment.records.catalogue import enriching, table
from alignment.records.catalogue.enriching import HEADERS, AddedCells, Filling
from alignment.records.catalogue.finding import Finder
from alignment.records.catalogue.table import HeadedSheet, ReadOptions
from alignment.records.catalogue.writing import delimited, ods, xlsx
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.selection import select
from alignment.review.standing import State, standings
from alignment.storage import files, text
from alignment.tasks.catalogue import importing
from alignment.tasks.catalogue.importing import Catalogue
from alignment.thesaurus import languages
from alignment.thesaurus.importing import Source, saved_recipe
from alignment.thesaurus.tables import writing

_KINDS = {".xlsx": "xlsx", ".xlsm": "xlsx", ".xls": "xls", ".ods": "ods"}
_TEXT_SUFFIXES = (".csv", ".tsv", ".tab", ".txt")


@dataclass(frozen=True)
class Wanted:
    """The links of one vocabulary. Without `columns`, those that it came from are looked for."""

    name: str
    columns: tuple[str, ...] = ()
    prefix: str = ""  # before the added headers


@dataclass(frozen=True)
class Options:
    languages: Sequence[str] = ()  # of the labels
    derived: bool = True
    target: str = aat.NAME


@dataclass(frozen=True)
class Enriched:
    fillings: Sequence[Filling]
    summaries: Sequence[Notice]  # one for each vocabulary
    notices: Sequence[Notice]


def read(workspace: OpenWorkspace, source: Source, name: str, reading: ReadOptions | None = None) -> Catalogue:
    """The table, read in the way that this vocabulary's own files were."""
    reading, recipe = reading or ReadOptions(), saved_recipe(workspace.library, name)
    before = importing.origin_of(workspace, name) or recipe
    encoding, language = reading.encoding or before.encoding, workspace.vocabulary(name).settings.language
    return importing.read([source], replace(reading, encoding=encoding, language=language))


def default_columns(workspace: OpenWorkspace, catalogue: Catalogue, name: str) -> list[str]:
    """The headers under which this vocabulary's terms seem to stand."""
    finder = _finder(workspace, name)
    found = [(each, finder.default_columns(each)) for each in catalogue.tables(finder.headers)]
    return list(dict.fromkeys(each.headers[at] for each, own in found for at in own))


def fill(workspace: OpenWorkspace, catalogue: Catalogue, wanted: Sequence[Wanted], options: Options) -> Enriched:
    """The cells to add. Nothing is written."""
    if not wanted:
        raise AlignmentError("Choose at least one vocabulary whose links to add.")
    known = [header for each in wanted for header in each.columns or _finder(workspace, each.name).headers]
    work = _Work(workspace, options, catalogue.tables([*known, *HEADERS]), list(catalogue.notices))
    summaries = [work.add(each) for each in wanted]
    return Enriched(list(work.fillings.values()), summaries, list(dict.fromkeys(work.notices)))


def check_result(path: Path, out: Path) -> None:
    """Before the long work."""
    if out.exists() and path.exists() and out.samefile(path):
        raise AlignmentError(Notice("enrich-would-overwrite", path=str(out)))
    if out.suffix.lower() == ".xls":
        raise AlignmentError(Notice("enrich-old-excel", file=out.name))
    if out.suffix.lower() not in (path.suffix.lower(), *_TEXT_SUFFIXES, ".xlsx"):
        raise AlignmentError(f"“{out.name}” names no format for this table. End it with {suffix_for(path)}.")


def suffix_for(path: Path) -> str:
    """Of the result that keeps the most."""
    return ".xlsx" if path.suffix.lower() == ".xls" else path.suffix.lower() or ".csv"


def write(catalogue: Catalogue, enriched: Enriched, out: Path) -> list[Notice]:
    """A copy of the catalogue's file with the cells in it. In another format, only the text of the cells is kept."""
    path, notices = catalogue.files[0][0].file, list[Notice]()
    check_result(path, out)
    data = text.read_bytes(path)
    kind = _kind(data, bool(catalogue.files[0][0].name))
    if (out.suffix.lower() != path.suffix.lower() and _KINDS.get(out.suffix.lower(), "text") != kind) or kind == "xls":
        _write_text_of(catalogue, enriched, out)
        return [Notice("enrich-values-only", file=path.name)] * (kind != "text")
    with files.replacing(out) as temporary:
        if kind == "text":
            delimited.write(data, enriched.fillings[0], catalogue.reading, temporary, notices)
        else:
            (ods if kind == "ods" else xlsx).write(data, enriched.fillings, temporary)
    return notices


def enrich(
    workspace: OpenWorkspace,
    path: Path,
    out: Path,
    wanted: Sequence[Wanted],
    options: Options | None = None,
    reading: ReadOptions | None = None,
) -> Enriched:
    check_result(path, out)
    catalogue = read(workspace, path, wanted[0].name, reading)
    enriched = fill(workspace, catalogue, wanted, options or Options())
    return replace(enriched, notices=[*enriched.notices, *write(catalogue, enriched, out)])


def prefix_for(name: str) -> str:
    return re.sub(r"[\W_]+", "_", name).strip("_").lower() + "_"


@dataclass
class _Work:
    workspace: OpenWorkspace
    options: Options
    tables: Sequence[HeadedSheet]
    notices: list[Notice]
    fillings: dict[HeadedSheet, Filling] = field(default_factory=dict)

    def add(self, wanted: Wanted) -> Notice:
        name, finder = wanted.name, _finder(self.workspace, wanted.name)
        review = self.workspace.review(name, self.options.target)
        standing = standings(review, select(review, "expanded" if self.options.derived else "decided"))
        columns = self._columns(wanted, finder)
        prefix = self._prefix(wanted, list(columns))
        chosen = [*map(languages.to_tag, self.options.languages)]
        earlier = [
            x for each in columns if enriching.is_enriched(each, prefix) for x in enriching.languages_in(each, prefix)
        ]
        cells = AddedCells(review.target, standing, list(dict.fromkeys(filter(None, [*chosen, *earlier]))))
        headers = [prefix + header for header in cells.headers]
        for each, own in columns.items():
            rows = {number: cells.of(found) for number, found in finder.rows(each, own)}
            self._compare(each, headers, rows)
            self.fillings.setdefault(each, Filling(each)).add(own, headers, rows)
            if not each.start:
                self.notices.append(Notice("enrich-no-header", columns=headers))
        self.notices += cells.notices(name, prefix)
        named = list(dict.fromkeys(each.headers[at] for each, own in columns.items() for at in own))
        if not (states := cells.states):
            cure = (
                "Choose another column. If this one holds formulas, open the file in a spreadsheet program and save it."
            )
            raise InputError(self.tables[0].sheet.file, f"the column “{named[0]}” holds no terms", cure)
        counted = [f"{states[state]:,} {state}" for state in State if states[state]]
        return Notice("enriched", name=name, columns=named, states=counted)

    def _columns(self, wanted: Wanted, finder: Finder) -> dict[HeadedSheet, list[int]]:
        columns: dict[HeadedSheet, list[int]] = {}
        for column in wanted.columns:
            for each, at in table.having(self.tables, column):
                columns.setdefault(each, []).append(at)
        columns = columns or {each: own for each in self.tables if (own := finder.default_columns(each))}
        if not columns:
            known = ", ".join(dict.fromkeys(header for each in self.tables for header in each.headers))
            raise AlignmentError(
                Notice("enrich-which-column", str(self.tables[0].sheet.file), name=wanted.name, known=known)
            )
        return columns

    def _prefix(self, wanted: Wanted, tables: Sequence[HeadedSheet]) -> str:
        """Columns of the same names that are the user's own, or hold another vocabulary's links, are left alone."""
        asked, own = prefix_for(wanted.prefix) if wanted.prefix.strip() else "", prefix_for(wanted.name)
        if not asked and any(enriching.is_enriched(each, own) for each in tables):
            return own
        if asked == own and not any(enriching.is_enriched(each, own) for each in tables):
            # Columns that an earlier run added without a prefix are brought up to date, and never left stale.
            asked = "" if any(self._links_of(each, "") == wanted.name for each in tables) else own
        prefix = asked
        while owner := next(filter(None, (self._owner(each, prefix, wanted.name) for each in tables)), None):
            prefix = own + prefix
            if not any(self._owner(each, prefix, wanted.name) for each in tables):
                self.notices.append(Notice("enrich-columns-beside", owner=owner, prefix=prefix))
        return prefix

    def _owner(self, found: HeadedSheet, prefix: str, name: str) -> Notice | None:
        if found in self.fillings and prefix + HEADERS[0] in self.fillings[found].headers:
            return Notice("enrich-owner-other")
        if not enriching.is_enriched(found, prefix):
            return Notice("enrich-owner-user") if any(prefix + x in found.headers for x in HEADERS) else None
        likeliest = self._links_of(found, prefix, name)
        return Notice("enrich-owner-vocabulary", name=likeliest) if likeliest not in ("", name) else None

    def _links_of(self, found: HeadedSheet, prefix: str, first: str = "") -> str:
        """The vocabulary whose decisions name the most of the ids in a table; "" if none names any."""
        ids = enriching.ids_in(found, prefix) if enriching.is_enriched(found, prefix) else set()
        names = [x for x in self.workspace.log.vocabularies(self.options.target) if x in self.workspace.library]
        shared = {name: len(ids & self._ids_ever_named(name)) for name in names} if ids else {}
        return max(
            (name for name in shared if shared[name]), key=lambda name: (shared[name], name == first), default=""
        )

    def _ids_ever_named(self, name: str) -> set[str]:
        review = self.workspace.review(name, self.options.target)
        return {enriching.target_id(review.target, uri) for entry in review.entries for uri in entry.targets}

    def _compare(self, found: HeadedSheet, headers: Sequence[str], rows: dict[int, tuple[str, ...]]) -> None:
        """Tells of ids that are replaced, which someone may have typed in by hand."""
        if headers[0] in found.headers:
            at, before = found.headers.index(headers[0]), found.sheet.rows
            if changed := sum(before[number][at].strip() not in ("", cells[0]) for number, cells in rows.items()):
                self.notices.append(Notice("enrich-links-changed", number=changed, column=headers[0]))


def _finder(workspace: OpenWorkspace, name: str) -> Finder:
    vocabulary = workspace.vocabulary(name)
    return Finder(vocabulary, importing.origin_of(workspace, name), saved_recipe(workspace.library, name))


def _kind(data: bytes, is_workbook: bool) -> str:
    """By the content, since a name may mislead."""
    if not is_workbook:
        return "text"
    if not data.startswith(b"PK"):
        return "xls"
    with zipfile.ZipFile(io.BytesIO(data)) as book:
        names = book.namelist()
    return "ods" if "content.xml" in names else "xlsx" if any(x.endswith("workbook.xml") for x in names) else "xls"


def _write_text_of(catalogue: Catalogue, enriched: Enriched, out: Path) -> None:
    filled = {each.table.sheet.name: each.merged() for each in enriched.fillings}
    if out.suffix.lower() == ".xlsx":
        writing.write_xlsx(out, {x.name or "Sheet1": filled.get(x.name, x.rows) for x in catalogue.files[0]})
    elif len(filled) > 1 or out.suffix.lower() not in _TEXT_SUFFIXES:
        raise AlignmentError(f"“{out.name}” cannot hold these sheets: {', '.join(filled)}. End its name with .xlsx.")
    else:
        writing.write_csv(out, next(iter(filled.values())), "," if out.suffix.lower() == ".csv" else "\t")
