"""Records from any table with a column of terms."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from anyascii import anyascii

from alignment.model import aat
from alignment.model.errors import InputError
from alignment.model.notice import Notice
from alignment.records.terms import Term
from alignment.storage import limits
from alignment.thesaurus.tables import grid
from alignment.thesaurus.tables.grid import Sheet, column_letter
from alignment.thesaurus.tables.table import header_key, tidy

NO_COLUMN = "none"  # in place of a guessed column of ids or titles
_HEADER_WITHIN = 30
# Headers in lower-case ASCII, without spaces or a plural's s.
_WORDS = {
    "term": "term indexterm keyword subject topic concept type object objecttype objectname objectterm worktype "
    "category classification material technique style period aat aatid aaturi termine termini soggetto oggetto "
    "tipo tipologia definizione materia materiale tecnica ogtd cls terme sujet motcle motscle materiau matiere "
    "begriff schlagwort schlagworte objektname objektbezeichnung objekttyp technik termino tema "
    "trefwoord objectnaam materiaal techniek",
    "id": "id uri url identifier recordid objectid objectnumber number no nr inventory inventorynumber invno invnr "
    "accessionnumber nct inventario numero inventaire inventarnummer objectnummer record document doc",
    "title": "title name label titolo titre titel titulo nome nom naam",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}


@dataclass(frozen=True)
class Columns:
    """Headers, or letters as a spreadsheet shows them. What is left empty is guessed from the headers."""

    terms: tuple[str, ...] = ()
    id: str = ""
    title: str = ""


@dataclass(frozen=True)
class Layout:
    sheet: Sheet
    start: int  # the index of the first row of records
    headers: list[str]
    terms: list[int]
    id: int | None
    title: int | None
    unfit_id: int | None = None  # named like a column of ids, but rows that differ share its values

    def __str__(self) -> str:
        roles: dict[str, Sequence[int | None]] = {"terms": self.terms, "id": [self.id], "title": [self.title]}
        named = {role: [f"“{self.headers[x]}”" for x in found if x is not None] for role, found in roles.items()}
        said = "; ".join(f"{role} from {', '.join(headers)}" for role, headers in named.items() if headers)
        return f"{' '.join([self.sheet.file.name, self.sheet.name]).strip()}: {said}."


def layouts(path: Path, columns: Columns, notices: list[Notice], lang: str = "") -> list[Layout]:
    """Of every sheet. One that has no column of terms has no `terms`."""
    return [_layout(sheet, columns) for sheet in grid.read_sheets(path, notices, lang=lang)]


def usable(found: Sequence[Layout], columns: Columns, notices: list[Notice]) -> list[Layout]:
    """The sheets with terms. A column that the user named must be on one of them."""
    file = found[0].sheet.file
    known = f"The columns are: {', '.join(dict.fromkeys(header for each in found for header in each.headers))}."
    for name in (*columns.terms, *(x for x in (columns.id, columns.title) if x not in ("", NO_COLUMN))):
        if all(_position(name, each.headers) is None for each in found):
            raise InputError(
                file, f"there is no column “{name}”", known, found[0].sheet.place(max(found[0].start - 1, 0))
            )
    if not any(each.terms for each in found):
        raise InputError(file, "no header says which column holds the terms", Notice("name-term-column", known=known))
    notices += [Notice("collection-sheet-skipped", f"sheet {x.sheet.name}") for x in found if not x.terms]
    notices += [
        Notice("ids-not-used", x.sheet.file.name, column=x.headers[x.unfit_id])
        for x in found
        if x.terms and x.unfit_id is not None
    ]
    return [each for each in found if each.terms]


def records(layout: Layout, several: bool) -> Iterator[tuple[str, str, list[Term]]]:
    """A row with no id is known by its place, with its file's name if there are `several`."""
    sheet = layout.sheet
    header = sheet.rows[layout.start - 1] if layout.start else None
    for number, row in enumerate(sheet.rows[layout.start :], layout.start):
        if row == header or not "".join(row).strip():
            continue
        for column in layout.terms:
            if len(row[column]) > limits.LABEL.most:
                raise limits.LABEL.error(sheet.file, sheet.place(number, column))
        name, title = ("" if column is None else tidy(row[column]) for column in (layout.id, layout.title))
        terms = [term for column in layout.terms for term in _terms(row[column], layout.headers[column])]
        yield name or f"{sheet.file.name}, " * several + sheet.place(number), title, terms


