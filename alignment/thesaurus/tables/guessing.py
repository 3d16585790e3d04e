"""Makes tables of sheets: finds each header, and applies the recipe before anything is guessed."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from alignment.model.errors import InputError
from alignment.model.notice import Notice
from alignment.thesaurus import languages
from alignment.thesaurus.tables import grid, headers
from alignment.thesaurus.tables.evidence import roles
from alignment.thesaurus.tables.grid import Sheet, column_letter
from alignment.thesaurus.tables.recipe import Column, Recipe, SheetRecipe
from alignment.thesaurus.tables.shapes import outlines, tagged
from alignment.thesaurus.tables.table import (
    OWN_FIRST_HEADER,
    TERM_ROLES,
    Table,
    header_key,
    sheet_name,
    tidy,
)

_HEADER_WITHIN = 60


def tables(files: Sequence[Path | Sheet], recipe: Recipe, notices: list[Notice]) -> list[Table]:
    found = []
    for source in files:
        for sheet in _sheets(source, recipe, notices):
            sheet = tagged.as_table(sheet) or outlines.as_staircase(sheet)
            stated = _recipe_for(sheet, recipe)
            row = _header_row(sheet, stated)
            table = Table(sheet, row, _headers(sheet, row), language=stated.language, skip=bool(stated.skip))
            table.prefix = f"{sheet.file.name}, " if len(files) > 1 else ""
            found.append((table, stated))
    in_all = set.intersection(*({header_key(header) for header in table.headers} for table, _ in found))
    for table, stated in found:
        fixed = [_stated(stated, table, index) for index in range(len(table.headers))]
        roles.Guess(table, fixed, in_all if len(found) > 1 else set()).settle()
    return [table for table, _ in found]


def _sheets(source: Path | Sheet, recipe: Recipe, notices: list[Notice]) -> list[Sheet]:
    if isinstance(source, Sheet):
        return grid.filled([source], source.file)
    return grid.read_sheets(source, notices, separator=recipe.separator, encoding=recipe.encoding, lang=recipe.language)


def as_recipe(found: Sequence[Table], recipe: Recipe) -> Recipe:
    """The recipe that reads these tables the same way again.

    Left to be guessed again are empty columns, and the plain ones of a list, which may yet gain a hierarchy.
    """
    sheets = []
    for table in found:
        stated = _recipe_for(table.sheet, recipe)
        open_roles = ("label", "keep") if table.layout == "a list" else ()
        columns = {
            header: column
            for index, (header, column) in enumerate(zip(table.headers, table.columns, strict=True))
            if (table.header_row and table.values[index] and column.role not in open_roles)
            or _stated(stated, table, index)
        }
        sheets.append(replace(stated, name=table.name, columns=columns))
    return replace(recipe, sheets=tuple(sheets))


def check_corrections(found: Sequence[Table], corrections: Recipe) -> None:
    """A sheet or column that the user named must exist."""
    file = found[0].sheet.file
    for stated in corrections.sheets:
        meant = [table for table in found if header_key(stated.name) in ("", header_key(table.name))]
        if not meant and not stated.columns:
            names = ", ".join(table.name for table in found)
            raise InputError(file, f"there is no sheet “{stated.name}”", f"The sheets are: {names}.")
        known = {key for table in meant for index in range(len(table.headers)) for key in _keys(table, index)}
        for header in stated.columns if meant else ():
            if header_key(header) not in known:
                names = ", ".join(dict.fromkeys(header for table in meant for header in table.headers))
                raise InputError(file, f"there is no column “{header}”", f"The columns are: {names}.")


def _keys(table: Table, index: int) -> tuple[str, ...]:
    letter = column_letter(index).lower()
    header = header_key(table.headers[index])
    return (
        (f"column {letter}", header)
        if letter in map(header_key, table.headers)
        else (letter, f"column {letter}", header)
    )


def _stated(recipe: SheetRecipe, table: Table, index: int) -> Column | None:
    keys = _keys(table, index)
    return next(
        (column for header, column in reversed(list(recipe.columns.items())) if header_key(header) in keys), None
    )


def _recipe_for(sheet: Sheet, recipe: Recipe) -> SheetRecipe:
    """The entries that name this sheet. A file that was renamed is known by its headers."""
    name = header_key(sheet_name(sheet))
    named = any(header_key(each.name) == name for each in recipe.sheets)
    chosen = [each for each in recipe.sheets if header_key(each.name) in ("", name)]
    if not named and recipe.sheets:
        cells = {header_key(cell) for row in sheet.rows[:_HEADER_WITHIN] for cell in row}

        def fit(each: SheetRecipe) -> float:
            if not each.name or each.skip:
                return 0
            if not any(header_key(header).partition(" ")[0] != "column" for header in each.columns):
                return float(len(recipe.sheets) - len(chosen) == 1 and each.header_row == 0)
            return sum(header_key(header) in cells for header in each.columns) / len(each.columns)

        if fit(best := max(recipe.sheets, key=fit)) > 0.6:
            chosen.insert(0, best)
    merged = SheetRecipe()
    for each in chosen:
        merged = SheetRecipe(
            each.name,
            {**{header: role for header, role in merged.columns.items() if header not in each.columns}, **each.columns},
            merged.header_row if each.header_row is None else each.header_row,
            each.language or merged.language,
            merged.skip if each.skip is None else each.skip,
        )
    return merged


def _header_row(sheet: Sheet, stated: SheetRecipe) -> int:
    if stated.header_row is not None:
        if not 0 <= stated.header_row <= len(sheet.rows):
            raise InputError(sheet.file, f"there is no row {stated.header_row}", Notice("give-another-header-row"))
        return stated.header_row
    if isinstance(sheet, tagged.Entries) or sheet.rows[0][0] == OWN_FIRST_HEADER:
        return 1
    start = [
        (number, [x for x in row if x.strip()]) for number, row in enumerate(sheet.rows, 1) if "".join(row).strip()
    ]
    start = start[:_HEADER_WITHIN]
    named = set(map(header_key, stated.columns))
    widest = max(len(cells) for _, cells in start)

    def score(cells: list[str]) -> float:
        known = [
            1 if header_key(cell) in named else (0.5 + h.exact / 2 if (h := headers.read(cell)) else 0)
            for cell in cells
        ]
        # A title such as "Terms" above the table is no header, nor is "dct:source | ICCD".
        return sum(known) if len(cells) >= min(widest, 2) else 0

    if widest == 1:
        header = next((number for number, cells in start[:6] if _is_lone_header(cells[0], named, number, sheet)), 0)
        return header
    usual = Counter(len(cells) for _, cells in start if len(cells) > 1).most_common(1)[0][0]
    first, cells = next(each for each in start if len(each[1]) >= usual)
    number, best = max(start, key=lambda each: score(each[1]))
    after_gap = len(best) >= usual and not "".join(sheet.rows[number - 2]).strip()
    if score(best) >= 2 or (score(best) and number <= first) or (score(best) == 1 and after_gap and number <= 12):
        return number
    below = [cell for number, row in start if number > first for cell in row]
    is_data = any(cell in below or not re.search(r"[^\W\d]", cell) or "://" in cell for cell in cells)
    return 0 if is_data or not below else first


def _is_lone_header(cell: str, named: set[str], number: int, sheet: Sheet) -> bool:
    """In a list of terms, only the first line, or the first after a title and a blank line, can be a header."""
    header = headers.read(cell)
    apart = number == 1 or not "".join(sheet.rows[number - 2]).strip()
    known = header is not None and header.exact and header.column.role in TERM_ROLES
    is_language = bool(languages.named(header_key(cell))) and len(cell.strip()) > 2
    return apart and (header_key(cell) in named or (known and not is_language))


def _headers(sheet: Sheet, row: int) -> list[str]:
    seen: Counter[str] = Counter()
    found = []
    for index, cell in enumerate(sheet.rows[row - 1] if row else [""] * len(sheet.rows[0])):
        header = tidy(cell) or f"column {column_letter(index)}"
        seen[header] += 1
        found.append(header if seen[header] == 1 else f"{header} ({seen[header]})")
    return found
