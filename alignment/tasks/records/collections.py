"""The collections of a workspace, and searching them through the target."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from alignment.model import aat
from alignment.model.progress import Progress, silent
from alignment.records.search import adding, searching
from alignment.records.search.adding import Added, Options
from alignment.records.search.collections import Collection, CollectionStore
from alignment.records.search.searching import Answer, Query
from alignment.records.search.spine import Spine
from alignment.records.unresolved import Tallied
from alignment.review.open_workspace import OpenWorkspace


class LooseTerms(NamedTuple):
    """A collection's terms that lead to no concept of the target."""

    unresolved: list[Tallied]  # no vocabulary has them
    unmapped: list[Tallied]  # their concepts have no accepted link


def add(
    workspace: OpenWorkspace,
    name: str,
    files: Sequence[Path | str],
    options: Options | None = None,
    progress: Progress = silent,
) -> Added:
    """Adds a collection, or replaces the one of this name. A file that cannot be read is left out."""
    added = adding.read(workspace, name, files, options, progress)
    CollectionStore(workspace.folder).save(added.collection)
    return added


def remove(workspace: OpenWorkspace, name: str) -> None:
    """Its source files and all decisions stay."""
    CollectionStore(workspace.folder).remove(name)


def names(workspace: OpenWorkspace) -> list[str]:
    return CollectionStore(workspace.folder).names()


def load(workspace: OpenWorkspace, name: str) -> Collection:
    return CollectionStore(workspace.folder).load(name)


def loose_terms(workspace: OpenWorkspace, collection: Collection, target: str = aat.NAME) -> LooseTerms:
    spine = Spine(workspace, workspace.vocabulary(target), [collection])
    return LooseTerms(spine.unresolved[collection.name].listed(), spine.unmapped[collection.name].listed())


def search(workspace: OpenWorkspace, query: Query, target: str = aat.NAME) -> Answer:
    return searching.index(workspace, target).search(workspace, query)
