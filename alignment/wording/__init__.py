"""The words of every notice, for each face. They stand together in this folder so that they can be translated.

Each `.toml` file holds the notices of one subject, by code:

    [aat-missing]
    says = "The AAT is not loaded yet."      # what happened, the same on every face
    cure = "..."                             # what to do, on a face that has no words of its own
    command = "Run `align setup` first."     # what to do on the command line,
    page = "Get it on Vocabularies."         # on a page
    python = "Call `setup()` first."         # and in Python

A text names the notice's facts in braces. `{number:#term}` gives "1 term" or "1,200 terms", `{number:#entry/entries}`
takes a plural, and `{labels:quoted}` puts quotation marks around each of a list.
"""

import string
import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, Literal

Face = Literal["command", "page", "python"]


def count(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


@cache
def catalogue() -> dict[str, dict[str, str]]:
    entries: dict[str, dict[str, str]] = {}
    for path in sorted(Path(__file__).parent.glob("*.toml")):
        entries |= tomllib.loads(path.read_text(encoding="utf-8"))
    return entries


def say(code: str, facts: Mapping[str, Any], face: Face) -> str:
    """What happened, then what to do about it on this face."""
    entry = catalogue().get(code)
    if entry is None:  # stored by another release
        return f"{code}: {', '.join(map(str, facts.values()))}"
    texts = entry.get("says"), entry.get(face, entry.get("cure"))
    return " ".join(filter(None, (_Filler(face).vformat(each or "", (), facts).strip() for each in texts)))


class _Filler(string.Formatter):
    def __init__(self, face: Face) -> None:
        self._face = face

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, list | tuple):
            return ", ".join(self.format_field(each, format_spec) for each in value)
        if hasattr(value, "worded"):  # a notice or an error inside another
            value = value.worded(self._face)
        if format_spec == "quoted":
            return f"“{value}”"
        if format_spec.startswith("#"):
            return count(value, *format_spec[1:].split("/"))
        return format(value, format_spec)
