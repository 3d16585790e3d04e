"""What goes wrong when a zip file is read, said in one place."""

import contextlib
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path

from alignment.model.errors import InputError
from alignment.model.notice import Notice

# RuntimeError stands for a password, or a way of packing that Python lacks. The last two come from a garbled directory.
DAMAGED = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError, ValueError, OSError)


def is_web_page(path: Path) -> bool:
    """A portal or a proxy may answer with a page, which then is saved under the name of the file."""
    with path.open("rb") as file:
        return file.read(200).removeprefix(b"\xef\xbb\xbf").lstrip().startswith(b"<")


@contextlib.contextmanager
def opened(path: Path, cure: Notice | str) -> Iterator[zipfile.ZipFile]:
    """Damage that shows on opening, or while the block reads, becomes an `InputError`."""
    try:
        page = is_web_page(path)
    except OSError as error:
        raise InputError(path, error.strerror or str(error), "Check the path and that you may open it.") from error
    if page:
        raise InputError(path, "this is a web page, not a zip file", cure)
    try:
        with zipfile.ZipFile(path) as archive:
            yield archive
    except DAMAGED as error:
        raise InputError(path, f"the zip file is incomplete or damaged ({error})", cure) from error


def check(path: Path, cure: Notice | str = "") -> None:
    with opened(path, cure) as archive:
        if damaged := archive.testzip():
            raise InputError(path, "the zip file is damaged", cure, damaged)
