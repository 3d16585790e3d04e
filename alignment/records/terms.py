"""From a catalogue's words to the concepts of the workspace, and on to their accepted links."""

import contextlib
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from alignment.model import aat
from alignment.model.errors import AmbiguousError, NotFoundError
from alignment.model.relation import Relation
from alignment.model.vocabulary import Vocabulary
from alignment.review.inheritance.coverage import coverage
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.review import Review
from alignment.thesaurus import coordination, sample
from alignment.thesaurus.tables.table import term_key, tidy

_LONGEST_ENTRY = 300


class Term(NamedTuple):
    """A term as a record uses it."""

    text: str
    field: str
    uri: str = ""  # where the record cites an authority


class Node(NamedTuple):
    vocabulary: str
    uri: str


class TermConcepts(NamedTuple):
    """A term's concepts in one vocabulary."""

    concepts: tuple[Node, ...]  # the most specific ones; none if only the main term is known
    main: Node | None = None  # of a value such as "olla/ fondo"

    @property
    def nodes(self) -> tuple[Node, ...]:
        return (*self.concepts, self.main) if self.main else self.concepts


def key(text: str) -> str:
    return term_key(tidy(text))


def local_names(workspace: OpenWorkspace) -> list[str]:
    """The vocabularies that terms are looked up in by default. The sample is only practice."""
    return [name for name in workspace.library.names() if name != sample.NAME]


class Resolver:
    def __init__(self, workspace: OpenWorkspace, names: Sequence[str] = (), target: str = aat.NAME) -> None:
        self._workspace, self._target = workspace, target
        self.vocabularies = {name: workspace.vocabulary(name) for name in names or local_names(workspace)}
        self.target = workspace.vocabulary(target) if target != aat.NAME or target in workspace.library else None
        self._reviews: dict[str, Review | None] = {}
        self.read = lru_cache(maxsize=50_000)(self._read)

    def review(self, name: str) -> Review | None:
        if name not in self._reviews:
            aligned = self.target is not None and name not in (self._target, aat.NAME)
            self._reviews[name] = self._workspace.review(name, self._target) if aligned else None
        return self._reviews[name]

    def links(self, node: Node) -> list[tuple[Relation, str]]:
        """Accepted links, else those that follow from a decision above."""
        if not (review := self.review(node.vocabulary)):
            return []
        found = [
            (each.relation, each.uri) for link in review.state(node.uri).links for each in link.decision.plain_links
        ]
        return found or [(each.relation, each.target) for each in coverage(review).derived(node.uri)]

    def _read(self, text: str) -> tuple[TermConcepts, ...]:
        """The best reading, whole before partial. If that has no link, also the best that has one."""
        readings = [found for each in self.vocabularies.values() if (found := _reading(each, text))]
        if len(readings) < 2:
            return tuple(readings)
        linked = [each for each in readings if self.is_linked(each)]
        best = min(readings, key=lambda each: (not each.concepts, each not in linked))
        return (best,) if best in linked else (best, *linked[:1])

    def is_linked(self, reading: TermConcepts) -> bool:
        return any(node.vocabulary == self._target or self.links(node) for node in reading.nodes)


def only(vocabulary: Vocabulary, text: str) -> Node | None:
    """The one current concept that a text names."""
    for spelling in dict.fromkeys((text, text.removesuffix("."))):
        found = [uri for uri in vocabulary.find(spelling) if not vocabulary[uri].obsolete]
        if found:
            return None if found[1:] else Node(vocabulary.name, found[0])
    return None


def _reading(vocabulary: Vocabulary, text: str) -> TermConcepts | None:
    if whole := only(vocabulary, text):
        return TermConcepts((whole,))
    if len(text) > _LONGEST_ENTRY or "://" in text:
        return None
    with contextlib.suppress(NotFoundError, AmbiguousError):
        entry = coordination.resolve(vocabulary, text)
        # The stud of a double belt is a stud, and no double belt.
        chosen = [each for each in entry.specifications if each.is_part] or entry.specifications
        main = Node(vocabulary.name, entry.term)
        return (
            TermConcepts(tuple(Node(vocabulary.name, each.uri) for each in chosen), main)
            if chosen
            else TermConcepts((main,))
        )
    pieces = [only(vocabulary, piece) for piece in re.split(r"\s*/\s*", text)]
    first, last = pieces[0], pieces[-1]
    # A path from a category down to a class.
    if first and last and first.uri in vocabulary.ancestors(last.uri):
        return TermConcepts((last,))
    return TermConcepts((), first) if first else None
