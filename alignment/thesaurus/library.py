"""Where a workspace finds its vocabularies: its own folder, and the cache for the AAT."""

import os
import re
import threading
from pathlib import Path

import platformdirs

from alignment.model import aat
from alignment.model.errors import AlignmentError, DamagedError, NotFoundError
from alignment.model.notice import Notice
from alignment.model.vocabulary import Settings, Vocabulary
from alignment.storage import files
from alignment.thesaurus import store

_NAME = re.compile(r"[^\W_](?:[\w .-]{0,62}\w)?")


def default_cache() -> Path:
    return Path(os.environ.get("ALIGN_CACHE") or platformdirs.user_cache_dir("alignment", appauthor=False))


def check_name(name: str, of: str = "a vocabulary") -> str:
    """A name is used in file names, so it must be a plain one on every system."""
    if not _NAME.fullmatch(name) or files.WINDOWS_DEVICES.fullmatch(name):
        raise AlignmentError(
            f"“{name}” cannot name {of}. Use up to 64 letters, digits, spaces, dots, hyphens and "
            "underscores, with a letter or digit at each end."
        )
    return name


class Library:
    """Loads each vocabulary once, and again when another process has replaced it."""

    def __init__(self, folder: Path, cache: Path) -> None:
        self.folder, self.cache = folder, cache
        self._loaded: dict[Path, tuple[object, Vocabulary]] = {}
        self._lock = threading.Lock()

    def path(self, name: str) -> Path:
        return self.cache / "aat.jsonl" if name == aat.NAME else self.folder / f"{check_name(name)}.jsonl"

    def previous_path(self, name: str) -> Path:
        """The release that the last changing import or setup replaced."""
        return self.path(name).parent / "previous" / self.path(name).name

    def unanswered_path(self, name: str) -> Path:
        """The vocabulary as it was before the last answers on which term is which."""
        return self.previous_path(name).with_name("unanswered") / self.path(name).name

    def settings_path(self, name: str) -> Path:
        return self.previous_path(name).with_name("settings") / self.path(name).name

    def companions(self, name: str, folder: Path | None = None) -> list[Path]:
        """The other files of a vocabulary, such as its recipe, without those of another whose name begins like it."""
        others = (f"{name}.jsonl", *(f"{each}." for each in self.names() if each.startswith(f"{name}.")))
        found = (folder or self.folder).glob(f"{check_name(name)}.*")
        return sorted(path for path in found if path.is_file() and not path.name.startswith(others))

    def recipe_path(self, name: str) -> Path:
        return self.folder / f"{check_name(name)}.recipe.toml"

    def original_path(self, name: str) -> Path:
        """The ontology that a vocabulary was converted from."""
        return self.folder / f"{check_name(name)}.ontology.ndjson"

    def catalogue_path(self, name: str) -> Path:
        """How a vocabulary was read from a catalogue, with a few of its rows."""
        return self.folder / f"{check_name(name)}.catalogue.ndjson"

    def names(self) -> list[str]:
        return sorted(path.stem for path in self.folder.glob("*.jsonl") if _NAME.fullmatch(path.stem))

    def __contains__(self, name: str) -> bool:
        return self.path(name).is_file()

    def get(self, name: str) -> Vocabulary:
        if name in self:
            return self._load(self.path(name), name)
        if name == aat.NAME:
            raise NotFoundError(Notice("aat-not-loaded"))
        known = Notice("vocabularies-known", names=self.names()) if self.names() else Notice("vocabularies-none")
        raise NotFoundError(Notice("no-such-vocabulary", folder=str(self.folder.parent), name=name, known=known))

    def previous(self, name: str) -> Vocabulary | None:
        path = self.previous_path(name)
        return self._load(path, name) if path.is_file() else None

    def check_spelling(self, name: str) -> None:
        """On Windows and macOS, names that differ only in case would share their files."""
        for other in self.names():
            if other != name and other.casefold() == name.casefold():
                raise AlignmentError(f"The workspace already has “{other}”. Use that spelling, or another name.")

    def save(self, vocabulary: Vocabulary, dated: str = "", rotate: bool = True) -> Vocabulary:
        """With `rotate`, a release that is replaced becomes the previous one, unless it is damaged."""
        name, path = vocabulary.name, self.path(vocabulary.name)
        self.check_spelling(name)
        before = path.read_bytes() if name in self else None
        damaged = bool(before is not None and name != aat.NAME and self.is_damaged(name))
        if damaged:
            files.copy(path, self.previous_path(name).with_name("damaged") / path.name)
        saved = store.save(vocabulary, path, dated)
        if (
            before
            and rotate
            and not damaged
            and f'"release":"{saved.release}"'.encode() not in before.partition(b"\n")[0]
        ):
            self._keep_previous(name, before)
        if name != aat.NAME and saved.settings != (store.read_settings(self.settings_path(name)) or Settings()):
            store.write_settings(saved.settings, self.settings_path(name))
        with self._lock:
            self._loaded[path] = files.stamp(path), saved
        return saved

    def is_damaged(self, name: str) -> bool:
        try:
            self.get(name)
        except DamagedError:
            return True
        return False

    def _keep_previous(self, name: str, content: bytes) -> None:
        path = self.previous_path(name)
        with files.replacing(path) as temporary:
            temporary.write_bytes(content)
        if name != aat.NAME:
            for old in (self.unanswered_path(name), *self.companions(name, path.parent)):
                old.unlink(missing_ok=True)
            for each in self.companions(name):
                files.copy(each, path.with_name(each.name))

    def _load(self, path: Path, name: str) -> Vocabulary:
        with self._lock:
            stamp = files.stamp(path)
            if path not in self._loaded or self._loaded[path][0] != stamp:
                self._loaded[path] = stamp, store.load(path, name)
            return self._loaded[path][1]
