"""What an ontology describes: its classes, its individuals, and the links between them."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from alignment.model import aat
from alignment.model.relation import SKOS
from alignment.model.vocabulary import Statement, reachable
from alignment.thesaurus.ontologies import names
from alignment.thesaurus.ontologies.names import LANGUAGE, is_blank
from alignment.thesaurus.rdf.graph import DOWN, IMAGES, UP, Graph
from alignment.thesaurus.rdf.terms import DCT, ISO, OWL, RDFS, TYPE, XL, language_of

SUBCLASS, EQUIVALENT, SAME = RDFS + "subClassOf", OWL + "equivalentClass", OWL + "sameAs"
# In the header of an exported thesaurus, which is an ontology however much of it is still SKOS.
CONFORMS_TO_OWL = (DCT + "conformsTo", "http://www.w3.org/TR/owl2-syntax/")
THESAURUS = (SKOS, XL, ISO)

_CLASSES = (RDFS + "Class", OWL + "Class", OWL + "DeprecatedClass")
_APPARATUS = (
    *(SKOS + name for name in ("ConceptScheme", "Collection", "OrderedCollection")),
    *(XL + "Label", ISO + "ThesaurusArray", ISO + "ConceptGroup", OWL + "Ontology", RDFS + "Datatype"),
)
_OF_PROPERTIES = (RDFS + "subPropertyOf", RDFS + "domain", RDFS + "range", OWL + "inverseOf")
_AT_LEAST = (OWL + "minQualifiedCardinality", OWL + "qualifiedCardinality")


class Link(NamedTuple):
    subject: str
    predicate: str  # SUBCLASS, TYPE or a property
    value: str


def recognised(statements: Sequence[Statement]) -> "Ontology | None":
    """The ontology, unless these are the statements of a SKOS thesaurus, which may declare a few classes too."""
    signs = {*_CLASSES, OWL + "NamedIndividual", CONFORMS_TO_OWL[1]}
    if not any(each.value in signs or each.predicate == SUBCLASS for each in statements):
        return None
    ontology = Ontology(statements)
    graph = ontology.graph
    if ontology.was_thesaurus:
        return ontology
    concepts = set(graph.concepts()) - (ontology.declared - ontology.skos_concepts)
    of_skos = (x for x in {*ontology.declared, *graph.objects(SUBCLASS)} if x.startswith(THESAURUS))
    own = ontology.declared - concepts - graph.with_subclasses(*of_skos)
    if not concepts:
        return ontology if own or graph.instances(OWL + "NamedIndividual") else None
    plain = concepts - {each.subject for each in graph.using[TYPE] if each.value in own}
    has_tree = any(each.subject in own and each.value in own for each in graph.using[SUBCLASS])
    return ontology if len(own) > len(plain if has_tree else concepts) else None


class Ontology:
    """Restrictions and other blank nodes are never among its classes or individuals."""

    def __init__(self, statements: Iterable[Statement]) -> None:
        self.graph = graph = Graph(statements)
        self.imports = list(dict.fromkeys(graph.objects(OWL + "imports")))
        headers = [uri for uri in graph.instances(OWL + "Ontology") if not is_blank(uri)]
        self.header = min(headers, key=self.imports.__contains__, default="")
        self.was_thesaurus = any(each[1:3] == CONFORMS_TO_OWL for each in graph.about.get(self.header, ()))
        typed = self._terms(graph.instances(*_CLASSES))
        spaces = {names.split(uri)[0] for uri in typed}
        # An extension may place another ontology's class under one of its own. That does not declare it.
        below = (x for x in graph.subjects(SUBCLASS) if x not in typed and (not typed or names.split(x)[0] in spaces))
        self.declared = typed | self._terms(below)
        self.skos_concepts = self._terms((*graph.instances(SKOS + "Concept"), *graph.subjects(*UP, *DOWN)))

    @cached_property
    def properties(self) -> set[str]:
        kinds = {x.value for x in self.graph.using[TYPE]}
        typed = self.graph.instances(*(x for x in kinds if x.startswith(LANGUAGE) and x.endswith("Property")))
        named = self.graph.objects(RDFS + "subPropertyOf", OWL + "inverseOf")
        return {*typed, *named, *self.graph.subjects(*_OF_PROPERTIES)} - self.declared

    @cached_property
    def classes(self) -> set[str]:
        """Those declared, those that have instances, and undeclared superclasses in a namespace of the file's own."""
        used = {x.value for x in self.graph.using[TYPE] if x.tag is None and x.subject not in self._not_things}
        above = (x for x in self.graph.objects(SUBCLASS) if x not in self.declared and self._is_own(x))
        return self.declared | self._terms(x for x in (*used, *above) if not x.startswith(THESAURUS))

    @cached_property
    def individuals(self) -> set[str]:
        """What has a class, is declared an individual, or stands at an end of one of the file's own properties."""
        graph = self.graph
        found = self._classed | {
            x for x in graph.instances(OWL + "NamedIndividual", OWL + "Thing") if not self._is_twin(x)
        }
        annotations = set(graph.instances(OWL + "AnnotationProperty"))
        for predicate in [x for x in graph.using if is_relation(x) and x not in annotations]:
            if predicate in self.properties or self._is_own(predicate):
                said = (x for x in graph.using[predicate] if x.tag is None and x.subject not in self._not_things)
                ends = (end for x in said for end in (x.subject, x.value))
                found.update(x for x in ends if x not in found and x not in self.skos_concepts and self._is_own(x))
        return self._terms(found) - self._not_things - self.classes

    @cached_property
    def concepts(self) -> list[str]:
        """Classes, individuals, and SKOS concepts that are neither, in the order of the file."""
        found = self.classes | self.individuals | (self.skos_concepts - self._not_things)
        return [*(uri for uri in self.graph.about if uri in found), *sorted(found.difference(self.graph.about))]

    @cached_property
    def links(self) -> list[Link]:
        """Is-a, instance-of and properties, also where class expressions imply them. Values may lie outside."""
        found: list[Link] = []
        unions = self.declared.intersection(self.graph.subjects(OWL + "unionOf", OWL + "disjointUnionOf"))
        for uri in self.concepts:
            for _, predicate, value, tag in self.graph.about.get(uri, ()):
                if tag is not None:
                    continue
                if predicate in (SUBCLASS, TYPE):
                    if not value.startswith(LANGUAGE):
                        found += self._implied(uri, predicate, value)
                elif predicate == EQUIVALENT and is_blank(value):
                    found += [*self._implied(uri, SUBCLASS, value), *self._united(uri, value)]
                elif predicate == OWL + "intersectionOf":
                    found += (x for part in self.graph.items(value) for x in self._implied(uri, SUBCLASS, part))
                elif is_relation(predicate):
                    found.append(Link(uri, predicate, value))
            if uri in unions:
                found += self._united(uri, uri)
        unnamed = ("_:", *LANGUAGE)
        return [
            each
            for each in dict.fromkeys(found)
            if each.subject != each.value
            and not is_blank(each.subject)
            and not each.value.startswith(unnamed)
            and not (each.predicate == TYPE and each.value.startswith(THESAURUS))
        ]

    def superclasses(self, uri: str) -> list[str]:
        return reachable(
            uri, lambda each: (x.value for x in self.graph.values(each, SUBCLASS) if not is_blank(x.value))
        )

    def label(self, uri: str, languages: Sequence[str] = ()) -> str:
        """Of any resource: in the first of the languages that has one, else in English, else in any."""
        wanted = [tag.partition("-")[0] for tag in (*languages, "en", "")]

        def order(label: Statement) -> tuple[int, bool, int]:
            lang = language_of(label).partition("-")[0]
            rank = wanted.index(lang) if lang in wanted else len(wanted)
            return rank, label.predicate != SKOS + "prefLabel", len(label.value)

        said = self.graph.about.get(uri, ())
        best = min(texts(said, SKOS + "prefLabel", RDFS + "label") or titles(said), key=order, default=None)
        return " ".join(best.value.split()) if best else names.words(uri)

    @cached_property
    def _not_things(self) -> set[str]:
        return {*self.graph.instances(*_APPARATUS), *self.properties, *self.declared}

    @cached_property
    def _classed(self) -> set[str]:
        return {
            x.subject
            for x in self.graph.using[TYPE]
            if x.tag is None and not x.value.startswith((*LANGUAGE, *THESAURUS)) and x.subject not in self._not_things
        }

    @cached_property
    def _spaces(self) -> set[str]:
        return {names.split(uri)[0] for uri in self._terms((*self.declared, *self._classed))}

    @cached_property
    def _equated(self) -> set[str]:
        return {*self.graph.subjects(SAME), *self.graph.objects(SAME)}

    def _terms(self, uris: Iterable[str]) -> set[str]:
        """Without blank nodes, OWL's own terms, and AAT concepts that are only linked to."""
        return {
            uri
            for uri in uris
            if not uri.startswith(("_:", *LANGUAGE))
            and not ("getty" in uri and aat.to_uri(uri) and not self.graph.values(uri, SKOS + "prefLabel"))
        }

    def _is_own(self, uri: str) -> bool:
        return names.split(uri)[0] in self._spaces

    def _is_twin(self, uri: str) -> bool:
        """Editors declare the far end of an owl:sameAs as an individual, though it belongs to another vocabulary."""
        return uri in self._equated and bool(self._spaces) and not self._is_own(uri)

    def _implied(self, uri: str, predicate: str, expression: str) -> Iterator[Link]:
        """What follows from being in a class expression: its named classes, and what it must have a property to."""
        if not is_blank(expression):
            yield Link(uri, predicate, expression)
            return
        graph = self.graph

        def conjuncts(node: str) -> list[str]:
            lists = graph.values(node, OWL + "intersectionOf") if is_blank(node) else []
            return [item for each in lists for item in graph.items(each.value)]

        for node in (expression, *reachable(expression, conjuncts)):
            if not is_blank(node):
                yield Link(uri, predicate, node)
                continue
            some = any(each.value.strip("+0 ") for each in graph.values(node, *_AT_LEAST))
            fillers = graph.values(node, OWL + "someValuesFrom", OWL + "hasValue", *[OWL + "onClass"] * some)
            for on in graph.values(node, OWL + "onProperty"):
                inverses = graph.values(on.value, OWL + "inverseOf") if is_blank(on.value) else []
                for filler in (each.value for each in fillers if each.tag is None):
                    yield Link(filler, inverses[0].value, uri) if inverses else Link(uri, on.value, filler)

    def _united(self, uri: str, expression: str) -> Iterator[Link]:
        for each in self.graph.values(expression, OWL + "unionOf", OWL + "disjointUnionOf"):
            yield from (Link(member, SUBCLASS, uri) for member in self.graph.items(each.value))


def texts(said: Iterable[Statement], *predicates: str) -> list[Statement]:
    return [each for each in said if each.predicate in predicates and each.tag is not None and each.value.strip()]


def titles(said: Sequence[Statement]) -> list[Statement]:
    """Records and people have a title or a name, in any namespace, where terms have a label."""
    return texts(said, *(x.predicate for x in said if x.predicate.endswith(("#title", "/title", "#name", "/name"))))


@lru_cache(maxsize=4096)
def is_relation(predicate: str) -> bool:
    """Whether a predicate relates things, and has no meaning of its own in OWL or in a thesaurus."""
    if predicate.startswith((*LANGUAGE, *THESAURUS)):
        return predicate == RDFS + "seeAlso"
    return predicate not in IMAGES and predicate != DCT + "isReplacedBy"
