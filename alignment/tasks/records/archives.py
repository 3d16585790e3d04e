"""Publishing RDF data as an archive, and keeping the stories that go into it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from alignment.model.errors import AlignmentError, InputError
from alignment.model.notice import Notice
from alignment.records.archive import building, pages, wiki
from alignment.records.archive.building import Archive
from alignment.records.archive.naming import LABEL, Tiddler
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


def names_kept(workspace: OpenWorkspace) -> list[str]:
    return building.shelves(workspace)


def title_of(workspace: OpenWorkspace, name: str) -> str:
    return PageStore(workspace.folder, name).read().title


def stamp(workspace: OpenWorkspace, name: str) -> object:
    """Changes whenever a preview of the same files would."""
    return name, files.stamp(PageStore(workspace.folder, name).path), files.stamp(workspace.log.path)


def preview(
    workspace: OpenWorkspace, sources: Sequence[Path], name: str, title: str, join_namespaces: bool, lang: str
) -> Archive:
    """The archive with the pages that the workspace keeps under this name. Nothing is written."""
    kept = PageStore(workspace.folder, name).read()
    return building.build(workspace, sources, title or kept.title or name, kept, join_namespaces, lang)


def remember(workspace: OpenWorkspace, name: str, archive: Archive) -> None:
    """The records keep their titles from now on, since pages and bookmarks may link to them."""
    PageStore(workspace.folder, name).change(Kept(titles=archive.titles, title=archive.of_kind("home")[0][LABEL]))


def stories(workspace: OpenWorkspace, name: str) -> dict[str, Tiddler]:
    return PageStore(workspace.folder, name).read().pages


def write_story(
    workspace: OpenWorkspace, name: str, title: str, body: str, was: str = "", archive_title: str = ""
) -> None:
    """Adds a story, or replaces the one that had the title `was`."""
    store = PageStore(workspace.folder, name)
    store.write_page(title, body, was)
    if archive_title:
        store.change(Kept(title=archive_title))


def put_back(
    workspace: OpenWorkspace, name: str, before: Mapping[str, Tiddler], after: Mapping[str, Tiddler]
) -> Notice:
    """Undoes the change between two readings of `stories`, unless those stories have been changed again."""
    store, now = PageStore(workspace.folder, name), stories(workspace, name)
    changed = [title for title in {*before, *after} if before.get(title) != after.get(title)]
    if any(now.get(title) != after.get(title) for title in changed):
        raise AlignmentError(Notice("undo-overtaken"))
    for title in changed:
        store.change(Kept({title: before[title]} if title in before else {}), removed=title)
    return Notice("stories-put-back")


def delete_story(workspace: OpenWorkspace, name: str, title: str) -> None:
    PageStore(workspace.folder, name).change(removed=title)


def take_in_stories(workspace: OpenWorkspace, name: str, sources: Sequence[Path]) -> list[Notice]:
    """From .tid and text files, or an archive saved from the browser. If one cannot be read, none is taken."""
    notices: list[Notice] = []
    store = PageStore(workspace.folder, name)
    for kept in [pages.read(path, notices) for path in sources]:
        store.change(kept)
    return notices
