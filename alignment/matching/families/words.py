"""Single words: their number, spelling, diminutives and compounds, judged by the dictionary and by the list itself."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cache

from alignment.matching.families.grammar import Grammar
from alignment.matching.families.senses import Senses
from alignment.matching.language.text import fold, forms

_OLD_SPELLINGS = re.compile(r"(?<=[aou])e|(?<=t)h|(.)(?=\1)")
_NUMBER = re.compile(r"\d|^[ivxl]+(?:e|ème|eme)?$")  # also a Roman one, as in "XVIIIe"
_SOFT_C = re.compile("c(?=[eiy])")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss", "ё": "е"})
_VOWELS = frozenset("aeiouyäöüåøæáéíóúőűаеиоыя")
_POSSIBLE, _SHORT, _PLAIN = 1, 2, 3
_GERMAN_ADJECTIVE = re.compile(r"(?:ig|lich|isch)e[rsnm]?$")
_INFINITIVES = ("ać", "ić", "yć", "eć", "ать", "ить", "ять", "ati", "iti")
_NOT_MASCULINE = frozenset("aeoаеоя")  # last letters, Latin and Cyrillic
_LONGEST = 60  # letters; anything longer is no word


class Words:
    """Words are given in lower case.

    `used` counts the words of all names, `alone` those that are a whole name but for additions after a comma or in
    brackets, and `bare` has those that are one without any addition.
    """

    def __init__(
        self, grammar: Grammar, senses: Senses, used: Counter[str], alone: Counter[str], bare: set[str]
    ) -> None:
        self.grammar, self._senses, self._used, self._alone, self._bare = grammar, senses, used, alone, bare
        self._forms: Mapping[str, str] = forms(grammar.dictionary)
        self._entry, self._modifier = cache(self._find_entry), cache(self._find_modifier)
        self.base, self.split, self.singular = cache(self._base), cache(self._split), cache(self._singular)
        self.modifier, self.root = cache(self._agreeing), cache(self._root)
        self._named = grammar.parts | grammar.limbs | grammar.pieces | grammar.empty
        self._spellings: dict[str, str] = {}
        for word, _ in used.most_common():
            known = self._spellings.setdefault(shape := _shape(word), word)
            if known != word and not self._entry(known) and self._entry(word):
                self._spellings[shape] = word
        self._terms = {self.base(word) for word in alone}
        self._weights: Counter[str] = Counter()
        for word, times in alone.items():
            self._weights[self.root(word)] += times

    def is_term(self, word: str) -> bool:
        """Whether the word, or the end of it as a compound, is a name of the list."""
        return any(self.base(each) in self._terms for each in self.heads(word))

    def weight(self, word: str) -> int:
        """How many names of the list end like this word."""
        return self._weights[self.root(word)]

    def heads(self, word: str) -> Iterator[str]:
        """The word, then the ever shorter ends of a compound."""
        yield word
        while found := self.split(word):
            yield (word := found[1])

    def lemma(self, word: str) -> str:
        """The dictionary form, also of an adjective or a declined noun."""
        return self.base((self._forms.get(word) or self._entry(word) or word).lower())

    def _root(self, word: str) -> str:
        return self.base(list(self.heads(word))[-1])

    def _agreeing(self, word: str) -> str:
        """A word beside the head, which agrees with it if it is an adjective."""
        if self.is_adjective(word):
            return self.lemma(word)
        if self.grammar.head == "first" and (lemma := self._entry(word)):
            # The dictionary leads from "postales" straight to "postal", past the "postale" of the list.
            options = self.grammar.without(word, self.grammar.plurals)
            word = next(
                (e for e in options if e in self._used and word.startswith(e) and self._entry(e) == lemma), word
            )
        return self.base(word)

    def is_plural(self, word: str) -> bool:
        if self.grammar.irregular:
            return any(self.singular(each) != each for each in self.heads(word))
        return any(self.base(each) == self.base(word) for each in self.grammar.without(word, self.grammar.plurals))

    def has_own_meaning(self, word: str) -> bool:
        """Whether a plural may name another thing than its singular, as "glasses" does."""
        if word in self.grammar.unpaired:
            return True
        # Where compounds are closed, such an entry in the wordnets is mostly a verb used as a noun.
        senses = self._senses
        return not self.grammar.closed and senses.may_be(word, "artifact") and senses.differ(word, self.singular(word))

    def is_noun(self, word: str) -> bool:
        """Outside German, any word of the dictionary may be one."""
        return bool(self._entry(word))

    def is_known(self, word: str) -> bool:
        """Whether the dictionary has the word, or the end of it as a compound."""
        return any(map(self._entry, self.heads(word)))

    def is_adjective(self, word: str) -> bool:
        grammar = self.grammar
        if word in grammar.before:
            return True
        if word in self._bare or word in grammar.parts or not word.endswith(grammar.adjectives):
            return False
        lemma = self._forms.get(word)
        if grammar.head == "capital":
            if lemma:
                return lemma.islower() and (word[:-1] + "m" in self._forms or word + "m" in self._forms)
            return not self.is_noun(word) and (not self.split(word) or bool(_GERMAN_ADJECTIVE.search(word)))
        if not lemma or (lemma != word and (lemma in grammar.materials or lemma.endswith(_INFINITIVES))):
            return True  # the dictionary has "złota" under "złoto", and a participle under its verb
        if proofs := list(grammar.without(lemma, grammar.soft)):
            return any(each in self._forms for each in proofs)
        # An adjective's dictionary form is the masculine.
        return lemma.endswith(grammar.adjectives) and lemma[-1] not in _NOT_MASCULINE

    def is_participle(self, word: str) -> bool:
        """The Dutch "beeld" and "gewicht" only look like one."""
        if not self.grammar.participles.fullmatch(word):
            return False
        return word not in self._bare and not (self.grammar.closed and self._senses.may_be(word, "artifact"))

    def larger(self, word: str) -> list[str]:
        """The words that this one may be a diminutive of, the likeliest first."""
        options = self.grammar.without(word, self.grammar.diminutives)
        return [each for each in options if len(each) > 2 and (each in self._alone or self._is_lemma(each))]

    def _base(self, word: str) -> str:
        """What all spellings and numbers of a word share."""
        if self._entry(word):
            word = self.singular(word)
        elif (usual := self._spellings.get(_shape(word), word)) != word and not self._is_plain(word, usual):
            return self.base(usual)
        if found := self.split(word):
            modifier, head = found
            # "Armreifen" is the plural of a listed "Armreif", whatever "Reifen" is alone.
            for singular in self.grammar.without(word, self.grammar.plurals):
                if len(singular) < len(word) - 1 and singular in self._alone and head == self.singular(head):
                    return self.base(singular)
            linked = len(modifier) > 4 and modifier.endswith(("s", "en")) and self._entry(modifier[:-1])
            return modifier[: -1 if linked else None].translate(_UMLAUTS) + self.base(head)
        return self.singular(word).translate(_UMLAUTS)

    def _is_plain(self, word: str, usual: str) -> bool:
        """Whether a word that the dictionary lacks is a sound compound as it stands, and so no misspelling."""
        found = self.split(word)
        return found is not None and (
            not self._entry(usual)
            or (found[1] in self._bare and self.is_modifier(found[0]) and found[1] != usual[-len(found[1]) :])
        )

    def _singular(self, word: str) -> str:
        """The dictionary has one form for each word, often that of a verb, so the list and the wordnets have a say."""
        options, senses = list(self.grammar.without(word, self.grammar.plurals)), self._senses
        if (not options and not self.grammar.irregular) or self._only_looks_plural(word):
            return word
        lemma, listed = self._entry(word), [each for each in options if each in self._bare]
        if self.grammar.irregular and lemma not in options and self._is_form_of(word, lemma, bool(listed)):
            return lemma
        if lemma == word:
            shortest_ending = 1 if self.grammar.doubling and word.endswith("n") else 2
            shorter = (each for each in listed if len(word) - len(each) >= shortest_ending)
            plural_of = (each for each in shorter if senses.of(each) or word.startswith(each + each[-1]))
            return word if senses.of(word) else next(plural_of, word)
        if lemma in options and (lemma in self._used or not listed):
            plural = lemma in self._named or (senses.of(lemma) and not senses.of(word))
            return word if word[-1] in _VOWELS and self._is_lemma(word) and not plural else lemma
        if (self.grammar.language == "en" and word.endswith(("ss", "us", "is"))) or (lemma and not listed):
            return word
        # Without the dictionary's word for it, only an added ending is taken for a plural.
        used = (each for each in (*listed, *options) if each in self._used and len(each) > (2 if lemma else 3))
        return next((each for each in used if word.startswith(each) or self._is_lemma(each)), word)

    def _only_looks_plural(self, word: str) -> bool:
        """Like the Dutch "brons", a material, and "kussen", which has a plural of its own."""
        grammar = self.grammar
        return word in grammar.materials or (
            grammar.doubling and word.endswith("en") and self._entry(word + "s") == word
        )

    def _is_form_of(self, word: str, lemma: str, rivalled: bool) -> bool:
        """Whether a word with a changed stem is a form of a listed name, as "böcker" is of "bok"."""
        if lemma == word or not (lemma in self._bare or lemma in self._named) or self._is_lemma(word):
            return False
        # The dictionary also leads from a diminutive to its noun, and from any form of a verb to the infinitive.
        grammar = self.grammar
        larger = list(grammar.without(word, grammar.diminutives))
        endings = (each.ending for each in grammar.plurals if each.ending != "s" and not lemma.endswith(each.ending))
        if lemma in larger or (grammar.closed and (larger or not word.endswith(tuple(endings)))):
            return False
        return rivalled or not self._senses.of(word)

    def _is_lemma(self, word: str) -> bool:
        """Whether it has forms of its own. The dictionary gives "Schal" for "Schale", but "Schale" for "Schalen"."""
        if self._entry(word) == word:
            return True
        # A German verb used as a noun has a genitive, and would make "Münzen" a word of its own.
        endings = (e for e in self.grammar.plurals if e.ending and not (e.ending == "s" and word.endswith("en")))
        plurals = (word[: len(word) - len(new)] + old for old, new, _ in endings if word.endswith(new))
        return any(self._entry(each) == word for each in plurals)

    def _split(self, word: str) -> tuple[str, str] | None:
        """A closed compound's first part and its longest head."""
        grammar = self.grammar
        if not 5 < len(word) < _LONGEST or not word.isalpha():
            return None
        if not grammar.closed:
            return self._split_solid(word) if grammar.solid else None
        known = bool(self._entry(word))
        if not known and word in self._forms:
            return None  # no noun
        guess, unlisted, alone = None, None, self._alone
        for cut in range(2, len(word) - 2):
            modifier, head = word[:cut], word[cut:]
            if modifier in grammar.prefixes and self._entry(head):
                inner = self.split(head)
                return (modifier + inner[0], inner[1]) if inner else None
            listed = head in alone
            if not listed and (unlisted or not self._can_head(head)):
                continue
            if head in grammar.suffixes and (not listed or modifier not in alone):
                continue
            if len(head) < 6 and self._is_action(word):
                continue
            if unlisted:
                # "Topf-lappen" rather than "Top-flappen"
                return (modifier, head) if modifier in alone and cut == len(unlisted[0]) + 1 else unlisted
            needed = _PLAIN if not listed or len(head) < 4 else _SHORT if known and cut > 2 else _POSSIBLE
            if self._modifier(modifier) >= needed and (len(head) > 3 or self._entry(head)):
                if (inner := self.split(head)) and not grammar.materials.isdisjoint(self.stems(modifier + inner[0])):
                    return modifier + inner[0], inner[1]  # "Baumwoll-tuch" is no "Wolltuch"
                if listed:
                    return modifier, head
                unlisted = modifier, head
            elif listed and self._is_vouched_for(modifier, head):
                return modifier, head
            elif listed and cut > 2 and len(head) > 3 + (not self._entry(head)) and not known:
                guess = guess or (modifier, head)
        return unlisted or guess

    def _is_action(self, word: str) -> bool:
        """Whether the word is made from a verb, so that "dekorering" is no ring."""
        return any(self._forms.get(verb) == verb for verb in self.grammar.without(word, self.grammar.actions))

    def _is_vouched_for(self, modifier: str, head: str) -> bool:
        """For parts too short to trust: the first is a material, or the wordnets have the whole near its head."""
        if modifier in self.grammar.materials:
            return True
        known = modifier in self._forms and modifier not in self.grammar.prefixes
        return known and self._senses.agree(modifier + head, self.singular(head))

    def _split_solid(self, word: str) -> tuple[str, str] | None:
        """Where few compounds are one word, both parts must be plain words and the head a name or a part."""
        for cut in range(3, len(word) - 2):
            modifier, head = word[:cut], word[cut:]
            singular = self.singular(head)
            named = head in self._alone or singular in self._alone or singular in self._named
            if named and head not in self.grammar.suffixes and modifier not in self.grammar.prefixes:
                if len(head) == 3:
                    return (modifier, head) if self._is_vouched_for(modifier, head) else None
                plain = self._forms.get(modifier) == modifier and (
                    cut > 3 or len(head) > 4 or self._senses.of(modifier) or modifier in self._used
                )
                if plain and (singular in self._named or not self._senses.differ(self.singular(word), singular)):
                    return modifier, head
        return None

    def _can_head(self, word: str) -> bool:
        """For a word that is no name of the list. The dictionary is full of short words that any word may end in."""
        if len(word) < 4 or not (lemma := self._entry(word)):
            return False
        return len(word) > 5 or (
            word[0] not in _VOWELS and bool(self._used[lemma] > 1 or self._senses.of(lemma) or not self._senses)
        )

    def _find_modifier(self, text: str) -> int:
        """How sure it is that a compound can begin so; 0 if it cannot."""
        if text in self.grammar.prefixes or _VOWELS.isdisjoint(text):
            return 0
        if len(text) == 2:
            return _POSSIBLE * (text in self._alone or (text in self._used and self.is_noun(text)) or text[1] == "ß")
        stems = [text[: len(text) - len(link)] for link in self.grammar.links if text.endswith(link)]
        for stem in (each for each in stems if len(each) > 2 and each not in self.grammar.prefixes):
            if stem in self._alone or (self._in_dictionary(stem) and (len(stem) > 3 or stem in self._used)):
                return _PLAIN
        if any(self._in_dictionary(text + ending) for ending in ("", "e", "en", "n", "a")):
            return _PLAIN if len(text) > 3 else _SHORT if self._entry(text) == text else _POSSIBLE
        return _PLAIN if any(self.split(stem) for stem in stems) else 0

    def is_modifier(self, text: str) -> bool:
        return self._modifier(text) > 0

    def stems(self, modifier: str) -> list[str]:
        """The words that the first part of a compound may stand for."""
        cut = [modifier[: len(modifier) - len(link)] for link in self.grammar.links if modifier.endswith(link)]
        return [each for each in (*cut, modifier + "e") if len(each) > 2]

    def _find_entry(self, word: str) -> str:
        """The dictionary form of a noun; "" if the dictionary lacks the word."""
        if self.grammar.head == "capital":
            lemma = self._forms.get(word.capitalize(), "")
            return "" if lemma.islower() else lemma.lower()
        return self._forms.get(word, "").lower()

    def _in_dictionary(self, word: str) -> bool:
        return word in self._forms or word.capitalize() in self._forms


def _shape(word: str) -> str:
    """The same with or without accents, doubled letters and old spellings. A short word has too little to go by."""
    if _NUMBER.search(word):
        return word
    plain = fold(word)
    plain = _SOFT_C.sub("z", plain) if len(word) > 5 else plain
    return _OLD_SPELLINGS.sub("", plain.replace("ph", "f").replace("c", "k")) if len(word) > 5 else plain
