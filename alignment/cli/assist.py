"""`assist`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from alignment.cli import common
from alignment.cli.common import Name, Target
from alignment.model import aat
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice

if TYPE_CHECKING:
    from alignment.matching.assist.client import Service
    from alignment.review.open_workspace import OpenWorkspace
    from alignment.tasks.assist import Wish
    from alignment.tasks.glosses import Changed

commands = typer.Typer()


@commands.command()
def assist(
    context: typer.Context,
    name: Name,
    url: Annotated[str, typer.Option("--url", metavar="URL", help="Ask the OpenAI-compatible service here.")] = "",
    model: Annotated[str, typer.Option(metavar="M", help="The model to ask, or the one that gave the answers.")] = "",
    questions: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write messages to paste into a chat (.txt), or a table.")
    ] = None,
    answers: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Read saved replies, or a table of term, english and kind.")
    ] = None,
    order: Annotated[bool, typer.Option("--order", help="Have the model order each term's candidates.")] = False,
    heads: Annotated[bool, typer.Option("--heads", help="Of a group of terms, ask only about its head.")] = False,
    everything: Annotated[bool, typer.Option("--all", help="Ask about every term, not only doubtful ones.")] = False,
    limit: Annotated[int | None, typer.Option(metavar="N", min=1, help="Ask about this many terms at most.")] = None,
    batch: Annotated[int | None, typer.Option(metavar="N", min=1, max=200, help="Terms in one message.")] = None,
    timeout: Annotated[float, typer.Option(metavar="SECONDS", min=0.1, help="How long a reply may take.")] = 300,
    yes: Annotated[bool, typer.Option("--yes", help="Agree to sending or removing without being asked.")] = False,
    out: Annotated[Path | None, typer.Option(metavar="FILE.xlsx", help="Write the stored answers as a table.")] = None,
    remove: Annotated[list[str] | None, typer.Option(metavar="TERM", help="Forget its answer. Repeatable.")] = None,
    remove_all: Annotated[
        bool, typer.Option("--remove-all", help="Forget all uncorrected answers, or those of --model.")
    ] = False,
    target: Target = aat.NAME,
) -> None:
    """Get English words for doubtful terms from a language model, directly or by copy and paste.

    A service's key is read from the environment variable ALIGN_ASSIST_KEY. A model never decides anything.
    """
    from alignment.tasks import assist as task
    from alignment.tasks import glosses

    if sum(map(bool, (url, questions, answers, remove, remove_all))) > 1:
        raise AlignmentError("Give only one of --url, --questions, --answers, --remove and --remove-all.")
    if heads and everything:
        raise AlignmentError("Give either --heads or --all.")
    if (order or heads or everything or limit or (model and not remove_all)) and not (url or questions or answers):
        raise AlignmentError("Say where to ask: give --url with --model, or --questions FILE.")
    workspace = common.open_workspace(context)
    scope: task.Scope = "heads" if heads else "all" if everything else "doubtful"
    wish = task.Wish(name, target, scope, order, limit or 0, batch or 0)
    if url:
        _show(_ask(workspace, wish, task.service(url, model, timeout=timeout), yes))
    elif questions:
        _show(task.write_questions(workspace, wish, questions))
    elif answers or remove or remove_all:
        if remove_all and not yes and not _agrees("Remove the stored answers? Asking again takes time, or money."):
            raise AlignmentError("Nothing was removed. To agree without being asked, add --yes.")
        if answers:
            _show(glosses.take_answers(workspace, name, answers, model, target))
        else:
            _show(glosses.remove(workspace, name, remove) if remove else glosses.remove_all(workspace, name, model))
        with common.progress_bar() as progress:
            notices = glosses.renew_candidates(workspace, name, target, progress)
        common.warn(*notices)
    elif not out:
        print(common.worded(glosses.status(workspace, name, target)))
    if out:
        _show(glosses.write(workspace, name, out))


def _ask(workspace: "OpenWorkspace", wish: "Wish", service: "Service", yes: bool) -> "Changed":
    from alignment.tasks import assist as task

    plan = task.plan(workspace, wish, service)
    if not plan.keys:
        return task.Changed(plan.notices[0])
    print(*map(common.worded, plan.notices), sep="\n", file=sys.stderr)
    if not (yes or service.is_local or _agrees("Send them?")):
        raise AlignmentError(Notice("assist-not-agreed"))
    with common.progress_bar() as progress:
        return task.ask(workspace, wish, service, plan.keys, progress)


def _agrees(question: str) -> bool:
    print(f"{question} [y/N] ", end="", file=sys.stderr, flush=True)
    answer = sys.stdin.readline() if sys.stdin else ""
    if not answer.endswith("\n"):
        print(file=sys.stderr)
    return answer.strip().lower() in ("y", "yes")


def _show(changed: "Changed") -> None:
    common.warn(*changed.notices)
    print(common.worded(changed.summary))
