"""Files of records, through rules, to triples."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from lxml import etree

from alignment.model import aat
from alignment.model.errors import AlignmentError, InputError
from alignment.model.notice import Notice
from alignment.model.progress import Progress, silent
from alignment.model.vocabulary import PLACEHOLDER_ROOT
from alignment.records import documents
from alignment.records.crm.engine import Engine, Record
from alignment.records.crm.ledger import Ledger, opened
from alignment.records.crm.report import Report
from alignment.records.crm.schema import CURRENT, Schema
from alignment.records.crm.types import Types
from alignment.records.mdl import parser
from alignment.records.mdl.plan import Plan
from alignment.records.terms import Resolver

# The rules that come with the program: their title, and the language of their records' terms.
SHIPPED = {"vra": ("VRA Core 4.0", ""), "iccd-ra": ("ICCD RA 2.00 and 3.00", "it")}
PLACEHOLDER_BASE = PLACEHOLDER_ROOT + "crm/"


@dataclass(frozen=True)
class Options:
    version: str = CURRENT
    base_uri: str = ""
    vocabularies: Sequence[str] = ()  # by default all of the workspace
    target: str = aat.NAME
    ontologies: Sequence[Path] = ()


def rules_path(rules: str | Path) -> Path:
    if str(rules).lower() in SHIPPED:
        return Path(__file__).with_name("rules") / f"{str(rules).lower()}.mdl"
    if not Path(rules).exists():
        raise InputError(rules, "there are no such rules", f"Give {', '.join(SHIPPED)} or the path of an .mdl file.")
    return Path(rules)


def load_rules(rules: str | Path, version: str = CURRENT, ontologies: Sequence[Path] = ()) -> Plan:
    """Parsed, and checked against the CRM."""
    schema = Schema(version, ontologies)
    return Plan(parser.read(rules_path(rules), schema.notices), schema)


def language_of(rules: str | Path) -> str:
    return SHIPPED.get(str(rules).lower(), ("", ""))[1]


def read(
    paths: Sequence[Path],
    plan: Plan,
    report: Report,
    resolver: Resolver | None = None,
    base: str = PLACEHOLDER_BASE,
    progress: Progress = silent,
) -> Iterator[Record]:
    """Reads every file twice: first to know that it is sound and which records exist, then to convert it."""
    with opened() as ledger:
        engine = Engine(plan, base, ledger, Types(resolver, report), report)
        sound, total = [], 0
        for number, path in enumerate(paths):
            progress("Reading the files", number, len(paths))
            try:
                found, in_pieces = _register(path, plan, engine, ledger, report)
            except InputError as error:
                if error.file != path:
                    raise
                report.failures.append(error)
            else:
                sound.append((path, in_pieces))
                total += found
        if not sound:
            raise nothing_read(report.failures)
        for name, one, other in ledger.differing():
            report.note(Notice("crm-shared-ids"), name, one if one == other else f"{one} and {other}")
        if plan.opening:
            yield Record("", "", triples=ledger.unsaid(engine.opening(etree.Element("_"))))
        for path, in_pieces in sound:
            for root in documents.pieces(path, plan.record_names) if in_pieces else [documents.whole(path, [])]:
                for record in engine.records(root, _named(path)):
                    progress("Converting the records", report.records, total)
                    report.records += 1
                    if not report.terms_only:
                        record.triples[:] = ledger.unsaid(record.triples)
                    yield record
            report.files += 1


def _register(path: Path, plan: Plan, engine: Engine, ledger: Ledger, report: Report) -> tuple[int, bool]:
    """The number of records in a file, and whether it can be read in pieces."""
    if plan.record_names and documents.is_large(path):
        with contextlib.suppress(etree.XMLSyntaxError, OSError):
            pieces = documents.pieces(path, plan.record_names)
            if found := ledger.add(entry for root in pieces for entry in engine.entries(root, _named(path))):
                return found, True
    notices: list[Notice] = []
    root = documents.whole(path, notices)
    found = ledger.add(engine.entries(root, _named(path)))
    if not found and plan.roots:
        cause = f"the rules find no record in it (it starts with <{root.tag}>)"
        raise InputError(path, cause, "Check that the rules are for this kind of file.", f"line {root.sourceline}")
    if not plan.record_names and documents.is_large(path):
        report.note(Notice("crm-held-in-memory"), root.tag, _named(path))
    for notice in notices:
        report.note(Notice("crm-mended"), Notice(notice.code, **notice.facts), notice.place)
    return found, False


def _named(path: Path) -> str:
    """An old file's name may not be valid Unicode."""
    return str(path).encode(errors="replace").decode()


def nothing_read(failures: Sequence[InputError]) -> AlignmentError:
    if len(failures) == 1:
        return failures[0]
    listed: Notice | str = Notice("more-unread-files", number=len(failures) - 10) if failures[10:] else ""
    for each in reversed(failures[:10]):
        listed = Notice("unread-file", failure=each.notice, rest=listed)
    return AlignmentError(Notice("no-file-read", failures=listed))
