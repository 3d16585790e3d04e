"""Export and load: mappings for other tools, and theirs for this workspace."""

import tempfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import pandas as pd
import streamlit as st

from alignment.exchange import preview
from alignment.exchange.exporting import Export
from alignment.exchange.formats import abilities
from alignment.exchange.loading import planning, reading
from alignment.exchange.loading.planning import Outcome, Plan
from alignment.exchange.readiness import Readiness
from alignment.exchange.spelling import person
from alignment.exchange.statement import Feature
from alignment.model.decision import Creator
from alignment.model.errors import InputError
from alignment.model.relation import Relation
from alignment.review.review import Review
from alignment.review.selection import Mode
from alignment.tasks import exporting
from alignment.tasks.deciding import undo
from alignment.ui import context, navigation
from alignment.ui.widgets import text
from alignment.wording import count

_MODES: dict[Mode, tuple[str, str]] = {
    "expanded": ("Decided and derived", "Adds the broad link that an undecided term inherits."),
    "decided": ("Decided only", "Only what a person decided."),
    "minimal": ("Minimal", "Drops decided links that follow from others."),
}
_SYNTAXES = {
    ".ttl": "Turtle",
    ".rdf": "RDF/XML",
    ".nt": "N-Triples",
    ".jsonld": "JSON-LD",
    ".ndjson": "NDJSON",
    ".json": "JSON",
}
_OFFERED = {"skos": (".ttl", ".rdf", ".nt", ".jsonld"), "jskos": (".ndjson", ".json")}
# Where each kind of unfinished work is mended: the page, the link's words and the page's filters.
_MENDED: dict[str, tuple[str, str, dict[str, str]]] = {
    "unready-undecided": ("review", "Decide them", {"state": "open"}),
    "unready-unsure": ("review", "Look at them again", {"state": "unsure"}),
    "unready-held": ("recheck", "Re-check them", {}),
    "unready-disputed": ("team", "End the disputes", {}),
    "unready-conflicts": ("findings", "See the findings", {}),
}
_PREVIEW_ROWS, _PREVIEW_STATEMENTS, _LISTED_LOADS = 1000, 10, 5
_Kept = TypeVar("_Kept")


def render() -> None:
    st.title("Export and load")
    review = context.review()
    exporting_tab, loading_tab = st.tabs(["Export", "Load"])
    with exporting_tab, text.errors():
        _export(review)
    with loading_tab, text.errors():
        if reviewer := context.require_reviewer():
            _load(review, reviewer)


def _kept(name: str, key: tuple[object, ...], make: Callable[[], _Kept]) -> _Kept:
    """The last result of slow work, until what it was made from changes."""
    if st.session_state.get(name, (None,))[0] != key:
        st.session_state[name] = key, make()
    return st.session_state[name][1]


def _version(review: Review) -> tuple[object, ...]:
    return review, len(review.entries), review.results


def _export(review: Review) -> None:
    choices, result = st.columns([1, 2.4], gap="large")
    with choices:
        name = st.selectbox("Format", list(abilities.FORMATS), format_func=lambda each: abilities.FORMATS[each].title)
        chosen = abilities.FORMATS[name]
        st.caption(chosen.purpose)
        suffix = chosen.suffixes[0]
        if name in _OFFERED:
            suffix = st.selectbox("Syntax", _OFFERED[name], format_func=_SYNTAXES.__getitem__)
        mode: Mode = "decided"
        branch = None
        if chosen is abilities.REVIEW:
            branch = _branch(review)
        else:
            captions = [caption for _, caption in _MODES.values()]
            mode = st.radio("Links", list(_MODES), format_func=lambda each: _MODES[each][0], captions=captions)
        rejections = chosen.rejections_mislead and st.checkbox("Include rejections")
    with result:
        key = (*_version(review), name, mode, branch, rejections)
        prepared = _kept("export", key, lambda: exporting.prepare(review, name, mode, branch, rejections=rejections))
        export = prepared.export
        if prepared.readiness:
            _show_readiness(review, prepared.readiness)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.download_button(
                "Download",
                lambda: exporting.content(export, suffix),
                export.file_name(suffix),
                type="primary",
                icon=":material/download:",
                on_click="ignore",
                disabled=not export.mappings.statements,
            )
            st.markdown(f"**{text.plain(export.file_name(suffix))}**: {text.plain(export.summary)}")
        if export.notices:
            st.warning("\n".join(f"- {text.plain(notice)}" for notice in export.notices))
        elif export.mappings.statements and chosen is not abilities.REVIEW:
            st.caption("No link, rejection or “no match” is left out.")
        if export.mappings.statements:
            _show_export(export, suffix)
        elif not export.notices:
            st.info("No term is waiting here." if chosen is abilities.REVIEW else "Nothing is decided yet.")
            navigation.link("review", "Go to the review")


