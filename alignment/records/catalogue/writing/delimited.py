"""CSV and TSV: each line gets its new cells at the end, in the file's own separator, quoting and encoding."""

import codecs
import csv
import io
import re
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from alignment.model.errors import InputError
from alignment.model.notice import Notice
from alignment.records.catalogue.enriching import Filling
from alignment.records.catalogue.table import ReadOptions
from alignment.storage import text as texts
from alignment.thesaurus.tables.grid import FORMULA, Sheet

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
    before, found, after = data.decode(encoding).partition(sheet.text)
    if not found:
        raise _unplaceable(sheet)
    text = "".join([before, *_lines(filling), after])
    try:
        out.write_bytes(text.encode(encoding))
    except UnicodeEncodeError as error:
        notices.append(Notice("enrich-now-utf8", encoding=encoding, character=text[error.start]))
        out.write_bytes(text.encode("utf-8-sig"))


def _lines(filling: Filling) -> Iterator[str]:
    sheet, records = filling.table.sheet, _records(filling.table.sheet)
    mark, width = sheet.separator or _free_mark(sheet), len(sheet.rows[0])
    positions, first = filling.positions(width), records[max(filling.table.start - 1, 0)][0]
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

    for number, (record, length) in enumerate(records):
        row, cells, line = sheet.rows[number], filling.rows.get(number), record.rstrip("\r\n")
        if not line or cells is None or not (any(cells) or length == width):
            # A title or a note stays as it is, unless the program that saved it filled it up to the table's width.
            yield line + mark * len(new) * (length == width > 1) + record[len(line) :]
            continue
        ends = record[len(line) :]
        if (not sheet.separator and mark in line and not line.startswith('"')) or _runs_on(line, number, records):
            line, length = mark.join(map(_quoted, row)), width
        line += mark * (width - length)
        if changed := [(at, quoted(cells[index])) for index, at in old if row[at] != cells[index]]:
            raw = _raw_cells(line, mark, row)
            for at, cell in changed:
                raw[at] = cell
            line = mark.join(raw)
        yield line + ending(cells) + ends


def _records(sheet: Sheet) -> list[tuple[str, int]]:
    """The text of each row, which may span lines, and its number of cells."""
    lines = io.StringIO(sheet.text, newline="").readlines()
    mark = sheet.separator or "\0"
    padded = f'{mark} "' in sheet.text and f'{mark}"' not in sheet.text
    reader, records, start = csv.reader(lines, delimiter=mark, skipinitialspace=padded), [], 0
    for row in reader:
        records.append(("".join(lines[start : reader.line_num]), len(row)))
        start = reader.line_num
    if len(records) != len(sheet.rows):
        raise _unplaceable(sheet)
    return records


def _runs_on(line: str, number: int, records: Sequence[object]) -> bool:
    """A quotation mark left open in the last line would swallow what is added."""
    return number == len(records) - 1 and line.count('"') % 2 == 1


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
