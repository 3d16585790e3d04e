"""Going back: to the release before an update, or to what can be saved of a damaged file."""

import contextlib
from dataclasses import replace
from pathlib import Path

from alignment.model.errors import DamagedError, NotFoundError
from alignment.model.notice import Notice
from alignment.model.terms import TermHistory, Trace
from alignment.model.vocabulary import Vocabulary
from alignment.storage import files
from alignment.thesaurus import store
from alignment.thesaurus.library import Library
from alignment.thesaurus.updates.carrying import traced
from alignment.thesaurus.updates.terms import describe, history_of


def history(library: Library, vocabulary: Vocabulary) -> TermHistory:
    return vocabulary.history or traced(_previous(library, vocabulary.name), vocabulary)


def with_history(library: Library, name: str) -> Vocabulary:
    """A stored vocabulary that is about to change. One of format 1 gets its history while that can still be told."""
    vocabulary = library.get(name)
    return replace(vocabulary, history=history(library, vocabulary), former={})


def to_update(library: Library, name: str) -> tuple[Vocabulary | None, list[Notice]]:
    """What an import under this name is compared with."""
    try:
        return with_history(library, name) if name in library else None, []
    except DamagedError:
        found, notice = recovered(library, name)
        return found, [notice]


def recovered(library: Library, name: str) -> tuple[Vocabulary | None, Notice]:
    """The sound parts of a damaged vocabulary, with the rest from its previous release."""
    previous = _previous(library, name)
    found, lost = store.salvage(library.path(name), name, previous)
    if found is None:
        found, lost = previous, -1
    if found is None:
        return None, Notice("vocabulary-lost", name=name)
    if lost < 0:
        found = replace(found, settings=store.read_settings(library.settings_path(name)) or found.settings)
    found = replace(found, history=found.history or traced(previous, found), former={})
    if lost < 0:
        return found, Notice("vocabulary-from-previous", name=name)
    return found, Notice("vocabulary-salvaged-partly" if lost else "vocabulary-salvaged", name=name, lost=lost)


def undo(library: Library, name: str, whole: bool = False) -> tuple[Vocabulary, bool]:
    """Take back the last answers on which term is which, else the last update. True if it was an update."""
    current, before_answers = with_history(library, name), library.unanswered_path(name)
    if before_answers.is_file() and not whole:
        restored = library.save(_remembering(store.load(before_answers, name), current), rotate=False)
        before_answers.unlink()
        return restored, False
    previous = library.previous(name)
    if previous is None:
        raise NotFoundError(Notice("no-update-to-undo", name=name))
    beside = {path.name: path.read_bytes() for path in library.companions(name, library.previous_path(name).parent)}
    restored = library.save(_remembering(previous, current), rotate=False)
    for path in library.companions(name) if beside else ():
        if path.name not in beside:
            path.unlink()
    for file, content in beside.items():
        _write(library.folder / file, content)
    for path in (library.previous_path(name), *library.companions(name, library.previous_path(name).parent)):
        path.unlink()
    before_answers.unlink(missing_ok=True)
    return restored, True


def _remembering(restored: Vocabulary, undone: Vocabulary) -> Vocabulary:
    """Terms that only the undone release had count as removed, so that they keep their URIs and decisions.

    Where both have a URI under different labels, decisions on the undone label are held.
    """
    earlier, later = history_of(restored), history_of(undone)
    only = {uri: term for uri, term in describe(undone).items() if uri not in restored and uri not in earlier.gone}
    looks = {look: trace for look, trace in later.looks.items() if trace.name in only}
    looks |= {term.look: Trace(uri) for uri, term in only.items()}
    kept = replace(
        earlier,
        gone={**earlier.gone, **only},
        looks={**looks, **earlier.looks},
        foreign=tuple(dict.fromkeys((*earlier.foreign, *later.foreign, undone.release))),
    )
    settings = replace(undone.settings, language=restored.settings.language)
    return replace(restored, history=kept, former={}, settings=settings)


def _previous(library: Library, name: str) -> Vocabulary | None:
    with contextlib.suppress(DamagedError):
        return library.previous(name)
    return None


def _write(path: Path, content: bytes) -> None:
    with files.replacing(path) as temporary:
        temporary.write_bytes(content)
