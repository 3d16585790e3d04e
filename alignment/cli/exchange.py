"""Commands that give mappings to other tools and take theirs in."""

import os
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from alignment.cli import common
from alignment.cli.review import shared
from alignment.model import aat
from alignment.model.errors import AlignmentError
from alignment.model.relation import Relation

if TYPE_CHECKING:
    from alignment.tasks.loading import Plan

commands = typer.Typer()

_LISTED = 20


@commands.command()
def export(
    context: typer.Context,
    name: common.Name,
    format_name: Annotated[
        str,
        typer.Option(
            "--format",
            metavar="F",
            help="skos, xlsx, csv, ariadne, vmt, sssom, jskos or alignment; "
            "or review, a workbook of candidates for a colleague to decide.",
        ),
    ],
    out: Annotated[
        Path, typer.Option(metavar="FILE", help="For skos: .ttl, .rdf, .nt or .jsonld. For jskos: .ndjson or .json.")
    ],
    minimal: Annotated[bool, typer.Option("--minimal", help="Drop the links that follow from others.")] = False,
    expanded: Annotated[
        bool, typer.Option("--expanded", help="Add the derived broad link of each undecided concept that has one.")
    ] = False,
    branch: Annotated[
        str | None, typer.Option(metavar="CONCEPT", help="For review: only this concept and those below it.")
    ] = None,
    rejections: Annotated[
        bool, typer.Option("--rejections", help="For jskos: write rejections too. Cocoda would read them as matches.")
    ] = False,
    target: common.Target = aat.NAME,
) -> None:
    """Write the decided mappings in another tool's format."""
    from alignment.tasks import exporting

    if minimal and expanded:
        raise AlignmentError("--minimal drops links and --expanded adds them. Choose one.")
    common.skip_collecting()
    workspace = common.open_workspace(context)
    review = workspace.review(name, target)
    prepared = exporting.prepare(
        review,
        format_name,
        "minimal" if minimal else "expanded" if expanded else "decided",
        branch,
        rejections=rejections,
    )
    common.warn(*exporting.save(workspace, prepared, out).notices)
    print(f"Wrote {out}: {prepared.export.summary}.")
    if prepared.readiness and prepared.readiness.ready:
        typer.echo(common.worded(prepared.readiness.verdict), err=True)


@commands.command()
def load(
    context: typer.Context,
    name: common.Name,
    file: Annotated[Path | None, typer.Argument(metavar="FILE", help="Its format is detected.")] = None,
    by: Annotated[str, typer.Option(metavar="WHO", help="The creator, where the file names none.")] = "",
    institution: shared.Institution = "",
    orcid: shared.Orcid = "",
    preview: Annotated[
        bool, typer.Option("--preview", "--dry-run", help="Show what would happen to each row, and load nothing.")
    ] = False,
    flip: Annotated[bool, typer.Option("--flip", help="Read broad as narrow and narrow as broad.")] = False,
    relation: Annotated[
        Relation | None, typer.Option(case_sensitive=False, help="The relation of rows that state none.")
    ] = None,
    skip_conflicts: Annotated[
        bool, typer.Option("--skip-conflicts", help="Leave out rows that would dispute or replace a decision.")
    ] = False,
    from_vocabulary: Annotated[
        bool, typer.Option("--from-vocabulary", help="Take the links that came with the imported file, not a FILE.")
    ] = False,
    answer: Annotated[
        list[str] | None,
        typer.Option(
            metavar="[ROW=]CHOICE", help="Answer the question on one row, or on all that offer it. Repeatable."
        ),
    ] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(
            metavar="HEADER=ROLE",
            help="What a table's column is: source-id, source-term, level, target-id, target-term, relation, status, "
            "creator, date, comment or ignore; or a relation, for a column of targets. Repeatable.",
        ),
    ] = None,
    target: common.Target = aat.NAME,
) -> None:
    """Take in mappings made elsewhere, as one batch of decisions."""
    from alignment.model.decision import Creator
    from alignment.tasks import loading

    if bool(file) == from_vocabulary:
        raise AlignmentError("Give either a FILE of mappings or --from-vocabulary.")
    creator = Creator(by, institution, orcid) if by or institution or orcid else None
    common.skip_collecting()
    review = common.open_workspace(context).review(name, target)
    found = loading.read(review, file, _roles(column or ()))
    plan = loading.preview(
        review,
        found,
        creator,
        flip=flip,
        relation=relation,
        skip_conflicts=skip_conflicts,
        answers=_answers(answer or ()),
    )
    _report(plan, str(file or name), every_row=preview)
    common.warn(*plan.notices)
    if preview:
        typer.echo(f"Read as {found.format}: {plan.summary}. Nothing was loaded.", err=True)
        return
    stored = loading.store(plan)
    print(f"Read as {found.format}: {plan.summary}. Decisions recorded: {stored.decisions:,}.")
    if stored.decisions:
        elsewhere = f' --workspace "{context.obj}"' if context.obj else ""
        other = "" if target == aat.NAME else f' --target "{target}"'
        undo = f'align{elsewhere} undo "{name}"{other} --by "{stored.loader}" --batch {stored.batch}'
        typer.echo(f"To undo this load: {undo}", err=True)


