"""Commands that record decisions and take them back."""

from typing import Annotated

import typer

from alignment.cli.common import Name, Target, open_workspace, warn
from alignment.cli.review.shared import By, Comment, Institution, Orcid, Settle, Source, creator, tell
from alignment.model import aat

commands = typer.Typer()


@commands.command()
def decide(
    context: typer.Context,
    name: Name,
    source: Source,
    verdict: Annotated[
        str, typer.Argument(metavar="VERDICT", help="exact, close, broad, narrow, related, reject, unsure or none.")
    ],
    by: By,
    concept: Annotated[str | None, typer.Argument(metavar="[TARGET]", help="The target's URI, id or label.")] = None,
    components: Annotated[
        list[str] | None, typer.Option("--and", metavar="TARGET", help="Join a target to make a compound. Repeatable.")
    ] = None,
    only: Annotated[str | None, typer.Option(metavar="RELATION", help="With reject: only this relation.")] = None,
    settle: Settle = False,
    comment: Comment = "",
    institution: Institution = "",
    orcid: Orcid = "",
    target: Target = aat.NAME,
) -> None:
    """Record one decision. With broad, the target is the broader concept."""
    from alignment.tasks.review import deciding
    from alignment.wording import count

    person, review = creator(by, institution, orcid), open_workspace(context).review(name, target)
    targets = [concept or "", *(components or ())]
    done = deciding.decide(review, source, verdict, targets, person, only=only, comment=comment, settles=settle)
    tell(review, done.entries)
    if done.following:
        print(f"A broad link follows for {count(done.following, 'concept')} below it.")
    warn(*done.notices)


@commands.command()
def withdraw(
    context: typer.Context,
    name: Name,
    source: Source,
    by: By,
    concepts: Annotated[
        list[str] | None, typer.Argument(metavar="[TARGET]...", help="A target, or all those of a compound.")
    ] = None,
    institution: Institution = "",
    orcid: Orcid = "",
    target: Target = aat.NAME,
) -> None:
    """Take away your decision on a pair, or all your decisions on a concept. No earlier one comes back."""
    from alignment.tasks.review import deciding

    review = open_workspace(context).review_without_aat(name, target)
    tell(
        review, deciding.withdraw(review, source, creator(by, institution, orcid), concepts or ()).entries, "Withdrawn"
    )


@commands.command()
def comment(
    context: typer.Context,
    name: Name,
    source: Source,
    text: Annotated[str, typer.Argument(metavar="TEXT", help="The comment.")],
    by: By,
    institution: Institution = "",
    orcid: Orcid = "",
    target: Target = aat.NAME,
) -> None:
    """Write a comment on a concept. It is exported with the concept's links."""
    from alignment.tasks.review import deciding

    review = open_workspace(context).review_without_aat(name, target)
    tell(review, deciding.comment(review, source, text, creator(by, institution, orcid)).entries)


@commands.command()
def undo(
    context: typer.Context,
    name: Name,
    by: By,
    batch: Annotated[str | None, typer.Option(metavar="ID", help="An earlier batch instead of the latest.")] = None,
    institution: Institution = "",
    orcid: Orcid = "",
    target: Target = aat.NAME,
) -> None:
    """Take back your latest decision or batch. Run it again to go further back."""
    from alignment.tasks.review import deciding

    review = open_workspace(context).review_without_aat(name, target)
    tell(review, deciding.undo(review, creator(by, institution, orcid), batch).entries, "Undone")
