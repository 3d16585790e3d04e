"""A vocabulary's life outside the review: import, match, check, publish and settings."""

import tempfile
from collections.abc import Sequence
from pathlib import Path

import streamlit as st

from alignment.model import aat
from alignment.model.vocabulary import PLACEHOLDER_ROOT, Vocabulary
from alignment.tasks import vocabularies
from alignment.thesaurus import checking, importing, publishing, sample, summary
from alignment.ui import context, navigation
from alignment.ui.jobs import controls
from alignment.ui.widgets import text, uploading
from alignment.wording import count

_STEPS = ("Import", "Match", "Check", "Publish", "Settings")
_SYMBOLS = {"error": ":material/error:", "warning": ":material/warning:", "note": ":material/info:"}


def render() -> None:
    st.title("Vocabularies")
    if following := st.session_state.pop("vocabularies-next", None):
        st.session_state["vocabularies-step"] = following
    elif "vocabularies-step" not in st.session_state:
        asked = st.query_params.get("step", "").capitalize()
        st.session_state["vocabularies-step"] = asked if asked in _STEPS else _usual_step()
    step = st.segmented_control("Step", _STEPS, key="vocabularies-step", required=True, label_visibility="collapsed")
    st.query_params["step"] = (step or _STEPS[0]).lower()
    if step == "Import":
        uploading.render(on_done=_imported)
        return
    vocabulary = context.workspace().vocabulary(context.name())
    text.show(vocabulary.settings.title or vocabulary.name, "strong")
    text.show(summary.counts(vocabulary), "quiet")
    {"Match": _match, "Check": _check, "Publish": _publish, "Settings": _settings}[step or "Match"](vocabulary)


def _usual_step() -> str:
    """Matching, where the current vocabulary still lacks candidates."""
    workspace, name, target = context.workspace(), context.name(), context.target()
    if name == sample.NAME:
        return "Import"
    return "Import" if target in workspace.library and len(workspace.review(name, target).results) else "Match"


def _imported(reading: importing.Imported) -> None:
    name = reading.vocabulary.name
    changed = f" Since the last import: {reading.changes.summary()}. Every decision is kept." if reading.changes else ""
    st.session_state["vocabularies-receipt"] = name, f"Imported {name}.{changed}"
    st.session_state["vocabularies-next"] = "Match"
    context.choose(name, context.target())
    st.query_params.clear()
    st.rerun()


def _match(vocabulary: Vocabulary) -> None:
    workspace, name, target = context.workspace(), vocabulary.name, context.target()
    if (receipt := st.session_state.get("vocabularies-receipt")) and receipt[0] == name:
        st.success(text.plain(receipt[1]), icon=":material/check_circle:")
    if links := summary.aat_links(vocabulary):
        navigation.link("exchange", f"The file has {count(links, 'link')} to the AAT. Load them as decisions")
    has_aat = aat.NAME in workspace.library
    left, right = st.columns(2, gap="large")
    with left if has_aat or target != aat.NAME else right:
        st.subheader("Candidates")
        controls.match(name, target)
        if target in workspace.library and len(workspace.review(name, target).results):
            navigation.link("review", "Review the candidates", vocabulary=name, target=target)
    with right if has_aat or target != aat.NAME else left:
        st.subheader("The Getty AAT")
        st.caption("It is on this computer." if has_aat else "It is downloaded once, and shared by all workspaces.")
        controls.get_aat()


def _rows(vocabulary: Vocabulary, findings: Sequence[checking.Fault]) -> list[dict[str, str]]:
    return [{"Where": x.place or vocabulary.public_uri(x.uri), "What": x.worded("page")} for x in findings]


def _check(vocabulary: Vocabulary) -> None:
    with st.spinner("Checking"):
        checked = vocabularies.check(context.workspace(), vocabulary.name)
    findings = checked.faults
    name, repairs = st.session_state.get("vocabularies-repairs", ("", []))
    if name == vocabulary.name:
        st.success(f"{count(len(repairs), 'repair')} made. Later imports make them too.")
        if repairs:
            st.dataframe(_rows(vocabulary, repairs), column_config={"What": "Repair"})
    st.markdown(f"**{checking.totals(findings)}**" if findings else "Nothing to report: the vocabulary is sound.")
    if checked.repairable and st.button("Make the safe repairs", help="No concept, label text or decision is lost."):
        st.session_state["vocabularies-repairs"] = (
            vocabulary.name,
            vocabularies.repair(context.workspace(), vocabulary.name).repairs,
        )
        st.rerun()
    for key, group in checking.grouped(findings).items():
        check = checking.CHECKS[key]
        title = f"{check.severity.capitalize()}: {check.title} ({len(group):,})"
        with st.expander(title, expanded=check.severity == "error", icon=_SYMBOLS[check.severity]):
            st.dataframe(_rows(vocabulary, group))


def _publish(vocabulary: Vocabulary) -> None:
    workspace, name, target = context.workspace(), vocabulary.name, context.target()
    suffix = st.radio("Format", list(publishing.FORMATS), format_func=lambda x: f"{publishing.FORMATS[x]} ({x})")
    if mappings := st.toggle("Include the accepted mappings"):
        context.review()  # offers to get the AAT if it is missing
    text.warn(vocabularies.to_publish(workspace, name, mappings, target).notices)

    def content() -> bytes:
        with tempfile.TemporaryDirectory() as folder:
            vocabularies.publish(workspace, name, path := Path(folder, f"vocabulary{suffix}"), mappings, target)
            return path.read_bytes()

    st.download_button("Download", content, f"{vocabulary.name}{suffix}", type="primary", icon=":material/download:")


def _settings(vocabulary: Vocabulary) -> None:
    now = vocabulary.settings
    own_uris = not any(uri.startswith(PLACEHOLDER_ROOT) for uri in vocabulary.concepts)
    with st.form(f"settings/{vocabulary.name}", border=False, width=640):
        values = {
            "title": st.text_input("Title", now.title),
            "base_uri": st.text_input(
                "Base URI",
                now.base_uri,
                placeholder="The concepts came with URIs, which they keep"
                if own_uris
                else "https://example.org/terms/",
                help="Concepts that came without a URI are published under it. Changing it keeps every decision.",
            ),
            "licence": st.text_input("Licence", now.licence, placeholder="Best as its web address"),
            "publisher": st.text_input("Publisher", now.publisher),
        }
        if st.form_submit_button("Save", type="primary"):
            with text.errors():
                saved = vocabularies.settings(context.workspace(), vocabulary.name, **values)
                example = saved.vocabulary.public_uri(next(iter(vocabulary.concepts)))
                text.warn(saved.notices)
                st.success(f"Saved. A concept's URI looks like {text.plain(example)}")
