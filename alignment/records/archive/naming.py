"""Titles and field names: the IRI's last part, unless another IRI or TiddlyWiki itself has that name."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from urllib.parse import unquote

from alignment.thesaurus import identity
from alignment.thesaurus.ontologies.names import loose_uri, split
from alignment.thesaurus.rdf.terms import PREFIXES

Tiddler = dict[str, str]

KIND = "archive-kind"  # on every tiddler that a build makes
LABEL = "archive-label"
IRI = "iri"

_OF_JAVASCRIPT = ("__proto__", "constructor", "hasOwnProperty", "toString", "valueOf")
RESERVED_FIELDS = {
    *re.findall(
        r"\S+",
        "author bag caption class code-body color component core-version created creator current-tiddler dependents "
        "description footer hide-body icon library list list-after list-before modified modifier module-type name "
        "parent-plugin plugin-priority plugin-type released revision source stability subtitle tags text "
        "throttle.refresh title toc-link type version",
    ),
    *_OF_JAVASCRIPT,
    IRI,
}
_PREFIXES = {space: prefix for prefix, space in PREFIXES.items()} | {
    "https://www.ica.org/standards/RiC/ontology#": "rico"
}
# What WikiText, title lists and filters would read as syntax. Without / and $ no title is a system tiddler's.
_SYNTAX = re.compile(r"""[\[\]{}|<>"'`$/\\\x00-\x1f\x7f]|!!|##""")


def safe_title(text: str) -> str:
    return " ".join(_SYNTAX.sub("_", unicodedata.normalize("NFC", text)).split()) or "_"


def titles(wanted: Mapping[str, str], earlier: Mapping[str, str]) -> dict[str, str]:
    """A title for each IRI, from the name that it wants; first come, first served.

    An IRI keeps its title from an earlier build, so that links to it go on meaning the same record.
    """
    owners = {loose_uri(uri): uri for uri in wanted}
    found: dict[str, str] = {}
    taken = {"GettingStarted", *_OF_JAVASCRIPT}
    # Where two spellings of an IRI have been joined since, the shorter of their titles stays.
    for was, title in sorted(earlier.items(), key=lambda each: len(each[1])):
        uri = was if was in wanted else owners.get(loose_uri(was))
        if uri and uri not in found and title not in taken and title == safe_title(title):
            found[uri] = title
            taken.add(title)
    rest = {uri: safe_title(name) for uri, name in wanted.items() if uri not in found}
    return found | _unique(rest, taken, lambda uri, name: f"{name} ({_hint(uri)})")


def fields(predicates: Iterable[str]) -> dict[str, str]:
    wanted = {uri: re.sub(r"[^\w.-]", "_", tail(uri)) for uri in predicates}
    own = {name for name in wanted.values() if name.startswith(("archive-", "draft.", "_"))}
    return _unique(wanted, {*RESERVED_FIELDS, *own}, lambda uri, name: f"{_hint(uri)}-{name}")


def tail(uri: str) -> str:
    return unquote(split(uri)[1])


def title_list(listed: Iterable[str]) -> str:
    return " ".join(f"[[{each}]]" if " " in each else each for each in dict.fromkeys(listed))


def _unique(wanted: Mapping[str, str], taken: set[str], longer: Callable[[str, str], str]) -> dict[str, str]:
    """Every plain name is given out before any longer one, which might otherwise take it."""
    found = {}
    for uri, name in wanted.items():
        if name not in taken:
            found[uri] = name
            taken.add(name)
    numbers: dict[str, int] = {}
    for uri, name in wanted.items():
        if uri not in found:
            name = longer(uri, name)
            numbers[name] = numbers.get(name, 0) + 1
            found[uri] = identity.unused(name, taken, numbers[name])
            taken.add(found[uri])
    return found


def _hint(uri: str) -> str:
    """A word for the namespace: its usual prefix, else its last word."""
    space = split(uri)[0]
    words = re.findall(r"[A-Za-z][A-Za-z0-9]+", re.sub(r"(//[^/#]+)\.[a-z]+(?=[/#]|$)", r"\1", space))
    telling = [each for each in words if each.lower() not in ("http", "https", "www", "ontology", "ns", "archive")]
    return _PREFIXES.get(space) or (telling[-1] if telling else "unnamed" if space == "_:" else "data")
