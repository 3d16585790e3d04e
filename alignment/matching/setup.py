"""Get the AAT and the wordnets, and build what matching needs from them."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path

import filelock

from alignment.matching.encoding import ahead
from alignment.matching.encoding.encoder import Encoder, ModelError, remember_model
from alignment.matching.generators.embeddings import ENCODING_TARGET, target_texts
from alignment.matching.language import wordnets as packages
from alignment.matching.prepared import PreparedTarget
from alignment.model import aat as names
from alignment.model.errors import AlignmentError, InputError, StorageError
from alignment.model.progress import Progress, silent
from alignment.model.vocabulary import Vocabulary
from alignment.storage import files
from alignment.storage.download import DownloadError, fetch_zip
from alignment.thesaurus import changes, getty
from alignment.thesaurus.library import Library

AAT_URL = "http://aatdownloads.getty.edu/VocabData/explicit.zip"
WORDNETS_URL = "https://raw.githubusercontent.com/nltk/nltk_data/gh-pages/packages/corpora/"


def run(
    cache: Path,
    aat: Path | str | None = None,
    wordnets: Path | str | None = None,
    progress: Progress = silent,
    *,
    update: bool = False,
    model: str = "",
    embeddings: bool = True,
) -> list[str]:
    """Do whatever is still missing, and return notices for the user. Each finished step is kept."""
    notices: list[str] = []
    with _alone(cache):
        if wordnets:
            _copy_wordnets(Path(wordnets), cache / "wordnets")
        target = _load_aat(cache, Path(aat) if aat else None, update, progress, notices)
        try:
            _download_wordnets(cache / "wordnets", progress)
        except DownloadError as error:
            notices.append(f"{error} Terms will not be translated until you have the wordnets. {_wordnets_by_hand()}")
        indexes = PreparedTarget(target, cache)
        progress("Indexing the labels", 0, 0)
        indexes.strings  # noqa: B018 - built on first use
        indexes.drop_other_releases()
        if model:
            _choose_model(cache, model)
        texts = target_texts(indexes.tree) if embeddings else []
        with ahead.started(indexes.encoder, texts) as wait:
            if indexes.has_wordnets:
                progress("Tying the wordnets to the AAT", 0, 0)
            lexicon = indexes.lexicon()
            progress("Matching by strings and translations is ready", 1, 1)
            for done, lang in enumerate(packages.COMMON_LANGUAGES):
                if lexicon:
                    progress("Preparing other languages", done, len(packages.COMMON_LANGUAGES))
                    lexicon.dictionary.wordnets.words(lang)
            wait(ENCODING_TARGET, progress)
        if embeddings:
            try:
                indexes.embeddings(progress)
            except ModelError as error:
                notices.append(f"{error} Until then, matching runs without embeddings.")
    return notices


@contextlib.contextmanager
def _alone(cache: Path) -> Iterator[None]:
    try:
        cache.mkdir(parents=True, exist_ok=True)
        lock = filelock.FileLock(cache / "setup.lock").acquire(timeout=0)
    except filelock.Timeout:
        raise AlignmentError(f"Another setup is running on {cache}. Wait for it to finish.") from None
    except OSError as error:
        raise StorageError(
            f"Could not write to {cache}: {error.strerror}. Set ALIGN_CACHE to another folder."
        ) from error
    with lock:
        yield


def _load_aat(cache: Path, path: Path | None, update: bool, progress: Progress, notices: list[str]) -> Vocabulary:
    library, loaded = Library(cache / "vocabularies", cache), None
    with contextlib.suppress(AlignmentError):  # a missing or damaged copy is replaced
        loaded = library.get(names.NAME)
    if loaded and not path and not update:
        return loaded
    downloaded = cache / "downloads" / "explicit.zip"
    if not path and not downloaded.is_file():
        url = os.environ.get("ALIGN_AAT_URL", AAT_URL)
        try:
            fetch_zip(url, downloaded, progress)
        except DownloadError as error:
            also = "" if packages.Wordnets.are_in(cache / "wordnets") else f" {_wordnets_by_hand()}"
            raise AlignmentError(f"{error} Fetch that file by hand and run `align setup --aat FILE`.{also}") from error
    try:
        dump = getty.read(path or downloaded, progress)
    except InputError:
        downloaded.unlink(missing_ok=True)
        raise
    target = library.save(dump.vocabulary, dump.dated)
    downloaded.unlink(missing_ok=True)
    notices += map(str, dump.notices)
    if loaded and loaded.release != target.release:
        difference = changes.compare(loaded, target)
        listed = "".join(f"\n  {line}" for line in difference.lines())
        notices.append(f"New AAT release: {difference.summary()}. `align recheck NAME` lists what it touches.{listed}")
    return target


def _wordnets_by_hand() -> str:
    files = ", ".join(packages.PACKAGES)
    return f"Fetch {files} from {WORDNETS_URL} into one folder and run `align setup --wordnets FOLDER`."


def _copy_wordnets(given: Path, folder: Path) -> None:
    for name in packages.PACKAGES:
        if not (given / name).is_file():
            raise InputError(given, f"this is not a folder with {name} in it", _wordnets_by_hand())
        packages.check(given / name)
    for name in packages.PACKAGES:
        files.copy(given / name, folder / name)


def _download_wordnets(folder: Path, progress: Progress) -> None:
    for name in packages.PACKAGES:
        if not (folder / name).is_file():
            fetch_zip(
                os.environ.get("ALIGN_WORDNETS_URL", WORDNETS_URL).rstrip("/") + f"/{name}", folder / name, progress
            )
            try:
                packages.check(folder / name)
            except InputError as error:
                (folder / name).unlink()
                raise DownloadError(f"Could not download {name}: {error.cause}.") from error


def _choose_model(cache: Path, model: str) -> None:
    """Remember a model only once it is known to load."""
    name = str(Path(model).resolve()) if Path(model).is_dir() else model
    Encoder(name, cache).load()
    remember_model(cache, name)
