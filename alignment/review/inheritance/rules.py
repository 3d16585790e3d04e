"""Which parent links pass a mapping down: by the vocabulary, by the wording, and by reviewers' rulings."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from anyascii import anyascii

from alignment.model.concept import LinkKind, Parent
from alignment.model.decision import Decision
from alignment.model.vocabulary import Vocabulary
from alignment.review.inheritance.minimal import Hierarchy
from alignment.review.review import Review
from alignment.thesaurus import parts


class Ruling(StrEnum):
    """The topics of remarks on the hierarchy."""

    STOP = "stop"  # the concept inherits nothing, and so passes on only its own links
    RESUME = "resume"
    PART_OF = "part-of"
    KIND_OF = "kind-of"


@dataclass(frozen=True, slots=True)
class ParentLink:
    child: str
    parent: str
    kind: LinkKind  # UNTYPED where nothing tells
    guessed: bool  # neither the vocabulary nor a reviewer has said
    head: str = ""  # of a suspected part: the word that names it
    ruling: Decision | None = None


class Inheritance:
    def __init__(self, review: Review) -> None:
        self._review = review
        self._guesses: dict[tuple[str, str], parts.Guess] = {}
        self._parts = parts.stored(review.source)
        self.source = Hierarchy(self._source_parents, review.source.children)
        self.target = Hierarchy(lambda uri: _generic_parents(review.target, uri), review.target.children)

    def parent_links(self, uri: str) -> list[ParentLink]:
        return [self._link(uri, parent) for parent in self._review.source.parents(uri)]

    def unconfirmed(self) -> list[ParentLink]:
        """Every parent link that is only guessed to be part-of or kind-of."""
        return [link for uri in self._review.source.concepts for link in self.parent_links(uri) if link.guessed]

    def suspected(self, kind: LinkKind, branch: str = "", word: str = "") -> list[ParentLink]:
        """The unconfirmed links that read as parts, as kinds or as neither, in a branch and with a naming word."""
        inside = {branch, *self._review.source.descendants(branch)} if branch else self._review.source.concepts
        head = anyascii(word).strip().lower()
        return [
            link
            for link in self.unconfirmed()
            if link.kind is kind and link.child in inside and head in ("", anyascii(link.head).lower())
        ]

    def stop(self, uri: str) -> Decision | None:
        """The ruling that stops inheritance at this concept."""
        remarks = self._review.state(uri).remarks
        ruling = _prevailing([each for each in remarks if each.topic in (Ruling.STOP, Ruling.RESUME)])
        return ruling if ruling and ruling.topic == Ruling.STOP else None

    def _source_parents(self, uri: str) -> list[str]:
        if self._parts is not None and uri not in self._parts and not self._review.state(uri).remarks:
            return [parent.uri for parent in self._review.source.parents(uri)]
        if self.stop(uri):
            return []
        return [link.parent for link in self.parent_links(uri) if link.kind is not LinkKind.PART]

    def _link(self, uri: str, parent: Parent) -> ParentLink:
        rulings = [
            each
            for each in self._review.state(uri).remarks
            if each.topic in (Ruling.PART_OF, Ruling.KIND_OF) and each.details.get("parent") == parent.uri
        ]
        if ruling := _prevailing(rulings):
            kind = LinkKind.PART if ruling.topic == Ruling.PART_OF else LinkKind.KIND
            return ParentLink(uri, parent.uri, kind, guessed=False, ruling=ruling)
        if parent.kind is not LinkKind.UNTYPED:
            return ParentLink(uri, parent.uri, parent.kind, guessed=False)
        if (uri, parent.uri) not in self._guesses:
            self._guesses[uri, parent.uri] = _guess(self._review.source, uri, parent.uri)
        guess = self._guesses[uri, parent.uri]
        return ParentLink(uri, parent.uri, guess.kind, guessed=True, head=guess.head)


def _prevailing(rulings: Sequence[Decision]) -> Decision | None:
    """Each reviewer's latest ruling counts. While they disagree nothing passes, until one settles it."""
    latest: dict[str, Decision] = {}
    for each in rulings:
        latest = {**({} if each.settles else latest), each.creator.key: each}
    blocking = (each for each in latest.values() if each.topic in (Ruling.STOP, Ruling.PART_OF))
    return next(blocking, rulings[-1] if rulings else None)


def _guess(vocabulary: Vocabulary, uri: str, parent: str) -> parts.Guess:
    return parts.guess(vocabulary[uri], vocabulary[parent], vocabulary.settings.language)


def _generic_parents(vocabulary: Vocabulary, uri: str) -> list[str]:
    return [
        parent.uri
        for parent in vocabulary.parents(uri)
        if (_guess(vocabulary, uri, parent.uri) if parent.kind is LinkKind.UNTYPED else parent).kind
        is not LinkKind.PART
    ]
