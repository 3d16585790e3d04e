"""Candidates that a bilingual dictionary gives for the whole label."""

from collections.abc import Sequence

import numpy as np

from alignment.matching.generators.base import Collector, Features, Hits, quoted
from alignment.matching.generators.lexicon import Lexicon
from alignment.matching.query import Phrase, Query
from alignment.matching.target.index import LabelIndex
from alignment.model.candidate import Evidence


class Dictionary:
    """The translations of single words, of compounds' parts and of notes reach the ranker through the lexicon."""

    def __init__(self, lexicon: Lexicon, index: LabelIndex) -> None:
        self._lexicon, self._lookup, self._index = lexicon, lexicon.lookup, index

    def propose(self, queries: Sequence[Query], allowed: np.ndarray | None) -> list[Hits]:
        columns = ("dictionary", "dictionary_preferred", "dictionary_sum", "dictionary_own")
        named = Collector(columns, 15, self._explain)
        senses = Collector(("dictionary_sense", "dictionary_sense_weight"), 8, self._lexicon.explaining("can mean"))
        for number, query in enumerate(queries):
            for each in query.phrases:
                if english := self._lookup.from_dictionary(each):
                    entries, weights = self._entries(english)
                    records, preferred = self._index.record[entries], self._index.preferred[entries]
                    strength = weights * (0.7 + 0.3 * len(english) ** -0.5) * (0.85 + 0.15 * preferred)
                    values = [strength, strength * preferred, strength / 2 / len(query.phrases), weights * each.own]
                    named.add(number, each, records, entries, values)
                    records, ties, tied = self._lexicon.tied(self._lookup.senses_of(english))
                    senses.add(number, each, records, ties, [0.8 * tied[:, 0], tied[:, 1]])
        return [named.hits(), senses.hits()]

    def look_up(self, phrases: Sequence[Phrase]) -> Hits:
        """Records for one query's phrases exactly as written, which needs nothing but the word lists."""
        found = Collector(("dictionary",), 20, self._explain_as_written)
        for each in phrases:
            entries, weights = self._entries(self._lookup.as_written(each))
            strength = (0.5 + 0.4 * weights) * (0.9 + 0.1 * self._index.preferred[entries])
            found.add(0, each, self._index.record[entries], entries, [strength])
        return found.hits()

    def describe(self, queries: Sequence[Query], query: np.ndarray, record: np.ndarray) -> Features:
        return {"in_dictionary": np.array([bool(self._lookup.from_dictionary(e.phrases[0])) for e in queries])[query]}

    def _entries(self, english: dict[str, float]) -> tuple[np.ndarray, np.ndarray]:
        found = [(entry, w * v) for text, w in english.items() for entry, v in self._lexicon.bridge.named(text).items()]
        return np.array([entry for entry, _ in found], int), np.array([weight for _, weight in found])

    def _explain(self, phrase: Phrase, entry: int) -> Evidence:
        return self._says(phrase, self._lookup.from_dictionary(phrase), entry)

    def _explain_as_written(self, phrase: Phrase, entry: int) -> Evidence:
        return self._says(phrase, self._lookup.as_written(phrase), entry)

    def _says(self, phrase: Phrase, english: dict[str, float], entry: int) -> Evidence:
        text = next(each for each in english if entry in self._lexicon.bridge.named(each))
        theirs = "" if self._index.is_in("en", np.array(entry)) else f", as is {self._index.describe(entry)}"
        return Evidence("translation", f"{quoted(phrase)} is “{text}” in the dictionary{theirs}")
