"""Who may enter the workbench: the password, signing in and out, and what is remembered of each reviewer."""

import contextlib
import threading
import time

from alignment.model.decision import Creator
from alignment.model.errors import AlignmentError, StorageError
from alignment.model.notice import Notice
from alignment.review.open_workspace import OpenWorkspace
from alignment.storage.access import Access, Pass
from alignment.storage.profiles import Profiles

__all__ = ["Pass", "Profiles"]

_guessing = threading.Lock()


def has_password(workspace: OpenWorkspace) -> bool:
    return Access(workspace.folder).has_password


def set_password(workspace: OpenWorkspace, password: str) -> Notice:
    """This also signs everyone out."""
    Access(workspace.folder).set_password(password)
    return Notice("password-set")


def remove_password(workspace: OpenWorkspace) -> Notice:
    Access(workspace.folder).remove_password()
    return Notice("password-removed")


def sign_in(workspace: OpenWorkspace, person: Creator, password: str = "") -> str:
    """A pass for a browser. One attempt at a time, and a pause after a wrong one, make guessing slow."""
    access = Access(workspace.folder)
    with _guessing:
        if access.has_password and not access.admits(password):
            time.sleep(1)
            raise AlignmentError(Notice("password-wrong"))
        return access.issue(person)


def sign_in_as(workspace: OpenWorkspace, token: str, person: Creator) -> str:
    """The same sign-in under another name, for someone who has recognised theirs among `namesakes`."""
    access = Access(workspace.folder)
    if not (held := access.read(token)):
        raise AlignmentError(Notice("signed-out"))
    return access.issue(person, held.id)


def signed_in_elsewhere(workspace: OpenWorkspace, account: Creator, sign_in: str, secret: str) -> str:
    """A pass for someone whom an OpenID Connect provider has signed in. It does not hold once they have signed out."""
    return Access(workspace.folder, secret).issue(account, sign_in)


def read_pass(workspace: OpenWorkspace, token: str, secret: str = "") -> Pass | None:
    return Access(workspace.folder, secret).read(token)


def sign_out(workspace: OpenWorkspace, held: Pass) -> None:
    """In every tab that shares this sign-in."""
    Access(workspace.folder).end(held.id)


def namesakes(workspace: OpenWorkspace, person: Creator) -> list[Creator]:
    """Reviewers in the log whom a newcomer may be: the same name, with the institution left out or written anew."""
    known: dict[str, Creator] = {}
    with contextlib.suppress(StorageError):  # the pages say what is wrong with the log, once one is signed in
        known = {each.key: each for each in workspace.log.creators()}
    if person.key in known:
        return []
    return [each for each in known.values() if _bare(each) == _bare(person)]


def profiles(workspace: OpenWorkspace) -> Profiles:
    return Profiles(workspace.paths.reviewers)


def _bare(person: Creator) -> str:
    """Some files and commands give the institution in brackets after the name."""
    return person.name.partition(" (")[0].casefold()
