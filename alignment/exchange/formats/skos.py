"""SKOS: plain mapping triples, each with an rdf:Statement that says who made it and when."""

import contextlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import repeat, starmap
from pathlib import Path
from typing import Any

import pyoxigraph
from pyoxigraph import Literal, NamedNode, RdfFormat, Triple, serialize

from alignment.exchange import spelling
from alignment.exchange.statement import (
    ORCID,
    Assertion,
    MappingSet,
    OtherOpinion,
    agent_uri,
    moment,
    printable,
    scheme_of,
)
from alignment.model import aat
from alignment.model.decision import Creator, Verdict
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.model.relation import SKOS, Relation
from alignment.thesaurus.rdf import parse
from alignment.thesaurus.rdf.terms import DC, DCT, FOAF, OWL, RDF, RDFS, XSD, escaped_uri

PROV = "http://www.w3.org/ns/prov#"
VOID = "http://rdfs.org/ns/void#"
SSSOM = "https://w3id.org/sssom/"
_PREFIXES = {
    **{"aat": aat.NAMESPACE, "skos": SKOS, "rdf": RDF, "rdfs": RDFS, "xsd": XSD},
    **{"dcterms": DCT, "prov": PROV, "void": VOID, "sssom": SSSOM},
}
SYNTAXES = {
    ".ttl": RdfFormat.TURTLE,
    ".rdf": RdfFormat.RDF_XML,
    ".xml": RdfFormat.RDF_XML,
    ".nt": RdfFormat.N_TRIPLES,
    ".jsonld": RdfFormat.JSON_LD,
    ".json": RdfFormat.JSON_LD,
}
_VERDICTS = {relation.uri: Verdict(relation) for relation in Relation} | {
    SKOS + "mappingRelation": None,
    OWL + "sameAs": Verdict.EXACT,
    OWL + "equivalentClass": Verdict.EXACT,
}
# What is read about a statement or a person, under the names that we and other tools use for it.
_FIELDS = {
    **dict.fromkeys((RDF + "subject", OWL + "annotatedSource"), "source"),
    **dict.fromkeys((RDF + "predicate", OWL + "annotatedProperty"), "predicate"),
    **dict.fromkeys((RDF + "object", OWL + "annotatedTarget"), "target"),
    **dict.fromkeys((DCT + "creator", DC + "creator"), "creator"),
    **dict.fromkeys((DCT + "created", DCT + "date", DC + "date", PROV + "generatedAtTime"), "date"),
    **dict.fromkeys((RDFS + "label", FOAF + "name"), "name"),
    PROV + "wasAttributedTo": "agent",
    PROV + "wasDerivedFrom": "support",
    DCT + "contributor": "reviewers",
    SSSOM + "review_date": "reviewed",
    SSSOM + "confidence": "confidence",
    RDFS + "comment": "comment",
    VOID + "objectsTarget": "linkset",
}
_Described = dict[str, dict[str, str]]
_term = cache(NamedNode)
_REIFYING = [NamedNode(RDF + part) for part in ("subject", "predicate", "object")]


def write(mappings: MappingSet, path: Path) -> None:
    serialize(_triples(mappings), path, SYNTAXES.get(path.suffix.lower(), RdfFormat.TURTLE), prefixes=_PREFIXES)


def _node(uri: str) -> NamedNode:
    with contextlib.suppress(ValueError):
        return NamedNode(uri)
    try:
        return NamedNode(escaped_uri(uri))
    except ValueError as error:
        raise AlignmentError(f"“{uri}” is not a URI that RDF allows ({error}). Correct it, or export csv.") from error


def _about(subject: str, facts: Iterable[tuple[str, NamedNode | Literal | str]]) -> Iterator[Triple]:
    node = _node(subject)
    for name, value in facts:
        if value != "":
            yield Triple(node, _term(name), Literal(printable(value)) if isinstance(value, str) else value)


def _triples(mappings: MappingSet) -> Iterator[Triple]:
    licence = mappings.source.settings.licence
    yield from _about(
        mappings.uri,
        [
            (RDF + "type", _term(VOID + "Linkset")),
            (DCT + "title", mappings.title),
            (DCT + "publisher", mappings.source.settings.publisher),
            (DCT + "license", _node(licence) if licence.startswith("http") else licence),
            (DCT + "rights", mappings.attribution),
            (VOID + "subjectsTarget", _node(scheme_of(mappings.source))),
            (VOID + "objectsTarget", _node(scheme_of(mappings.target))),
        ],
    )
    links = [(_node(each.source), _term(each.predicate), _node(each.target)) for each in mappings.statements]
    yield from starmap(Triple, links)
    agents: dict[Creator, NamedNode] = {}
    for each, link in zip(mappings.statements, links, strict=True):
        node = NamedNode(each.id)
        yield Triple(node, _term(RDF + "type"), _term(RDF + "Statement"))
        yield from map(Triple, repeat(node), _REIFYING, link)
        for name, value in _provenance(each, agents):
            yield Triple(node, _term(name), value)
    for creator, agent in agents.items():
        yield from _about(agent.value, [(RDF + "type", _term(PROV + "Agent")), (RDFS + "label", str(creator))])


