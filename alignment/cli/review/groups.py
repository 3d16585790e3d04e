"""Commands that list the groups of a vocabulary, and answer for one."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from alignment.cli.common import Name, Target, open_workspace, warn
from alignment.cli.review.shared import By, Comment, Institution, Orcid, creator, tell
from alignment.model import aat
from alignment.model.decision import Verdict
from alignment.wording import count

commands = typer.Typer()


@commands.command()
def groups(
    context: typer.Context,
    name: Name,
    out: Annotated[Path | None, typer.Option(metavar="FILE.tsv", help="Write the table to a file.")] = None,
    head: Annotated[str, typer.Option("--head", metavar="HEAD", help="Only the group of this term or word.")] = "",
) -> None:
    """List the proposed groups: each variant, kind or part with its nearest head."""
    from alignment.tasks.review import groups as task

    listed = task.listing(open_workspace(context), name, head)
    warn(*listed.notices)
    summary = f"{len(listed.rows):,} of {count(listed.terms, 'term')} are members of {count(listed.families, 'group')}."
    if out:
        task.write(listed, out)
        print(f"{summary} Written to {out}.")
    else:
        print(*task.lines(listed), sep="\n")
        print(summary, file=sys.stderr)


@commands.command("decide-group")
def decide_group(
    context: typer.Context,
    name: Name,
    head: Annotated[str, typer.Argument(metavar="HEAD", help="The term or word that heads the group.")],
    verdict: Annotated[str, typer.Argument(metavar="VERDICT", help="For the head: exact, close or broad.")],
    by: By,
    concept: Annotated[str | None, typer.Argument(metavar="[TARGET]", help="The target's URI, id or label.")] = None,
    member: Annotated[
        list[str] | None, typer.Option(metavar="TERM", help="A member that you have checked. Repeatable.")
    ] = None,
    without: Annotated[
        list[str] | None, typer.Option(metavar="TERM", help="A member that does not belong. Repeatable.")
    ] = None,
    split: Annotated[
        bool, typer.Option("--split", help="The named members have another sense, and they alone get the target.")
    ] = False,
    comment: Comment = "",
    institution: Institution = "",
    orcid: Orcid = "",
    target: Target = aat.NAME,
) -> None:
    """Answer once for a group. Members that you name become your decisions, and the rest get derived links."""
    from alignment.tasks.review import groups as task

    person, review = creator(by, institution, orcid), open_workspace(context).review(name, target)
    targets = [concept] if concept else []
    done = task.confirm_named(
        review,
        head,
        verdict,
        targets,
        person,
        members=member or (),
        without=without or (),
        comment=comment,
        split=split,
    )
    tell(review, [each for each in done.entries if each.verdict is not Verdict.REMARK])
    print(f"A derived link follows for {count(done.derived, 'member')}.")
    if done.left_out:
        print(f"Left out of the group: {count(done.left_out, 'member')}.")
    warn(*done.notices)
