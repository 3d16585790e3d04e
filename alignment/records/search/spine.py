"""Every way from a concept down to the terms that the collections use."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from alignment.matching.language.text import fold, split_qualifier
from alignment.matching.prepared import PreparedTarget
from alignment.model import aat
from alignment.model.concept import LinkKind, primary_language
from alignment.model.relation import Relation
from alignment.model.vocabulary import Vocabulary
from alignment.records.search.collections import Collection
from alignment.records.terms import Node, Resolver, Term, local_names
from alignment.records.unresolved import Tally
from alignment.review.history.state import Stage
from alignment.review.inheritance.coverage import coverage
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.review import Review
from alignment.thesaurus import parts


class Way(StrEnum):
    """How something stands to the concept above it. Each value reads "{lower} ... {upper}"."""

    INDEXED = "stands for"
    SPELLED = "has no mapping, but is spelled like"
    MAIN_TERM = "is a form or part of"
    KIND = "is a kind of"
    NARROWER = "is narrower than"
    INSTANCE = "is an instance of"
    PART = "is a part of"
    RELATED = "is related to"
    REPLACED = "was replaced by"
    EXACT = "means the same as"
    CLOSE = "means nearly the same as"
    BROAD = "is mapped as narrower than"
    COMPOUND = "is a compound with"


@dataclass(frozen=True)
class Switches:
    parts: bool = True
    close: bool = True
    related: bool = False

    def costs(self) -> dict[Way, int]:
        """The ways that are on. A record is shown with its cheapest path, and the cheapest come first."""
        costs = dict.fromkeys(Way, 10) | {Way.INDEXED: 0, Way.EXACT: 1, Way.REPLACED: 1, Way.SPELLED: 5}
        costs |= {Way.CLOSE: 500, Way.PART: 1000, Way.MAIN_TERM: 1000, Way.RELATED: _ASIDE}
        on = {Way.CLOSE: self.close, Way.PART: self.parts, Way.MAIN_TERM: self.parts, Way.RELATED: self.related}
        return {way: cost for way, cost in costs.items() if on.get(way, True)}


class Use(NamedTuple):
    """A term of one collection."""

    collection: str
    term: Term


class Start(NamedTuple):
    """Where a search begins: at what the query names, or at a concept that this is linked to."""

    node: Use | Node
    way: Way | None = None
    origin: Node | None = None


@dataclass
class Paths:
    """The outcome of a walk. Only the paths of the records that are shown get spelled out."""

    nodes: Sequence[Use | Node]
    terms: list[int] = field(default_factory=list)  # those reached, the cheapest first
    starts: dict[int, Start] = field(default_factory=dict)
    above: dict[int, int] = field(default_factory=dict)
    ways: dict[int, Way] = field(default_factory=dict)

    def up_from(self, number: int) -> Iterator[tuple[Way, Use | Node]]:
        while number in self.above:
            way, number = self.ways[number], self.above[number]
            yield way, self.nodes[number]
        if (start := self.starts[number]).way and start.origin:
            yield start.way, start.origin


_ASIDE = 10**9  # the cost of a related link, above that of any path without one
_PARENTS = {LinkKind.KIND: Way.KIND, LinkKind.INSTANCE: Way.INSTANCE, LinkKind.PART: Way.PART}
_LINKS = {
    Relation.EXACT: Way.EXACT,
    Relation.CLOSE: Way.CLOSE,
    Relation.BROAD: Way.BROAD,
    Relation.RELATED: Way.RELATED,
}


class Spine:
    """Nodes are numbered: first the terms of each collection in turn, then the concepts above them."""

    def __init__(self, workspace: OpenWorkspace, target: Vocabulary, collections: Sequence[Collection]) -> None:
        self.target, self._workspace, self._indexes = target, workspace, PreparedTarget(target, workspace.cache)
        self.nodes: list[Use | Node] = [Use(each.name, term) for each in collections for term in each.terms]
        self.uses = len(self.nodes)
        self.numbers: dict[Node, int] = {}
        self.below: dict[int, list[tuple[int, Way]]] = defaultdict(list)
        self.unresolved = {each.name: Tally() for each in collections}
        self.unmapped = {each.name: Tally() for each in collections}
        self._resolvers: dict[tuple[str, ...], Resolver] = {}
        self._refusing: set[int] = set()
        self._related: dict[str, dict[str, list[str]]] = {}
        named = [name for each in collections for name in each.vocabularies if name in workspace.library]
        self.locals = self._resolver(list(dict.fromkeys([*self._default(), *named])))
        number = 0
        for each in collections:
            resolver = self._resolver(
                [name for name in each.vocabularies if name in workspace.library] or self._default()
            )
            times = Counter(position for item in each.items for position in item.terms)
            for position, term in enumerate(each.terms):
                self._join(number, self._concepts(each, term, times[position], resolver))
                number += 1
        while number < len(self.nodes):
            node = self.nodes[number]
            assert isinstance(node, Node)
            self._join(number, self._above(number, node))
            number += 1

    def vocabulary(self, node: Node) -> Vocabulary:
        return self.target if node.vocabulary == self.target.name else self.locals.vocabularies[node.vocabulary]

    def label(self, node: Use | Node, languages: Sequence[str]) -> str:
        if isinstance(node, Node):
            return self.vocabulary(node).label(node.uri, languages)
        cited = node.term.uri in self.target and node.term.uri == (aat.to_uri(node.term.text) or "")
        return self.target.label(node.term.uri, languages) if cited or not node.term.text else node.term.text

    def walk(self, starts: Mapping[int, Start], switches: Switches) -> Paths:
        """The cheapest path to each term that the starts lead to. A path takes at most one related link."""
        costs, size, paths = switches.costs(), len(self.nodes), Paths(self.nodes, starts=dict(starts))
        best = {number: costs[start.way] if start.way else 0 for number, start in starts.items()}
        best |= {number: costs[Way.NARROWER] - 1 for number in starts if number < self.uses}
        # One number holds the cost and the node: a tuple for each would keep the garbage collector busy.
        waiting = sorted(cost * size + number for number, cost in best.items())
        while waiting:
            cost, number = divmod(heapq.heappop(waiting), size)
            if cost > best[number]:
                continue
            if number < self.uses:
                paths.terms.append(number)
            for lower, way in self.below.get(number, ()):
                total = cost + costs.get(way, 2 * _ASIDE)
                if total < best.get(lower, 2 * _ASIDE) and not (
                    lower in self._refusing and self._refuses(lower, way, number, paths)
                ):
                    best[lower], paths.above[lower], paths.ways[lower] = total, number, way
                    heapq.heappush(waiting, total * size + lower)
        return paths

    def _number(self, node: Node) -> int:
        if node not in self.numbers:
            self.numbers[node] = len(self.nodes)
            self.nodes.append(node)
        return self.numbers[node]

    def _default(self) -> list[str]:
        own = [self.target.name] * (self.target.name != aat.NAME)
        return list(dict.fromkeys([*own, *local_names(self._workspace)]))

    def _resolver(self, names: Sequence[str]) -> Resolver:
        if tuple(names) not in self._resolvers:
            self._resolvers[tuple(names)] = Resolver(self._workspace, names, self.target.name)
        return self._resolvers[tuple(names)]

    def _join(self, lower: int, uppers: Iterable[tuple[Node, Way]]) -> None:
        for upper, way in uppers:
            self.below[self._number(upper)].append((lower, way))

    def _concepts(
        self, collection: Collection, term: Term, times: int, resolver: Resolver
    ) -> Iterator[tuple[Node, Way]]:
        if term.uri in self.target:
            yield Node(self.target.name, term.uri), Way.INDEXED
            return
        if term.uri and self.target.name == aat.NAME:
            if term.uri.startswith(aat.NAMESPACE):
                self.unresolved[collection.name].add(term._replace(text=term.text or term.uri), times)
            return
        readings = resolver.read(term.text) if term.text else ()
        for reading in readings:
            yield from ((node, Way.INDEXED) for node in reading.concepts)
            if reading.main and not reading.concepts:
                yield reading.main, Way.MAIN_TERM
        if not any(reading.concepts for reading in readings):
            if term.text:
                self.unresolved[collection.name].add(term, times)
            if not readings and (alike := self._spelled_like(term.text, collection.language or "en")):
                yield Node(self.target.name, alike), Way.SPELLED
        elif not any(map(resolver.is_linked, readings)):
            self.unmapped[collection.name].add(term._replace(field=readings[0].nodes[0].vocabulary), times)

    def _spelled_like(self, text: str, lang: str) -> str:
        """The one AAT concept with this label in this language. Across languages, equal spelling proves nothing."""
        if self.target.name != aat.NAME or primary_language(lang) not in self._indexes.labels.languages:
            return ""
        labels, (term, qualifier) = self._indexes.labels, split_qualifier(text)
        entries = labels.named(term, primary_language(lang))
        entries = [entry for entry in entries if labels.preferred[entry]] or entries
        uris = {self._indexes.tree.uris[labels.record[entry]] for entry in entries}
        if qualifier:
            uris = {uri for uri in uris if any(fold(qualifier) in fold(x.text) for x in self.target[uri].labels)}
        return uris.pop() if len(uris) == 1 else ""

    def _above(self, number: int, node: Node) -> Iterator[tuple[Node, Way]]:
        vocabulary = self.vocabulary(node)
        concept = vocabulary[node.uri]
        for way, uris in ((Way.RELATED, concept.related), (Way.REPLACED, concept.replaced_by)):
            yield from ((node._replace(uri=uri), way) for uri in uris if uri in vocabulary)
        yield from ((node._replace(uri=uri), Way.RELATED) for uri in self._pointing(vocabulary).get(node.uri, ()))
        review = self.locals.review(node.vocabulary)
        if review is None:
            for parent in vocabulary.parents(node.uri):
                kind = LinkKind.PART if parts.is_part(vocabulary, node.uri, parent) else parent.kind
                yield node._replace(uri=parent.uri), _PARENTS.get(kind, Way.NARROWER)
            return
        for link in coverage(review).inheritance.parent_links(node.uri):
            stated = link.kind if link.kind is LinkKind.PART or not link.guessed else LinkKind.UNTYPED
            yield node._replace(uri=link.parent), _PARENTS.get(stated, Way.NARROWER)
        yield from self._links(review, node.uri)
        state = review.state(node.uri)
        if state.rejections or _inherits_nothing(review, node.uri):
            self._refusing.add(number)

    def _links(self, review: Review, uri: str) -> Iterator[tuple[Node, Way]]:
        """A narrow link is missing here: the records of a term are not about each thing that is narrower."""
        for link in review.state(uri).links:
            for relation, each in link.decision.plain_links:
                if relation in _LINKS and each in self.target:
                    way = Way.COMPOUND if link.components and link.passes_down else _LINKS[relation]
                    yield Node(self.target.name, each), way
        # What a term inherits from its parents lies on the way up. What it has from its group does not.
        for derived in coverage(review).derived(uri):
            if derived.group and derived.relation in _LINKS and derived.target in self.target:
                yield Node(self.target.name, derived.target), _LINKS[derived.relation]

    def _pointing(self, vocabulary: Vocabulary) -> Mapping[str, list[str]]:
        """A related link holds both ways. Getty states both, so the AAT need not be read for it."""
        if vocabulary.name not in self._related:
            found = self._related[vocabulary.name] = defaultdict(list)
            for uri in vocabulary.concepts if vocabulary.name != aat.NAME else ():
                for other in vocabulary[uri].related:
                    if other in vocabulary and uri not in vocabulary[other].related:
                        found[other].append(uri)
        return self._related[vocabulary.name]

    def _refuses(self, number: int, way: Way, above: int, paths: Paths) -> bool:
        """Whether a reviewer has ruled out the link that a local concept would inherit along this path."""
        node = self.nodes[number]
        assert isinstance(node, Node)
        review = self.locals.review(node.vocabulary)
        assert review
        passed = [self.nodes[above], *(each for _, each in paths.up_from(above))]
        targets = [each.uri for each in passed if isinstance(each, Node) and each.vocabulary == self.target.name]
        if not targets or way not in (Way.KIND, Way.NARROWER, Way.INSTANCE):
            return False
        state = review.state(node.uri)
        return _inherits_nothing(review, node.uri) or any(state.rejects(uri, Relation.BROAD) for uri in targets)


def _inherits_nothing(review: Review, uri: str) -> bool:
    waits = review.state(uri).stage in (Stage.NO_MATCH, Stage.UNSURE, Stage.HELD)
    return waits or bool(coverage(review).inheritance.stop(uri))
