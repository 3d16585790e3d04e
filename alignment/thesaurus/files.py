"""Files that are written whole or not at all, and stamped with their format's version."""

import contextlib
import os
import uuid
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import orjson

from alignment.model.errors import StorageError


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary path that replaces `path` if the block ends well."""
    temporary = path.with_name(f".{uuid.uuid4().hex[:8]}.{path.name}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield temporary
        with temporary.open("rb+") as file:
            os.fsync(file.fileno())
        temporary.replace(path)
    except OSError as error:
        raise StorageError(
            f"Could not write {path}: {error.strerror or error}. Check that the folder is writable, the disk has "
            "room and no other program has the file open. Any earlier version is unchanged."
        ) from error
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()


def write_lines(path: Path, kind: str, version: int, header: Mapping[str, Any], lines: Iterable[bytes]) -> None:
    """Write JSON lines under a header that names the format."""
    with replacing(path) as temporary, temporary.open("wb") as file:
        file.write(orjson.dumps({"format": kind, "version": version, **header}) + b"\n")
        file.writelines(line + b"\n" for line in lines)


def read_lines(path: Path, kind: str, version: int, cure: str) -> tuple[dict[str, Any], list[bytes]]:
    """The header and the unparsed lines of a file from `write_lines`."""
    try:
        with path.open("rb") as file:
            header = orjson.loads(file.readline())
            if header["format"] != kind:
                raise ValueError(f"it holds {header['format']}")
            refuse_newer(path, header["version"], version)
            return header, file.read().splitlines()
    except OSError as error:
        raise StorageError(f"Could not read {path}: {error.strerror}. Check that you may open it.") from error
    except (ValueError, KeyError, TypeError) as error:
        raise StorageError(f"{path}, line 1: the file is damaged. {cure}") from error


def refuse_newer(path: Path, found: int, known: int) -> None:
    if found > known:
        raise StorageError(
            f"{path} was written by a newer release (format {found}; this one reads up to {known}). "
            "Update the program to open it."
        )


def stamp(path: Path) -> tuple[int, int, int] | None:
    """A value that changes when the file is replaced; None if there is no file."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
