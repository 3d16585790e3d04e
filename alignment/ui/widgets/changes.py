"""Buttons that change something. A click acts on what was on screen, once, and its receipt stays in view.

A click only leaves a note. The change is made when the next run of the page reaches the same button: by then access
has been checked, the fields hold what was typed last, and what the user saw can be compared with what is there now.
"""

import contextlib
import hashlib
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from alignment.model.decision import Creator, new_id
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.ui import navigation
from alignment.ui.access import identity
from alignment.ui.widgets import components, text

# A click whose page was cut short must not take effect much later, when its button is next drawn.
_PATIENCE_SECONDS = 120
_CHANGED = Notice("changed-meanwhile")


@dataclass(frozen=True)
class Link:
    """Where to go next: a module of `pages/`, the link's words and the address's query."""

    page: str
    label: str
    query: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Receipt:
    says: Notice | str
    notices: Sequence[Notice | str] = ()
    undo: "Change | None" = None
    links: Sequence[Link] = ()
    refused: bool = False
    id: str = field(default_factory=new_id)


Change = Callable[[], Receipt | Notice | str | None]


@dataclass
class _Tab:
    """Kept apart from Streamlit's state, which a run may no longer touch once a newer one has begun."""

    lock: threading.RLock = field(default_factory=threading.RLock)
    spent: Counter[str] = field(default_factory=Counter)  # by button: how many of its tokens are used up
    clicks: dict[str, tuple[str, float]] = field(default_factory=dict)  # by button: what was seen, and when
    receipt: Receipt | None = None
    person: Creator | None = None
    page: str = ""  # where the receipt was first shown; it ends when that page is left
    shown: str = ""  # its id


def button(
    name: str,
    label: str,
    do: Change,
    *,
    key: object = "",
    seen: object = None,
    confirm: str = "",
    then: Callable[[], object] | None = None,
    **look: Any,
) -> None:
    """Draw a button that calls `do`, shows its receipt or its `AlignmentError`, and draws the page again.

    `name` is a literal such as "story-save", the same for every row; `key` tells the rows apart. `seen` is the stored
    state that the user relies on, as plain values: if it differs after the click, nothing is done. With `confirm`,
    that question is asked first. `then` follows a change that was made, and may leave the page, which `do` may not.
    `look` goes to `st.button`. The label is Markdown.
    """
    tab, which = _tab(), f"{name}--{digest(key)}"
    shown = digest((seen, confirm, tab.person))
    with tab.lock:
        turn, click = tab.spent[which], tab.clicks.pop(which, None)
        if click:
            tab.spent[which] += 1
            made = _make(tab, do, unchanged=click[0] == shown)
    if click:
        if made and then:
            then()
        st.rerun()

    def note() -> None:
        with tab.lock:
            if tab.spent[which] == turn:
                tab.clicks.setdefault(which, (shown, time.monotonic()))

    token = f"{which}-{shown}-{turn}"
    if confirm:
        with st.popover(label, key=f"ask-{token}", **look):
            text.show(confirm)
            st.button(f"Yes, {label[0].lower()}{label[1:]}", key=f"do-{token}", on_click=note, type="primary")
    else:
        st.button(label, key=f"do-{token}", on_click=note, **look)


def tell(receipt: Receipt) -> None:
    """Show a receipt for something that no button of `button` did, from the next run of the page."""
    _tab().receipt = receipt


def digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:12]


@contextlib.contextmanager
def frame(page: str) -> Iterator[None]:
    """Around a page: the last receipt, and an answer to any click whose button has gone."""
    tab = _tab()
    tab.person = identity.reviewer()
    # Waits for a change that an earlier run is still making.
    with tab.lock:
        if tab.receipt and tab.receipt.id == tab.shown and tab.page != page:
            tab.receipt = None
        _refuse(tab, older_than=_PATIENCE_SECONDS)
        tab.page, tab.shown = page, tab.receipt.id if tab.receipt else ""
    with st.container(key="align-receipt-place"):
        components.mount("once", "once", {})
        if tab.receipt:
            _show(tab, tab.receipt)
    yield
    # Reading the state ends a run that a newer one has replaced, whose clicks these may be.
    if _refuse(_tab(), older_than=0):
        st.rerun()


def forget_clicks() -> None:
    """For a visitor who is no longer admitted, so that signing in again does not carry them out."""
    _tab().clicks.clear()


def _tab() -> _Tab:
    tab: _Tab = st.session_state.setdefault("changes", _Tab())
    return tab


def _make(tab: _Tab, do: Change, unchanged: bool) -> bool:
    with _uninterrupted():
        try:
            if not identity.is_admitted():
                raise AlignmentError(Notice("signed-out"))
            if not unchanged:
                raise AlignmentError(_CHANGED)
            done = do()
        except AlignmentError as error:
            tab.receipt = Receipt(error.notice, refused=True)
            return False
        tab.receipt = Receipt(done) if isinstance(done, Notice | str) else done
        return not (tab.receipt and tab.receipt.refused)


@contextlib.contextmanager
def _uninterrupted() -> Iterator[None]:
    """Streamlit would end this run at its next call after any other click, in the middle of the change."""
    run: Any = get_script_run_ctx()
    run.script_requests.on_scriptrunner_yield = lambda: None
    try:
        yield
    finally:
        del run.script_requests.on_scriptrunner_yield


def _refuse(tab: _Tab, older_than: float) -> bool:
    with tab.lock:
        lost = [which for which, (_, when) in tab.clicks.items() if time.monotonic() - when >= older_than]
        for which in lost:
            del tab.clicks[which]
            tab.spent[which] += 1
            tab.receipt = Receipt(_CHANGED, refused=True)
    return bool(lost)


def _show(tab: _Tab, receipt: Receipt) -> None:
    def close() -> None:
        tab.receipt = None

    kind = "refused" if receipt.refused else "warned" if receipt.notices else "done"
    with st.container(key=f"align-receipt-{kind}", horizontal=True, vertical_alignment="center", wrap=False):
        with st.container(gap="xxsmall"):
            text.show(receipt.says, "strong")
            for notice in receipt.notices:
                text.show(notice)
        for link in receipt.links:
            navigation.link(link.page, text.plain(link.label), **link.query)
        if receipt.undo:
            button("undo", "Undo", receipt.undo, key=receipt.id, icon=":material/undo:")
        st.button("Close", key="close-receipt", on_click=close, type="tertiary")
