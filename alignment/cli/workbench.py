"""Commands that open the workbench and say who may enter it."""

import os
from pathlib import Path
from typing import Annotated

import typer

from alignment.cli import common
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice

commands = typer.Typer()


@commands.command()
def review(
    context: typer.Context,
    port: Annotated[
        int | None, typer.Option(metavar="N", min=1, max=65535, help="Default: the first free one from 8501.")
    ] = None,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Where to listen. Beyond loopback, sign-in must be set up.")
    ] = "127.0.0.1",
    browser: Annotated[bool, typer.Option(help="Open it in the browser.")] = True,
) -> None:
    """Open the workbench."""
    from streamlit.web import cli

    from alignment.tasks import access
    from alignment.ui.access import admission

    workspace = common.open_workspace(context)
    if not admission.is_loopback(host) and not access.has_password(workspace) and admission.login() is None:
        raise AlignmentError(Notice("sign-in-needed"))
    os.environ["ALIGN_WORKSPACE"] = str(workspace.folder)
    flags = [f"--server.address={host}"]
    if port:
        flags.append(f"--server.port={port}")
    if not browser:
        flags.append("--server.headless=true")
    cli.main(["run", str(_entry()), *flags], prog_name="streamlit")


@commands.command()
def password(
    context: typer.Context,
    remove: Annotated[bool, typer.Option("--remove", help="Go back to no password, for use on this computer.")] = False,
) -> None:
    """Set the password that reviewers need to enter the workbench."""
    from alignment.tasks import access

    workspace = common.open_workspace(context)
    if remove:
        done = access.remove_password(workspace)
    else:
        typed = typer.prompt("New password", hide_input=True, confirmation_prompt=True, err=True)
        done = access.set_password(workspace, typed)
    print(common.worded(done))


def _entry() -> Path:
    """An installed package carries a copy of the checkout's `app.py`, with `.streamlit/` beside it."""
    package = Path(__file__).parents[1]
    installed = package / "ui" / "entry" / "app.py"
    return installed if installed.is_file() else package.parent / "app.py"
