"""Minimal mappings (Giunchiglia, Maltese and Autayeu, 2009): the links from which all others follow.

A broad link follows from a link of something above its source to something below its target, and a narrow link the
other way round. An exact link supports both and is always kept. Close and related links take no part.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from alignment.model.relation import Relation
from alignment.model.vocabulary import reachable


class Triple(NamedTuple):
    source: str
    relation: Relation
    target: str


class Hierarchy:
    """The parent links that mappings pass through. It may have several parents and cycles."""

    def __init__(self, parents: Callable[[str], Sequence[str]], children: Callable[[str], Iterable[str]]) -> None:
        """`children` may give too many: only those that name the parent count."""
        self._read_parents, self._read_children = parents, children
        self._parents: dict[str, Sequence[str]] = {}
        self._above: dict[str, frozenset[str]] = {}
        self._places: dict[str, int] = {}  # of each ancestor met so far, its bit
        self._placed: list[str] = []
        self._bits: dict[str, int] = {}

    def parents(self, node: str) -> Sequence[str]:
        if (found := self._parents.get(node)) is None:
            found = self._parents[node] = self._read_parents(node)
        return found

    def children(self, node: str) -> list[str]:
        return [child for child in self._read_children(node) if node in self.parents(child)]

    def above(self, node: str) -> frozenset[str]:
        """The node and all its ancestors."""
        if (found := self._above.get(node)) is None:
            found = self._above[node] = frozenset(self.climb(node))
        return found

    def bit(self, node: str) -> int:
        """The node as a set of one, in the form that `ancestry` gives."""
        if node not in self._places:
            self._places[node] = len(self._placed)
            self._placed.append(node)
        return 1 << self._places[node]

    def ancestry(self, node: str) -> int:
        """The node's ancestors as the bits of a number, which stays cheap with many parents and levels."""
        stack, entered = list(self.parents(node)), set()
        while stack:
            if (top := stack[-1]) in self._bits:
                stack.pop()
            elif top not in entered:
                entered.add(top)
                stack += [each for each in self.parents(top) if each not in self._bits]
            elif all(each in self._bits for each in self.parents(top)):
                self._bits[top] = reduce(or_, map(self._bits.__getitem__, self.parents(top)), self.bit(top))
            else:  # in a cycle
                self._bits[top] = reduce(or_, map(self.bit, self.climb(top)))
        return reduce(or_, map(self._bits.__getitem__, self.parents(node)), 0)

    def nodes(self, bits: int) -> Iterator[str]:
        while bits:
            yield self._placed[place := bits.bit_length() - 1]
            bits ^= 1 << place

    def is_within(self, node: str, other: str) -> bool:
        """Whether a node is the other one or lies below it."""
        ancestry = self.ancestry(node)
        return node == other or (other in self._places and bool(ancestry >> self._places[other] & 1))

    def lowest(self, nodes: Collection[str]) -> list[str]:
        """Those that are above none of the others. Nodes of one cycle are not above each other."""
        higher = {each for node in nodes for each in self.above(node) if each in nodes and node not in self.above(each)}
        return [node for node in nodes if node not in higher]

    def below(self, node: str) -> list[str]:
        """The node and all its descendants."""
        return [node, *reachable(node, self.children)]

    def climb(self, node: str) -> Iterator[str]:
        """The node, then its ancestors, nearest first, for walks that may stop early."""
        order, seen = [node], {node}
        for each in order:
            yield each
            for parent in self.parents(each):
                if parent not in seen:
                    seen.add(parent)
                    order.append(parent)

    def cycles(self, nodes: Iterable[str]) -> list[tuple[str, ...]]:
        """The groups of nodes that are each other's ancestors, at or above the given nodes."""
        waiting = dict.fromkeys(nodes, 0)  # of each node, the children that are not yet peeled off
        order = list(waiting)
        for node in order:
            for parent in self.parents(node):
                if parent not in waiting:
                    order.append(parent)
                waiting[parent] = waiting.get(parent, 0) + 1
        leaves = [node for node, children in waiting.items() if not children]
        for node in leaves:
            del waiting[node]
            for parent in self.parents(node):
                waiting[parent] -= 1
                if not waiting[parent]:
                    leaves.append(parent)
        groups = {tuple(sorted(each for each in self.above(node) if node in self.above(each))) for node in waiting}
        return sorted(group for group in groups if len(group) > 1)

    def forget(self, node: str) -> None:
        """Read this node's parents again."""
        self._parents.pop(node, None)
        self._above.clear()
        self._bits.clear()


