"""The entries whose terms are in doubt. They are kept and listed, and count for nothing until someone answers."""

from collections import defaultdict
from dataclasses import dataclass

from alignment.model.decision import Decision
from alignment.review.history.binding import Doubts
from alignment.review.history.order import in_order
from alignment.review.history.snapshot import KEPT
from alignment.review.history.state import compute


@dataclass(frozen=True, slots=True)
class Held:
    """What would stand on one term, if the doubts were answered."""

    doubts: Doubts  # about the source term, its targets, or both
    opinions: tuple[Decision, ...]
    remarks: tuple[Decision, ...]  # rulings and comments


class HeldEntries:
    def __init__(self, source_name: str) -> None:
        self._source_name = source_name
        self._histories: dict[object, list[Decision]] = {}
        self._doubts: dict[object, Doubts] = {}
        self._key_of: dict[str, object] = {}
        self._keys_on: dict[str, set[object]] = defaultdict(set)

    def __contains__(self, entry: Decision) -> bool:
        return entry.id in self._key_of

    def add(self, entry: Decision, doubts: Doubts) -> str:
        """Returns the concept that waits for the answer; "" if the vocabulary has none that it may be about."""
        on_source = doubts[0].vocabulary == self._source_name
        key = ("" if on_source else entry.source, *(each.name for each in doubts))
        self._histories.setdefault(key, []).append(entry)
        self._doubts[key], self._key_of[entry.id] = doubts, key
        waiting = doubts[0].likely if on_source else entry.source
        self._keys_on[waiting].add(key)
        return waiting

    def history(self, entry: Decision) -> list[Decision]:
        return in_order(self._histories[self._key_of[entry.id]])

    def by_id(self, entry_id: str) -> list[Decision]:
        return self._histories.get(self._key_of.get(entry_id), [])

    def on(self, uri: str) -> tuple[Decision, ...]:
        """The opinions and rulings that may be about this concept."""
        found: list[Decision] = []
        for held in map(self._held, self._keys_on.get(uri, ())):
            found += [*held.opinions, *(each for each in held.remarks if each.topic)]
        return tuple(in_order(found))

    def all(self) -> list[Held]:
        return [held for held in map(self._held, self._histories) if held.opinions or held.remarks]

    def _held(self, key: object) -> Held:
        state = compute(in_order(self._histories[key]))
        return Held(self._doubts[key], state.opinions, tuple(each for each in state.remarks if each.topic != KEPT))
