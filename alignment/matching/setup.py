"""Get the AAT, the wordnets and the dictionaries, and build what matching needs from them."""

import contextlib
from collections.abc import Iterator, Sequence
from pathlib import Path

import filelock

from alignment.matching import sources
from alignment.matching.encoding import ahead
from alignment.matching.encoding.encoder import Encoder, ModelError, remember_model
from alignment.matching.generators.embeddings import ENCODING_TARGET, target_texts
from alignment.matching.language import dictionaries as shelf
from alignment.matching.language.wordnets import COMMON_LANGUAGES, Wordnets
from alignment.matching.prepared import PreparedTarget
from alignment.model.aat import NAME
from alignment.model.errors import AlignmentError, InputError, StorageError
from alignment.model.notice import Notice
from alignment.model.progress import Progress, silent
from alignment.model.vocabulary import Vocabulary
from alignment.storage.download import DownloadError
from alignment.thesaurus import changes, getty
from alignment.thesaurus.library import Library


def run(
    cache: Path,
    aat: Path | None = None,
    wordnets: Path | None = None,
    progress: Progress = silent,
    *,
    dictionaries: Path | None = None,
    languages: Sequence[str] = (),
    update: bool = False,
    model: str = "",
    embeddings: bool = True,
) -> list[Notice]:
    """Do whatever is still missing. Each finished step is kept.

    With any local copy, only what `update` and `languages` ask for is downloaded, and the model on its first load.
    """
    notices: list[Notice] = []
    local = bool(aat or wordnets or dictionaries)
    with alone(cache):
        if wordnets:
            sources.copy_wordnets(wordnets, cache / "wordnets")
        if dictionaries:
            notices += shelf.install(dictionaries, cache, progress)
        if model:
            _choose_model(cache, model)
        target = _stored_aat(cache)
        if aat or update or not (target or local):
            target = _load_aat(cache, aat, target, progress, notices)
        if local:
            notices += _still_missing(cache, target)
        else:
            try:
                sources.download_wordnets(cache / "wordnets", progress)
            except DownloadError as error:
                notices.append(Notice("setup-wordnets-failed", cause=error.notice, by_hand=sources.WORDNETS_BY_HAND))
        wanted = languages or (() if local else sources.COMMON_LANGUAGES)
        if not target:
            return notices + get_dictionaries(cache, wanted, progress)
        indexes = PreparedTarget(target, cache)
        progress("Indexing the labels", 0, 0)
        indexes.strings  # noqa: B018 - built on first use
        indexes.drop_other_releases()
        with ahead.started(indexes.encoder, target_texts(indexes.tree) if embeddings else []) as wait:
            _prepare_wordnets(indexes, progress)
            notices += get_dictionaries(cache, wanted, progress)
            wait(ENCODING_TARGET, progress)
        if embeddings:
            try:
                indexes.embeddings(progress)
            except ModelError as error:
                notices.append(Notice("setup-without-model", cause=error.notice))
    return notices


def get_dictionaries(cache: Path, languages: Sequence[str], progress: Progress) -> list[Notice]:
    """Download those that are not here yet."""
    present = shelf.Dictionaries(shelf.folder_in(cache)).archives
    missing = [lang for lang in dict.fromkeys(languages) if lang not in present]
    return sources.download_dictionaries(missing, cache, progress) if missing else []


@contextlib.contextmanager
def alone(cache: Path) -> Iterator[None]:
    try:
        cache.mkdir(parents=True, exist_ok=True)
        lock = filelock.FileLock(cache / "setup.lock").acquire(timeout=0)
    except filelock.Timeout:
        raise AlignmentError(Notice("setup-running", cache=str(cache))) from None
    except OSError as error:
        raise StorageError(Notice("setup-cache-unwritable", cache=str(cache), cause=error.strerror)) from error
    with lock:
        yield


def _stored_aat(cache: Path) -> Vocabulary | None:
    with contextlib.suppress(AlignmentError):  # a missing or damaged copy is replaced
        return Library(cache / "vocabularies", cache).get(NAME)
    return None


def _load_aat(
    cache: Path, path: Path | None, before: Vocabulary | None, progress: Progress, notices: list[Notice]
) -> Vocabulary:
    downloaded = cache / "downloads" / "explicit.zip"
    if not path and not downloaded.is_file():
        try:
            sources.download_aat(downloaded, progress)
        except DownloadError as error:
            also = "" if Wordnets.are_in(cache / "wordnets") else sources.WORDNETS_BY_HAND
            raise AlignmentError(Notice("setup-aat-failed", cause=error.notice, wordnets=also)) from error
    try:
        dump = getty.read(path or downloaded, progress)
    except InputError:
        downloaded.unlink(missing_ok=True)
        raise
    target = Library(cache / "vocabularies", cache).save(dump.vocabulary, dump.dated)
    downloaded.unlink(missing_ok=True)
    notices += dump.notices
    if before and before.release != target.release:
        difference = changes.compare(before, target)
        listed = "".join(f"\n  {line}" for line in difference.lines())
        notices.append(Notice("setup-new-release", summary=difference.summary(), changes=listed))
    return target


def _still_missing(cache: Path, target: Vocabulary | None) -> list[Notice]:
    """Matching offers a dictionary itself, where one would help."""
    present = {"the AAT": target is not None, "the wordnets": Wordnets.are_in(cache / "wordnets")}
    missing = [name for name, here in present.items() if not here]
    return [Notice("setup-not-downloaded", missing=missing)] if missing else []


def _prepare_wordnets(indexes: PreparedTarget, progress: Progress) -> None:
    if indexes.has_wordnets:
        progress("Tying the wordnets to the AAT", 0, 0)
    wordnets = indexes.lexicon().lookup.wordnets
    indexes.notes("en")
    progress("Matching by strings and translations is ready", 1, 1)
    for done, lang in enumerate(languages := ("en", *COMMON_LANGUAGES)):
        if indexes.has_wordnets:
            progress("Preparing other languages", done, len(languages))
            wordnets.words(lang)


def _choose_model(cache: Path, model: str) -> None:
    """Remember a model only once it is known to load and to encode."""
    name = str(Path(model).resolve()) if Path(model).is_dir() else model
    Encoder(name, cache).load()
    remember_model(cache, name)
