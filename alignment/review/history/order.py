"""The order of one concept's entries, which is the same in all copies that were merged with each other."""

from collections.abc import Iterable
from operator import attrgetter

from alignment.model.decision import Decision

# The topic of a remark that a merge leaves where a wrong clock would put entries out of order. It lists their ids.
ORDER = "order"

_AS_RECORDED = attrgetter("recorded", "id")


def in_order(entries: Iterable[Decision], corrections: Iterable[Decision] = ()) -> list[Decision]:
    ordered = sorted(entries, key=_AS_RECORDED)
    for correction in sorted(corrections, key=_AS_RECORDED):
        rank = {each: at for at, each in enumerate(correction.details[ORDER])}
        named = iter(sorted((each for each in ordered if each.id in rank), key=lambda each: rank[each.id]))
        ordered = [next(named) if each.id in rank else each for each in ordered]
    return ordered
