"""How long work reports on itself."""

from collections.abc import Callable

# Called with (step, done, total); a total of 0 means unknown. It may raise Cancelled.
Progress = Callable[[str, int, int], None]


def silent(step: str, done: int, total: int) -> None:
    """The progress callback of callers that show none."""
