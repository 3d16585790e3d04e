"""Arguments and output that the commands share. Commands import heavy modules only when they run."""

import atexit
import contextlib
import gc
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from alignment.model.notice import Notice
from alignment.model.progress import Progress

if TYPE_CHECKING:
    from alignment.review.open_workspace import OpenWorkspace

Name = Annotated[str, typer.Argument(metavar="NAME", help="A vocabulary of the workspace.")]
Target = Annotated[str, typer.Option("--target", metavar="NAME", help="The vocabulary to align to.")]


def open_workspace(context: typer.Context) -> "OpenWorkspace":
    from alignment.review.open_workspace import OpenWorkspace

    return OpenWorkspace(context.obj)


def skip_collecting() -> None:
    """For commands that keep nearly all the objects they make: looking for garbage would take a third of their time."""
    gc.disable()
    atexit.register(gc.freeze)


def worded(notice: Notice | str) -> str:
    return notice.worded("command") if isinstance(notice, Notice) else notice


def warn(*notices: Notice | str) -> None:
    for notice in notices:
        print(f"Warning: {worded(notice)}", file=sys.stderr)


@contextlib.contextmanager
def progress_bar() -> Iterator[Progress]:
    """Progress on standard error: a bar in a terminal, a line now and then elsewhere."""
    from alignment.cli.progress import Bar, Lines

    with contextlib.closing(Bar() if sys.stderr.isatty() else Lines()) as display:
        yield display
