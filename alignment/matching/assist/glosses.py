"""What a language model said about the terms of one vocabulary, kept in the workspace."""

import contextlib
import threading
import unicodedata
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import filelock
import orjson

from alignment.model.errors import DamagedError, StorageError
from alignment.model.vocabulary import Vocabulary
from alignment.storage import files

FORMAT, VERSION = "alignment glosses", 1
MOST_ENGLISH = 3
_CURE = "Restore it from a backup, or delete it and get the English words again. Decisions are kept."


class Subject(NamedTuple):
    """A term as it stood when it was asked about. The head word of a group has a label and nothing else."""

    uri: str
    label: str
    parent_uri: str = ""
    parent_label: str = ""

    @classmethod
    def of(cls, source: Vocabulary, uri: str) -> "Subject":
        parent = next((each.uri for each in source.parents(uri)), "")
        return cls(uri, source.label(uri), parent, source.label(parent) if parent else "")

    @property
    def key(self) -> str:
        return self.uri or f"word {plain(self.label)}"

    def still_fits(self, source: Vocabulary) -> bool:
        """False once the term has another name or another parent, since either may change what it means."""
        if self.uri not in source or not _is_named(source, self.uri, self.label):
            return False
        parents = [each.uri for each in source.parents(self.uri)]
        if not self.parent_uri:
            return not parents
        return any(uri == self.parent_uri or _is_named(source, uri, self.parent_label) for uri in parents)


@dataclass(frozen=True, slots=True)
class Ordering:
    """A model's opinion on some of our candidates."""

    target: str  # the name of the vocabulary that they are from
    ranked: tuple[str, ...]  # URIs, best first; empty if it found that none fits
    shown: tuple[str, ...]  # all that it could choose from
    model: str = ""
    date: str = ""


@dataclass(frozen=True, slots=True)
class Gloss:
    """With no English and no kind, the model did not know the term, which is not asked again."""

    subject: Subject
    english: tuple[str, ...] = ()  # terms for the same concept, best first
    kind: str = ""  # the nearest more general kind
    model: str = ""
    date: str = ""  # YYYY-MM-DD, in UTC
    corrected: bool = False  # a person wrote or changed the words
    orderings: tuple[Ordering, ...] = ()

    def ordering(self, target: str) -> Ordering | None:
        return next((each for each in self.orderings if each.target == target), None)

    def with_ordering(self, ordering: Ordering) -> "Gloss":
        return replace(self, orderings=(*(x for x in self.orderings if x.target != ordering.target), ordering))


class GlossFile:
    """Glosses of renamed or removed terms stay in the file, unused, and count again if the term comes back."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._stamp: object = None
        self._stored: dict[str, Gloss] = {}
        self._lock = threading.Lock()

    def read(self, source: Vocabulary) -> dict[str, Gloss]:
        """By URI, the glosses that are about the terms as they stand now."""
        return {key: gloss for key, gloss in self.stored().items() if gloss.subject.still_fits(source)}

    def of(self, source: Vocabulary, uri: str) -> Gloss | None:
        gloss = self.stored().get(uri)
        return gloss if gloss and gloss.subject.still_fits(source) else None

    def words(self) -> dict[str, Gloss]:
        """The glosses of groups' head words that are no terms themselves, by the word in lower case."""
        return {plain(gloss.subject.label): gloss for gloss in self.stored().values() if not gloss.subject.uri}

    def stored(self) -> dict[str, Gloss]:
        """Everything in the file, by `Subject.key`. The file is parsed again only when it has changed."""
        with self._lock:
            stamp = files.stamp(self.path)
            if stamp != self._stamp:
                self._stamp, self._stored = stamp, self._parse() if stamp else {}
            return self._stored

    @contextlib.contextmanager
    def changing(self) -> Iterator[dict[str, Gloss]]:
        """Yield what is stored, to be changed in place. Other processes wait, so that no change undoes another."""
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            lock = filelock.FileLock(self.path.with_suffix(".lock")).acquire()
        except OSError as error:
            raise StorageError(
                f"Could not write to {self.path.parent}: {error.strerror}. Check that the folder is writable."
            ) from error
        with lock:
            before = self.stored()
            yield (after := dict(before))
            if after != before:
                lines = (orjson.dumps(asdict(gloss), default=tuple) for gloss in after.values())
                files.write_lines(self.path, FORMAT, VERSION, {"count": len(after)}, lines)
                with self._lock:
                    self._stamp, self._stored = files.stamp(self.path), after

    def _parse(self) -> dict[str, Gloss]:
        header, lines = files.read_lines(self.path, FORMAT, VERSION, _CURE)
        stored = {}
        for number, line in enumerate(lines, 2):
            try:
                gloss = _decode(orjson.loads(line))
            except (ValueError, KeyError, TypeError) as error:
                raise DamagedError(f"{self.path}, line {number}: the file is damaged. {_CURE}") from error
            stored[gloss.subject.key] = gloss
        if len(lines) != header.get("count"):
            raise DamagedError(f"{self.path} holds {len(lines)} of its {header.get('count')} answers. {_CURE}")
        return stored


def plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())


def _is_named(source: Vocabulary, uri: str, label: str) -> bool:
    preferred = [each.text for each in source[uri].labels if each.kind == "pref"] or [source.label(uri)]
    return label in preferred or plain(label) in map(plain, preferred)


def _decode(record: dict[str, Any]) -> Gloss:
    orderings = tuple(
        Ordering(each["target"], tuple(each["ranked"]), tuple(each["shown"]), each["model"], each["date"])
        for each in record["orderings"]
    )
    subject, english = Subject(*record["subject"]), tuple(record["english"])
    return Gloss(subject, english, record["kind"], record["model"], record["date"], record["corrected"], orderings)
