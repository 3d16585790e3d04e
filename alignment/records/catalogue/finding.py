"""Which of a vocabulary's terms a row of the user's table means. Where that is not certain, it is none of them."""

import contextlib
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from operator import itemgetter
from typing import NamedTuple

from alignment.model.errors import AmbiguousError, NotFoundError
from alignment.model.vocabulary import PLACEHOLDER_ROOT, Vocabulary
from alignment.records.catalogue import values
from alignment.records.catalogue.stored import CatalogueRecipe
from alignment.records.catalogue.table import HeadedSheet
from alignment.thesaurus import coordination
from alignment.thesaurus.tables.recipe import Recipe
from alignment.thesaurus.tables.table import header_key, tidy

_LONGEST_ENTRY = 300
_ID_ROLES = ("id", "code", "notation")


class Value(NamedTuple):
    text: str
    uris: Sequence[str]  # none if the vocabulary lacks it, several if the row does not tell which is meant


class Finder:
    """For a vocabulary that came from a catalogue, a value is split and compared exactly as the import did."""

    def __init__(self, vocabulary: Vocabulary, origin: CatalogueRecipe | None, recipe: Recipe) -> None:
        self._vocabulary, self._origin = vocabulary, origin
        self._roles = {header_key(x): column.role for sheet in recipe.sheets for x, column in sheet.columns.items()}
        self._levels = set(map(header_key, vocabulary.levels))
        # Those that the vocabulary's own table had, by which a header row is known.
        self.headers = list(origin.columns if origin else (*vocabulary.levels, *self._roles))

    def default_columns(self, table: HeadedSheet) -> list[int]:
        """Those that the vocabulary came from; else the one in which most of its terms stand."""
        named = self._origin.columns if self._origin else self._vocabulary.levels
        own = [at for name in named if (at := table.position(name, letters=False)) is not None]
        if own or self._origin:
            return own
        texts = [{tidy(row[at]) for row in table.sheet.rows[table.start :][:2000]} for at in range(len(table.headers))]
        # Small numbers pass for ids in any column, so numbers alone are never taken for the terms.
        fits = [sum(not text.isdecimal() and bool(self._named(text)) for text in each) for each in texts]
        return [fits.index(max(fits))] if max(fits) else []

    def rows(self, table: HeadedSheet, columns: Sequence[int]) -> Iterator[tuple[int, Sequence[Value]]]:
        """Each row's values. Of several level columns, the last that is filled holds the row's term."""
        levels = [at for at, header in enumerate(table.headers) if header_key(header) in self._levels]
        deepest = set(columns) <= set(levels)
        unknown = (x for at in columns for x in table.cells(at) if not self._named(tidy(x)))
        marks = self._origin.marks if self._origin else values.guess_marks(list(unknown))
        read: dict[object, tuple[list[Value], bool]] = {}  # by the cells, and whether any value has namesakes
        cells_of = itemgetter(*columns)
        above: list[str] = [""] * len(levels)  # a staircase names a term's ancestors in earlier rows
        for number, row in table.body():
            if levels and (first := next((n for n, at in enumerate(levels) if row[at].strip()), None)) is not None:
                above[first:] = [row[at] for at in levels[first:]]
            if (written := cells_of(row)) not in read:
                cells = [row[at] for at in columns if row[at].strip()][-1 if deepest else 0 :]
                found = list({values.key(x.text): x for cell in cells for x in self._values(cell, marks)}.values())
                read[written] = found, any(each.uris[1:] for each in found)
            found, has_namesakes = read[written]
            if has_namesakes:
                found = [each._replace(uris=self._told_apart(each, table, row, above)) for each in found]
            yield number, found

    def _values(self, cell: str, marks: Sequence[str]) -> list[Value]:
        if not self._origin and (whole := self._named(tidy(cell)) or self._as_path(cell) or self._as_entry(cell)):
            return [Value(tidy(cell), whole)]
        return [Value(text, self._named(text) or self._as_entry(text)) for text in values.split(cell, marks)]

    def _named(self, text: str) -> Sequence[str]:
        """By the most exact reading that fits any."""
        key = values.key(text)
        found = next((list(names[key]) for names in self._names if key in names), [])
        if found[1:]:
            found = [uri for uri in found if not self._vocabulary[uri].obsolete] or found
        return found

    @cached_property
    def _names(self) -> list[dict[str, dict[str, None]]]:
        """The vocabulary's own label or id, then any preferred label, a notation, and any other name."""
        vocabulary = self._vocabulary
        own, preferred, codes, others = names = [defaultdict[str, dict[str, None]](dict) for _ in range(4)]
        for uri, concept in vocabulary.concepts.items():
            own[values.key(tidy(vocabulary.label(uri)))][uri] = None
            if self._origin:
                continue
            for text in (uri, vocabulary.public_uri(uri), *filter(None, [self._id(uri)])):
                own[values.key(text)][uri] = None
            for text in concept.notations:
                codes[values.key(text)][uri] = None
            for label in concept.labels:
                (preferred if label.kind == "pref" else others)[values.key(tidy(label.text))][uri] = None
                if label.text.endswith(")") and (bare := tidy(label.text.rpartition("(")[0])):
                    (own if label.text == vocabulary.label(uri) else others)[values.key(bare)][uri] = None
        return [dict(each) for each in names]

    def _id(self, uri: str) -> str:
        """The id in the user's table. A URI that was made here keeps an id that the table may since have reused."""
        return self._vocabulary.keys.get(uri) or ("" if uri.startswith(PLACEHOLDER_ROOT) else self._vocabulary[uri].id)

    def _as_path(self, cell: str) -> Sequence[str]:
        return self._paths.get(_words(cell), ()) if re.search(r"[^\w\s]", cell) else ()

    @cached_property
    def _paths(self) -> dict[str, list[str]]:
        vocabulary, paths = self._vocabulary, defaultdict(list)
        for uri in vocabulary.concepts:
            for parent, _ in vocabulary.parents(uri):
                paths[_words(" ".join(map(vocabulary.label, [*vocabulary.path(parent), parent, uri])))].append(uri)
        return dict(paths)

    def _as_entry(self, text: str) -> Sequence[str]:
        """A value such as "olla/ fondo" is the concept of its one specification."""
        if self._origin or len(text) > _LONGEST_ENTRY or not re.search("[,/]", text) or re.search("[;|\n]", text):
            return ()
        with contextlib.suppress(NotFoundError, AmbiguousError):
            entry = coordination.resolve(self._vocabulary, text)
            return [entry.specifications[0].uri] if len(entry.specifications) == 1 else ()
        return ()

    def _told_apart(self, value: Value, table: HeadedSheet, row: Sequence[str], above: Sequence[str]) -> Sequence[str]:
        """Namesakes, by what else the row says: an id or code, then ancestors, then notes and other cells."""
        vocabulary, left = self._vocabulary, list(value.uris)
        # Only the thesaurus's own columns speak of the term. An object's number may equal an id by chance.
        own = [cell for header, cell in zip(table.headers, row, strict=True) if header_key(header) in self._roles]
        said = {values.key(tidy(cell)) for cell in (*own, *above)} - {"", values.key(value.text)}
        by_header = dict(zip(table.headers, map(tidy, row), strict=True))

        def count(texts: Iterable[str]) -> int:
            return len(said.intersection(values.key(tidy(text)) for text in texts))

        def ids(uri: str) -> tuple[str, ...]:
            return uri, vocabulary.public_uri(uri), self._id(uri), *vocabulary[uri].notations

        def by_ancestors(uri: str) -> int:
            named = [count((vocabulary.label(each), *ids(each))) > 0 for each in vocabulary.ancestors(uri)]
            return sum(named) + (named[:1] == [True])

        def by_content(uri: str) -> int:
            concept = vocabulary[uri]
            texts = [*(x.text for x in concept.notes), *(y for x in concept.labels for y in (x.text, x.qualifier))]
            return count(texts) + sum(by_header.get(header) == tidy(cell) for header, cell in concept.columns)

        def by_id(uri: str) -> int:
            cells = (cell for header, cell in by_header.items() if self._roles.get(header_key(header)) in _ID_ROLES)
            return len(set(cells).intersection(filter(None, ids(uri))))

        for sign in (by_id, by_ancestors, by_content):
            scores = [sign(uri) for uri in left]
            left = [uri for uri, score in zip(left, scores, strict=True) if score == max(scores)]
        return left


def _words(text: str) -> str:
    return " ".join(re.findall(r"\w+", values.key(tidy(text))))
