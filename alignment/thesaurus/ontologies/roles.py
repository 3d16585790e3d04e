"""Which properties say part-of, and whether transitively: as the user chose, else as their names suggest."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple

from alignment.model.errors import AlignmentError, AmbiguousError, NotFoundError
from alignment.model.notice import Notice
from alignment.model.relation import SKOS
from alignment.model.vocabulary import reachable
from alignment.thesaurus.ontologies import names
from alignment.thesaurus.rdf.terms import DCT, OWL, RDFS, TYPE

if TYPE_CHECKING:
    from alignment.thesaurus.ontologies.ontology import Ontology

# Said of a property, this keeps it a related link whatever its name suggests.
ASSOCIATIVE = (DCT + "type", SKOS + "related")

_FILLERS = re.compile(
    r"\b(is|was|are|or|a|an|has|had|have|forms|direct|directly|proper|transitive|ist|hat|est|fa|ha|es)\b"
)
_PART_OF = re.compile(
    r"(part|component|constituent|subdivision|subregion) of|(included|contained|located) (in|by)|(falls )?within"
    r"|teil von|(fait )?partie de|parte d[ie]|(onder)?deel van|bfo 0000050"
)
_HAS_PART = re.compile(
    r"parts?|components?|constituents?|subdivisions?|includes( included)?|included|contains( contained)?|contained"
    r"|composed of|teil|parte|pour partie|bfo 0000051"
)


class Role(StrEnum):
    RELATED = "related"
    PART_OF = "part-of"
    HAS_PART = "has-part"
    NONTRANSITIVE_PART_OF = "nontransitive-part-of"
    NONTRANSITIVE_HAS_PART = "nontransitive-has-part"

    @classmethod
    def parse(cls, written: str) -> "Role":
        try:
            return cls(re.sub(r"[\s_]+", "-", written.strip().lower()).replace("non-", "non"))
        except ValueError:
            raise AlignmentError(f"“{written}” is not a property's role. The roles are: {', '.join(cls)}.") from None

    @property
    def transitive(self) -> bool:
        return self in (Role.PART_OF, Role.HAS_PART)

    @property
    def from_whole(self) -> bool:
        return self.endswith(Role.HAS_PART)

    @property
    def inverse(self) -> "Role":
        return Role(self.replace("has-part", "part-of") if self.from_whole else self.replace("part-of", "has-part"))


class Property(NamedTuple):
    """A property that links concepts."""

    uri: str
    name: str  # the shortest that tells it from the others
    label: str
    role: Role
    chosen: bool  # by the user, and not guessed
    links: int


def resolve(ontology: "Ontology", written: Mapping[str, str], notices: list[Notice]) -> dict[str, Role]:
    """The user's choices by URI, from properties given by URI, last part or label."""
    if not written:
        return {}
    uses = _uses(ontology)
    known = sorted(uri for uri in {*ontology.properties, *uses} if not names.is_blank(uri))
    chosen = {}
    for name, role in written.items():
        tail = name.strip() if "/" in name else name.rpartition(":")[2]
        found = (
            [uri for uri in known if uri == name.strip()]
            or [uri for uri in known if _plain(names.split(uri)[1]) == _plain(tail)]
            or [uri for uri in known if _plain(name) in (_plain(ontology.label(uri)), _plain(names.words(uri)))]
        )
        found = [uri for uri in found if uri in uses] or found
        if len(found) > 1:
            raise AmbiguousError(f"“{name}” fits several properties. Give one by its URI: {', '.join(found)}.")
        if found:
            chosen[found[0]] = Role.parse(role)
        elif "://" in name or name.startswith("urn:"):
            notices.append(Notice("property-choice-dropped", name=name))
        else:
            listed = ", ".join(each.name for each in properties(ontology, {})[:30])
            cure = f"Those that link its concepts are: {listed}." if listed else "No property links its concepts."
            raise NotFoundError(f"The ontology has no property “{name}”. {cure}")
    return chosen


def properties(ontology: "Ontology", chosen: Mapping[str, Role]) -> list[Property]:
    """Those in use, part-of first. A role passes to subproperties and, turned round, to inverses."""
    graph, uses = ontology.graph, _uses(ontology)
    steps: dict[str, list[tuple[str, bool]]] = defaultdict(list)
    for each in (*graph.using[OWL + "inverseOf"], *graph.using[OWL + "equivalentProperty"]):
        turned = each.predicate == OWL + "inverseOf"
        steps[each.subject].append((each.value, turned))
        steps[each.value].append((each.subject, turned))
    for each in graph.using[RDFS + "subPropertyOf"]:
        steps[each.subject].append((each.value, False))

    def role(uri: str) -> Role:
        start = (uri, False)
        kin = [start, *reachable(start, lambda at: ((x, turned != at[1]) for x, turned in steps[at[0]]))]
        said = [(chosen.get(x), turned) for x, turned in kin] + [(_guess(ontology, x), turned) for x, turned in kin]
        return next((found.inverse if turned else found for found, turned in said if found), Role.RELATED)

    tails = Counter(names.split(uri)[1] for uri in uses)
    found = [
        Property(
            uri,
            tail if tails[tail := names.split(uri)[1]] == 1 else uri,
            ontology.label(uri),
            role(uri),
            uri in chosen,
            count,
        )
        for uri, count in uses.most_common()
    ]
    return sorted(found, key=lambda each: each.role is Role.RELATED and not each.chosen)


def _uses(ontology: "Ontology") -> Counter[str]:
    inside = set(ontology.concepts)
    return Counter(
        each.predicate
        for each in ontology.links
        if each.predicate not in (TYPE, RDFS + "subClassOf") and each.subject in inside and each.value in inside
    )


def _guess(ontology: "Ontology", uri: str) -> Role | None:
    """Part-of in general is transitive, and RDFS has no way to say so. A guess therefore always is."""
    if any(each[1:3] == ASSOCIATIVE for each in ontology.graph.about.get(uri, ())):
        return Role.RELATED
    for name in (names.words(uri), ontology.label(uri)):
        core = " ".join(_FILLERS.sub(" ", name.lower().replace("-", " ")).split())
        if _PART_OF.fullmatch(core) or core == "partof":
            return Role.PART_OF
        if _HAS_PART.fullmatch(core):
            return Role.HAS_PART
    return None


def _plain(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.casefold())
