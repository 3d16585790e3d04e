"""Commands on the user's own table: its terms in, the links back onto its rows, and the report."""

import shlex
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from alignment.cli.common import Name, Target, open_workspace, skip_collecting, warn, worded
from alignment.model import aat
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice

if TYPE_CHECKING:
    from alignment.records.catalogue.table import ReadOptions
    from alignment.review.open_workspace import OpenWorkspace
    from alignment.tasks.catalogue.importing import Terms

commands = typer.Typer()

_SHOWN = 10


def import_terms(
    workspace: "OpenWorkspace",
    files: Sequence[Path],
    terms: Sequence["Terms"],
    reading: "ReadOptions",
    shown: Sequence[str],
    preview: bool,
) -> None:
    """The `import` command, for a catalogue."""
    from alignment.tasks.catalogue import importing

    catalogue = importing.read(files, importing.reading_for(workspace, terms, reading))
    gathered = importing.preview(workspace, catalogue, terms, shown)
    for each in gathered if preview else importing.store(workspace, gathered):
        vocabulary = each.vocabulary
        warn(*each.notices)
        print(f"{'Would import' if preview else 'Imported'} {worded(each.summary)}")
        listed = list(vocabulary.concepts) if each.new is None else each.new
        for uri in listed[: _SHOWN * (5 if preview else 1)]:
            print(f"{vocabulary.counts[uri]:>8,}  {vocabulary.label(uri)}")
        if more := len(listed[_SHOWN * (5 if preview else 1) :]):
            print(f"{'':>10}and {more:,} more")
        if listed and not preview:
            print(f"Next: align match {shlex.quote(vocabulary.name)}")


def terms_of(name: str, columns: Sequence[str], facets: Sequence[str], split: Sequence[str]) -> list["Terms"]:
    """From the options --terms-in, --facet and --split."""
    from alignment.tasks.catalogue.importing import Terms, name_for
    from alignment.thesaurus.tables.table import header_key

    named = [each.rpartition("=")[::2] if "=" in each else (each, "") for each in dict.fromkeys(columns)]
    stated = {header_key(column): facet for column, _, facet in (each.rpartition("=") for each in facets)}
    marks = () if list(split) == ["none"] else tuple(filter(None, split)) if split else None
    terms = []
    for column, own in named:
        own = own.strip() or (name_for(name, column) if named[1:] else name)
        facet = next((stated[x] for x in (header_key(column), header_key(own), "") if x in stated), None)
        terms.append(Terms(column, own, facet, marks))
    if unknown := stated.keys() - {"", *(header_key(x) for each in terms for x in (each.column, each.name))}:
        raise AlignmentError(f"--facet names “{min(unknown)}”, which is no column of --terms-in.")
    return terms


def separator_of(written: str | None) -> str | None:
    return {"tab": "\t", "\\t": "\t", "none": ""}.get(written or "", written)


@commands.command()
def enrich(
    context: typer.Context,
    name: Name,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A catalogue or a thesaurus sheet: CSV, XLSX or ODS.")],
    out: Annotated[Path, typer.Option("--out", metavar="FILE", help="The copy to write, with the same extension.")],
    column: Annotated[
        list[str] | None,
        typer.Option("--column", metavar="COLUMN", help="Holds the terms or their ids. Default: as imported."),
    ] = None,
    lang: Annotated[
        list[str] | None, typer.Option(metavar="TAG", help="Add the labels in this language. May be repeated.")
    ] = None,
    derived: Annotated[bool, typer.Option(help="Whether to add derived links, which are marked so.")] = True,
    prefix: Annotated[str, typer.Option(metavar="WORD", help="Put before the added headers.")] = "",
    sheet: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Only this sheet. May be repeated.")] = None,
    header_row: Annotated[int | None, typer.Option(metavar="N", help="The header's row; 0 if there is none.")] = None,
    separator: Annotated[str | None, typer.Option(metavar="MARK", help='A character, "tab" or "none".')] = None,
    encoding: Annotated[str, typer.Option(metavar="NAME", help="Of text that is not Unicode, such as cp1250.")] = "",
    target: Target = aat.NAME,
) -> None:
    """Write your own table back, with the AAT ids, labels and states of its terms added to each row."""
    from alignment.records.catalogue.table import ReadOptions
    from alignment.tasks.catalogue import enriching

    skip_collecting()
    wanted = [enriching.Wanted(name, tuple(column or ()), prefix)]
    options = enriching.Options([tag for each in lang or () for tag in each.split(",")], derived, target)
    reading = ReadOptions(tuple(sheet or ()), header_row, separator_of(separator), encoding)
    enriched = enriching.enrich(open_workspace(context), file, out, wanted, options, reading)
    warn(*enriched.notices)
    print(f"Wrote {out}.", *map(worded, enriched.summaries))


@commands.command()
def report(
    context: typer.Context,
    name: Name,
    out: Annotated[Path, typer.Option("--out", metavar="FILE.html", help="The page to write.")],
    lang: Annotated[str, typer.Option(metavar="TAG", help="The language of the labels.")] = "",
    target: Target = aat.NAME,
) -> None:
    """Write one page on the state and quality of the work, fit to print and to hand over."""
    from alignment.tasks.catalogue import reporting

    skip_collecting()
    workspace = open_workspace(context)
    warn(*reporting.write(workspace, workspace.review(name, target), out, [lang]).notices)
    print(f"Wrote {out}.")


@commands.command()
def examples(
    context: typer.Context,
    name: Name,
    term: Annotated[str, typer.Argument(metavar="TERM", help="Its URI, id or label.")],
) -> None:
    """Show a few of the catalogue's rows that use a term."""
    from alignment.tasks.catalogue import importing

    workspace = open_workspace(context)
    rows = importing.examples(workspace, name, workspace.vocabulary(name).resolve(term).uri)
    for row in rows:
        print("; ".join(f"{header}: {cell}" for header, cell in row))
    if not rows:
        warn(Notice("no-example-rows"))
