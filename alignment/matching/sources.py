"""Where the AAT, the wordnets and the dictionaries come from, and how each is downloaded."""

import hashlib
import json
import os
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urljoin

from alignment.matching.language import dictionaries, freedict, wordnets
from alignment.model.errors import InputError
from alignment.model.notice import Notice
from alignment.model.progress import Progress
from alignment.storage import files, zips
from alignment.storage.download import DownloadError, fetch
from alignment.thesaurus.languages import name_of

AAT_URL = "http://aatdownloads.getty.edu/VocabData/explicit.zip"
WORDNETS_URL = "https://raw.githubusercontent.com/nltk/nltk_data/gh-pages/packages/corpora/"
DICTIONARIES_URL = "https://freedict.org/freedict-database.json"
COMMON_LANGUAGES = ("de", "fr", "it", "es", "nl", "pt", "pl", "cs", "sv", "la")
WORDNETS_BY_HAND = Notice("setup-wordnets-by-hand", files=list(wordnets.PACKAGES), url=WORDNETS_URL)
# German has more than this in each direction, both from one word list. Reading the second would only double the time.
_ENOUGH_HEADWORDS = 300_000


class Release(NamedTuple):
    """One of FreeDict's dictionaries, as its catalogue lists it."""

    name: str  # such as "deu-eng"
    url: str
    sha512: str
    headwords: int

    def check(self, path: Path) -> None:
        if zips.is_web_page(path):
            raise InputError(path, "the server sent a web page in place of the dictionary", "")
        with path.open("rb") as file:
            if self.sha512 and hashlib.file_digest(file, "sha512").hexdigest() != self.sha512:
                raise InputError(path, "the file does not have the checksum that FreeDict states", "")


def download_aat(path: Path, progress: Progress) -> None:
    fetch(os.environ.get("ALIGN_AAT_URL", AAT_URL), path, progress)


def copy_wordnets(given: Path, folder: Path) -> None:
    for name in wordnets.PACKAGES:
        if not (given / name).is_file():
            raise InputError(given, f"this is not a folder with {name} in it", WORDNETS_BY_HAND)
        wordnets.check(given / name)
    for name in wordnets.PACKAGES:
        files.copy(given / name, folder / name)


def download_wordnets(folder: Path, progress: Progress) -> None:
    for name in wordnets.PACKAGES:
        if not (folder / name).is_file():
            url = os.environ.get("ALIGN_WORDNETS_URL", WORDNETS_URL).rstrip("/") + f"/{name}"
            fetch(url, folder / name, progress)
            try:
                wordnets.check(folder / name)
            except InputError as error:
                (folder / name).unlink()
                raise DownloadError(Notice("download-failed", url=url, cause=error.cause)) from error


def download_dictionaries(languages: Sequence[str], cache: Path, progress: Progress) -> list[Notice]:
    """Each language is kept as soon as it is whole. Returns a notice for each that could not be had."""
    notices = []
    with tempfile.TemporaryDirectory(prefix="align-") as name:
        folder, url = Path(name), os.environ.get("ALIGN_DICTIONARIES_URL", DICTIONARIES_URL)
        try:
            fetch(url, folder / "catalogue", progress, lambda path: _catalogue(path, url))
        except DownloadError as error:
            return [Notice("setup-dictionaries-failed", cause=error.notice, languages=[*map(name_of, languages)])]
        listed = _catalogue(folder / "catalogue", url)
        for lang in languages:
            archives = {folder / f"freedict-{each.name}.dictd.tar.xz": each for each in _wanted(listed, lang)}
            if not archives:
                notices.append(Notice("setup-no-such-dictionary", languages=name_of(lang)))
                continue
            try:
                for path, release in archives.items():
                    fetch(release.url, path, progress, release.check)
                progress(f"Indexing the {name_of(lang)} dictionary", 0, 0)
                dictionaries.install(list(archives), cache)
            except (DownloadError, InputError) as error:
                cause = error.notice
                if isinstance(error, InputError):
                    cause = Notice("download-failed", url=Path(error.file).name, cause=error.cause)
                notices.append(Notice("setup-dictionaries-failed", cause=cause, languages=name_of(lang)))
    return notices


def _wanted(listed: Sequence[Release], lang: str) -> list[Release]:
    """The dictionary into English, and the one from it, which for some languages is much the larger."""
    own = [each for each in listed if _language(each.name) == lang]
    return [each for each in own if each.name.endswith("-eng") and each.headwords > _ENOUGH_HEADWORDS] or own


def _language(name: str) -> str:
    lang = freedict.language(name.removeprefix("eng-").removesuffix("-eng"))
    return "no" if lang in ("nb", "nn") else lang


def _catalogue(path: Path, url: str) -> list[Release]:
    try:
        if releases := list(_releases(json.loads(path.read_bytes()), url)):
            return releases
    except (ValueError, TypeError, AttributeError, KeyError):
        pass
    raise InputError(path, "this is not FreeDict's list of dictionaries", "")


def _releases(entries: list[dict], url: str) -> Iterator[Release]:
    """The list also holds FreeDict's software, other formats, and dictionaries without English."""
    for entry in entries:
        name = str(entry.get("name", ""))
        pair = freedict.codes(Path(f"freedict-{name}.dictd.tar.xz")) if name.replace("-", "").isalpha() else None
        offered = [each for each in entry.get("releases", ()) if each.get("platform") == "dictd"]
        if pair and "-".join(pair) == name and "eng" in pair and offered:
            newest, headwords = max(offered, key=lambda each: str(each.get("date"))), str(entry.get("headwords"))
            checksum = str(newest.get("checksum") or "").lower()
            yield Release(name, urljoin(url, newest["URL"]), checksum, int(headwords) if headwords.isdigit() else 0)
