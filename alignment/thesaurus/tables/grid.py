"""The one reader of tables: CSV, TSV, XLSX, XLS and ODS as rows of text."""

import csv
import datetime
import io
import re
import zipfile
from collections import Counter
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import Any

import python_calamine

from alignment.model.errors import InputError
from alignment.model.notice import Notice
from alignment.storage import limits, zips
from alignment.storage import text as texts
from alignment.thesaurus.tables import sizes

SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_NO_TABLES = {
    b"%PDF-": "a PDF document",
    b"{\\rtf": "a word processor's document",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"SQLite format 3": "a database",
}
_AS_A_TABLE = "Export the terms from the program that made it, as XLSX, CSV or plain text."
_FENCED = re.compile(r"\A```\w*(\r?\n.*\n)```\s*\Z", re.DOTALL)  # as pasted from a chat or a wiki
_SEPARATORS = "\t;,|"
# A spreadsheet would run such a cell as a formula, so the CSV writer puts an apostrophe before it.
FORMULA = re.compile(r"'*[=+\-@\t\r]")


@dataclass(frozen=True)
class Sheet:
    """`rows[0]` is row 1 as the user sees it. All rows are equally long; cells are not trimmed."""

    file: Path
    name: str  # "" for a text file
    rows: list[list[str]]
    separator: str = ""  # of a text file; "" if it has one column
    text: str = ""  # of a text file

    def place(self, row: int, column: int | None = None) -> str:
        """Where a row or cell is, from indexes that start at 0."""
        where = f"row {row + 1}" if column is None else f"cell {column_letter(column)}{row + 1}"
        return f"sheet {self.name}, {where}" if self.name else where


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def read_sheets(
    path: Path, notices: list[Notice] | None = None, *, encoding: str = "", separator: str | None = None, lang: str = ""
) -> list[Sheet]:
    """The sheets that hold anything. The content decides the format; a merged cell's text fills its rows."""
    data = texts.read_bytes(path)
    for start, what in _NO_TABLES.items():
        if data.startswith(start):
            raise InputError(path, f"this is {what}, not a table", _AS_A_TABLE)
    if data.startswith(b"PK") and (packed := _packed(data, path)):
        sheets = [
            x for member, content in packed for x in _member(path, member, content, notices, encoding, separator, lang)
        ]
    elif data.startswith(_WORKBOOKS):
        sheets = _workbook(data, path)
    else:
        sheets = [
            _delimited(texts.decode(data, path, [] if notices is None else notices, encoding, lang), path, separator)
        ]
    return filled(sheets, path)


def filled(sheets: list[Sheet], path: Path) -> list[Sheet]:
    sheets = [sheet for sheet in sheets if any(cell.strip() for row in sheet.rows for cell in row)]
    if not sheets:
        raise InputError(path, "the file is empty: no cell holds anything", "Check that it was saved whole.")
    return sheets


