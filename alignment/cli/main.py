"""The entry point: global options, and errors shown without a traceback."""

import contextlib
import io
import sys
from pathlib import Path
from typing import Annotated

import typer

from alignment.cli import deciding, exchange, matching, vocabularies, workbench
from alignment.model.errors import AlignmentError

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
for module in (vocabularies, matching, workbench, deciding, exchange):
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


def run() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            with contextlib.suppress(ValueError):
                stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        app(prog_name="align")
    except AlignmentError as error:
        sys.exit(f"Error: {error}")
    except OSError as error:
        sys.exit(f"Error: {error.filename or 'a file'}: {error.strerror or error}. Check the path and its permissions.")
