"""The command that publishes RDF data as a TiddlyWiki."""

from pathlib import Path
from typing import Annotated

import typer

from alignment.cli.common import open_workspace, skip_collecting, warn

commands = typer.Typer()


@commands.command()
def archive(
    context: typer.Context,
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="The dataset and its ontology, as RDF.")],
    out: Annotated[Path, typer.Option("--out", metavar="FILE", help="Ends in .html or .json.")],
    title: Annotated[str, typer.Option(metavar="TEXT", help="Default: as before, else the file's name.")] = "",
    pages: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Your own pages: .tid, .txt, a folder, or a saved archive. Repeatable."),
    ] = None,
    join_namespaces: Annotated[
        bool, typer.Option("--join-namespaces", help="Read nearly equal namespaces as one.")
    ] = False,
    lang: Annotated[str, typer.Option(metavar="TAG", help="The language of labels. Default: English.")] = "",
) -> None:
    """Publish RDF data as a TiddlyWiki. Pages that you wrote in the file it replaces are kept."""
    from alignment.tasks.records import archives

    skip_collecting()
    built = archives.publish(
        open_workspace(context),
        files,
        out,
        title=title,
        page_files=pages or (),
        join_namespaces=join_namespaces,
        lang=lang,
    )
    warn(*built.notices)
    print(f"Wrote {out}: {built.summary()}")
