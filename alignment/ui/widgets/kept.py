"""Uploads and ticks that outlast a redraw and a visit to another step or page.

Streamlit keeps its other widgets itself, given a fixed `key` and `persist_state="session"`.
"""

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from alignment.ui.widgets import text
from alignment.ui.widgets.changes import digest

if TYPE_CHECKING:
    import pandas as pd


def uploads(label: str, key: str, multiple: bool = False, **options: Any) -> list[UploadedFile]:
    """The files given last, until others are given or `forget` is called. Not for use in a form."""
    kept = _kept(key)
    widget = f"{key}/{kept['id']}"

    def keep() -> None:
        given = st.session_state.get(widget)
        kept["files"] = given if isinstance(given, list) else [given] if given else []

    given = st.file_uploader(label, key=widget, on_change=keep, accept_multiple_files=multiple, **options)
    files: list[UploadedFile] = kept.get("files", [])
    with st.container(horizontal=True, vertical_alignment="center"):
        if files and not given:
            text.show("In use: " + ", ".join(each.name for each in files), "quiet")
            st.button("Clear", key=f"{widget}/clear", on_click=forget, args=(key,), type="tertiary")
    return files


def table(rows: "pd.DataFrame", ids: Sequence[Hashable], key: str, **options: Any) -> "pd.DataFrame":
    """`st.data_editor`, whose edits stay with the row's id when rows come, go or move. Returns the edited rows."""
    kept = _kept(key)
    edits: dict[Hashable, dict[str, Any]] = kept.setdefault("edits", {})
    # Streamlit keeps edits by row number, so other rows get another widget, which starts from the edits so far.
    content = digest((list(ids), rows.to_dict("split")))
    if kept.get("content") != content or kept["widget"] not in st.session_state:
        kept["turn"] = kept.get("turn", 0) + 1
        kept.update(content=content, widget=f"{key}/{kept['id']}/{kept['turn']}", start=dict(edits))
    widget, start = kept["widget"], kept["start"]

    def keep() -> None:
        edited = st.session_state.get(widget, {}).get("edited_rows")
        for number, each in enumerate(ids if edited is not None else ()):
            edits[each] = start.get(each, {}) | edited.get(number, {})

    options.setdefault("hide_index", True)
    shown = rows.reset_index(drop=True)
    for number, each in enumerate(ids):
        for column, value in start.get(each, {}).items():
            if column in shown:
                shown.at[number, column] = value
    return st.data_editor(shown, key=widget, on_change=keep, **options)


def forget(key: str) -> None:
    """Empty the uploads, or drop the table's edits."""
    st.session_state.pop(f"kept/{key}", None)


def _kept(key: str) -> dict[str, Any]:
    if f"kept/{key}" not in st.session_state:
        number = st.session_state["kept"] = st.session_state.get("kept", 0) + 1
        st.session_state[f"kept/{key}"] = {"id": number}
    kept: dict[str, Any] = st.session_state[f"kept/{key}"]
    return kept
