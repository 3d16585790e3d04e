"""How many of the records found stand under each concept of the target."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from alignment.model.concept import RecordType
from alignment.records.search.spine import Spine, Way
from alignment.records.terms import Node

_SHOWN = 8


class Facet(NamedTuple):
    uri: str
    label: str
    records: int
    concepts: Sequence["Facet"] = ()


class Facets:
    """A record stands under the concepts that its terms lead up to by any link but a related one."""

    def __init__(self, spine: Spine, terms_of_records: sparse.csr_array) -> None:
        self._spine, size = spine, len(spine.nodes)
        pairs = [(lower, upper) for upper, each in spine.below.items() for lower, way in each if way is not Way.RELATED]
        lower, upper = np.array(pairs, np.int32).reshape(-1, 2).T
        up = sparse.csr_array((np.ones(len(lower), bool), (lower, upper)), (size, size))
        reached = latest = up[: spine.uses]
        while latest.nnz:
            latest = (latest @ up) > reached
            reached = reached + latest
        self._under = (terms_of_records @ reached).astype(np.float32)
        self._hierarchies: dict[str, list[int]] = defaultdict(list)
        tops: dict[str, str] = {}
        for number in sorted({above for below, above in pairs if self._uri(above) and not self._uri(below)}):
            self._hierarchies[self._hierarchy(self._uri(number), tops)].append(number)

    def within(self, uri: str) -> np.ndarray:
        """Which records stand under a concept."""
        chosen = np.zeros(len(self._spine.nodes), np.float32)
        if (number := self._number(uri)) is not None:
            chosen[number] = 1
        return self._under @ chosen > 0

    def count(
        self, found: np.ndarray, meant: Sequence[str], languages: Sequence[str]
    ) -> tuple[list[Facet], list[Facet]]:
        """The concepts just below those meant; and each hierarchy with the concepts in it that records have."""
        counts, target = found.astype(np.float32) @ self._under, self._spine.target

        def listed(numbers: Sequence[int], most: int | None) -> list[Facet]:
            ranked = np.array(numbers, int)[np.argsort(-counts[list(numbers)], kind="stable")[:most]]
            uris = [(self._uri(each), int(counts[each])) for each in ranked if counts[each]]
            return [Facet(uri, target.label(uri, languages), number) for uri, number in uris]

        below = [
            lower
            for uri in meant
            for lower, way in self._spine.below.get(self._number(uri) or -1, ())
            if self._uri(lower) and way is not Way.RELATED
        ]
        tops = [number for uri in self._hierarchies if (number := self._number(uri)) is not None]
        hierarchies = [
            Facet(uri, label.removesuffix(" (hierarchy name)"), records, listed(self._hierarchies[uri], _SHOWN))
            for uri, label, records, _ in listed(tops, None)
        ]
        return listed(list(dict.fromkeys(below)), None), [each for each in hierarchies if each.concepts]

    def _number(self, uri: str) -> int | None:
        return self._spine.numbers.get(Node(self._spine.target.name, uri))

    def _uri(self, number: int) -> str:
        """Empty unless the node is a concept of the target."""
        node = self._spine.nodes[number]
        return node.uri if isinstance(node, Node) and node.vocabulary == self._spine.target.name else ""

    def _hierarchy(self, uri: str, known: dict[str, str]) -> str:
        """The nearest hierarchy name above a concept, or else its top concept."""
        target, trail = self._spine.target, {uri: None}
        while uri not in known and target[uri].type is not RecordType.HIERARCHY:
            above = [*(each.uri for each in target.parents(uri)), *(x for x in target[uri].replaced_by if x in target)]
            if not above or above[0] in trail:
                break
            uri = above[0]
            trail[uri] = None
        known.update(dict.fromkeys(trail, known.get(uri, uri)))
        return known[uri]
