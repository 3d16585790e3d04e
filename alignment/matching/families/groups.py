"""The proposed groups of a vocabulary. Each member has one nearest head, so groups nest and never form a cycle."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from alignment.model.vocabulary import Vocabulary, reachable


class Kind(StrEnum):
    VARIANT = "variant"  # another way to write its head
    KIND = "kind"
    PART = "part"  # the part that its head names, of some whole


class Member(NamedTuple):
    uri: str
    head: str  # the URI of a term, or the key of a word that is no term
    kind: Kind
    reason: str  # worded under "group-reason-…"
    doubt: str = ""  # worded under "group-doubt-…"
    whole: str = ""  # of a part: the term that it belongs to, if the vocabulary has it


class Groups:
    def __init__(
        self,
        members: Mapping[str, Member] | None = None,
        words: Mapping[str, str] | None = None,
        moved: Mapping[str, str] | None = None,
        language: str = "",
    ) -> None:
        self.members = members or {}  # by URI
        self.words = words or {}  # the heads that are no term: key and word
        self.moved = moved or {}  # the key that each one-word term would have as a word, and its URI
        self.language = language

    def is_word(self, head: str) -> bool:
        return head in self.words

    def label(self, head: str, source: Vocabulary, languages: Sequence[str] = ()) -> str:
        return self.words.get(head) or source.label(head, languages)

    @property
    def heads(self) -> list[str]:
        return list(self._under)

    def under(self, head: str) -> Sequence[str]:
        """The members whose nearest head this is."""
        return self._under.get(head, ())

    def family(self, head: str) -> list[str]:
        """All members, those of nested groups included. A member comes after its nearest head."""
        return reachable(head, self.under)

    def above(self, uri: str) -> list[str]:
        """A term's heads, nearest first."""
        heads = []
        while member := self.members.get(uri):
            heads.append(uri := member.head)
        return heads

    def standard(self, uri: str) -> str:
        """The term that this one is a variant of, or else itself."""
        while (member := self.members.get(uri)) and member.kind is Kind.VARIANT:
            uri = member.head
        return uri

    def kind_within(self, uri: str, head: str) -> Kind:
        """How a member stands to one of its heads, however far above."""
        kinds = set()
        while uri != head and (member := self.members.get(uri)):
            kinds.add(member.kind)
            uri = member.head
        return next((each for each in (Kind.PART, Kind.KIND) if each in kinds), Kind.VARIANT)

    def parts_of(self, whole: str) -> Sequence[str]:
        return self._parts.get(whole, ())

    @cached_property
    def _under(self) -> dict[str, list[str]]:
        under = defaultdict(list)
        for member in self.members.values():
            under[member.head].append(member.uri)
        return dict(under)

    @cached_property
    def _parts(self) -> dict[str, list[str]]:
        parts = defaultdict(list)
        for member in self.members.values():
            if member.whole:
                parts[member.whole].append(member.uri)
        return dict(parts)