def _packed(data: bytes, path: Path) -> list[tuple[PurePosixPath, bytes]]:
    """The tables in a zip archive. None if it is a workbook, which is a zip archive too."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = archive.namelist()
            if "word/document.xml" in names:
                raise InputError(path, "this is a Word document, not a table", _AS_A_TABLE)
            if {"[Content_Types].xml", "content.xml"} & set(names) or any(x.startswith("xl/") for x in names):
                return []
            members = {PurePosixPath(each.filename): each for each in archive.infolist() if each.file_size}
            tables = {x: each for x, each in members.items() if x.suffix.lower() in SUFFIXES and x.name[0] not in ".~"}
            if not tables:
                raise InputError(path, "this archive holds no table", "Unpack it, and give the vocabulary's own file.")
            limits.FILE_SIZE.check(sum(each.file_size for each in tables.values()), path)
            return [(name, archive.read(each)) for name, each in tables.items()]
    except zips.DAMAGED:
        return []  # reading it as a workbook names the fault


def _member(
    path: Path,
    member: PurePosixPath,
    data: bytes,
    notices: list[Notice] | None,
    encoding: str,
    separator: str | None,
    lang: str,
) -> list[Sheet]:
    within = path / member.name
    if data.startswith(_WORKBOOKS):
        return [replace(sheet, file=path, name=f"{member.stem} {sheet.name}") for sheet in _workbook(data, within)]
    text = texts.decode(data, within, [] if notices is None else notices, encoding, lang)
    return [replace(_delimited(text, within, separator), file=path, name=member.stem)]


def _workbook(data: bytes, path: Path) -> list[Sheet]:
    sheets = []
    try:
        if data.startswith(b"PK"):
            sizes.check_workbook(data, path)
        book = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about in book.sheets_metadata:
            if about.typ != python_calamine.SheetTypeEnum.WorkSheet:
                continue
            sheet = book.get_sheet_by_name(about.name)
            cells = sheet.to_python(skip_empty_area=False)
            rows = [[cell if isinstance(cell, str) else _text(cell) for cell in row] for row in cells]
            for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
                for row in rows[top + 1 : bottom + 1]:
                    if left < len(row) and any(row):
                        row[left] = rows[top][left]
            sheets.append(Sheet(path, about.name, rows))
    except python_calamine.PasswordError as error:
        raise InputError(path, "the workbook has a password", "Save a copy without one.") from error
    except (python_calamine.CalamineError, *zips.DAMAGED) as error:
        cure = "Open it in a spreadsheet program and save it as XLSX. Unpack an archive first."
        raise InputError(path, f"this is not a readable workbook ({error})", cure) from error
    return sheets


def _text(cell: object) -> str:
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else f"{cell:.15g}"
    if isinstance(cell, datetime.datetime):
        return cell.isoformat().removesuffix("T00:00:00")
    return str(cell)


def _delimited(text: str, path: Path, separator: str | None) -> Sheet:
    if re.match(r"\s*<(!DOCTYPE|html|\?xml|table)", text, re.IGNORECASE):
        raise InputError(path, "this is a web page or XML, not a table", "Save the table as CSV, XLSX or ODS.")
    text = _FENCED.sub(r"\1", text.rstrip("\x1a"))
    if declared := re.match(r'"?sep=(.)"?[ \t]*(?=[\r\n])', text, re.IGNORECASE):
        text, separator = text[declared.end() :], declared[1] if separator is None else separator
    csv.field_size_limit(2**31 - 1)
    separator = _separator(text) if separator is None else separator
    limits.ROWS.check(max(text.count("\n"), text.count("\r")), path)
    limits.CELLS.check(text.count(separator or "\0"), path)
    rows = _rows(text, separator, path) if text.strip(_SEPARATORS + "\r\n ") else []
    width = max(map(len, rows), default=0)
    limits.CELLS.check(width * len(rows), path)
    for row in rows:
        row += [""] * (width - len(row))
    if "'" in text:
        rows = [[cell[1:] if cell[:1] == "'" and FORMULA.match(cell) else cell for cell in row] for row in rows]
    return Sheet(path, "", rows, separator, text)


def _reader(text: str, separator: str, strict: bool = False) -> Any:
    padded = bool(separator) and f'{separator} "' in text and f'{separator}"' not in text
    return csv.reader(
        io.StringIO(text, newline=""), delimiter=separator or "\0", skipinitialspace=padded, strict=strict
    )


def _rows(text: str, separator: str, path: Path) -> list[list[str]]:
    try:
        return list(_reader(text, separator, strict=True))
    except csv.Error:
        pass
    # Quotation marks are used as text, or one is never closed. Only a cell that spans lines can have swallowed rows.
    rows, line = list[list[str]](), 0
    lines = io.StringIO(text, newline="").readlines()
    reader = _reader(text, separator)
    for row in reader:
        source = "".join(lines[line : reader.line_num])
        unpadded = re.sub(f'" +(?={re.escape(separator or chr(0))}|\r?$)', '"', source)
        try:
            rows.append(next(_reader(unpadded, separator, strict=True), []))
        except csv.Error as error:
            if reader.line_num > line + 1:
                cure = 'Close it, or write a quotation mark within a cell as "".'
                raise InputError(
                    path, "a quotation mark opens a cell and never closes it", cure, f"line {line + 1}"
                ) from error
            plain = source.rstrip("\r\n").split(separator or "\0")
            rows.append(plain if len(plain) == len(row) else row)
        line = reader.line_num
    return rows


def _separator(text: str) -> str:
    """The mark that splits most lines into the same number of cells; "" for a plain list."""

    def fit(mark: str) -> float:
        rows = [row for row in islice(_reader(text[:500_000], mark), 500) if any(cell.strip() for cell in row)]
        widths = Counter(len(row) for row in rows if len(row) > 1)
        if not widths:
            return 0
        width, count = max(widths.items(), key=lambda each: (each[1], each[0]))
        # Programs write a separator bare; in prose a space follows it.
        inner = [cell for row in rows for cell in row[1:]]
        spaced = sum(cell.startswith(" ") for cell in inner) / len(inner)
        if mark == "\t":
            return 0.3 + widths.total() / len(rows)
        if spaced > 0.8 and not any(len(row) > 1 for row in rows[:1]):
            return 0
        if widths.total() < len(rows) / 2 and spaced > 0.2:
            return 0
        return (count + widths.total()) / 2 / len(rows) * (1 - spaced / 2) + min(width, 20) / 200

    fits = {mark: fit(mark) for mark in _SEPARATORS}
    best = max(fits, key=fits.__getitem__)
    return best if fits[best] > 0.25 else ""
