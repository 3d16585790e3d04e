"""A concept and its parts. Language tags are lower case; "" means untagged."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple, TypeVar

from alignment.model.relation import Relation


class LinkKind(StrEnum):
    """What a link to a parent says."""

    UNTYPED = "untyped"
    KIND = "kind"
    PART = "part"
    INSTANCE = "instance"


class RecordType(StrEnum):
    """Getty's record types. Only concepts are meant for indexing."""

    CONCEPT = "concept"
    GUIDE_TERM = "guide term"
    HIERARCHY = "hierarchy name"
    FACET = "facet"
    OBSOLETE = "obsolete"


class Label(NamedTuple):
    text: str  # as displayed, qualifier included
    lang: str = ""
    kind: str = "pref"  # pref, alt or hidden
    qualifier: str = ""  # where the publisher states it apart


class Note(NamedTuple):
    text: str
    lang: str = ""
    kind: str = "scopeNote"  # the SKOS property's local name


class Parent(NamedTuple):
    uri: str
    kind: LinkKind = LinkKind.UNTYPED


class StatedLink(NamedTuple):
    """A mapping that came with the vocabulary's file. It is no decision until someone loads it."""

    relation: Relation
    uri: str


class Association(NamedTuple):
    """Why Getty relates two records, in its own words, such as "produced by"."""

    kind: str
    uri: str


class TermFlag(NamedTuple):
    """What Getty says about the use of one of a record's labels."""

    text: str
    lang: str
    marks: tuple[str, ...] = ()  # of: offensive, avoid, historical, misspelling, slang, local
    comment: str = ""


@dataclass(frozen=True, slots=True)
class Concept:
    uri: str
    labels: tuple[Label, ...] = ()
    notes: tuple[Note, ...] = ()
    parents: tuple[Parent, ...] = ()  # the preferred parent first
    related: tuple[str, ...] = ()
    images: tuple[str, ...] = ()
    notations: tuple[str, ...] = ()
    links: tuple[StatedLink, ...] = ()
    columns: tuple[tuple[str, str], ...] = ()  # (header, cell) of table columns with no SKOS role
    type: RecordType = RecordType.CONCEPT
    replaced_by: tuple[str, ...] = ()
    associations: tuple[Association, ...] = ()  # each is in `related` too
    term_flags: tuple[TermFlag, ...] = ()

    @property
    def id(self) -> str:
        return local_name(self.uri)

    @property
    def obsolete(self) -> bool:
        return self.type is RecordType.OBSOLETE

    @property
    def distinguished_from(self) -> tuple[str, ...]:
        """The records that this one is easily mistaken for."""
        return tuple(each.uri for each in self.associations if each.kind == "distinguished from")

    def flag_of(self, label: Label) -> TermFlag | None:
        return next((each for each in self.term_flags if each[:2] == label[:2]), None)

    def best_label(self, languages: Sequence[str] = ()) -> Label:
        """The preferred label in the first language that has one, else the concept's first."""
        shown = [label for label in self.labels if label.kind == "pref"] or self.labels
        return _in_language(shown, languages) or Label(self.id)

    def label(self, languages: Sequence[str] = ()) -> str:
        return self.best_label(languages).text

    def best_note(self, languages: Sequence[str] = ()) -> Note | None:
        """The note that says what the concept means, falling back on English, then any language."""
        meanings = [note for note in self.notes if note.kind in ("definition", "scopeNote", "note")]
        return _in_language(meanings, (*languages, "en"))


_Text = TypeVar("_Text", Label, Note)


def _in_language(texts: Sequence[_Text], languages: Iterable[str]) -> _Text | None:
    for language in map(str.lower, languages) if len(texts) > 1 else ():
        near = [text for text in texts if primary_language(text.lang) == primary_language(language)]
        if near:
            return next((text for text in near if text.lang == language), near[0])
    return texts[0] if texts else None


def primary_language(tag: str) -> str:
    return tag.partition("-")[0]


def local_name(uri: str) -> str:
    return uri.rstrip("/#").rpartition("/")[2].rpartition("#")[2]
