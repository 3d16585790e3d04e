"""What one library gives alone: the nearest AAT labels to a concept's preferred label, English where it has one."""

import numpy as np
from rapidfuzz import fuzz, process, utils

from alignment.matching.encoding.encoder import Encoder
from alignment.matching.language.text import split_qualifier
from alignment.model.candidate import Candidate
from alignment.model.relation import Relation
from alignment.model.vocabulary import Vocabulary
from benchmarks.ranking.cases import Case


class Baselines:
    def __init__(self, target: Vocabulary, encoder: Encoder) -> None:
        current = [concept for concept in target.concepts.values() if concept.labels and not concept.obsolete]
        self._labels = [(_term(label.text), concept.uri) for concept in current for label in concept.labels]
        self._sorted = [_sorted_words(text) for text, _ in self._labels]
        self._main = [(_term(concept.label(["en"])), concept.uri) for concept in current]
        self._encoder = encoder
        self._vectors = encoder.encode([text for text, _ in self._main])

    def rapidfuzz(self, case: Case) -> dict[str, list[Candidate]]:
        """`token_sort_ratio` against every label."""
        found = {}
        for uris in _parts(case):
            terms = [_sorted_words(_term(case.source.label(uri, ["en"]))) for uri in uris]
            scores = process.cdist(terms, self._sorted, scorer=fuzz.ratio, workers=-1) / 100
            found.update(zip(uris, (_best(row, self._labels) for row in scores), strict=True))
        return found

    def embeddings(self, case: Case) -> dict[str, list[Candidate]]:
        """Cosine to each record's main term."""
        found = {}
        for uris in _parts(case):
            scores = self._encoder.encode([_term(case.source.label(uri, ["en"])) for uri in uris]) @ self._vectors.T
            found.update(zip(uris, (_best(row, self._main) for row in scores), strict=True))
        return found


def _term(label: str) -> str:
    return split_qualifier(label)[0].lower()


def _sorted_words(text: str) -> str:
    return " ".join(sorted(utils.default_process(text).split()))


def _parts(case: Case) -> list[list[str]]:
    uris = list(case.gold)
    return [uris[start : start + 256] for start in range(0, len(uris), 256)]


def _best(scores: np.ndarray, labels: list[tuple[str, str]]) -> list[Candidate]:
    top = np.sort(np.argpartition(-scores, 60)[:60])
    uris = dict.fromkeys(labels[each][1] for each in top[np.argsort(-scores[top], kind="stable")])
    return [Candidate(uri, Relation.EXACT, 0) for uri in uris]
