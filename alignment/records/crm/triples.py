"""Triples as N-Triples terms, written as they come."""

import contextlib
import re
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import pyoxigraph
from pyoxigraph import RdfFormat

from alignment.model import aat
from alignment.model.errors import AlignmentError
from alignment.model.relation import SKOS
from alignment.records.crm.schema import CRM, SCI
from alignment.storage import files
from alignment.thesaurus.rdf import terms
from alignment.thesaurus.rdf.writing import FORMATS

Triple = tuple[str, str, str]
A, LABEL, SEE_ALSO = f"<{terms.TYPE}>", f"<{terms.RDFS}label>", f"<{terms.RDFS}seeAlso>"

_PREFIXES = {"crm": CRM, "sci": SCI, "rdfs": terms.RDFS, "skos": SKOS, "aat": aat.NAMESPACE}
_ESCAPED = re.compile(r'["\\\x00-\x08\x0a-\x1f\ufffe\uffff]')
_ESCAPES = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r"}


def literal(text: str, lang: str = "", datatype: str = "") -> str:
    """What XML cannot hold becomes a space, so that all formats say the same."""
    quoted = '"' + _ESCAPED.sub(lambda found: _ESCAPES.get(found[0], " "), text) + '"'
    return f"{quoted}@{lang}" if lang else f"{quoted}^^<{terms.XSD}{datatype}>" if datatype else quoted


def format_of(path: Path) -> RdfFormat:
    if path.suffix.lower() not in FORMATS:
        raise AlignmentError(f"The name of {path} does not tell its format. End it with .ttl, .nt, .rdf or .jsonld.")
    return FORMATS[path.suffix.lower()]


@contextlib.contextmanager
def writing(path: Path, named: Iterable[str]) -> Iterator[Callable[[Iterable[Triple]], object]]:
    """Yields what writes a batch of triples. Turtle abbreviates the `named` URIs."""
    syntax = format_of(path)
    with files.replacing(path) as temporary:
        if syntax in (RdfFormat.TURTLE, RdfFormat.N_TRIPLES):
            with temporary.open("w", encoding="utf-8", newline="\n") as file:
                if syntax == RdfFormat.TURTLE:
                    file.writelines(f"@prefix {prefix}: <{uri}> .\n" for prefix, uri in _PREFIXES.items())
                    short = _short_names(named)
                    yield lambda batch: file.write(_turtle(batch, short))
                else:
                    yield lambda batch: file.write(_lines(batch))
            return
        with tempfile.TemporaryFile(dir=path.parent) as lines:
            yield lambda batch: lines.write(_lines(batch).encode())
            lines.seek(0)
            read = pyoxigraph.parse(lines, RdfFormat.N_TRIPLES, lenient=True)
            pyoxigraph.serialize(read, temporary, syntax, prefixes=_PREFIXES if syntax == RdfFormat.RDF_XML else None)


def _lines(batch: Iterable[Triple]) -> str:
    return "".join([f"{subject} {predicate} {value} .\n" for subject, predicate, value in batch])


def _turtle(batch: Iterable[Triple], short: dict[str, str]) -> str:
    about = defaultdict(list)
    for subject, predicate, value in batch:
        about[subject].append(f"{short.get(predicate, predicate)} {short.get(value, value)}")
    return "".join(["\n" + subject + " " + " ;\n  ".join(said) + " .\n" for subject, said in about.items()])


def _short_names(named: Iterable[str]) -> dict[str, str]:
    skos = ("Concept", "prefLabel", "exactMatch", "closeMatch", "broadMatch", "narrowMatch", "relatedMatch")
    short = {A: "a"}
    for uri in (*named, LABEL[1:-1], SEE_ALSO[1:-1], *(SKOS + name for name in skos)):
        for prefix, namespace in _PREFIXES.items():
            if uri.startswith(namespace) and re.fullmatch(r"\w[\w.-]*\w", name := uri.removeprefix(namespace)):
                short[f"<{uri}>"] = f"{prefix}:{name}"
    return short
