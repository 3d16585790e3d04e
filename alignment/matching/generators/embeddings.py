"""Candidates that are near in meaning, by a multilingual embedding model."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from pathlib import Path

import numpy as np

from alignment.matching import arrays
from alignment.matching.encoding import ahead
from alignment.matching.encoding.encoder import Encoder, unit
from alignment.matching.generators.base import Features, Hits
from alignment.matching.generators.lexicon import Lexicon
from alignment.matching.query import Phrase, Query
from alignment.matching.target.tree import Tree
from alignment.model.candidate import Evidence
from alignment.model.progress import Progress, silent

ENCODING_TARGET = "Encoding the target's terms"
_WIDE, _KEEP = 60, 20  # records found by the label, and kept of those by label and context
_CONTEXT = 0.35  # the weight of ancestors and qualifier beside a label


def _texts_of(query: Query) -> list[str]:
    """What is encoded for a query: two labels at most, since each costs about 3 ms."""
    labels = [each for each in query.phrases if each.weight == 1][:2] or query.phrases[:1]
    # German needs its capitals to tell nouns from other words.
    return [e.text if e.lang == "de" and not e.text.isupper() else e.text.lower() for e in (*labels, *_context(query))]


def _gloss_texts(query: Query) -> tuple[list[str], list[str]]:
    """The English terms, and the kind."""
    english, kind = query.gloss[:2] if query.gloss else ((), ())
    return [each.text.lower() for each in english], [each.text.lower() for each in kind]


def target_texts(tree: Tree) -> list[str]:
    return [text.lower() for text in (*tree.terms, *filter(None, tree.qualifiers))]


def _texts(queries: Sequence[Query]) -> list[str]:
    return list(dict.fromkeys(text for query in queries for text in chain(_texts_of(query), *_gloss_texts(query))))


def _context(query: Query) -> list[Phrase]:
    return [*filter(None, [query.qualifier]), *query.above]


class Embeddings:
    """Only a record's main label is encoded. The model bridges languages, and other labels are found as strings."""

    def __init__(self, encoder: Encoder, tree: Tree, path: Path, progress: Progress = silent) -> None:
        self.encoder = encoder

        def build() -> arrays.Arrays:
            vectors = encoder.encode(target_texts(tree), ENCODING_TARGET, progress)
            # What all labels share says nothing, and makes a few records near to everything.
            centre = vectors[: len(tree)].mean(axis=0) * min(1, len(tree) / 1000)
            vectors = unit(vectors - centre)
            terms = vectors[: len(tree)]
            context = unit(tree.near @ terms)
            context[[bool(each) for each in tree.qualifiers]] += 0.7 * vectors[len(tree) :]
            return {"centre": centre, "terms": terms.astype(np.float16), "context": unit(context).astype(np.float16)}

        stored = arrays.cached(path, build)
        self._centre = stored["centre"]
        self._terms, self._context = stored["terms"].astype(np.float32), stored["context"].astype(np.float32)
        # The model lacks many rare words that the wordnets have. Their English words are placed by the terms that
        # hold them, which gives translated labels and notes a vector with no further encoding.
        self.lexicon: Lexicon | None = None
        self._held = np.flatnonzero(tree.own_words.sum(axis=0))
        holders = tree.own_words[:, self._held].power(4).T.tocsr()
        self._words = unit(holders @ self._terms) * np.log(len(tree) / np.diff(holders.indptr) + 1)[:, None].astype("f")
        self._vectors: dict[str, np.ndarray] = {}
        self._pending: list[Callable[[], None]] = []

    def prepare(self, queries: Sequence[Query]) -> None:
        """Encode a few passing queries, leaving no trace of them on the disk."""
        if texts := _texts(queries):
            self._vectors = dict(zip(texts, unit(self.encoder.compute(texts) - self._centre), strict=True))

    @contextlib.contextmanager
    def preparing(self, queries: Sequence[Query], progress: Progress = silent) -> Iterator[None]:
        """Encode a run's texts through the cache. That begins now, and is waited for when the first is needed."""
        texts = _texts(queries)
        with ahead.started(self.encoder, texts) as wait:

            def finish() -> None:
                wait("Encoding the terms", progress)
                vectors = self.encoder.encode(texts, "Encoding the terms", progress)
                self._vectors = dict(zip(texts, unit(vectors - self._centre), strict=True))

            self._pending = [finish]
            try:
                yield
            finally:
                self._pending, self._vectors = [], {}

    def propose(self, queries: Sequence[Query], allowed: np.ndarray | None) -> list[Hits]:
        sides = self._sides(queries)
        around = unit(sides["context"] + sides.get("above", 0) + 0.5 * sides.get("note", 0))
        # The model seldom knows a word that no list has. What is written around it then says more.
        unknown = np.array([[self._is_unknown(each.phrases[0])] for each in queries], np.float32)
        instead = unknown * (0.8 * sides.get("note", 0) + 0.4 * around)
        wanted = unit((sides["first"] + sides["second"]) / 2 + 0.6 * sides.get("label", 0) + instead)
        query, record, nearness = self._nearest(np.arange(len(queries)), wanted, around, allowed)
        near = Hits(("near",), query, record, nearness, lambda _: Evidence("meaning", "near in meaning"), _KEEP)
        glossed = np.flatnonzero(sides["gloss"].any(axis=1))
        whose, record, nearness = self._nearest(glossed, sides["gloss"], unit(around + sides["gloss_kind"]), allowed)

        def explain(row: int) -> Evidence | None:
            gloss = queries[whose[row]].gloss
            said = gloss and gloss.english[0]
            return Evidence("gloss", f"near in meaning to “{said.text}”, given by {said.given_by}") if said else None

        return [near, Hits(("gloss_near",), whose, record, nearness, explain, _KEEP // 2)]

    def _is_unknown(self, label: Phrase) -> bool:
        if not self.lexicon or not len(self.lexicon.lookup.wordnets):
            return False
        split = self.lexicon.variants(label)[-1]
        return not self.lexicon.lookup.knows(split.words[split.head], label.lang)

    def _nearest(
        self, numbers: np.ndarray, wanted: np.ndarray, around: np.ndarray, allowed: np.ndarray | None
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Query, record and strength of the pairs that are found for some queries."""
        if not len(numbers):
            return numbers, numbers, np.zeros((0, 1), np.float32)
        scores = wanted[numbers] @ self._terms.T
        if allowed is not None:
            scores[:, ~allowed] = -1
        record = _highest(scores, _WIDE)
        own = np.take_along_axis(scores, record, axis=1)
        fit = np.stack([self._context[each] @ vector for each, vector in zip(record, around[numbers], strict=True)])
        nearness = (own + _CONTEXT * (fit - fit.max(axis=1, keepdims=True))).clip(0).reshape(-1, 1)
        return np.repeat(numbers, record.shape[1]), record.ravel(), 0.7 * nearness**2

    def describe(self, queries: Sequence[Query], query: np.ndarray, record: np.ndarray) -> Features:
        sides = self._sides(queries)
        terms, around = np.zeros((2, len(query), len(sides)), np.float32)
        bounds = np.searchsorted(query, np.arange(len(queries) + 1))
        for number, side in enumerate(np.stack(list(sides.values()), axis=2)):
            rows = slice(bounds[number], bounds[number + 1])
            terms[rows], around[rows] = self._terms[record[rows]] @ side, self._context[record[rows]] @ side
        features = {
            "meaning": terms[:, :2].max(axis=1),
            "meaning_mean": terms[:, :2].mean(axis=1),
            "meaning_to_context": around[:, :2].mean(axis=1),
        }
        for column, name in list(enumerate(sides))[2:]:
            features[f"meaning_{name}_to_term"] = terms[:, column]
            features[f"meaning_{name}_to_context"] = around[:, column]
        return features

    def _sides(self, queries: Sequence[Query]) -> dict[str, np.ndarray]:
        """Vectors of each query's two labels (one twice if it has one), its context, and their translations."""
        while self._pending:
            self._pending.pop()()
        labels = np.zeros((len(queries), 2, self._terms.shape[1]), np.float32)
        context = np.zeros((len(queries), self._terms.shape[1]), np.float32)
        glosses = np.zeros((2, *context.shape), np.float32)
        for number, query in enumerate(queries):
            for side, texts in enumerate(_gloss_texts(query)):
                for step, text in enumerate(texts):
                    glosses[side, number] += 0.6**step * self._vectors[text]
            vectors = [self._vectors[text] for text in _texts_of(query)]
            own = len(vectors) - len(_context(query))
            labels[number] = vectors[:own]
            for step, vector in enumerate(vectors[own:]):
                context[number] += 0.7**step * vector
        bags = self.lexicon.in_english(queries) if self.lexicon else {}
        translated = {name: unit(bag[:, self._held] @ self._words) for name, bag in bags.items()}
        given = {"gloss": unit(glosses[0]), "gloss_kind": glosses[1]}
        return {"first": labels[:, 0], "second": labels[:, 1], "context": unit(context), **translated, **given}


def _highest(scores: np.ndarray, count: int) -> np.ndarray:
    """The columns of each row's highest scores. They lie in the stripes with the highest maxima, a quick first cut."""
    rows, width = scores.shape
    stripes = width // 32
    if stripes <= count:
        return np.argsort(-scores, axis=1)[:, :count]
    best = np.argpartition(scores[:, : 32 * stripes].reshape(rows, 32, stripes).max(axis=1), -count)[:, -count:]
    columns = (best[:, :, None] + stripes * np.arange(32)).reshape(rows, -1)
    columns = np.hstack([columns, np.tile(np.arange(32 * stripes, width), (rows, 1))])
    return np.take_along_axis(columns, np.argpartition(np.take_along_axis(scores, columns, 1), -count)[:, -count:], 1)
