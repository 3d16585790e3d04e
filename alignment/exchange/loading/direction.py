"""Whether broad and narrow links point the way that the two hierarchies suggest.

Tools disagree on this: some write narrowMatch where SKOS means broadMatch.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache

from alignment.exchange.statement import Assertion
from alignment.model.candidate import SURE
from alignment.model.relation import Relation
from alignment.review.history.state import Link
from alignment.review.review import Review

_ALIKE = (Relation.EXACT, Relation.CLOSE)
# So many source concepts are often narrower than one target, and hardly ever broader.
_CROWD = 3


class DirectionCheck:
    """Takes its bearings from pairs that mean the same: accepted, in the file, sure candidates or equally named."""

    def __init__(self, review: Review, statements: Sequence[Assertion], asked: Sequence[Assertion]) -> None:
        self._source, self._target = source, target = review.source, review.target
        self._above_source, self._above_target = cache(source.ancestors), cache(target.ancestors)
        self._twins: dict[str, set[str]] = defaultdict(set)
        pairs: list[Link | Assertion] = [*review.links(), *statements]
        for each in pairs:
            if each.relation in _ALIKE and not each.components:
                self._twins[each.source].add(each.target)
        steep = [each for each in statements if is_steep(each)]
        for uri in {above for each in asked for above in (each.source, *source.path(each.source))}:
            if uri not in self._twins:
                best = review.results.best(uri)
                named = [best[0]] if best and best[1] in _ALIKE and best[2] >= SURE else target.find(source.label(uri))
                self._twins[uri].update(named if len(named) == 1 else ())
        self._sources: dict[str, set[str]] = defaultdict(set)
        for uri, twins in self._twins.items():
            for twin in twins:
                self._sources[twin].add(uri)
        self._crowds = Counter(each.target for each in steep)
        self._spreads = Counter(each.source for each in steep)

    def expected(self, source: str, target: str) -> Relation | None:
        """BROAD if the target looks broader than the source, NARROW if narrower, None if nothing tells."""
        higher = any(
            target in self._above_target(twin) or (twin == target and uri != source)
            for uri in (source, *self._above_source(source))
            for twin in self._twins.get(uri, ())
        )
        lower = any(
            source in self._above_source(twin) or (twin == source and uri != target)
            for uri in (target, *self._above_target(target))
            for twin in self._sources.get(uri, ())
        )
        if not higher and not lower:
            ours, theirs = _stems(self._source.label(source)), _stems(self._target.label(target))
            higher, lower = bool(theirs) and theirs < ours, bool(ours) and ours < theirs
        if not higher and not lower:
            higher = self._crowds[target] >= _CROWD and self._spreads[source] < _CROWD
        return None if higher == lower else Relation.BROAD if higher else Relation.NARROW


def is_steep(each: Assertion) -> bool:
    return each.relation in (Relation.BROAD, Relation.NARROW) and not each.components


def _stems(label: str) -> set[str]:
    """A longer name is usually a narrower one: "coffee cup" and "cups (drinking vessels)"."""
    return {word.removesuffix("s")[:6] for word in re.findall(r"\w+", label.partition("(")[0].casefold())}
