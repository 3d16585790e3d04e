"""Earlier mappings read as answers to measure the ranking against. Nothing is recorded."""

from collections import defaultdict
from pathlib import Path

from alignment.exchange.loading import reading
from alignment.exchange.loading.lookup import Lookup
from alignment.exchange.spelling import Unreadable
from alignment.model.decision import Verdict
from alignment.model.errors import InputError
from alignment.review.review import Review

_ANSWERS = (None, Verdict.EXACT, Verdict.CLOSE, Verdict.BROAD, Verdict.NARROW)


def read(review: Review, path: Path) -> tuple[dict[str, dict[str, str]], list[str]]:
    """Source URI → target URI → relation, and notices about what could not be used."""
    lookup = Lookup(review.source, review.target)
    gold: dict[str, dict[str, str]] = defaultdict(dict)
    problems = []
    for each in reading.read(path).statements:
        if each.derived_from or each.verdict not in _ANSWERS or not (each.target or each.target_label or each.problem):
            continue
        try:
            if each.problem:
                raise Unreadable(each.problem)
            for found in lookup.resolved(each)[0]:
                if found.source in review.source and found.target in review.target:
                    gold[found.source][found.target] = found.verdict or "unknown"
        except Unreadable as error:
            problems.append(f"{each.place}: {error}")
    first = f" The first is at {problems[0]}" if problems else ""
    if not gold:
        cause = f"it holds no usable link from {review.source.name} to {review.target.name}.{first}"
        raise InputError(path, cause, "`align load --preview` shows how each row is read.")
    return dict(gold), [f"{path.name}: {len(problems):,} links were left out.{first}"] if problems else []
