"""Look words up in the wordnets, also those that are inflected, derived, compound or borrowed."""

from collections.abc import Callable
from functools import lru_cache

from alignment.matching.query import Phrase
from alignment.matching.text import fold, lemma, stem
from alignment.matching.wordnets import Wordnets, key

_LINKS = ("", "s", "n", "en", "e", "es", "er", "o", "i")  # what may stand between the parts of a compound


class Dictionary:
    """Senses come as {synset: weight}, 1 for the likeliest sense of a word that was found as written."""

    def __init__(self, wordnets: Wordnets) -> None:
        self.wordnets = wordnets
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
        folded, words = fold(word), self.wordnets.words(lang)
        best: tuple[int, tuple[str, ...]] = (0, (word,))
        for cut in range(3, min(len(folded), 40) - 2):
            left, right = folded[:cut], folded[cut:]
            if not (right in words or known(right) or (len(right) > 4 and self.listed(right, lang))):
                continue
            forms = [left.removesuffix(link) for link in _LINKS if left.endswith(link)] + [left + "e", left + "en"]
            first = next((form for form in forms if len(form) > 2 and (form in words or known(form))), None)
            score = min(len(first), cut) * len(right) * 2 if first else len(right) if len(right) > 4 else 0
            best = max(best, (score, (first or left, right))) if score else best
        return best[1]

    def _listed(self, word: str, lang: str) -> dict[int, float]:
        words = self.wordnets.words(lang)
        base = stem(word, "en") if lang == "en" else fold(lemma(word, lang))
        found = self._weighted(words.senses(fold(word)))
        return _scaled(self._weighted(words.senses(base)), 0.8 if found else 1) | found

    def _word(self, word: str, lang: str) -> dict[int, float]:
        found = self.listed(word, lang)
        if len(word) < 4 or any(self.wordnets.is_noun[synset] for synset in found):
            return found
        borrowed = _scaled(self.listed(word, "la"), 0.7)
        return self._relatives(fold(word), lang) | borrowed | found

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


def _scaled(senses: dict[int, float], factor: float) -> dict[int, float]:
    return {synset: weight * factor for synset, weight in senses.items()}
