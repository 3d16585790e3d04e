"""What the pages on catalogue records share: uploads on disk, progress, and the terms that did not resolve."""

import contextlib
import os
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from alignment.model.errors import AlignmentError
from alignment.model.progress import Progress
from alignment.records.crm.report import Report
from alignment.records.unresolved import Tallied
from alignment.storage import files
from alignment.tasks.records import crm
from alignment.ui import context, navigation
from alignment.ui.widgets import changes, kept, text
from alignment.wording import count

_LISTED = 10


class Uploads:
    """A folder that lasts as long as this object. Messages name its files as the user knows them."""

    def __init__(self) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="align-")
        self.folder = Path(self._folder.name)

    def save(self, name: str, data: bytes) -> Path:
        path, number = self.folder / files.plain_name(name), 1
        first = path
        while path.exists():
            number += 1
            path = first.with_stem(f"{first.stem} ({number})")
        path.write_bytes(data)
        return path

    def save_all(self, uploads: Sequence[UploadedFile]) -> list[Path]:
        return [self.save(each.name, each.getvalue()) for each in uploads]

    def plain(self, message: object) -> str:
        return text.plain(text.worded(message).replace(f"{self.folder}{os.sep}", ""))

    @contextlib.contextmanager
    def naming(self) -> Iterator[None]:
        """For an error that is shown elsewhere."""
        try:
            yield
        except AlignmentError as error:
            raise AlignmentError(text.worded(error).replace(f"{self.folder}{os.sep}", "")) from error

    @contextlib.contextmanager
    def errors(self) -> Iterator[None]:
        try:
            yield
        except AlignmentError as error:
            st.error(self.plain(error), icon=":material/error:")

    def show_faults(self, report: Report) -> None:
        for failure in report.failures[:_LISTED]:
            st.error(f"Left out: {self.plain(failure)}", icon=":material/error:")
        if report.failures[_LISTED:]:
            st.error(f"{count(len(report.failures) - _LISTED, 'more file')} left out.")
        if report.notices:
            st.warning("\n".join(f"- {self.plain(notice)}" for notice in report.notices))


@contextlib.contextmanager
def progress() -> Iterator[Progress]:
    place, shown = st.empty(), 0.0

    def show(step: str, done: int, total: int) -> None:
        nonlocal shown
        if time.monotonic() - shown > 0.3:
            shown = time.monotonic()
            place.progress(done / max(total, done, 1), step)

    try:
        yield show
    finally:
        place.empty()


def look_up_in(key: str) -> list[str]:
    names = context.workspace().library.names()
    return st.multiselect("Look terms up in", names, placeholder="All vocabularies", **kept.under(key))


def terms_table(terms: Sequence[Tallied], where: str) -> None:
    rows = [{"term": each.text, "frequency": each.frequency, where: ", ".join(each.fields)} for each in terms]
    st.dataframe(rows, hide_index=True, height=min(300, 38 + 35 * len(rows)))


def unmapped_terms(terms: Sequence[Tallied]) -> None:
    if not terms:
        st.caption("No term is waiting for a link.")
        return
    st.caption("These terms are in a vocabulary of the workspace, but have no accepted link yet.")
    terms_table(terms, "vocabulary")
    for name in dict.fromkeys(name for each in terms for name in each.fields):
        navigation.link("review", f"Review {text.plain(name)}", vocabulary=name)


def unresolved_terms(terms: Sequence[Tallied], lang: str, suggested: str, key: str) -> None:
    """The list, and the one step that makes a vocabulary of it."""
    if not terms:
        st.caption("Every term is resolved.")
        return
    st.caption("No vocabulary of the workspace has these terms, or one has several concepts of that name.")
    terms_table(terms, "field")
    workspace = context.workspace()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = (st.text_input("Name of the new vocabulary", suggested, **kept.under(f"{key}/name")) or "").strip()
        hint = "Detected; or a tag such as it"
        lang = st.text_input("Language of its terms", lang, placeholder=hint, **kept.under(f"{key}/lang")) or ""

        def make() -> str:
            made = crm.store_unresolved(workspace, name, terms, lang)
            return f"The vocabulary {name} has {count(len(made), 'term')}. Find candidates for them next."

        exists = name in workspace.library.names()
        changes.button(
            "terms-to-vocabulary",
            text.plain(f"Add them to {name}") if exists else "Make a vocabulary to align",
            make,
            key=key,
            seen=([each.text for each in terms], exists),
            then=lambda: navigation.go("vocabularies", vocabulary=name, step="match"),
        )
