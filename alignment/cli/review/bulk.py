"""Commands for many links at once: checking a sample, and accepting them."""

from typing import Annotated, Literal

import typer

from alignment.cli.common import Name, Target, open_workspace, warn, worded
from alignment.cli.review.shared import Branch, Institution, Orcid, creator, print_row, tell
from alignment.model import aat
from alignment.model.candidate import SURE

commands = typer.Typer()
Confidence = Annotated[float, typer.Option(metavar="0..1", help="The least confidence of a first candidate.")]


@commands.command()
def accept(
    context: typer.Context,
    name: Name,
    by: Annotated[str, typer.Option("--by", metavar="WHO", help="Who decides. Without it, the links are listed.")] = "",
    confidence: Confidence = SURE,
    branch: Branch = "",
    institution: Institution = "",
    orcid: Orcid = "",
    target: Target = aat.NAME,
) -> None:
    """List the confident first candidates of open concepts, or accept them as one batch."""
    from alignment.tasks.review import bulk, spot_checks

    workspace = open_workspace(context)
    review, person = workspace.review(name, target), creator(by, institution, orcid) if by else None
    rows = bulk.propose(review, confidence, branch, person)
    ready = [each for each in rows if not each.against]
    warn(*bulk.held_back(review, rows), *spot_checks.advice(workspace, review, ready))
    if person:
        done = bulk.accept(review, ready, person)
        tell(review, done.entries)
        warn(*done.notices)
        return
    print_row("term", "relation", "target", "confidence", "held back")
    for each in rows:
        labels = review.source.label(each.source), each.relation, review.target.label(each.target)
        print_row(*labels, f"{each.confidence:.2f}", " ".join(map(worded, each.against)))


@commands.command("spot-check")
def spot_check(
    context: typer.Context,
    name: Name,
    draw: Annotated[
        Literal["candidates", "derived"] | None, typer.Option(help="Draw a new random sample of these links.")
    ] = None,
    size: Annotated[int, typer.Option(metavar="N", help="How many links to draw.")] = 30,
    confidence: Confidence = SURE,
    branch: Branch = "",
    target: Target = aat.NAME,
) -> None:
    """Draw a sample to check, or show what the samples found. Answer with `align decide` or in the workbench."""
    from alignment.review.spot_checks import Outcome, outcome
    from alignment.review.uptake import uptake
    from alignment.tasks.review import spot_checks

    workspace = open_workspace(context)
    review = workspace.review(name, target)
    if draw:
        spot_checks.draw(workspace, review, draw, size, confidence, branch)
    results = spot_checks.results(workspace, review)
    for each in results:
        print(f"{each.check.time:%Y-%m-%d}, {each.check.scope}: {' '.join(map(worded, each.notices))}")
        for item in each.check.items if each is results[0] else ():
            if outcome(review, item) is Outcome.WAITING:
                sentence = item.relation.sentence(item.label, review.target.label(item.target))
                print_row(review.source.public_uri(item.source), item.relation, item.target, sentence)
    if not results:
        print("No sample has been drawn. Draw one with --draw candidates or --draw derived.")
    for band in () if draw else uptake(review):
        if band.answers:
            taken = f"{band.taken:,} of {band.answers:,} ({band.taken / band.answers:.0%})"
            print(f"First candidate taken at {band.low:.0%} to {band.high:.0%} confidence: {taken}")
