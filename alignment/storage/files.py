"""Files that are written whole or not at all, and stamped with their format's version."""

import contextlib
import os
import re
import shutil
import time
import uuid
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import orjson

from alignment.model.errors import DamagedError, StorageError

_PARTIAL = ".align-partial-"
WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
_DAY = 24 * 3600


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary path that replaces `path` if the block ends well."""
    # Short whatever the name, and with its extension, by which writers choose their format.
    temporary = path.parent / f"{_PARTIAL}{uuid.uuid4().hex[:12]}{path.suffix[:10]}"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        _drop_abandoned(path.parent)
        yield temporary
        with temporary.open("rb+") as file:
            os.fsync(file.fileno())
        _replace(temporary, path)
    except OSError as error:
        raise StorageError(
            f"Could not write {path}: {error.strerror or error}. Check that the folder is writable, the disk has "
            "room and no other program has the file open. Any earlier version is unchanged."
        ) from error
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()


def _replace(temporary: Path, path: Path) -> None:
    # Windows refuses while a reader or a virus scanner has the file open, which is seldom for long.
    for pause in (0.02, 0.1, 0.3, 1.0):
        with contextlib.suppress(PermissionError):
            temporary.replace(path)
            break
        time.sleep(pause)
    else:
        temporary.replace(path)
    # The new name must outlast a power cut too. Windows cannot open a folder, and has no need to.
    with contextlib.suppress(OSError):
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def _drop_abandoned(folder: Path) -> None:
    """Remove what a killed program left half written."""
    with contextlib.suppress(OSError):
        for path in folder.glob(f"{_PARTIAL}*"):
            if time.time() - path.stat().st_mtime > _DAY:
                path.unlink()


def copy(path: Path, to: Path) -> None:
    with replacing(to) as temporary:
        shutil.copyfile(path, temporary)


def plain_name(name: str) -> str:
    """An upload's name as that of a file inside one folder, on every system."""
    last = re.sub(r'[\x00-\x1f<>:"|?*]', "_", re.split(r"[/\\]", name)[-1]).strip(" .")[-80:]
    return last if last and not WINDOWS_DEVICES.fullmatch(last) else f"upload-{last}"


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
        raise DamagedError(f"{path}, line 1: the file is damaged. {cure}") from error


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
