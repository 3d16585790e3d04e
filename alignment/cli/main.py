"""The entry point: global options, and errors shown without a traceback."""

import contextlib
import io
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from alignment.cli import (
    archives,
    assist,
    catalogue,
    exchange,
    importing,
    matching,
    ontologies,
    records,
    setup,
    updating,
    upkeep,
    vocabularies,
    workbench,
)
from alignment.cli.review import auditing, bulk, deciding, groups, status
from alignment.model.errors import AlignmentError

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
for module in (
    setup,
    importing,
    updating,
    vocabularies,
    matching,
    assist,
    workbench,
    deciding,
    groups,
    bulk,
    status,
    auditing,
    exchange,
    catalogue,
    ontologies,
    records,
    archives,
    upkeep,
):
    app.add_typer(module.commands)


@app.callback()
def options(
    context: typer.Context,
    workspace: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Default: ALIGN_WORKSPACE, then the current folder.")
    ] = None,
) -> None:
    """Align local thesauri to the Getty Art & Architecture Thesaurus (AAT)."""
    context.obj = workspace
    context.with_resource(_interruptible())


@contextlib.contextmanager
def _interruptible() -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        print("\nInterrupted. What was stored before is unchanged; run the command again to finish.", file=sys.stderr)
        raise


def run() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            with contextlib.suppress(ValueError):
                stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        app(prog_name="align")
    except AlignmentError as error:
        sys.exit(f"Error: {error.worded('command')}")
    except MemoryError:
        sys.exit("Error: the memory ran out. Nothing stored was harmed. Close other programs, or split the input.")
    except OSError as error:
        sys.exit(f"Error: {error.filename or 'a file'}: {error.strerror or error}. Check the path and its permissions.")
