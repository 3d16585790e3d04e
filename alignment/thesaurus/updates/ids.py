"""Whether an id still says which term is meant. Ids that count the rows pass to other terms when a row is added."""

import re
from bisect import bisect_left
from collections.abc import Iterable

_Order = list[tuple[int, str]]


class Ids:
    def __init__(self, pairs: Iterable[tuple[str, str]]) -> None:
        """From the (old, new) ids of the terms that were recognised without them."""
        both = sorted((_order(old), old == new) for old, new in pairs if old and new)
        self._order = [order for order, _ in both]
        self._moved = {at for at, (_, kept) in enumerate(both) if not kept}
        self._span = (min(self._moved), max(self._moved)) if self._moved else None

    @property
    def renumbered(self) -> bool:
        return bool(self._moved)

    def steady(self, key: str) -> bool:
        """Whether it is no serial number, or lies clear of the stretch of numbers that have changed hands."""
        if not self._span or not re.search(r"\d", key):
            return True
        at = bisect_left(self._order, _order(key))
        return at < self._span[0] or at > self._span[1] + 1


def _order(key: str) -> _Order:
    return [(len(run), run) if run.isdecimal() else (0, run) for run in re.findall(r"\d+|\D+", key)]
