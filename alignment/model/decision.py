"""An entry of the decision log."""

import re
import uuid
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from enum import StrEnum
from itertools import takewhile
from operator import attrgetter
from typing import Any

from alignment.model.compound import plain_links
from alignment.model.concept import StatedLink
from alignment.model.errors import AlignmentError
from alignment.model.relation import Relation

_ORCID = re.compile(r"(?:(?:https?://)?orcid\.org/|orcid:)?((?:\d{4}-){3}\d{3}[\dX])", re.IGNORECASE)


class Verdict(StrEnum):
    EXACT = "exact"
    CLOSE = "close"
    BROAD = "broad"
    NARROW = "narrow"
    RELATED = "related"
    REJECT = "reject"
    UNSURE = "unsure"
    NONE = "none"
    UNDO = "undo"
    # Says nothing about a mapping: a comment, or with `topic`, a ruling on the hierarchy or on a finding.
    REMARK = "remark"

    @property
    def relation(self) -> Relation | None:
        """The relation that this verdict accepts, if it accepts one."""
        return _RELATIONS.get(self)


_RELATIONS = {relation.value: relation for relation in Relation}


@dataclass(frozen=True, slots=True)
class Creator:
    """Who made a decision. Name and institution together tell reviewers apart."""

    name: str
    institution: str = ""
    orcid: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", " ".join(self.name.split()))
        object.__setattr__(self, "institution", " ".join(self.institution.split()))
        if not self.name:
            raise AlignmentError("A decision needs the name of the person or institution that made it.")
        orcid = _ORCID.fullmatch(self.orcid.strip())
        if self.orcid.strip() and not orcid:
            raise AlignmentError(f"“{self.orcid}” is not an ORCID. Write it like 0000-0002-1825-0097.")
        object.__setattr__(self, "orcid", orcid[1].upper() if orcid else "")

    def __str__(self) -> str:
        return f"{self.name} ({self.institution})" if self.institution else self.name

    @property
    def key(self) -> str:
        """Equal for "Ada (ICCD)" in one field and for Ada of ICCD in two, as formats differ in this."""
        return str(self).casefold()


@dataclass(frozen=True, slots=True)
class Origin:
    kind: str = "manual"  # candidate, search, bulk, import or manual
    rank: int | None = None
    confidence: float | None = None


def new_id() -> str:
    return uuid.uuid4().hex


def now() -> datetime:
    return datetime.now(UTC)


@dataclass(frozen=True, slots=True)
class Decision:
    source: str
    verdict: Verdict
    target: str | None
    creator: Creator
    comment: str = ""
    origin: Origin = field(default_factory=Origin)
    components: tuple[str, ...] = ()  # of a compound: the targets joined by AND to `target`, its head
    rejected: Relation | None = None  # a rejection of this relation only
    settles: bool = False  # ends a dispute: earlier opinions against it no longer count
    undoes: str | None = None  # the id of the entry that an UNDO withdraws
    topic: str = ""  # what a REMARK rules on; on an UNDO, the action that it is a step of
    details: Mapping[str, Any] = field(default_factory=dict)  # JSON values that came with the decision
    release: str = ""  # of the target vocabulary
    time: datetime = field(default_factory=now)
    id: str = field(default_factory=new_id)  # recording an id again adds nothing
    batch: str = ""  # shared by the entries that were recorded together
    recorded: int = field(default=0, compare=False)  # set by the log: its place in every copy of the workspace

    def stamped(self, details: Mapping[str, Any], release: str, batch: str) -> "Decision":
        """With what recording adds. `dataclasses.replace` would take twice as long."""
        values: Any = (*_BEFORE_DETAILS(self), details, release, self.time, self.id, batch, self.recorded)
        return Decision(*values)

    @property
    def targets(self) -> tuple[str, ...]:
        """No target, one, or those of a compound with its head first."""
        return (self.target, *self.components) if self.target else ()

    @property
    def plain_links(self) -> tuple[StatedLink, ...]:
        """What the decision accepts, as links to single targets."""
        return plain_links(self.verdict.relation, self.targets)


_BEFORE_DETAILS = attrgetter(*takewhile("details".__ne__, Decision.__dataclass_fields__))
