"""A tree drawn in cells: each row starts below a term of the row before, and runs on to the right."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from alignment.thesaurus.tables import contents
from alignment.thesaurus.tables.grid import Sheet


def are_steps(rows: Iterable[Sequence[str]]) -> bool:
    """Whether rows have no gaps, and many leave out the upper terms that they share with the row before."""
    starts, end = list[int](), 0
    for row in rows:
        if filled := _filled(row):
            if filled[0] > end or filled[-1] - filled[0] >= len(filled):
                return False
            starts.append(filled[0])
            end = filled[-1] + 1
    return len(starts) > 3 and sum(map(bool, starts)) >= 0.4 * len(starts)


def lacks_header(sheet: Sheet) -> bool:
    """A header would stand above every column that the tree uses, at its top or just below a title."""
    rows = [row for row in sheet.rows[:2000] if "".join(row).strip()]
    used = {at for row in rows for at in _filled(row)}
    if any(len(_filled(row)) == len(used) for row in rows[:3]):
        return False
    last = max(used)
    notes = [row[last].strip() for row in rows if row[last].strip()]
    return are_steps(row[:last] if contents.share(notes, contents.is_prose) > 0.5 else row for row in rows)


def with_notes_apart(sheet: Sheet) -> Sheet:
    """Where each term of a staircase has its note in the next cell, the notes get a column of their own."""
    noted = {}
    for number, row in enumerate(sheet.rows):
        filled = _filled(row)
        if filled[2:] or (filled and contents.is_prose(row[filled[0]].strip()) and not filled[1:]):
            return sheet
        if filled[1:]:
            noted[number] = filled[1]
    notes = [sheet.rows[number][at].strip() for number, at in noted.items()]
    if len(set(noted.values())) < 2 or contents.share(notes, contents.is_prose) < 0.7 or not are_steps(sheet.rows):
        return sheet
    rows = [[*row, ""] for row in sheet.rows]
    for number, at in noted.items():
        rows[number][at], rows[number][-1] = "", rows[number][at]
    return replace(sheet, rows=rows)


def _filled(row: Sequence[str]) -> list[int]:
    return [at for at, cell in enumerate(row) if cell.strip()]
