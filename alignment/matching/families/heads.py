"""The heads that a name may have by its wording alone, nearest first."""

from collections.abc import Container, Iterator
from dataclasses import dataclass

from alignment.matching.families.groups import Kind
from alignment.matching.families.names import Name, shortened
from alignment.matching.families.senses import Senses
from alignment.matching.families.words import Words


@dataclass(frozen=True, slots=True)
class Proposal:
    key: str
    kind: Kind
    reason: str
    doubt: str = ""
    word: str = ""  # given if the head may be a word that is no term
    whole: str = ""  # of a part: the key of its whole
    apart: bool = False  # a term with this key means something else, as "foot" does beside "foot of a vase"


class Heads:
    def __init__(self, words: Words, senses: Senses) -> None:
        self._words, self._senses, self._grammar = words, senses, words.grammar
        self.terms: Container[str] = ()  # the keys of the vocabulary's terms
        grammar = words.grammar
        self._parts, self._limbs, self._pieces, self._materials, self._likenesses = (
            set(map(words.base, each))
            for each in (grammar.parts, grammar.limbs, grammar.pieces, grammar.materials, grammar.likenesses)
        )

    def key(self, name: Name, start: int, end: int) -> str:
        """What the variants of some words of a name share: the head first, then the rest in their order."""
        words = self._words
        if name.head < 0:
            return " ".join(("", *map(words.base, name.words[start:end])))
        rest = (words.modifier(name.words[place]) for place in range(start, end) if place != name.head)
        return " ".join((words.base(name.words[name.head]), *rest))

    def propose(self, name: Name, is_part: bool = False) -> Iterator[Proposal]:
        """`is_part` says that the hierarchy has it as a part of its parent."""
        if name.head < 0:
            for end, _ in reversed(name.starts):
                yield Proposal(self.key(name, 0, end), Kind.KIND, "qualifier")
            return
        if piece := self._named_part(name):
            yield piece
            return
        word, whole = name.words[name.head], self._whole(name)
        kind = Kind.PART if is_part or whole is not None else Kind.KIND
        apart = kind is Kind.PART and self._words.base(word) in self._limbs
        for start, end in shortened(name, self._words):
            key, bare = self.key(name, start, end), end - start == 1
            if key not in self.terms and not bare:
                continue
            # A part is a kind of the same part of the same whole.
            own = kind if bare or (end <= name.phrase and name.words[name.phrase : name.phrase + 1]) else Kind.KIND
            if own is Kind.PART and not bare:
                continue
            reason = "part" if own is Kind.PART else "qualifier" if end >= name.main and not start else "modifier"
            doubt = self._doubt(name, start, end) if own is Kind.KIND else ""
            last = bare and ((own is Kind.PART and is_part) or not self._words.split(word))
            yield Proposal(key, own, reason, doubt, self._shown(word) if last else "", whole or "", apart and bare)
        doubt = self._doubt(name, name.head, name.head + 1) if len(name.words) > 1 else ""
        yield from self._within(word, kind, doubt)

    def _within(self, word: str, kind: Kind, doubt: str) -> Iterator[Proposal]:
        """The heads of a single word: the ends of a compound, and what a diminutive is made from."""
        words, whole, full = self._words, "", word
        while True:
            yield from self._larger(word, kind, doubt)
            if not (found := words.split(word)):
                return
            modifier, word = found
            base, last = words.base(word), not words.split(word)
            if last and (thing := self._whole_in(modifier, base)) is not None:
                kind, whole = Kind.PART, thing
            if modifier in self._grammar.prefixes or (not words.is_modifier(modifier) and len(word) < 6):
                doubt = doubt or "split"
            elif words.base(modifier) in self._likenesses:
                doubt = doubt or "likeness"
            elif kind is Kind.KIND and self._senses.differ(full, word):
                doubt = doubt or "meaning"
            shown = self._shown(word) if last and words.is_noun(word) else ""
            apart = kind is Kind.PART and base in self._limbs
            yield Proposal(base, kind, "part" if kind is Kind.PART else "compound", doubt, shown, whole, apart)

    def _larger(self, word: str, kind: Kind, doubt: str) -> Iterator[Proposal]:
        words = self._words
        options = words.larger(word)
        listed = [each for each in options if words.base(each) in self.terms]
        if listed:
            # Outside the Germanic languages, most words with such an ending have a meaning of their own.
            plain = self._grammar.closed and listed[0] == options[0] and not self._senses.differ(word, listed[0])
            sure = plain or self._senses.agree(word, listed[0])
            yield Proposal(words.base(listed[0]), kind, "diminutive", doubt or ("" if sure else "diminutive"))

    def _named_part(self, name: Name) -> Proposal | None:
        """A part that is named after its whole, as in "jug, handle" and "arrow (fragment)"."""
        words = self._words
        for (start, _), (end, _) in zip(name.starts[:1], (*name.starts[1:2], (len(name.words), "")), strict=False):
            base = words.base(name.words[start])
            if end - start == 1 and (base in self._parts or base in self._pieces):
                whole = self._term(name.words[name.head])
                return Proposal(base, Kind.PART, "part", "", self._shown(name.words[start]), whole)
        return None

    def _whole(self, name: Name) -> str | None:
        """If several words name a part: the key of its whole, or "" if that is no term."""
        grammar, words = self._grammar, self._words
        head = words.base(name.words[name.head])
        if not self._names_part(head):
            return None
        tail = name.words[name.phrase : name.main]
        if tail and tail[0] in grammar.of:
            nouns = [each for each in tail[1:] if each not in grammar.articles and not words.is_adjective(each)]
        elif grammar.genitive:
            nouns = [each for each in name.words[name.head + 1 : name.phrase] if not words.is_adjective(each)]
        else:
            before = name.words[name.head - 1] if name.head and grammar.head != "first" else ""
            return self._whole_in(before, head) if before else None
        if not nouns:
            return None
        noun = nouns[-1 if grammar.head == "last" else 0]
        if self._is_material(noun) or (head in self._limbs and self._senses.is_a(noun, "living")):
            return None
        return self._term(noun)

    def _whole_in(self, modifier: str, head: str) -> str | None:
        """The same for the first part of a compound, which must be known as a thing."""
        if not self._names_part(head):
            return None
        stems = self._words.stems(modifier)
        if head in self._pieces:
            return next(filter(None, map(self._term, stems)), "")
        if any(self._is_material(each) or self._senses.is_a(each, "living") for each in stems):
            return None
        whole = next(filter(None, map(self._term, stems)), "")
        if whole in self._limbs:
            return None
        return whole if whole or any(self._senses.is_a(each, "artifact") for each in stems) else None

    def _names_part(self, base: str) -> bool:
        return base in self._parts or base in self._limbs or base in self._pieces

    def _term(self, word: str) -> str:
        words = self._words
        keys = (key for each in words.heads(word) for key in (words.base(each), words.lemma(each)))
        return next((key for key in keys if key in self.terms), "")

    def _is_material(self, word: str) -> bool:
        words = self._words
        known = words.base(word) in self._materials or words.lemma(word) in self._materials
        return known or self._senses.is_a(word, "material")

    def _doubt(self, name: Name, start: int, end: int) -> str:
        """Why the words that are dropped may make it something else than its head."""
        words = self._words
        dropped = (*name.words[:start], *name.words[end:])
        if any(words.base(each) in self._likenesses for each in dropped):
            return "likeness"
        if any(words.base(each) in self._pieces for each in name.words[end:]):
            return "piece"
        for place, opener in name.starts:
            word = name.words[min(place, len(name.words) - 1)]
            if place == end and opener in "([:/" and words.is_term(word) and not self._is_material(word):
                return "other-term"
        if not name.starts and self._senses.differ(" ".join(name.words), " ".join(name.words[start:end])):
            return "meaning"
        return ""

    def _shown(self, word: str) -> str:
        singular = self._words.singular(word)
        return singular.capitalize() if self._grammar.head == "capital" else singular
