"""Find near spellings among many."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Indel


class Spellings:
    """Finds skeletons that are nearly alike. Only those with the same first letter are compared."""

    def __init__(self, skeletons: Sequence[str]) -> None:
        groups = defaultdict(list)
        for position, each in enumerate(skeletons):
            groups[each[:1]].append(position)
        self._groups = {first: (np.array(ids), [skeletons[each] for each in ids]) for first, ids in groups.items()}

    def near(self, skeletons: Iterable[str], floor: float, limit: int) -> dict[str, list[tuple[int, float]]]:
        """For each skeleton, the positions of the most similar ones, with their similarity."""
        groups = defaultdict(list)
        for each in set(skeletons):
            if each and each[0] in self._groups:
                groups[each[0]].append(each)
        found = defaultdict(list)
        for first, wanted in groups.items():
            ids, choices = self._groups[first]
            for start in range(0, len(wanted), 256):
                part = wanted[start : start + 256]
                scores = process.cdist(part, choices, scorer=Indel.normalized_similarity, score_cutoff=floor)
                for each, row in zip(part, scores, strict=True):
                    hits = np.flatnonzero(row > 0)
                    best = hits[np.argsort(-row[hits], kind="stable")[:limit]]
                    found[each] = list(zip(ids[best].tolist(), row[best].tolist(), strict=True))
        return found
