"""SKOS: plain mapping triples, each with an rdf:Statement that says who made it and when."""

import contextlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import repeat
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pyoxigraph
from pyoxigraph import RdfFormat

from alignment.exchange import dates, spelling
from alignment.exchange.statement import (
    ORCID,
    SEMAPV,
    Assertion,
    MappingSet,
    OtherOpinion,
    agent_uri,
    justification_of,
    moment,
    printable,
    scheme_of,
)
from alignment.model import aat
from alignment.model.decision import Creator, Verdict
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.model.relation import SKOS, Relation
from alignment.model.vocabulary import Statement
from alignment.thesaurus.rdf import parse
from alignment.thesaurus.rdf.terms import DC, DCT, FOAF, OWL, RDF, RDFS, XSD, escaped_uri, is_uri, to_triple

if TYPE_CHECKING:
    from rdflib import Graph

PROV = "http://www.w3.org/ns/prov#"
VOID = "http://rdfs.org/ns/void#"
SSSOM = "https://w3id.org/sssom/"
_PREFIXES = {
    **{"aat": aat.NAMESPACE, "skos": SKOS, "rdf": RDF, "rdfs": RDFS, "xsd": XSD},
    **{"dcterms": DCT, "prov": PROV, "void": VOID, "sssom": SSSOM},
}
# For each extension, the syntax by rdflib's name and by pyoxigraph's.
SYNTAXES = {
    ".ttl": ("turtle", RdfFormat.TURTLE),
    ".rdf": ("xml", RdfFormat.RDF_XML),
    ".xml": ("xml", RdfFormat.RDF_XML),
    ".nt": ("nt", RdfFormat.N_TRIPLES),
    ".jsonld": ("json-ld", RdfFormat.JSON_LD),
    ".json": ("json-ld", RdfFormat.JSON_LD),
}
# A graph holds all its triples in memory. More links than this are streamed, without one.
MOST_IN_A_GRAPH = 20_000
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
    SSSOM + "mapping_justification": "justification",
    SSSOM + "subject_label": "source_label",
    SSSOM + "object_label": "target_label",
    SSSOM + "predicate_modifier": "modifier",
    SKOS + "prefLabel": "labels",
    VOID + "objectsTarget": "linkset",
}
_Described = dict[str, dict[str, str]]
_REIFYING = [RDF + part for part in ("subject", "predicate", "object")]


def write(mappings: MappingSet, path: Path) -> None:
    name, streamed = SYNTAXES.get(path.suffix.lower(), SYNTAXES[".ttl"])
    if len(mappings.statements) > MOST_IN_A_GRAPH:
        pyoxigraph.serialize(map(to_triple, _statements(mappings)), path, streamed, prefixes=_PREFIXES)
    else:
        from alignment.exchange import graphs

        graphs.write(_statements(mappings), _PREFIXES, path, name)


def graph(mappings: MappingSet) -> "Graph":
    from alignment.exchange import graphs

    return graphs.graph(_statements(mappings), _PREFIXES)


def _uri(uri: str) -> str:
    if not is_uri(escaped := escaped_uri(uri)):
        raise AlignmentError(f"“{uri}” is not a URI that RDF allows. Correct it, or export csv.")
    return escaped


def _texts(subject: str, *facts: tuple[str, str]) -> Iterator[Statement]:
    return (Statement(subject, name, printable(text), "") for name, text in facts if text)


def _statements(mappings: MappingSet) -> Iterator[Statement]:
    uri, whole, settings = cache(_uri), _uri(mappings.uri), mappings.source.settings
    yield Statement(whole, RDF + "type", VOID + "Linkset")
    yield from _texts(whole, (DCT + "title", mappings.title), (DCT + "publisher", settings.publisher))
    if settings.licence.startswith("http"):
        yield Statement(whole, DCT + "license", uri(settings.licence))
    else:
        yield from _texts(whole, (DCT + "license", settings.licence))
    yield from _texts(whole, (DCT + "rights", mappings.attribution))
    yield Statement(whole, VOID + "subjectsTarget", uri(scheme_of(mappings.source)))
    yield Statement(whole, VOID + "objectsTarget", uri(scheme_of(mappings.target)))
    links = [Statement(uri(each.source), each.predicate, uri(each.target)) for each in mappings.statements]
    yield from links
    agents: dict[Creator, str] = {}
    for each, link in zip(mappings.statements, links, strict=True):
        node = each.id
        yield Statement(node, RDF + "type", RDF + "Statement")
        yield from map(Statement, repeat(node), _REIFYING, link[:3])
        # The label lets a later load see that the URI has passed to another term. The AAT's URIs never do.
        target_label = "" if mappings.target.name == aat.NAME else each.target_label
        yield from _texts(node, (SSSOM + "subject_label", each.source_label), (SSSOM + "object_label", target_label))
        yield from _provenance(node, each, agents)
    for creator, agent in agents.items():
        yield Statement(agent, RDF + "type", PROV + "Agent")
        yield from _texts(agent, (RDFS + "label", str(creator)))


