"""Finds the rows that a cell names: by id, URI, prefixed name or label, or by an id with its label."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from alignment.model import aat
from alignment.thesaurus.tables.table import tidy

NOTHING = ("0", "-", "–", "—", "null", "none", "n/a", "na", "#n/a", "nan", "-1")
SEVERAL = re.compile(r"##|[;|\n]")

_NUMBER = re.compile(r"\d{1,20}(\.0+|(\.\d+)?[eE]\+?\d\d?)?")
_NAMESPACED = re.compile(r"<?(?:[a-z]+://\S*[/#=]|[A-Za-z][\w-]*:)([^\s/#=:>]+)/?>?")
_ID_FIRST = re.compile(r"[(\[<]?([^\s()\[\]<>]+?)[)\]>]?(?:\s*[:=–—]\s+|\s+[-–—]\s+|\s+)[(\[]?(.+?)", re.DOTALL)
_ID_LAST = re.compile(r"(.+?)\s*(?:[(\[<{]\s*(?:ID:? ?|#)?([^\s()\[\]<>]+)[)\]>}]|(?:\s[-–—]|:)?\s#?(\S+))", re.DOTALL)
_LIST = re.compile(r"[\[{](.*)[\]}]")
_WEAK_MARKS = (re.compile(r",(?![^(]*\))"), re.compile(r"\s+"), re.compile(r"[/$+&]"))
_LONGEST = 400


def number(text: str) -> str:
    """Spreadsheets turn the id 007 into 7, and other programs 7 into 7.0."""
    if text.isdecimal() and text.isascii():
        return "number " + (text.lstrip("0") or "0")
    return f"number {Decimal(text).normalize():f}" if _NUMBER.fullmatch(text) else ""


def _loose(text: str) -> str:
    return number(text) or aat.to_uri(text) or tidy(text).casefold()


def _address(uri: str) -> str:
    """Without what a browser adds to an address or takes from it."""
    return re.sub(r"^https?://(www\.)?", "", uri.strip("<>")).removesuffix("/")


class Named(NamedTuple):
    text: str
    positions: Sequence[int]  # among the keys; none if the text names no row
    plain: bool = True  # whether it is spelled as the key is, and set off from others by a usual mark


class Keys:
    """One column's cells as names for its rows."""

    def __init__(self, cells: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        self._cells, self._rows = cells, rows
        self.first = dict(zip(reversed(cells), range(len(cells) - 1, -1, -1), strict=True))
        self.first.pop("", None)

    def named_in(self, cell: str) -> list[Named]:
        """A separator may be part of a term, so a text that names a row is never split."""
        if (whole := self._named(cell)).positions:
            return [whole]
        listed = _LIST.fullmatch(cell)
        parts = [part for each in SEVERAL.split(listed[1] if listed else cell) if (part := each.strip())]
        found = [each for part in parts for each in self._apart(part, 0)]
        return [each._replace(plain=False) for each in found] if listed else found

    def _apart(self, text: str, strength: int) -> list[Named]:
        whole = self._named(text)
        for rank, mark in enumerate(() if whole.positions else _WEAK_MARKS[strength:], strength):
            parts = [part for each in mark.split(text) if (part := each.strip(" '\""))]
            # Only ids are told apart by a space: "sword belt" does not name a sword and a belt.
            if parts in ([], [text]) or (rank and not all(re.search(r"\d|://", part) for part in parts)):
                continue
            found = [each for part in parts for each in self._apart(part, rank + 1)]
            if 2 * sum(bool(each.positions) for each in found) >= len(found):
                return [each._replace(plain=each.plain and not rank) for each in found]
        return [whole]

    def _named(self, text: str) -> Named:
        if text in self.first:
            return Named(text, (self.first[text],))
        if len(text) > _LONGEST:
            return Named(text, ())
        if (position := self._by_loose.get(_loose(text))) is not None:
            return Named(text, (position,), not aat.to_uri(text))
        return Named(text, self._by_part(text), False)

    def _by_part(self, text: str) -> tuple[int, ...]:
        if "://" in text and (position := self._by_address.get(_address(text))) is not None:
            return (position,)
        local = _NAMESPACED.fullmatch(text)
        if local and (position := self._by_loose.get(_loose(local[1]))) is not None:
            return (position,)
        # Two URIs that differ are two things, however they end.
        if "://" not in text and (position := self._by_ending.get(local[1] if local else text)) is not None:
            return (position,)
        for key, label in _with_label(text):
            position = self._by_loose.get(_loose(key), self._by_ending.get(key))
            if position is not None and _loose(label) in map(_loose, self._rows[position]):
                return (position,)
        return ()

    @cached_property
    def _by_loose(self) -> dict[str, int]:
        return {_loose(cell): position for cell, position in self.first.items()}

    @cached_property
    def _by_address(self) -> dict[str, int]:
        return {_address(cell): position for cell, position in self.first.items() if "://" in cell}

    @cached_property
    def _by_ending(self) -> dict[str, int]:
        endings = ((_NAMESPACED.fullmatch(cell), position) for cell, position in self.first.items() if ":" in cell)
        return {found[1]: position for found, position in endings if found}


def _with_label(text: str) -> Iterator[tuple[str, str]]:
    """The ways to read a text as an id with its label. The id counts only if its row has that label."""
    if first := _ID_FIRST.fullmatch(text):
        yield first[1], first[2]
        yield first[1], first[2][:-1] if first[2].endswith((")", "]")) else first[2]
    if last := _ID_LAST.fullmatch(text):
        yield last[2] or last[3], last[1]
