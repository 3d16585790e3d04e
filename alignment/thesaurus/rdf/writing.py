"""A vocabulary as SKOS, with inverse links, scheme membership and top concepts completed."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

import pyoxigraph
from pyoxigraph import RdfFormat

from alignment.model import aat
from alignment.model.concept import Concept, LinkKind
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.model.relation import SKOS
from alignment.model.vocabulary import PLACEHOLDER_ROOT, Collection, Statement, Vocabulary
from alignment.storage import files
from alignment.thesaurus import identity, settings
from alignment.thesaurus.rdf import terms
from alignment.thesaurus.rdf.terms import DCT, FOAF, ISO, OWL, RDF, TYPE, XSD, tag_for

FORMATS = {
    ".ttl": RdfFormat.TURTLE,
    ".rdf": RdfFormat.RDF_XML,
    ".xml": RdfFormat.RDF_XML,
    ".jsonld": RdfFormat.JSON_LD,
    ".json": RdfFormat.JSON_LD,
    ".nt": RdfFormat.N_TRIPLES,
}
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def write(vocabulary: Vocabulary, path: Path, notices: list[Notice]) -> None:
    save(statements(vocabulary), path, FORMATS[path.suffix.lower()], vocabulary.name, notices)


def save(found: list[Statement], path: Path, syntax: RdfFormat, name: str, notices: list[Notice]) -> None:
    if syntax == RdfFormat.RDF_XML:
        found = _fit_for_xml(found, notices)
    used = {uri for x in found for uri in (x.predicate, x.value if x.tag is None else x.tag) if uri.startswith("http")}
    prefixes = {short: space for short, space in terms.PREFIXES.items() if any(uri.startswith(space) for uri in used)}
    try:
        data = pyoxigraph.serialize(map(terms.to_triple, found), format=syntax, prefixes=prefixes) or b""
    except (ValueError, OSError) as error:
        raise AlignmentError(f"{name} cannot be written as {syntax.name}: {error}. Try Turtle (.ttl).") from error
    if syntax == RdfFormat.RDF_XML:
        data = data.replace(b"\r", b"&#13;")
    with files.replacing(path) as temporary:
        temporary.write_bytes(data)


def scheme_of(vocabulary: Vocabulary) -> str:
    """The vocabulary's own scheme, else its base URI, else the namespace that its concepts share."""
    if vocabulary.scheme:
        return vocabulary.scheme
    spaces = {re.sub(r"[^/#]*$", "", uri) for uri in vocabulary.concepts}
    shared = spaces.pop() if len(spaces) == 1 else ""
    usable = terms.is_uri(shared) and shared.count("/") > 2 and shared not in vocabulary and shared != aat.NAMESPACE
    return shared if usable and not vocabulary.settings.base_uri else identity.root(vocabulary.name)


def statements(vocabulary: Vocabulary) -> list[Statement]:
    """Everything to publish, under public URIs, each subject's statements together."""
    kept = [*beyond_concepts(vocabulary), *_memberships(vocabulary)]
    kept += [
        Statement(x.value, SKOS + "broader", x.subject)
        for x in kept
        if x.predicate == SKOS + "narrower" and x.tag is None
    ]
    kept += [
        Statement(link.uri, link.relation.inverse.uri, uri)
        for uri, concept in vocabulary.concepts.items()
        for link in concept.links
        if link.uri in vocabulary
    ]
    # A literal that came with a datatype is among the kept statements, and is not written again without.
    typed = {each[:3] for each in kept if each.tag and not each.tag.startswith("@")}
    about: dict[str, dict[Statement, None]] = {uri: {} for uri in (scheme_of(vocabulary), *vocabulary.concepts)}
    made = (x for concept in vocabulary.concepts.values() for x in of_concept(concept) if x[:3] not in typed)
    for each in (*made, *kept):
        about.setdefault(each.subject, {})[each] = None
    return public(vocabulary, [each for group in about.values() for each in group])


def public(vocabulary: Vocabulary, found: list[Statement]) -> list[Statement]:
    if not vocabulary.settings.base_uri:
        return found
    own = {uri for each in found for uri in (each.subject, each.value) if uri.startswith(PLACEHOLDER_ROOT)}
    return identity.renamed_statements(found, {uri: vocabulary.public_uri(uri) for uri in own})


