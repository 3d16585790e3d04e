"""rdflib graphs in and out, and their files in an order that depends only on what they say."""

import contextlib
import re
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from itertools import chain
from pathlib import Path
from typing import Any

import orjson
from rdflib import BNode, Graph, Literal, URIRef
from rdflib.plugins.serializers.jsonld import Converter
from rdflib.plugins.serializers.turtle import TurtleSerializer
from rdflib.plugins.shared.jsonld.context import Context
from rdflib.plugins.stores.memory import SimpleMemory
from rdflib.store import Store
from rdflib.term import Node

from alignment.model.vocabulary import Statement

_PLAIN_NAME = re.compile(r"(.*[/#])(\w+)", re.ASCII)


def graph(statements: Iterable[Statement], prefixes: Mapping[str, str], store: Store | str = "SimpleMemory") -> Graph:
    """These stores keep the order of the statements, where rdflib's usual one has another order in each run."""
    made = Graph(store, bind_namespaces="none")
    for prefix, namespace in prefixes.items():
        made.bind(prefix, namespace)

    @cache
    def node(value: str, tag: str | None = None) -> BNode | URIRef | Literal:
        if tag is None:
            return BNode(value[2:]) if value.startswith("_:") else URIRef(value)
        if tag.startswith("@"):
            return Literal(value, lang=tag[1:])
        return Literal(value, datatype=tag or None, normalize=False)

    for subject, predicate, value, tag in statements:
        made.store.add((node(subject), node(predicate), node(value, tag)), made)
    return made


def triples(given: Graph) -> Iterator[tuple[str, str, str]]:
    """Sorted, since a graph from elsewhere has no order."""
    return iter(sorted((str(s), str(p), str(o)) for s, p, o in given.triples((None, None, None))))


@contextlib.contextmanager
def as_file(given: Graph) -> Iterator[Path]:
    """A graph from elsewhere as a temporary file, so that it is read and mended like any other RDF."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "Graph.nt")
        path.write_bytes(b"\n".join(sorted(given.serialize(format="nt", encoding="utf-8").split(b"\n"))))
        yield path


def write(statements: Iterable[Statement], prefixes: Mapping[str, str], path: Path, syntax: str) -> None:
    """`syntax` is rdflib's name: turtle, xml, nt or json-ld."""
    made = graph(statements, prefixes, _BySubject())
    with path.open("wb") as file:
        if syntax == "turtle":
            _Turtle(made).serialize(file)
        elif syntax == "json-ld":
            nodes = sorted(
                _JsonLd(Context(), use_native_types=False, use_rdf_type=False).from_graph(made),
                key=lambda each: each["@id"],
            )
            file.write(b"[\n" + b",\n".join(map(orjson.dumps, nodes)) + b"\n]\n")
        else:
            made.serialize(file, syntax, encoding="utf-8")


class _BySubject(SimpleMemory):
    """A store for a graph that is only written out. That needs one index, and SimpleMemory builds three."""

    def __init__(self) -> None:
        super().__init__()
        self._about: dict[Node, dict[Any, None]] = defaultdict(dict)

    def add(self, triple: Any, context: Any, quoted: bool = False) -> None:
        self._about[triple[0]][triple] = None

    def triples(self, triple_pattern: Any, context: Any = None) -> Iterator[Any]:
        subject, predicate, value = triple_pattern
        for triple in chain(*self._about.values()) if subject is None else self._about.get(subject, ()):
            if (predicate is None or predicate == triple[1]) and (value is None or value == triple[2]):
                yield triple, ()


class _JsonLd(Converter):
    def to_collection(self, graph: Graph, l_: Any) -> None:
        """Mappings hold no RDF lists, and looking for one at every value takes much of the time."""


class _Turtle(TurtleSerializer):
    """Spells each node once, which halves the time, and leaves numbers as they are, where rdflib would round them."""

    def preprocess(self) -> None:
        self._prefixes = {str(namespace): prefix for prefix, namespace in self.store.namespaces()}
        self._spelled: dict[Node, str] = {}
        for prefix, namespace in self.store.namespaces():
            self.addNamespace(prefix, namespace)

    def orderSubjects(self) -> list[Any]:
        return list(dict.fromkeys(self.store.subjects()))

    def sortProperties(self, properties: Any) -> list[Any]:
        return list(properties)

    def path(self, node: Node, position: int, newline: bool = False) -> None:
        """Mappings have no blank nodes to nest."""
        self.p_default(node, position, newline)

    def label(self, node: Node, position: int) -> str:
        if (spelled := self._spelled.get(node)) is None:
            spelled = self._spelled[node] = self.keywords.get(node) or self._spell(node)
        return spelled

    def _spell(self, node: Node) -> str:
        if isinstance(node, Literal):
            return f"{Literal(str(node)).n3()}^^{self._spell(node.datatype)}" if node.datatype else node.n3()
        parts = _PLAIN_NAME.fullmatch(str(node))
        return f"{self._prefixes[parts[1]]}:{parts[2]}" if parts and parts[1] in self._prefixes else node.n3()
