"""Read Getty's dump of the AAT, streamed from its zip, or Getty's files of single records."""

import re
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

from pyoxigraph import Literal, Quad, RdfFormat, parse

from alignment.model import aat
from alignment.model.concept import Concept, Label, LinkKind, Note, Parent, RecordType
from alignment.model.errors import InputError
from alignment.model.progress import Progress, silent
from alignment.model.relation import SKOS
from alignment.model.vocabulary import Settings, Vocabulary
from alignment.storage import limits

SETTINGS = Settings(title=aat.TITLE, licence=aat.LICENCE, publisher="J. Paul Getty Trust", language="en")

_GVP = "http://vocab.getty.edu/ontology#"
_XL = "http://www.w3.org/2008/05/skos-xl#"
_RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
_NEEDED = ("1Subjects", "2Terms", "HierarchicalRels")
# The dump's other files hold sources, contributors and history: 1.8 GB that we never unpack.
_WANTED = (*_NEEDED, "ScopeNotes", "ObsoleteSubjects", "AssociativeRels")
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
_LINKS = {*_PARENTS, *_LABELS, _REPLACED, SKOS + "scopeNote", SKOS + "related"}
_TEXTS = {_XL + "literalForm", _GVP + "qualifier", _RDF + "value", SKOS + "prefLabel"}
_ASSOCIATION = re.compile(re.escape(_GVP) + r"aat2\d{3}_")
_CURE = "Download explicit.zip from Getty again and pass it with `align setup --aat FILE`."
_BLOCK = 1 << 22


@dataclass
class Dump:
    vocabulary: Vocabulary
    dated: str = ""  # the date of the dump's files
    warnings: list[str] = field(default_factory=list)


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
    warnings = []
    if facts.malformed:
        warnings.append(f"{path}: left out {len(facts.malformed)} malformed lines, the first at {facts.malformed[0]}.")
    return Dump(Vocabulary(aat.NAME, concepts, SETTINGS, scheme=aat.NAMESPACE), dated, warnings)


def _part(name: str) -> str:
    return name.rpartition("/")[2].removeprefix("AATOut_").partition(".")[0]


def _read_zip(path: Path, facts: "_Facts", progress: Progress) -> str:
    try:
        with zipfile.ZipFile(path) as archive:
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
    except (zipfile.BadZipFile, zlib.error, EOFError) as error:
        with path.open("rb") as file:
            page = file.read(200).lstrip().startswith(b"<")
        cause = "this is a web page, not a zip file" if page else f"the zip file is incomplete or damaged ({error})"
        raise InputError(path, cause, _CURE) from error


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
        self.malformed: list[str] = []

    def add_lines(self, file: IO[bytes], name: str) -> Iterator[int]:
        """Take N-Triples a block at a time, yielding each block's size. A bad line costs only itself."""
        first = 1
        while block := file.read(_BLOCK) + file.readline(limits.DUMP_LINE.most):
            if len(block) - block.rfind(b"\n") > limits.DUMP_LINE.most:
                raise limits.DUMP_LINE.error(name, f"line {first + block.count(10)}")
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
            if name in _LINKS:
                self.links[name][triple.subject.value].append(_plain_uri(triple.object.value))
            elif name in _TEXTS:
                if isinstance(text := triple.object, Literal):
                    self.texts[name][triple.subject.value] = text.value, (text.language or "").lower()
            elif name == typed:
                kind = _TYPES.get(triple.object.value)
                if kind and (uri := triple.subject.value).startswith(aat.NAMESPACE):
                    self.types[uri] = RecordType.OBSOLETE if self.types.get(uri) is RecordType.OBSOLETE else kind
            elif name.startswith(associative) and _ASSOCIATION.match(name):
                self.links[SKOS + "related"][triple.subject.value].append(triple.object.value)

    def concept(self, uri: str) -> Concept:
        kinds = {parent: kind for name, kind in _KINDS.items() for parent in self._linked(uri, name)}
        notes = (self.texts[_RDF + "value"].get(node) for node in self._linked(uri, SKOS + "scopeNote"))
        return Concept(
            uri,
            labels=self._labels(uri),
            notes=tuple(Note(*note) for note in notes if note),
            parents=tuple(Parent(each, kinds.get(each, LinkKind.UNTYPED)) for each in self._linked(uri, *_PARENTS)),
            related=self._linked(uri, SKOS + "related"),
            type=self.types[uri],
            replaced_by=self._linked(uri, _REPLACED),
        )

    def _linked(self, uri: str, *names: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(each for name in names for each in sorted(self.links[name].get(uri, ()))))

    def _labels(self, uri: str) -> tuple[Label, ...]:
        """Getty's own preferred term comes first, so it is the fallback whatever its language tag."""
        forms, qualifiers = self.texts[_XL + "literalForm"], self.texts[_GVP + "qualifier"]
        labels: dict[tuple[str, str], Label] = {}
        for name, kind in _LABELS.items():
            for node in self._linked(uri, name):
                if (form := forms.get(node)) and form not in labels:
                    labels[form] = Label(*form, kind, qualifiers.get(node, ("",))[0])
        if not labels and uri in self.texts[SKOS + "prefLabel"]:
            return (Label(*self.texts[SKOS + "prefLabel"][uri]),)
        return tuple(labels.values())
