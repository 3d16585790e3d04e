"""Read Getty's dump of the AAT, streamed from its zip, or Getty's files of single records."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import IO, Any

from pyoxigraph import Literal, Quad, RdfFormat, parse

from alignment.model import aat
from alignment.model.concept import (
    Association,
    Concept,
    Label,
    LinkKind,
    Note,
    Parent,
    RecordType,
    StatedLink,
    TermFlag,
)
from alignment.model.errors import InputError
from alignment.model.notice import Notice
from alignment.model.progress import Progress, silent
from alignment.model.relation import SKOS, Relation
from alignment.model.vocabulary import Settings, Vocabulary
from alignment.storage import limits, zips

SETTINGS = Settings(title=aat.TITLE, licence=aat.LICENCE, publisher="J. Paul Getty Trust", language="en")

_GVP = "http://vocab.getty.edu/ontology#"
_XL = "http://www.w3.org/2008/05/skos-xl#"
_RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
_NEEDED = ("1Subjects", "2Terms", "HierarchicalRels")
# The dump's other files hold sources, contributors and history: 1.8 GB that we never unpack.
_WANTED = (*_NEEDED, "ScopeNotes", "ObsoleteSubjects", "AssociativeRels", "WikidataAlignment", "LCSHAlignment")
_TYPES = {
    _GVP + "Concept": RecordType.CONCEPT,
    _GVP + "GuideTerm": RecordType.GUIDE_TERM,
    _GVP + "Hierarchy": RecordType.HIERARCHY,
    _GVP + "Facet": RecordType.FACET,
    _GVP + "ObsoleteSubject": RecordType.OBSOLETE,
}
_KINDS = {
    _GVP + "broaderGeneric": LinkKind.KIND,
    _GVP + "broaderPartitive": LinkKind.PART,
    _GVP + "broaderInstantial": LinkKind.INSTANCE,
}
_PARENTS = (_GVP + "broaderPreferred", _GVP + "broaderNonPreferred", *_KINDS)
_LABELS = {_GVP + "prefLabelGVP": "pref", _XL + "prefLabel": "pref", _XL + "altLabel": "alt"}
_REPLACED = "http://purl.org/dc/terms/isReplacedBy"
_COMMENT = "http://www.w3.org/2000/01/rdf-schema#comment"
_MATCHES = {Relation.EXACT.uri: Relation.EXACT, Relation.CLOSE.uri: Relation.CLOSE}
_FLAGS = (_GVP + "historicFlag", _GVP + "termKind", _GVP + "termFlag")
# By the last part of a flag's URI, in lower case. The other flags, such as "current", ask for no care.
_MARKS = {
    "offensive": "pejorative|offensive|derogatory",
    "avoid": "avoid.*|deprecated.*|obsolete.*",
    "historical": "historic",
    "misspelling": "misspell.*",
    "slang": "jargonorslang",
    "local": "localuse",
}
_OFFENSIVE = re.compile(r"(?<!not )(?<!non-)\b(?:pejorative|offensive|derogatory|disparaging|racist|slur\b)", re.I)
_LINKS = {*_PARENTS, *_LABELS, *_MATCHES, *_FLAGS, _REPLACED, SKOS + "scopeNote", SKOS + "related"}
_TEXTS = {_XL + "literalForm", _GVP + "qualifier", _RDF + "value", SKOS + "prefLabel", _COMMENT}
_ASSOCIATION = re.compile(re.escape(_GVP) + r"aat2\d{3}_(.+)")
_CURE = Notice("setup-aat-again")
_BLOCK = 1 << 22


@dataclass
class Dump:
    vocabulary: Vocabulary
    dated: str = ""  # the date of the dump's files
    notices: list[Notice] = field(default_factory=list)


def read(path: Path, progress: Progress = silent) -> Dump:
    """Read the zip, a folder that it was unpacked into, or N-Triples and Turtle files of single records."""
    facts, dated = _Facts(), ""
    if not path.exists():
        raise InputError(path, "there is no such file", "Check the path of Getty's explicit.zip.")
    if path.is_dir() or path.suffix.lower() in (".nt", ".ttl"):
        _read_files(path, facts, progress)
    else:
        dated = _read_zip(path, facts, progress)
    concepts = {uri: facts.concept(uri) for uri in sorted(facts.types)}
    if not any(concept.labels for concept in concepts.values()):
        raise InputError(path, "it holds no AAT records with terms", _CURE)
    notices = []
    if facts.malformed:
        notices.append(
            Notice("setup-malformed-lines", str(path), number=len(facts.malformed), first=facts.malformed[0])
        )
    return Dump(Vocabulary(aat.NAME, concepts, SETTINGS, scheme=aat.NAMESPACE), dated, notices)


def _part(name: str) -> str:
    return name.rpartition("/")[2].removeprefix("AATOut_").partition(".")[0]


def _read_zip(path: Path, facts: "_Facts", progress: Progress) -> str:
    with zips.opened(path, _CURE) as archive:
        members = [each for each in archive.infolist() if _part(each.filename) in _WANTED]
        if missing := [part for part in _NEEDED if part not in {_part(each.filename) for each in members}]:
            raise InputError(path, f"this is not Getty's explicit.zip: it lacks AATOut_{missing[0]}.nt", _CURE)
        done, total = 0, sum(each.file_size for each in members)
        limits.DOWNLOAD_SIZE.check(total, path)
        for member in members:
            with archive.open(member) as file:
                for size in facts.add_lines(file, member.filename):
                    done += size
                    progress("Reading the AAT", done, total)
        return "{:04}-{:02}-{:02}".format(*max(each.date_time for each in members))


def _read_files(path: Path, facts: "_Facts", progress: Progress) -> None:
    paths = sorted([*path.glob("*.nt"), *path.glob("*.ttl")]) if path.is_dir() else [path]
    paths = [each for each in paths if not each.name.startswith("AATOut_") or _part(each.name) in _WANTED]
    done, total = 0, sum(each.stat().st_size for each in paths)
    for each in paths:
        with each.open("rb") as file:
            if each.suffix.lower() == ".nt":
                for size in facts.add_lines(file, each.name):
                    done += size
                    progress("Reading the AAT", done, total)
                continue
            limits.FILE_SIZE.check(each.stat().st_size, each)
            try:
                facts.add(parse(file, RdfFormat.TURTLE, lenient=True))
            except SyntaxError as error:
                raise InputError(each, error.msg, "Download it from Getty again.", f"line {error.lineno}") from error


def _plain_uri(uri: str) -> str:
    return "http" + uri[5:] if uri.startswith("https:") else uri


class _Facts:
    """The statements that we keep, gathered in any order from any of the files."""

    def __init__(self) -> None:
        self.types: dict[str, RecordType] = {}
        self.links: dict[str, dict[str, list[str]]] = {name: defaultdict(list) for name in _LINKS}
        self.texts: dict[str, dict[str, tuple[str, str]]] = {name: {} for name in _TEXTS}
        self.associations: dict[str, set[Association]] = defaultdict(set)
        self.malformed: list[str] = []

    def add_lines(self, file: IO[bytes], name: str) -> Iterator[int]:
        """Take N-Triples a block at a time, yielding each block's size. A bad line costs only itself."""
        first = 1
        while block := file.read(_BLOCK) + file.readline(limits.DUMP_LINE.most + 1):
            # Only the last line can be longer than a block.
            start = block.rfind(b"\n", 0, -1) + 1
            if len(block[start:].rstrip(b"\r\n")) > limits.DUMP_LINE.most:
                raise limits.DUMP_LINE.error(name, f"line {first + block.count(10, 0, start)}")
            block = block.removeprefix(b"\xef\xbb\xbf")
            try:
                self.add(parse(block, RdfFormat.N_TRIPLES, lenient=True))
            except SyntaxError:
                for number, line in enumerate(block.split(b"\n"), first):
                    try:
                        self.add(parse(line, RdfFormat.N_TRIPLES, lenient=True))
                    except SyntaxError:
                        self.malformed.append(f"{name}, line {number}")
            first += block.count(b"\n")
            yield len(block)

    def add(self, triples: Iterable[Quad]) -> None:
        typed, associative = _RDF + "type", _GVP + "aat2"
        triple: Any
        for triple in triples:
            name = triple.predicate.value
            if name in _MATCHES and not triple.subject.value.startswith(aat.NAMESPACE):  # stated from the other side
                self.links[name][_plain_uri(triple.object.value)].append(_plain_uri(triple.subject.value))
            elif name in _LINKS:
                self.links[name][triple.subject.value].append(_plain_uri(triple.object.value))
            elif name in _TEXTS:
                if isinstance(text := triple.object, Literal):
                    self.texts[name][triple.subject.value] = text.value, (text.language or "").lower()
            elif name == typed:
                kind = _TYPES.get(triple.object.value)
                if kind and (uri := triple.subject.value).startswith(aat.NAMESPACE):
                    self.types[uri] = RecordType.OBSOLETE if self.types.get(uri) is RecordType.OBSOLETE else kind
            elif name.startswith(associative) and (found := _ASSOCIATION.match(name)):
                self._associate(triple.subject.value, found[1].replace("_", " "), _plain_uri(triple.object.value))

    def _associate(self, uri: str, kind: str, other: str) -> None:
        # Getty's ontology calls this one symmetric, and the caution is needed on both sides.
        for one, two in ((uri, other), (other, uri)) if kind == "distinguished from" else ((uri, other),):
            self.links[SKOS + "related"][one].append(two)
            self.associations[one].add(Association(kind, two))

    def concept(self, uri: str) -> Concept:
        kinds = {parent: kind for name, kind in _KINDS.items() for parent in self._linked(uri, name)}
        notes = (self.texts[_RDF + "value"].get(node) for node in self._linked(uri, SKOS + "scopeNote"))
        labels, flags = self._labels(uri)
        return Concept(
            uri,
            labels=labels,
            notes=tuple(Note(*note) for note in notes if note),
            parents=tuple(Parent(each, kinds.get(each, LinkKind.UNTYPED)) for each in self._linked(uri, *_PARENTS)),
            related=self._linked(uri, SKOS + "related"),
            type=self.types[uri],
            replaced_by=self._linked(uri, _REPLACED),
            links=self._matches(uri),
            associations=tuple(sorted(self.associations.get(uri, ()))),
            term_flags=flags,
        )

    def _matches(self, uri: str) -> tuple[StatedLink, ...]:
        """Links to Wikidata and LCSH. Getty's files of single records repeat each exact one as a close one."""
        found: dict[str, Relation] = {}
        for name, relation in _MATCHES.items():
            for other in sorted(self.links[name].get(uri, ())):
                found.setdefault(other, relation)
        return tuple(StatedLink(relation, other) for other, relation in found.items() if not aat.to_uri(other))

    def _linked(self, uri: str, *names: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(each for name in names for each in sorted(self.links[name].get(uri, ()))))

    def _flag(self, node: str, label: Label) -> TermFlag:
        names = [each.rpartition("/")[2].lower() for each in self._linked(node, *_FLAGS)]
        comment = self.texts[_COMMENT].get(node, ("",))[0]
        # A comment on a preferred term is more likely to speak of the terms that it replaces.
        if label.kind != "pref" and _OFFENSIVE.search(comment):
            names.append("offensive")
        marks = tuple(mark for mark, pattern in _MARKS.items() if any(re.fullmatch(pattern, x) for x in names))
        return TermFlag(label.text, label.lang, marks, comment)

    @cached_property
    def _remarked(self) -> set[str]:
        return set(self.texts[_COMMENT]).union(*(self.links[name] for name in _FLAGS))

    def _labels(self, uri: str) -> tuple[tuple[Label, ...], tuple[TermFlag, ...]]:
        """Getty's own preferred term comes first, so it is the fallback whatever its language tag."""
        forms, qualifiers = self.texts[_XL + "literalForm"], self.texts[_GVP + "qualifier"]
        labels: dict[tuple[str, str], Label] = {}
        flags = []
        for name, kind in _LABELS.items():
            for node in self._linked(uri, name):
                if (form := forms.get(node)) and form not in labels:
                    labels[form] = Label(*form, kind, qualifiers.get(node, ("",))[0])
                    if node in self._remarked:
                        flags.append(self._flag(node, labels[form]))
        if not labels and uri in self.texts[SKOS + "prefLabel"]:
            return (Label(*self.texts[SKOS + "prefLabel"][uri]),), ()
        return tuple(labels.values()), tuple(flag for flag in flags if flag.marks or flag.comment)
