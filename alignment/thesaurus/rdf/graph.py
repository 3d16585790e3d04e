"""Statements indexed for reading SKOS: which resources are concepts, schemes and collections."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cached_property

from alignment.model import aat
from alignment.model.concept import Label, LinkKind
from alignment.model.relation import SKOS, Relation
from alignment.model.vocabulary import Collection, Statement, reachable
from alignment.thesaurus.rdf import terms
from alignment.thesaurus.rdf.terms import FOAF, ISO, RDF, RDFS, TYPE, XL

UP = {SKOS + "broader": LinkKind.UNTYPED} | {f"{ISO}broader{end}": kind for kind, end in terms.ISO_KINDS.items()}
DOWN = {predicate.replace("#broader", "#narrower"): kind for predicate, kind in UP.items()}
RELATIONS = {*UP, *DOWN, SKOS + "related", SKOS + "broaderTransitive", SKOS + "narrowerTransitive"}
LABELS = {f"{SKOS}{kind}Label": kind for kind in terms.LABEL_KINDS}
XL_LABELS = {f"{XL}{kind}Label": kind for kind in terms.LABEL_KINDS}
NOTES = {SKOS + kind: kind for kind in terms.NOTE_KINDS}
MAPPINGS = {relation.uri: relation for relation in Relation}
IMAGES = {FOAF + "depiction", FOAF + "img", "http://schema.org/image", "https://schema.org/image"}
_GROUPS = {SKOS + "Collection", SKOS + "OrderedCollection", ISO + "ThesaurusArray", ISO + "ConceptGroup"}


class Graph:
    def __init__(self, statements: Iterable[Statement]) -> None:
        self.statements = list(dict.fromkeys(statements))
        self.about: dict[str, list[Statement]] = defaultdict(list)
        self.using: dict[str, list[Statement]] = defaultdict(list)
        for each in self.statements:
            self.about[each.subject].append(each)
            self.using[each.predicate].append(each)
        self._minted: Counter[str] = Counter()

    def values(self, subject: str, *predicates: str) -> list[Statement]:
        return [each for each in self.about.get(subject, ()) if each.predicate in predicates]

    def subjects(self, *predicates: str) -> list[str]:
        return [each.subject for predicate in predicates for each in self.using[predicate]]

    def objects(self, *predicates: str) -> list[str]:
        return [each.value for predicate in predicates for each in self.using[predicate] if each.tag is None]

    def instances(self, *classes: str) -> list[str]:
        typed = self.using[TYPE]
        numbers = (number for kind in self.with_subclasses(*classes) for number in self._typings.get(kind, ()))
        return [typed[number].subject for number in sorted(numbers)]

    def with_subclasses(self, *classes: str) -> set[str]:
        return {kind for top in classes for kind in (top, *reachable(top, lambda x: self._below.get(x, ())))}

    @cached_property
    def _below(self) -> dict[str, list[str]]:
        below = defaultdict(list)
        for each in self.using[RDFS + "subClassOf"]:
            below[each.value].append(each.subject)
        return below

    @cached_property
    def _typings(self) -> dict[str, list[int]]:
        """For each class, its places among the rdf:type statements."""
        typings = defaultdict(list)
        for number, each in enumerate(self.using[TYPE]):
            typings[each.value].append(number)
        return typings

    def schemes(self) -> list[str]:
        """The scheme with the most concepts first."""
        used = Counter(self.objects(SKOS + "inScheme", SKOS + "topConceptOf") + self.subjects(SKOS + "hasTopConcept"))
        typed = set(self.instances(SKOS + "ConceptScheme"))
        return sorted({*typed, *used}, key=lambda uri: (uri not in typed, -used[uri], uri))

    def groups(self) -> list[str]:
        return list(dict.fromkeys(self.instances(*_GROUPS) + self.subjects(SKOS + "member", SKOS + "memberList")))

    def concepts(self) -> list[str]:
        """Typed concepts, and whatever SKOS relations and labels show to be one.

        A URI that a typed concept points to, and of which the file says nothing, is a link to the outside.
        """
        typed = set(self.instances(SKOS + "Concept", ISO + "ThesaurusConcept"))
        links = [each for predicate in RELATIONS for each in self.using[predicate] if each.tag is None]
        implied = {each.subject for each in links}
        implied.update(each.value for each in links if each.value in self.about or each.subject not in typed)
        implied.update(self.subjects(SKOS + "topConceptOf"))
        implied.update(uri for uri in self.objects(SKOS + "hasTopConcept") if uri in self.about or not typed)
        members = {*self.subjects(SKOS + "inScheme", *MAPPINGS), *self.objects(SKOS + "member")}
        named = set(self.subjects(*LABELS, *XL_LABELS))
        implied.update(uri for uri in named if uri in members or not self.values(uri, TYPE))
        implied.update(uri for uri in self.subjects(SKOS + "inScheme") if not self.values(uri, TYPE))
        implied -= {*self.schemes(), *self.groups(), *self.instances(XL + "Label")}
        # Publishers also state links to other vocabularies from the far side, which makes those no concepts here.
        implied -= set(self.objects(*MAPPINGS)) - named - set(self.subjects(SKOS + "inScheme")) if typed else set()
        implied -= {uri for uri in implied - typed if self._only_mirrors(uri, typed)}
        found = typed | implied
        if own := {uri for uri in found if not aat.to_uri(uri)}:
            found = own | (typed & named & set(self.subjects(SKOS + "inScheme")))
        if not found:
            return []
        in_order = dict.fromkeys([*self.about, *(each.value for each in self.statements if each.tag is None)])
        return [uri for uri in in_order if uri in found]

    def _only_mirrors(self, uri: str, typed: set[str]) -> bool:
        """Whether all that is said of a resource is the way back along typed concepts' links to it."""
        said = self.about.get(uri, ())
        return bool(said) and all(
            each.predicate in RELATIONS and each.value in typed and any(x.value == uri for x in self.about[each.value])
            for each in said
        )

    def collection(self, uri: str) -> Collection:
        labels = [
            Label(each.value, terms.language_of(each), LABELS.get(each.predicate, "pref"))
            for each in self.values(uri, *LABELS) or self.values(uri, RDFS + "label")
        ]
        lists = self.values(uri, SKOS + "memberList")
        members = [item for each in lists for item in self.items(each.value)]
        members += [each.value for each in self.values(uri, SKOS + "member") if each.tag is None]
        return Collection(uri, tuple(labels), tuple(dict.fromkeys(members)), bool(lists))

    def minted(self, blank: str, root: str) -> str:
        labels = sorted(each.value for each in self.values(blank, SKOS + "prefLabel"))
        word = "-".join((labels[0] if labels else blank[2:]).lower().split())
        self._minted[word] += 1
        suffix = f"-{self._minted[word]}" if self._minted[word] > 1 else ""
        return terms.escaped_uri(f"{root}{word}{suffix}")

    def items(self, head: str) -> list[str]:
        """The members of an RDF list."""
        cells = [head, *reachable(head, lambda cell: (each.value for each in self.values(cell, RDF + "rest")))]
        return [each.value for cell in cells for each in self.values(cell, RDF + "first")]
