"""Groups in the cache, since finding them in a long list takes seconds."""

import contextlib
import hashlib
from functools import cache
from pathlib import Path

import orjson

from alignment.matching.families.groups import Groups, Kind, Member
from alignment.model.errors import StorageError
from alignment.model.vocabulary import Vocabulary
from alignment.storage import files

FORMAT, VERSION = "alignment groups", 1
_KEPT = 40  # files; the oldest are dropped
_KINDS = {kind.value: kind for kind in Kind}


def groups_of(source: Vocabulary, cache_folder: Path | None = None) -> Groups:
    """The vocabulary's groups, found with the wordnets if the cache has them."""
    path = cache_folder / "groups" / f"{_digest(source, cache_folder)}.jsonl" if cache_folder else None
    if path and source.release:
        with contextlib.suppress(StorageError, ValueError, KeyError, TypeError):
            return _read(path)
    from alignment.matching.families.finder import find
    from alignment.matching.language.wordnets import Wordnets

    folder = cache_folder / "wordnets" if cache_folder else None
    groups = find(source, Wordnets(folder) if folder and Wordnets.are_in(folder) else None)
    if path and source.release:
        with contextlib.suppress(StorageError, OSError):
            _write(path, groups)
    return groups


def _digest(source: Vocabulary, cache_folder: Path) -> str:
    packages = sorted((each.name, each.stat().st_size) for each in (cache_folder / "wordnets").glob("*.zip"))
    facts = source.release, source.settings.language, dict(source.counts), packages
    return hashlib.sha256(_rules() + orjson.dumps(facts)).hexdigest()[:20]


@cache
def _rules() -> bytes:
    """Changes with any rule of the finder."""
    folder = Path(__file__).parent
    paths = (*sorted(folder.glob("*.py")), folder / "grammar.toml", folder.parents[1] / "thesaurus" / "parts.py")
    return hashlib.sha256(b"".join(path.read_bytes() for path in paths)).digest()


def _read(path: Path) -> Groups:
    header, (line,) = files.read_lines(path, FORMAT, VERSION, "")
    members = {
        uri: Member(uri, head, _KINDS[kind], reason, doubt, whole)
        for uri, head, kind, reason, doubt, whole in orjson.loads(line)
    }
    return Groups(members, header["words"], header["moved"], header["language"])


def _write(path: Path, groups: Groups) -> None:
    header = {"words": groups.words, "moved": groups.moved, "language": groups.language}
    files.write_lines(path, FORMAT, VERSION, header, [orjson.dumps(list(groups.members.values()), default=tuple)])
    for old in sorted(path.parent.glob("[!.]*.jsonl"), key=lambda each: each.stat().st_mtime)[:-_KEPT]:
        old.unlink()
