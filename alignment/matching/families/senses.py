"""What the wordnets know about a head and its members. Without them, every question here is answered with no."""

from functools import cache

from alignment.matching.language.wordnets import Wordnets, key
from alignment.model.vocabulary import reachable

# Branches of WordNet, each by a word and the opening of its gloss.
_BRANCHES = {
    "material": [("substance", "the real physical matter"), ("fabric", "artifact made by weaving")],
    "living": [("organism", "a living thing"), ("spiritual being", "an incorporeal being")],
    "artifact": [("artifact", "a man-made object")],
    "body": [("body part", "any part of an organism")],
}


class Senses:
    def __init__(self, wordnets: Wordnets | None, language: str) -> None:
        self._wordnets, self._language = wordnets, language
        self.of, self._above = cache(self._of), cache(self._find_above)
        self._branches: dict[str, set[int]] = {name: set() for name in _BRANCHES}
        if wordnets:
            english, glosses = wordnets.words("en"), wordnets.glosses()
            for name, tops in _BRANCHES.items():
                self._branches[name] = {
                    each for word, gloss in tops for each in english.senses(word) if glosses[each].startswith(gloss)
                }

    def __bool__(self) -> bool:
        return self._wordnets is not None

    def is_a(self, word: str, branch: str) -> bool:
        """Whether most of a word's weight lies on senses in one of the branches."""
        senses = self.of(word)
        inside = sum(weight for each, weight in senses.items() if self._branches[branch] & self._above(each))
        return 2 * inside > sum(senses.values())

    def may_be(self, word: str, branch: str) -> bool:
        """Whether any of its senses lies there."""
        return any(self._branches[branch] & self._above(each) for each in self.of(word))

    def is_abstract(self, word: str) -> bool:
        """Whether the wordnets know the word, and never as something that people make."""
        return bool(self.of(word)) and not self.may_be(word, "artifact")

    def agree(self, name: str, head: str) -> bool:
        """Whether some sense of the name is a sense of the head, lies below one, or beside one."""
        heads = self.of(head).keys()
        near = {above for each in heads for above in self._parents(each)}
        return any(heads & self._above(each) or near.intersection(self._parents(each)) for each in self.of(name))

    def differ(self, name: str, head: str) -> bool:
        """Whether both are known and have nothing to do with each other, like "Handschuh" and "Schuh"."""
        return bool(self.of(name)) and bool(self.of(head)) and not self.agree(name, head)

    def _of(self, text: str) -> dict[int, float]:
        if not self._wordnets:
            return {}
        senses = self._wordnets.words(self._language).senses(key(text))
        return {each: weight for each, weight in senses.items() if self._wordnets.is_noun[each]}

    def _parents(self, synset: int) -> list[int]:
        return self._wordnets.above(synset) if self._wordnets else []

    def _find_above(self, synset: int) -> frozenset[int]:
        return frozenset((synset, *reachable(synset, self._parents)))
