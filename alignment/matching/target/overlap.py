"""How far the words of a phrase, each standing for several index words, cover the labels of an index."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from alignment.matching.arrays import run_starts
from alignment.matching.query import Phrase
from alignment.matching.target.index import LabelIndex

# For a word and its language: the index words that it may stand for, each with a weight up to 1.
Render = Callable[[str, str], Mapping[int, float]]
COLUMNS = ("", "_whole", "_head", "_part", "_within", "_preferred", "_same_head", "_all", "_less")
_CACHED_POSTINGS = 6_000_000


class Found(NamedTuple):
    entries: np.ndarray
    source: np.ndarray  # the share of the phrase that the entry covers
    target: np.ndarray  # the share of the entry that the phrase covers
    head: np.ndarray  # how well the entry holds the phrase's head
    same_head: np.ndarray  # whether that is the entry's head too
    complete: np.ndarray  # whether the entry holds every word of the phrase, in some rendering


class Overlap:
    def __init__(self, index: LabelIndex, render: Render) -> None:
        self._index, self._renderings = index, lru_cache(1 << 16)(render)
        self._reach: dict[tuple[str, str], tuple[np.ndarray, np.ndarray, np.ndarray]] = {}
        self._held = 0
        self._sums = np.zeros((4, len(index)), np.float32)

    def find(self, phrase: Phrase, allowed: np.ndarray | None, limit: int, fading: float = 1.0) -> Found:
        """The entries that fit best. With `fading`, each word counts that much less than the one before."""
        source, target, head, held = self._sums
        weights = [self._importance(word) * (1.3 if i == phrase.head else 1) for i, word in enumerate(phrase.words)]
        touched = []
        for position, word in enumerate(phrase.words):
            if word in phrase.words[:position]:
                continue
            entries, weight, share = self._postings(word, phrase.lang)
            before = source[entries]
            touched.append(entries[before == 0])
            source[entries] = before + weight * (weights[position] / sum(weights))
            target[entries] += share * fading**position
            held[entries] += 1
            if position == phrase.head:
                head[entries] = weight
        entries = np.concatenate(touched) if touched else np.zeros(0, int)
        complete = held[entries] == len(set(phrase.words))
        found = Found(entries, source[entries], np.minimum(target[entries], 1), head[entries], entries, complete)
        source[entries] = target[entries] = head[entries] = held[entries] = 0
        strength = _strength(found) if fading == 1 else found.target**2
        if allowed is not None:
            strength = strength * allowed[self._index.record[entries]]
        best = np.flatnonzero(strength > 0.05)
        if len(best) > limit:
            best = best[np.argsort(-strength[best], kind="stable")[:limit]]
        found = Found(*(column[best] for column in found))
        heads = self._renderings(phrase.words[phrase.head], phrase.lang)
        return found._replace(same_head=np.array([each in heads for each in self._index.head[found.entries].tolist()]))

    def holds(self, phrase: Phrase, entries: np.ndarray) -> np.ndarray:
        """The share of a phrase's words that each entry holds."""
        held = np.zeros(len(entries))
        for word in phrase.words:
            reached = self._postings(word, phrase.lang)[0]
            if len(reached):
                held += reached.take(reached.searchsorted(entries), mode="clip") == entries
        return held / len(phrase.words)

    def columns(self, found: Found) -> list[np.ndarray]:
        """The values that COLUMNS names."""
        strength, contained = _strength(found), found.target**2
        whole = np.minimum(found.source, found.target) ** 2
        preferred = strength * self._index.preferred[found.entries]
        return [
            strength,
            whole,
            contained * found.head,
            contained,
            found.source**2,
            preferred,
            strength * found.same_head,
            whole * found.complete,
            contained * ~found.complete,
        ]

    @staticmethod
    def _importance(word: str) -> float:
        return 1.0 if word.isalpha() and (len(word) > 2 or not word.isascii()) else 0.5

    def _postings(self, word: str, lang: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The entries that a word reaches, with the weight and weighted share of its best rendering in each."""
        if (word, lang) not in self._reach:
            if self._held > _CACHED_POSTINGS:
                self._reach, self._held = {}, 0
            postings = self._index.postings
            renderings = sorted(self._renderings(word, lang).items(), key=lambda each: -each[1])
            spans = [slice(postings.indptr[each], postings.indptr[each + 1]) for each, _ in renderings] or [slice(0)]
            entries = np.concatenate([postings.indices[span] for span in spans]).astype(np.intp)
            shares = np.concatenate([postings.data[span] for span in spans])
            weights = np.repeat([weight for _, weight in renderings] or [0], [s.stop - (s.start or 0) for s in spans])
            order = np.argsort(entries, kind="stable")
            first = order[run_starts(entries[order])]
            weights = weights[first].astype(np.float32)
            self._reach[word, lang] = entries[first], weights, weights * shares[first]
            self._held += len(first) + 30
        return self._reach[word, lang]


def _strength(found: Found) -> np.ndarray:
    """1 for the same words; an entry that names only the phrase's head still ranks well, as a broader concept."""
    return found.target**1.5 * (0.15 + 0.65 * found.source + 0.2 * found.head)
