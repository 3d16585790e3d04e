"""The columns that are added to a table: what they are called, where they are, and what each row gets."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from alignment.model.concept import Label, local_name, primary_language
from alignment.model.notice import Notice
from alignment.model.vocabulary import Vocabulary
from alignment.records.catalogue.finding import Value
from alignment.records.catalogue.headers import sample
from alignment.records.catalogue.table import HeadedSheet
from alignment.review.standing import Standing, State

HEADERS = ("aat_id", "aat_uri", "aat_label", "aat_relation", "aat_state", "aat_creator")
BETWEEN_VALUES, BETWEEN_TARGETS = " | ", "; "
_UNKNOWN = Standing(State.OPEN)


@dataclass
class Filling:
    """What to write into one table. A column that it already has is written over, and the others are added."""

    table: HeadedSheet
    term_columns: list[int] = field(default_factory=list)
    headers: list[str] = field(default_factory=list)
    rows: dict[int, tuple[str, ...]] = field(default_factory=dict)  # by index, the header's too; all equally long

    def add(self, term_columns: Sequence[int], headers: Sequence[str], rows: Mapping[int, tuple[str, ...]]) -> None:
        """Each call has the same rows."""
        self.term_columns += term_columns
        self.headers += headers
        if self.table.start:
            rows = {self.table.start - 1: tuple(headers), **rows}
        self.rows = {number: self.rows.get(number, ()) + cells for number, cells in rows.items()}

    @property
    def existing(self) -> list[int | None]:
        """For each header, its column in the table."""
        known = self.table.headers
        return [known.index(header) if header in known else None for header in self.headers]

    def positions(self, free: int) -> list[int]:
        """For each header its column, where `free` is the first that holds nothing."""
        new = iter(range(free, free + len(self.headers)))
        return [next(new) if at is None else at for at in self.existing]

    def merged(self) -> list[list[str]]:
        """The text of the whole table, with the cells in it."""
        positions = self.positions(len(self.table.headers))
        rows = [row + [""] * (max(positions) + 1 - len(row)) for row in self.table.sheet.rows]
        for number, cells in self.rows.items():
            for at, cell in zip(positions, cells, strict=True):
                rows[number][at] = cell
        return rows


def is_enriched(table: HeadedSheet, prefix: str) -> bool:
    """Whether the columns under this prefix are ours. A user's own "aat_id" is not."""
    present = [header for header in HEADERS if prefix + header in table.headers]
    if "aat_state" not in present:
        return len(present) > 3
    cells = set(sample(table, table.headers.index(prefix + "aat_state")))
    known = sum(cell.partition("|")[0].strip() in tuple(State) for cell in cells)
    return 2 * known >= len(cells)


def ids_in(table: HeadedSheet, prefix: str) -> set[str]:
    """Those in a sample of the rows."""
    at = table.position(prefix + "aat_id", letters=False)
    return set() if at is None else set(re.findall(r"[^\s;|]+", " ".join(set(sample(table, at)))))


def languages_in(table: HeadedSheet, prefix: str) -> list[str]:
    """Those of the label columns that an earlier run added."""
    found = (re.fullmatch(re.escape(prefix) + r"aat_label_([a-z]{2,3}(?:-\w+)*)", x) for x in table.headers)
    return [each[1] for each in found if each]


class AddedCells:
    """The added cells for a row's values. Every column has a place for each value, in the order of the row."""

    def __init__(self, target: Vocabulary, standings: Mapping[str, Standing], languages: Sequence[str]) -> None:
        self._target, self._standings, self._languages = target, standings, languages
        self.headers = [*HEADERS, *(f"aat_label_{each}" for each in languages)]
        self.states: Counter[State] = Counter()  # of the values, each as often as it is used
        self.unknown: Counter[str] = Counter()
        self.ambiguous: Counter[str] = Counter()
        self._linked: set[str] = set()
        self._of_term = cache(self._cells_of_term)
        self._made: dict[tuple[str, ...], tuple[str, ...]] = {}

    def of(self, found: Sequence[Value]) -> tuple[str, ...]:
        meant = tuple(map(self._meant, found))
        if meant not in self._made:
            columns = zip(*(self._of_term(uri) for uri in meant), strict=True) if meant else [()] * len(self.headers)
            self._made[meant] = tuple(BETWEEN_VALUES.join(each).strip() if any(each) else "" for each in columns)
        return self._made[meant]

    def notices(self, name: str, prefix: str) -> Iterable[Notice]:
        if self.unknown:
            commonest = [text[:60] for text, _ in self.unknown.most_common(5)]
            yield Notice("enrich-unknown-values", name=name, number=len(self.unknown), values=commonest)
        if self.ambiguous:
            commonest = [text[:60] for text, _ in self.ambiguous.most_common(5)]
            yield Notice("enrich-ambiguous-values", name=name, number=len(self.ambiguous), values=commonest)
        for language in self._languages:
            if missing := sum(not self._label(uri, language) for uri in self._linked):
                column, total = f"{prefix}aat_label_{language}", len(self._linked)
                yield Notice("enrich-labels-missing", language=language, number=missing, total=total, column=column)

    def _meant(self, value: Value) -> str:
        uri = value.uris[0] if len(value.uris) == 1 else ""
        if not uri:
            (self.ambiguous if value.uris else self.unknown)[value.text] += 1
        self.states[self._standings.get(uri, _UNKNOWN).state] += 1
        return uri

    def _cells_of_term(self, uri: str) -> list[str]:
        state, links, creators = self._standings.get(uri, _UNKNOWN)
        target, uris = self._target, [link.uri for link in links]
        self._linked.update(uris)
        columns: list[Sequence[str]] = [
            [target_id(target, each) for each in uris],
            [target.public_uri(each) for each in uris],
            [target.label(each, (*self._languages, "en")) if each in target else "" for each in uris],
            [link.relation.value for link in links],
            [state.value],
            list(map(str, creators)),
            *([self._label(each, language) for each in uris] for language in self._languages),
        ]
        return [BETWEEN_TARGETS.join(each).strip() if any(each) else "" for each in columns]

    def _label(self, uri: str, language: str) -> str:
        """Only in that language: an English word in a column of Dutch ones would pass for a translation."""
        label = self._target[uri].best_label([language]) if uri in self._target else Label("")
        return label.text if primary_language(label.lang) == primary_language(language) else ""


def target_id(target: Vocabulary, uri: str) -> str:
    return target.keys.get(uri) or local_name(uri)
