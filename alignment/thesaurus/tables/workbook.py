"""A vocabulary as a spreadsheet that imports back: a sheet of concepts, and one of all other statements."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from alignment.model.concept import Concept, LinkKind
from alignment.model.errors import InputError
from alignment.model.notice import Notice
from alignment.model.relation import SKOS
from alignment.model.vocabulary import Statement, Vocabulary
from alignment.thesaurus.rdf import terms
from alignment.thesaurus.rdf import writing as skos
from alignment.thesaurus.rdf.graph import Graph
from alignment.thesaurus.tables import headers, writing
from alignment.thesaurus.tables.table import OWN_FIRST_HEADER, Table, tidy

SUFFIXES = (".xlsx", ".csv", ".tsv")

_STATEMENTS = ["subject", "predicate", "resource", "text", "language or datatype"]
_ORDER = ("skos:pref", "skos:alt", "skos:hidden", "skos:notation", "skos:broader", "iso-thes:", "skos:related")
_MAIN = "main scheme"


def write(vocabulary: Vocabulary, path: Path, notices: list[Notice]) -> None:
    rows = _concept_rows(vocabulary)
    if path.suffix.lower() != ".xlsx":
        writing.write_csv(path, rows, "\t" if path.suffix.lower() == ".tsv" else ",")
        if vocabulary.statements or vocabulary.collections or vocabulary.settings.title:
            notices.append(Notice("published-concepts-only"))
        return
    scheme, found = skos.scheme_of(vocabulary), skos.beyond_concepts(vocabulary)
    if not vocabulary.scheme:
        # The scheme that was made for the whole also holds the concepts that name another.
        found += dict.fromkeys(x._replace(value=scheme) for x in found if x.predicate == SKOS + "inScheme")
    others = [
        [subject, predicate, *((value, "", "") if tag is None else ("", value, tag))]
        for subject, predicate, value, tag in skos.public(vocabulary, found)
    ]
    others.insert(0, [vocabulary.public_uri(scheme), _MAIN])
    writing.write_xlsx(path, {"concepts": rows, "statements": [_STATEMENTS, *others]})


def holds_statements(table: Table) -> bool:
    return bool(table.sheet.rows) and table.sheet.rows[0][: len(_STATEMENTS)] == _STATEMENTS


def with_statements(vocabulary: Vocabulary, tables: Sequence[Table]) -> Vocabulary:
    found, scheme = list(vocabulary.statements), vocabulary.scheme
    for table in tables:
        for number, (subject, predicate, resource, text, tag, *_) in enumerate(table.sheet.rows[1:], 1):
            if predicate == _MAIN and terms.is_uri(subject):
                scheme = subject
            elif subject or predicate:
                found.append(Statement(subject, predicate, resource or text, None if resource else tag))
                try:
                    terms.to_triple(found[-1])
                except ValueError as error:
                    cure = "Correct or delete the row."
                    raise InputError(
                        table.sheet.file, f"not a statement ({error})", cure, table.place(number)
                    ) from error
    graph = Graph(found)
    return replace(
        vocabulary,
        statements=tuple(graph.statements),
        collections=(*vocabulary.collections, *map(graph.collection, graph.groups())),
        scheme=scheme,
    )


def _concept_rows(vocabulary: Vocabulary) -> list[list[str]]:
    """A header is repeated for each further value, so that no text needs a separator."""
    cells: dict[str, dict[str, list[str]]] = {uri: defaultdict(list) for uri in vocabulary.concepts}
    counts: Counter[str] = Counter()
    exact = set()
    for uri, concept in vocabulary.concepts.items():
        for header, value in _values(concept, vocabulary):
            cells[uri][header].append(value)
            counts[header] = max(counts[header], len(cells[uri][header]))
            if _would_change(header, value):
                exact.add(header)
    order = sorted(
        counts,
        key=lambda x: next(
            (n for n, start in enumerate(_ORDER) if x.startswith(start)), 8 + x.startswith(headers.KEPT)
        ),
    )
    columns = [(header, index) for header in order for index in range(counts[header])]
    titles = [header + ('(separator="")' if header in exact else "") for header, _ in columns]
    return [
        [OWN_FIRST_HEADER, *titles],
        *(
            [
                vocabulary.public_uri(uri),
                *(own[h][index] if index < len(own.get(h, ())) else "" for h, index in columns),
            ]
            for uri, own in cells.items()
        ),
    ]


def _would_change(header: str, value: str) -> bool:
    """Whether an import would split or tidy a value unless told to take it as it is."""
    if header.startswith(headers.KEPT) or re.search("(?i)note|definition|example", header):
        return False
    return bool(re.search(r"##|[;|]|://\S*,", value)) or value != tidy(value)


def _values(concept: Concept, vocabulary: Vocabulary) -> Iterator[tuple[str, str]]:
    public = vocabulary.public_uri
    yield from ((f"skos:{x.kind}Label{terms.tag_for(x.lang)}", x.text) for x in concept.labels)
    yield from ((f"skos:{x.kind}{terms.tag_for(x.lang)}", x.text) for x in concept.notes)
    yield from (("skos:notation", notation) for notation in concept.notations)
    for uri, kind in concept.parents:
        yield "skos:broader", public(uri)
        if kind is not LinkKind.UNTYPED:
            yield f"iso-thes:broader{terms.ISO_KINDS[kind]}", public(uri)
    yield from (("skos:related", public(uri)) for uri in concept.related)
    yield from ((terms.shortened(link.relation.uri), public(link.uri)) for link in concept.links)
    yield from (("foaf:depiction", image) for image in concept.images)
    yield from (("dcterms:isReplacedBy", public(uri)) for uri in concept.replaced_by)
    if concept.obsolete:
        yield "owl:deprecated", "true"
    yield from ((headers.KEPT + header, cell) for header, cell in concept.columns)
