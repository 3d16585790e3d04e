"""Uploads, ticks, choices and text that outlast a redraw, a colleague's work and a visit to another step."""

import re
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from alignment.ui.widgets import text
from alignment.ui.widgets.changes import digest

if TYPE_CHECKING:
    import pandas as pd


def under(key: str) -> dict[str, Any]:
    """The arguments with which Streamlit keeps a widget's value."""
    return {"key": key, "persist_state": "session"}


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


def choice(label: str, options: Mapping[str, str], key: str, default: str = "", **look: Any) -> str:
    """A menu of values with their labels. What was chosen stays chosen when the others change, or it leaves them."""
    kept, labels = _kept(key), dict(options)
    if "chosen" not in kept:
        kept["chosen"] = default if default in labels else next(iter(labels))
    if kept["chosen"] in labels:
        kept["label"] = labels[kept["chosen"]]
    else:
        labels[kept["chosen"]] = re.sub(r" \([\d,]+\)$", " (0)", kept["label"])
    # The browser answers with the label, so no two may be the same.
    values, used = {}, Counter[str]()
    for value, words in labels.items():
        used[words] += 1
        values[words if used[words] == 1 else f"{words} · {used[words]}"] = value
    widget = f"{key}/{kept['id']}/{digest(values)}"

    def keep() -> None:
        if (picked := st.session_state.get(widget)) in values:
            kept.update(chosen=values[picked], label=picked)

    st.selectbox(label, list(values), list(labels).index(kept["chosen"]), key=widget, on_change=keep, **look)
    return str(kept["chosen"])


def step(label: str, steps: Sequence[str], key: str, first: str = "") -> str:
    """The row of a page's steps or views. A link to one of them, as `?step=`, is followed once."""
    words = {each.split()[0].lower(): each for each in steps}
    kept, asked = _kept(key), words.get(st.query_params.get("step", ""))
    if asked and asked != kept.get("address"):
        st.session_state[key] = asked
    elif st.session_state.get(key) not in steps:
        st.session_state[key] = first or steps[0]
    chosen = st.segmented_control(
        label, steps, key=key, required=True, label_visibility="collapsed", persist_state="session"
    )
    kept["address"] = chosen = chosen or steps[0]
    if chosen != asked:
        st.query_params["step"] = chosen.split()[0].lower()
    return chosen


def field(label: str, saved: str, key: str, **look: Any) -> str:
    """A line of saved text. It follows a colleague's change unless something else has been typed, and then shows it."""
    kept, state = _kept(key), st.session_state
    if state.get(key, saved) in (saved, kept.get("saved")):
        state[key] = kept["saved"] = saved
    typed: str = st.text_input(label, key=key, persist_state="session", **look)
    if saved and kept.get("saved") != saved:
        text.show(f"Since you began typing, this was saved: “{saved}”", "quiet")
    return typed


def forget(key: str) -> None:
    """Empty the uploads, or drop the edits, the choice or the typed text."""
    st.session_state.pop(key, None)
    st.session_state.pop(f"kept/{key}", None)


def _kept(key: str) -> dict[str, Any]:
    if f"kept/{key}" not in st.session_state:
        number = st.session_state["kept"] = st.session_state.get("kept", 0) + 1
        st.session_state[f"kept/{key}"] = {"id": number}
    kept: dict[str, Any] = st.session_state[f"kept/{key}"]
    return kept
