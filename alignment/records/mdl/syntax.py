"""Rules as they are written. Every piece knows its place, so that an error can name it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from alignment.model.errors import InputError
from alignment.model.notice import Notice

OPTIONS = ("value", "split", "id", "alias", "ref")


class Word(NamedTuple):
    text: str
    file: str
    line: int
    column: int

    def error(self, cause: str, cure: Notice | str) -> InputError:
        return InputError(self.file, cause, cure, f"line {self.line}, column {self.column}")


@dataclass(frozen=True)
class Class:
    names: tuple[Word, ...]  # several for an instance of several classes
    variable: Word | None = None
    constant: str | None = None
    options: Mapping[str, Word] = field(default_factory=dict)


@dataclass(frozen=True)
class Hop:
    """A property and where it leads: to a new instance, or to the one that a variable holds."""

    name: Word
    variable: Word | None
    to: Class | Word


@dataclass(frozen=True)
class Rule:
    sources: tuple[Word, ...]  # the alternative location variables; none for an absolute path
    path: Word  # what follows them; empty for the document, or for the variable's own element
    carries: bool
    variable: Word | None
    subjects: tuple[Word, ...]  # the alternative class or property variables; none if it starts at `first`
    first: Class | None
    hops: tuple[Hop, ...]