def beyond_concepts(vocabulary: Vocabulary) -> list[Statement]:
    """The scheme, the collections, and whatever else the source said."""
    scheme = scheme_of(vocabulary)
    found, outdated = [Statement(scheme, TYPE, SKOS + "ConceptScheme")], set()
    for name, properties in settings.PROPERTIES.items():
        value, before = getattr(vocabulary.settings, name), settings.statements_of(vocabulary, name)
        if before and before[0].value != value:
            outdated |= {each for each in before if each.value == before[0].value}
        value = value or (vocabulary.name if name == "title" else "")
        if value and not (before and before[0].value == value):
            is_link = name != "title" and "://" in value and terms.is_uri(value)
            predicate = DCT + "rights" if name == "licence" and not is_link else properties[0]
            lang = vocabulary.settings.language if name == "title" else ""
            found.append(Statement(scheme, predicate, value, None if is_link else tag_for(lang)))
    kept = [each for each in vocabulary.statements if each not in outdated]
    if not any(x.subject == scheme and x.predicate in (SKOS + "prefLabel", terms.RDFS + "label") for x in kept):
        title = vocabulary.settings.title or vocabulary.name
        found.append(Statement(scheme, terms.RDFS + "label", title, tag_for(vocabulary.settings.language)))
    listed = {each.subject for each in kept if each.predicate == SKOS + "memberList"}
    for number, collection in enumerate(vocabulary.collections):
        found += _collection(collection, number, collection.uri in listed)
    return list(dict.fromkeys([*found, *kept]))


def _collection(collection: Collection, number: int, listed: bool) -> Iterator[Statement]:
    uri = collection.uri
    yield Statement(uri, TYPE, SKOS + ("OrderedCollection" if collection.ordered else "Collection"))
    yield from (Statement(uri, f"{SKOS}{x.kind}Label", x.text, tag_for(x.lang)) for x in collection.labels)
    yield from (Statement(uri, SKOS + "member", member) for member in collection.members)
    if collection.ordered and not listed:
        cells = [*(f"_:list{number}item{index}" for index in range(len(collection.members))), RDF + "nil"]
        yield Statement(uri, SKOS + "memberList", cells[0])
        for cell, member, following in zip(cells, collection.members, cells[1:], strict=False):
            yield from (Statement(cell, RDF + "first", member), Statement(cell, RDF + "rest", following))


def _memberships(vocabulary: Vocabulary) -> Iterator[Statement]:
    """Every concept is in a scheme, and one without a parent is a top concept of each scheme that it is in."""
    main = scheme_of(vocabulary)
    schemes: dict[str, dict[str, None]] = defaultdict(dict)
    tops = set()
    for subject, predicate, value, tag in vocabulary.statements:
        if tag is None and predicate in (SKOS + "inScheme", SKOS + "topConceptOf", SKOS + "hasTopConcept"):
            member, scheme = (value, subject) if predicate == SKOS + "hasTopConcept" else (subject, value)
            schemes[member][scheme] = None
            if predicate != SKOS + "inScheme":
                tops.add((member, scheme))
    for scheme in dict.fromkeys(scheme for each in schemes.values() for scheme in each):
        if scheme not in vocabulary:
            yield Statement(scheme, TYPE, SKOS + "ConceptScheme")
    for uri, concept in vocabulary.concepts.items():
        own = schemes[uri] if schemes[uri] and vocabulary.scheme else {main: None, **schemes[uri]}
        for scheme in own:
            yield Statement(uri, SKOS + "inScheme", scheme)
            if (uri, scheme) in tops or not (concept.parents or concept.obsolete):
                yield from (
                    Statement(uri, SKOS + "topConceptOf", scheme),
                    Statement(scheme, SKOS + "hasTopConcept", uri),
                )


def of_concept(concept: Concept) -> Iterator[Statement]:
    uri = concept.uri
    yield Statement(uri, TYPE, SKOS + "Concept")
    yield from (Statement(uri, f"{SKOS}{x.kind}Label", x.text, tag_for(x.lang)) for x in concept.labels)
    yield from (Statement(uri, SKOS + "notation", notation, "") for notation in concept.notations)
    yield from (Statement(uri, SKOS + note.kind, note.text, tag_for(note.lang)) for note in concept.notes)
    for parent, kind in concept.parents:
        for space, end in ((SKOS, ""), *([] if kind is LinkKind.UNTYPED else [(ISO, terms.ISO_KINDS[kind])])):
            yield from (Statement(uri, f"{space}broader{end}", parent), Statement(parent, f"{space}narrower{end}", uri))
    for other in concept.related:
        yield from (Statement(uri, SKOS + "related", other), Statement(other, SKOS + "related", uri))
    yield from (Statement(uri, link.relation.uri, link.uri) for link in concept.links)
    yield from (
        Statement(uri, FOAF + "depiction", x, None if "/" in x and terms.is_uri(x) else "") for x in concept.images
    )
    yield from (Statement(uri, DCT + "isReplacedBy", other) for other in concept.replaced_by)
    if concept.obsolete:
        yield Statement(uri, OWL + "deprecated", "true", XSD + "boolean")


def _fit_for_xml(found: Iterable[Statement], notices: list[Notice]) -> list[Statement]:
    fitted = []
    for each in found:
        if each.tag is not None and _NOT_IN_XML.search(each.value):
            notices.append(Notice("control-characters-in-xml", each.subject))
            each = each._replace(value=_NOT_IN_XML.sub(" ", each.value))
        fitted.append(each)
    return fitted
