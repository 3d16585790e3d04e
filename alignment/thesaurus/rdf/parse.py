"""The one RDF parser: Turtle, TriG, N-Triples, RDF/XML and JSON-LD. It mends plain faults and fetches nothing."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pyoxigraph
from pyoxigraph import Quad, RdfFormat, Triple

from alignment.model.errors import InputError
from alignment.model.notice import Notice
from alignment.model.vocabulary import PLACEHOLDER_ROOT, Statement
from alignment.storage import limits
from alignment.storage import text as texts
from alignment.thesaurus.rdf import terms, xml

SUFFIXES = (".ttl", ".turtle", ".trig", ".n3", ".nt", ".rdf", ".xml", ".owl", ".skos", ".rdfs", ".jsonld", ".json")

_XML = re.compile(r"\s*<(\?xml|!--|!DOCTYPE|[A-Za-z][\w.-]*(:[\w.-]+)?(\s|>\s*<[\w:]+[\s>]))", re.IGNORECASE)
_TURTLE = re.compile(r"(\s*#.*\n)*\s*(@prefix\s|@base\s|PREFIX +[\w-]*: *<|<\w+:[^\s>]+>\s+(<|a ))")
# Turtle's strings and comments.
_VERBATIM = (
    r'"""(?:[^\\]|\\.)*?"""|' r"'''(?:[^\\]|\\.)*?'''|" r'"(?:[^"\\\n]|\\.)*"|' r"'(?:[^'\\\n]|\\.)*'|#[^\n]*"
)  # fmt: skip
_CURE = "Correct it there, or export the file again."


def looks_like_rdf(path: Path) -> bool:
    if path.suffix.lower() in SUFFIXES:
        return True
    start = texts.read_bytes(path)[:4000].decode("utf-8-sig", "replace")
    return bool(_TURTLE.match(start) or "<rdf:RDF" in start or re.match(r'[\s\[]*\{\s*"@', start))


def triples(path: Path, notices: list[Notice] | None = None) -> list[Triple]:
    """A file's triples as pyoxigraph terms. What was mended is added to `notices`."""
    return [terms.to_triple(each) for each in statements(path, [] if notices is None else notices)]


def statements(path: Path, notices: list[Notice], base: str = PLACEHOLDER_ROOT + "file/") -> list[Statement]:
    """A file's triples as plain values, each once. The content decides the syntax, not the file's name."""
    text = xml.decoded(texts.read_bytes(path), path, notices)
    if re.match(r"\s*<(!DOCTYPE\s+)?html", text, re.IGNORECASE):
        raise InputError(path, "this is a web page, not RDF", "Download the vocabulary's file itself.")
    if _XML.match(text):
        quads = xml.parse(text, path, base, notices)
    elif re.match(r"\s*(\{|\[\s*(\{|\]\s*$))", text):
        quads = _json_ld(text, path, base, notices)
    else:
        quads = _turtle(text, path, base, notices)
    return _sound([terms.to_statement(quad) for quad in quads], text, path, notices)


def _turtle(text: str, path: Path, base: str, notices: list[Notice]) -> list[Quad]:
    # Triples within triples are the one nesting on which the parser would overflow its stack.
    if text.count("<<") > limits.NESTING.most:
        depth = 0
        for found in re.finditer(rf"{_VERBATIM}|<<|>>|<[^<>\s]*>", text):
            if (depth := depth + (found[0] == "<<") - (found[0] == ">>")) > limits.NESTING.most:
                raise limits.NESTING.error(path, f"line {texts.line_at(text, found.start())}")
    # TriG is Turtle with graphs in braces, which are read as one.
    syntax = RdfFormat.TRIG if "{" in text else RdfFormat.TURTLE
    try:
        return list(pyoxigraph.parse(text, syntax, base_iri=base))
    except SyntaxError as error:
        cause = re.sub(r"^Parser error (at|between) [^:]*: ", "", error.msg)
        prefix = re.search(r"prefix ([\w-]+): has not been declared", cause)
        if prefix and (namespace := terms.KNOWN_PREFIXES.get(prefix[1])):
            notices.append(Notice("undeclared-prefix", path.name, prefix=prefix[1], namespace=namespace))
            return _turtle(f"@prefix {prefix[1]}: <{namespace}> . {text}", path, base, notices)
        mended = _mended_turtle(text, cause)
        if mended != text:
            notices.append(Notice("turtle-mended", f"{path.name}, line {error.lineno}", cause=cause))
            return _turtle(mended, path, base, notices)
        raise InputError(path, f"not valid Turtle ({cause})", _CURE, f"line {error.lineno}") from error


