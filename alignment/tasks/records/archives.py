"""Publishing RDF data as an archive, and keeping the stories that go into it."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from alignment.model.errors import AlignmentError, InputError
from alignment.model.notice import Notice
from alignment.records.archive import building, pages, wiki
from alignment.records.archive.building import Archive
from alignment.records.archive.naming import LABEL
from alignment.records.archive.pages import Kept, PageStore
from alignment.review.open_workspace import OpenWorkspace
from alignment.storage import files
from alignment.thesaurus.ontologies import names


def publish(
    workspace: OpenWorkspace,
    sources: Sequence[Path | str],
    out: Path | str,
    *,
    title: str = "",
    page_files: Sequence[Path | str] = (),
    join_namespaces: bool = False,
    lang: str = "",
) -> Archive:
    """Builds and writes an archive. It keeps the pages of the file that it replaces, and those that the workspace
    has under the file's name.
    """
    path, notices, kept = Path(out), list[Notice](), Kept()
    if path.suffix.lower() not in building.SUFFIXES:
        raise AlignmentError(f"“{path.name}” names no format. End it with .html or .json.")
    if path.suffix.lower() != ".json":
        wiki.program()
    if path.stem in building.shelves(workspace):
        kept = PageStore(workspace.folder, path.stem).read()
    if path.is_file() and path.stat().st_size:
        try:
            kept.take(pages.read(path, notices))
        except InputError as error:
            cure = "It is left as it is, since it may hold your work. Move it away, or choose another name."
            raise InputError(path, error.cause, cure, error.place) from error
    for each in page_files:
        kept.take(pages.read(Path(each), notices))
    paths = list(dict.fromkeys(map(Path, sources)))
    archive = building.build(workspace, paths, title.strip() or kept.title or path.stem, kept, join_namespaces, lang)
    content = archive.content(path.suffix)
    with files.replacing(path) as temporary:
        temporary.write_bytes(content)
    misses = [names.offered(each, join_namespaces) for each in archive.near_misses]
    return replace(archive, notices=[*misses, *notices, *archive.notices])


def remember(workspace: OpenWorkspace, name: str, archive: Archive) -> None:
    """The records keep their titles from now on, since pages and bookmarks may link to them."""
    PageStore(workspace.folder, name).change(Kept(titles=archive.titles, title=archive.of_kind("home")[0][LABEL]))


def write_story(workspace: OpenWorkspace, name: str, title: str, body: str, was: str = "") -> None:
    """Adds a story, or replaces the one that had the title `was`."""
    PageStore(workspace.folder, name).write_page(title, body, was)


def delete_story(workspace: OpenWorkspace, name: str, title: str) -> None:
    PageStore(workspace.folder, name).change(removed=title)


def take_in_stories(workspace: OpenWorkspace, name: str, sources: Sequence[Path]) -> list[Notice]:
    """From .tid and text files, or an archive saved from the browser. If one cannot be read, none is taken."""
    notices: list[Notice] = []
    store = PageStore(workspace.folder, name)
    for kept in [pages.read(path, notices) for path in sources]:
        store.change(kept)
    return notices
