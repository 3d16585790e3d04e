"""Take in a copy of the workspace that was reviewed apart. The other copy is only read."""

import filecmp
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from alignment.model import aat
from alignment.model.decision import Decision
from alignment.model.errors import AlignmentError, DamagedError, InputError
from alignment.model.notice import Notice
from alignment.records.archive.pages import merge_pages
from alignment.review.history import joining
from alignment.review.history.log import DecisionLog
from alignment.review.history.placing import Placer
from alignment.review.history.snapshot import SEEN
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.review import Review
from alignment.review.sentences import sentence
from alignment.storage import files
from alignment.storage.paths import WorkspacePaths
from alignment.tasks import glosses
from alignment.thesaurus.library import Library, check_name
from alignment.thesaurus.updates import answering, releases

_EXAMPLES = 3
_Pair = tuple[str, str]  # a review's vocabulary and target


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
    log, total = _their_log(workspace, other, shown_as)
    done = Merged()
    library = Library(WorkspacePaths(other).vocabularies, workspace.cache) if other.is_dir() else None
    if library:
        _copy_missing(workspace, other, library, done)
    theirs = {(check_name(name), check_name(target)): log.read(name, target)[0] for name, target in log.reviews()}
    ours = {pair: workspace.log.read(*pair)[0] for pair in theirs}
    for name in {name for pair in theirs for name in pair} - {aat.NAME}:
        if name in workspace.library:
            _match_terms(workspace, name, library, ours, theirs)
    done.added = workspace.log.add_rows(log.rows(verified=False))
    done.shared = total - done.added
    for pair in theirs:
        here, there = ({each.id for each in side[pair]} for side in (ours, theirs))
        if there - here:
            done.notices += _joined(workspace, pair, here - there, there - here)
    return done


def _their_log(workspace: OpenWorkspace, other: Path, shown_as: str) -> tuple[DecisionLog, int]:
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
    return log, total


def _copy_missing(workspace: OpenWorkspace, other: Path, theirs: Library, done: Merged) -> None:
    paths, names = WorkspacePaths(other), theirs.names()
    for name in names:
        if name not in workspace.library:
            workspace.library.check_spelling(name)
    for name in names:
        if name not in workspace.library:
            theirs.get(name)  # refuses a damaged or newer file
            earlier = theirs.previous_path(name)
            beside = [*theirs.companions(name), earlier, *theirs.companions(name, earlier.parent)]
            # The vocabulary itself comes last, so that an interrupted merge copies the rest when it is run again.
            for path in (*beside, *paths.candidates.glob(f"*/{name}.jsonl"), theirs.path(name)):
                if path.is_file():
                    files.copy(path, workspace.folder / path.relative_to(other))
            done.copied.append(name)
        elif theirs.get(name).release != workspace.library.get(name).release:
            done.notices += [
                Notice("merge-other-release", name=name),
                *_opposite_answers(workspace.library, theirs, name),
            ]
    for name in names:
        done.notices += glosses.merge(workspace, name, paths.glosses_of(name))
    for path in sorted(paths.collections.glob("[!.]*.jsonl")):
        ours = workspace.paths.collections / path.name
        if not ours.exists():
            files.copy(path, ours)
            done.copied.append(f"the collection {path.stem}")
        elif not filecmp.cmp(path, ours, shallow=False):
            done.notices.append(Notice("merge-other-collection", name=path.stem))
    merge_pages(workspace.folder, other)


def _opposite_answers(ours: Library, theirs: Library, name: str) -> list[Notice]:
    here, there = (Placer(each.get(name), partial(releases.history, each)) for each in (ours, theirs))
    found = [*joining.opposite_answers(here, there), *joining.opposite_answers(there, here)]
    examples = [f"“{before}” and “{now}”" for before, now in found[:_EXAMPLES]]
    return [Notice("merge-opposite-answers", name=name, number=len(found), examples=examples)] if found else []


def _match_terms(
    workspace: OpenWorkspace,
    name: str,
    their_library: Library | None,
    ours: dict[_Pair, list[Decision]],
    theirs: dict[_Pair, list[Decision]],
) -> None:
    """Before any decision is taken in, note which releases were theirs alone, and which of their terms are ours."""
    library = workspace.library
    current = library.get(name).release
    sightings = [each for each in _sightings(name, theirs) if each[2] != current]
    if not sightings:
        return
    vocabulary = releases.with_history(library, name)
    history = releases.history(library, vocabulary)
    previous = library.previous(name) if not history.releases else None
    own = {*history.releases, *(each[2] for each in _sightings(name, ours)), previous and previous.release}
    foreign = dict.fromkeys((*history.foreign, *(each[2] for each in sightings if each[2] not in own)))
    vocabulary = replace(vocabulary, history=replace(history, foreign=tuple(foreign)))
    their_placer = None
    if their_library and name in their_library:
        their_placer = Placer(their_library.get(name), partial(releases.history, their_library))
    traces = joining.matched(Placer(vocabulary, partial(releases.history, library)), their_placer, sightings)
    if traces or tuple(foreign) != history.foreign:
        library.save(answering.with_traces(vocabulary, traces), rotate=False)


def _sightings(name: str, entries: dict[_Pair, list[Decision]]) -> Iterator[joining.Sighting]:
    for (source, target), found in entries.items():
        for entry in found if name in (source, target) else ():
            if seen := entry.details.get(SEEN):
                ends = {entry.source: seen["source"]} if name == source else seen["targets"]
                yield from ((uri, was, seen["releases"][name == target]) for uri, was in ends.items() if was)


def _joined(workspace: OpenWorkspace, pair: _Pair, only_ours: set[str], only_theirs: set[str]) -> Iterator[Notice]:
    """Puts the review's new entries in order, and tells what a person should look at."""
    name = pair[0]
    try:
        review = workspace.review_without_aat(*pair)
    except AlignmentError as error:
        yield Notice("merge-cannot-show", name=name, why=error.notice)
        return
    joined = joining.examine(review, only_ours, only_theirs)
    review.record(joined.corrections)
    sources = {each.source for each in review.entries if each.id in only_theirs and not review.is_held(each)}
    if held := sum(each.id in only_theirs for held in review.held() for each in held.opinions):
        yield Notice("merge-held", name=name, number=held)
    if unknown := sum(uri not in review.source for uri in sources):
        yield Notice("merge-unknown", name=name, number=unknown)
    if disputed := sum(bool(review.state(uri).disputes) for uri in sources):
        yield Notice("merge-disputes", name=name, number=disputed)
    for code, entries in (
        ("merge-back", joined.back),
        ("merge-changed-mind", joined.changed_mind),
        ("merge-clock", joined.unsure),
    ):
        if entries:
            yield Notice(code, name=name, number=len(entries), examples=_examples(review, entries))


def _examples(review: Review, entries: Sequence[Decision]) -> str:
    return "; ".join(f"{sentence(review, each)} ({each.creator})" for each in entries[:_EXAMPLES])
