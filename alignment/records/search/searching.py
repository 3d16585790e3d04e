"""One query, answered from all the collections of a workspace."""

import threading
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy import sparse

from alignment.model import aat
from alignment.model.errors import AlignmentError, NotFoundError
from alignment.model.notice import Notice
from alignment.records.search import meaning
from alignment.records.search.collections import Collection, CollectionStore
from alignment.records.search.facets import Facet, Facets
from alignment.records.search.spine import Paths, Spine, Start, Switches, Use, Way
from alignment.records.terms import Node, key
from alignment.review.open_workspace import OpenWorkspace
from alignment.storage import files
from alignment.thesaurus.tables.table import tidy

_LONGEST_QUERY = 500


@dataclass(frozen=True)
class Query:
    text: str
    switches: Switches = field(default_factory=Switches)
    collections: Sequence[str] = ()  # by default all
    within: Sequence[str] = ()  # concepts of the target that a record must also stand under
    languages: Sequence[str] = ()  # of the query, and of the labels shown
    start: int = 0
    limit: int | None = 20


class Meant(NamedTuple):
    vocabulary: str
    uri: str
    label: str
    broader: str


class Hop(NamedTuple):
    link: str  # how what came before stands to this concept
    label: str
    uri: str


class Hit(NamedTuple):
    collection: str
    id: str
    title: str
    term: str
    field: str
    path: list[Hop]  # from the term up to what the query means

    @property
    def explanation(self) -> str:
        # A term that is written just as its concept's label needs no mention of that.
        hops = [each for each in self.path if each.link != Way.INDEXED or key(each.label) != key(self.term)]
        return ", which ".join([f"Indexed with “{self.term}”", *(f"{each.link} “{each.label}”" for each in hops)]) + "."


@dataclass(frozen=True)
class Answer:
    meant: list[Meant]
    other_meanings: list[Meant]
    total: int
    hits: list[Hit]
    collections: dict[str, int]  # counted as if no collection were chosen
    narrower: list[Facet]
    hierarchies: list[Facet]

    def as_json(self) -> dict[str, object]:
        return {
            "concepts": [each._asdict() for each in self.meant],
            "other_meanings": [each._asdict() for each in self.other_meanings],
            "total": self.total,
            "records": [
                hit._asdict() | {"path": [each._asdict() for each in hit.path], "explanation": hit.explanation}
                for hit in self.hits
            ],
            "facets": {
                "collections": self.collections,
                "narrower": list(map(_as_json, self.narrower)),
                "hierarchies": list(map(_as_json, self.hierarchies)),
            },
        }


def _as_json(facet: Facet) -> dict[str, object]:
    return facet._asdict() | {"concepts": list(map(_as_json, facet.concepts))}


