"""English words for terms from a language model."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from alignment.api.common import AAT, File, Methods, choice, several, warn
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice

if TYPE_CHECKING:
    from pandas import DataFrame

    from alignment.tasks.glosses import Changed

Terms = Literal["doubtful", "heads", "all"]
_TERMS = ("doubtful", "heads", "all")


class Assist(Methods):
    def assist(
        self,
        name: str,
        *,
        url: str,
        model: str,
        key: str = "",
        send: bool = False,
        terms: Terms = "doubtful",
        order: bool = False,
        limit: int = 0,
        timeout: float = 300,
        target: str = AAT,
    ) -> DataFrame:
        """Ask an OpenAI-compatible service for English words, and renew the candidates. Returns `glosses(name)`.

        A service on another computer needs `send=True`. Without it, the error says what would be sent, and to whom.
        """
        from alignment.tasks import assist

        choice(_TERMS, terms)
        wish, service = assist.Wish(name, target, terms, order, limit), assist.service(url, model, key, timeout)
        plan = assist.plan(self._workspace, wish, service)
        if plan.keys and not (send or service.is_local):
            raise AlignmentError(" ".join(map(str, (*plan.notices, Notice("assist-not-agreed")))))
        warn(plan.notices)
        if plan.keys:
            warn(assist.ask(self._workspace, wish, service, plan.keys).notices)
        return self.glosses(name)

    def assist_questions(
        self, name: str, *, terms: Terms = "doubtful", order: bool = False, limit: int = 0, target: str = AAT
    ) -> list[str]:
        """The open questions, as messages that any chat or model can answer."""
        from alignment.tasks import assist

        choice(_TERMS, terms)
        return assist.messages(self._workspace, assist.Wish(name, target, terms, order, limit))

    def assist_answers(
        self, name: str, file: File | None = None, *, reply: str = "", model: str = "", target: str = AAT
    ) -> DataFrame:
        """Store the answers in a file or in the text of a reply, and renew the candidates. Returns `glosses(name)`."""
        from alignment.tasks import glosses

        given = Path(file) if file else reply
        return self._renewed(name, target, glosses.take_answers(self._workspace, name, given, model, target))

    def glosses(self, name: str) -> DataFrame:
        """The stored English words, with the model and the date that they came from."""
        from alignment.exchange import frames
        from alignment.tasks import glosses

        return frames.frame(glosses.rows(self._workspace, name), *glosses.COLUMNS)

    def correct_gloss(
        self, name: str, term: str, english: Sequence[str], kind: str = "", *, target: str = AAT
    ) -> DataFrame:
        """Set a term's English words yourself. No model's answer replaces them."""
        from alignment.tasks import glosses

        return self._renewed(name, target, glosses.correct(self._workspace, name, term, several(english), kind))

    def remove_glosses(self, name: str, terms: Sequence[str] | None = None, *, target: str = AAT) -> DataFrame:
        """Forget the answers for some terms, or all that nobody corrected."""
        from alignment.tasks import glosses

        if terms is None:
            return self._renewed(name, target, glosses.remove_all(self._workspace, name))
        return self._renewed(name, target, glosses.remove(self._workspace, name, several(terms)))

    def _renewed(self, name: str, target: str, changed: Changed) -> DataFrame:
        from alignment.tasks import glosses

        warn([*changed.notices, *glosses.renew_candidates(self._workspace, name, target)])
        return self.glosses(name)
