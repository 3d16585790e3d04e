"""A target's hierarchy as arrays. A record is a position in `uris`; obsolete concepts are left out."""

from functools import cached_property

import numpy as np
from scipy import sparse

from alignment.matching import arrays
from alignment.matching.language.text import split_qualifier, stem
from alignment.matching.query import content_words
from alignment.matching.target.index import LabelIndex
from alignment.model.concept import RecordType, primary_language
from alignment.model.vocabulary import Vocabulary

_DECAY = 0.7  # of an ancestor's weight in a record's context, with each step up


def current(target: Vocabulary) -> list[str]:
    return [uri for uri, concept in target.concepts.items() if concept.labels and not concept.obsolete]


def build(target: Vocabulary, index: LabelIndex) -> dict[str, np.ndarray]:
    uris = current(target)
    position = {uri: number for number, uri in enumerate(uris)}
    links = [[position[each.uri] for each in target.parents(uri) if each.uri in position] for uri in uris]
    parents = arrays.from_rows([dict.fromkeys(row, 1.0) for row in links], len(uris))
    near = step = parents * _DECAY
    for _ in range(30):  # deeper than any thesaurus, and an end for cycles
        step = (step @ parents) * _DECAY
        step.data = np.minimum(step.data, _DECAY**2)
        near = near.maximum(step)
    labels = [target[uri].best_label(("en",)) for uri in uris]
    terms, qualifiers = zip(*(split_qualifier(" ".join(label.text.split())) for label in labels), strict=True)

    def bags(texts: tuple[str, ...]) -> sparse.csr_array:
        rows = []
        for text, label in zip(texts, labels, strict=True):
            lang = primary_language(label.lang)
            words = (index.word(lang, stem(word, lang)) for word in content_words(text, lang))
            rows.append({word: index.rarity[word] for word in words if word is not None})
        return arrays.from_rows(rows, len(index.words))

    own, qualifying = bags(terms), bags(qualifiers)
    return {
        "uris": arrays.pack(uris),
        "terms": arrays.pack(terms),
        "qualifiers": arrays.pack(qualifiers),
        "parent": np.array([row[0] if row else -1 for row in links], np.int32),
        "grouping": np.array([target[uri].type is not RecordType.CONCEPT for uri in uris]),
        **arrays.parts("near", near.astype(np.float32)),
        **arrays.parts("own_words", arrays.unit_rows(own)),
        **arrays.parts("context_words", arrays.unit_rows(qualifying + near @ (own + 0.5 * qualifying))),
    }


class Tree:
    def __init__(self, stored: arrays.Arrays) -> None:
        self.uris = arrays.unpack(stored["uris"])
        self.position = {uri: number for number, uri in enumerate(self.uris)}
        self.terms = arrays.unpack(stored["terms"])  # the main label without its qualifier
        self.qualifiers = arrays.unpack(stored["qualifiers"])
        self.parent = stored["parent"]  # the preferred one, or -1
        self.grouping = stored["grouping"]  # guide terms, hierarchy names and facets
        self.near = arrays.whole("near", stored)  # each record's ancestors, weighted by nearness
        self.own_words = arrays.whole("own_words", stored)
        self.context_words = arrays.whole("context_words", stored)  # of the qualifier and the ancestors
        self.itself = sparse.eye_array(len(self.uris), dtype=np.float32, format="csr")
        self.lineage = ((self.near + self.itself) > 0).astype(np.float32)  # each record and all above it
        self.size = self.lineage.sum(axis=0)  # records in each branch
        self.depth = self.lineage.sum(axis=1)
        # How much it says that a record lies in a branch: 0 for the whole target, 1 for a single record.
        self.specific = (1 - np.log(self.size) / np.log(len(self.uris) + 1)).astype(np.float32)

    def __len__(self) -> int:
        return len(self.uris)

    @cached_property
    def described(self) -> sparse.csr_array:
        """The words of each record's term, qualifier and ancestors."""
        words = self.context_words + 0.6 * self.own_words
        words.data[words.data < 0.1] = 0
        words.eliminate_zeros()
        return arrays.unit_rows(words)

    @cached_property
    def above(self) -> sparse.csr_array:
        """Like `near`, with 1 for every ancestor."""
        return (self.near > 0).astype(np.float32)

    @cached_property
    def within(self) -> sparse.csr_array:
        """Like `near`, but a distant ancestor still counts for much."""
        return self.near.power(0.3)

    @cached_property
    def word_share(self) -> np.ndarray:
        return self.described.sum(axis=0) / len(self)

    @cached_property
    def forms(self) -> dict[str, np.ndarray]:
        """The AAT names objects in the plural, activities by gerunds, and styles and taxa with capitals."""
        return {
            "word_count": np.log1p([term.count(" ") for term in self.terms]) / 2,
            "is_plural": np.array([term.endswith("s") and not term.endswith(("ss", "us")) for term in self.terms]),
            "is_gerund": np.array([term.endswith("ing") for term in self.terms]),
            "is_name": np.array([term[:1].isupper() for term in self.terms]),
        }

    def inside(self, branches: list[int]) -> np.ndarray:
        """Which records lie in any of the branches."""
        chosen = np.zeros(len(self), np.float32)
        chosen[branches] = 1
        return self.lineage @ chosen > 0
