"""The one writer of tables. Every cell is text: nothing runs as a formula, and ids keep their zeros."""

import csv
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, islice, zip_longest
from pathlib import Path
from typing import Any

from alignment.model.errors import AlignmentError
from alignment.thesaurus import files
from alignment.thesaurus.tables.grid import FORMULA, column_letter

Rows = Iterable[Sequence[object]]

_LONGEST_CELL, _MOST_ROWS = 32_767, 1_048_576


def write_csv(path: Path, rows: Rows, separator: str = ",") -> None:
    """UTF-8 with the mark that Excel needs. `grid.read_sheets` takes the guarding apostrophes off again."""
    with files.replacing(path) as temporary, temporary.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file, delimiter=separator)
        for row in rows:
            writer.writerow("'" + cell if FORMULA.match(cell) else cell for cell in map(_text, row))


def write_xlsx(path: Path, sheets: Mapping[str, Rows]) -> None:
    """A sheet for each name. Its first row is the header."""
    import xlsxwriter

    with (
        files.replacing(path) as temporary,
        temporary.open("wb") as file,
        xlsxwriter.Workbook(file, {"constant_memory": True}) as book,
    ):
        text, bold = book.add_format({"num_format": "@"}), book.add_format({"num_format": "@", "bold": True})
        for name, rows in sheets.items():
            sheet, remaining = book.add_worksheet(name), iter(rows)
            first = [list(map(_text, row)) for row in islice(remaining, 1000)]
            for column, cells in enumerate(zip_longest(*first, fillvalue="")):
                sheet.set_column(column, column, min(max(8, *map(len, cells)) + 2, 50), text)
            sheet.freeze_panes(1, 0)
            for number, row in enumerate(chain(first, remaining)):
                for column, cell in enumerate(map(_text, row)):
                    if len(cell) > _LONGEST_CELL or number >= _MOST_ROWS:
                        where = f"Cell {column_letter(column)}{number + 1} of {path.name}"
                        raise AlignmentError(f"{where} is beyond what a workbook can hold. Choose another format.")
                    if cell:
                        write_text(sheet, number, column, cell, text if number else bold)


def write_text(sheet: Any, row: int, column: int, cell: str, style: object) -> None:
    """Puts text into an XlsxWriter worksheet."""
    if cell.startswith("<r>") and cell.endswith("</r>"):
        # XlsxWriter would take this for its own rich-text markup.
        sheet.write_rich_string(row, column, cell[0], cell[1], cell[2:], style)
    else:
        sheet.write_string(row, column, cell, style)


def _text(cell: object) -> str:
    return "" if cell is None else str(cell)
