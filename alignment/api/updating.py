"""After an update: which term is which, and going back."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from alignment.api.common import Methods, several, warn

if TYPE_CHECKING:
    from pandas import DataFrame


class Updating(Methods):
    def term_questions(self, name: str) -> DataFrame:
        """Earlier terms that the vocabulary no longer has for sure, each with the term that it may be now."""
        from alignment.exchange import frames
        from alignment.tasks import updating

        rows = (
            (each.id, each.before.place, each.after.place if each.after else None, str(each.why), len(each.decisions))
            for each in updating.questions(self._workspace, self._workspace.vocabulary(name))
        )
        return frames.frame(rows, "id", "before", "after", "reason", "decisions")

    def answer_terms(
        self,
        name: str,
        *,
        confirm: str | Iterable[str] = (),
        refuse: str | Iterable[str] = (),
        pair: Mapping[str, str] | None = None,
    ) -> None:
        """Confirm or refuse questions by id or old label, or "all" of them; `pair` gives a removed term's new form."""
        from alignment.tasks import updating

        answers = updating.Answers(several(confirm), several(refuse), list((pair or {}).items()))
        warn(updating.answer(self._workspace, name, answers).notices)

    def undo_update(self, name: str) -> None:
        """Take back the last `answer_terms`, or else the last update of the vocabulary."""
        from alignment.tasks import updating

        warn(updating.undo_update(self._workspace, name).notices)