class Index:
    """The collections and the ways to their terms, as they were when it was made."""

    def __init__(self, workspace: OpenWorkspace, target: str, collections: Sequence[Collection]) -> None:
        self.collections = {each.name: each for each in collections}
        self.spine = Spine(workspace, workspace.vocabulary(target), collections)
        self._items = [item for each in collections for item in each.items]
        self._owner = np.repeat(np.arange(len(collections)), [len(each.items) for each in collections])
        lengths = np.array([len(item.terms) for item in self._items], int)
        self._records = np.repeat(np.arange(len(self._items)), lengths)
        first_term = np.cumsum([0, *(len(each.terms) for each in collections)])
        own = np.fromiter(chain.from_iterable(item.terms for item in self._items), int)
        self._terms = own + first_term[self._owner[self._records]]
        shape = len(self._items), self.spine.uses
        self._facets = Facets(
            self.spine, sparse.csr_array((np.ones(len(own), bool), (self._records, self._terms)), shape)
        )
        self._spelled = defaultdict(list)
        for number, term in enumerate(term for each in collections for term in each.terms):
            self._spelled[key(term.text)].append(number)

    def search(self, workspace: OpenWorkspace, query: Query) -> Answer:
        spine, text = self.spine, tidy(query.text)
        if not text or len(text) > _LONGEST_QUERY:
            raise AlignmentError("Give a term to search for, in any language, or the id or URI of a concept.")
        for name in query.collections:
            CollectionStore(workspace.folder).require(name)
        meant = meaning.find(workspace, spine, text, query.switches, query.languages)
        if not meant.starts and aat.to_uri(text):
            raise NotFoundError(
                f"{text} is not in the loaded release of {aat.called(spine.target.name)}. Check the id."
            )
        nodes = list(dict.fromkeys(each.node for each in meant.starts if isinstance(each.node, Node)))
        # A term that is just what was typed is found even if nothing links it.
        starts = {number: Start(spine.nodes[number]) for number in self._spelled.get(key(text), ())}
        for each in reversed(meant.starts):
            if isinstance(each.node, Node) and each.node in spine.numbers:
                starts[spine.numbers[each.node]] = each
        paths = spine.walk(starts, query.switches)
        best = self._best(paths.terms)
        found = best < len(paths.terms)
        for concept in query.within:
            found &= self._facets.within(spine.target.resolve(concept).uri)
        counts = dict(
            zip(
                self.collections, np.bincount(self._owner[found], minlength=len(self.collections)).tolist(), strict=True
            )
        )
        if query.collections:
            found &= np.array([name in query.collections for name in self.collections])[self._owner]
        records = np.flatnonzero(found)
        shown = records[np.argsort(best[records], kind="stable")][query.start :][: query.limit]
        own = [node.uri for node in nodes if node.vocabulary == spine.target.name]
        return Answer(
            [self._described(node, query.languages) for node in nodes],
            [self._described(node, query.languages) for node in meant.others],
            len(records),
            self._hits(shown.tolist(), best[shown].tolist(), paths, query.languages),
            counts,
            *self._facets.count(found, own, query.languages),
        )

    def _best(self, terms: Sequence[int]) -> np.ndarray:
        """For each record, the first of these terms that it has; past the last if it has none."""
        rank = np.full(self.spine.uses, len(terms))
        rank[np.array(terms, int)] = np.arange(len(terms))
        best = np.full(len(self._items), len(terms))
        np.minimum.at(best, self._records, rank[self._terms])
        return best

    def _hits(self, records: list[int], ranks: list[int], paths: Paths, languages: Sequence[str]) -> list[Hit]:
        spine, hits = self.spine, []
        hops = {
            rank: [
                Hop(way.value, spine.label(node, languages), spine.vocabulary(node).public_uri(node.uri))
                for way, node in paths.up_from(paths.terms[rank])
                if isinstance(node, Node)
            ]
            for rank in set(ranks)
        }
        for record, rank in zip(records, ranks, strict=True):
            item, use = self._items[record], spine.nodes[paths.terms[rank]]
            assert isinstance(use, Use)
            hits.append(
                Hit(use.collection, item.id, item.title, spine.label(use, languages), use.term.field, hops[rank])
            )
        return hits

    def _described(self, node: Node, languages: Sequence[str]) -> Meant:
        vocabulary = self.spine.vocabulary(node)
        broader = [vocabulary.label(each.uri, languages) for each in vocabulary.parents(node.uri)[:1]]
        return Meant(
            node.vocabulary, vocabulary.public_uri(node.uri), vocabulary.label(node.uri, languages), "".join(broader)
        )


class _Kept:
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.collections: dict[str, tuple[object, Collection]] = {}
        self.indexes: dict[str, tuple[object, Index]] = {}


@lru_cache(maxsize=4)
def _kept(workspace: OpenWorkspace) -> _Kept:
    return _Kept()


def index(workspace: OpenWorkspace, target: str = aat.NAME) -> Index:
    """Made again only when a collection, a vocabulary or a decision has changed."""
    shelf, kept = CollectionStore(workspace.folder), _kept(workspace)
    if not shelf.names():
        raise NotFoundError(Notice("no-collections"))
    with kept.lock:
        stamps = {name: files.stamp(shelf.path(name)) for name in shelf.names()}
        for name, stamp in stamps.items():
            if kept.collections.get(name, (None,))[0] != stamp:
                kept.collections[name] = stamp, shelf.load(name)
        kept.collections = {name: kept.collections[name] for name in stamps}
        reviews = [workspace.review(name, target) for name in workspace.library.names() if name != target]
        state = stamps, workspace.vocabulary(target), [(review, len(review.entries)) for review in reviews]
        if kept.indexes.get(target, (None,))[0] != state:
            kept.indexes[target] = state, Index(workspace, target, [each for _, each in kept.collections.values()])
        return kept.indexes[target][1]
