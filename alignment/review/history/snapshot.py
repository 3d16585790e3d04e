"""How a decision's concepts looked when it was made. It is kept with the decision, so it outlasts any release."""

import hashlib
from functools import lru_cache
from typing import Any

from alignment.matching.results import Results
from alignment.model.decision import Decision, Verdict
from alignment.model.vocabulary import Vocabulary

SEEN = "seen"  # the key in a decision's details
KEPT = "kept"  # the topic of a remark that says a decision still holds; it has a snapshot of its own
GOOD = 0.5  # the confidence from which a candidate is more likely right than wrong

Portrait = dict[str, Any]


def snapshot(decision: Decision, source: Vocabulary, target: Vocabulary, results: Results) -> dict[str, Any]:
    seen: dict[str, Any] = {
        "releases": [source.release, target.release],
        "source": portrait(source, decision.source),
        "targets": {uri: portrait(target, uri) for uri in decision.targets},
    }
    if decision.verdict is Verdict.NONE:
        seen["offered"] = [each.target for each in results.candidates(decision.source) if each.confidence >= GOOD]
    return seen


_parent_label = lru_cache(maxsize=4096)(Vocabulary.label)


@lru_cache(maxsize=4096)
def portrait(vocabulary: Vocabulary, uri: str) -> Portrait:
    """Preferred labels, digests of the notes on meaning, parents and path. Empty for a concept that is not there."""
    if uri not in vocabulary:
        return {}
    concept = vocabulary[uri]
    meanings = (note for note in concept.notes if note.kind in ("definition", "scopeNote", "note"))
    return {
        "label": vocabulary.label(uri),
        "labels": [[label.lang, label.text] for label in concept.labels if label.kind == "pref"],
        "notes": [[note.lang, _digest(note.text)] for note in meanings],
        "parents": {parent.uri: _parent_label(vocabulary, parent.uri) for parent in vocabulary.parents(uri)},
        "path": [_parent_label(vocabulary, each) for each in vocabulary.path(uri)],
        "obsolete": concept.obsolete,
    }


def _digest(text: str) -> str:
    return hashlib.sha256(" ".join(text.casefold().split()).encode()).hexdigest()[:8]
