"""The editor of an archive's stories. What was typed stays until it is saved, whatever else changes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

import streamlit as st

from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.records.archive.building import Archive
from alignment.records.archive.naming import KIND, LABEL
from alignment.tasks.records import archives
from alignment.ui import context
from alignment.ui.widgets import changes, kept, text, uploading

_NEW = ""
_TITLE, _TEXT = "story-title", "story-text"


@dataclass
class _Editor:
    name: str  # of the archive
    was: str = _NEW  # the story's saved title
    began: str = ""  # its saved text, when the typing began
    # What was typed on stories that are not open, by archive and story: `began`, the title and the text.
    drafts: dict[tuple[str, str], tuple[str, str, str]] = field(default_factory=dict)

    @property
    def typed(self) -> tuple[str, str]:
        return " ".join(st.session_state.get(_TITLE, "").split()), st.session_state.get(_TEXT, "")

    @property
    def unsaved(self) -> bool:
        return self.typed != (self.was, self.began)

    def open(self, title: str, stories: Mapping[str, str]) -> None:
        if self.unsaved:
            self.drafts[self.name, self.was] = self.began, *self.typed
        saved = stories.get(title, "")
        opened = self.drafts.pop((self.name, title), (saved, title, saved))
        self.was, (self.began, st.session_state[_TITLE], st.session_state[_TEXT]) = title, opened

    def follow(self, name: str, stories: Mapping[str, str]) -> None:
        """Unsaved text whose story has gone, or is in another archive, carries on as a new story."""
        gone = name != self.name or (self.was and self.was not in stories)
        self.name = name
        if gone and self.unsaved:
            self.was = self.began = _NEW
        elif gone or (not self.unsaved and stories.get(self.was, "") != self.began):
            self.open(_NEW if gone else self.was, stories)


def edit(name: str, archive_title: str, archive: Archive | None) -> None:
    st.subheader("Your stories", anchor=False)
    workspace, state = context.workspace(), st.session_state
    stories = {
        title: page.get("text", "")
        for title, page in archives.stories(workspace, name).items()
        if KIND not in page
        and not title.startswith("$:/")
        and page.get("type", "text/vnd.tiddlywiki") == "text/vnd.tiddlywiki"
    }
    editor: _Editor = state.setdefault("story-editor", _Editor(name))
    editor.follow(name, stories)
    state["story"] = was = editor.was
    st.selectbox(
        "Story",
        [_NEW, *sorted(stories)],
        key="story",
        format_func=lambda each: each or "A new story",
        label_visibility="collapsed",
        on_change=lambda: editor.open(state["story"], stories),
    )
    st.text_input("Its title", key=_TITLE, persist_state="session")
    about = "TiddlyWiki's WikiText. Leave an empty line between paragraphs."
    st.text_area("Its text", key=_TEXT, height=180, help=about, persist_state="session")
    if archive:
        _linking(archive.of_kind("thing", "type", "mention"))
    saved = stories.get(was, "")
    if saved != editor.began:
        st.warning("A colleague has saved this story since you began. Copy what you need from their text, below.")
        st.code(saved, language=None, wrap_lines=True)

    def save() -> Notice:
        title, body = editor.typed
        archives.write_story(workspace, name, title, body, was, archive_title)
        if archive:
            archives.remember(workspace, name, archive)
        editor.was, editor.began = title, body
        return Notice("story-saved", title=title)

    def delete() -> Notice:
        archives.delete_story(workspace, name, was)
        return Notice("story-deleted", title=was)

    with st.container(horizontal=True):
        label = "Save the story" if saved == editor.began else "Replace their text with mine"
        changes.button("story-save", label, partial(_undoable, name, save), seen=(was, saved))
        if was:
            changes.button("story-delete", "Delete", partial(_undoable, name, delete), seen=(name, was, saved))
    with st.expander("Stories written elsewhere"):
        _take_in(name)


def _take_in(name: str) -> None:
    workspace = context.workspace()
    uploads = kept.uploads("An archive saved from the browser, or .tid and .txt files", "story-files", multiple=True)

    def take_in() -> Notice:
        upload = uploading.on_disk(uploads, "story-upload")
        try:
            notices = archives.take_in_stories(workspace, name, upload.paths)
        except AlignmentError as error:
            raise AlignmentError(upload.by_name(text.worded(error))) from error
        kept.forget("story-files")
        return Notice("stories-taken-in", remarks=upload.by_name(" ".join(map(text.worded, notices))))

    if uploads:
        seen = name, archives.stories(workspace, name)
        changes.button("story-take-in", "Take them in", partial(_undoable, name, take_in), seen=seen)


def _undoable(name: str, change: Callable[[], Notice]) -> changes.Receipt:
    workspace = context.workspace()
    before = archives.stories(workspace, name)
    done = change()
    after = archives.stories(workspace, name)
    return changes.Receipt(done, undo=partial(archives.put_back, workspace, name, before, after))


def _linking(records: Sequence[dict[str, str]]) -> None:
    labels = {each["title"]: f"{each[LABEL]} ({each['title']})" for each in records}

    def add() -> None:
        st.session_state[_TEXT] = f'{st.session_state[_TEXT]} <<cite "{st.session_state["story-link"]}">>'.lstrip()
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