@lru_cache(maxsize=1 << 16)
def _terms(cell: str, header: str) -> list[Term]:
    pieces = filter(None, map(tidy, re.split(r"[;|\r\n]", cell)))
    return [Term(text, header, aat.to_uri(text) or "") for text in pieces]


def _role(header: str) -> str:
    word = re.sub(r"[^a-z]", "", anyascii(header).lower().rpartition(":")[2] or header.lower())
    return _ROLES.get(word) or _ROLES.get(word.removesuffix("s"), "")


def _position(name: str, headers: list[str]) -> int | None:
    keys, letters = [header_key(each) for each in headers], [column_letter(x).lower() for x in range(len(headers))]
    return next((among.index(header_key(name)) for among in (keys, letters) if header_key(name) in among), None)


def _header_row(sheet: Sheet, columns: Columns) -> int | None:
    named = {header_key(each) for each in (*columns.terms, columns.id, columns.title) if each}
    rows = [[cell for cell in row if cell.strip()] for row in sheet.rows[:_HEADER_WITHIN]]
    widest = max(map(len, rows))
    # A title above the table fills fewer cells than the header does.
    wide = [number for number, row in enumerate(rows) if len(row) >= max(min(widest, 2), widest / 2, 1)]
    scores = [sum(2 if header_key(cell) in named else bool(_role(cell)) for cell in rows[number]) for number in wide]
    if any(scores) and (max(scores) > 1 or scores[0] or not rows[wide[scores.index(1)] - 1]):
        return wide[scores.index(max(scores))]
    return wide[0] if widest > 1 else None


def _layout(sheet: Sheet, columns: Columns) -> Layout:
    row = _header_row(sheet, columns)
    cells = [""] * len(sheet.rows[0]) if row is None else sheet.rows[row]
    headers = [tidy(cell) or f"column {column_letter(number)}" for number, cell in enumerate(cells)]
    start = 0 if row is None else row + 1
    terms = [found for name in columns.terms if (found := _position(name, headers)) is not None]

    def one(name: str, role: str) -> int | None:
        fitting = (x for x, header in enumerate(headers) if _role(header) == role and x not in terms)
        return _position(name, headers) if name else next(fitting, None)

    id_column, title = one(columns.id, "id"), one(columns.title, "title")
    if not columns.terms:
        rest = [x for x in range(len(headers)) if x not in (id_column, title)]
        filled = [x for x in rest if any(each[x].strip() for each in sheet.rows[start:])]
        terms = [x for x in rest if _role(headers[x]) == "term"] or (filled if len(filled) == 1 else [])
    if id_column is not None and not columns.id and _differing(sheet.rows[start:], id_column, title, terms):
        return Layout(sheet, start, headers, terms, None, title, id_column)
    return Layout(sheet, start, headers, terms, id_column, title)


def _differing(rows: Sequence[list[str]], id_column: int, title: int | None, terms: Sequence[int]) -> bool:
    """Whether rows with one id differ in their titles, or without titles in anything but their terms."""
    compared = [title] if title is not None else [x for x in range(len(rows[0]) if rows else 0) if x not in terms]
    first: dict[tuple[str, int], str] = {}
    return any(
        first.setdefault((name, column), cell) != cell
        for row in rows
        if (name := row[id_column].strip())
        for column in compared
        if (cell := row[column].strip())
    )
