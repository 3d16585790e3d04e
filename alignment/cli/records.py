"""Commands that put the mappings to work: catalogue records as CIDOC CRM, and search across collections."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from alignment.cli import common
from alignment.model import aat

if TYPE_CHECKING:
    from collections.abc import Sequence

    from alignment.records.crm.report import Report
    from alignment.records.search.searching import Answer
    from alignment.records.unresolved import Tallied
    from alignment.review.open_workspace import OpenWorkspace

commands = typer.Typer()
collections = typer.Typer(no_args_is_help=True, help="Add, list and remove the collections that `search` looks in.")
commands.add_typer(collections, name="collection")

_LISTED = 100
Files = Annotated[list[Path], typer.Argument(metavar="FILE...", help="A folder stands for the XML files in it.")]
Vocabularies = Annotated[
    list[str] | None,
    typer.Option("--vocabulary", metavar="NAME", help="Look terms up only in this one. May be repeated."),
]
Unresolved = Annotated[
    str, typer.Option(metavar="NAME", help="Store the terms that no vocabulary has as a vocabulary, ready to match.")
]
CollectionName = Annotated[str, typer.Argument(metavar="NAME", help="The collection's name.")]
Language = Annotated[str, typer.Option(metavar="TAG", help="The language of those terms. Default: detected.")]


@commands.command()
def crm(
    context: typer.Context,
    files: Files,
    rules: Annotated[str, typer.Option(metavar="vra|iccd-ra|FILE.mdl", help="The rules for these records.")],
    out: Annotated[Path, typer.Option(metavar="FILE", help="Ends with .ttl, .nt, .rdf or .jsonld.")],
    crm_version: Annotated[str, typer.Option(metavar="7.1.3|5.0.4", help="The CRM version to write.")] = "7.1.3",
    base_uri: Annotated[str, typer.Option(metavar="URI", help="What the records' URIs start with.")] = "",
    ontology: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="The RDFS of an extension that your rules use.")
    ] = None,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the whole report as .xlsx, .csv or .tsv.")
    ] = None,
    vocabularies: Vocabularies = None,
    unresolved: Unresolved = "",
    lang: Language = "",
    target: common.Target = aat.NAME,
) -> None:
    """Turn catalogue records in XML into CIDOC CRM."""
    from alignment.records.crm.converting import Options
    from alignment.tasks.records import crm as task

    workspace = common.open_workspace(context)
    task.check_unresolved(workspace, unresolved, lang)
    if report:
        task.check_report_name(report)
    options = Options(crm_version, base_uri, vocabularies or (), target, ontology or ())
    with common.progress_bar() as progress:
        done = task.convert(workspace, files, rules, out, options, progress)
    print(f"Wrote {out}: {done.summary}, as {done.triples:,} triples of CRM {crm_version}.")
    more = f"see {report}" if report else "--report FILE.xlsx lists all"
    _list("Elements that no rule carried over", [(number, path) for path, number in done.left_listed()], more)
    _list_terms("Terms in a vocabulary, but with no accepted link", done.unmapped.listed(), more)
    _finish_terms(workspace, done.unresolved.listed(), unresolved, lang or done.language, more)
    if report:
        task.save_report(done, report, "command")
    _finish_files(done)


@collections.command()
def add(
    context: typer.Context,
    name: CollectionName,
    files: Files,
    column: Annotated[
        list[str] | None, typer.Option(metavar="HEADER", help="A table's column of terms. May be repeated.")
    ] = None,
    id_column: Annotated[str, typer.Option(metavar="HEADER", help='Names each record; or "none".')] = "",
    title_column: Annotated[str, typer.Option(metavar="HEADER", help="The column of titles.")] = "",
    rules: Annotated[str, typer.Option(metavar="FILE.mdl", help="For XML other than VRA Core and ICCD RA.")] = "",
    vocabularies: Vocabularies = None,
    unresolved: Unresolved = "",
    lang: Language = "",
    target: common.Target = aat.NAME,
) -> None:
    """Add or replace a collection: VRA Core, ICCD RA, or a table with a column of terms."""
    from alignment.records.search import adding, tables
    from alignment.tasks.records import collections as task
    from alignment.tasks.records.crm import check_unresolved

    workspace = common.open_workspace(context)
    check_unresolved(workspace, unresolved, lang)
    # Without the AAT a collection can still be added; only its terms cannot be judged yet.
    judged = workspace.vocabulary(target) if unresolved or target != aat.NAME or target in workspace.library else None
    columns = tables.Columns(tuple(column or ()), id_column, title_column)
    with common.progress_bar() as progress:
        added = task.add(workspace, name, files, adding.Options(rules, columns, vocabularies or (), lang), progress)
    print("\n".join([*added.layouts, f"Stored {name}: {added.report.summary}."]))
    if judged is not None:
        found, more = task.loose_terms(workspace, added.collection, target), "the workbench lists all"
        _list_terms("Terms in a vocabulary, but with no accepted link", found.unmapped, more)
        _finish_terms(workspace, found.unresolved, unresolved, added.collection.language, more)
    _finish_files(added.report)


@collections.command("list")
def list_collections(context: typer.Context) -> None:
    """List the collections: name, kind, records and different terms."""
    from alignment.tasks.records import collections as task

    workspace = common.open_workspace(context)
    for each in (task.load(workspace, name) for name in task.names(workspace)):
        print(f"{each.name}\t{each.kind}\t{len(each.items):,} records\t{len(each.terms):,} terms")
    if not task.names(workspace):
        typer.echo("The workspace has no collection. Add one with `align collection add`.", err=True)


@collections.command()
def remove(context: typer.Context, name: CollectionName) -> None:
    """Remove a collection from the workspace. Its source files and all decisions stay."""
    from alignment.tasks.records import collections as task

    task.remove(common.open_workspace(context), name)
    print(f"Removed {name}.")


@commands.command()
def search(
    context: typer.Context,
    text: Annotated[str, typer.Argument(metavar="TEXT", help="A term in any language, or a concept's id or URI.")],
    parts: Annotated[bool, typer.Option("--parts/--no-parts", help="Follow part-of links.")] = True,
    close: Annotated[bool, typer.Option("--close/--no-close", help="Follow close matches.")] = True,
    related: Annotated[bool, typer.Option("--related/--no-related", help="Follow one related link.")] = False,
    collection: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only this collection. May be repeated.")
    ] = None,
    within: Annotated[
        list[str] | None, typer.Option(metavar="CONCEPT", help="Only records that also stand under this concept.")
    ] = None,
    lang: Annotated[str, typer.Option(metavar="TAG", help="The language of the query and of the labels.")] = "",
    top: Annotated[int, typer.Option(metavar="N", min=0, help="How many records to list; 0 lists all.")] = 50,
    as_json: Annotated[bool, typer.Option("--json", help="For other programs.")] = False,
    target: Annotated[str, typer.Option(metavar="NAME", help="The vocabulary to search through.")] = aat.NAME,
) -> None:
    """Find the records of all collections that a concept, or anything narrower, leads to."""
    import json

    from alignment.records.search import searching
    from alignment.records.search.spine import Switches
    from alignment.tasks.records import collections as task
    from alignment.thesaurus import languages

    common.skip_collecting()
    tags = [languages.to_tag(lang)] if lang else []
    query = searching.Query(text, Switches(parts, close, related), collection or (), within or (), tags, 0, top or None)
    answer = task.search(common.open_workspace(context), query, target)
    if as_json:
        print(json.dumps(answer.as_json(), ensure_ascii=False, indent=2))
    else:
        _show(answer, text)


def _show(answer: "Answer", text: str) -> None:
    from alignment.model.concept import local_name
    from alignment.wording import count

    for each in answer.meant:
        print(f"Concept: {each.label}  ({each.vocabulary}: {each.uri})")
    if not answer.meant:
        print(f"No concept fits “{text}”. Try another word, or give its language with --lang.")
    if answer.other_meanings:
        print("Or search for: " + "; ".join(f"{x.label} ({local_name(x.uri)})" for x in answer.other_meanings))
    more = f", of which {len(answer.hits):,} are listed (--top 0 lists all)" if answer.total > len(answer.hits) else ""
    print(f"\n{count(answer.total, 'record')}{more}")
    for hit in answer.hits:
        print(f"{hit.collection}\t{hit.id}\t{hit.title}\t{hit.explanation}")
    _list("By collection", [(number, name) for name, number in answer.collections.items() if number], "see --json")
    _list(
        "By narrower concept", [(x.records, f"{x.label} ({local_name(x.uri)})") for x in answer.narrower], "see --json"
    )
    rows = [
        (x.records, f"{x.label}: " + ", ".join(f"{y.label} {y.records:,}" for y in x.concepts))
        for x in answer.hierarchies
    ]
    _list("By hierarchy", rows, "see --json")


def _list(title: str, rows: "Sequence[tuple[int, str]]", more: str) -> None:
    if rows:
        print(f"\n{title}:")
        print("\n".join(f"{number:>8,}  {text}" for number, text in rows[:_LISTED]))
    if rows[_LISTED:]:
        print(f"{'':>10}and {len(rows) - _LISTED:,} more; {more}")


def _list_terms(title: str, terms: "Sequence[Tallied]", more: str) -> None:
    _list(title, [(each.frequency, f"{each.text}  ({', '.join(each.fields)})") for each in terms], more)


def _finish_terms(workspace: "OpenWorkspace", terms: "Sequence[Tallied]", name: str, lang: str, more: str) -> None:
    from alignment.tasks.records.crm import store_unresolved

    _list_terms("Unresolved terms", terms, more)
    if name and terms:
        stored = store_unresolved(workspace, name, terms, lang)
        print(f'\nThe vocabulary {name} now has {len(stored):,} terms. Next: align match "{name}"')
    elif name:
        print(f"\nEvery term is resolved, so none was stored in {name}.")
    elif terms:
        print("\nTo align them, add --unresolved NAME: that stores them as a vocabulary.")


def _finish_files(report: "Report") -> None:
    for notice in report.notices:
        common.warn(notice)
    for failure in report.failures:
        typer.echo(f"Left out: {failure.worded('command')}", err=True)
    if report.failures:
        raise typer.Exit(1)
