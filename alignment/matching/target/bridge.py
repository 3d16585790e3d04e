"""From English to a target's labels. Terms reach a target in a third language by way of their English translations."""

from collections import defaultdict
from functools import lru_cache

import numpy as np

from alignment.matching import arrays
from alignment.matching.language.lookup import Lookup
from alignment.matching.language.text import split_qualifier, stem
from alignment.matching.query import content_words, phrase
from alignment.matching.target.index import LabelIndex

_WORTH_BRIDGING = 0.02  # of the records; a few that lack English are not worth loading their languages for


def foreign_entries(index: LabelIndex) -> np.ndarray:
    """The entries of records that have no English label."""
    has_english = np.zeros(index.record.max(initial=0) + 1, bool)
    has_english[index.record[index.is_in("en", np.arange(len(index)))]] = True
    return np.flatnonzero(~has_english[index.record] & (1 - has_english.mean() > _WORTH_BRIDGING))


def languages(index: LabelIndex) -> list[str]:
    """Those that are reached through English."""
    return [index.languages[each] for each in np.unique(index.language[foreign_entries(index)]).tolist()]


def build(lookup: Lookup, index: LabelIndex) -> arrays.Arrays:
    words: dict[str, dict[int, float]] = defaultdict(dict)
    names: dict[str, dict[int, float]] = defaultdict(dict)
    seen = set()
    for entry in foreign_entries(index).tolist():
        label = phrase(split_qualifier(index.texts[entry])[0], index.languages[index.language[entry]])
        for english, weight in lookup.in_english(label).items():
            names[_name(english)][entry] = max(weight, names[_name(english)].get(entry, 0))
        for word in label.words:
            number = index.word(label.lang, stem(word, label.lang))
            if number is not None and number not in seen:
                seen.add(number)
                for english, weight in lookup.translations(word, label.lang, guess=False).items():
                    words[english][number] = weight
    return {
        "english_words": arrays.pack(words),
        "english_names": arrays.pack(names),
        **arrays.parts("words", arrays.from_rows(list(words.values()), len(index.words))),
        **arrays.parts("names", arrays.from_rows(list(names.values()), len(index))),
    }


class Bridge:
    def __init__(self, stored: arrays.Arrays, index: LabelIndex) -> None:
        self._index = index
        self._tables = {name: arrays.whole(name, stored) for name in ("words", "names")}
        self._rows = {
            name: {k: n for n, k in enumerate(arrays.unpack(stored[f"english_{name}"]))} for name in self._tables
        }
        self.named = lru_cache(1 << 16)(self._named)

    def words(self, stemmed: str) -> dict[int, float]:
        """The index words that an English word is, or translates into."""
        found, itself = self._row("words", stemmed), self._index.word("en", stemmed)
        return found if itself is None else found | {itself: 1.0}

    def _named(self, english: str) -> dict[int, float]:
        """The entries that are an English term, or translate into it."""
        found = self._row("names", _name(english)) if self._rows["names"] else {}
        return found | dict.fromkeys(self._index.named(english, "en"), 1.0)

    def _row(self, name: str, english: str) -> dict[int, float]:
        row = self._rows[name].get(english)
        return {} if row is None else arrays.row(self._tables[name], row)


def _name(english: str) -> str:
    return " ".join(sorted(stem(word, "en") for word in content_words(english, "en")))
