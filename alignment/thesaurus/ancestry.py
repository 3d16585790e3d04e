"""Many questions of the kind "is this concept above that one?", answered together.

A walk up from each concept would take quadratic time where concepts have several parents.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import reduce
from graphlib import TopologicalSorter
from operator import or_

from alignment.model.vocabulary import Vocabulary, reachable

Pair = tuple[str, str]  # a concept, and one that may be above it

_AT_ONCE = 8192  # upper concepts in one pass, each a bit of an integer


def cycles(vocabulary: Vocabulary) -> list[list[str]]:
    """Each set of concepts that are all above one another."""
    # Peeling off what is only above or only below leaves the few concepts that can be in a cycle.
    left = set(vocabulary.concepts)
    above = {uri: [parent.uri for parent in vocabulary.parents(uri)] for uri in left}
    for ahead, behind in ((above.__getitem__, vocabulary.children), (vocabulary.children, above.__getitem__)):
        waiting = {uri: sum(each in left for each in ahead(uri)) for uri in left}
        ready = [uri for uri, count in waiting.items() if not count]
        for uri in ready:
            left.discard(uri)
            for each in behind(uri):
                if each in waiting:
                    waiting[each] -= 1
                    ready += [] if waiting[each] else [each]

    def children_left(uri: str) -> list[str]:
        return [child for child in vocabulary.children(uri) if child in left]

    found = []
    for uri in vocabulary.concepts:
        if uri in left:
            below = set(reachable(uri, children_left))
            members = [uri, *(each for each in vocabulary.ancestors(uri) if each in below)]
            left.difference_update(members)
            found += [members] if len(members) > 1 else []
    return found


class Ancestry:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self.cycles = cycles(vocabulary)
        self._parents = {uri: [parent.uri for parent in vocabulary.parents(uri)] for uri in vocabulary.concepts}
        # The concepts of a cycle have the same ancestors, so the first stands for them all.
        self._node = {uri: uri for uri in self._parents} | {uri: each[0] for each in self.cycles for uri in each}
        self._up: dict[str, set[str]] = {node: set() for node in self._node.values()}
        for uri, node in self._node.items():
            self._up[node].update(self._node[x] for x in self._parents[uri] if self._node[x] != node)
        self._depth: dict[str, int] = {}  # by the longest way down, and in that order
        for node in TopologicalSorter(self._up).static_order():
            self._depth[node] = 1 + max(map(self._depth.__getitem__, self._up[node]), default=0)

    def holding(self, pairs: Iterable[Pair]) -> set[Pair]:
        """Those whose second concept is above the first."""
        known = [(low, high) for low, high in pairs if low != high and low in self._node and high in self._node]
        node = self._node
        near = {(low, high) for low, high in known if node[high] in self._up[node[low]] or node[low] == node[high]}
        return near | self.detours(pair for pair in known if pair not in near).keys()

    def detours(self, pairs: Iterable[Pair]) -> dict[Pair, str]:
        """Where the second concept is above another parent of the first, that parent."""
        node, depth, asked, found = self._node, self._depth, defaultdict(list), {}
        in_cycles = {each[0] for each in self.cycles}
        for low, high in pairs:
            # A parent in the concept's own cycle is as deep as the concept itself.
            if depth[node[high]] < depth[node[low]] - (node[low] not in in_cycles):
                asked[node[high]].append((low, high))
        uppers = list(asked)
        for start in range(0, len(uppers), _AT_ONCE):
            bits = {upper: 1 << number for number, upper in enumerate(uppers[start : start + _AT_ONCE])}
            above = self._above(bits)
            for upper, bit in bits.items():
                for low, high in asked[upper]:
                    if via := next((x for x in self._parents[low] if node[x] != upper and above[node[x]] & bit), None):
                        found[low, high] = via
        return found

    def _above(self, bits: Mapping[str, int]) -> dict[str, int]:
        """For each concept, the bits of itself and of all above it."""
        above: dict[str, int] = {}
        for node in self._depth:
            above[node] = reduce(or_, map(above.__getitem__, self._up[node]), bits.get(node, 0))
        return above
