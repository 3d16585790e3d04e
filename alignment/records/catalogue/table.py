"""A sheet of the user's own: where its header is, and which column a name means."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from alignment.model.errors import InputError
from alignment.model.notice import Notice
from alignment.thesaurus.tables import grid
from alignment.thesaurus.tables.grid import Sheet, column_letter
from alignment.thesaurus.tables.table import header_key, tidy

_HEADER_WITHIN = 60


@dataclass(frozen=True)
class ReadOptions:
    """How to read the files. What is left open is guessed."""

    sheets: tuple[str, ...] = ()  # by default every sheet that has a column asked for
    header_row: int | None = None  # counted from 1; 0 if there is none
    separator: str | None = None
    encoding: str = ""
    language: str = ""


@dataclass(frozen=True, eq=False)
class HeadedSheet:
    sheet: Sheet
    start: int  # the index of the first row below the header; 0 if there is no header

    @cached_property
    def headers(self) -> list[str]:
        """Each different: a repeated one is numbered, a blank one is "column C"."""
        seen, found = Counter[str](), []
        for index, cell in enumerate(self.sheet.rows[self.start - 1] if self.start else [""] * len(self.sheet.rows[0])):
            header = tidy(cell) or f"column {column_letter(index)}"
            seen[header] += 1
            found.append(header if seen[header] == 1 else f"{header} ({seen[header]})")
        return found

    def position(self, name: str, letters: bool = True) -> int | None:
        """By header, else by the letter that a spreadsheet shows."""
        if name in self.headers:
            return self.headers.index(name)
        keys = list(map(header_key, self.headers))
        if header_key(name) in keys:
            return keys.index(header_key(name))
        shown = [column_letter(index) for index in range(len(keys))] if letters else []
        letter = header_key(name).removeprefix("column ").upper()
        return shown.index(letter) if letter in shown else None

    def body(self) -> Iterator[tuple[int, list[str]]]:
        """The rows with their indexes, without the header that a printed list repeats on each page."""
        rows = self.sheet.rows
        header = rows[self.start - 1] if self.start and len(rows[0]) > 1 else None
        return ((index, rows[index]) for index in range(self.start, len(rows)) if rows[index] != header)

    def cells(self, column: int) -> Counter[str]:
        """The filled cells of a column, counted."""
        return Counter(row[column] for _, row in self.body() if row[column].strip())


def sheets_of(source: Path | str | Sheet, reading: ReadOptions, notices: list[Notice]) -> list[Sheet]:
    if isinstance(source, Sheet):
        return grid.filled([source], source.file)
    options = {"encoding": reading.encoding, "lang": reading.language}
    return grid.read_sheets(Path(source), notices, separator=reading.separator, **options)


def tables(sheets: Sequence[Sheet], columns: Sequence[str], reading: ReadOptions) -> list[HeadedSheet]:
    """One for each sheet that is asked for. The names of the columns help to find its header."""
    names = {header_key(sheet.name or sheet.file.stem): sheet for sheet in sheets}
    for name in reading.sheets:
        if header_key(name) not in names:
            known = ", ".join(sheet.name or sheet.file.stem for sheet in sheets)
            raise InputError(sheets[0].file, f"there is no sheet “{name}”", f"The sheets are: {known}.")
    wanted = set(map(header_key, reading.sheets))
    chosen = [x for x in sheets if not wanted or header_key(x.name or x.file.stem) in wanted]
    row = reading.header_row
    if row is None:
        return [HeadedSheet(sheet, _header_row(sheet, set(map(header_key, columns)))) for sheet in chosen]
    if not (long_enough := [HeadedSheet(sheet, row) for sheet in chosen if 0 <= row <= len(sheet.rows)]):
        raise InputError(sheets[0].file, f"there is no row {row}", "Give the number of the row that holds the headers.")
    return long_enough


def having(found: Sequence[HeadedSheet], column: str) -> list[tuple[HeadedSheet, int]]:
    """Each table that has the column, and where. A letter stands for a column of the first sheet only."""
    named = [(table, at) for table in found if (at := table.position(column, letters=False)) is not None]
    if named:
        return named
    if (at := found[0].position(column)) is not None:
        return [(found[0], at)]
    known = ", ".join(dict.fromkeys(header for table in found for header in table.headers))
    place = found[0].sheet.place(max(found[0].start - 1, 0))
    raise InputError(found[0].sheet.file, f"there is no column “{column}”", f"The columns are: {known}.", place)


def _header_row(sheet: Sheet, named: set[str]) -> int:
    """The first row that has the most of the named columns, and fills more cells than a title does."""
    rows = [[cell for cell in row if cell.strip()] for row in sheet.rows[:_HEADER_WITHIN]]
    widest = max(map(len, rows))
    wide = [number for number, row in enumerate(rows) if len(row) >= max(min(widest, 2), widest / 2, 1)]
    scores = [len(named.intersection(map(header_key, row))) for row in rows]
    if fitting := [number for number in wide or () if scores[number]] or [n for n, x in enumerate(scores) if x]:
        return max(fitting, key=scores.__getitem__) + 1
    # Headers are words, where a line such as "Exported on | 2025-01-31" has a date or a number.
    worded = (number for number in wide if all(re.search(r"[^\W\d]{2}", cell) for cell in rows[number]))
    full = next((number for number in worded if len(rows[number]) >= widest * 0.8), None)
    return (full if full is not None and full < 12 else wide[0] if wide else 0) + 1
