"""The descriptive original, kept beside the thesaurus that was made from it."""

import contextlib
from collections.abc import Sequence

import orjson

from alignment.model.errors import NotFoundError, StorageError
from alignment.model.notice import Notice
from alignment.model.vocabulary import Statement
from alignment.storage import files
from alignment.thesaurus.library import Library

FORMAT, VERSION = "alignment ontology", 1
_CURE = "Import the ontology again. Decisions are kept."


def exists(library: Library, name: str) -> bool:
    return library.original_path(name).is_file()


def save(library: Library, name: str, statements: Sequence[Statement]) -> None:
    lines = (orjson.dumps(tuple(each)) for each in statements)
    files.write_lines(library.original_path(name), FORMAT, VERSION, {"count": len(statements)}, lines)


def forget(library: Library, name: str) -> None:
    with contextlib.suppress(FileNotFoundError):
        library.original_path(name).unlink()


def load(library: Library, name: str) -> list[Statement]:
    path = library.original_path(name)
    if not path.is_file():
        library.get(name)
        raise NotFoundError(Notice("not-from-an-ontology", name=name))
    header, lines = files.read_lines(path, FORMAT, VERSION, _CURE)
    statements = []
    for number, line in enumerate(lines, 2):
        try:
            statements.append(Statement._make(orjson.loads(line)))
        except (ValueError, TypeError) as error:
            raise StorageError(f"{path}, line {number}: the file is damaged. {_CURE}") from error
    if len(statements) != header.get("count"):
        raise StorageError(f"{path} holds {len(statements)} of its {header.get('count')} statements. {_CURE}")
    return statements
