"""Commands that look after a workspace: examine it, restore its log, merge a copy."""

from pathlib import Path
from typing import Annotated

import typer

from alignment.cli.common import open_workspace, warn, worded

commands = typer.Typer()


@commands.command()
def doctor(context: typer.Context) -> None:
    """Say what is loaded, where it is, and what is missing or damaged."""
    from alignment.tasks.doctor import examine

    failed = False
    for item in examine(open_workspace(context)):
        print(f"{item.state:<8} {item.subject}: {worded(item.detail)}", flush=True)
        failed |= item.state == "problem"
    raise typer.Exit(int(failed))


@commands.command()
def restore(context: typer.Context) -> None:
    """Rebuild a damaged or missing decision log from its backups."""
    from alignment.tasks import safekeeping

    done = safekeeping.restore(open_workspace(context))
    warn(*done.notices)
    print(worded(done.summary))


@commands.command()
def merge(
    context: typer.Context,
    other: Annotated[Path, typer.Argument(metavar="OTHER", help="A workspace's folder, or its decisions.sqlite.")],
) -> None:
    """Take in the decisions of a copy that was reviewed apart."""
    from alignment.tasks import merging

    done = merging.merge(open_workspace(context), other)
    warn(*done.notices)
    print(worded(done.summary))
