"""Commands that look over the decisions made: findings, and the re-check after a new release."""

import json
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any

import typer

from alignment.cli.common import Name, Target, open_workspace, warn
from alignment.cli.reviewing import (
    AsJson,
    By,
    Comment,
    Institution,
    Orcid,
    choice,
    creator,
    show,
)
from alignment.model import aat
from alignment.model.errors import AlignmentError

if TYPE_CHECKING:
    from alignment.review.findings.recheck import Touched
    from alignment.review.review import Review

commands = typer.Typer()

Ids = list[str] | None


@commands.command()
def findings(
    context: typer.Context,
    name: Name,
    kind: Annotated[Ids, typer.Option(help="Only this kind, such as stray. Repeatable.")] = None,
    dismissed: Annotated[bool, typer.Option("--dismissed", help="List the dismissed ones instead.")] = False,
    as_json: AsJson = False,
    dismiss: Annotated[Ids, typer.Option(metavar="ID", help="Take it off the list. Needs --reason.")] = None,
    reason: Annotated[str, typer.Option(help="Why the finding is no fault.")] = "",
    restore: Annotated[Ids, typer.Option(metavar="ID", help="Put a dismissed one back.")] = None,
    swap: Annotated[Ids, typer.Option(metavar="ID", help="Reject a stray link and accept its better target.")] = None,
    by: By = "",
    institution: Institution = "",
    orcid: Orcid = "",
    target: Target = aat.NAME,
) -> None:
    """List accepted links that cannot be right, or that stray from their neighbours."""
    from alignment.review.findings import listing as found
    from alignment.review.findings.checks import Kind
    from alignment.tasks import findings as task
    from alignment.tasks.status import finding_json

    kinds = [choice(Kind, each, "--kind") for each in kind] if kind else list(Kind)
    _one_of(dismiss=dismiss, restore=restore, swap=swap)
    review = open_workspace(context).review(name, target)
    if dismiss:
        show(review, task.dismiss(review, dismiss, creator(by, institution, orcid), reason))
    elif restore:
        show(review, task.restore(review, restore, creator(by, institution, orcid)))
    elif swap:
        show(review, task.swap(review, swap, creator(by, institution, orcid)))
    elif as_json:
        _print_json([finding_json(review, each) for each in found.findings(review, dismissed, kinds)])
    else:
        listed = found.findings(review, dismissed, kinds)
        for each in listed:
            print(f"{each.id}  {each.kind}  {review.source.public_uri(each.source)}\n  {each.reason}")
            if each.better:
                print(f"  Better: {each.better}")
            if each.dismissal:
                print(f"  Dismissed by {each.dismissal.creator}: {each.dismissal.comment}")
        if not listed:
            print("No findings.")


@commands.command()
def recheck(
    context: typer.Context,
    name: Name,
    as_json: AsJson = False,
    accept: Annotated[Ids, typer.Option(metavar="ID", help="Carry out its proposal. Repeatable; or “all”.")] = None,
    keep: Annotated[Ids, typer.Option(metavar="ID", help="The decision still holds. Repeatable; or “all”.")] = None,
    by: By = "",
    comment: Comment = "",
    institution: Institution = "",
    orcid: Orcid = "",
    target: Target = aat.NAME,
) -> None:
    """List the decisions touched by a new release of either side. Listing changes nothing."""
    from alignment.review.findings import recheck as checking
    from alignment.tasks import recheck as task

    _one_of(accept=accept, keep=keep)
    review = open_workspace(context).review(name, target)
    touched = checking.recheck(review)
    if accept:
        ids = [each.id for each in touched if each.proposed] if accept == ["all"] else accept
        show(review, task.accept(review, ids, creator(by, institution, orcid), comment))
    elif keep:
        ids = [each.id for each in touched] if keep == ["all"] else keep
        show(review, task.keep(review, ids, creator(by, institution, orcid), comment))
    elif as_json:
        _print_json([_touched_record(review, each) for each in touched])
    else:
        for each in touched:
            print(f"{each.id}  {', '.join(each.causes)}")
            print(f"  {each.said} ({', '.join(str(decision.creator) for decision in each.decisions)}).")
            print("  " + " → ".join([review.source.public_uri(each.source), *each.decisions[0].targets]))
            for line in (*each.reasons, *([f"Proposal: {each.proposed}"] if each.proposed else [])):
                print(f"  {line}")
        if touched:
            print("Nothing has changed. Go on with --accept ID or --keep ID, and --by WHO.", file=sys.stderr)
        else:
            print("No decision is touched by a new release.")
    for notice in checking.notices(review):
        warn(notice)


def _touched_record(review: "Review", touched: "Touched") -> dict[str, Any]:
    def described(source: str, verdict: str, targets: Sequence[str]) -> dict[str, Any]:
        public = [review.target.public_uri(uri) for uri in targets]
        return {"source": review.source.public_uri(source), "verdict": verdict, "targets": public}

    first = touched.decisions[0]
    return {
        "id": touched.id,
        **described(first.source, first.verdict, first.targets),
        "creators": [str(each.creator) for each in touched.decisions],
        "causes": touched.causes,
        "reasons": touched.reasons,
        "proposed": touched.proposed,
        "proposal": touched.proposal and described(*touched.proposal),
    }


def _one_of(**options: Ids) -> None:
    given = [f"--{option}" for option, ids in options.items() if ids]
    if len(given) > 1:
        raise AlignmentError(f"Use {' and '.join(given)} in separate commands, so that each can be undone alone.")


def _print_json(value: object) -> None:
    print(json.dumps(value, ensure_ascii=False, indent=2))
