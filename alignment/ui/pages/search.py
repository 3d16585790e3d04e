"""Search all collections through the AAT, and add collections."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import streamlit as st

from alignment.model import aat
from alignment.model.notice import Notice
from alignment.records.search import adding, searching, tables
from alignment.records.search.facets import Facet
from alignment.records.search.searching import Answer, Query
from alignment.records.search.spine import Switches
from alignment.records.search.tables import Columns
from alignment.storage import files
from alignment.tasks.records import collections
from alignment.ui import context
from alignment.ui.jobs import controls
from alignment.ui.widgets import changes, kept, records, text
from alignment.ui.widgets.records import Uploads
from alignment.wording import count

_STEPS = ("Search", "Collections")
_PAGE = 20
_OPEN_HIERARCHIES = 2


def render() -> None:
    st.title("Search collections")
    workspace, state = context.workspace(), st.session_state
    known = collections.names(workspace)
    with st.container(horizontal=True, vertical_alignment="center"):
        step = kept.step("Step", _STEPS, "search-step", _STEPS[0] if known else _STEPS[1])
        targets = [aat.NAME, *workspace.library.names()]
        state.setdefault("search-target", context.target() if context.target() in targets else aat.NAME)
        target = st.selectbox(
            "Search through",
            targets,
            format_func=lambda each: f"Through {aat.called(each)}",
            **kept.under("search-target"),
            label_visibility="collapsed",
            width=240,
            on_change=_start_over,
        )
    if step == _STEPS[1]:
        _collections(known, target)
    elif not known:
        st.info("There is nothing to search yet. Add a collection under **Collections**.")
    elif target not in workspace.library:
        st.info("Searching needs the full AAT, which is not on this computer yet.", icon=":material/download:")
        controls.get_aat()
    else:
        _search(target)


def _start_over(meaning: str = "") -> None:
    _choose(within=[], collection="", meaning=meaning)


def _choose(**choices: object) -> None:
    st.session_state.update({f"search-{name}": value for name, value in choices.items()} | {"search-page": 1})


def _search(target: str) -> None:
    workspace, state = context.workspace(), st.session_state
    state.setdefault("search-text", st.query_params.get("q", ""))
    state.setdefault("search-meaning", st.query_params.get("meaning", ""))

    def switch(label: str, on: bool, about: str) -> bool:
        return st.toggle(label, on, help=about, on_change=_choose, **kept.under(f"search-switch/{label}"))

    with st.container(horizontal=True, vertical_alignment="bottom"):
        typed = st.text_input("A term in any language, or an id", on_change=_start_over, **kept.under("search-text"))
        switches = Switches(
            switch("Parts", True, "Follow part-of links: a belt also finds its buckle."),
            switch("Close matches", True, "Follow links that mean nearly the same."),
            switch("Related", False, "Follow one related link."),
        )
    meaning = st.query_params["meaning"] = state["search-meaning"]
    st.query_params["q"] = typed
    if not meaning:
        del st.query_params["meaning"]
    if not typed.strip():
        st.caption("Finds the records that are indexed with the concept, a narrower one, or a term mapped to those.")
        return
    within, chosen = state.get("search-within", []), state.get("search-collection", "")
    chosen = chosen if chosen in collections.names(workspace) else ""
    start = (state.get("search-page", 1) - 1) * _PAGE
    query = Query(meaning or typed, switches, [chosen] if chosen else [], within, context.languages(), start, _PAGE)
    with st.spinner("Searching"):
        answer = collections.search(workspace, query, target)
        if answer.total and not answer.hits:
            state["search-page"], answer = 1, collections.search(workspace, replace(query, start=0), target)
    _meanings(answer, typed)
    if meaning:
        label = text.plain(f"Back to all meanings of “{typed}”")
        st.button(label, key="search-back", icon=":material/arrow_back:", type="tertiary", on_click=_start_over)
    facets, results = st.columns([1, 2.6], gap="large")
    with facets:
        _facets(answer, target, within, chosen)
    with results:
        _hits(answer)


def _meanings(answer: Answer, typed: str) -> None:
    if not answer.meant:
        st.info(f"No concept fits “{text.plain(typed)}”. Try another word, or the id of a concept.")
        return
    named = (f"“{x.label}” in {aat.called(x.vocabulary)}" for x in answer.meant)
    text.show(f"Searched for {' and '.join(named)}", "strong")
    if answer.other_meanings:
        with st.container(horizontal=True, vertical_alignment="center", gap="small"):
            st.caption("Or search for", width="content")
            for each in answer.other_meanings:
                about = text.plain(f"Under {each.broader}") if each.broader else None
                label, key = text.plain(each.label), f"meaning-{each.uri}"
                st.button(label, key=key, help=about, on_click=_start_over, args=(each.uri,))


def _facets(answer: Answer, target: str, within: Sequence[str], chosen: str) -> None:
    vocabulary = context.workspace().vocabulary(target)

    def choice(label: str, key: str, icon: str | None = None, **choices: object) -> None:
        st.button(text.plain(label), key=key, icon=icon, type="tertiary", on_click=_choose, kwargs=choices)

    def listed(facets: Sequence[Facet], group: str) -> None:
        for each in facets:
            if each.uri not in within:
                choice(f"{each.label} ({each.records:,})", f"{group}-{each.uri}", within=[*within, each.uri])

    with st.container(gap=None):
        for uri in within:
            label, rest = vocabulary.label(uri, context.languages()), [each for each in within if each != uri]
            choice(f"Only {label}", f"without-{uri}", ":material/close:", within=rest)
        if chosen:
            choice(f"Only {chosen}", "all-collections", ":material/close:", collection="")
    if not any(answer.collections.values()):
        return
    with st.expander("Collection", expanded=True), st.container(gap=None):
        for name, number in answer.collections.items():
            if number:
                choice(f"{name} ({number:,})", f"collection-{name}", collection=name)
    if answer.narrower:
        with st.expander("Narrower concepts", expanded=True), st.container(gap=None):
            listed(answer.narrower[:_PAGE], "narrower")
    for number, each in enumerate(answer.hierarchies):
        title = text.plain(f"{each.label} ({each.records:,})")
        with st.expander(title, expanded=number < _OPEN_HIERARCHIES), st.container(gap=None):
            listed([each._replace(label="All of them"), *(x for x in each.concepts if x.uri != each.uri)], each.uri)


def _hits(answer: Answer) -> None:
    st.subheader(count(answer.total, "record"), anchor=False)
    for hit in answer.hits:
        with st.container(gap=None):
            text.show(hit.title or hit.id, "strong")
            text.show(f"{hit.collection} · {hit.id} · {hit.field}")
            text.show(hit.explanation, "quiet")
    if (pages := -(-answer.total // _PAGE)) > 1:
        st.number_input(f"Page, of {pages:,}", 1, pages, key="search-page", width=160)
    elif not answer.total and answer.meant:
        st.caption("Nothing leads from this concept to a record. Under Collections, see which terms lack a link.")


def _collections(known: Sequence[str], target: str) -> None:
    adding_one, present = st.columns([1, 1.4], gap="large")
    with adding_one:
        st.subheader("Add a collection", anchor=False)
        _add(known)
    with present, text.errors():
        if receipt := st.session_state.pop("collection-added", None):
            uploads, added = receipt
            uploads.show_faults(added.report)
            st.session_state["collection-shown"] = added.collection.name
        if known:
            _inspect(known, target)


def _add(known: Sequence[str]) -> None:
    workspace, about = context.workspace(), "For other XML, add its .mdl file of rules to the same upload."
    label = "VRA Core, ICCD RA, or a table with a column of terms"
    given = kept.uploads(label, "collection-files", multiple=True, help=about)
    if not given:
        return
    ids = [each.file_id for each in given]
    if st.session_state.get("collection-upload", (None,))[0] != ids:
        st.session_state["collection-upload"] = ids, (fresh := Uploads()), fresh.save_all(given), {}
    _, uploads, saved, read = st.session_state["collection-upload"]
    rules = next((path for path in saved if path.suffix.lower() == ".mdl"), "")
    paths = [path for path in saved if path != rules]
    with uploads.errors():
        suggested = "-".join(saved[0].stem.replace("_", " ").split())[:40].strip("-.")
        name = (st.text_input("Name", suggested, **kept.under(f"collection-name/{ids[0]}")) or "").strip()
        columns = Columns() if rules or any(map(adding.is_xml, paths)) else _columns(paths[0], read)
        names = records.look_up_in("collection-vocabularies")

        def add() -> changes.Receipt:
            with records.progress() as progress, uploads.naming():
                added = collections.add(workspace, name, paths, adding.Options(rules, columns, names), progress)
            st.session_state["collection-added"] = uploads, added
            kept.forget("collection-files")
            links = [changes.Link("search", "Search", {"step": "search"})]
            return changes.Receipt(f"Stored {name}: {text.worded(added.report.summary)}.", links=links)

        question = f"The collection {name} will hold only the records of these files." if name in known else ""
        label = "Replace the collection" if question else "Add the collection"
        changes.button("collection-add", label, add, seen=_stamp(name), confirm=question, type="primary")


def _stamp(name: str) -> object:
    return files.stamp(context.workspace().paths.collections / f"{files.plain_name(name)}.jsonl")


def _columns(path: Path, read: dict[Path, tables.Layout]) -> Columns:
    """The guess, for the user to correct."""
    if path not in read:
        read[path] = max(tables.layouts(path, Columns(), []), key=lambda each: bool(each.terms))
    guess = read[path]
    headers = guess.headers
    terms = st.multiselect(
        "Columns of terms", headers, [headers[each] for each in guess.terms], **kept.under(f"{path}/terms")
    )
    with st.container(horizontal=True):
        id_column = _optional(path, "Column of ids", headers, guess.id, "None: each row is a record")
        title = _optional(path, "Column of titles", headers, guess.title, "None")
    if guess.unfit_id is not None and id_column == tables.NO_COLUMN:
        text.show(Notice("ids-not-used", path.name, column=headers[guess.unfit_id]), "quiet")
    return Columns(tuple(terms), id_column, title)


def _optional(path: Path, label: str, headers: Sequence[str], guess: int | None, none: str) -> str:
    options = [*headers, tables.NO_COLUMN]
    first = len(headers) if guess is None else guess
    return st.selectbox(label, options, first, lambda x: x if x in headers else none, **kept.under(f"{path}/{label}"))


def _inspect(known: Sequence[str], target: str) -> None:
    workspace = context.workspace()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox("Collection", known, **kept.under("collection-shown"))

        def remove() -> str:
            collections.remove(workspace, name)
            return f"Removed the collection {name}."

        question = f"Remove the collection {name}? Its source files and all decisions stay."
        changes.button("collection-remove", "Remove", remove, key=name, seen=_stamp(name), confirm=question)
    index = searching.index(workspace, target) if target in workspace.library else None
    collection = index.collections[name] if index else collections.load(workspace, name)
    counts = count(len(collection.items), "record"), count(len(collection.terms), "different term")
    text.show(f"{collection.kind}: {counts[0]} with {counts[1]}", "quiet")
    if index:
        unresolved, unmapped = index.spine.unresolved[name].listed(), index.spine.unmapped[name].listed()
        first, second = st.tabs([f"Unresolved terms ({len(unresolved):,})", f"Without a link ({len(unmapped):,})"])
        with first:
            records.unresolved_terms(unresolved, collection.language, f"{name}-terms", f"terms-{name}")
        with second:
            records.unmapped_terms(unmapped)
