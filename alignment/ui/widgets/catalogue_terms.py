"""The Import page for a catalogue: choose its columns of terms, see the vocabularies that they give, and store them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from alignment.model.errors import AlignmentError
from alignment.model.facets import FACETS
from alignment.model.notice import Notice
from alignment.records.catalogue import headers
from alignment.records.catalogue.table import ReadOptions
from alignment.storage import files
from alignment.tasks.catalogue import importing
from alignment.tasks.catalogue.importing import Catalogue, Gathered, Terms
from alignment.tasks.importing import Imported
from alignment.thesaurus import languages
from alignment.thesaurus.rdf import parse
from alignment.ui import context
from alignment.ui.widgets import changes, text
from alignment.ui.widgets.changes import Link, Receipt

_LISTED = 500


@dataclass
class _State:
    """The files as they were read, and their last preview. A large catalogue takes seconds for each."""

    read: object = None
    catalogue: Catalogue | None = None
    suggested: Sequence[Terms] = ()
    asked: object = None
    gathered: Sequence[Gathered] = ()


def takes_over(paths: Sequence[Path], by_name: Callable[[str], str]) -> bool:
    """Asks whether tables are a catalogue, and if so draws the rest of the page.

    `by_name` takes the temporary paths out of a message.
    """
    if any(map(parse.looks_like_rdf, paths)):
        return False
    key = f"catalogue/{changes.digest(paths)}"
    if f"{key}/known" not in st.session_state:
        st.session_state[f"{key}/known"] = _is_known(paths)
    chosen = st.toggle(
        "This is a catalogue",
        st.session_state[f"{key}/known"],
        help="A table with a row for each object. The different values in a column become the terms of a vocabulary.",
        key=key,
        persist_state="session",
    )
    if chosen:
        _render(key, paths, by_name)
    return chosen


def offer(reading: Imported) -> None:
    """For a table that was read as a thesaurus."""
    if importing.repeats_terms(reading):
        st.info(text.plain(Notice("looks-like-catalogue")), icon=":material/lightbulb:")


def _is_known(paths: Sequence[Path]) -> bool:
    """Whether a vocabulary of the workspace came from columns that these files have."""
    workspace = context.workspace()
    if not any(importing.origin_of(workspace, name) for name in workspace.library.names()):
        return False
    try:
        state = _read(paths, ReadOptions())
    except AlignmentError:
        return False
    return any(importing.origin_of(workspace, each.name) for each in state.suggested)


def _render(key: str, paths: Sequence[Path], by_name: Callable[[str], str]) -> None:
    left, right = st.columns([6, 5], gap="large")
    with left:
        columns, button, more = st.container(), st.container(), st.expander("More options")
    try:
        with more:
            options = _options(key, columns)
        state = _read(paths, options)
        assert state.catalogue
        found = state.catalogue.tables([each.column for each in state.suggested])
        known = list(dict.fromkeys(header for each in found for header in each.headers))
        with more:
            label = "Columns that reviewers see for each term"
            shown = st.multiselect(label, known, placeholder="Guessed", key=f"{key}/shown", persist_state="session")
        with columns:
            terms = _terms(key, known, state.suggested)
        if not terms:
            right.info("Choose the columns that hold terms, such as object names, materials and techniques.")
            return
        stamps = [files.stamp(context.workspace().library.path(each.name)) for each in terms]
        if state.asked != (asked := (state.read, terms, shown, stamps)):
            with right, st.spinner("Counting the terms"):
                state.gathered = importing.preview(context.workspace(), state.catalogue, terms, shown)
            state.asked = asked
    except AlignmentError as error:
        right.error(text.plain(by_name(text.worded(error))), icon=":material/error:")
        return
    with right:
        for tab, each in zip(
            st.tabs([text.plain(x.vocabulary.name) for x in state.gathered]), state.gathered, strict=True
        ):
            with tab:
                _preview(each, by_name)
    with button:
        _store(state.gathered, stamps)


def _read(paths: Sequence[Path], options: ReadOptions) -> _State:
    state: _State = st.session_state.setdefault("catalogue", _State())
    if state.read != (read := (list(paths), options)):
        with st.spinner("Reading"):
            state.catalogue = importing.read(paths, options)
            state.suggested = importing.suggested(context.workspace(), state.catalogue)
        state.read = read
    return state


def _options(key: str, above: DeltaGenerator) -> ReadOptions:
    left, right = st.columns(2, vertical_alignment="bottom")
    lang = above.text_input(
        "Language of the terms", placeholder="Detected; or a tag such as it", key=f"{key}/lang", persist_state="session"
    )
    row = left.number_input(
        "Header row (0 for none)", 0, value=None, placeholder="Guessed", key=f"{key}/row", persist_state="session"
    )
    encoding = right.text_input("Encoding", placeholder="Guessed", key=f"{key}/encoding", persist_state="session")
    return ReadOptions(header_row=row, encoding=encoding.strip(), language=languages.to_tag(lang))


def _terms(key: str, known: Sequence[str], suggested: Sequence[Terms]) -> list[Terms]:
    usual = {each.column: each for each in suggested if each.column in known}
    chosen = st.multiselect(
        "Columns of terms",
        known,
        list(usual),
        help="Each column becomes a vocabulary. Give two columns the same name to make one vocabulary of both.",
        key=f"{key}/columns/{changes.digest(known)}",
        persist_state="session",
    )
    terms = []
    for column in chosen:
        before = usual.get(column) or Terms(column, importing.name_for("", column), headers.facet(column))
        own, plain = f"{key}/of/{column}", text.plain(column)
        first, second, third = st.columns([4, 4, 3])
        name = first.text_input(f"Vocabulary for {plain}", before.name, key=f"{own}/name", persist_state="session")
        facets = ["", *FACETS]
        facet = second.selectbox(
            "Part of the AAT",
            facets,
            facets.index(before.facet or ""),
            lambda each: FACETS[each][1] if each else "Any",
            help="Candidates come only from this facet.",
            key=f"{own}/facet",
            persist_state="session",
        )
        marks = third.text_input(
            "Split cells at",
            placeholder=" ".join(before.marks) if before.marks else "Guessed",
            help="The marks between several values in one cell, with spaces between them, such as `; ,`. Or `none`.",
            key=f"{own}/marks",
            persist_state="session",
        ).split()
        given = () if marks == ["none"] else tuple(marks) or None
        terms.append(replace(before, name=name.strip(), facet=facet, marks=given))
    return terms


def _preview(gathered: Gathered, by_name: Callable[[str], str]) -> None:
    vocabulary, new = gathered.vocabulary, set(gathered.new or ())
    text.show(gathered.summary, "strong")
    for notice in gathered.notices:
        text.show(by_name(text.worded(notice)), "quiet")
    uris = list(islice(sorted(vocabulary.concepts, key=lambda uri: uri not in new), _LISTED))
    rows: dict[str, Sequence[object]] = {
        "Term": [vocabulary.label(uri) for uri in uris],
        "Objects": [vocabulary.counts[uri] for uri in uris],
    }
    if gathered.new is not None:
        rows["New"] = [uri in new for uri in uris]
    st.dataframe(rows, hide_index=True, height=min(360, 38 + 35 * len(uris)))


def _store(gathered: Sequence[Gathered], stamps: object) -> None:
    workspace, names = context.workspace(), [each.vocabulary.name for each in gathered]
    replaced = [x for x in names if x in workspace.library and not importing.origin_of(workspace, x)]

    def store() -> Receipt:
        stored = importing.store(workspace, gathered)
        links = [Link("vocabularies", f"Match {x}", {"vocabulary": x, "step": "match"}) for x in names[1:]]
        return Receipt("\n".join(f"Imported {text.worded(x.summary)}" for x in stored), links=links)

    def match() -> None:
        context.choose(names[0])
        st.query_params.from_dict({"step": "match"})

    changes.button(
        "catalogue-import",
        "Import the terms",
        store,
        seen=(names, stamps),
        confirm=f"This replaces {', '.join(replaced)}, which did not come from a catalogue." if replaced else "",
        then=match,
        type="primary",
    )
