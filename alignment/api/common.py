"""What the methods of `Workspace` share: argument types, and warnings through the logger."""

import logging
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from alignment.model import aat
from alignment.model.decision import Creator
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice

if TYPE_CHECKING:
    from alignment.review.open_workspace import OpenWorkspace

File = Path | str
Who = Creator | str
Mode = Literal["decided", "minimal", "expanded"]

AAT = aat.NAME


class Methods:
    _workspace: "OpenWorkspace"


def warn(notices: Iterable[Notice | str]) -> None:
    for notice in notices:
        logging.getLogger("alignment").warning("%s", notice)


def who(by: Who) -> Creator:
    return by if isinstance(by, Creator) else Creator(by)


def several(values: str | Iterable[str]) -> tuple[str, ...]:
    return (values,) if isinstance(values, str) else tuple(values)


def choice(options: Iterable[str], word: str) -> str:
    if word not in list(options):
        raise AlignmentError(f"“{word}” is none of: {', '.join(options)}. Choose one of those.")
    return word
