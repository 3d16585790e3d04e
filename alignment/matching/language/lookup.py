"""Look words up in the wordnets, also those that are inflected, derived, compound or borrowed."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import lru_cache

from rapidfuzz import fuzz

from alignment.matching.language.text import fold, is_word, lemma, skeleton, stem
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


class Dictionary:
    """Senses come as {synset: weight}, 1 for the likeliest sense of a word that was found as written."""

    def __init__(self, wordnets: Wordnets) -> None:
        self.wordnets = wordnets
        self._borrowed: dict[tuple[str, str], dict[int, float]] = {}
        self.word = lru_cache(1 << 16)(self._word)
        self.listed = lru_cache(1 << 16)(self._listed)

    def phrase(self, phrase: Phrase) -> dict[int, float]:
        if len(phrase.words) == 1:
            return self.word(phrase.words[0], phrase.lang)
        words = self.wordnets.words(phrase.lang)
        forms = key(phrase.text), " ".join(stem(word, phrase.lang) for word in phrase.words), key("".join(phrase.words))
        return self._weighted(next(filter(None, map(words.senses, forms)), {}))

    def split(self, word: str, lang: str, known: Callable[[str], bool]) -> tuple[str, ...]:
        """The two parts of a compound, or the word alone. `known` vouches for parts that no wordnet has."""
        written, words = word.lower(), self.wordnets.words(lang)

        def worth(part: str) -> float:
            """1 for a part that can be translated, less for one that is merely a word."""
            if fold(part) in words or known(part):
                return 1
            if len(part) > 3 and is_word(part, lang):
                return 1 if self.listed(part, lang) else 0.5
            return 0

        best: tuple[float, tuple[str, ...]] = (0, (word,))
        for cut in range(3, min(len(written), 40) - 2):
            left, right = written[:cut], written[cut:]
            if head := worth(right):
                forms = [left.removesuffix(link) for link in _LINKS if left.endswith(link)] + [left + "e", left + "en"]
                first = max((form for form in forms if len(form) > 2), key=worth)
                score = head * len(right) * (worth(first) * min(len(first), cut) or head * (len(right) > 4))
                best = max(best, (score, (first, right))) if score else best
        return best[1]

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
            return _merged(self._relatives(fold(word), lang), borrowed, found)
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


def _can_borrow(word: str) -> bool:
    return len(word) > 3 and word.isalpha()


def _scaled(senses: dict[int, float], factor: float) -> dict[int, float]:
    return {synset: weight * factor for synset, weight in senses.items()}


def _merged(*senses: dict[int, float]) -> dict[int, float]:
    return dict(sorted((each for group in senses for each in group.items()), key=lambda each: each[1]))