def _provenance(node: str, each: Assertion, agents: dict[Creator, str]) -> Iterator[Statement]:
    def agent(creator: Creator) -> str:
        return agents.get(creator) or agents.setdefault(creator, _uri(agent_uri(creator)))

    if each.derived_from:
        yield Statement(node, PROV + "wasDerivedFrom", _uri(each.derived_from))
    if each.creator:
        yield Statement(node, DCT + "creator", printable(str(each.creator)), "")
        yield Statement(node, PROV + "wasAttributedTo", agent(each.creator))
    if each.time:
        yield Statement(node, DCT + "created", moment(each.time), XSD + "dateTime")
    yield from (
        Statement(node, DCT + "contributor", agent(second.creator)) for second in each.seconds if second.creator
    )
    if each.reviewed:
        yield Statement(node, SSSOM + "review_date", each.reviewed, XSD + "date")
    if each.confidence is not None:
        yield Statement(node, SSSOM + "confidence", str(float(each.confidence)), XSD + "double")
    if each.justification:
        yield Statement(node, SSSOM + "mapping_justification", SEMAPV + each.justification)
    if each.comment:
        yield Statement(node, RDFS + "comment", printable(each.comment), "")


def read(path: Path, notices: list[Notice]) -> list[Assertion]:
    """A sound file is streamed, which takes a third of the memory. Any other goes through the forgiving parser."""
    with contextlib.suppress(SyntaxError, ValueError, AttributeError), path.open("rb") as file:
        # A document type may declare entities, and only the forgiving parser guards against those.
        if (syntax := SYNTAXES.get(path.suffix.lower())) and b"<!DOCTYPE" not in path.read_bytes().upper():
            quads: Iterable[Any] = pyoxigraph.parse(file, syntax[1])
            if found := read_triples((quad.subject.value, quad.predicate.value, quad.object.value) for quad in quads):
                return found
    return read_triples(each[:3] for each in parse.statements(path, notices))


def read_triples(triples: Iterable[tuple[str, str, str]]) -> list[Assertion]:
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
        (facts["source"], facts.get("predicate", ""), facts.get("target", "")): facts
        for facts in described.values()
        if "source" in facts
    }
    # A denied link is described, but not stated.
    links |= {link: None for link, facts in reified.items() if "modifier" in facts and link[1] in _VERDICTS}
    whole = next((facts for facts in described.values() if "linkset" in facts), {})
    statements: list[Assertion] = []
    for number, link in enumerate(sorted(links), 1):
        with spelling.row(statements, f"link {number}") as each:
            each.source, each.verdict, each.target = link[0], _VERDICTS[link[1]], link[2]
            _describe(each, reified.get(link, {}), whole, described)
    return statements


def _describe(each: Assertion, facts: dict[str, str], whole: dict[str, str], described: _Described) -> None:
    def label(uri: str) -> str:
        """Of several languages any will do, since a term agrees with its id by any of its labels."""
        return described[uri].get("labels", "").partition("\n")[0] if uri in described else ""

    def person(written: str, address: str = "") -> Creator | None:
        names = (described.get(line, {}).get("name", line).partition("\n")[0] for line in written.split("\n"))
        return spelling.person("; ".join(names), address or (written if written.startswith(ORCID) else ""))

    each.source_label = facts.get("source_label") or label(each.source)
    each.target_label = facts.get("target_label") or label(each.target)
    if "modifier" in facts:  # SSSOM has only one, which is "Not"
        each.verdict, each.rejected = Verdict.REJECT, each.relation
    each.derived_from, each.comment = facts.get("support", ""), facts.get("comment", "")
    each.creator = person(facts.get("creator") or facts.get("agent", ""), facts.get("agent", ""))
    each.justification = justification_of(facts.get("justification", ""))
    each.signed = bool(each.creator)
    each.creator = each.creator or person(whole.get("creator", ""))
    each.time = dates.time((facts.get("date") or whole.get("date", "")).partition("\n")[0])
    each.confidence = spelling.confidence(facts.get("confidence"))
    if "reviewers" in facts:
        reviewed = dates.time(facts.get("reviewed", "").partition("\n")[0])
        each.seconds = tuple(OtherOpinion(person(line), reviewed) for line in facts["reviewers"].split("\n"))
