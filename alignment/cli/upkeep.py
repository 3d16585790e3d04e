"""Commands that look after a workspace: examine it, restore its log, merge a copy."""

from pathlib import Path
from typing import Annotated

import typer

from alignment.cli.common import open_workspace, warn

commands = typer.Typer()


@commands.command()
def doctor(context: typer.Context) -> None:
    """Say what is loaded, where it is, and what is missing or damaged."""
    from alignment.review import health

    failed = False
    for item in health.examine(open_workspace(context)):
        print(f"{item.state:<8} {item.subject}: {item.detail}", flush=True)
        failed |= item.state == "problem"
    raise typer.Exit(int(failed))


@commands.command()
def restore(context: typer.Context) -> None:
    """Rebuild a damaged or missing decision log from its backups."""
    done = open_workspace(context).restore()
    for notice in done.notices:
        warn(notice)
    print(done)


@commands.command()
def merge(
    context: typer.Context,
    other: Annotated[Path, typer.Argument(metavar="OTHER", help="A workspace's folder, or its decisions.sqlite.")],
) -> None:
    """Take in the decisions of a copy that was reviewed apart."""
    from alignment.records.archive.pages import merge_pages
    from alignment.review.history import merging

    here = open_workspace(context)
    done = merging.merge(here, other)
    merge_pages(here.folder, other)
    for notice in done.notices:
        warn(notice)
    print(done)
