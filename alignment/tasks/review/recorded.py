"""What a task that records in the log gives back."""

from collections.abc import Sequence
from dataclasses import dataclass

from alignment.model.decision import Decision
from alignment.model.notice import Notice


@dataclass(frozen=True, slots=True)
class Recorded:
    entries: Sequence[Decision]  # new in the log
    notices: Sequence[Notice] = ()

    @property
    def batch(self) -> str:
        """What an undo names; empty if nothing was recorded."""
        return self.entries[0].batch if self.entries else ""
