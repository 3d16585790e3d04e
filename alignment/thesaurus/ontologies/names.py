"""What an IRI's spelling tells: its namespace, its words, and namespaces that differ by a slip."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from urllib.parse import unquote

from alignment.model.notice import Notice
from alignment.model.relation import SKOS
from alignment.model.vocabulary import Statement
from alignment.thesaurus.rdf.terms import OWL, RDF, RDFS, TYPE, XSD

LANGUAGE = (RDF, RDFS, OWL, XSD)  # the namespaces that ontologies are written in, not about


def split(uri: str) -> tuple[str, str]:
    """The namespace and the last part."""
    bare = uri.rstrip("/#")
    cut = max(bare.rfind("#"), bare.rfind("/")) + 1 or bare.rfind(":") + 1
    return bare[:cut], bare[cut:]


def is_blank(uri: str) -> bool:
    return uri.startswith("_:")


def words(uri: str) -> str:
    """A label for a term that has none: FloorPlan is "Floor Plan", and E55_Type is "Type"."""
    name = re.sub(r"^[A-Z]{1,3}\d+[a-z]?[_.](?=[^\W\d]{2})", "", unquote(split(uri)[1]))
    spaced = (
        f" {char}" if char.isupper() and (before.islower() or (before.isupper() and after.islower())) else char
        for before, char, after in zip(f" {name}", name, f"{name[1:]} ", strict=False)
    )
    return " ".join("".join(spaced).replace("_", " ").split()) or name or uri


@dataclass(frozen=True)
class NearMiss:
    """A namespace that is probably another one, spelt differently."""

    written: str
    meant: str
    terms: int  # how many are written that way
    shared: int  # how many of those also occur under the other spelling

    @property
    def notice(self) -> Notice:
        return Notice("near-namespace", written=self.written, meant=self.meant, terms=self.terms, shared=self.shared)


def offered(miss: Notice, joined: bool) -> Notice:
    """A near miss, with what was done about it or can be."""
    return Notice("namespaces-joined", miss=miss) if joined else Notice("namespaces-apart", miss=miss)


def near_misses(statements: Sequence[Statement]) -> list[NearMiss]:
    """Namespaces that differ only in http or https, www, capitals, or the / and # at their end.

    The spelling under which most terms are described is taken as the one meant; RDF's, OWL's and SKOS's own always is.
    """
    subjects = {each.subject for each in statements}
    tails: dict[str, set[str]] = defaultdict(set)
    described: Counter[str] = Counter()
    for uri in _resources(statements):
        space, tail = split(uri)
        # The address of a whole site or document is no term of a namespace.
        if space.count("/") > 2 or space.endswith("#"):
            tails[space].add(tail)
            described[space] += uri in subjects
    used = {x.predicate for x in statements} | {x.value for x in statements if x.predicate == TYPE}
    telling = {split(uri)[0] for uri in used}
    alike = defaultdict(list)
    for space in {*tails, *LANGUAGE, SKOS}:
        alike[loose(space)].append(space)
    found = []
    for spaces in alike.values():
        meant, *others = sorted(spaces, key=lambda x: (x not in (*LANGUAGE, SKOS), -described[x], -len(tails[x]), x))
        found += [
            NearMiss(x, meant, len(tails[x]), len(tails[x] & tails[meant]))
            for x in others
            if described[x] or x in telling or tails[x] & tails[meant]
        ]
    return sorted(found, key=lambda each: each.written)


def respelt(uri: str, misses: Collection[NearMiss]) -> str:
    space, _ = split(uri)
    return next((each.meant + uri[len(space) :] for each in misses if each.written == space), uri)


def joined(statements: Sequence[Statement], misses: Collection[NearMiss]) -> list[Statement]:
    return renamed(statements, {uri: respelt(uri, misses) for uri in _resources(statements)} if misses else {})


def renamed(statements: Iterable[Statement], names: dict[str, str]) -> list[Statement]:
    """With resources, predicates among them, under other IRIs."""
    return [
        Statement(
            names.get(subject, subject),
            names.get(predicate, predicate),
            value if tag is not None else names.get(value, value),
            tag,
        )
        for subject, predicate, value, tag in statements
    ]


def _resources(statements: Sequence[Statement]) -> set[str]:
    found = {x.subject for x in statements} | {x.predicate for x in statements}
    return {uri for uri in found.union(x.value for x in statements if x.tag is None) if not is_blank(uri)}


@lru_cache(maxsize=4096)
def loose(space: str) -> str:
    """What the near misses of a namespace have in common."""
    return re.sub(r"^https?://(www\.)?", "", space.lower()).rstrip("/#")


def loose_uri(uri: str) -> str:
    space, tail = split(uri)
    return f"{loose(space)}#{tail}"
