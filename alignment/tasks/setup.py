"""Get what matching needs: the AAT, wordnets, dictionaries and the embedding model."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from pathlib import Path

from alignment.matching import setup
from alignment.matching.language import dictionaries as shelf
from alignment.model import aat as getty
from alignment.model.concept import primary_language
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.model.progress import Progress, silent
from alignment.review.open_workspace import OpenWorkspace
from alignment.storage import files
from alignment.thesaurus.languages import name_of, to_tag


@dataclass(frozen=True)
class SetUp:
    summary: Sequence[Notice]  # what is here now, with its credit
    notices: Sequence[Notice]


def set_up(
    workspace: OpenWorkspace,
    *,
    aat: Path | str | None = None,
    wordnets: Path | str | None = None,
    dictionaries: Path | str | None = None,
    languages: Sequence[str] = (),
    update: bool = False,
    model: str = "",
    embeddings: bool = True,
    progress: Progress = silent,
) -> SetUp:
    """Take local copies, or download what is missing. `languages` names dictionaries in place of the common ones."""
    tags = _tags(languages)
    notices = setup.run(
        workspace.cache,
        _path(aat),
        _path(wordnets),
        progress,
        dictionaries=_path(dictionaries),
        languages=tags,
        update=update,
        model=model,
        embeddings=embeddings,
    )
    return _outcome(workspace, tags, notices)


def get_dictionaries(workspace: OpenWorkspace, languages: Sequence[str], progress: Progress = silent) -> SetUp:
    """Download some dictionaries and nothing else."""
    tags = _tags(languages)
    with setup.alone(workspace.cache):
        return _outcome(workspace, tags, setup.get_dictionaries(workspace.cache, tags, progress))


def dictionary_languages(workspace: OpenWorkspace) -> tuple[list[str], list[str]]:
    """The languages whose dictionary is here, and those whose dictionary can be downloaded."""
    present = shelf.Dictionaries(shelf.folder_in(workspace.cache)).archives
    return sorted(present), sorted(shelf.OFFERED - present.keys())


def dictionary_credit(workspace: OpenWorkspace) -> list[Notice]:
    names = sorted(map(name_of, dictionary_languages(workspace)[0]))
    return [Notice("setup-dictionaries", languages=names, credit=shelf.CREDIT)] if names else []


def keep_uploads(folder: Path, uploads: Iterable[tuple[str, bytes]]) -> list[Path]:
    """Write uploaded files, given by name and content, where a setup can take them from."""
    paths = []
    for name, content in uploads:
        paths.append(folder / files.plain_name(name))
        with files.replacing(paths[-1]) as temporary:
            temporary.write_bytes(content)
    return paths


def _path(given: Path | str | None) -> Path | None:
    return Path(given).expanduser() if given else None


def _tags(languages: Sequence[str]) -> list[str]:
    tags = [primary_language(to_tag(each)) for each in languages]
    if "en" in tags:
        raise AlignmentError(Notice("setup-english-dictionary"))
    return ["no" if tag in ("nb", "nn") else tag for tag in tags]


def _outcome(workspace: OpenWorkspace, asked: Sequence[str], notices: Sequence[Notice]) -> SetUp:
    """A dictionary that was asked for by name must be here. The common ones are only a help."""
    if not set(asked) <= set(dictionary_languages(workspace)[0]):
        raise AlignmentError(reduce(lambda first, second: Notice("setup-both", first=first, second=second), notices))
    summary = []
    if getty.NAME in workspace.library:
        loaded = workspace.vocabulary(getty.NAME)
        summary.append(Notice("setup-ready", records=len(loaded), release=loaded.release, cache=str(workspace.cache)))
        summary.append(Notice("setup-credit", credit=getty.ATTRIBUTION))
    return SetUp(summary + dictionary_credit(workspace), notices)