def _roles(given: Sequence[str]) -> dict[str, str]:
    if wrong := [each for each in given if "=" not in each]:
        raise AlignmentError(f"--column “{wrong[0]}” names no role. Write it like --column “{wrong[0]}=source-term”.")
    return {header: role.strip().lower() for header, _, role in (each.rpartition("=") for each in given)}


def _answers(given: Sequence[str]) -> dict[str, list[str]]:
    """A choice may be a URI, and so hold an equals sign itself."""
    from alignment.exchange.loading.rows import EVERY_ROW

    answers = defaultdict(list)
    for each in given:
        row, _, choice = each.partition("=")
        if not choice or "://" in row:
            row, choice = EVERY_ROW, each
        answers[row].append(choice)
    return answers


def _report(plan: "Plan", origin: str, every_row: bool) -> None:
    from alignment.exchange import preview
    from alignment.exchange.loading.rows import Outcome

    if every_row:
        for cells in (preview.PLAN_COLUMNS, *(preview.planned(plan, row, "command") for row in plan.rows)):
            print("\t".join(" ".join(cell.split()) for cell in cells))
        return
    noted = [row for row in plan.rows if row.notes and row.outcome not in (Outcome.SAME, Outcome.SKIPPED)]
    noted.sort(key=lambda row: (row.outcome is not Outcome.QUESTION, row.outcome is Outcome.NEW))
    for row in noted[:_LISTED]:
        lines = [
            f"{origin}, {row.statement.place} ({row.outcome}): {row.note('command')}",
            *preview.choices(row, "command"),
        ]
        common.warn("\n    ".join(lines))
    if noted[_LISTED:]:
        common.warn(f"{len(noted) - _LISTED:,} more rows have a note. See them all with --preview.")
    for note, number in Counter(row.note("command") for row in plan.rows if row.outcome is Outcome.SKIPPED).items():
        common.warn(f"{number:,} skipped. {note}")


@commands.command()
def serve(
    context: typer.Context,
    port: Annotated[int, typer.Option(metavar="N", min=0, max=65535, help="0 takes any free one.")] = 8000,
    host: Annotated[str, typer.Option(metavar="ADDRESS", help="The address to listen on.")] = "127.0.0.1",
    lang: Annotated[str, typer.Option(metavar="TAG", help="The language of the terms that you will send.")] = "",
    target: Annotated[str, typer.Option(metavar="NAME", help="The vocabulary to reconcile against.")] = aat.NAME,
) -> None:
    """Answer OpenRefine as a reconciliation service, until stopped with Ctrl+C."""
    # A batch is too small to gain from threads, and on a busy computer they wait for each other for seconds.
    # The numerical libraries read this when they are imported.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    from alignment.service import server

    def announce(url: str) -> None:
        print(
            f"In OpenRefine, choose Reconcile > Start reconciling > Add standard service, and enter {url}", flush=True
        )

    server.serve(common.open_workspace(context), target, lang, host, port, announce)
