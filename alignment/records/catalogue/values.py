"""The values in a catalogue's cell, and when two spellings are one value."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cache

from alignment.thesaurus.tables.table import tidy

USUAL_MARKS = (";", "|", "##")
# These also stand inside single terms: "bowl, sugar", "olla/ fondo".
DOUBTFUL_MARKS = (",", "/")
_BRACKETED = r"\([^()]*\)|\[[^\[\]]*\]"
_NOTHING = ("n/a", "#n/a", "null")  # what programs write for an empty cell


def key(text: str) -> str:
    """Equal for spellings that differ in capitals or a last full stop. "Maße" is not "Masse", so ß stays."""
    plain = text if text.isascii() else unicodedata.normalize("NFKC", text).replace("’", "'")
    return plain.lower().removesuffix(".")


def split(cell: str, marks: Sequence[str]) -> list[str]:
    """Each different value once. Brackets and decimal numbers stay whole; a lone dash or question mark is no value."""
    pieces, start = [], 0
    for found in _marks(tuple(marks)).finditer(cell) if marks else ():
        if found["mark"]:
            pieces.append(cell[start : found.start()])
            start = found.end()
    values: dict[str, str] = {}
    for text in map(tidy, [*pieces, cell[start:]]):
        if any(map(str.isalnum, text)) and key(text) not in _NOTHING:
            values.setdefault(key(text), text)
    return list(values.values())


@cache
def _marks(marks: tuple[str, ...]) -> re.Pattern[str]:
    each = [
        rf"(?<!\d){mark}|{mark}(?!\d)" if mark in DOUBTFUL_MARKS else re.escape(mark)
        for mark in sorted(marks, key=len, reverse=True)
    ]
    return re.compile(rf"{_BRACKETED}|(?P<mark>[\r\n]|{'|'.join(each)})")


def holding(mark: str, cells: Iterable[str]) -> list[list[str]]:
    """The pieces of each value that this mark would split."""
    values = dict.fromkeys(value for cell in cells if mark in cell for value in split(cell, USUAL_MARKS))
    return [pieces for value in values if len(pieces := split(value, (mark,))) > 1]


def makes_lists(mark: str, cells: Sequence[str]) -> bool:
    """Whether what follows the mark is mostly a value in its own right, as in "wood, iron" but not "bowl, sugar"."""
    lists = holding(mark, cells)
    if not lists:
        return False
    firsts = {key(value.partition(mark)[0].strip()) for cell in cells for value in split(cell, USUAL_MARKS)}
    later = [key(piece) for pieces in lists for piece in pieces[1:]]
    return 2 * sum(each in firsts for each in later) > len(later)


def guess_marks(cells: Sequence[str]) -> tuple[str, ...]:
    return (*USUAL_MARKS, *(mark for mark in DOUBTFUL_MARKS if makes_lists(mark, cells)))
