"""Candidates through the English words that a language model, or a person, gave for a term."""

from collections.abc import Callable, Sequence

import numpy as np

from alignment.matching import arrays
from alignment.matching.generators.base import Collector, Features, Hits
from alignment.matching.generators.lexicon import Lexicon, heads
from alignment.matching.generators.strings import Cognates
from alignment.matching.language.text import stem
from alignment.matching.query import Phrase, Query
from alignment.matching.target import overlap
from alignment.matching.target.index import LabelIndex
from alignment.matching.target.tree import Tree
from alignment.model.candidate import Evidence

_COLUMNS = (*overlap.COLUMNS, "_same", "_same_preferred", "_first", "_sum")


class Glosses:
    """A gloss's kind is no name of the term. It proposes broad candidates, and favours the records below them."""

    def __init__(self, lexicon: Lexicon, index: LabelIndex, tree: Tree, cognates: Cognates) -> None:
        self._lexicon, self._index, self._tree, self._cognates = lexicon, index, tree, cognates
        self._overlap = overlap.Overlap(index, self._render)

    def propose(self, queries: Sequence[Query], allowed: np.ndarray | None) -> list[Hits]:
        glossed = [(number, query.gloss) for number, query in enumerate(queries) if query.gloss]
        self._cognates.prepare(each for _, gloss in glossed for each in (*gloss.english, *gloss.kind))
        words = Collector(tuple(f"gloss{each}" for each in _COLUMNS), 25, self._explain_words)
        senses = Collector(("gloss_sense", "gloss_sense_best", "gloss_sense_sum"), 8, _saying("is"))
        kinds = Collector(("gloss_kind", "gloss_kind_whole"), 8, _saying("is a kind of"), broad=True)
        for number, gloss in glossed:
            for position, each in enumerate(gloss.english):
                found = self._overlap.find(each, allowed, 30)
                columns = self._overlap.columns(found)
                same = np.maximum(columns[1] > 0.99, self._named(each, found.entries))
                more = [same, same * self._index.preferred[found.entries], same * (position == 0), columns[1] / 2]
                words.add(number, each, self._index.record[found.entries], found.entries, [*columns, *more])
                records, ties, values = self._lexicon.tied(self._lexicon.lookup.senses(each))
                senses.add(number, each, records, ties, [0.8 * values[:, 0], values[:, -1], values[:, 0] / 2])
            for each in gloss.kind:
                found = self._overlap.find(each, allowed, 12)
                columns, records = self._overlap.columns(found), self._index.record[found.entries]
                usual = 0.8 + 0.1 * self._index.preferred[found.entries] + 0.1 * self._lexicon.familiar[records]
                kinds.add(number, each, records, records, [0.5 * columns[0] * usual, columns[1]])
                for name in (each, heads(each)[0])[: 1 + (len(each.words) > 1)]:
                    records, strengths = self._lexicon.naming(name)
                    kinds.add(number, each, records, records, [strengths * (0.45 if name is each else 0.3), 0])
        return [words.hits(), senses.hits(), kinds.hits()]

    def describe(self, queries: Sequence[Query], query: np.ndarray, record: np.ndarray) -> Features:
        features = {"has_gloss": np.array([bool(each.gloss and each.gloss.english) for each in queries])[query]}
        sides = {
            "gloss_words": [each.gloss.english if each.gloss else () for each in queries],
            "gloss_kind": [(*each.gloss.kind, *each.gloss.qualifiers) if each.gloss else () for each in queries],
        }
        for name, groups in sides.items():
            bags = self._lexicon.bags(groups)
            for place, words in (("context", self._tree.context_words), ("term", self._tree.own_words)):
                features[f"{name}_in_{place}"] = np.sqrt(arrays.pair_dot(bags, words, query, record))
        return features

    def _render(self, word: str, lang: str) -> dict[int, float]:
        return self._cognates(word, lang) | self._lexicon.bridge.words(stem(word, lang))

    def _named(self, gloss: Phrase, entries: np.ndarray) -> np.ndarray:
        named = self._lexicon.bridge.named(gloss.text)
        return np.array([named.get(each, 0) for each in entries.tolist()])

    def _explain_words(self, gloss: Phrase, entry: int) -> Evidence:
        fits = "matches" if entry in self._lexicon.bridge.named(gloss.text) else "partly matches"
        return Evidence("gloss", f"“{gloss.text}”, given by {gloss.given_by}, {fits} {self._index.describe(entry)}")


def _saying(verb: str) -> Callable[[Phrase, int], Evidence]:
    return lambda gloss, _: Evidence("gloss", f"according to {gloss.given_by}, the term {verb} “{gloss.text}”")
