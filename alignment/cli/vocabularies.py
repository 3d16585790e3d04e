"""Commands on the vocabularies themselves."""

from pathlib import Path
from typing import Annotated

import typer

from alignment.cli.common import desk, warn

commands = typer.Typer()


@commands.command("import")
def import_(
    context: typer.Context,
    files: Annotated[list[Path], typer.Argument(metavar="FILE...")],
    name: Annotated[str, typer.Option("--name", metavar="NAME")],
    lang: Annotated[str, typer.Option("--lang", metavar="TAG")] = "",
) -> None:
    """Add or update a vocabulary."""
    from alignment.thesaurus.importing import import_files

    reading = import_files(desk(context).library, files, name, lang)
    for warning in reading.warnings:
        warn(warning)
    print(f"Imported {name}: {len(reading.vocabulary):,} concepts.")
