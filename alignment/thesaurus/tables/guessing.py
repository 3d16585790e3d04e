"""Finds each sheet's header and the role of each column, where the recipe does not say."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from alignment.model.errors import InputError
from alignment.model.vocabulary import Notice
from alignment.thesaurus import languages
from alignment.thesaurus.tables import contents, grid, headers, outlines, tagged
from alignment.thesaurus.tables.grid import Sheet, column_letter
from alignment.thesaurus.tables.recipe import Column, Recipe, SheetRecipe
from alignment.thesaurus.tables.table import PARENT_ROLES, TERM_ROLES, Table, sheet_name, tidy

KEEP = Column("keep")
_HEADER_WITHIN = 60


def tables(files: Sequence[Path], recipe: Recipe, notices: list[Notice]) -> list[Table]:
    found = []
    for path in files:
        options = {"encoding": recipe.encoding, "lang": recipe.language}
        for sheet in grid.read_sheets(path, notices, separator=recipe.separator, **options):
            sheet = tagged.as_table(sheet) or outlines.as_staircase(sheet)
            stated = _recipe_for(sheet, recipe)
            row = _header_row(sheet, stated)
            table = Table(sheet, row, _headers(sheet, row), language=stated.language, skip=bool(stated.skip))
            table.prefix = f"{path.name}, " if len(files) > 1 else ""
            found.append((table, stated))
    in_all = set.intersection(*({_key(header) for header in table.headers} for table, _ in found))
    for table, stated in found:
        _Guess(table, stated, in_all if len(found) > 1 else set()).settle()
    return [table for table, _ in found]


def as_recipe(found: Sequence[Table], recipe: Recipe) -> Recipe:
    """The recipe that reads these tables the same way again. Empty columns are left to be guessed once filled."""
    sheets = []
    for table in found:
        stated = _recipe_for(table.sheet, recipe)
        columns = {
            header: column
            for index, (header, column) in enumerate(zip(table.headers, table.columns, strict=True))
            if (table.header_row and table.values[index]) or _stated(stated, table, index)
        }
        sheets.append(replace(stated, name=table.name, columns=columns))
    return replace(recipe, sheets=tuple(sheets))


def check_corrections(found: Sequence[Table], corrections: Recipe) -> None:
    """A sheet or column that the user named must exist."""
    file = found[0].sheet.file
    for stated in corrections.sheets:
        meant = [table for table in found if _key(stated.name) in ("", _key(table.name))]
        if not meant and not stated.columns:
            names = ", ".join(table.name for table in found)
            raise InputError(file, f"there is no sheet “{stated.name}”", f"The sheets are: {names}.")
        known = {key for table in meant for index in range(len(table.headers)) for key in _keys(table, index)}
        for header in stated.columns if meant else ():
            if _key(header) not in known:
                names = ", ".join(dict.fromkeys(header for table in meant for header in table.headers))
                raise InputError(file, f"there is no column “{header}”", f"The columns are: {names}.")


def _key(header: str) -> str:
    return tidy(header).casefold()


def _keys(table: Table, index: int) -> tuple[str, ...]:
    letter = column_letter(index).lower()
    header = _key(table.headers[index])
    return (f"column {letter}", header) if letter in map(_key, table.headers) else (letter, f"column {letter}", header)


def _stated(recipe: SheetRecipe, table: Table, index: int) -> Column | None:
    keys = _keys(table, index)
    return next((column for header, column in reversed(list(recipe.columns.items())) if _key(header) in keys), None)


def _recipe_for(sheet: Sheet, recipe: Recipe) -> SheetRecipe:
    """The entries that name this sheet. A file that was renamed is known by its headers."""
    name = _key(sheet_name(sheet))
    named = any(_key(each.name) == name for each in recipe.sheets)
    chosen = [each for each in recipe.sheets if _key(each.name) in ("", name)]
    if not named and recipe.sheets:
        cells = {_key(cell) for row in sheet.rows[:_HEADER_WITHIN] for cell in row}

        def fit(each: SheetRecipe) -> float:
            if not each.name or each.skip:
                return 0
            if not any(_key(header).partition(" ")[0] != "column" for header in each.columns):
                return float(len(recipe.sheets) - len(chosen) == 1 and each.header_row == 0)
            return sum(_key(header) in cells for header in each.columns) / len(each.columns)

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
            raise InputError(sheet.file, f"there is no row {stated.header_row}", "Give another --header-row.")
        return stated.header_row
    if isinstance(sheet, tagged.Entries):
        return 1
    start = [
        (number, [x for x in row if x.strip()]) for number, row in enumerate(sheet.rows, 1) if "".join(row).strip()
    ]
    start = start[:_HEADER_WITHIN]
    named = set(map(_key, stated.columns))
    widest = max(len(cells) for _, cells in start)

    def score(cells: list[str]) -> float:
        known = [
            1 if _key(cell) in named else (0.5 + h.exact / 2 if (h := headers.read(cell)) else 0) for cell in cells
        ]
        # A title such as "Terms" above the table is no header, nor is "dct:source | ICCD".
        return sum(known) if len(cells) >= min(widest, 2) else 0

    if widest == 1:
        header = next((number for number, cells in start[:6] if _is_lone_header(cells[0], named, number, sheet)), 0)
        return header
    usual = Counter(len(cells) for _, cells in start if len(cells) > 1).most_common(1)[0][0]
    first, cells = next(each for each in start if len(each[1]) >= usual)
    number, best = max(start, key=lambda each: score(each[1]))
    if score(best) >= 2 or (score(best) and number <= first):
        return number
    below = [cell for number, row in start if number > first for cell in row]
    is_data = any(cell in below or not re.search(r"[^\W\d]", cell) or "://" in cell for cell in cells)
    return 0 if is_data or not below else first


def _is_lone_header(cell: str, named: set[str], number: int, sheet: Sheet) -> bool:
    """In a list of terms, only the first line, or the first after a title and a blank line, can be a header."""
    header = headers.read(cell)
    apart = number == 1 or not "".join(sheet.rows[number - 2]).strip()
    known = header is not None and header.exact and header.column.role in TERM_ROLES
    is_language = bool(languages.named(_key(cell))) and len(cell.strip()) > 2
    return apart and (_key(cell) in named or (known and not is_language))


def _headers(sheet: Sheet, row: int) -> list[str]:
    seen: Counter[str] = Counter()
    found = []
    for index, cell in enumerate(sheet.rows[row - 1] if row else [""] * len(sheet.rows[0])):
        header = tidy(cell) or f"column {column_letter(index)}"
        seen[header] += 1
        found.append(header if seen[header] == 1 else f"{header} ({seen[header]})")
    return found


def _are_words(values: list[str]) -> bool:
    return contents.are_terms(values) and not contents.are_codes(values)


class _Guess:
    """Roles come from the recipe, then from the headers, then from the cells."""

    def __init__(self, table: Table, stated: SheetRecipe, shared: set[str]) -> None:
        self.table, self.values, self.shared = table, table.values, shared
        self.written = table.sheet.rows[table.header_row - 1] if table.header_row else [""] * len(table.headers)
        self.read = [headers.read(tidy(cell)) for cell in self.written]
        fixed = [_stated(stated, table, index) for index in range(len(table.headers))]
        self.free = {index for index, column in enumerate(fixed) if column is None}
        table.stated = any(column and column.role in TERM_ROLES for column in fixed)
        table.columns = [x or (read.column if read else KEEP) for x, read in zip(fixed, self.read, strict=True)]

    def settle(self) -> None:
        self._doubt_headers()
        self._levels()
        self._specifications()
        self._labels()
        self._ids()
        self._hierarchy()
        self._synonyms()

    def _guessed(self, *roles: str) -> list[int]:
        return [index for index in self.table.having(*roles) if index in self.free]

    def _unknown(self) -> list[int]:
        return [index for index in self._guessed("keep") if self.values[index] and not self.read[index]]

    def _set(self, index: int, role: str, **others: object) -> None:
        self.table.columns[index] = self.table.columns[index]._replace(role=role, **others)  # type: ignore[arg-type]

    def _drop(self, index: int) -> None:
        self.table.columns[index] = KEEP

    def _cells(self, index: int) -> list[str]:
        return [row[index].strip() for _, row in self.table.body]

    def _exact(self, index: int) -> bool:
        return index not in self.free or bool((read := self.read[index]) and read.exact)

    def _doubt_headers(self) -> None:
        table, written = self.table, [_key(cell).partition(":")[2] for cell in self.written]
        for index in sorted(self.free):
            role, values, header = table.columns[index].role, self.values[index], _key(self.written[index])
            if header.endswith("id") and header[:-2] and header[:-2] in written:
                self._drop(index)  # Opentheso's broaderId repeats skos:broader
            elif role in ("language", "keep") and contents.share(values, contents.TRANSLATION.fullmatch) > 0.8:
                self._set(index, "keep" if header.startswith(headers.KEPT) else "translation")
            elif (
                (
                    role == "language"
                    and contents.share(values, lambda x: languages.named(x.lower()) or languages.is_valid(x)) < 0.5
                )
                or (role == "depth" and contents.share(values, str.isdecimal) < 0.9)
                or (role == "use" and header != "use" and not isinstance(table.sheet, tagged.Entries))
            ):
                self._drop(index)
            elif role == "use" and contents.share(values, lambda x: x.casefold() in self._all_cells()) < 0.5:
                self._drop(index)  # what the object is used for
            elif role == "scope-note" and header == "note" and "scopenote" in map(_key, self.written):
                self._set(index, "note")
            elif role == "close-match" and "match" not in header and not contents.are_aat_links(values):
                self._drop(index)
            elif role == "label" and len(header) <= 3 and values and not _are_words(values):
                self._drop(index)  # a short header is a language's code only above words
                self.read[index] = None
            elif role == "related" and header == "tr" and not isinstance(table.sheet, tagged.Entries):
                self._set(index, "label", lang="tr")
        if not any(column.role.endswith("-match") for column in table.columns):
            for index in self._unknown():
                if (
                    contents.are_aat_links(self.values[index])
                    and len(set(self.values[index])) > len(self.values[index]) / 2
                ):
                    self._set(index, "close-match")

    def _all_cells(self) -> set[str]:
        if self._terms is None:
            self._terms = {x.casefold() for index in self.table.having(*TERM_ROLES, "id") for x in self.values[index]}
        return self._terms

    _terms: set[str] | None = None

    def _levels(self) -> None:
        table = self.table
        stems = {
            index: re.fullmatch(r"(\D+?)\W*(\d)", _key(self.written[index])) for index in self._guessed("keep", "label")
        }
        for stem in {found[1] for found in stems.values() if found}:
            run = {index: int(found[2]) for index, found in stems.items() if found and found[1] == stem}
            # N1, N2, N3 are levels unless another column holds the terms.
            if len(run) > 1 and not any(self._exact(index) for index in table.having(*TERM_ROLES) if index not in run):
                for index, rank in run.items():
                    self._set(index, "level", level=rank)
        first: dict[int, int] = {}
        for index in sorted(table.having("level"), key=lambda each: bool(table.columns[each].lang)):
            column = table.columns[index]
            if column.level and first.setdefault(column.level, index) != index and column.lang and index in self.free:
                self._set(index, "label")  # "1st order @de" translates "1st order"
        loose = [index for index in table.having("level") if not self._exact(index)]
        if table.having(*PARENT_ROLES, "path") or len(loose) < len(table.having("level")):
            for index in loose:
                self._drop(index)
        if table.having("level"):
            for index in self._guessed("depth"):
                self._drop(index)

    def _specifications(self) -> None:
        table = self.table
        if not table.having("specification-kind"):
            kinds = [index for index in self._guessed("keep", "scope-note", "definition", "specification")
                     if self.values[index] and contents.are_kinds(self.values[index])
                     and not self.written[index].startswith(headers.KEPT)]  # fmt: skip
            if kinds:
                self._set(kinds[0], "specification-kind", level=0, lang="")
        for kind in table.having("specification-kind")[:1]:
            if not table.having("specification"):
                marked = [row for _, row in table.body if contents.specification_kind(row[kind])]
                beside = [*sorted(self._unknown()), *self._guessed("child"), *self._guessed("level")]
                beside = [x for x in beside if 2 * sum(bool(row[x].strip()) for row in marked) > len(marked)]
                beside = [x for x in beside if contents.are_terms(self.values[x]) and table.having("level") != [x]]
                if beside:
                    self._set(beside[-1], "specification", level=0)
                elif kind in self.free:
                    self.table.columns[kind] = read.column if (read := self.read[kind]) else KEEP
        if not table.having("specification-kind") and not table.having("level"):
            for index in self._guessed("specification"):
                self._set(index, "level")
                for label in self._guessed("label")[:1]:
                    self._set(label, "level")

    def _labels(self) -> None:
        table = self.table
        seen: set[tuple[str, int]] = set()

        def rank(index: int) -> tuple[bool, ...]:
            header = _key(self.written[index])
            return index in self.free, not self._exact(index), "pref" not in header, "name" in header

        for index in sorted(table.having("label"), key=rank):
            column = table.columns[index]
            repeated = (column.lang, column.level) in seen or (seen and not self._exact(index) and not column.lang)
            if index in self.free and ((repeated and "pref" not in _key(self.written[index])) or self._numeric(index)):
                self._drop(index)
            elif self.values[index]:
                seen.add((column.lang, column.level))
        if not table.having(*TERM_ROLES):
            self._terms_by_content()

    def _numeric(self, index: int) -> bool:
        return "label" not in _key(self.written[index]) and contents.share(self.values[index], str.isdecimal) > 0.9

    def _terms_by_content(self) -> None:
        table = self.table
        filled = [index for index in self._unknown() if contents.are_terms(self.values[index])]
        if table.having("scheme") and not table.having("id"):
            return
        steps = all(sum(bool(row[index].strip()) for index in self._unknown()) <= 1 for _, row in table.body)
        if steps and not table.header_row:
            filled = self._unknown()
        else:
            filled = [index for index in filled if not contents.are_codes(self.values[index])]
        if len(filled) == 2 and not steps:
            for terms, parents in (filled, filled[::-1]):
                if contents.refers_to(self.values[parents], self.values[terms]):
                    self._set(terms, "label")
                    self._set(parents, "parent")
                    return
        run = filled if steps else filled[:1]
        for index in () if steps else filled[1:]:
            if not contents.groups(self._cells(run[-1]), self._cells(index)):
                break
            run.append(index)
        if len(run) > 1:
            for index in run:
                self._set(index, "level")
        elif len(filled) == 1:
            self._set(filled[0], "label")

    def _ids(self) -> None:
        table = self.table
        if not table.having("id", "list"):
            for index in self._guessed("identifier")[:1]:
                self._set(index, "id")
        if not table.having("id") and not table.header_row:
            for index in self._unknown()[:1]:
                if len(set(self.values[index])) == len(table.body) and index < min(
                    table.having(*TERM_ROLES), default=0
                ):
                    self._set(index, "id")
        references = [value for index in table.having(*PARENT_ROLES) for value in self.values[index]]
        if not table.having("id") and references:
            for index in self._unknown():
                if contents.refers_to(references, self.values[index]) and len(set(self.values[index])) == len(
                    table.body
                ):
                    self._set(index, "id")

        def merit(index: int) -> tuple[object, ...]:
            values = self.values[index]
            counts_rows = values == [str(number) for number in range(1, len(values) + 1)]
            return (
                index not in self.free,
                2 * len(values) > len(table.body),
                _key(table.headers[index]) in ("uri", "iri", "concept uri"),
                contents.refers_to(references, values),
                _key(table.headers[index]) in self.shared,
                not counts_rows,
                -index,
            )

        for index in sorted(table.having("id"), key=merit)[:-1]:
            self._drop(index)
        for index in self._guessed("id"):
            values = self.values[index]
            if len(set(values)) < len(values) and not table.having("list", "language"):
                terms = self._cells((table.having(*TERM_ROLES) or [index])[-1])
                ids = self._cells(index)
                lists = [each for each in self._unknown() if contents.separates(self._cells(each), ids)]
                if lists and len(set(zip(ids, terms, strict=True))) > len(set(ids)):
                    self._set(lists[0], "list")
                elif not self._exact(index) and len(set(values)) < len(values) / 2:
                    self._drop(index)

    def _hierarchy(self) -> None:
        table = self.table
        for index in table.having("path"):
            if table.columns[index].separator is None:
                self._set(index, "path", separator=contents.path_separator(self.values[index], surely=True) or ">")
        for index in self._guessed("parent"):
            if contents.share(self.values[index], lambda value: " > " in value) > 0.3 and not table.having("path"):
                self._set(index, "path", separator=">")
        if table.having("level", "path", "code", "depth", "child", *PARENT_ROLES):
            return
        for index in (*self._guessed("notation"), *self._unknown(), *self._guessed("id")):
            if contents.are_codes(self.values[index]):
                self._set(index, "code")
                return
        for index in (*self._guessed("label")[:1], *self._unknown()):
            if mark := contents.path_separator(self.values[index]):
                self._set(index, "path", separator=mark)
                return
        for index in self._unknown():
            for key in table.having("id", "label"):
                cells, keys = self._cells(index), self._cells(key)
                own = sum(cell == each for cell, each in zip(cells, keys, strict=True) if cell)
                repeats = len(set(self.values[index])) < len(self.values[index])
                # Small numbers, such as counts, are among the ids by chance: parents lead to a top and never to self.
                if not own and "" in cells and repeats and contents.refers_to(self.values[index], self.values[key]):
                    if not table.header_row or len(table.headers) <= 3:
                        self._set(index, "parent")
                        return

    def _synonyms(self) -> None:
        """Commas part synonyms where the terms themselves have none and nothing else does."""
        terms = [value for index in self.table.having("label", "level") for value in self.values[index]]
        for index in self._guessed("synonym"):
            header, values = _key(self.written[index]), self.values[index]
            listed = re.search(r"(s|nimi|nyme|men|nti)\b", header) and ":" not in header
            commas = contents.share(values, lambda value: "," in value)
            if listed and commas and not any(";" in value or "|" in value or "##" in value for value in values):
                if contents.share(terms, lambda value: "," in value) <= commas / 4:
                    self._set(index, "synonym", separator=",")
