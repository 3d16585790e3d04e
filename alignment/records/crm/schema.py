"""The classes and properties that rules may use, with their domains and ranges."""

import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from alignment.model.concept import local_name
from alignment.model.errors import AlignmentError, InputError
from alignment.model.notice import Notice
from alignment.model.vocabulary import reachable
from alignment.thesaurus.rdf import parse
from alignment.thesaurus.rdf.terms import OWL, RDF, RDFS, TYPE, XSD

CRM = "http://www.cidoc-crm.org/cidoc-crm/"
SCI = "http://www.cidoc-crm.org/extensions/crmsci/"
VERSIONS = CURRENT, PAPER = "7.1.3", "5.0.4"
LITERAL = "E59"

# What a version writes for a class or property that only the other has.
_SUCCESSORS = {
    CURRENT: {
        **{"E38": "E36", "E40": "E74", "E84": "E22", "P88": "P89i", "P88i": "P89"},
        **dict.fromkeys(("E44", "E45", "E46", "E47", "E48", "E49", "E50", "E51", "E75", "E82"), "E41"),
        **{old + way: "P1" + way for old in ("P78", "P87", "P131", "P149") for way in ("", "i")},
    },
    PAPER: {"P82a": "P79", "P82b": "P80", "P190": "P3"},
}
_CODE = re.compile(r"([A-Za-z]+\d+(?:\.\d+)?[ab]?)(?:([Bi])|F)?(?:_.*)?")


class Property(NamedTuple):
    code: str
    uri: str
    domain: str
    range: str


def code_of(name: str) -> str:
    """ "P108i" for P108B, P108i and P108i_was_produced_by. A name with no number is its own code."""
    found = _CODE.fullmatch(name)
    return found[1] + "i" * bool(found[2]) if found else name


class Schema:
    def __init__(self, version: str = CURRENT, ontologies: Sequence[Path] = ()) -> None:
        if version not in VERSIONS:
            raise AlignmentError(f"“{version}” is not a CRM version that can be written. Choose {CURRENT} or {PAPER}.")
        self.version = version
        self.classes: dict[str, str] = {}  # URIs by code
        self.properties: dict[str, Property] = {}
        self.notices: list[Notice] = []
        self._parents: dict[str, list[str]] = defaultdict(list)
        self._kinds: dict[tuple[str, ...], frozenset[str]] = {}
        self._read_facts()
        for path in ontologies:
            self._read_rdfs(path)

    def code(self, name: str) -> str:
        """The code that this version has for a name in a rule."""
        code = code_of(name)
        return _SUCCESSORS[self.version].get(code, code)

    def kinds(self, classes: tuple[str, ...]) -> frozenset[str]:
        """The classes with all their superclasses."""
        if classes not in self._kinds:
            above = (each for code in classes for each in reachable(code, self._parents.__getitem__))
            self._kinds[classes] = frozenset((*classes, *above))
        return self._kinds[classes]

    def title(self, code: str) -> str:
        uri = self.properties[code].uri if code in self.properties else self.classes.get(code, code)
        return local_name(uri).replace("_", " ")

    def _read_facts(self) -> None:
        wanted = False
        for line in Path(__file__).with_name("facts.txt").read_text("utf-8").splitlines():
            if line.startswith("["):
                wanted = self.version in line
            elif wanted and line and not line.startswith("#"):
                name, *facts = line.split("\t")
                code, namespace = code_of(name), SCI if name[0] in "SO" else CRM
                if len(facts) < 2:
                    self.classes[code] = namespace + name
                    self._parents[code] += " ".join(facts).split()
                    continue
                domain, reach, *inverse = facts
                self.properties[code] = Property(code, namespace + name, domain, reach)
                for each in inverse:
                    self.properties[f"{code}i"] = Property(f"{code}i", f"{namespace}{code}i_{each}", reach, domain)

    def _read_rdfs(self, path: Path) -> None:
        """Adds an extension. What is known already keeps its URI."""
        said: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        for subject, predicate, value, tag in parse.statements(path, self.notices):
            if tag is None and not subject.startswith("_:") and not value.startswith("_:"):
                said[subject][predicate].append(value)
        declared = 0
        for uri, facts in said.items():
            code, types = _code_of_uri(uri), set(facts[TYPE])
            if types & {RDFS + "Class", OWL + "Class"}:
                self.classes.setdefault(code, uri)
                self._parents[code] += [*map(_code_of_uri, facts[RDFS + "subClassOf"]), "E1"]
                # CRMsci and CRMarchaeo reach the core through CRMinf, which they only import.
                self._parents["I1"] = ["E7"]
            elif types & {RDF + "Property", OWL + "ObjectProperty", OWL + "DatatypeProperty"}:
                domain = [*map(_code_of_uri, facts[RDFS + "domain"]), "E1"][0]
                reach = [
                    *map(_code_of_uri, facts[RDFS + "range"]),
                    LITERAL if OWL + "DatatypeProperty" in types else "E1",
                ]
                self.properties.setdefault(code, Property(code, uri, domain, reach[0]))
            else:
                continue
            declared += 1
        if not declared:
            raise InputError(path, "it declares no class or property", "Give the RDFS or OWL file of a CRM extension.")


def _code_of_uri(uri: str) -> str:
    if uri == RDFS + "Literal" or uri.startswith(XSD):
        return LITERAL
    name = local_name(uri)
    return name if re.match(r"E\d+_E\d+_", name) else code_of(name)