def _provenance(each: Assertion, agents: dict[Creator, NamedNode]) -> Iterator[tuple[str, NamedNode | Literal]]:
    def agent(creator: Creator) -> NamedNode:
        return agents.get(creator) or agents.setdefault(creator, _node(agent_uri(creator)))

    if each.derived_from:
        yield PROV + "wasDerivedFrom", _node(each.derived_from)
    if each.creator:
        yield DCT + "creator", Literal(printable(str(each.creator)))
        yield PROV + "wasAttributedTo", agent(each.creator)
    if each.time:
        yield DCT + "created", Literal(moment(each.time), datatype=_term(XSD + "dateTime"))
    yield from ((DCT + "contributor", agent(second.creator)) for second in each.seconds if second.creator)
    if each.reviewed:
        yield SSSOM + "review_date", Literal(each.reviewed, datatype=_term(XSD + "date"))
    if each.confidence is not None:
        yield SSSOM + "confidence", Literal(each.confidence)
    if each.comment:
        yield RDFS + "comment", Literal(printable(each.comment))


def read(path: Path, notices: list[Notice]) -> list[Assertion]:
    """A sound file is streamed, which takes a third of the memory. Any other goes through the forgiving parser."""
    with contextlib.suppress(SyntaxError, ValueError, AttributeError), path.open("rb") as file:
        # A document type may declare entities, and only the forgiving parser guards against those.
        if (syntax := SYNTAXES.get(path.suffix.lower())) and b"<!DOCTYPE" not in path.read_bytes().upper():
            quads: Iterable[Any] = pyoxigraph.parse(file, syntax)
            if found := _read((quad.subject.value, quad.predicate.value, quad.object.value) for quad in quads):
                return found
    return _read(each[:3] for each in parse.statements(path, notices))


def _read(triples: Iterable[tuple[str, str, str]]) -> list[Assertion]:
    links: dict[tuple[str, str, str], None] = {}
    described: _Described = defaultdict(dict)
    shared = cache(str)  # one copy of each URI and name, where a big file repeats them
    for subject, predicate, value in triples:
        if predicate in _VERDICTS:
            links[shared(subject), shared(predicate), shared(value)] = None
        elif field := _FIELDS.get(predicate):
            facts = described[subject]
            facts[field] = shared(value) if facts.get(field, value) == value else f"{facts[field]}\n{value}"
    reified = {
        (facts["source"], facts.get("predicate"), facts.get("target")): facts
        for facts in described.values()
        if "source" in facts
    }
    whole = next((facts for facts in described.values() if "linkset" in facts), {})
    statements: list[Assertion] = []
    for number, link in enumerate(sorted(links), 1):
        with spelling.row(statements, f"link {number}") as each:
            each.source, each.verdict, each.target = link[0], _VERDICTS[link[1]], link[2]
            _describe(each, reified.get(link, {}), whole, described)
    return statements


def _describe(each: Assertion, facts: dict[str, str], whole: dict[str, str], described: _Described) -> None:
    def person(written: str, address: str = "") -> Creator | None:
        names = (described.get(line, {}).get("name", line).partition("\n")[0] for line in written.split("\n"))
        return spelling.person("; ".join(names), address or (written if written.startswith(ORCID) else ""))

    each.derived_from, each.comment = facts.get("support", ""), facts.get("comment", "")
    each.creator = person(facts.get("creator") or facts.get("agent", ""), facts.get("agent", ""))
    each.signed = bool(each.creator)
    each.creator = each.creator or person(whole.get("creator", ""))
    each.time = spelling.time((facts.get("date") or whole.get("date", "")).partition("\n")[0])
    each.confidence = spelling.confidence(facts.get("confidence"))
    if "reviewers" in facts:
        reviewed = spelling.time(facts.get("reviewed", "").partition("\n")[0])
        each.seconds = tuple(OtherOpinion(person(line), reviewed) for line in facts["reviewers"].split("\n"))
