"""For pages that list things to act on: buttons that record in the log, and paging."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, Protocol, TypeVar

import streamlit as st

from alignment.model.decision import Creator, Decision
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.review.review import Review
from alignment.review.sentences import sentence
from alignment.tasks.review.deciding import undo
from alignment.ui import context
from alignment.ui.widgets import changes
from alignment.ui.widgets.changes import Link, Receipt

_NAMED = 5
_SPELLED_OUT = 3  # entries of a step, in its receipt
_Item = TypeVar("_Item")


class Result(Protocol):
    """What a task that records in the log returns."""

    @property
    def entries(self) -> Sequence[Decision]: ...

    @property
    def notices(self) -> Sequence[Notice]: ...


def record(
    name: str,
    label: str,
    review: Review,
    action: Callable[[Creator], Result],
    *,
    about: Iterable[str],
    key: object = None,
    seen: object = None,
    say: Callable[[Sequence[Decision]], str] | None = None,
    **options: Any,
) -> None:
    """A button of `changes.button` that records in the log. Its receipt tells of any dispute, and has an Undo.

    `action` calls a task that records one batch. Nothing is done if anyone has recorded something on the
    terms `about` since they were shown, or a vocabulary has a new release. `key` is by default those terms. `say` words
    the entries for the receipt. The button is off until `context.require_reviewer()` has been answered.
    """
    person, terms, languages = context.reviewer(), tuple(about), context.languages()

    def state() -> object:
        return review.source.release, review.target.release, [len(review.history(uri)) for uri in terms], seen

    def said(entries: Sequence[Decision]) -> str:
        if say:
            return say(entries)
        texts = list(dict.fromkeys(sentence(review, each, languages) for each in reversed(entries[-_SPELLED_OUT:])))
        more = len(entries) - _SPELLED_OUT
        return "; ".join(texts) + (f", and {more:,} more" if more > 0 else "")

    def do() -> Receipt:
        assert person
        shown = state()
        with review.lock:
            review.refresh()
            if state() != shown:
                raise AlignmentError(Notice("changed-meanwhile"))
            result = action(person)
        return receipt(review, result, person, said)

    options["disabled"] = options.get("disabled") or not person
    changes.button(name, label, do, key=terms if key is None else key, seen=(person, state()), **options)


def receipt(review: Review, result: Result, by: Creator, say: Callable[[Sequence[Decision]], str]) -> Receipt:
    """For entries just recorded as one batch: what they say, the disputes that they are in, and their Undo."""
    entries = result.entries
    if not entries:
        return Receipt("There was nothing new to record.", result.notices)
    names, ids = (review.source.name, review.target.name), {each.id for each in entries}
    disputed = [
        review.source.label(uri, context.languages())
        for uri in dict.fromkeys(each.source for each in entries)
        if any(opinion.id in ids for dispute in review.state(uri).disputes for opinion in dispute.opinions)
    ]

    def take_back() -> Receipt:
        undone = undo(context.workspace().review_without_aat(*names), by, entries[0].batch)
        return Receipt(f"Undone: {words}.", undone.notices)

    words = say(entries)
    if not disputed:
        return Receipt(f"Recorded: {words}.", result.notices, take_back)
    labels = [*disputed[:_NAMED], *["…"] * (len(disputed) > _NAMED)]
    notices = [*result.notices, Notice("dispute-opened", labels=labels)]
    return Receipt(f"Recorded: {words}.", notices, take_back, [Link("team", "Settle it")])


def paged(items: Sequence[_Item], key: str, size: int = 20) -> Iterator[_Item]:
    """The items of one page. The control for turning it is drawn after the last."""
    pages = max(1, -(-len(items) // size))
    page = st.session_state[key] = min(st.session_state.get(key, 1), pages)
    yield from items[(page - 1) * size : page * size]
    if pages > 1:
        st.number_input(f"Page, of {pages:,}", 1, pages, key=key, width=160, persist_state="session")
