"""From classification to descriptive semantics: a thesaurus as OWL, as far as someone has said what it means."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import count
from pathlib import Path

from pyoxigraph import RdfFormat

from alignment.model.concept import Concept, LinkKind
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.model.relation import SKOS
from alignment.model.vocabulary import Statement, Vocabulary
from alignment.thesaurus import identity
from alignment.thesaurus.ontologies.names import LANGUAGE
from alignment.thesaurus.ontologies.ontology import CONFORMS_TO_OWL, SUBCLASS, Link
from alignment.thesaurus.ontologies.roles import ASSOCIATIVE
from alignment.thesaurus.rdf import terms
from alignment.thesaurus.rdf import writing as skos
from alignment.thesaurus.rdf.terms import OWL, RDFS, TYPE

FORMATS = {**skos.FORMATS, ".owl": RdfFormat.RDF_XML}


class Sort(StrEnum):
    CLASS = "class"
    INDIVIDUAL = "individual"


@dataclass(frozen=True)
class Meaning:
    """What is known. Both ends of every link here have a sort, and one that suits the link."""

    sorts: Mapping[str, Sort]
    kinds: Mapping[tuple[str, str], LinkKind]  # by (child, parent)
    relations: Iterable[Link]  # each property as its URI, or as the name that a person gave it


def write(vocabulary: Vocabulary, meaning: Meaning, path: Path, notices: list[Notice]) -> None:
    if path.suffix.lower() not in FORMATS:
        raise AlignmentError(f"“{path.name}” names no format. End it with .ttl, .owl, .rdf, .jsonld or .nt.")
    found = skos.public(vocabulary, _Writer(vocabulary, meaning).statements())
    if vocabulary.settings.base_uri:
        found = [each._replace(predicate=vocabulary.public_uri(each.predicate)) for each in found]
    skos.save(found, path, FORMATS[path.suffix.lower()], vocabulary.name, notices)


def is_address(name: str) -> bool:
    return bool(re.match(r"\w+://|urn:", name)) and terms.is_uri(name)


class _Writer:
    """What has no meaning yet stays SKOS, so that converting the result gives the whole thesaurus back."""

    def __init__(self, vocabulary: Vocabulary, meaning: Meaning) -> None:
        self.vocabulary, self.meaning = vocabulary, meaning
        self.header = skos.scheme_of(vocabulary)
        self.space = self.header if self.header.endswith(("/", "#", ":")) else self.header + "#"
        self.taken = set(vocabulary.concepts)
        self.properties: dict[str, str] = {}
        self.declarations: list[Statement] = []
        self.blanks = (f"_:restriction{number}" for number in count())
        self.relations: dict[str, list[Link]] = defaultdict(list)
        self.settled = set()
        for link in meaning.relations:
            self.relations[link.subject].append(link)
            self.settled |= {(link.subject, link.value), (link.value, link.subject)}

    def statements(self) -> list[Statement]:
        head = [Statement(self.header, TYPE, OWL + "Ontology"), Statement(self.header, *CONFORMS_TO_OWL)]
        head += skos.beyond_concepts(replace(self.vocabulary, statements=()))
        body = [each for concept in self.vocabulary.concepts.values() for each in self._concept(concept)]
        used = {each.predicate for each in (*head, *body, *self.declarations)} - set(self.properties.values())
        annotations = [
            Statement(x, TYPE, OWL + "AnnotationProperty") for x in sorted(used) if not x.startswith(LANGUAGE)
        ]
        return [*head, *annotations, *self.declarations, *body]

    def _concept(self, concept: Concept) -> list[Statement]:
        uri, kinds, sort = concept.uri, self.meaning.kinds, self.meaning.sorts.get(concept.uri)
        declared = {Sort.CLASS: OWL + "Class", Sort.INDIVIDUAL: OWL + "NamedIndividual", None: SKOS + "Concept"}
        found = [Statement(uri, TYPE, declared[sort])]
        found += (
            Statement(uri, RDFS + "label", x.text, terms.tag_for(x.lang)) for x in concept.labels if x.kind == "pref"
        )
        rest = replace(
            concept,
            parents=tuple(each for each in concept.parents if (uri, each.uri) not in kinds),
            related=tuple(each for each in concept.related if (uri, each) not in self.settled),
        )
        found += (each for each in skos.of_concept(rest) if each.subject == uri and each.predicate != TYPE)
        for parent in (each.uri for each in concept.parents if (uri, each.uri) in kinds):
            if kinds[uri, parent] is LinkKind.PART:
                found += self._relation(uri, self._property(""), parent)
            else:
                found.append(Statement(uri, SUBCLASS if kinds[uri, parent] is LinkKind.KIND else TYPE, parent))
        for _, name, other in self.relations.get(uri, ()):
            found += self._relation(uri, self._property(name), other)
        return sorted(found, key=lambda each: each.subject != uri)

    def _relation(self, subject: str, predicate: str, value: str) -> Iterator[Statement]:
        """Between individuals a plain statement. With a class at either end, a restriction."""
        from_class, to_class = (self.meaning.sorts[each] is Sort.CLASS for each in (subject, value))
        if not (from_class or to_class) or predicate.startswith(LANGUAGE):
            yield Statement(subject, predicate, value)
            return
        blank = next(self.blanks)
        yield Statement(subject, SUBCLASS if from_class else TYPE, blank)
        yield Statement(blank, TYPE, OWL + "Restriction")
        yield Statement(blank, OWL + "onProperty", predicate)
        yield Statement(blank, OWL + ("someValuesFrom" if to_class else "hasValue"), value)

    def _property(self, name: str) -> str:
        """Declared on first use. The one without a name is the hierarchy's part-of."""
        key = name if is_address(name) else name.casefold()
        if key not in self.properties:
            label = name or "part of"
            first, *others = re.findall(r"[^\W_]+", label) or ["relation"]
            tail = first[0].lower() + first[1:] + "".join(word[0].upper() + word[1:] for word in others)
            # RDF/XML cannot write a property whose name starts with a digit.
            minted = self.space + ("p" if tail[0].isdigit() else "") + tail
            uri = self.properties[key] = name if is_address(name) else identity.unused(minted, self.taken)
            self.taken.add(uri)
            if not uri.startswith(LANGUAGE):
                self.declarations.append(Statement(uri, TYPE, OWL + "ObjectProperty"))
                self.declarations.append(Statement(uri, *(ASSOCIATIVE if name else (TYPE, OWL + "TransitiveProperty"))))
            if not is_address(name):
                self.declarations.append(Statement(uri, RDFS + "label", label, "" if name else "@en"))
        return self.properties[key]
