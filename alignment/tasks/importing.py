"""Bringing a vocabulary in: see how its files are read, then store that reading."""

import contextlib
import re
from collections.abc import Sequence
from pathlib import Path

from alignment.model.errors import AlignmentError
from alignment.model.vocabulary import Vocabulary
from alignment.review.open_workspace import OpenWorkspace
from alignment.tasks import updating
from alignment.thesaurus import importing, sample
from alignment.thesaurus.importing import Imported, Source
from alignment.thesaurus.tables import guessing
from alignment.thesaurus.tables.recipe import Recipe
from alignment.thesaurus.tables.table import Table

__all__ = ["Imported", "Source", "import_vocabulary", "preview", "saved_recipe", "store", "suggested_name", "tables"]

# What people add to a file's name when they save it again.
_VERSION = re.compile(r"v?\d+|(corr|korr|updat|aggiorn|revis|edit|fix|final|cop[iy]|kopi|vers)\w*|new|neu|nieuw|nuovo")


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


def suggested_name(workspace: OpenWorkspace, files: Sequence[Path]) -> str:
    """The vocabulary that the files are a new version of, by their name or their terms. Else a name for a new one."""
    words = _words(files[0].stem)
    names = [name for name in workspace.library.names() if name != sample.NAME]
    for name in sorted(names, key=len, reverse=True):
        own = _words(name)
        if words[: len(own)] == own and all(map(_VERSION.fullmatch, words[len(own) :])):
            return name
    new = "-".join(words)[:40].strip("-") or "terms"
    with contextlib.suppress(AlignmentError):
        terms = _terms(importing.read(files, "upload").vocabulary) if names else set()
        for name in names:
            own_terms = _terms(workspace.library.get(name))
            if len(terms & own_terms) > 0.6 * max(len(terms), len(own_terms)):
                return name
    return new


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name.lower())


def _terms(vocabulary: Vocabulary) -> set[str]:
    return {vocabulary.label(uri).casefold() for uri in vocabulary.concepts}


def tables(files: Sequence[Path], recipe: Recipe) -> Sequence[Table]:
    """The columns and their guessed roles, to be corrected where the files give no vocabulary yet."""
    with contextlib.suppress(AlignmentError):
        if not importing.holds_rdf(files):
            return guessing.tables(files, recipe, [])
    return ()
