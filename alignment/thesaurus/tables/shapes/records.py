"""The records of a collection system as a table whose roles are known."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from alignment.model.errors import InputError
from alignment.thesaurus.tables.grid import Sheet
from alignment.thesaurus.tables.recipe import Column
from alignment.thesaurus.tables.table import tidy


class Record:
    """What a file says of one term, by role."""

    def __init__(self, place: str) -> None:
        self.place = place
        self.values: dict[tuple[str, Column], list[str]] = defaultdict(list)

    def add(self, role: str, text: str | None, lang: str = "") -> None:
        if text := tidy(text or ""):
            self.values[role + (f"@{lang}" if lang else ""), Column(role, lang, separator="\n")].append(text)

    def keep(self, header: str, text: str | None) -> None:
        if text := tidy(text or ""):
            self.values[header, Column("keep")].append(text)

    def has(self, role: str) -> bool:
        return any(column.role == role for _, column in self.values)


@dataclass(frozen=True)
class Records(Sheet):
    """A header row, then a row for each record, with the values of a role on lines of their own."""

    roles: tuple[Column, ...] = ()
    places: tuple[str, ...] = ()
    system: str = ""

    def place(self, row: int, column: int | None = None) -> str:
        return self.places[row]


def as_sheet(path: Path, system: str, records: Sequence[Record]) -> Records:
    if not any(record.has("label") for record in records):
        raise InputError(
            path, f"this is {system}, but no record holds a term", "Export the thesaurus, not the catalogue."
        )
    columns = list(dict.fromkeys(key for record in records for key in record.values))
    rows = [["\n".join(dict.fromkeys(record.values.get(key, ()))) for key in columns] for record in records]
    return Records(
        path,
        "",
        [[header for header, _ in columns], *rows],
        roles=tuple(role for _, role in columns),
        places=("", *(record.place for record in records)),
        system=system,
    )
