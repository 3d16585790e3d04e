"""Questions on which term is which, as `import` and `recheck` show and answer them; and undoing an update."""

import shlex
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any

import typer

from alignment.cli.common import Name, open_workspace, warn, worded
from alignment.model.errors import AlignmentError
from alignment.wording import count

if TYPE_CHECKING:
    from alignment.model.terms import Term
    from alignment.review.findings.term_questions import TermQuestion
    from alignment.tasks.updating import Answers

commands = typer.Typer()

Confirm = Annotated[
    list[str] | None,
    typer.Option(metavar="ID", help="A question's two terms are the same. Repeatable; the old label or “all” will do."),
]
Refuse = Annotated[
    list[str] | None,
    typer.Option(
        metavar="ID", help="A question's two terms are different. Repeatable; the old label or “all” will do."
    ),
]
Pair = Annotated[
    list[str] | None, typer.Option(metavar="OLD=NEW", help="A removed term is the same as this one. Repeatable.")
]
_SHOWN = 15


@commands.command("undo-update")
def undo_update(context: typer.Context, name: Name) -> None:
    """Take back the last answers on which term is which, or else the last update of a vocabulary."""
    from alignment.tasks import updating

    done = updating.undo_update(open_workspace(context), name)
    print(worded(done.summary))
    warn(*done.notices)


def answers(confirm: list[str] | None, refuse: list[str] | None, pairs: list[str] | None) -> "Answers":
    from alignment.tasks.updating import Answers

    for each in pairs or ():
        if "=" not in each:
            raise AlignmentError(f"--pair “{each}” needs an = between the old and the new term, as in plow=plough.")
    split = (each.partition("=") for each in pairs or ())
    return Answers(confirm or (), refuse or (), [(old.strip(), new.strip()) for old, _, new in split])


def show(questions: Sequence["TermQuestion"], every: bool = True, stored: bool = True) -> None:
    """Each question with both terms. Without `every`, a long list is cut short."""
    asked = [each for each in questions if each.after]
    shown = asked if every else asked[:_SHOWN]
    for each in shown:
        print(f"{each.id}  Is this the same term of {each.vocabulary}? {worded(each.why)}")
        print(f"  before: {_described(each.before)}\n  now:    {_described(each.after) if each.after else ''}")
        for said in each.decisions:
            print(f"  held:   {said}")
    if len(asked) > len(shown):
        print(f"…and {count(len(asked) - len(shown), 'more question')}.")
    if asked:
        command = f"`align recheck {shlex.quote(asked[0].vocabulary)}`" if stored else "this command"
        print(f"Answer by giving {command} --confirm ID (the same term), --refuse ID (another term) or --pair OLD=NEW.")


def as_json(question: "TermQuestion") -> dict[str, Any]:
    after = question.after.place if question.after else None
    return {"id": question.id, "before": question.before.place, "after": after, "reason": question.reason}


def _described(term: "Term") -> str:
    facts = [term.place, *([f"id {term.key}"] if term.key else []), *(note[:100] for note in term.notes[:1])]
    return " | ".join(" ".join(each.split()) for each in facts)
