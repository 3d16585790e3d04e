"""Which parent links pass a mapping down: by the vocabulary, by the wording, and by reviewers' rulings."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum

from anyascii import anyascii

from alignment.model.concept import LinkKind, Parent
from alignment.model.decision import Creator, Decision, Origin, Verdict
from alignment.model.errors import AlignmentError, NotFoundError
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


def resolve(review: Review, concept: str, ruling: Ruling, parent: str | None = None) -> tuple[str, str | None]:
    """The concept and the parent that a ruling is about, from URIs, ids or labels. An only parent needs no naming."""
    source = review.source
    uri = source.resolve(concept).uri
    if ruling in (Ruling.STOP, Ruling.RESUME):
        if parent:
            raise AlignmentError(f"“{ruling}” holds for all parents, so it takes none. For one parent, use part-of.")
        return uri, None
    parents = [each.uri for each in source.parents(uri)]
    meant = [each for each in parents if not parent or each in source.find(parent)]
    if len(meant) != 1:
        listed = ", ".join(f"“{source.label(each)}” ({source.public_uri(each)})" for each in parents)
        cure = f"Name one of its parents: {listed}." if parents else "It has no parent."
        raise AlignmentError(f"What is “{source.label(uri)}” a {ruling.removesuffix('-of')} of? {cure}")
    return uri, meant[0]


def rule(
    review: Review,
    ruling: Ruling,
    subjects: Iterable[tuple[str, str | None]],
    by: Creator,
    comment: str = "",
    settles: bool = False,
) -> list[Decision]:
    """Record one ruling on several (concept, parent) pairs as a batch. Stopping and resuming take no parent."""
    source, pairs = review.source, list(subjects)
    origin = Origin("bulk" if len(pairs) > 1 else "manual")
    remarks = []
    for uri, parent in pairs:
        details = {}
        if ruling in (Ruling.PART_OF, Ruling.KIND_OF):
            if parent not in [each.uri for each in source.parents(uri)]:
                raise NotFoundError(f"“{source.label(parent or '')}” is not a parent of “{source.label(uri)}”.")
            details = {"parent": parent}
        remarks.append(
            Decision(uri, Verdict.REMARK, None, by, comment, origin, settles=settles, topic=ruling, details=details)
        )
    return review.record(remarks)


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
