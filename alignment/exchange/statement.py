"""What every format reads and writes: one statement about one source concept."""

import re
import uuid
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from functools import lru_cache
from operator import attrgetter
from typing import Any, NamedTuple

from alignment.model import aat
from alignment.model.compound import plain_links
from alignment.model.decision import Creator, Verdict
from alignment.model.notice import Notice
from alignment.model.relation import SKOS, Relation
from alignment.model.vocabulary import Vocabulary

TOOL = "alignment workbench"
ORCID = "https://orcid.org/"
SEMAPV = "https://w3id.org/semapv/vocab/"
JUSTIFICATION = "justification"  # in a loaded decision's details: how the file says that the link was found
_RELATIONS: dict[Verdict | None, Relation | None] = {each: each.relation for each in Verdict}
_CONTROLS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


class Feature(StrEnum):
    """What a format may have no place for, named as the user reads it."""

    RELATED = "related link"
    REJECTION = "rejection"
    NO_MATCH = "“no match” decision"
    COMPOUND = "compound"
    CREATOR = "creator"
    DATE = "date"
    REVIEWER = "reviewer"
    COMMENT = "comment"
    CONFIDENCE = "confidence"


class OtherOpinion(NamedTuple):
    """Another reviewer's word on a statement."""

    creator: Creator | None
    time: datetime | None = None
    agrees: bool | None = True  # None: unsure


class Choice(NamedTuple):
    """One way to read a statement that is in doubt."""

    key: str  # what the user answers
    says: Notice
    change: "Callable[[Assertion], Assertion]" = lambda each: each


class Question(NamedTuple):
    notice: Notice
    choices: tuple[Choice, ...]  # leaving the row out is always one more


@dataclass(slots=True)
class Assertion:
    source: str = ""  # a URI when written; when read, whatever the file has
    verdict: Verdict | None = None  # None: the file states no relation
    target: str = ""
    components: tuple[str, ...] = ()
    rejected: Relation | None = None
    creator: Creator | None = None
    time: datetime | None = None
    comment: str = ""
    confidence: float | None = None
    seconds: tuple[OtherOpinion, ...] = ()
    derived_from: str = ""  # the source concept whose link this one follows from; nobody decided it
    source_label: str = ""
    source_language: str = ""
    target_label: str = ""
    target_language: str = ""
    source_path: tuple[str, ...] = ()  # labels from the top down, the concept's own last
    columns: tuple[tuple[str, str], ...] = ()  # of the source's table
    source_id: str = ""  # the id that the source's own table gives it
    justification: str = ""  # a name from SEMAPV, such as LexicalMatching, unless a person made the link
    state: str = ""  # of a term that has no link: why not
    # Only when read:
    target_path: tuple[str, ...] = ()
    place: str = ""  # where in the file
    problem: Notice | None = None  # why it cannot be read, and the cure
    aside: Notice | None = None  # why it says nothing about these vocabularies
    notes: tuple[Notice, ...] = ()  # on how it was read
    questions: tuple[Question, ...] = ()
    signed: bool = False  # the file credits this very statement to someone, not only the set as a whole

    @property
    def relation(self) -> Relation | None:
        return _RELATIONS.get(self.verdict)

    @property
    def predicate(self) -> str:
        """The SKOS property that is asserted or denied. "No match" and a whole rejection deny them all."""
        relation = self.relation or self.rejected
        return relation.uri if relation else SKOS + "mappingRelation"

    @property
    def id(self) -> str:
        return stable_id(self.source, self.verdict, self.rejected, self.target, *self.components, self.creator)

    @property
    def justified_by(self) -> str:
        return "LogicalReasoning" if self.derived_from else self.justification or "ManualMappingCuration"

    @property
    def reviewed(self) -> str:
        """The day of the last second opinion."""
        return max((day(second.time) for second in self.seconds), default="")

    def changed(self, **changes: Any) -> "Assertion":
        """As `dataclasses.replace`, which takes five times as long."""
        copy = Assertion(*_VALUES(self))
        for name, value in changes.items():
            setattr(copy, name, value)
        return copy

    def order(self) -> tuple[object, ...]:
        """Its place in an export: by the source's path, links first."""
        path = "\t".join(self.source_path).casefold()
        return path, self.source, not self.relation, self.target, self.components, self.predicate

    def has(self, feature: Feature) -> bool:
        match feature:
            case Feature.RELATED:
                return self.verdict is Verdict.RELATED
            case Feature.REJECTION:
                return self.verdict is Verdict.REJECT
            case Feature.NO_MATCH:
                return self.verdict is Verdict.NONE
            case Feature.COMPOUND:
                return bool(self.components)
            case Feature.CONFIDENCE:
                return self.confidence is not None
            case Feature.DATE:
                return bool(self.time)
            case Feature.REVIEWER:
                return bool(self.seconds)
        return bool(self.creator if feature is Feature.CREATOR else self.comment)

    def flattened(self) -> list["Assertion"]:
        """A compound as its plain links. A rejected one has none: rejecting the whole says nothing about a piece."""
        if not self.components:
            return [self]
        pieces = plain_links(self.relation, (self.target, *self.components))
        return [self.changed(verdict=Verdict(relation), target=uri, components=()) for relation, uri in pieces]


