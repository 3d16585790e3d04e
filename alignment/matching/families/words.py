"""Single words: their number, spelling, diminutives and compounds, judged by the dictionary and by the list itself."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cache

from alignment.matching.families.grammar import Grammar
from alignment.matching.language.text import fold, forms

_OLD_SPELLINGS = re.compile(r"(?<=[aou])e|(?<=t)h|(.)(?=\1)")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss"})
_LONGEST = 60  # letters; anything longer is no word


class Words:
    """Words are given in lower case. `used` counts the words of all names, and `alone` those that are a whole name."""

    def __init__(self, grammar: Grammar, used: Counter[str], alone: Counter[str]) -> None:
        self.grammar, self._used, self._alone = grammar, used, alone
        self._forms: Mapping[str, str] = forms("nb" if grammar.language == "no" else grammar.language)
        self._spellings: dict[str, str] = {}
        for word, _ in used.most_common():
            known = self._spellings.setdefault(_shape(word), word)
            if known != word and not self._entry(known) and self._entry(word):
                self._spellings[_shape(word)] = word
        self.base, self.split, self._singular = cache(self._base), cache(self._split), cache(self._find_singular)
        self._modifier = cache(self._find_modifier)
        self.terms = {self.base(word) for word in alone}
        self.is_term = cache(lambda word: any(each in self.terms for each in map(self.base, self.heads(word))))

    def heads(self, word: str) -> Iterator[str]:
        """The word, then the ever shorter ends of a compound."""
        yield word
        while found := self.split(word):
            yield (word := found[1])

    def lemma(self, word: str) -> str:
        """The dictionary form, also of an adjective or a declined noun."""
        return self.base((self._forms.get(word) or self._entry(word) or word).lower())

    def modifier(self, word: str) -> str:
        """A word beside the head, which agrees with it if it is an adjective."""
        return self.lemma(word) if self.is_adjective(word) else self.base(word)

    def singular(self, word: str) -> str:
        return self._singular(word)

    def is_plural(self, word: str) -> bool:
        return any(self.base(each) == self.base(word) for each in self.grammar.without(word, self.grammar.plurals))

    def is_noun(self, word: str) -> bool:
        """Outside German, any word of the dictionary may be one."""
        return bool(self._entry(word))

    def is_adjective(self, word: str) -> bool:
        grammar = self.grammar
        if word in grammar.before:
            return True
        if word in self._alone or not word.endswith(grammar.adjectives):
            return False
        lemma = self._forms.get(word)
        if grammar.head == "capital":
            return lemma.islower() if lemma else not self.is_noun(word) and not self.split(word)
        # A noun with an adjective's ending is its own dictionary form, where an adjective has the masculine.
        return not lemma or (lemma.endswith(grammar.adjectives) and (lemma != word or word[-1] not in "aeoя"))

    def larger(self, word: str) -> list[str]:
        """The words that this one may be a diminutive of, the likeliest first."""
        options = self.grammar.without(word, self.grammar.diminutives)
        return [each for each in options if len(each) > 2 and (each in self._alone or self._is_lemma(each))]

    def _base(self, word: str) -> str:
        """What all spellings and numbers of a word share."""
        if not self._entry(word):
            word = self._spellings.get(_shape(word), word)
        if found := self.split(word):
            modifier, head = found
            # "Armreifen" is the plural of a listed "Armreif", whatever "Reifen" is alone.
            for singular in self.grammar.without(word, self.grammar.plurals):
                if len(singular) < len(word) - 1 and singular in self._alone and head == self._singular(head):
                    return self.base(singular)
            linked = len(modifier) > 4 and modifier.endswith("s") and self._entry(modifier[:-1])
            return modifier[: -1 if linked else None].translate(_UMLAUTS) + self.base(head)
        return self._singular(word).translate(_UMLAUTS)

    def _find_singular(self, word: str) -> str:
        options = list(self.grammar.without(word, self.grammar.plurals))
        if not options:
            return word
        lemma = self._entry(word)
        if lemma in options:
            return word if self._is_lemma(word) else lemma
        if lemma == word or (lemma and self._is_lemma(word)):
            return word
        if self.grammar.language == "en" and word.endswith(("ss", "us", "is")):
            return word
        listed = [each for each in options if len(each) > 3 and each in self._used]
        # Without the dictionary's word for it, only an added ending is taken for a plural.
        return next((each for each in listed if word.startswith(each) or self._is_lemma(each)), word)

    def _is_lemma(self, word: str) -> bool:
        """Whether it has forms of its own. The dictionary gives "Schal" for "Schale", but "Schale" for "Schalen"."""
        if self._entry(word) == word:
            return True
        plurals = (
            word[: len(word) - len(new)] + old for old, new, _ in self.grammar.plurals if old and word.endswith(new)
        )
        return any(self._entry(each) == word for each in plurals)

    def _split(self, word: str) -> tuple[str, str] | None:
        """A closed compound's first part and its longest head."""
        grammar = self.grammar
        if not grammar.closed or not 5 < len(word) < _LONGEST or not word.isalpha():
            return None
        guess = None
        for cut in range(2, len(word) - 2):
            head = word[cut:]
            listed = head in self._alone
            if head in grammar.suffixes and (not listed or word[:cut] not in self._alone):
                continue
            if not listed and (len(head) < 4 or not self._entry(head)):
                continue
            strength = self._modifier(word[:cut])
            if strength > (0 if listed and len(head) > 3 else 1) and (len(head) > 3 or self._entry(head)):
                return word[:cut], head
            if listed and cut > 2 and len(head) > 3 + (not self._entry(head)) and not self._entry(word):
                guess = guess or (word[:cut], head)
        return guess

    def _find_modifier(self, text: str) -> int:
        """2 if a compound can begin so, 1 if it might, else 0."""
        if text in self.grammar.prefixes:
            return int(len(text) > 2)
        stems = [text[: len(text) - len(link)] for link in self.grammar.links if text.endswith(link)]
        if len(text) == 2:
            return int(text in self._alone)
        for stem in (each for each in stems if len(each) > 2):
            if stem in self._alone or (self._in_dictionary(stem) and (len(stem) > 3 or stem in self._used)):
                return 2
        if any(self._in_dictionary(text + ending) for ending in ("", "e", "en", "n", "a")):
            return 2 if len(text) > 3 else 1
        return 2 if any(self.split(stem) for stem in stems) else 0

    def is_modifier(self, text: str) -> bool:
        return self._modifier(text) > 0

    def stems(self, modifier: str) -> list[str]:
        """The words that the first part of a compound may stand for."""
        cut = [modifier[: len(modifier) - len(link)] for link in self.grammar.links if modifier.endswith(link)]
        return [each for each in (*cut, modifier + "e") if len(each) > 2]

    def _entry(self, word: str) -> str:
        """The dictionary form of a noun; "" if the dictionary lacks the word."""
        if self.grammar.head == "capital":
            lemma = self._forms.get(word.capitalize(), "")
            return "" if lemma.islower() else lemma.lower()
        return self._forms.get(word, "").lower()

    def _in_dictionary(self, word: str) -> bool:
        return word in self._forms or word.capitalize() in self._forms


def _shape(word: str) -> str:
    """The same with or without accents, doubled letters and old spellings. A short word has too little to go by."""
    plain = fold(word)
    return _OLD_SPELLINGS.sub("", plain.replace("ph", "f").replace("c", "k")) if len(word) > 5 else plain
