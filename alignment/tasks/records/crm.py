"""Catalogue records as CIDOC CRM, and the terms in them that no vocabulary has."""

import os
from collections.abc import Sequence
from pathlib import Path

from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.model.progress import Progress, silent
from alignment.model.vocabulary import Vocabulary
from alignment.records import documents, unresolved
from alignment.records.crm import converting, triples
from alignment.records.crm.converting import Options
from alignment.records.crm.report import COLUMNS, Report
from alignment.records.terms import Resolver
from alignment.records.unresolved import Tallied
from alignment.review.open_workspace import OpenWorkspace
from alignment.thesaurus import languages, settings
from alignment.thesaurus.tables import writing
from alignment.wording import Face


def convert(
    workspace: OpenWorkspace,
    files: Sequence[Path | str],
    rules: str | Path,
    out: Path,
    options: Options | None = None,
    progress: Progress = silent,
) -> Report:
    """A file that cannot be read is left out and named in the report. If none can, nothing is written."""
    options = options or Options()
    triples.format_of(out)
    base = settings.checked({"base_uri": options.base_uri})["base_uri"]
    plan, paths = converting.load_rules(rules, options.version, options.ontologies), documents.listed(files)
    if out.exists() and any(
        x.exists() and out.samefile(x) for x in (*paths, *options.ontologies, converting.rules_path(rules))
    ):
        raise AlignmentError(f"{out} is one of the files to read. Choose another name for the result.")
    resolver = Resolver(workspace, options.vocabularies, options.target)
    report = Report(language=converting.language_of(rules), warnings=list(plan.schema.notices))
    if not base:
        report.warnings.append(Notice("crm-placeholder-records"))
    if resolver.target is None:
        report.warnings.append(Notice("crm-without-aat"))
    named = [*plan.schema.classes.values(), *(each.uri for each in plan.schema.properties.values())]
    with triples.writing(out, named) as write:
        for record in converting.read(paths, plan, report, resolver, base or converting.PLACEHOLDER_BASE, progress):
            report.triples += len(record.triples)
            write(record.triples)
    return report


def check_report_name(path: Path) -> None:
    """Before the long work."""
    if path.suffix.lower() not in (".xlsx", ".csv", ".tsv"):
        raise AlignmentError(f"The name of {path} does not tell its format. End it with .xlsx, .csv or .tsv.")


def save_report(report: Report, path: Path, face: Face, folder: Path | None = None) -> None:
    """The whole report as a table. Files in `folder` are named without it."""
    check_report_name(path)
    rows = [COLUMNS, *report.rows(face)]
    if folder:
        rows = [[str(cell).replace(f"{folder}{os.sep}", "") for cell in row] for row in rows]
    if path.suffix.lower() == ".xlsx":
        writing.write_xlsx(path, {"Report": rows})
    else:
        writing.write_csv(path, rows, "," if path.suffix.lower() == ".csv" else "\t")


def check_unresolved(workspace: OpenWorkspace, name: str, lang: str) -> None:
    """Raises, before the long work, what `store_unresolved` would raise after it."""
    languages.to_tag(lang)
    if name:
        unresolved.check_vocabulary(workspace.library, name)


def store_unresolved(workspace: OpenWorkspace, name: str, terms: Sequence[Tallied], lang: str = "") -> Vocabulary:
    """Stores the terms as a vocabulary to align, or adds them to the one that was made so before."""
    return workspace.library.save(unresolved.as_vocabulary(workspace.library, name, terms, lang))
