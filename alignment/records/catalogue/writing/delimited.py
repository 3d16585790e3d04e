"""CSV and TSV: each line gets its new cells at the end, in the file's own separator, quoting and encoding."""

import codecs
import csv
import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain, islice
from pathlib import Path

from alignment.model.errors import InputError
from alignment.model.notice import Notice
from alignment.records.catalogue.enriching import Filling
from alignment.records.catalogue.table import ReadOptions
from alignment.storage import text as texts
from alignment.thesaurus.tables.grid import FORMULA, Sheet

_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_BYTE_ORDERS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}


def write(data: bytes, filling: Filling, reading: ReadOptions, out: Path, notices: list[Notice]) -> None:
    sheet = filling.table.sheet
    # Read with its byte order, a file's mark stays in the text and is written back.
    stated = next((name for mark, name in _BYTE_ORDERS.items() if data.startswith(mark)), "")
    encoding = stated or texts.encoding_of(data, reading.encoding, reading.language)
    before, after = _around(data.decode(encoding), sheet)

    def save(encoding: str, start: str) -> None:
        with out.open("w", encoding=encoding, newline="") as file:
            file.writelines(chain([start], _lines(filling), [after]))

    try:
        save(encoding, before)
    except UnicodeEncodeError as error:
        notices.append(Notice("enrich-now-utf8", encoding=encoding, character=error.object[error.start]))
        save("utf-8", "\ufeff" + before)


def _around(text: str, sheet: Sheet) -> tuple[str, str]:
    """What the reader took off the table's two ends, such as a byte order mark."""
    start = text.find(sheet.text[:1000])
    if start < 0 or not text.startswith(sheet.text, start):
        raise _unplaceable(sheet)
    return text[:start], text[start + len(sheet.text) :]


def _lines(filling: Filling) -> Iterator[str]:
    sheet = filling.table.sheet
    mark, width = sheet.separator or _free_mark(sheet), len(sheet.rows[0])
    positions, (first, _) = (
        filling.positions(width),
        next(islice(_records(sheet), max(filling.table.start - 1, 0), None)),
    )
    new = [index for index, at in enumerate(positions) if at >= width]
    old = [(index, at) for index, at in enumerate(positions) if at < width]
    always = bool(re.fullmatch(rf'"[^"]*"(?:{re.escape(mark)}"[^"]*")*\s*', first))

    @cache
    def quoted(cell: str) -> str:
        cell = "'" + cell if FORMULA.match(cell) else cell
        return _quoted(cell) if always or re.search(f'[{re.escape(mark)},;"\t\r\n]', cell) else cell

    @cache
    def ending(cells: tuple[str, ...]) -> str:
        return "".join([mark + quoted(cells[index]) for index in new])

    for number, (record, length) in enumerate(_records(sheet)):
        row, cells, line = sheet.rows[number], filling.rows.get(number), record.rstrip("\r\n")
        if not line or cells is None or not (any(cells) or length == width):
            # A title or a note stays as it is, unless the program that saved it filled it up to the table's width.
            yield line + mark * len(new) * (length == width > 1) + record[len(line) :]
            continue
        ends = record[len(line) :]
        if (not sheet.separator and mark in line and not line.startswith('"')) or _runs_on(line, number, sheet):
            line, length = mark.join(map(_quoted, row)), width
        line += mark * (width - length)
        if old and (changed := [(at, quoted(cells[index])) for index, at in old if row[at] != cells[index]]):
            raw = _raw_cells(line, mark, row)
            for at, cell in changed:
                raw[at] = cell
            line = mark.join(raw)
        yield line + ending(cells) + ends


def _records(sheet: Sheet) -> Iterator[tuple[str, int]]:
    """The text of each row, which may span lines, and its number of cells."""
    taken: list[str] = []

    def lines() -> Iterator[str]:
        for line in _LINE.finditer(sheet.text):
            taken.append(line[0])
            yield line[0]

    mark, number = sheet.separator or "\0", 0
    padded = f'{mark} "' in sheet.text and f'{mark}"' not in sheet.text
    for number, row in enumerate(csv.reader(lines(), delimiter=mark, skipinitialspace=padded), 1):
        if number > len(sheet.rows):
            break
        yield "".join(taken), len(row)
        taken.clear()
    if number != len(sheet.rows):
        raise _unplaceable(sheet)


def _runs_on(line: str, number: int, sheet: Sheet) -> bool:
    """A quotation mark left open in the last line would swallow what is added."""
    return number == len(sheet.rows) - 1 and line.count('"') % 2 == 1


def _raw_cells(line: str, mark: str, row: Sequence[str]) -> list[str]:
    other = f"[^{re.escape(mark)}]*"
    raw = re.findall(rf'( *"(?:[^"]|"")*"{other}|{other}){re.escape(mark)}', line + mark)
    return raw if len(raw) == len(row) else list(map(_quoted, row))


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"'


def _free_mark(sheet: Sheet) -> str:
    """For a list of one column."""
    marks = "\t" if sheet.file.suffix.lower() in (".tsv", ".tab") else ",;\t"
    return next((mark for mark in marks if mark not in sheet.text), marks[0])


def _unplaceable(sheet: Sheet) -> InputError:
    return InputError(sheet.file, "its lines cannot be told apart for certain", "Save it as XLSX, and enrich that.")
