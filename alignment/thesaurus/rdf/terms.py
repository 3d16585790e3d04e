"""Namespaces, and the passage between pyoxigraph's terms and the plain statements that are stored."""

import re
from functools import lru_cache
from urllib.parse import quote

from pyoxigraph import BlankNode, Literal, NamedNode, Quad, Triple

from alignment.model import aat
from alignment.model.concept import LinkKind
from alignment.model.relation import SKOS
from alignment.model.vocabulary import Statement

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
OWL = "http://www.w3.org/2002/07/owl#"
XSD = "http://www.w3.org/2001/XMLSchema#"
XL = "http://www.w3.org/2008/05/skos-xl#"
ISO = "http://purl.org/iso25964/skos-thes#"
DC = "http://purl.org/dc/elements/1.1/"
DCT = "http://purl.org/dc/terms/"
FOAF = "http://xmlns.com/foaf/0.1/"
GEO = "http://www.w3.org/2003/01/geo/wgs84_pos#"
TYPE = RDF + "type"

PREFIXES = {
    "rdf": RDF,
    "rdfs": RDFS,
    "owl": OWL,
    "xsd": XSD,
    "skos": SKOS,
    "skosxl": XL,
    "iso-thes": ISO,
    "dc": DC,
    "dcterms": DCT,
    "foaf": FOAF,
    "prov": "http://www.w3.org/ns/prov#",
    "schema": "http://schema.org/",
    "aat": aat.NAMESPACE,
}
KNOWN_PREFIXES = {**PREFIXES, "dct": DCT, "isothes": ISO, "skosthes": ISO, "skos-thes": ISO, "geo": GEO}

LABEL_KINDS = ("pref", "alt", "hidden")
NOTE_KINDS = ("definition", "scopeNote", "note", "example", "historyNote", "editorialNote", "changeNote")
ISO_KINDS = {LinkKind.KIND: "Generic", LinkKind.PART: "Partitive", LinkKind.INSTANCE: "Instantial"}

_STRING = XSD + "string"
_NOT_IN_URIS = re.compile(r'[\x00-\x20\x7f-\x9f<>"{}|\\^`\[\]\ufffd]|%(?![0-9A-Fa-f]{2})')


def is_uri(text: str) -> bool:
    try:
        NamedNode(text)
    except ValueError:
        return False
    return True


def escaped_uri(text: str) -> str:
    """The text with what no URI may hold percent-encoded."""
    if is_uri(text):
        return text
    start, mark, fragment = _NOT_IN_URIS.sub(lambda found: quote(found[0], safe=""), text.strip()).partition("#")
    return start + mark + fragment.replace("#", "%23")


@lru_cache(maxsize=1024)
def is_language_tag(tag: str) -> bool:
    try:
        Literal("", language=tag)
    except ValueError:
        return False
    return True


def language_of(statement: Statement) -> str:
    return statement.tag[1:] if statement.tag and statement.tag.startswith("@") else ""


def tag_for(lang: str) -> str:
    return f"@{lang}" if lang else ""


def shortened(uri: str) -> str:
    return next((f"{name}:{uri[len(space) :]}" for name, space in PREFIXES.items() if uri.startswith(space)), uri)


def to_statement(triple: Triple | Quad) -> Statement:
    subject, predicate, value = _name(triple.subject), triple.predicate.value, triple.object
    if not isinstance(value, Literal):
        return Statement(subject, predicate, _name(value))
    lang = value.language
    tag = f"@{lang}" if lang else value.datatype.value
    return Statement(subject, predicate, value.value, "" if tag == _STRING else tag)


def to_triple(statement: Statement) -> Triple:
    subject, predicate, value, tag = statement
    if tag is None:
        return Triple(_node(subject), NamedNode(predicate), _node(value))
    if tag.startswith("@"):
        return Triple(_node(subject), NamedNode(predicate), Literal(value, language=tag[1:]))
    return Triple(_node(subject), NamedNode(predicate), Literal(value, datatype=NamedNode(tag) if tag else None))


def _name(node: object) -> str:
    return node.value if isinstance(node, NamedNode) else str(node)


def _node(name: str) -> NamedNode | BlankNode:
    return BlankNode(name[2:]) if name.startswith("_:") else NamedNode(name)
