"""OpenDocument spreadsheets. Equal neighbouring rows and cells are stored once there, with how often they repeat."""

import html
import io
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import IO
from xml.sax.saxutils import escape

from alignment.model.errors import InputError
from alignment.records.catalogue.enriching import Filling
from alignment.records.catalogue.writing import package
from alignment.records.catalogue.writing.package import attribute, with_attribute
from alignment.thesaurus.tables.grid import column_letter

_CONTENT, _ROW_END = "content.xml", b"</table:table-row>"
_ROWS, _COLUMNS, _STYLE = b"table:number-rows-repeated", b"table:number-columns-repeated", b"table:style-name"
_SHEET_OR_ROW = re.compile(
    rb"(<table:table\s[^>]*>)|(<table:table-row(?=[\s/>])[^>]*?)(?:/>|>(.*?)</table:table-row>)", re.DOTALL
)
_CELL = re.compile(rb"(<table:((?:covered-)?table-cell)\b[^>]*?)(?:/>|>(.*?)</table:\2>)", re.DOTALL)
_COLUMN = re.compile(rb"<table:table-column(?=[\s/>])[^>]*>")
_EMPTY = b"<table:table-cell/>"
_CONTROLS = re.compile(r"[\x00-\x1f\ufffe\uffff]")


def write(data: bytes, fillings: Sequence[Filling], out: Path) -> None:
    by_name = {each.table.sheet.name: each for each in fillings}
    with zipfile.ZipFile(io.BytesIO(data)) as book:
        with book.open(_CONTENT) as file:
            free = _first_free(file, by_name)
        if free.keys() != by_name.keys():
            cure = "Open it in LibreOffice, save it again, and enrich that."
            raise InputError(fillings[0].table.sheet.file, "its sheets are not stored in the usual way", cure)
        package.rewrite(book, {_CONTENT: partial(_edited, by_name, free)}, out)


def _pieces(file: IO[bytes]) -> Iterator[tuple[str, int, bytes, bytes | None]]:
    """The sheet's name, with a row's index, open start tag and content; or with None, what stands between rows."""
    name, index = "", 0
    for block in package.blocks(file, _ROW_END):
        done = 0
        for found in _SHEET_OR_ROW.finditer(block):
            yield name, index, block[done : found.start()], None
            done = found.end()
            if found[1]:
                name, index = html.unescape((attribute(found[1], b"table:name") or b"").decode()), 0
                yield "", index, found[1], None
            else:
                yield name, index, found[2], found[3] or b""
                index += int(attribute(found[2], _ROWS) or 1)
        yield name, index, block[done:], None


def _cells(content: bytes) -> Iterator[tuple[int, int, re.Match[bytes]]]:
    """Each stored cell, with its first column and how many it fills."""
    column = 0
    for cell in _CELL.finditer(content):
        times = int(attribute(cell[1], _COLUMNS) or 1) if b"-repeated" in cell[1] else 1
        yield column, times, cell
        column += times


def _first_free(file: IO[bytes], fillings: Mapping[str, Filling]) -> dict[str, int]:
    free: dict[str, int] = {}
    for name, index, _, content in _pieces(file):
        if content is not None and (filling := fillings.get(name)):
            merged_counts = index >= filling.table.start - 1
            taken = [
                at + times
                for at, times, cell in _cells(content)
                if cell[3] or b":formula" in cell[1] or (merged_counts and cell[2].startswith(b"covered"))
            ]
            free[name] = max([free.get(name, len(filling.table.headers)), *taken[-1:]])
    return free


