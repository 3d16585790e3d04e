"""Commands that give mappings to other tools and take theirs in."""

import os
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from alignment.cli import common, reviewing
from alignment.model import aat
from alignment.model.errors import AlignmentError
from alignment.model.relation import Relation

if TYPE_CHECKING:
    from alignment.exchange.loading.planning import Plan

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
    institution: reviewing.Institution = "",
    orcid: reviewing.Orcid = "",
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
    target: common.Target = aat.NAME,
) -> None:
    """Take in mappings made elsewhere, as one batch of decisions."""
    from alignment.exchange.loading import planning, reading
    from alignment.model.decision import Creator

    if bool(file) == from_vocabulary:
        raise AlignmentError("Give either a FILE of mappings or --from-vocabulary.")
    creator = Creator(by, institution, orcid) if by or institution or orcid else None
    common.skip_collecting()
    review = common.open_workspace(context).review(name, target)
    found = reading.read(file, review.source.levels) if file else reading.stated_links(review.source, review.target)
    for notice in found.notices:
        common.warn(str(notice))
    plan = planning.plan(review, found, creator, flip=flip, relation=relation, skip_conflicts=skip_conflicts)
    _report(plan, str(file or name), every_row=preview)
    advice = "leave out --flip" if flip else "add --flip"
    if plan.reversal:
        common.warn(f"{plan.reversal} To flip them, {'' if preview else 'undo this load and '}{advice}.")
    if plan.lacks_relations:
        common.warn("Some rows state no relation. To assume one for them, add for instance --relation close.")
    if preview:
        typer.echo(f"Read as {found.format}: {plan.summary}. Nothing was loaded.", err=True)
        return
    plan.require_readable(str(file or name))
    recorded = plan.apply()
    print(f"Read as {found.format}: {plan.summary}. Decisions recorded: {len(recorded):,}.")
    if recorded:
        elsewhere = f' --workspace "{context.obj}"' if context.obj else ""
        other = "" if target == aat.NAME else f' --target "{target}"'
        undo = f'align{elsewhere} undo "{name}"{other} --by "{plan.loader}" --batch {recorded[0].batch}'
        typer.echo(f"To undo this load: {undo}", err=True)


def _report(plan: "Plan", origin: str, every_row: bool) -> None:
    from alignment.exchange import preview
    from alignment.exchange.loading.planning import Outcome

    if every_row:
        for cells in (preview.PLAN_COLUMNS, *(preview.planned(plan, row) for row in plan.rows)):
            print("\t".join(" ".join(cell.split()) for cell in cells))
        return
    noted = [row for row in plan.rows if row.note and row.outcome not in (Outcome.SAME, Outcome.SKIPPED)]
    noted.sort(key=lambda row: row.outcome is Outcome.NEW)
    for row in noted[:_LISTED]:
        common.warn(f"{origin}, {row.statement.place} ({row.outcome}): {row.note}")
    if noted[_LISTED:]:
        common.warn(f"{len(noted) - _LISTED:,} more rows have a note. See them all with --preview.")
    for note, number in Counter(row.note for row in plan.rows if row.outcome is Outcome.SKIPPED).items():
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
