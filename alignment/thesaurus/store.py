"""A vocabulary on disk: a header, then one JSON line per concept."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import orjson

from alignment.model.concept import (
    Association,
    Concept,
    Label,
    LinkKind,
    Note,
    Parent,
    RecordType,
    StatedLink,
    TermFlag,
)
from alignment.model.errors import DamagedError
from alignment.model.notice import Notice
from alignment.model.relation import Relation
from alignment.model.vocabulary import Collection, Settings, Statement, Vocabulary
from alignment.storage import files
from alignment.thesaurus import parts

FORMAT, VERSION = "alignment vocabulary", 2
_CURE = "Restore it from a backup, or import the vocabulary again (for the AAT: `align setup`). Decisions are kept."
_KINDS = {kind.value: kind for kind in LinkKind}


def save(vocabulary: Vocabulary, path: Path, dated: str = "") -> Vocabulary:
    """Store a vocabulary and return it with its release: the publisher's date, if known, and a digest."""
    lines = [orjson.dumps(_encode(concept), default=tuple) for concept in vocabulary.concepts.values()]
    digest = hashlib.sha256(b"\n".join(sorted(lines))).hexdigest()[:12]
    release = f"{dated}+{digest}" if dated else digest
    saved = replace(vocabulary, release=release)
    saved = replace(saved, suspects=(parts.stamp(saved), sorted(parts.suspected(saved))))
    header = {
        "release": release,
        "count": len(lines),
        "scheme": vocabulary.scheme,
        "settings": asdict(vocabulary.settings),
        "collections": [
            {**asdict(collection), "labels": [tuple(label) for label in collection.labels]}
            for collection in vocabulary.collections
        ],
        "statements": list(map(tuple, vocabulary.statements)),
        "levels": vocabulary.levels,
        "level_of": dict(vocabulary.level_of),
        "places": dict(vocabulary.places),
        "counts": dict(vocabulary.counts),
        "keys": dict(vocabulary.keys),
        "former": dict(vocabulary.former),
        "suspects": saved.suspects,
        "notices": [each.as_json() for each in vocabulary.notices],
    }
    files.write_lines(path, FORMAT, VERSION, header, lines)
    return saved


def load(path: Path, name: str) -> Vocabulary:
    header, lines = files.read_lines(path, FORMAT, VERSION, _CURE)
    by_uri, outline = {}, {}
    for number, line in enumerate(lines, 2):
        try:
            record = orjson.loads(line)
            by_uri[record["uri"]], outline[record["uri"]] = line, _parents(record)
        except (ValueError, KeyError, TypeError) as error:
            raise DamagedError(f"{path}, line {number}: the file is damaged. {_CURE}") from error
    if len(by_uri) != header["count"]:
        raise DamagedError(f"{path} holds {len(by_uri)} of its {header['count']} concepts. {_CURE}")
    collections = tuple(
        Collection(each["uri"], tuple(Label(*x) for x in each["labels"]), tuple(each["members"]), each["ordered"])
        for each in header["collections"]
    )
    return Vocabulary(
        name,
        _Concepts(by_uri),
        Settings(**header["settings"]),
        collections,
        header["scheme"],
        header["release"],
        outline,
        statements=tuple(map(Statement._make, header.get("statements", ()))),
        levels=tuple(header.get("levels", ())),
        level_of=header.get("level_of", {}),
        places=header.get("places", {}),
        counts=header.get("counts", {}),
        keys=header.get("keys", {}),
        former=header.get("former", {}),
        suspects=tuple(header.get("suspects", ("", ()))),
        notices=tuple(map(_notice, header.get("notices", ()))),
    )


def _notice(stored: Any) -> Notice:
    """Version 1 kept a notice's words and place."""
    return Notice.text(*stored) if isinstance(stored, list) else Notice.from_json(stored)


class _Concepts(Mapping[str, Concept]):
    """Builds a concept when first asked for it: a page needs a few dozen of the AAT's 59,000."""

    def __init__(self, lines: dict[str, bytes]) -> None:
        self._lines = lines
        self._built: dict[str, Concept] = {}

    def __getitem__(self, uri: str) -> Concept:
        if uri not in self._built:
            self._built[uri] = _decode(orjson.loads(self._lines[uri]))
        return self._built[uri]

    def __contains__(self, uri: object) -> bool:
        return uri in self._lines

    def __iter__(self) -> Iterator[str]:
        return iter(self._lines)

    def __len__(self) -> int:
        return len(self._lines)


def _encode(concept: Concept) -> dict[str, Any]:
    return {name: value for name in Concept.__dataclass_fields__ if (value := getattr(concept, name))}


def _parents(record: dict[str, Any]) -> tuple[Parent, ...]:
    return tuple(Parent(uri, _KINDS[kind]) for uri, kind in record.get("parents", ()))


def _decode(record: dict[str, Any]) -> Concept:
    return Concept(
        record["uri"],
        labels=tuple(map(Label._make, record.get("labels", ()))),
        notes=tuple(map(Note._make, record.get("notes", ()))),
        parents=_parents(record),
        related=tuple(record.get("related", ())),
        images=tuple(record.get("images", ())),
        notations=tuple(record.get("notations", ())),
        links=tuple(StatedLink(Relation(relation), uri) for relation, uri in record.get("links", ())),
        columns=tuple((header, cell) for header, cell in record.get("columns", ())),
        type=RecordType(record["type"]),
        replaced_by=tuple(record.get("replaced_by", ())),
        associations=tuple(map(Association._make, record.get("associations", ()))),
        term_flags=tuple(TermFlag(a, b, tuple(marks), c) for a, b, marks, c in record.get("term_flags", ())),
    )