def _edited(fillings: Mapping[str, Filling], free: Mapping[str, int], file: IO[bytes]) -> Iterator[bytes]:
    positions = {name: filling.positions(free[name]) for name, filling in fillings.items()}
    for name, index, start, content in _pieces(file):
        filling = fillings.get(name)
        if content is None:
            start = _with_columns(start, max(positions[name]) + 1) if filling and not index else start
            yield re.sub(rb"<table:database-range\s[^>]*>", partial(_wider, fillings, positions), start)
            continue
        times = int(attribute(start, _ROWS) or 1)
        inside = range(index, min(index + times, len(filling.table.sheet.rows))) if filling else ()
        runs = [(texts, list(same)) for texts, same in groupby(inside, filling.rows.get)] if filling else []
        for texts, same in runs:
            assert filling
            row = _filled(content, filling, same[0], positions[name], texts) if texts else content
            yield _repeated(start + b">", _ROWS, len(same)) + row + _ROW_END
        if rest := times - len(inside):
            yield _repeated(start + b">", _ROWS, rest) + content + _ROW_END


def _filled(content: bytes, filling: Filling, index: int, positions: Sequence[int], texts: Sequence[str]) -> bytes:
    before = filling.table.sheet.rows[index]
    ours = {at: x for at, x in zip(positions, texts, strict=True) if x != (before[at] if at < len(before) else "")}
    if not ours:
        return content
    first, last, written, model = min(ours), max(ours), [], None
    stored = [(at, times, cell[0]) for at, times, cell in _cells(content)]
    if (end := stored[-1][0] + stored[-1][1] if stored else 0) <= last:
        stored.append((end, last + 1 - end, _EMPTY))
    for at, times, cell in stored:
        if index == filling.table.start - 1 and at < len(before) and before[at]:
            model = attribute(cell.partition(b">")[0], _STYLE)
        if at + times <= first or at > last or b":formula" in cell.partition(b">")[0]:
            written.append(cell)
            continue
        own = attribute(cell.partition(b">")[0], _STYLE)
        written.append(_repeated(cell, _COLUMNS, first - at))
        for column in range(max(at, first), min(at + times, last + 1)):
            written.append(_text_cell(ours[column], model or own) if column in ours else _repeated(cell, _COLUMNS, 1))
        written.append(_repeated(cell, _COLUMNS, at + times - last - 1))
    return b"".join(written)


def _text_cell(text: str, style: bytes | None) -> bytes:
    styled = b' %s="%s"' % (_STYLE, style) if style else b""
    if not text:
        return b"<table:table-cell%s/>" % styled
    plain = escape(_CONTROLS.sub(" ", text)).replace("  ", " <text:s/>").encode()
    return b'<table:table-cell%s office:value-type="string"><text:p>%s</text:p></table:table-cell>' % (styled, plain)


def _repeated(element: bytes, name: bytes, times: int) -> bytes:
    return with_attribute(element, name, b"%d" % times if times > 1 else None) if times > 0 else b""


def _with_columns(xml: bytes, needed: int) -> bytes:
    """A sheet declares its columns before its first row."""
    declared = list(_COLUMN.finditer(xml))
    missing = needed - sum(int(attribute(each[0], _COLUMNS) or 1) for each in declared)
    if not declared or missing <= 0 or not declared[-1][0].endswith(b"/>"):
        return xml
    end = declared[-1].end()
    return xml[:end] + _repeated(b"<table:table-column/>", _COLUMNS, missing) + xml[end:]


def _wider(fillings: Mapping[str, Filling], positions: Mapping[str, Sequence[int]], tag: re.Match[bytes]) -> bytes:
    """A filter takes in the new columns, so that sorting moves them with their rows."""
    address = attribute(tag[0], b"table:target-range-address") or b""
    found = re.fullmatch(rb"\$?(.+)\.\$?[A-Z]+\$?(\d+):.*\.\$?([A-Z]+)\$?\d+", address)
    name = html.unescape(found[1].decode()).strip("'").replace("''", "'") if found else ""
    if not found or name not in fillings or int(found[2]) != fillings[name].table.start:
        return tag[0]
    edges = map(column_letter, range(len(fillings[name].table.headers) - 1, max(positions[name])))
    if found[3].decode() not in edges:
        return tag[0]
    wider = address[: found.start(3)] + column_letter(max(positions[name])).encode() + address[found.end(3) :]
    return with_attribute(tag[0], b"table:target-range-address", wider)
