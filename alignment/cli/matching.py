"""`match` and `evaluate`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from alignment.cli import common
from alignment.cli.common import Name, Target
from alignment.model import aat

commands = typer.Typer()


@commands.command()
def match(
    context: typer.Context,
    name: Name,
    top: Annotated[int, typer.Option(metavar="N", min=1, max=50, help="Candidates for each term.")] = 10,
    out: Annotated[Path | None, typer.Option(metavar="FILE.tsv", help="Also write the candidates as a table.")] = None,
    within: Annotated[
        list[str] | None,
        typer.Option(metavar="BRANCH", help="Stay inside a facet or branch of the target. Repeatable."),
    ] = None,
    lang: Annotated[
        list[str] | None, typer.Option(metavar="TAG", help="Use only the labels in this language. Repeatable.")
    ] = None,
    glossary: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="A table of translations, or of extra labels for target ids. Repeatable."),
    ] = None,
    embeddings: Annotated[bool, typer.Option(help="Use the embedding model.")] = True,
    target: Target = aat.NAME,
) -> None:
    """Rank candidates for each term of a vocabulary."""
    from alignment.matching.options import MatchOptions
    from alignment.tasks import matching

    common.skip_collecting()
    options = MatchOptions(top, tuple(within or ()), tuple(lang or ()), tuple(map(str, glossary or ())), embeddings)
    with common.progress_bar() as progress:
        matched = matching.match(common.open_workspace(context), name, target, options, progress, out)
    common.warn(*matched.notices)
    print(common.worded(matched.summary))
    if matched.ranked < len(matched.review.results):
        print(f"{matched.ranked:,} terms were new or changed; the others kept their candidates.", file=sys.stderr)


@commands.command()
def evaluate(
    context: typer.Context,
    name: Name,
    gold: Annotated[Path, typer.Option(metavar="FILE", help="Earlier mappings, in any format that `load` reads.")],
    target: Target = aat.NAME,
) -> None:
    """Measure the ranking against mappings that you already have."""
    from alignment.tasks import matching

    with common.progress_bar() as progress:
        evaluated = matching.evaluate(common.open_workspace(context), name, gold, target, progress)
    common.warn(*evaluated.notices)
    print(evaluated.report)
