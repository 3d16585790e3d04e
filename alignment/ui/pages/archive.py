"""RDF data as a TiddlyWiki: upload, join namespaces, write stories, download."""

import streamlit as st

from alignment.model.errors import AlignmentError
from alignment.records.archive import building, wiki
from alignment.records.archive.building import Archive
from alignment.records.archive.pages import PageStore
from alignment.storage import files
from alignment.tasks.records import archives
from alignment.ui import context
from alignment.ui.widgets import kept, stories, text, uploading


def render() -> None:
    st.title("Archive")
    st.caption(
        "Publishes RDF data as one web page that works offline. RiC-O data gets an inventory, projects and a map."
    )
    workspace = context.workspace()
    left, right = st.columns([6, 5], gap="large")
    with left:
        about = "Turtle, RDF/XML, N-Triples or JSON-LD."
        uploads = kept.uploads("The dataset and its ontology", "archive-files", multiple=True, help=about)
        first, second, third = st.columns([3, 4, 2])
        known = building.shelves(workspace)
        st.session_state.setdefault("archive-name", next(iter(known), "archive"))
        about = text.plain(f"Stories are kept under this name. In this workspace: {', '.join(known) or 'none yet'}")
        name = first.text_input("Name", help=about, key="archive-name", persist_state="session").strip()
        shelf = PageStore(workspace.folder, name)
        with second:
            title = kept.field("Title", shelf.read().title, "archive-title", placeholder=name).strip()
        lang = third.text_input("Labels in", placeholder="en", key="archive-lang", persist_state="session")
        archive = None
        if uploads:
            with text.errors():
                archive = _built(uploading.on_disk(uploads, "archive-upload"), shelf, title, lang)
        else:
            st.info("Upload the data to build the archive. You can write stories before that.")
        if archive:
            _downloads(archive, shelf, name)
    with right:
        stories.edit(name, title, archive)


def _built(upload: uploading.Upload, shelf: PageStore, title: str, lang: str) -> Archive:
    workspace, key = context.workspace(), f"archive-join/{upload.ids}"
    join = st.session_state.get(key, False)
    asked = title, lang, join, shelf.path, files.stamp(shelf.path), files.stamp(workspace.log.path)
    if upload.asked != asked:
        own = shelf.read()
        try:
            with st.spinner("Reading"):
                st.session_state["archive"] = building.build(
                    workspace, upload.paths, title or own.title or shelf.path.stem, own, join, lang
                )
        except AlignmentError as error:
            raise AlignmentError(upload.by_name(text.worded(error))) from error
        upload.asked = asked
    archive: Archive = st.session_state["archive"]
    if archive.near_misses:
        (st.info if join else st.warning)(
            text.plain("\n".join(map(text.worded, archive.near_misses))), icon=":material/link:"
        )
        st.checkbox("Join them: read nearly equal names as one", key=key, persist_state="session")
    text.show(archive.summary(), "strong")
    for notice in archive.notices[:20]:
        text.show(notice, "quiet")
    return archive


def _downloads(archive: Archive, shelf: PageStore, name: str) -> None:
    page = st.session_state.get("archive-page", (None, b""))
    with text.errors():
        wiki.program()
        if page[0] != archive.tiddlers and st.button("Build the web page", key="archive-build", type="primary"):
            with st.spinner("Building with TiddlyWiki"):
                page = st.session_state["archive-page"] = archive.tiddlers, archive.content(".html")
    with st.container(horizontal=True):
        if page[0] == archive.tiddlers:
            st.download_button(
                "Download the web page",
                page[1],
                f"{name}.html",
                type="primary",
                icon=":material/download:",
                on_click=_remember,
                args=(shelf, archive),
            )
        st.download_button(
            "Download as JSON",
            lambda: archive.content(".json"),
            f"{name}.json",
            on_click=_remember,
            args=(shelf, archive),
        )


def _remember(shelf: PageStore, archive: Archive | None) -> None:
    if archive:
        with text.errors():
            archives.remember(context.workspace(), shelf.path.stem, archive)
