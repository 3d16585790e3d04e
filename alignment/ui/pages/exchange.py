"""Export and load: mappings for other tools, and theirs for this workspace."""

import pandas as pd
import streamlit as st

from alignment.exchange import preview
from alignment.exchange.formats import abilities
from alignment.exchange.readiness import Readiness
from alignment.exchange.statement import Feature
from alignment.review.review import Review
from alignment.review.selection import Mode
from alignment.tasks import exporting
from alignment.tasks.exporting import Export
from alignment.ui import context, navigation
from alignment.ui.review import sampling
from alignment.ui.widgets import kept, loading, text
from alignment.ui.widgets.results import remembered

_MODES: dict[Mode, tuple[str, str]] = {
    "expanded": ("Decided and derived", "Adds the link that an undecided term gets from a broader term or its group."),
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
    "unready-disputed": ("team", "Settle the disputes", {}),
    "unready-conflicts": ("findings", "See the findings", {}),
}
_PREVIEW_ROWS, _PREVIEW_STATEMENTS = 1000, 10


def render() -> None:
    st.title("Export and load")
    review = context.review()
    exporting_tab, loading_tab = st.tabs(["Export", "Load"])
    with exporting_tab, text.errors():
        _export(review)
    with loading_tab, text.errors():
        if reviewer := context.require_reviewer():
            loading.render(review, reviewer)


def _export(review: Review) -> None:
    choices, result = st.columns([1, 2.4], gap="large")
    with choices:
        name = kept.choice("Format", {key: each.title for key, each in abilities.FORMATS.items()}, "export/format")
        chosen = abilities.FORMATS[name]
        st.caption(chosen.purpose)
        suffix = chosen.suffixes[0]
        if name in _OFFERED:
            suffix = st.selectbox(
                "Syntax", _OFFERED[name], format_func=_SYNTAXES.__getitem__, **kept.under(f"export/{name}")
            )
        mode: Mode = "decided"
        branch = None
        if chosen is abilities.REVIEW:
            branch = _branch(review)
        else:
            captions = [caption for _, caption in _MODES.values()]
            mode = st.radio(
                "Links",
                list(_MODES),
                format_func=lambda each: _MODES[each][0],
                captions=captions,
                **kept.under("export/links"),
            )
        rejections = chosen.rejections_mislead and st.checkbox("Include rejections", **kept.under("export/rejections"))
        navigation.link("enrich", "Get your own table back, with the ids", vocabulary=review.source.name)
        navigation.link("report", "Get a report on the work", vocabulary=review.source.name)
    with result:
        key = (review, len(review.entries), review.results, name, mode, branch, rejections)
        prepared = remembered(
            "export", key, lambda: exporting.prepare(review, name, mode, branch, rejections=rejections)
        )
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
        if mode == "expanded":
            sampling.offer_for_derived(review)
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
        **kept.under(f"export/branch/{source.name}"),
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
