"""The heads that a name may have by its wording alone, nearest first."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass
from itertools import takewhile

from alignment.matching.families.groups import Kind
from alignment.matching.families.names import Name, shortened
from alignment.matching.families.senses import Senses
from alignment.matching.families.words import Words

_WHOLES = 3  # different wholes, from which a word counts as the name of a part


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
        self.qualified: Container[str] = ()  # and those that they have without a bracket
        grammar = words.grammar
        self._portions = set(map(words.base, grammar.portions))
        self._empty, self._sorts, self._bundles = (
            set(map(words.base, each)) for each in (grammar.empty | grammar.counting, grammar.sorts, grammar.bundles)
        )
        self._parts, self._limbs, self._pieces, self._materials, self._likenesses = (
            set(map(words.base, each))
            for each in (grammar.parts, grammar.limbs, grammar.pieces, grammar.materials, grammar.likenesses)
        )

    def learn_parts(self, names: Iterable[Name]) -> None:
        """A word that is no term, and that the list has as "… of" several of its terms, names a part."""
        wholes: dict[str, set[str]] = defaultdict(set)
        for name in names:
            head = self._words.base(name.words[name.head])
            if name.head < 0 or name.main < 2 or head in self.terms or head in self._likenesses | self._bundles:
                continue
            if (noun := self._owner(name)) and not self._is_material(noun) and (term := self._term(noun)):
                wholes[head].add(term)
        self._parts |= {head for head, terms in wholes.items() if len(terms) >= _WHOLES and head not in self._sorts}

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
        if thing := self._after_material(name):
            yield thing
        word, whole = name.words[name.head], self._whole(name)
        kind = Kind.PART if is_part or whole is not None else Kind.KIND
        apart = kind is Kind.PART and self._words.base(word) in self._limbs
        for start, end in shortened(name, self._words):
            key, bare = self.key(name, start, end), end - start == 1
            if (key not in self.terms and key not in self.qualified and not bare) or (
                key in self._empty and (start or end < name.main)
            ):
                continue
            # A part is a kind of the same part of the same whole.
            own = kind if bare or (end <= name.phrase and name.words[name.phrase : name.phrase + 1]) else Kind.KIND
            if own is Kind.PART and not bare:
                continue
            reason = "part" if own is Kind.PART else "qualifier" if end >= name.main and not start else "modifier"
            doubt = self._doubt(name, start, end) if own is Kind.KIND else self._part_doubt(name, whole)
            last = bare and ((own is Kind.PART and is_part) or not self._words.split(word))
            last = (
                last
                and len(word) > 2
                and key not in self._empty
                and (self._grammar.head != "capital" or self._words.is_noun(word))
            )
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
            if last and (shorter := self._without_middle(modifier, base)):
                yield Proposal(shorter, kind, "modifier", doubt)
            if base in self._empty or base in self._sorts or base in self._bundles:
                yield from self._first_part(modifier, base, doubt)
                return
            if last and (thing := self._whole_in(modifier, base)) is not None:
                kind, whole = Kind.PART, thing
            if not words.is_modifier(modifier) and len(word) < 6:
                doubt = doubt or "split"
            elif words.base(modifier) in self._likenesses or not self._likenesses.isdisjoint(words.stems(modifier)):
                doubt = doubt or "likeness"
            elif kind is Kind.KIND and self._senses.differ(full, word):
                doubt = doubt or "meaning"
            elif base in self._materials - self._grammar.things and not self._names_stuff(full, modifier):
                doubt = doubt or "material"
            shown = (
                self._shown(word)
                if last and words.is_noun(word) and not self._senses.is_abstract(words.singular(word))
                else ""
            )
            apart = kind is Kind.PART and base in self._limbs
            yield Proposal(base, kind, "part" if kind is Kind.PART else "compound", doubt, shown, whole, apart)

    def _names_stuff(self, compound: str, modifier: str) -> bool:
        """Whether a compound that ends in a material is one itself, like "Sandstein" and unlike "Siegelstein"."""
        stems = self._words.stems(modifier)
        return self._is_material(compound) or any(self._is_material(e) or self._senses.is_a(e, "living") for e in stems)

    def _without_middle(self, modifier: str, head: str) -> str:
        """The term that a compound of three parts is without its middle one, as "Hüfttuch" for "Hüftwickeltuch"."""
        first = None if any(map(self._words.is_noun, self._words.stems(modifier))) else self._words.split(modifier)
        key = self._words.base(first[0] + head) if first and not self._names_part(head) else ""
        return key if key in self.terms else ""

    def _first_part(self, modifier: str, head: str, doubt: str) -> Iterator[Proposal]:
        """Where a compound's head only sorts or gathers, as in "Papiersorte", its first part names the thing.

        So it does in a piece of some material, which is that material.
        """
        stems = self._words.stems(modifier)
        if term := next(filter(None, map(self._term, stems)), ""):
            ends = (end for each in stems for end in self._words.heads(each))
            stuff = (self._is_material(each) or self._senses.may_be(each, "material") for each in ends)
            if head in self._sorts or (head in self._portions and any(stuff)):
                yield Proposal(term, Kind.KIND, "modifier", doubt)
            elif head in self._bundles:
                yield Proposal(term, Kind.KIND, "modifier", doubt or "bundle")

    def _larger(self, word: str, kind: Kind, doubt: str) -> Iterator[Proposal]:
        words = self._words
        options = words.larger(word)
        listed = [each for each in options if words.base(each) in self.terms]
        if listed:
            # Outside the Germanic languages, most words with such an ending have a meaning of their own.
            plain = self._grammar.closed and listed[0] == options[0] and not self._senses.differ(word, listed[0])
            sure = plain or (not self._grammar.drifting and self._senses.agree(word, listed[0]))
            yield Proposal(words.base(listed[0]), kind, "diminutive", doubt or ("" if sure else "diminutive"))

    def _named_part(self, name: Name) -> Proposal | None:
        """A part that is named after its whole, as in "jug: handle" and "jug (handle)".

        In "arrow (fragment)" the bracket may only say what state the arrow is in, so that is a doubtful arrow.
        """
        words = self._words
        for (start, opener), (end, _) in zip(name.starts[:1], (*name.starts[1:2], (len(name.words), "")), strict=False):
            base = words.base(name.words[start])
            if end - start == 1 and (opener == ":" if base in self._pieces else base in self._parts and opener != ","):
                whole = self._term(name.words[name.head])
                return Proposal(base, Kind.PART, "part", "", self._shown(name.words[start]), whole)
        return None

    def _after_material(self, name: Name) -> Proposal | None:
        """A name that opens with a material and a colon, as in "glass: vase", is about what follows."""
        words = self._words
        opens = name.starts and name.starts[0][1] == ":" and words.root(name.words[name.head]) in self._materials
        if opens and len(name.words) == name.main + 1 and (term := self._term(name.words[-1])):
            return Proposal(term, Kind.KIND, "modifier")
        return None

    def _whole(self, name: Name) -> str | None:
        """If several words name a part: the key of its whole, or "" if that is no term."""
        grammar, words = self._grammar, self._words
        head = words.base(name.words[name.head])
        if not self._names_part(head):
            return None
        if not (noun := self._owner(name)):
            before = name.words[name.head - 1] if name.head and grammar.head != "first" else ""
            return self._whole_in(before, head) if before else None
        if self._is_material(noun) or (head in self._limbs and self._senses.is_a(noun, "living")):
            return None
        return self._term(noun)

    def _owner(self, name: Name) -> str:
        """The noun that follows the head with "of" or in the genitive."""
        grammar, tail = self._grammar, name.words[name.phrase : name.main]
        if tail and tail[0] in grammar.of:
            following = list(takewhile(lambda each: each not in grammar.prepositions - grammar.articles, tail[1:]))
        else:
            following = list(name.words[name.head + 1 : name.phrase]) if grammar.genitive else []
            if grammar.genitive and not following:
                following = list(name.words[: name.head])
        nouns = [each for each in following if each not in grammar.articles and not self._words.is_adjective(each)]
        return nouns[-1 if grammar.head == "last" else 0] if nouns else ""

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
        if self._grammar.closed and start and name.words[start - 1] in self._grammar.pieces:
            return "piece"
        for place, opener in name.starts:
            word = name.words[min(place, len(name.words) - 1)]
            if place != end or words.root(word) == words.root(name.words[name.head]):
                continue
            if words.base(word) in self._parts and {place + 1} & {len(name.words), *(e for e, _ in name.starts)}:
                return "piece"
            if opener in "([:/" and words.is_term(word) and words.is_known(word) and not self._is_material(word):
                return "other-term"
        # The wordnets may write as one word what the list writes as two.
        spellings = (joint.join(name.words) for joint in ((" ", "") if self._grammar.solid else (" ",)))
        if not name.starts and any(self._senses.differ(each, " ".join(name.words[start:end])) for each in spellings):
            return "meaning"
        return ""

    def _part_doubt(self, name: Name, whole: str | None) -> str:
        """Where its whole is no term, a name like that of a part may be an idiom, as "boucle d'oreille" is."""
        if whole != "" or not (noun := self._owner(name)):
            return ""
        words, senses = self._words, self._senses
        head = words.base(name.words[name.head])
        if head in self._pieces or senses.is_a(words.lemma(noun), "artifact"):
            return ""
        idiom = senses.differ(" ".join(name.words), name.words[name.head]) or senses.is_a(words.lemma(noun), "body")
        return "meaning" if idiom or head in self._limbs else ""

    def _shown(self, word: str) -> str:
        singular = self._words.singular(word)
        return singular.capitalize() if self._grammar.head == "capital" else singular
