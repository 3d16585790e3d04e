"""How well a record's scope note fits the term, its note and its ancestors."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import sparse

from alignment.matching import arrays
from alignment.matching.generators.base import Features, Hits
from alignment.matching.generators.lexicon import Lexicon
from alignment.matching.language.text import stem
from alignment.matching.query import Query, content_words
from alignment.matching.target.index import LabelIndex
from alignment.matching.target.tree import Tree
from alignment.model.concept import primary_language
from alignment.model.vocabulary import Vocabulary

_OPENING = 300  # characters. What follows tends to be history, or to tell the concept from others


def build(target: Vocabulary, index: LabelIndex, tree: Tree, lang: str) -> arrays.Arrays:
    """Each record's note in one language, as words of the index."""
    rows = []
    for uri in tree.uris:
        note, row = target[uri].best_note((lang,)), {}
        if note and primary_language(note.lang or target.settings.language) == lang:
            for position, word in enumerate(content_words(note.text[:_OPENING], lang)):
                if (number := index.word(lang, stem(word, lang))) is not None and number not in row:
                    row[number] = 0.98**position
        rows.append(row)
    words = arrays.from_rows(rows, len(index.words))
    words.data *= np.log(1 + np.count_nonzero(np.diff(words.indptr)) / np.bincount(words.indices)[words.indices])
    return arrays.parts("words", arrays.unit_rows(words))


class Notes:
    """It proposes nothing. A record without a note gets NaN, which the pool turns into "as good as its rivals"."""

    def __init__(self, lexicon: Lexicon, index: LabelIndex, stored: Callable[[str], arrays.Arrays]) -> None:
        self._lexicon, self._index, self._stored = lexicon, index, stored
        self._notes: dict[str, sparse.csr_array] = {}
        shares = np.bincount(index.language, minlength=len(index.languages)) / len(index)
        # A note is read in the words of the labels, so a language with few labels has none to read it in.
        self._languages = [index.languages[each] for each in np.argsort(-shares).tolist() if shares[each] > 0.05]

    def propose(self, queries: Sequence[Query], allowed: np.ndarray | None) -> list[Hits]:
        return []

    def describe(self, queries: Sequence[Query], query: np.ndarray, record: np.ndarray) -> Features:
        bags = self._lexicon.in_english(queries)
        features = {f"notes_{name}": np.full(len(query), np.nan, np.float32) for name in bags}
        spoken = np.array([each.phrases[0].lang for each in queries])[query]
        for lang in self._languages:
            rows = np.flatnonzero((spoken == lang) | (lang in ("en", self._languages[0])))
            if not len(rows):
                continue
            notes = self._in(lang)
            rows = rows[np.diff(notes.indptr)[record[rows]] > 0]
            for name, bag in bags.items():
                fit = np.sqrt(arrays.pair_dot(bag, notes, query[rows], record[rows]))
                features[f"notes_{name}"][rows] = np.fmax(features[f"notes_{name}"][rows], fit)
        return features

    def _in(self, lang: str) -> sparse.csr_array:
        if lang not in self._notes:
            self._notes[lang] = arrays.whole("words", self._stored(lang))
        return self._notes[lang]
