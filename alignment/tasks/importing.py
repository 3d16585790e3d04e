"""Bringing a vocabulary in: see how its files are read, then store that reading."""

import contextlib
from collections.abc import Sequence
from pathlib import Path

from alignment.model.errors import AlignmentError
from alignment.review.open_workspace import OpenWorkspace
from alignment.tasks import updating
from alignment.thesaurus import importing
from alignment.thesaurus.importing import Imported, Source
from alignment.thesaurus.tables import guessing
from alignment.thesaurus.tables.recipe import Recipe
from alignment.thesaurus.tables.table import Table

__all__ = ["Imported", "Source", "import_vocabulary", "preview", "saved_recipe", "store", "tables"]


def preview(
    workspace: OpenWorkspace,
    sources: Sequence[Source],
    name: str,
    corrections: Recipe | None = None,
    recipe: Recipe | None = None,
) -> Imported:
    """What importing would store. The corrections apply over the recipe, by default the saved one."""
    return importing.preview(workspace.library, sources, name, corrections=corrections, recipe=recipe)


def store(workspace: OpenWorkspace, reading: Imported) -> Imported:
    """Stores a preview, with the recipe that reads its files the same way again."""
    stored = importing.store(workspace.library, reading)
    workspace.library.catalogue_path(stored.vocabulary.name).unlink(missing_ok=True)
    return updating.with_questions(workspace, stored)


def import_vocabulary(
    workspace: OpenWorkspace,
    sources: Sequence[Source],
    name: str,
    corrections: Recipe | None = None,
    recipe: Recipe | None = None,
) -> Imported:
    return store(workspace, preview(workspace, sources, name, corrections, recipe))


def saved_recipe(workspace: OpenWorkspace, name: str) -> Recipe:
    return importing.saved_recipe(workspace.library, name)


def tables(files: Sequence[Path], recipe: Recipe) -> Sequence[Table]:
    """The columns and their guessed roles, to be corrected where the files give no vocabulary yet."""
    with contextlib.suppress(AlignmentError):
        if not importing.holds_rdf(files):
            return guessing.tables(files, recipe, [])
    return ()
