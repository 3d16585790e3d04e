"""Commands that look over the decisions made: findings, and the re-check after a new release."""

import json
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any

import typer

from alignment.cli import updating
from alignment.cli.common import Name, Target, open_workspace, warn, worded
from alignment.cli.review.shared import AsJson, By, Comment, Institution, Orcid, choice, creator, show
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
    from alignment.tasks.review import findings as task
    from alignment.tasks.review.status import finding_json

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
    withdraw: Annotated[Ids, typer.Option(metavar="ID", help="The decision no longer holds. Repeatable.")] = None,
    confirm: updating.Confirm = None,
    refuse: updating.Refuse = None,
    pair: updating.Pair = None,
    by: By = "",
    comment: Comment = "",
    institution: Institution = "",
    orcid: Orcid = "",
    target: Target = aat.NAME,
) -> None:
    """List the decisions touched by a new release of either side. Listing changes nothing."""
    from alignment.review.findings import recheck as checking
    from alignment.tasks import updating as terms
    from alignment.tasks.review import recheck as task

    answers, workspace = updating.answers(confirm, refuse, pair), open_workspace(context)
    _one_of(accept=accept, keep=keep, withdraw=withdraw, confirm=confirm or refuse or pair)
    if answers:
        done = terms.answer_on_either(workspace, name, target, answers)
        print(worded(done.summary))
        warn(*done.notices)
        return
    review = workspace.review(name, target)
    if ids := accept or keep or withdraw:
        action = task.accept if accept else task.keep if keep else task.withdraw
        show(review, action(review, ids, creator(by, institution, orcid), comment))
        return
    touched = checking.recheck(review)
    questions = [each for side in (review.source, review.target) for each in terms.questions(workspace, side)]
    if as_json:
        asked = {each.id: updating.as_json(each) for each in questions}
        _print_json([_touched_record(review, e) | {"questions": [asked[x] for x in e.questions]} for e in touched])
    else:
        updating.show(questions)
        for each in touched:
            _print_touched(review, each)
        if any(not each.questions for each in touched):
            print(
                "Nothing has changed. Go on with --accept ID, --keep ID or --withdraw ID, and --by WHO.",
                file=sys.stderr,
            )
        elif not touched:
            print("No decision is touched by a new release.")
        for each in checking.kept_on_removed(review):
            _print_touched(review, each, "kept, ")
    warn(*checking.notices(review))


def _print_touched(review: "Review", each: "Touched", mark: str = "") -> None:
    print(f"{each.id}  {mark}{', '.join(each.causes)}")
    print(f"  {each.said} ({', '.join(str(decision.creator) for decision in each.decisions)}).")
    if not each.held:
        print("  " + " → ".join([review.source.public_uri(each.source), *each.decisions[0].targets]))
    for line in (*each.reasons, *([f"Proposal: {each.proposed}"] if each.proposed else [])):
        print(f"  {line}")


def _touched_record(review: "Review", touched: "Touched") -> dict[str, Any]:
    def described(source: str, verdict: str, targets: Sequence[str]) -> dict[str, Any]:
        public = [review.target.public_uri(uri) for uri in targets]
        return {"source": review.source.public_uri(source), "verdict": verdict, "targets": public}

    first = touched.decisions[0]
    return {
        "id": touched.id,
        **described(first.source, first.verdict, first.targets),
        "said": touched.said,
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
