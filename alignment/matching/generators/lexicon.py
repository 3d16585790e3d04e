"""Candidates through translations: of the whole label, of its words, and of its note."""

from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np
from scipy import sparse

from alignment.matching import arrays
from alignment.matching.generators.base import Collector, Features, Hits, quoted
from alignment.matching.generators.strings import Cognates
from alignment.matching.language.lookup import Lookup
from alignment.matching.language.text import fold, stem, tokens
from alignment.matching.language.wordnets import key
from alignment.matching.query import Phrase, Query
from alignment.matching.target import overlap
from alignment.matching.target.bridge import Bridge
from alignment.matching.target.index import LabelIndex
from alignment.matching.target.tree import Tree
from alignment.model.candidate import Evidence

_RECENT = 24  # batches
_SENSE_COLUMNS = ("", "_weight", "_names", "_gloss", "_branch", "_best")


class Lexicon:
    def __init__(
        self, lookup: Lookup, bridge: Bridge, ties: arrays.Arrays, index: LabelIndex, tree: Tree, cognates: Cognates
    ) -> None:
        wordnets = lookup.wordnets
        self._wordnets, self._index, self._tree, self._cognates = wordnets, index, tree, cognates
        self.lookup, self.bridge = lookup, bridge
        self.naming = lru_cache(1 << 14)(self._naming)
        self._translate = lru_cache(1 << 16)(self._translations)
        self.variants = lru_cache(1 << 12)(self._with_compounds_split)
        # By the queries' identities, which they keep while they are held here. A run asks for each batch several times.
        self._recent: dict[tuple[int, ...], tuple[Sequence[Query], dict[str, sparse.csr_array]]] = {}
        self._plainly = lru_cache(1 << 16)(self._likely)
        self._overlap = overlap.Overlap(index, self._render)
        self._as_listed = overlap.Overlap(index, lambda word, lang: self._translate(word, lang, False))
        self._note_overlap = overlap.Overlap(index, self._plainly)
        self._starts, self._records, measures = ties["starts"], ties["records"], ties["measures"]
        self._synsets = np.repeat(np.arange(len(wordnets)), np.diff(self._starts))
        fit = (0.4 + 0.6 * measures[:, 0]) * (0.5 + measures[:, 1]) * (0.2 + measures[:, 2])
        best = fit / arrays.per_group(np.maximum, fit, self._synsets)
        self.familiar = np.zeros(len(tree), np.float32)  # how well each record answers to an everyday word
        np.maximum.at(self.familiar, self._records, best * measures[:, 0])
        self._ties = np.column_stack([np.tanh(1.5 * fit), np.ones(len(fit)), measures, best]).astype(np.float32)

    def propose(self, queries: Sequence[Query], allowed: np.ndarray | None) -> list[Hits]:
        def names(prefix: str, columns: Sequence[str]) -> tuple[str, ...]:
            return tuple(prefix + each for each in columns)

        words = Collector(names("translated", (*overlap.COLUMNS, "_sum", "_listed", "_own")), 25, self._explain_words)
        senses = Collector(names("sense", (*_SENSE_COLUMNS, "_sum", "_own")), 20, self.explaining("translates as"))
        headed = Collector(names("head_sense", _SENSE_COLUMNS), 10, self.explaining("translates as"))
        kinds = Collector(("hypernym",), 4, self.explaining("is a kind of"))
        notes = Collector(("in_note", "in_note_preferred"), 8, self._explain_note)
        variants = [[variant for each in query.phrases for variant in self.variants(each)] for query in queries]
        self._cognates.prepare(each for phrases in variants for each in phrases)
        self.lookup.prepare(each for phrases in variants for each in phrases)
        for number, query in enumerate(queries):
            share = 1 / len(query.phrases)
            for each in variants[number]:
                found = self._overlap.find(each, allowed, 30)
                columns = self._overlap.columns(found)
                records = self._index.record[found.entries]
                listed = columns[0] * self._as_listed.holds(each, found.entries)
                own = columns[1] * found.complete * each.own
                words.add(number, each, records, found.entries, [*columns, columns[1] * share, listed, own])
                if len(each.words) > 1:
                    for head in heads(each):
                        ties, values = self._tied(self.lookup.senses(head))
                        values[:, 0] *= 0.45 + 0.15 * len(head.words)
                        headed.add(number, head, self._records[ties], ties, list(values.T))
            for each in query.phrases:
                meanings = self.lookup.senses(each)
                ties, values = self._tied(meanings)
                own = values[:, 0] * (each.own and bool(self.lookup.senses(each, guess=False)))
                senses.add(number, each, self._records[ties], ties, [*values.T, values[:, 0] * share, own])
                ties, values = self._tied(
                    {up: w for synset, w in meanings.items() for up in self._wordnets.above(synset)}
                )
                kinds.add(number, each, self._records[ties], ties, [0.4 * values[:, 0] * values[:, -1]])
            if query.note:
                opening = query.note._replace(words=query.note.words[:10], head=0)
                found = self._note_overlap.find(opening, allowed, 20, fading=0.93)
                strength = 0.4 * found.target**2 * np.minimum(0.6 + 0.2 * self._index.length[found.entries], 1.2)
                columns = [strength, strength * self._index.preferred[found.entries]]
                notes.add(number, opening, self._index.record[found.entries], found.entries, columns)
        return [each.hits() for each in (words, senses, headed, kinds, notes)]

    def look_up(self, phrases: Sequence[Phrase]) -> Hits:
        """Records for one query's phrases exactly as written, which needs nothing but the word lists."""
        found = Collector(("sense",), 20, self.explaining("translates as"))
        for each in phrases:
            ties, values = self._tied(dict.fromkeys(self._wordnets.words(each.lang).senses(key(each.text)), 1.0))
            found.add(0, each, self._records[ties], ties, [0.5 + 0.5 * values[:, 0]])
        return found.hits()

    def describe(self, queries: Sequence[Query], query: np.ndarray, record: np.ndarray) -> Features:
        """Whether the words around the term, in English, are those around the record."""
        features = {"record_in_wordnet": self.familiar[record]}
        for name, bags in self.in_english(queries).items():
            features[f"{name}_in_context"] = np.sqrt(arrays.pair_dot(bags, self._tree.context_words, query, record))
            features[f"{name}_in_term"] = np.sqrt(arrays.pair_dot(bags, self._tree.own_words, query, record))
        return features

    def in_english(self, queries: Sequence[Query]) -> dict[str, sparse.csr_array]:
        """Each query's label, ancestors and note as weighted words of the index."""
        batch = tuple(map(id, queries))
        if batch not in self._recent:
            if len(self._recent) >= _RECENT:
                del self._recent[next(iter(self._recent))]
            contexts: dict[str, list[Sequence[Phrase]]] = {
                "label": [[self.variants(each.phrases[0])[-1]] for each in queries],
                "above": [(*filter(None, [each.qualifier]), *each.above) for each in queries],
                "note": [[each.note] if each.note else [] for each in queries],
            }
            bags = {
                name: [self._bag(group, self._translate if name == "label" else self._plainly) for group in groups]
                for name, groups in contexts.items()
            }
            width = len(self._index.words)
            tables = {name: arrays.unit_rows(arrays.from_rows(rows, width)) for name, rows in bags.items()}
            self._recent[batch] = tuple(queries), tables
        return self._recent[batch][1]

    def bags(self, groups: Sequence[Sequence[Phrase]]) -> sparse.csr_array:
        """Each group of phrases as weighted words of the index."""
        rows = [self._bag(group, self._plainly) for group in groups]
        return arrays.unit_rows(arrays.from_rows(rows, len(self._index.words)))

    def tied(self, senses: dict[int, float]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The records that are tied to some synsets, the ties, and their values as `_SENSE_COLUMNS` names them."""
        ties, values = self._tied(senses)
        return self._records[ties], ties, values

    def _bag(self, phrases: Sequence[Phrase], render: overlap.Render) -> dict[int, float]:
        bag: dict[int, float] = {}
        for step, phrase in enumerate(phrases):
            for position, word in enumerate(phrase.words):
                found = self._plainly(word, "en") if phrase.lang == "en" else render(word, phrase.lang)
                fading = 0.7**step * 0.96**position / max(len(found), 1) ** 0.5
                for each, weight in found.items():
                    bag[each] = max(bag.get(each, 0), weight**3 * fading)
        return bag

    def _with_compounds_split(self, phrase: Phrase) -> list[Phrase]:
        """The phrase, and the phrase with its compounds taken apart."""

        def known(part: str) -> bool:
            return len(part) > 4 and self._index.word("en", part) is not None

        parts = [
            self.lookup.split(word, phrase.lang, known)
            if len(word) > 6 and not (self.lookup.knows(word, phrase.lang) and phrase.head == 0 < len(phrase.words) - 1)
            else (word,)
            for word in phrase.words
        ]
        words = tuple(part for each in parts for part in each)
        if words == phrase.words:
            return [phrase]
        listed = all(self.lookup.knows(word, phrase.lang) for word in phrase.words)
        head = sum(map(len, parts[: phrase.head + 1])) - 1
        return [phrase, phrase._replace(words=words, head=head, weight=phrase.weight * (0.7 if listed else 0.95))]

    def _tied(self, senses: dict[int, float]) -> tuple[np.ndarray, np.ndarray]:
        spans = [range(self._starts[synset], self._starts[synset + 1]) for synset in senses]
        ties = np.array([tie for span in spans for tie in span], int)
        weights = np.repeat(list(senses.values()), [len(span) for span in spans]) if spans else np.zeros(0)
        values = self._ties[ties]
        values[:, 0] *= np.sqrt(weights)
        values[:, 1] = weights / len(senses) ** 0.25 if senses else 0
        return ties, values

    def _naming(self, phrase: Phrase) -> tuple[np.ndarray, np.ndarray]:
        """The records that a phrase names as a whole, in its own language or translated, each with a strength."""
        entries = dict.fromkeys(self._index.named(phrase.text, phrase.lang), 1.0)
        for english, weight in (
            {phrase.text: 1.0} if phrase.lang == "en" else self.lookup.from_dictionary(phrase)
        ).items():
            for entry, fit in self.bridge.named(english).items():
                entries[entry] = max(entries.get(entry, 0), weight * fit)
        named: dict[int, float] = {}
        for entry, weight in entries.items():
            record = int(self._index.record[entry])
            usual = 0.6 + 0.15 * self._index.preferred[entry] + 0.15 * self.familiar[record]
            named[record] = max(named.get(record, 0), weight * usual)
        records, _, values = self.tied(self.lookup.senses(phrase))
        for record, strength in dict(sorted(zip(records.tolist(), values[:, 0].tolist(), strict=True))).items():
            named[record] = 1 - (1 - named.get(record, 0)) * (1 - strength * (0.7 if phrase.lang == "en" else 1))
        return np.array(list(named), int), np.array(list(named.values()))

    def _translations(self, word: str, lang: str, guess: bool = True) -> dict[int, float]:
        found: dict[int, float] = {}
        english = self.lookup.translations(word, lang, guess)
        for stemmed, weight in (english | {stem(word, "en"): 1.0} if lang == "en" else english).items():
            for each, fit in self.bridge.words(stemmed).items():
                found[each] = max(found.get(each, 0), weight * fit)
        return found

    def _render(self, word: str, lang: str) -> dict[int, float]:
        """Translations, and cognates, which count for less once we know what the word means."""
        translations = self._translate(word, lang)
        doubt = 0.8 if lang != "en" and self.lookup.knows(word, lang) else 1
        found = {each: weight * doubt for each, weight in self._cognates(word, lang).items()}
        for each, weight in translations.items():
            found[each] = min(1, max(weight, found.get(each, 0)) + 0.2 * (each in found) * (lang != "en"))
        return found | self._cognates.same(word, lang)

    def _likely(self, word: str, lang: str) -> dict[int, float]:
        """The likelier translations only, for running text."""
        if lang == "en":
            return self.bridge.words(stem(word, lang)) | self._cognates.same(word, lang)
        likely = {each: weight for each, weight in self._translate(word, lang, False).items() if weight > 0.85}
        return (likely or self._cognates.same(fold(word), "en")) | self._cognates.same(word, lang)

    def _explain_words(self, phrase: Phrase, entry: int) -> Evidence | None:
        lang, pairs = self._index.languages[self._index.language[entry]], []
        held = {self._index.word(lang, stem(word, lang)): word.lower() for word in tokens(self._index.texts[entry])}
        for word in phrase.words:
            match = next((held[each] for each in self._translate(word, phrase.lang) if each in held), None)
            if match and stem(match, lang) != stem(word, lang):
                pairs.append(f"{word.lower()} → {match}")
        return Evidence("translation", f"{', '.join(pairs)}, as in {self._index.describe(entry)}") if pairs else None

    def explaining(self, verb: str) -> Callable[[Phrase, int], Evidence]:
        def explain(phrase: Phrase, tie: int) -> Evidence:
            words = ", ".join(word for word, _ in self._wordnets.english(self._synsets[tie])[:3])
            said = "can mean" if phrase.lang == "en" and verb == "translates as" else verb
            return Evidence("translation", f"{quoted(phrase)} {said} “{words}”")

        return explain

    def _explain_note(self, phrase: Phrase, entry: int) -> Evidence:
        return Evidence("note", f"the term's note speaks of {self._index.describe(entry)}")


def heads(phrase: Phrase) -> list[Phrase]:
    """The head word, and in a longer phrase the head with its neighbour, which a wordnet may list as one."""
    spans = [phrase.words[phrase.head : phrase.head + 1]]
    if len(phrase.words) > 2:
        spans.append(phrase.words[max(phrase.head - 1, 0) :][:2])
    return [phrase._replace(text=" ".join(words), words=words, head=0) for words in spans]