_VALUES = attrgetter(*Assertion.__dataclass_fields__)


@dataclass(frozen=True)
class MappingSet:
    """Statements to write, in their order, with the vocabularies that describe them."""

    source: Vocabulary
    target: Vocabulary
    statements: Sequence[Assertion]
    unmapped: Sequence[Assertion] = ()  # for a format that lists them: the terms with no link and no "no match"

    @property
    def title(self) -> str:
        return f"Mappings from {title_of(self.source)} to {title_of(self.target)}"

    @property
    def attribution(self) -> str:
        return aat.ATTRIBUTION if aat.NAME in (self.source.name, self.target.name) else ""

    @property
    def uri(self) -> str:
        return f"{scheme_of(self.source).rstrip('/#')}/mappings/{self.target.name.replace(' ', '_')}"

    @property
    def dates(self) -> tuple[str, str]:
        """The days of the first and the last decision. Unlike today's date, they keep exports comparable."""
        times = [each.time for each in self.statements if each.time]
        return (day(min(times)), day(max(times))) if times else ("", "")


def day(time: datetime | None) -> str:
    return time.date().isoformat() if time else ""


def moment(time: datetime) -> str:
    return time.isoformat(timespec="seconds").replace("+00:00", "Z")


def title_of(vocabulary: Vocabulary) -> str:
    return vocabulary.settings.title or (aat.TITLE if vocabulary.name == aat.NAME else vocabulary.name)


def scheme_of(vocabulary: Vocabulary) -> str:
    if vocabulary.name == aat.NAME:
        return aat.NAMESPACE
    first = next(iter(vocabulary.concepts), "urn:vocabulary:")
    stated = vocabulary.public_uri(vocabulary.scheme) or vocabulary.settings.base_uri
    return stated or namespace_of(vocabulary.public_uri(first))


def namespace_of(uri: str) -> str:
    stem = uri.rstrip("/#:")
    return uri[: (max(stem.rfind("/"), stem.rfind("#")) + 1) or stem.rfind(":") + 1]


def stable_id(*parts: object) -> str:
    """A URN that is the same in every export, for a statement or a person that has no address."""
    return uuid.uuid5(uuid.NAMESPACE_URL, "\n".join(map(str, parts))).urn


def agent_uri(creator: Creator) -> str:
    return ORCID + creator.orcid if creator.orcid else stable_id(creator.key)


@lru_cache(maxsize=64)
def justification_of(text: str) -> str:
    """The name in "semapv:LexicalMatching" or in its URI. Empty for a person's work, which needs no remark."""
    name = text.removeprefix(SEMAPV).removeprefix("semapv:")
    return name if name != text and name.isalnum() and name != "ManualMappingCuration" else ""


def printable(text: str) -> str:
    """Text without the control characters that come along from word processors and that XML forbids."""
    return _CONTROLS.sub(" ", text)
