"""Candidates whose labels are spelled like the term: the same words, cognates and near spellings."""

from collections.abc import Iterable, Sequence

import numpy as np
from rapidfuzz import fuzz, process

from alignment.matching.arrays import from_rows, pair_dot, unit_rows
from alignment.matching.generators.base import Collector, Features, Hits, quoted
from alignment.matching.language.text import fold, ordinal, root, skeleton, stem
from alignment.matching.query import Phrase, Query
from alignment.matching.target import overlap
from alignment.matching.target.index import LabelIndex
from alignment.matching.target.tree import Tree
from alignment.model.candidate import Evidence

_CACHED_WORDS = 200_000
WORD_COLUMNS = (
    *(f"words{each}" for each in overlap.COLUMNS),
    "same",
    "same_preferred",
    "words_own_language",
    "words_sum",
    "words_own",
)


def word_columns(
    engine: overlap.Overlap, index: LabelIndex, phrase: Phrase, found: overlap.Found, phrases: int
) -> list[np.ndarray]:
    columns = engine.columns(found)
    own_language = index.is_in(phrase.lang, found.entries)
    same = (columns[1] > 0.99) & own_language
    sameness = [same, same * index.preferred[found.entries], columns[0] * own_language]
    return [*columns, *sameness, columns[1] / phrases, columns[1] * found.complete * phrase.own]


class Cognates:
    """The index words that a written word may be: itself, its other forms, and look-alikes in any language."""

    def __init__(self, index: LabelIndex) -> None:
        self._index = index
        self._near: dict[str, list[tuple[int, float]]] = {}

    def prepare(self, phrases: Iterable[Phrase]) -> None:
        """Compare many words at once, which is far quicker than one by one."""
        if len(self._near) > _CACHED_WORDS:
            self._near = {}
        wanted = {skeleton(stem(word, each.lang)) for each in phrases for word in each.words}.difference(self._near)
        found = self._index.similar_words.near(wanted, 0.76, 12)
        self._near.update({each: found.get(each, []) for each in wanted})

    def same(self, word: str, lang: str) -> dict[int, float]:
        found = (self._index.word(lang, form) for form in (stem(word, lang), fold(word)))
        return {each: 1.0 for each in found if each is not None}

    def __call__(self, word: str, lang: str) -> dict[int, float]:
        stemmed = stem(word, lang)
        same, found = self.same(word, lang), {}
        if stemmed.isalpha():
            for other, similarity in self._near.get(skeleton(stemmed), ()):
                written = fuzz.ratio(stemmed, self._index.words[other].partition(":")[2]) / 100
                # Short words resemble each other by chance, and a known word is seldom another's misspelling.
                weight = (0.6 * similarity + 0.4 * written) ** (2 if len(stemmed) > 5 else 3) * (0.7 if same else 0.95)
                if weight > 0.4:
                    found[other] = weight
        if lang == "en":
            base = root(stemmed)
            forms = (base + ending for ending in ("", "e", "ing", base[-1:] + "ing", "ion", "ation", "ating", "ement"))
            found.update({each: 0.85 for form in forms if (each := self._index.word("en", form)) is not None})
        elif (borrowed := self._index.word("en", stem(word, "en"))) is not None:
            found[borrowed] = 0.95
        if (spelled := self._index.word("en", ordinal(word))) is not None:
            found[spelled] = 0.9
        return found | same


class Strings:
    def __init__(self, index: LabelIndex, tree: Tree) -> None:
        self._index, self._tree = index, tree
        self.cognates = Cognates(index)
        self._overlap = overlap.Overlap(index, self.cognates)

    def propose(self, queries: Sequence[Query], allowed: np.ndarray | None) -> list[Hits]:
        phrases = [each for query in queries for each in query.phrases]
        self.cognates.prepare(phrases)
        shapes = {each: "".join(skeleton(stem(word, each.lang)) for word in each.words) for each in phrases}
        alike = self._index.similar_labels.near(shapes.values(), 0.72, 12)
        words = Collector(WORD_COLUMNS, 25, self._explain_words)
        spelling = Collector(("spelling", "spelling_sum", "spelling_own"), 8, self._explain_spelling)
        for number, query in enumerate(queries):
            for each in query.phrases:
                found = self._overlap.find(each, allowed, 30)
                columns = word_columns(self._overlap, self._index, each, found, len(query.phrases))
                words.add(number, each, self._index.record[found.entries], found.entries, columns)
                if near := alike.get(shapes[each]):
                    entries, similarity = map(np.array, zip(*near, strict=True))
                    strength = similarity**3 * min(1, 0.4 + len(shapes[each]) / 15)
                    columns = [strength, strength / len(query.phrases), strength * each.own]
                    spelling.add(number, each, self._index.record[entries], entries, columns)
        return [words.hits(), spelling.hits()]

    def describe(self, queries: Sequence[Query], query: np.ndarray, record: np.ndarray) -> Features:
        texts = [fold(each.phrases[0].text) for each in queries]
        ours = [texts[each] for each in query.tolist()]
        theirs = [self._tree.terms[each].lower() for each in record.tolist()]
        ratio = process.cpdist(ours, theirs, scorer=fuzz.ratio) / 100
        qualifiers = [each.qualifier for each in queries]
        self.cognates.prepare(each for each in qualifiers if each)
        bags = [
            {k: v for word in each.words for k, v in self.cognates(word, each.lang).items()} if each else {}
            for each in qualifiers
        ]
        qualifying = unit_rows(from_rows(bags, len(self._index.words)))
        return {
            "term_ratio": ratio,
            "term_identical": ratio == 1,
            "qualifier_words": pair_dot(qualifying, self._tree.context_words, query, record),
            "qualifier_in_term": pair_dot(qualifying, self._tree.own_words, query, record),
        }

    def _explain_words(self, phrase: Phrase, entry: int) -> Evidence:
        theirs = self._index.describe(entry)
        if self._index.languages[self._index.language[entry]] != phrase.lang:
            return Evidence("label", f"{quoted(phrase)} resembles {theirs}, in another language")
        if self._index.length[entry] == len(phrase.words) and entry in self._index.named(phrase.text, phrase.lang):
            return Evidence("label", f"{quoted(phrase)} matches {theirs}")
        return Evidence("label", f"{quoted(phrase)} partly matches {theirs}")

    def _explain_spelling(self, phrase: Phrase, entry: int) -> Evidence:
        return Evidence("label", f"{quoted(phrase)} is spelled like {self._index.describe(entry)}")
