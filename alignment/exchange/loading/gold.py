"""Earlier mappings read as answers to measure the ranking against. Nothing is recorded."""

from collections import defaultdict
from pathlib import Path

from alignment.exchange.loading import reading
from alignment.exchange.loading.lookup import Lookup
from alignment.exchange.loading.rows import NO_RELATION, Outcome, understood
from alignment.model.decision import Verdict
from alignment.model.errors import InputError
from alignment.model.notice import Notice
from alignment.review.review import Review

_ANSWERS = (None, Verdict.EXACT, Verdict.CLOSE, Verdict.BROAD, Verdict.NARROW)


def read(review: Review, path: Path) -> tuple[dict[str, dict[str, str]], list[Notice]]:
    """Source URI → target URI → relation, and notices about what could not be used."""
    lookup = Lookup(review)
    gold: dict[str, dict[str, str]] = defaultdict(dict)
    statements = [each for each in reading.read(path, lookup).statements if each.verdict in _ANSWERS]
    unused = []
    for row in understood(statements, lookup, flip=False, relation=None, answers={}):
        each = row.statement
        if row.outcome is Outcome.NEW or NO_RELATION in row.notes:
            if each.target in review.target:
                gold[each.source][each.target] = each.verdict or "unknown"
        elif row.outcome is not Outcome.SKIPPED:
            unused.append(row)
    first = [
        Notice("load-gold-left-out", file=path.name, number=len(unused), row=row.statement.place, fault=row.notes[0])
        for row in unused[:1]
    ]
    if not gold:
        cause = f"it holds no usable link from {review.source.name} to {review.target.name}"
        raise InputError(path, cause, Notice("load-see-preview", first=first))
    return dict(gold), first
