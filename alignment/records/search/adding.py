"""Users' files as a collection of the workspace."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from lxml import etree

from alignment.model import aat
from alignment.model.errors import AlignmentError, InputError
from alignment.model.notice import Notice
from alignment.model.progress import Progress, silent
from alignment.records import documents
from alignment.records.crm import converting
from alignment.records.crm.report import Report
from alignment.records.search import tables
from alignment.records.search.collections import Collection, CollectionStore, gathered
from alignment.records.search.tables import Columns
from alignment.records.terms import Term
from alignment.review.open_workspace import OpenWorkspace
from alignment.thesaurus import languages

TABLE = "table"
_SIGNS = {"vra": "vra", "RA": "iccd-ra", "scheda": "iccd-ra"}
_Records = Iterator[tuple[str, str, list[Term]]]


@dataclass(frozen=True)
class Options:
    rules: str | Path = ""  # for XML; VRA and RA are recognised without
    columns: Columns = field(default_factory=Columns)
    vocabularies: Sequence[str] = ()
    language: str = ""


@dataclass(frozen=True)
class Added:
    collection: Collection
    report: Report
    layouts: Sequence[str]  # how each table was read

    @property
    def notices(self) -> Sequence[Notice]:
        return self.report.notices


def read(
    workspace: OpenWorkspace,
    name: str,
    files: Sequence[Path | str],
    options: Options | None = None,
    progress: Progress = silent,
) -> Added:
    """Stores nothing. A file that cannot be read is left out."""
    options, shelf = options or Options(), CollectionStore(workspace.folder)
    shelf.check_new(name)
    lang = languages.to_tag(options.language)
    for each in options.vocabularies:
        if each != aat.NAME:
            workspace.vocabulary(each)
    paths, report, layouts = documents.listed(files), Report(terms_only=True), list[str]()
    xml = [path for path in paths if is_xml(path)]
    if xml and len(xml) < len(paths):
        other = next(path for path in paths if path not in xml)
        if other.is_file():
            raise InputError(other, f"this is a table, and {xml[0].name} is XML", "Add them as separate collections.")
    if xml or options.rules:
        if options.columns != Columns():
            raise AlignmentError("Columns can only be named for a table. XML is read by its rules.")
        rules = options.rules or _recognised(xml)
        kind, lang = Path(rules).name, lang or converting.language_of(rules)
        records = _from_xml(paths, rules, report, progress)
    else:
        kind, records = TABLE, _from_tables(paths, options, report, layouts)
    terms, items = gathered(records)
    if not terms:
        raise InputError(paths[0], "no record has a term", "Check the column or the rules that hold the terms.")
    report.records = len(items)
    collection = Collection(name, kind, tuple(options.vocabularies), lang, terms, items)
    return Added(collection, report, layouts)


def is_xml(path: Path) -> bool:
    if path.suffix.lower() == ".xml":
        return True
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(200).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"<?xml")


def _recognised(paths: Sequence[Path]) -> str:
    failures = []
    for path in paths:
        try:
            root = _start(path)
        except InputError as error:
            failures.append(error)
            continue
        for element in root.iter(*(f"{{*}}{name}" for name in _SIGNS)):
            return _SIGNS[etree.QName(element).localname]
        failures.append(InputError(path, "this is neither VRA Core nor ICCD RA", Notice("give-rules")))
    raise converting.nothing_read(failures)


def _start(path: Path) -> etree._Element:
    if documents.is_large(path):
        try:
            return next(documents.pieces(path, ["work", "image", "collection", "RA", "scheda"]))
        except (etree.XMLSyntaxError, OSError):
            pass
    return documents.whole(path, [])


def _from_xml(paths: Sequence[Path], rules: str | Path, report: Report, progress: Progress) -> _Records:
    for record in converting.read(paths, converting.load_rules(rules), report, progress=progress):
        if record.uri:
            yield record.id or record.uri.rpartition("/")[2], record.title, record.terms


def _from_tables(paths: Sequence[Path], options: Options, report: Report, layouts: list[str]) -> _Records:
    ids: Counter[str] = Counter()
    for path in paths:
        notices: list[Notice] = []
        try:
            found = tables.layouts(path, options.columns, notices, options.language)
            found = tables.usable(found, options.columns, notices)
            records = [record for layout in found for record in tables.records(layout, len(paths) > 1)]
        except InputError as error:
            report.failures.append(error)
            continue
        report.files += 1
        report.warnings += notices
        layouts += map(str, found)
        ids.update(name for name, _, _ in records)
        yield from records
    if not report.files:
        raise converting.nothing_read(report.failures)
    if shared := [name for name, rows in ids.items() if rows > 1]:
        report.warnings.append(Notice("rows-joined", number=len(shared), example=shared[0][:80]))
