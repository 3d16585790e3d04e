"""Find target records from what a reviewer types: words in any language, the start of a word, an id or a URI."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from alignment.matching.generators.base import Generator, Hits
from alignment.matching.generators.dictionary import Dictionary
from alignment.matching.language.dictionaries import WordList
from alignment.matching.language.text import fold, split_qualifier
from alignment.matching.language.wordnets import COMMON_LANGUAGES, Words, key, languages_of_script
from alignment.matching.prepared import PreparedTarget
from alignment.matching.query import Phrase, Query, phrase
from alignment.matching.target.overlap import Overlap
from alignment.model import aat
from alignment.model.candidate import Candidate, Evidence
from alignment.model.concept import primary_language
from alignment.model.relation import Relation
from alignment.model.vocabulary import Vocabulary

_COMPLETIONS = 40
_ENDINGS = ("", "a", "e", "o")  # of singular nouns


def by_identifier(text: str, target: Vocabulary) -> list[Candidate] | None:
    """The record that an id or URI names, or its replacement. None if the text is no identifier."""
    uri = aat.to_uri(text) or text
    if uri not in target:
        is_code = target.name != aat.NAME and " " not in text and any(map(str.isdigit, text))
        uri = next(iter(target.find(text)), "") if is_code else ""
    if not uri:
        return [] if aat.to_uri(text) or "://" in text else None
    concept = target[uri]
    if concept.obsolete:
        why = Evidence("label", f"replaces the obsolete “{concept.label()}” ({concept.id})")
        return [Candidate(each, Relation.EXACT, 1.0, (why,)) for each in concept.replaced_by if each in target]
    return [Candidate(uri, Relation.EXACT, 1.0, (Evidence("label", f"has the id {concept.id}"),))]


class Search:
    """Its scores order the results. They are not the calibrated confidence of a matching run."""

    def __init__(self, indexes: PreparedTarget) -> None:
        self._indexes, self._index = indexes, indexes.labels
        self._sorted = sorted((word.partition(":")[2], number) for number, word in enumerate(self._index.words))
        self._typing = Overlap(self._index, self._completions)

    def __call__(self, text: str, limit: int, languages: Sequence[str]) -> list[Candidate]:
        term, qualifier = split_qualifier(text[:200])
        known = dict.fromkeys(("en", *(primary_language(each.lower()) for each in languages if each)))
        guessed = [lang for lang in self._listing(term) if lang not in known]
        # A language's inflections take a second to load, so a single word is only looked up in guessed ones.
        thorough = [*known, *guessed[:1]] if " " in term and not self._is_english(term) else known
        phrases = tuple(each for lang in thorough if (each := phrase(term, lang)).words)
        if not phrases:
            return []
        query = Query("", phrases, phrase(qualifier, "en") if qualifier else None)
        proposed = [
            self._begun(phrases[0]),
            *(each for g in self._generators(query) for each in g.propose([query], None)),
        ]
        lexicon = self._indexes.lexicon()
        written, inflected = [phrase(term, lang, 0.9) for lang in guessed], self._uninflected(term)
        for source in (lexicon, Dictionary(lexicon, self._index)):
            proposed.append(source.look_up(written))
            proposed.append(source.look_up([each._replace(weight=0.9) for each in inflected]))
        found: dict[int, list[tuple[float, Hits, int]]] = defaultdict(list)
        for hits in proposed:
            for row, (record, strength) in enumerate(
                zip(hits.record.tolist(), hits.values[:, 0].tolist(), strict=True)
            ):
                found[record].append((strength, hits, row))
        if not found:
            return []
        tree, records = self._indexes.tree, np.array(list(found))
        ways = [sorted(each, key=lambda way: -way[0]) for each in found.values()]
        score = np.array([each[0][0] + 0.08 * sum(way[0] for way in each[1:4]) for each in ways])
        described = self._indexes.strings.describe([query], np.zeros(len(records), int), records)
        score += 0.15 * described["term_ratio"] ** 2 + 0.5 * described["qualifier_words"]
        score += 0.01 * np.log(tree.size[records]).clip(max=4) - 0.05 * tree.grouping[records]
        results = []
        for position in np.argsort(-score, kind="stable")[:limit]:
            evidence = next(filter(None, (hits.explain(row) for _, hits, row in ways[position])), None)
            strength = float(np.clip(score[position] / 1.5, 0, 1))
            results.append(
                Candidate(tree.uris[records[position]], Relation.EXACT, strength, (evidence,) if evidence else ())
            )
        return results

    def language(self, text: str) -> str:
        """A guess for one short text: English if the target has its words, else the first word list that has them."""
        return "en" if self._is_english(text) else [*self._listing(text), *languages_of_script(text), "en"][0]

    def _is_english(self, text: str) -> bool:
        return all(self._indexes.strings.cognates.same(word, "en") for word in phrase(text, "en").words)

    def _listing(self, text: str) -> list[str]:
        """The languages whose wordnet or dictionary has all the words as written."""
        languages = []
        for lang in self._languages(text):
            lists, words = self._lists(lang), phrase(text, lang).words
            if any(key(text) in each for each in lists) or all(any(fold(w) in each for each in lists) for w in words):
                languages.append(lang)
        return languages

    def _languages(self, text: str) -> Sequence[str]:
        """Those that a typed text may be in. Whoever has fetched a dictionary may well type in its language."""
        fetched = self._indexes.lexicon().lookup.dictionaries.archives
        return languages_of_script(text) or list(dict.fromkeys((*COMMON_LANGUAGES, *fetched)))

    def _lists(self, lang: str) -> tuple[Words, WordList]:
        lookup = self._indexes.lexicon().lookup
        return lookup.wordnets.words(lang), lookup.dictionaries.words(lang)

    def _uninflected(self, text: str) -> list[Phrase]:
        """In each language that lacks a foreign word, the listed one with the nearest other ending."""
        word = fold(text)
        if not word.isalpha() or self._completions(word, "en"):
            return []
        stems = [word[:-cut] for cut in (1, 2) if len(word) - cut > 1 + cut]
        found = []
        for lang in self._languages(text):
            for words in self._lists(lang):
                forms = ([stem + ending for ending in _ENDINGS if stem + ending in words] for stem in stems)
                found += [phrase(form, lang) for form in next(filter(None, forms), ()) if word not in words]
        return list(dict.fromkeys(found))

    def _generators(self, query: Query) -> list[Generator]:
        lexicon = self._indexes.lexicon()
        generators: list[Generator] = [self._indexes.strings, lexicon, Dictionary(lexicon, self._index)]
        if self._indexes.encoder.loaded and self._indexes.vectors_ready:
            generators.append(embeddings := self._indexes.embeddings())
            embeddings.prepare([query])
        return generators

    def _completions(self, word: str, lang: str) -> dict[int, float]:
        start = fold(word)
        span = self._sorted[bisect_left(self._sorted, (start,)) : bisect_left(self._sorted, (start + "\uffff",))]
        commonest = sorted(span, key=lambda each: self._index.rarity[each[1]])[:_COMPLETIONS]
        completed = {number: 0.75 + 0.25 * len(start) / len(whole) for whole, number in commonest}
        return completed | self._indexes.strings.cognates.same(word, lang)

    def _begun(self, typed: Phrase) -> Hits:
        """Labels that hold every typed word, or a word that begins so."""
        found = self._typing.find(typed, None, 200)
        strength = found.source**2 * (0.55 + 0.45 * found.target)

        def explain(row: int) -> Evidence:
            return Evidence("label", f"found in {self._index.describe(found.entries[row])}")

        records = self._index.record[found.entries]
        return Hits(("begun",), np.zeros(len(records), int), records, strength[:, None], explain, len(records))