def _show_readiness(review: Review, readiness: Readiness) -> None:
    if readiness.ready:
        st.success(text.plain(readiness.verdict))
        return
    with st.container(border=True, gap="xsmall"):
        st.markdown(f"**{text.plain(readiness.verdict)}**")
        for notice in readiness.notices:
            page, label, filters = _MENDED[notice.code]
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(text.plain(notice), width="content")
                navigation.link(page, f":primary[{label}]", vocabulary=review.source.name, **filters)


def _branch(review: Review) -> str | None:
    source, languages = review.source, context.languages()
    near = [uri for root in source.roots for uri in (root, *source.children(root)) if source.children(uri)]
    return st.selectbox(
        "Branch",
        list(dict.fromkeys(near)),
        index=None,
        placeholder="The whole vocabulary",
        format_func=lambda uri: " › ".join(source.label(each, languages) for each in (*source.path(uri)[-1:], uri)),
    )


def _show_export(export: Export, suffix: str) -> None:
    statements = export.mappings.statements
    rows = pd.DataFrame(map(preview.exported, statements[:_PREVIEW_ROWS]), columns=preview.EXPORT_COLUMNS)
    if Feature.CREATOR in export.format.lacks:
        rows["creator"] = ""
    st.dataframe(rows.loc[:, (rows != "").any()], hide_index=True, height=min(320, 38 + 35 * len(rows)))
    if statements[_PREVIEW_ROWS:]:
        st.caption(f"The first {_PREVIEW_ROWS:,} of {len(statements):,} rows.")
    if suffix != ".xlsx":
        with st.expander("How the file looks"):
            st.code(
                exporting.content(export, suffix, _PREVIEW_STATEMENTS).decode("utf-8-sig"), language=None, height=320
            )


def _load(review: Review, reviewer: Creator) -> None:
    if done := st.session_state.pop("load-done", None):
        st.success(done, icon=":material/check:")
    choices, result = st.columns([1, 2.4], gap="large")
    with choices:
        found = None
        with text.errors():
            found = _chosen_file(review)
        if found:
            named = st.selectbox(
                "Creator, where the file names none",
                [str(reviewer)],
                index=None,
                placeholder="Choose yourself, or type a name",
                accept_new_options=True,
                key=f"load-creator-{st.session_state.get('loads', 0)}",
            )
            relation = st.selectbox("Relation, where the file states none", list(Relation), index=None)
            flip = st.toggle("Flip broad and narrow", key=f"load-flip-{st.session_state.get('loads', 0)}")
            skip = st.toggle("Leave out conflicts", help="Otherwise each is recorded as its note says.")
        _earlier_loads(review, reviewer)
    if not found:
        result.info(
            "Choose a file to see what it would add, row by row. Nothing is recorded until you confirm.\n\n"
            "It can be SKOS, a spreadsheet, a review workbook, the ARIADNE template or matching tool's JSON, SSSOM, "
            "JSKOS or the OAEI Alignment format."
        )
        return
    by = reviewer if named == str(reviewer) else person(named or "")
    with result:
        plan = _kept(
            "plan",
            (*_version(review), found, by, flip, relation, skip),
            lambda: planning.plan(review, found, by, flip=flip, relation=relation, skip_conflicts=skip),
        )
        _show_plan(plan, found, reviewer)


