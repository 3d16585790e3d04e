"""Look words up in the wordnets and dictionaries, also those that are inflected, derived, compound or borrowed."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import lru_cache

from rapidfuzz import fuzz

from alignment.matching.language.dictionaries import Dictionaries
from alignment.matching.language.grammar import COMPOUNDING
from alignment.matching.language.text import fold, is_word, lemma, root, skeleton, stem
from alignment.matching.language.wordnets import Wordnets, key
from alignment.matching.query import Phrase

_LINKS = ("", "s", "n", "en", "e", "es", "er", "o", "i")  # what may stand between the parts of a compound
# A word that its own wordnet lacks is often in a sister language's, spelled a little differently.
_FAMILIES = (
    ("it", "es", "fr", "pt", "la", "ca", "gl", "ro"),
    ("de", "nl", "sv", "da", "no", "af", "is"),
    ("pl", "cs", "sl", "ru", "hr", "sk", "bg", "uk", "mk", "be"),
    ("fi", "et"),
    ("lt", "lv"),
)
_SISTERS = 5


class Lookup:
    """Senses come as {synset: weight}, 1 for the likeliest sense of a word that was found as written."""

    def __init__(self, wordnets: Wordnets, dictionaries: Dictionaries) -> None:
        self.wordnets, self.dictionaries = wordnets, dictionaries
        self._borrowed: dict[tuple[str, str], dict[int, float]] = {}
        self.word = lru_cache(1 << 16)(self._word)
        self.listed = lru_cache(1 << 16)(self._listed)
        self._translated = lru_cache(1 << 16)(self._in_dictionary)

    def senses(self, phrase: Phrase, guess: bool = True) -> dict[int, float]:
        if len(phrase.words) == 1:
            return (self.word if guess else self.listed)(phrase.words[0], phrase.lang)
        return self._weighted(next(filter(None, map(self.wordnets.words(phrase.lang).senses, _forms(phrase))), {}))

    def knows(self, word: str, lang: str) -> bool:
        return bool(self._translated(word, lang) or self.listed(word, lang))

    def is_noun(self, word: str, lang: str) -> bool:
        """Whether a word's likeliest sense is a noun. An unknown word may be one."""
        senses = self.listed(word, lang)
        others = sum(weight for synset, weight in senses.items() if not self.wordnets.is_noun[synset]) / 0.6
        return others <= sum(weight for synset, weight in senses.items() if self.wordnets.is_noun[synset])

    def as_written(self, phrase: Phrase) -> dict[str, float]:
        return self.dictionaries.words(phrase.lang).english(key(phrase.text))

    def from_dictionary(self, phrase: Phrase) -> dict[str, float]:
        """The English terms that a dictionary gives for a whole phrase."""
        if len(phrase.words) == 1:
            return self._translated(phrase.words[0], phrase.lang)
        words = self.dictionaries.words(phrase.lang)
        if not words.sorted:
            return {}
        singular = key(phrase.text.replace(phrase.words[phrase.head], lemma(phrase.words[phrase.head], phrase.lang), 1))
        return next(filter(None, map(words.english, (*_forms(phrase), singular))), {})

    def senses_of(self, english: dict[str, float]) -> dict[int, float]:
        """The senses of some English terms. One that several of them share is the likelier."""
        votes: dict[int, float] = defaultdict(float)
        for text, weight in english.items():
            for synset, affinity in self.wordnets.words("en").senses(key(text)).items():
                votes[synset] += weight * affinity * (1 if self.wordnets.is_noun[synset] else 0.5)
        return {synset: math.tanh(vote) for synset, vote in sorted(votes.items(), key=lambda each: -each[1])[:8]}

    def in_english(self, phrase: Phrase) -> dict[str, float]:
        """The English terms that a wordnet or a dictionary lists for a whole phrase."""
        found = dict(self.from_dictionary(phrase))
        for synset, weight in self.senses(phrase, guess=False).items():
            for english, affinity in self.wordnets.english(synset):
                found[english.lower()] = max(found.get(english.lower(), 0), (weight * affinity) ** 0.5)
        return found

    def translations(self, word: str, lang: str, guess: bool = True) -> dict[str, float]:
        """The stems of the single English words that a word may mean. To `guess` is to ask related words too."""
        scores: dict[str, float] = defaultdict(float)
        senses, listed = self.word(word, lang) if guess else self.listed(word, lang), self._translated(word, lang)
        for synset, weight in senses.items():
            for english, affinity in self.wordnets.english(synset):
                if " " not in english:
                    # The target names an activity by its gerund.
                    for form in [english] if self.wordnets.is_noun[synset] else [english, root(english) + "ing"]:
                        scores[stem(form, "en")] += weight * affinity
        top = max(scores.values(), default=0)
        trust = max(senses.values(), default=0) ** 0.5 * (0.75 if lang == "en" else 1)
        found = {english: score / top * trust**2 for english, score in scores.items()} if listed else scores
        for english, weight in listed.items():
            for form, share in _single_words(english):
                found[form] = found.get(form, 0) + share * weight**2
        best = sorted(found.items(), key=lambda each: -each[1])[:14]
        trust = max(trust, max(listed.values(), default=0) ** 0.25)
        return {english: trust * (0.6 + 0.4 * (score / best[0][1]) ** 0.5) for english, score in best}

    def split(self, word: str, lang: str, known: Callable[[str], bool]) -> tuple[str, ...]:
        """The parts of a compound, or the word alone. `known` vouches for parts that no word list has."""
        written, words = word.lower(), self.wordnets.words(lang)

        def worth(part: str) -> float:
            """1 for a part that can be translated, less for one that is merely a word."""
            if fold(part) in words or known(part):
                return 1
            if len(part) > 3 and is_word(part, lang):
                return 1 if (self.knows if lang in COMPOUNDING else self.listed)(part, lang) else 0.5
            return 0

        best: tuple[float, tuple[str, ...]] = (0, (word,))
        for cut in range(3, min(len(written), 40) - 2):
            left, right = written[:cut], written[cut:]
            if head := worth(right):
                forms = [left.removesuffix(link) for link in _LINKS if left.endswith(link)] + [left + "e", left + "en"]
                first = max((form for form in forms if len(form) > 2), key=worth)
                score = head * len(right) * (worth(first) * min(len(first), cut) or head * (len(right) > 4))
                best = max(best, (score, (first, right))) if score else best
        first, *rest = best[1]
        if rest and len(first) > 7 and lang in COMPOUNDING and worth(first) < 1:
            return (*self.split(first, lang, known), *rest)
        return best[1]

    def _in_dictionary(self, word: str, lang: str) -> dict[str, float]:
        words = self.dictionaries.words(lang)
        if not words.sorted:
            return {}
        found = words.english(fold(word))
        base = {text: weight * (0.7 if found else 1) for text, weight in words.english(fold(lemma(word, lang))).items()}
        return found | {text: weight for text, weight in base.items() if text not in found}

    def _listed(self, word: str, lang: str) -> dict[int, float]:
        words = self.wordnets.words(lang)
        base = stem(word, "en") if lang == "en" else fold(lemma(word, lang))
        found = self._weighted(words.senses(fold(word)))
        return _scaled(self._weighted(words.senses(base)), 0.8 if found else 1) | found

    def _word(self, word: str, lang: str) -> dict[int, float]:
        found = self.listed(word, lang)
        if not _can_borrow(word):
            return found
        self.prepare([Phrase(word, lang, (word,))])
        borrowed = self._borrowed[word, lang]
        if not any(self.wordnets.is_noun[synset] for synset in found):
            guessed = _merged(self._relatives(fold(word), lang), borrowed)
            return _merged(_scaled(guessed, 0.5 if self._translated(word, lang) else 1), found)
        # A sense that the sister languages share is the likelier one.
        return self._weighted({s: found.get(s, 0) + 0.6 * borrowed.get(s, 0) for s in found | borrowed})

    def prepare(self, phrases: Iterable[Phrase]) -> None:
        """Look for words in the sister languages, many at once."""
        wanted = defaultdict(set)
        for each in phrases:
            for word in each.words:
                if (word, each.lang) not in self._borrowed and _can_borrow(word):
                    wanted[each.lang].add(word)
        for lang, words in wanted.items():
            shapes = {word: skeleton(stem(word, lang)) for word in words}
            family = next((each for each in _FAMILIES if lang in each), ())
            votes: dict[str, dict[int, float]] = {word: defaultdict(float) for word in words}
            for sister in dict.fromkeys(("la", *family[:_SISTERS])) if lang != "en" else ():
                theirs = self.wordnets.words(sister)
                near = theirs.spellings.near(shapes.values(), 0.8, 4)
                for word, shape in shapes.items():
                    senses = []
                    for position, similarity in near.get(shape, ()):
                        other = theirs.sorted[position]
                        likeness = (similarity + fuzz.ratio(fold(word), other) / 100) / 2
                        senses.append(
                            _scaled(self._weighted(theirs.senses(other)), likeness ** (24 / min(len(word), 8)))
                        )
                    for synset, weight in _merged(*senses).items():
                        votes[word][synset] += weight
            for word, found in votes.items():
                best = sorted(found.items(), key=lambda each: -each[1])[:8]
                self._borrowed[word, lang] = {synset: 0.8 * math.tanh(vote) for synset, vote in best if vote > 0.3}

    def _relatives(self, word: str, lang: str) -> dict[int, float]:
        """Senses of the nearest words with the same stem, which catches diminutives and derived forms."""
        words = self.wordnets.words(lang)
        for length in range(len(word) - 1, max(len(word) - 6, 3), -1):
            near = [each for each in words.starting(word[:length]) if len(each) <= length + 2 and " " not in each]
            if near and length > len(word) / 2:
                senses = {synset: n for each in near[:4] for synset, n in words.senses(each).items()}
                return _scaled(self._weighted(senses), 0.7 * length / len(word))
        return {}

    def _weighted(self, senses: dict[int, float]) -> dict[int, float]:
        scores = {synset: n * (1 if self.wordnets.is_noun[synset] else 0.6) for synset, n in senses.items()}
        return _scaled(scores, 1 / max(scores.values(), default=1))


def _forms(phrase: Phrase) -> tuple[str, ...]:
    """How a list of words may spell a phrase."""
    return key(phrase.text), " ".join(stem(word, phrase.lang) for word in phrase.words), key("".join(phrase.words))


def _single_words(english: str) -> list[tuple[str, float]]:
    """A translation of two words may be one in the target, as "arrow head" is."""
    words = key(english).split()
    if len(words) == 2:
        return [(stem("".join(words), "en"), 0.5)]
    return [(stem(words[0], "en"), 1.0)] if len(words) == 1 else []


def _can_borrow(word: str) -> bool:
    return len(word) > 3 and word.isalpha()


def _scaled(senses: dict[int, float], factor: float) -> dict[int, float]:
    return {synset: weight * factor for synset, weight in senses.items()}


def _merged(*senses: dict[int, float]) -> dict[int, float]:
    return dict(sorted((each for group in senses for each in group.items()), key=lambda each: each[1]))
