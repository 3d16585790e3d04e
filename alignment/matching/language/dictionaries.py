"""The bilingual dictionaries of the cache. Both directions of a language are read into one list of English words."""

import contextlib
import hashlib
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from alignment.matching import arrays
from alignment.matching.language import freedict
from alignment.matching.language.wordnets import key
from alignment.model.errors import InputError
from alignment.model.notice import Notice
from alignment.model.progress import Progress, silent
from alignment.storage import files

CREDIT = "The dictionaries are those of the FreeDict project and their makers, under the GPL, the AGPL or CC BY-SA."
# The languages that FreeDict pairs with English.
OFFERED = frozenset(
    (
        *("af", "ar", "bg", "cs", "cy", "da", "de", "el", "eo", "es", "fi", "fr", "ga", "hi", "hr", "hu", "id", "is"),
        *("it", "ja", "ku", "la", "lt", "nl", "no", "pl", "pt", "ro", "ru", "sk", "sl", "sr", "sv", "tr"),
    )
)
_ALIASES = {"nb": "no", "nn": "no"}
_KEPT = 16  # translations of one word


def folder_in(cache: Path) -> Path:
    return cache / "dictionaries"


def install(given: Path | Sequence[Path], cache: Path, progress: Progress = silent) -> list[Notice]:
    """Copy FreeDict's archives into the cache and index them. `given` is a folder, a file or several files.

    A damaged archive raises `InputError` and replaces nothing.
    """
    places = [given] if isinstance(given, Path) else given
    paths = [path for place in places for path in (sorted(place.rglob("*.xz")) if place.is_dir() else [place])]
    usable = {path: pair for path in paths if path.is_file() and (pair := freedict.codes(path)) and "eng" in pair}
    if not usable and isinstance(given, Path):
        raise InputError(given, "no FreeDict dictionary to or from English is here", Notice("dictionary-names"))
    notices = [Notice("dictionary-left-out", path.name) for path in paths if path not in usable]
    shelf, new = Dictionaries(folder_in(cache)), defaultdict[str, dict[Path, Path]](dict)
    for path, (one, other) in usable.items():
        new[_language((one, other))][shelf.folder / f"freedict-{one}-{other}.dictd.tar.xz"] = path
    for done, (lang, copies) in enumerate(new.items()):
        progress("Indexing the dictionaries", done, len(new))
        archives = {path: path for path in shelf.archives.get(lang, ())} | copies
        shelf.index(lang, [archives[name] for name in sorted(archives)])
        for name, path in copies.items():
            if path.resolve() != name.resolve():
                files.copy(path, name)
    return notices


class WordList:
    """One language's words and phrases, each with its English ones."""

    def __init__(self, stored: arrays.Arrays) -> None:
        self.sorted = arrays.unpack(stored["words"])
        self._english = arrays.unpack(stored["english"])
        self._table = arrays.whole("translations", stored)

    def __contains__(self, word: str) -> bool:
        position = bisect_left(self.sorted, word)
        return position < len(self.sorted) and self.sorted[position] == word

    def english(self, word: str) -> dict[str, float]:
        """The translations of a word in the form that `key` gives. The likeliest comes first."""
        if word not in self:
            return {}
        position = bisect_left(self.sorted, word)
        span = slice(*self._table.indptr[position : position + 2])
        found = zip(self._table.indices[span].tolist(), self._table.data[span].tolist(), strict=True)
        return {self._english[number]: weight for number, weight in found}


class Dictionaries:
    """What a folder held when it was opened. A language is indexed when it is first needed, then cached."""

    def __init__(self, folder: Path | None) -> None:
        self.folder = folder or Path()
        self.archives: dict[str, list[Path]] = {}
        for path in sorted(folder.glob("freedict-*.xz")) if folder else ():
            if (pair := freedict.codes(path)) and "eng" in pair:
                self.archives.setdefault(_language(pair), []).append(path)
        self.stamps = {lang: _stamp(paths) for lang, paths in self.archives.items()}
        self.damaged: list[Notice] = []
        self._lists: dict[str, WordList] = {}

    def stamp(self, languages: Iterable[str]) -> str:
        """Changes whenever a dictionary of these languages does."""
        return "".join(self.stamps.get(_ALIASES.get(lang, lang), "") for lang in sorted(set(languages)))

    def would_help(self, languages: Iterable[str]) -> list[str]:
        """Those of the languages whose dictionary is to be had, and is not here."""
        return [lang for each in languages if (lang := _ALIASES.get(each, each)) in OFFERED - self.archives.keys()]

    def words(self, lang: str) -> WordList:
        lang = _ALIASES.get(lang, lang)
        if lang not in self._lists:
            try:
                self._lists[lang] = WordList(self.index(lang, self.archives.get(lang, ())))
            except InputError as error:  # matching goes on without it
                self.damaged.append(error.notice)
                self._lists[lang] = WordList(_build(()))
        return self._lists[lang]

    def index(self, lang: str, archives: Sequence[Path]) -> arrays.Arrays:
        if not archives:
            return _build(())
        name = f"{lang}-{_stamp(archives)}"
        stored = arrays.cached(self.folder / name, lambda: _build(archives))
        for other in self.folder.glob(f"v*-{lang}-*.npz"):
            if not other.stem.endswith(name):
                with contextlib.suppress(OSError):
                    other.unlink()
        return stored


def _language(pair: tuple[str, str]) -> str:
    lang = freedict.language(pair[pair[0] == "eng"])
    return _ALIASES.get(lang, lang)


def _stamp(archives: Sequence[Path]) -> str:
    """An archive ends with the sizes and checksums of what it holds."""
    digest = hashlib.sha256()
    for path in archives:
        with contextlib.suppress(OSError), path.open("rb") as file:
            file.seek(max(path.stat().st_size - 256, 0))
            digest.update(file.read())
    return digest.hexdigest()[:12]


def _build(archives: Sequence[Path]) -> arrays.Arrays:
    found: dict[str, dict[int, float]] = defaultdict(dict)
    english: dict[str, int] = {}
    keys: dict[str, str] = {}
    for path in archives:
        backwards, read = (freedict.codes(path) or ("",))[0] == "eng", 0
        for word, translation, weight in freedict.read(path):
            if backwards:
                word, translation = translation, word
            if word not in keys:
                keys[word] = key(word)
            number = english.setdefault(translation.removeprefix("to ").replace("\u2010", "-").lower(), len(english))
            row = found[keys[word]]
            # Each further entry that agrees adds less.
            row[number] = max(weight, row.get(number, 0)) + 0.3 * min(weight, row.get(number, 0))
            read += 1
        if not read:
            raise InputError(path, "the dictionary has no entry that can be read", Notice("dictionary-again"))
    words = sorted(filter(None, found))
    rows = [row if len(row := found[word]) == 1 else _best(row) for word in words]
    table = arrays.from_rows(rows, len(english))
    top = table.data[table.indptr[:-1]]
    table.data /= np.repeat(np.maximum(top, 1), np.diff(table.indptr))
    return {"words": arrays.pack(words), "english": arrays.pack(english), **arrays.parts("translations", table)}


def _best(row: dict[int, float]) -> dict[int, float]:
    return dict(sorted(row.items(), key=lambda each: -each[1])[:_KEPT])
