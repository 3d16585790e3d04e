"""Something that a user should know, as data. `alignment/wording/` has the words for each face."""

from collections.abc import Mapping
from typing import Any

from alignment import wording
from alignment.wording import Face


class Notice:
    """A code, its facts, and the place in a file that it is about. Facts are JSON values or other notices."""

    __slots__ = ("code", "facts", "place")

    def __init__(self, code: str, /, place: str = "", **facts: Any) -> None:
        self.code, self.place, self.facts = code, place, facts

    @classmethod
    def text(cls, text: str, place: str = "") -> "Notice":
        """Words that came without a code: an error that reads the same on every face, or an earlier release's."""
        return cls("text", place, text=text)

    def message(self, face: Face) -> str:
        """Without the place."""
        return wording.say(self.code, self.facts, face)

    def worded(self, face: Face) -> str:
        return f"{self.place}: {self.message(face)}" if self.place else self.message(face)

    def as_json(self) -> dict[str, Any]:
        facts = {name: _as_json(value) for name, value in self.facts.items()}
        return {"code": self.code, "place": self.place, "facts": facts}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Notice":
        return cls(stored["code"], stored["place"], **{name: _from_json(x) for name, x in stored["facts"].items()})

    def __str__(self) -> str:
        return self.worded("python")

    def __repr__(self) -> str:
        return f"Notice({self.code!r}, {self.place!r}, **{self.facts!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Notice) and self.as_json() == other.as_json()

    def __hash__(self) -> int:
        return hash((self.code, self.place, repr(sorted(self.as_json()["facts"].items()))))


def _as_json(value: Any) -> Any:
    if isinstance(value, Notice):
        return value.as_json()
    if isinstance(value, list | tuple):
        return [_as_json(each) for each in value]
    return value if value is None or isinstance(value, int | float) else str(value)


def _from_json(value: Any) -> Any:
    if isinstance(value, list):
        return [_from_json(each) for each in value]
    return Notice.from_json(value) if isinstance(value, dict) else value
