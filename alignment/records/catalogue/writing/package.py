"""What XLSX and ODS share: both are zip files of XML, in which only the rows of some sheets are edited.

The XML is edited as text. A library that loads a workbook and saves it again drops what it does not know, such as
charts, pivot tables and cached results, and needs gigabytes for 200,000 rows.
"""

import re
import shutil
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import IO

Edit = Callable[[IO[bytes]], Iterable[bytes]]

_BLOCK = 1 << 22


def rewrite(book: zipfile.ZipFile, edits: Mapping[str, Edit], out: Path) -> None:
    """A copy with its members in the same order, and those named in `edits` edited."""
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as result:
        for member in book.infolist():
            edit = edits.get(member.filename)
            # What is only copied keeps its compression, as OpenDocument demands of its first member.
            same = zipfile.ZipInfo(member.filename, member.date_time)
            same.compress_type = member.compress_type
            name = member.filename if edit else same
            with book.open(member) as file, result.open(name, "w", force_zip64=member.file_size > 1 << 29) as written:
                if edit:
                    written.writelines(edit(file))
                else:
                    shutil.copyfileobj(file, written)


def blocks(file: IO[bytes], end: bytes, start: bytes = b"") -> Iterator[bytes]:
    """The file in pieces, of which all but the last stop after `end`."""
    rest = start
    while block := file.read(_BLOCK):
        head, found, rest = (rest + block).rpartition(end)
        yield head + found
    yield rest


def attribute(tag: bytes, name: bytes) -> bytes | None:
    found = re.search(rb"\s" + name + rb"""\s*=\s*(["'])(.*?)\1""", tag)
    return found[2] if found else None


def with_attribute(tag: bytes, name: bytes, value: bytes | None) -> bytes:
    """A start tag, or a whole element, with one attribute set, or without it if the value is None."""
    start, close, rest = re.split(rb"(/?>)", tag, maxsplit=1)
    start = re.sub(rb"\s" + name + rb"""\s*=\s*(["']).*?\1""", b"", start)
    return start + (b"" if value is None else b' %s="%s"' % (name, value)) + close + rest
