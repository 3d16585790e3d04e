"""Take in a copy of the workspace that was reviewed apart. The other copy is only read."""

import filecmp
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from alignment.model.errors import AlignmentError, DamagedError, InputError
from alignment.model.notice import Notice
from alignment.records.archive.pages import merge_pages
from alignment.review.history.log import DecisionLog
from alignment.review.open_workspace import OpenWorkspace
from alignment.storage import files
from alignment.storage.paths import WorkspacePaths
from alignment.thesaurus.library import Library, check_name


@dataclass
class Merged:
    added: int = 0
    shared: int = 0  # entries that both copies had
    copied: list[str] = field(default_factory=list)  # vocabularies and collections that only the other had
    notices: list[Notice] = field(default_factory=list)

    @property
    def summary(self) -> Notice:
        copied = Notice("merge-copied", names=self.copied) if self.copied else ""
        return Notice("merged", added=self.added, shared=self.shared, copied=copied)


def merge(workspace: OpenWorkspace, other: Path, shown_as: str = "") -> Merged:
    """`other` is a workspace's folder or its decision log. Merging again adds nothing."""
    log = DecisionLog(WorkspacePaths(other).log if other.is_dir() else other)
    cure = "Give the folder of the other workspace, or its file reviews/decisions.sqlite."
    if log.path.resolve() == workspace.log.path:
        raise InputError(other, "this is the workspace's own log", cure)
    if not log.path.is_file() and not WorkspacePaths(other).vocabularies.is_dir():
        raise InputError(other, "there is no workspace here", cure)
    try:
        total = log.verify()
    except DamagedError as error:
        cause = "this is not a decision log, or it is damaged"
        raise InputError(shown_as or log.path, cause, Notice("merge-other-damaged")) from error
    if not total and not other.is_dir():
        raise InputError(shown_as or other, "this file holds no decisions", cure)
    done = Merged()
    known = workspace.log.keys()
    if other.is_dir():
        _copy_missing(workspace, other, done)
        merge_pages(workspace.folder, other)
    touched: dict[tuple[str, str], set[str]] = defaultdict(set)
    for row in log.rows(verified=False):
        if row[1:4] not in known:
            touched[check_name(row[1]), check_name(row[2])].add(row[6])
    done.added = workspace.log.add_rows(log.rows(verified=False))
    done.shared = total - done.added
    for (name, target), sources in touched.items():
        done.notices += _remarks(workspace, name, target, sources)
    return done


def _copy_missing(workspace: OpenWorkspace, other: Path, done: Merged) -> None:
    theirs = Library(WorkspacePaths(other).vocabularies, workspace.cache)
    names = theirs.names()
    for name in names:
        if name not in workspace.library:
            workspace.library.check_spelling(name)
    for name in names:
        if name not in workspace.library:
            theirs.get(name)  # refuses a damaged or newer file
            # The vocabulary itself comes last, so that an interrupted merge copies the rest when it is run again.
            beside = (path for path in _named(theirs.folder, name, names) if path != theirs.path(name))
            candidates = WorkspacePaths(other).candidates.glob(f"*/{name}.jsonl")
            for path in (*beside, *candidates, theirs.path(name)):
                files.copy(path, workspace.folder / path.relative_to(other))
            done.copied.append(name)
        elif theirs.get(name).release != workspace.library.get(name).release:
            done.notices.append(Notice("merge-other-release", name=name))
    for path in sorted(WorkspacePaths(other).collections.glob("[!.]*.jsonl")):
        ours = workspace.paths.collections / path.name
        if not ours.exists():
            files.copy(path, ours)
            done.copied.append(f"the collection {path.stem}")
        elif not filecmp.cmp(path, ours, shallow=False):
            done.notices.append(Notice("merge-other-collection", name=path.stem))


def _named(folder: Path, name: str, names: list[str]) -> Iterator[Path]:
    """The files of one vocabulary, without those of another whose name begins like it."""
    longer = tuple(f"{each}." for each in names if each.startswith(f"{name}."))
    return (path for path in folder.rglob(f"{name}.*") if path.is_file() and not path.name.startswith(longer))


def _remarks(workspace: OpenWorkspace, name: str, target: str, sources: set[str]) -> Iterator[Notice]:
    """What a person should look at in a review that has gained entries."""
    try:
        review = workspace.review(name, target)
    except AlignmentError as error:
        yield Notice("merge-cannot-show", name=name, why=error.notice)
        return
    if unknown := sum(uri not in review.source for uri in sources):
        yield Notice("merge-unknown", name=name, number=unknown)
    if disputed := sum(bool(review.state(uri).disputes) for uri in sources):
        yield Notice("merge-disputes", name=name, number=disputed)
