"""`setup`."""

from pathlib import Path
from typing import Annotated

import typer

from alignment.cli import common

commands = typer.Typer()


@commands.command()
def setup(
    context: typer.Context,
    dump: Annotated[Path | None, typer.Option("--aat", metavar="FILE", help="A copy of Getty's explicit.zip.")] = None,
    wordnets: Annotated[Path | None, typer.Option(metavar="DIR", help="A folder with the three wordnet zips.")] = None,
    dictionaries: Annotated[
        Path | None, typer.Option(metavar="DIR", help="A folder with FreeDict's .dictd.tar.xz files.")
    ] = None,
    lang: Annotated[
        list[str] | None,
        typer.Option(metavar="TAG", help="Download this language's dictionary, not the common ones. Repeatable."),
    ] = None,
    update: Annotated[bool, typer.Option("--update", help="Download the AAT again, for a newer release.")] = False,
    model: Annotated[
        str, typer.Option(metavar="NAME", help="Another sentence-transformers model, or its folder.")
    ] = "",
    embeddings: Annotated[bool, typer.Option(help="Encode the AAT with the embedding model.")] = True,
) -> None:
    """Get the AAT, wordnets and dictionaries, and build the indexes.

    With local copies of any of them, the others are not downloaded.
    """
    from alignment.tasks.setup import set_up

    common.skip_collecting()
    with common.progress_bar() as progress:
        done = set_up(
            common.open_workspace(context),
            aat=dump,
            wordnets=wordnets,
            dictionaries=dictionaries,
            languages=lang or (),
            update=update,
            model=model,
            embeddings=embeddings,
            progress=progress,
        )
    common.warn(*done.notices)
    for notice in done.summary:
        print(common.worded(notice))