def _mended_turtle(text: str, cause: str) -> str:
    """Escapes URIs, writes en_GB as en-GB and ends prefix lines; strings and comments stay as they are."""

    def mend(found: re.Match[str]) -> str:
        if found["uri"] is not None and "IRI" in cause:
            return f"<{terms.escaped_uri(found['uri'])}>" if "\\u" not in found[0].lower() else found[0]
        if found["prefix"]:
            return found[0] + " ."
        return found[0].replace("_", "-") if found["tag"] else found[0]

    tokens = (
        rf"{_VERBATIM}|"
        r'(?P<prefix>@prefix\s+[\w-]*:\s*<[^<>\s]*>(?!\s*(?:#[^\n]*\s*)?\.))|<(?P<uri>[^<>"\n]*)>|'
        r"(?P<tag>(?<=[\"'])@[A-Za-z]+_\w+)"
    )
    return re.sub(tokens, mend, text)


def _json_ld(text: str, path: Path, base: str, notices: list[Notice]) -> list[Quad]:
    try:
        objects = list(_objects(json.loads(text), path))
    except json.JSONDecodeError as error:
        raise InputError(path, f"not valid JSON ({error.msg})", _CURE, f"line {error.lineno}") from error
    except RecursionError as error:
        raise limits.NESTING.error(path) from error
    except ValueError as error:
        raise InputError(path, "the JSON holds an endless number", _CURE) from error
    contexts = [each for node in objects for key in ("@context", "@import") for each in _listed(node.get(key))]
    if remote := next((each for each in contexts if isinstance(each, str)), None):
        cure = "Paste that context into the file, or export the file as Turtle or RDF/XML."
        raise InputError(path, f"its JSON-LD context is elsewhere ({remote}), and nothing is fetched", cure)
    defined = {key for context in contexts if isinstance(context, dict) for key in context}
    unknown = {key for node in objects for key in node if key not in defined and not re.search("^@|:", key)}
    if "@vocab" not in defined and '"@container"' not in text and unknown:
        notices.append(Notice("undefined-json-keys", path.name, keys=sorted(unknown)[:10]))
    try:
        return list(pyoxigraph.parse(text, RdfFormat.JSON_LD, base_iri=base, lenient=True))
    except SyntaxError as error:
        place = f"line {error.lineno}" if error.lineno else ""
        raise InputError(path, f"not valid JSON-LD ({error.msg})", _CURE, place) from error


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _objects(value: Any, path: Path, depth: int = 0) -> Iterator[dict[str, Any]]:
    limits.NESTING.check(depth, path)
    if isinstance(value, dict):
        yield value
    for inner in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        yield from _objects(inner, path, depth + 1)


def _sound(found: list[Statement], text: str, path: Path, notices: list[Notice]) -> list[Statement]:
    """Valid URIs and language tags throughout, and blank nodes named the same at every reading."""
    names: dict[str, str] = {}
    faults: dict[str, list[str]] = {}

    def resource(name: str) -> str:
        if name not in names:
            names[name] = f"_:b{len(names)}" if name.startswith("_:") else terms.escaped_uri(name)
            if not name.startswith("_:") and names[name] != name:
                if not terms.is_uri(names[name]):
                    place = f"line {texts.line_at(text, text.find(name))}" if name in text else ""
                    raise InputError(path, f"“{name[:80]}” is not a URI", _CURE, place)
                faults.setdefault("uris-escaped", []).append(name)
        return names[name]

    def tagged(tag: str | None) -> str | None:
        if not tag or not tag.startswith("@"):
            return tag and resource(tag)
        lang = tag[1:].strip().lower().replace("_", "-")
        if not terms.is_language_tag(lang):
            faults.setdefault("language-tags-dropped", []).append(tag[1:])
            return ""
        return f"@{lang}"

    sound = [
        Statement(resource(subject), resource(predicate), resource(value) if tag is None else value, tagged(tag))
        for subject, predicate, value, tag in found
    ]
    notices += [Notice(fault, path.name, number=len(cases), example=cases[0]) for fault, cases in faults.items()]
    return list(dict.fromkeys(sound))
