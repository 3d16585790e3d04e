"""Commands that show how far a review has come, and that rule on its hierarchy."""

import json
from typing import Annotated

import typer

from alignment.cli.common import Name, Target, open_workspace, worded
from alignment.cli.review.shared import (
    AsJson,
    Branch,
    By,
    Comment,
    Institution,
    Orcid,
    Settle,
    Source,
    choice,
    creator,
    print_row,
    show,
)
from alignment.model import aat
from alignment.model.errors import AlignmentError

commands = typer.Typer()


@commands.command()
def status(context: typer.Context, name: Name, as_json: AsJson = False, target: Target = aat.NAME) -> None:
    """Show progress, counts by relation, and conflicts."""
    from alignment.tasks.review import status as task

    report = task.status(open_workspace(context).review(name, target))
    now, conflicts = report.counts, report.conflicts
    if as_json:
        print(json.dumps(report.as_json(), ensure_ascii=False, indent=2))
        return
    print(f"{name} → {target}: {now.done:,}/{now.concepts:,} done ({now.done / max(now.concepts, 1):.0%})")
    for stage in ("mapped", "no match", "covered", "unsure", "disputed", *["held"] * bool(now.held), "open"):
        print(f"  {stage:<9}{getattr(now, stage.replace(' ', '_')):>8,}")
    if now.improvable:
        print(f"Covered terms that might be improved: {now.improvable:,}")
    if now.objects:
        done, covered = (f"{each:,} ({each / now.objects:.0%})" for each in (now.objects_done, now.objects_covered))
        print(f"Objects: {now.objects:,}, of which {done} done and {covered} covered")
    print(f"Links: {now.links:,} ({', '.join(f'{number:,} {each}' for each, number in now.relations.items())})")
    print(f"Rejections: {now.rejections:,}")
    print(f"Conflicts: {len(conflicts):,}")
    for each in conflicts[:10]:
        print(f"  {each.kind}: {each.reason}")
    if len(conflicts) > 10:
        print("  See them all with `align findings`.")
    for notice in report.notices:
        print(worded(notice))


@commands.command()
def queue(
    context: typer.Context,
    name: Name,
    state: Annotated[
        list[str] | None,
        typer.Option(help="open, unsure, disputed, held, covered, mapped, no-match. Repeatable. Default: the first 4."),
    ] = None,
    branch: Branch = "",
    order: Annotated[str, typer.Option(help="settles, confident, doubtful, tree or label.")] = "settles",
    limit: Annotated[int | None, typer.Option(min=1, help="Only the first so many.")] = None,
    target: Target = aat.NAME,
) -> None:
    """List the undecided concepts as a table, first those that cover most, last those that might be improved."""
    from alignment.review import queue as queueing
    from alignment.review.history.state import Stage
    from alignment.review.inheritance.coverage import WAITING, coverage
    from alignment.review.sentences import explain

    stages = [choice(Stage, each, "--state") for each in state] if state else WAITING
    ordering, review = choice(queueing.Order, order, "--order"), open_workspace(context).review(name, target)
    wanted = queueing.Filter(stages, review.source.resolve(branch).uri if branch else "")
    covered = coverage(review)
    counted = bool(review.source.counts)
    columns = "source_uri", "label", "state", "settles", "candidate_uri", "candidate", "confidence", "derived"
    print_row(*columns, *["objects"] * counted)
    for uri in (queueing.queue if state else queueing.to_do)(review, wanted, ordering)[:limit]:
        best = covered.best(uri)
        candidate = (best.target, review.target.label(best.target), f"{best.confidence:.2f}") if best else ("", "", "")
        derived = " ".join(explain(review, each) for each in covered.derived(uri))
        known = review.source.public_uri(uri), review.source.label(uri), covered.stages[uri], covered.settles(uri)
        print_row(*known, *candidate, derived, *[covered.reach(uri)] * counted)


@commands.command()
def rule(
    context: typer.Context,
    name: Name,
    source: Source,
    ruling: Annotated[str, typer.Argument(metavar="RULING", help="stop, resume, part-of or kind-of.")],
    by: By,
    parent: Annotated[str | None, typer.Argument(metavar="[PARENT]", help="Needed if it has several.")] = None,
    settle: Settle = False,
    comment: Comment = "",
    institution: Institution = "",
    orcid: Orcid = "",
    target: Target = aat.NAME,
) -> None:
    """Stop or resume inheritance at a concept, or say that it is a part or a kind of its parent."""
    from alignment.review.inheritance.rules import Ruling
    from alignment.tasks.review import rulings

    said, review = choice(Ruling, ruling, "RULING"), open_workspace(context).review(name, target)
    uri, above = rulings.resolve(review, source, said, parent)
    show(review, rulings.rule(review, said, [(uri, above)], creator(by, institution, orcid), comment, settle))


@commands.command()
def parts(
    context: typer.Context,
    name: Name,
    kinds: Annotated[bool, typer.Option("--kinds", help="List the suspected kinds instead.")] = False,
    branch: Branch = "",
    word: Annotated[str, typer.Option(help="Only parts named by this word of the list.")] = "",
    confirm: Annotated[
        str | None, typer.Option(metavar="RULING", help="Record all that are listed as part-of or kind-of.")
    ] = None,
    by: By = "",
    institution: Institution = "",
    orcid: Orcid = "",
    target: Target = aat.NAME,
) -> None:
    """List the concepts that are named like parts of their parents, or confirm them in bulk."""
    from alignment.model.concept import LinkKind
    from alignment.review.inheritance.coverage import coverage
    from alignment.review.inheritance.rules import Ruling
    from alignment.tasks.review import rulings

    review = open_workspace(context).review(name, target)
    source = review.source
    kind, top = LinkKind.KIND if kinds else LinkKind.PART, source.resolve(branch).uri if branch else ""
    links = coverage(review).inheritance.suspected(kind, top, word)
    if confirm is None:
        print_row("source_uri", "label", "parent_uri", "parent", "word")
        for link in links:
            ends = [text for uri in (link.child, link.parent) for text in (source.public_uri(uri), source.label(uri))]
            print_row(*ends, link.head)
        return
    ruling = choice((Ruling.PART_OF, Ruling.KIND_OF), confirm, "--confirm")
    if not links:
        raise AlignmentError("No suspected link fits, so nothing was confirmed. List them without --confirm.")
    pairs = [(link.child, link.parent) for link in links]
    show(review, rulings.rule(review, ruling, pairs, creator(by, institution, orcid)))