class _Direction:
    """The links that say "low is within high": broad ones as they stand, narrow ones with their sides swapped."""

    def __init__(self, relation: Relation, source: Hierarchy, target: Hierarchy) -> None:
        self.relation = relation
        self.low, self.high = (0, 2) if relation is Relation.BROAD else (2, 0)  # positions in a triple
        self.lows, self.highs = (source, target) if relation is Relation.BROAD else (target, source)
        self._by_low: dict[str, set[Triple]] = defaultdict(set)
        self._kept_by_high: dict[str, set[Triple]] = defaultdict(set)
        self._dependants: dict[Triple, set[Triple]] = defaultdict(set)
        self.witness: dict[Triple, Triple] = {}  # for each redundant link, one that it follows from

    def change(self, removed: Iterable[Triple], added: Iterable[Triple]) -> None:
        unsettled: set[Triple] = set()
        gone = {link for link in removed if link.relation in (self.relation, Relation.EXACT)}
        new = [link for link in added if link.relation in (self.relation, Relation.EXACT)]
        for link in gone:
            self._by_low[link[self.low]].discard(link)
            self._kept_by_high[link[self.high]].discard(link)
            if link in self.witness:
                self._dependants[self.witness.pop(link)].discard(link)
        for link in gone:
            unsettled |= self._dependants.pop(link, set())
        any_kept = bool(self._kept_by_high)
        for link in new:
            self._by_low[link[self.low]].add(link)
            if link.relation is self.relation:
                unsettled.add(link)
            for high in self.highs.above(link[self.high]) if any_kept else ():
                unsettled.update(kept for kept in self._kept_by_high.get(high, ()) if self._implies(link, kept))
        for link in unsettled:
            if witness := next(self.supports(link), None):
                self.witness[link] = witness
                self._dependants[witness].add(link)
                self._kept_by_high.get(link[self.high], set()).discard(link)
            else:
                self.witness.pop(link, None)
                self._kept_by_high[link[self.high]].add(link)

    def supports(self, link: Triple) -> Iterator[Triple]:
        """Links that make this one redundant. Of two that imply each other in a cycle, the first in order stays."""
        side, above = self.high, self.highs.above
        high = link[side]
        for low in self.lows.climb(link[self.low]):
            for other in self._by_low.get(low, ()):
                if other == link or high not in above(other[side]):
                    continue
                if other.relation is Relation.EXACT or other < link or not self._implies(link, other):
                    yield other

    def _implies(self, one: Triple, other: Triple) -> bool:
        low, high = self.low, self.high
        return other[high] in self.highs.above(one[high]) and self.lows.is_within(other[low], one[low])


class Reducer:
    """Keeps track of which links are redundant while links come and go."""

    def __init__(self, links: Iterable[Triple], source: Hierarchy, target: Hierarchy) -> None:
        self._directions = {each: _Direction(each, source, target) for each in (Relation.BROAD, Relation.NARROW)}
        self._links: set[Triple] = set()
        self.change((), links)

    def change(self, removed: Iterable[Triple], added: Iterable[Triple]) -> None:
        new = set(added)
        gone = (set(removed) & self._links) - new
        new -= self._links
        self._links -= gone
        self._links |= new
        for direction in self._directions.values():
            direction.change(gone, new)

    def redundant(self, link: Triple) -> bool:
        return link.relation in self._directions and link in self._directions[link.relation].witness

    def minimal(self) -> set[Triple]:
        return self._links.difference(*(direction.witness for direction in self._directions.values()))

    def support(self, link: Triple) -> Triple | None:
        """A link of the minimal set that a redundant link follows from."""
        if link.relation not in self._directions:
            return None
        supports = self._directions[link.relation].supports(link)
        return min((each for each in supports if not self.redundant(each)), default=None)


def expand(links: Iterable[Triple], source: Hierarchy, target: Hierarchy) -> dict[Triple, Triple]:
    """The full closure: the links and all that follow from them, each with the given link that it rests on."""
    closure = {link: link for link in sorted(links)}
    exact = {(link.source, link.target) for link in closure if link.relation is Relation.EXACT}
    for link in list(closure):
        spans: list[tuple[Relation, Iterable[str], Iterable[str]]] = []
        if link.relation in (Relation.EXACT, Relation.BROAD):
            spans.append((Relation.BROAD, source.below(link.source), target.above(link.target)))
        if link.relation in (Relation.EXACT, Relation.NARROW):
            spans.append((Relation.NARROW, source.above(link.source), target.below(link.target)))
        for relation, sources, targets in spans:
            for one in sources:
                for other in targets:
                    closure.setdefault(Triple(one, relation, other), link)
    # An exact link already says both of these.
    for one, other in exact:
        closure.pop(Triple(one, Relation.BROAD, other), None)
        closure.pop(Triple(one, Relation.NARROW, other), None)
    return closure
