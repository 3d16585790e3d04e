"""What is loaded, where it is, and what is missing or damaged."""

import os
import platform
import shutil
import sqlite3
from collections.abc import Callable, Iterator
from functools import partial
from importlib import metadata
from pathlib import Path
from typing import Literal, NamedTuple

from alignment.matching.encoding import encoder
from alignment.matching.encoding.model import missing_library
from alignment.matching.language.wordnets import Wordnets
from alignment.matching.prepared import PreparedTarget
from alignment.model import aat
from alignment.model.errors import AlignmentError, StorageError
from alignment.model.notice import Notice
from alignment.review.open_workspace import OpenWorkspace
from alignment.tasks.setup import dictionary_languages
from alignment.thesaurus.languages import name_of
from alignment.wording import count

_LITTLE_ROOM = 200 * 10**6
State = Literal["ok", "missing", "problem"]


class Item(NamedTuple):
    state: State  # "missing" is something not set up yet; "problem" needs mending
    subject: str
    detail: Notice | str


def examine(workspace: OpenWorkspace) -> Iterator[Item]:
    checks: dict[str, Callable[[], tuple[State, Notice | str]]] = {
        "Program": _program,
        "Workspace": partial(_folder, workspace.folder),
        "Decisions": partial(_decisions, workspace),
        "Backups": partial(_backups, workspace),
        **{f"Vocabulary {name}": partial(_vocabulary, workspace, name) for name in workspace.library.names()},
        "Cache": partial(_folder, workspace.cache),
        "AAT": partial(_aat, workspace),
        "Wordnets": partial(_wordnets, workspace),
        "Dictionaries": partial(_dictionaries, workspace),
        "Embedding model": partial(_model, workspace),
        "AAT vectors": partial(_vectors, workspace),
    }
    for subject, check in checks.items():
        try:
            state, detail = check()
        except AlignmentError as error:
            state, detail = "problem", error.notice
        yield Item(state, subject, detail)


def _program() -> tuple[State, Notice | str]:
    parts = {"alignment": metadata.version("alignment"), "Python": platform.python_version()}
    parts |= {} if missing_library() else {"PyTorch": metadata.version("torch")}
    parts["SQLite"] = sqlite3.sqlite_version
    return "ok", ", ".join(f"{name} {version}" for name, version in parts.items())


def _folder(folder: Path) -> tuple[State, Notice | str]:
    existing = next(each for each in (folder, *folder.parents) if each.exists())
    if not existing.is_dir() or not os.access(existing, os.W_OK):
        return "problem", f"{folder} cannot be written to. Change its permissions, or choose another folder."
    free = shutil.disk_usage(existing).free
    if free < _LITTLE_ROOM:
        return "problem", f"{folder} has only {free // 10**6} MB free. Make room on the disk."
    return "ok", f"{folder}, {free / 10**9:,.1f} GB free"


def _entries(number: int) -> str:
    return count(number, "entry", "entries")


def _decisions(workspace: OpenWorkspace) -> tuple[State, Notice | str]:
    entries = workspace.log.verify()
    return "ok", f"{_entries(entries)} in {workspace.log.path}" if entries else "none yet"


def _backups(workspace: OpenWorkspace) -> tuple[State, Notice | str]:
    backups, folder = workspace.log.backups(), workspace.log.backup_folder
    if not backups:
        return "missing", f"the next decision makes one in {folder}"
    try:
        held = workspace.log.keys()
    except StorageError:
        return "ok", f"{len(backups)} in {folder}"
    if lacking := len(set().union(*(backup.keys() for backup in backups)) - held):
        return "problem", Notice("backups-hold-more", number=lacking)
    behind = len(held) - backups[0].verify()
    return "ok", f"{len(backups)} in {folder}; the newest " + (f"lacks {_entries(behind)}" if behind else "is complete")


def _vocabulary(workspace: OpenWorkspace, name: str) -> tuple[State, Notice | str]:
    vocabulary = workspace.library.get(name)
    return "ok", f"{len(vocabulary):,} concepts, release {vocabulary.release}, in {workspace.library.path(name)}"


def _aat(workspace: OpenWorkspace) -> tuple[State, Notice | str]:
    return _vocabulary(workspace, aat.NAME) if aat.NAME in workspace.library else ("missing", Notice("doctor-no-aat"))


def _wordnets(workspace: OpenWorkspace) -> tuple[State, Notice | str]:
    folder = workspace.cache / "wordnets"
    return ("ok", str(folder)) if Wordnets.are_in(folder) else ("missing", Notice("doctor-no-wordnets"))


def _dictionaries(workspace: OpenWorkspace) -> tuple[State, Notice | str]:
    names = sorted(map(name_of, dictionary_languages(workspace)[0]))
    return ("ok", ", ".join(names)) if names else ("missing", Notice("doctor-no-dictionaries"))


def _model(workspace: OpenWorkspace) -> tuple[State, Notice | str]:
    if missing := missing_library():
        return "missing", Notice("model-without-pytorch", missing=missing)
    name = encoder.model_name(workspace.cache)
    folder = encoder.local_copy(name)
    return ("ok", f"{name}, in {folder}") if folder else ("missing", Notice("doctor-no-model", model=name))


def _vectors(workspace: OpenWorkspace) -> tuple[State, Notice | str]:
    try:
        ready = PreparedTarget(workspace.library.get(aat.NAME), workspace.cache).vectors_ready
    except AlignmentError:
        ready = False
    return ("ok", "computed") if ready else ("missing", Notice("doctor-no-vectors"))
