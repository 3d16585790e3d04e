"""The one writer of tables. Every cell is text: nothing runs as a formula, and ids keep their zeros."""

import csv
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from alignment.storage import files
from alignment.thesaurus.tables import xlsx
from alignment.thesaurus.tables.grid import FORMULA

Rows = Iterable[Sequence[object]]


def write_csv(path: Path, rows: Rows, separator: str = ",") -> None:
    """UTF-8 with the mark that Excel needs. `grid.read_sheets` takes the guarding apostrophes off again."""
    with files.replacing(path) as temporary, temporary.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file, delimiter=separator)
        for row in rows:
            cells = (_text(cell).replace("\0", " ") for cell in row)  # no reader takes a zero byte for text
            writer.writerow("'" + cell if FORMULA.match(cell) else cell for cell in cells)


def write_xlsx(path: Path, sheets: Mapping[str, Rows]) -> None:
    """A sheet for each name. Its first row is the header."""
    with files.replacing(path) as temporary:
        xlsx.write(temporary, {name: (list(map(_text, row)) for row in rows) for name, rows in sheets.items()})


def write_text(sheet: Any, row: int, column: int, cell: str, style: object) -> None:
    """Puts text into an XlsxWriter worksheet."""
    if cell.startswith("<r>") and cell.endswith("</r>"):
        # XlsxWriter would take this for its own rich-text markup.
        sheet.write_rich_string(row, column, cell[0], cell[1], cell[2:], style)
    else:
        sheet.write_string(row, column, cell, style)


def _text(cell: object) -> str:
    return "" if cell is None else str(cell)