def _chosen_file(review: Review) -> reading.MappingFile | None:
    turn = st.session_state.get("loads", 0)
    upload = st.file_uploader("File of mappings", key=f"load-file-{turn}")
    if upload:
        return _kept("reading", (upload.file_id, review), lambda: _read(upload.name, upload.getvalue(), review))
    stated = _kept("stated", (review,), lambda: reading.stated_links(review.source, review.target))
    label = f"Take the {count(len(stated.statements), 'link')} that came with this vocabulary"
    return stated if stated.statements and st.checkbox(label, key=f"load-stated-{turn}") else None


def _read(name: str, data: bytes, review: Review) -> reading.MappingFile:
    with tempfile.TemporaryDirectory() as folder:
        suffix = Path(name).suffix
        path = Path(folder, "upload" + (suffix if suffix[1:].isalnum() else ""))
        path.write_bytes(data)
        try:
            return reading.read(path, review.source.levels)
        except InputError as error:
            raise InputError(name, error.cause, error.cure, error.place) from error


def _show_plan(plan: Plan, found: reading.MappingFile, reviewer: Creator) -> None:
    number = len(plan.decisions)
    with st.container(horizontal=True, vertical_alignment="center"):
        label = f"Load {count(number, 'decision')}" if number else "Nothing to load"
        if st.button(label, type="primary", icon=":material/upload:", disabled=not number or bool(plan.nameless)):
            _finish(f"Loaded {count(len(plan.apply(reviewer)), 'decision')}.")
        st.markdown(text.plain(f"Read as {found.format}: {plan.summary}."))
    for notice in found.notices:
        st.warning(text.plain(notice.message("page")))
    if not plan.rows:
        st.info("This file holds no mappings. In a review workbook, only the rows with a decision count.")
        return
    if plan.nameless:
        st.info(f"The file does not say who made {count(plan.nameless, 'mapping')}. Give the **Creator**.")
    if plan.reversal:
        st.warning(f"{text.plain(plan.reversal)} Switch **Flip broad and narrow** to turn them.")
    present = [outcome for outcome, count in plan.counts.items() if count]
    wanted = st.pills("Show only", present, selection_mode="multi") if present[1:] else []
    urgency = [Outcome.UNREADABLE, Outcome.CONFLICT, Outcome.NEW, Outcome.SKIPPED, Outcome.SAME]
    rows = sorted(
        (row for row in plan.rows if row.outcome in (wanted or present)), key=lambda row: urgency.index(row.outcome)
    )
    table = pd.DataFrame((preview.planned(plan, row) for row in rows), columns=preview.PLAN_COLUMNS)
    table["says"] = table["meaning"].where(
        table["meaning"] != "", table["source"] + ": " + table["relation"] + " " + table["target"]
    )
    widths = {"place": 70, "outcome": 85, "says": 240, "note": 310, "creator": 90, "date": 90}
    table, height = table[list(widths)], 76 if table["note"].any() else 56
    st.dataframe(
        table.loc[:, (table != "").any()],
        hide_index=True,
        row_height=height,
        height=min(420, 38 + height * len(table)),
        column_config={name: st.column_config.TextColumn(width=width) for name, width in widths.items()},
    )


def _earlier_loads(review: Review, reviewer: Creator) -> None:
    loads = _kept("undoable", (*_version(review), reviewer), lambda: planning.undoable(review, reviewer))
    if loads:
        st.subheader("Your loads")
    for batch in loads[:_LISTED_LOADS]:
        creators = Counter(str(each.creator) for each in batch)
        names = creators.most_common(1)[0][0] + (" and others" if len(creators) > 1 else "")
        with st.container(horizontal=True, vertical_alignment="center"):
            if st.button("Undo", key=f"undo-{batch[0].batch}", icon=":material/undo:"):
                _finish(f"Undid {count(len(undo(review, reviewer, batch[0].batch).entries), 'decision')}.")
            st.markdown(text.plain(f"{count(len(batch), 'decision')} by {names}"))


def _finish(message: str) -> None:
    """Start afresh, with an empty file field."""
    st.session_state["loads"] = st.session_state.get("loads", 0) + 1
    st.session_state["load-done"] = message
    st.rerun()
