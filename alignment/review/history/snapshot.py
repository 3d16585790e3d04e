"""How a decision's concepts looked when it was made. It is kept with the decision, so it outlasts any release."""

import hashlib
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import orjson

from alignment.matching.results import Results
from alignment.model import aat
from alignment.model.decision import Decision, Verdict
from alignment.model.vocabulary import Vocabulary

SEEN = "seen"  # the key in a decision's details
KEPT = "kept"  # the topic of a remark that says a decision still holds; it has a snapshot of its own
GOOD = 0.5  # the confidence from which a candidate is more likely right than wrong

_MEANINGS = ("definition", "scopeNote", "note")

Portrait = dict[str, Any]


def snapshot(
    decision: Decision,
    source: Vocabulary,
    target: Vocabulary,
    results: Results,
    portray: Callable[[Vocabulary, str], object] | None = None,
) -> dict[str, Any]:
    portray = portray or portrait
    seen: dict[str, Any] = {
        "releases": [source.release, target.release],
        "source": portray(source, decision.source),
        "targets": {uri: portray(target, uri) for uri in decision.targets},
    }
    if decision.verdict is Verdict.NONE:
        seen["offered"] = [each.target for each in results.candidates(decision.source) if each.confidence >= GOOD]
    return seen


def as_json(vocabulary: Vocabulary, uri: str) -> orjson.Fragment:
    """A portrait that is only to be stored. So written, those of a large batch all fit in memory."""
    return orjson.Fragment(orjson.dumps(portrait.__wrapped__(vocabulary, uri)).decode())


_parent_label = lru_cache(maxsize=16_384)(Vocabulary.label)


@lru_cache(maxsize=4096)
def portrait(vocabulary: Vocabulary, uri: str) -> Portrait:
    """Preferred labels, digests of the notes on meaning, parents and path. Empty for a concept that is not there."""
    if uri not in vocabulary:
        return {}
    concept, parents = vocabulary[uri], vocabulary.parents(uri)
    return {
        "label": vocabulary.label(uri),
        "labels": [[label.lang, label.text] for label in concept.labels if label.kind == "pref"],
        "notes": [[note.lang, _digest(note.text)] for note in concept.notes if note.kind in _MEANINGS],
        "parents": {parent.uri: _parent_label(vocabulary, parent.uri) for parent in parents},
        # It tells namesakes apart after a renumbering, which the AAT never has.
        "path": _path(vocabulary, uri, parents[0].uri) if parents and vocabulary.name != aat.NAME else [],
        "obsolete": concept.obsolete,
    }


def _path(vocabulary: Vocabulary, uri: str, parent: str) -> list[str]:
    above = _down_to(vocabulary, parent)
    return [_parent_label(vocabulary, each) for each in (vocabulary.path(uri) if uri in above else above)]


@lru_cache(maxsize=4096)
def _down_to(vocabulary: Vocabulary, uri: str) -> list[str]:
    return [*vocabulary.path(uri), uri]


def _digest(text: str) -> str:
    return hashlib.sha256(" ".join(text.casefold().split()).encode()).hexdigest()[:8]
