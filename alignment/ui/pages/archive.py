"""RDF data as a TiddlyWiki: upload, join namespaces, write stories, download."""

from collections.abc import Sequence

import streamlit as st

from alignment.model.errors import AlignmentError
from alignment.records.archive import building, wiki
from alignment.records.archive.building import Archive
from alignment.records.archive.naming import KIND, LABEL
from alignment.records.archive.pages import PageStore
from alignment.storage import files
from alignment.tasks.records import archives
from alignment.ui import context
from alignment.ui.widgets import text, uploading

_NEW = ""


def render() -> None:
    st.title("Archive")
    st.caption(
        "Publishes RDF data as one web page that works offline. RiC-O data gets an inventory, projects and a map."
    )
    workspace = context.workspace()
    left, right = st.columns([6, 5], gap="large")
    with left:
        uploads = st.file_uploader(
            "The dataset and its ontology", accept_multiple_files=True, help="Turtle, RDF/XML, N-Triples or JSON-LD."
        )
        first, second, third = st.columns([3, 4, 2])
        known = building.shelves(workspace)
        name = first.text_input(
            "Name",
            st.session_state.setdefault("archive-name", next(iter(known), "archive")),
            help=text.plain(f"Stories are kept under this name. In this workspace: {', '.join(known) or 'none yet'}"),
        ).strip()
        shelf = PageStore(workspace.folder, name)
        title = second.text_input("Title", placeholder=shelf.read().title or name).strip()
        lang = third.text_input("Labels in", placeholder="en")
        archive = None
        if uploads:
            with text.errors():
                archive = _built(uploading.on_disk(uploads, "archive-upload"), shelf, title, lang)
        if archive:
            _downloads(archive, shelf, name)
    with right:
        _stories(shelf, archive)


def _built(upload: uploading.Upload, shelf: PageStore, title: str, lang: str) -> Archive:
    workspace, key = context.workspace(), f"archive-join/{upload.ids}"
    join = st.session_state.get(key, False)
    asked = title, lang, join, shelf.path, files.stamp(shelf.path), files.stamp(workspace.log.path)
    if upload.asked != asked:
        kept = shelf.read()
        try:
            with st.spinner("Reading"):
                st.session_state["archive"] = building.build(
                    workspace, upload.paths, title or kept.title or shelf.path.stem, kept, join, lang
                )
        except AlignmentError as error:
            raise AlignmentError(upload.by_name(text.worded(error))) from error
        upload.asked = asked
    archive: Archive = st.session_state["archive"]
    if archive.near_misses:
        (st.info if join else st.warning)(
            text.plain("\n".join(map(text.worded, archive.near_misses))), icon=":material/link:"
        )
        st.checkbox("Join them: read nearly equal names as one", key=key)
    text.show(archive.summary(), "strong")
    for notice in archive.notices[:20]:
        text.show(notice, "quiet")
    return archive


def _downloads(archive: Archive, shelf: PageStore, name: str) -> None:
    page = st.session_state.get("archive-page", (None, b""))
    with text.errors():
        wiki.program()
        if page[0] != archive.tiddlers and st.button("Build the web page", type="primary"):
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


def _stories(shelf: PageStore, archive: Archive | None) -> None:
    st.subheader("Your stories")
    own = {
        title: page
        for title, page in shelf.read().pages.items()
        if KIND not in page
        and not title.startswith("$:/")
        and page.get("type", "text/vnd.tiddlywiki") == "text/vnd.tiddlywiki"
    }
    if st.session_state.get("story") not in own:
        st.session_state["story"] = _NEW
    was = st.selectbox(
        "Story",
        [_NEW, *sorted(own)],
        key="story",
        format_func=lambda x: x or "A new story",
        label_visibility="collapsed",
    )
    heading, body = (f"story-{part}/{shelf.path.name}/{was}" for part in ("title", "text"))
    st.session_state.setdefault(heading, was)
    st.session_state.setdefault(body, own[was].get("text", "") if was else "")
    st.text_input("Its title", key=heading)
    st.text_area(
        "Its text", key=body, height=180, help="TiddlyWiki's WikiText. Leave an empty line between paragraphs."
    )
    if archive:
        _linking(archive.of_kind("thing", "type", "mention"), body)

    def change(remove: bool = False) -> None:
        with text.errors():
            title = " ".join(st.session_state[heading].split())
            if remove:
                archives.delete_story(context.workspace(), shelf.path.stem, was)
            else:
                archives.write_story(context.workspace(), shelf.path.stem, title, st.session_state[body], was)
            _remember(shelf, archive)
            st.session_state["story"] = title
            st.session_state[heading], st.session_state[body] = (was, st.session_state[body]) if was else ("", "")
            st.toast("Deleted." if remove else "Saved. It goes into every build.")

    with st.container(horizontal=True):
        st.button("Save the story", on_click=change)
        if was:
            st.popover("Delete").button("Delete it for good", on_click=change, args=(True,))
    with st.expander("Stories written elsewhere"):
        uploads = st.file_uploader(
            "An archive saved from the browser, or .tid and .txt files", accept_multiple_files=True
        )
        if uploads and st.button("Take them in"):
            upload = uploading.on_disk(uploads, "story-upload")
            try:
                archives.take_in_stories(context.workspace(), shelf.path.stem, upload.paths)
                st.rerun()
            except AlignmentError as error:
                st.error(text.plain(upload.by_name(text.worded(error))))


def _linking(records: Sequence[dict[str, str]], body: str) -> None:
    labels = {each["title"]: f"{each[LABEL]} ({each['title']})" for each in records}

    def add() -> None:
        st.session_state[body] = f'{st.session_state[body]} <<cite "{st.session_state["story-link"]}">>'.lstrip()
        st.session_state["story-link"] = None

    st.selectbox(
        "Add a link to a record",
        list(labels),
        None,
        labels.__getitem__,
        key="story-link",
        on_change=add,
        placeholder="Type to search",
    )
