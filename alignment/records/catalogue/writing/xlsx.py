"""XLSX and XLSM. The new cells hold their text themselves, so that shared strings and styles stay untouched."""

import io
import posixpath
import re
import zipfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import islice
from pathlib import Path
from typing import IO
from urllib.parse import unquote
from xml.sax.saxutils import escape, quoteattr

from lxml import etree

from alignment.model.errors import InputError
from alignment.records.catalogue.enriching import Filling
from alignment.records.catalogue.writing import package
from alignment.records.catalogue.writing.package import Edit, attribute, with_attribute
from alignment.thesaurus.tables.grid import column_letter

_MOST_COLUMNS, _LONGEST_CELL = 16_384, 32_767
_CURE = "Open it in a spreadsheet program, save it as XLSX, and enrich that."
_ADDRESS = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d+)""")
_RANGE = re.compile(rb"\$?([A-Z]+)\$?(\d+):\$?([A-Z]+)\$?(\d+)")
# What XML cannot hold is written as _xHHHH_, and so is the underscore of a text that looks like that.
_ESCAPED = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def write(data: bytes, fillings: Sequence[Filling], out: Path) -> None:
    file = fillings[0].table.sheet.file
    with zipfile.ZipFile(io.BytesIO(data)) as book:
        try:
            main = next(part for kind, part in _related(book, "").values() if kind == "officeDocument")
            parts = _related(book, main)
            listed = [(x.get("name"), _link(x)) for x in _tree(book, main).iter("{*}sheet")]
            edits: dict[str, Edit] = {}
            sheets = {}
            for filling in fillings:
                index, link = next((n, x) for n, (name, x) in enumerate(listed) if name == filling.table.sheet.name)
                part = parts[link][1]
                tables = {x: book.read(x) for kind, x in _related(book, part).values() if kind == "table"}
                sheet = sheets[index] = _Sheet(book, part, filling, list(tables.values()))
                edits[part] = sheet.edited
                edits |= {name: partial(_whole, sheet.table) for name in tables}
            edits[main] = partial(_whole, partial(_filter_names, sheets))
        except (KeyError, StopIteration, etree.XMLSyntaxError) as error:
            raise InputError(file, "its sheets are not stored in the usual way", _CURE) from error
        package.rewrite(book, edits, out)


class _Sheet:
    def __init__(self, book: zipfile.ZipFile, part: str, filling: Filling, tables: Sequence[bytes]) -> None:
        self._filling, self._header = filling, filling.table.start  # counted from 1, as the workbook does
        with book.open(part) as file:
            opening = re.search(rb"<((?:\w+:)?)sheetData\b", file.read(1 << 22))
        if not opening:
            raise KeyError(part)
        self._prefix = prefix = opening[1]
        self._row = re.compile(rb"<%srow\b[^>]*>" % prefix)
        self._cell = re.compile(rb"(<%sc\b[^>]*?)(?:/>|>(.*?)</%sc>)" % (prefix, prefix), re.DOTALL)
        self._text = cache(self._text_cell)
        with book.open(part) as file:
            self._free = self._first_free(file, tables)
        self._positions = filling.positions(self._free)
        self._last = max(*self._positions, self._free - 1)
        self._new = [header for header, at in zip(filling.headers, self._positions, strict=True) if at >= self._free]
        if self._last >= _MOST_COLUMNS:
            cure = "Delete the stray cells at its far right."
            raise InputError(filling.table.sheet.file, "the sheet has no room for more columns", cure)

    def edited(self, file: IO[bytes]) -> Iterator[bytes]:
        for number, start, content in self._pieces(file):
            if not number:
                yield self._around(start)
            elif (cells := self._filling.rows.get(number - 1)) is None:
                yield b"%s>%s</%srow>" % (start, content, self._prefix)
            else:
                start = re.sub(rb"""\sspans=["'][^"']*["']""", b"", start)
                yield b"%s>%s</%srow>" % (start, self._filled(number, content, cells), self._prefix)

    def table(self, xml: bytes) -> bytes:
        """An Excel table takes in the new columns, so that sorting it moves them with their rows."""
        start = re.search(rb"<((?:\w+:)?)table\b[^>]*>", xml)
        ref = (start and attribute(start[0], b"ref")) or b""
        if not start or self.widened(ref, exactly=True) == ref or attribute(start[0], b"tableType") == b"queryTable":
            return xml
        ids = [int(attribute(tag, b"id") or 0) for tag in re.findall(rb"<(?:\w+:)?tableColumn\b[^>]*>", xml)]
        if {each.lower() for each in self._new} & set(map(str.lower, self._filling.table.headers)):
            return xml  # a table's headers must differ by more than their capitals
        added = b"".join(
            b'<%stableColumn id="%d" name=%s/>' % (start[1], number, quoteattr(header).encode())
            for number, header in enumerate(self._new, max(ids) + 1)
        )
        end, count = b"</%stableColumns>" % start[1], b"%d" % (len(ids) + len(self._new))
        xml = re.sub(rb"<(?:\w+:)?tableColumns\b[^>]*>", lambda x: with_attribute(x[0], b"count", count), xml)
        return re.sub(rb"<(?:\w+:)?(?:table|autoFilter|sortState)\b[^>]*>", self._wider, xml.replace(end, added + end))

    def widened(self, ref: bytes, exactly: bool = False) -> bytes:
        """A range that holds the table's rows up to its right edge, taken on to the last new column."""
        found = _RANGE.search(ref)
        if not found or not self._new or int(found[2]) not in (self._header, self._header + 1):
            return ref
        edge = _index(found[3]) + 1
        if edge != self._free and (exactly or not len(self._filling.table.headers) <= edge <= self._last):
            return ref
        return ref[: found.start(3)] + _letter(self._last) + ref[found.end(3) :]

    def _pieces(self, file: IO[bytes]) -> Iterator[tuple[int, bytes, bytes]]:
        """Each row's number, open start tag and content; with the number 0, whatever stands between rows."""
        number, end = 0, b"</%srow>" % self._prefix
        for block in package.blocks(file, end):
            done = 0
            while row := self._row.search(block, done):
                if row.start() > done:
                    yield 0, block[done : row.start()], b""
                number = int(stated[2]) if (stated := _ADDRESS.search(row[0])) else number + 1
                if row[0].endswith(b"/>"):
                    yield number, row[0][:-2], b""
                    done = row.end()
                else:
                    stop = block.index(end, row.end())
                    yield number, row[0][:-1], block[row.end() : stop]
                    done = stop + len(end)
            yield 0, block[done:], b""

    def _cells(self, content: bytes) -> dict[int, re.Match[bytes]]:
        cells, column = {}, -1
        for cell in self._cell.finditer(content):
            column = _index(stated[1]) if (stated := _ADDRESS.search(cell[1])) else column + 1
            cells[column] = cell
        return cells

    def _cut(self, content: bytes, column: int) -> tuple[bytes, bytes]:
        """The cells before a column, which need not be read, and the rest. Without addresses, all are the rest."""
        cut, opening = len(content), b"<%sc " % self._prefix
        if b"<%sc>" % self._prefix in content or b"<%sc/>" % self._prefix in content or b"extLst" in content:
            return b"", content
        while (at := content.rfind(opening, 0, cut)) >= 0:
            if not (stated := _ADDRESS.search(content, at, content.index(b">", at))):
                return b"", content
            if _index(stated[1]) < column:
                return content[:cut], content[cut:]
            cut = at
        return b"", content

    def _first_free(self, file: IO[bytes], tables: Sequence[bytes]) -> int:
        """A formula without a stored result, a merged cell or an empty column of a table also takes its place."""
        free = len(self._filling.table.headers)
        taken = re.findall(rb"<(?:\w+:)?table\b[^>]*>", b"".join(tables))
        for number, start, content in self._pieces(file):
            if not number:
                taken += re.findall(rb"<(?:\w+:)?mergeCell\b[^>]*>", start)
            elif rest := self._cut(content, free)[1]:
                free = max([free, *(at + 1 for at, cell in self._cells(rest).items() if (cell[2] or b"").strip())])
        ranges = filter(None, (_RANGE.search(attribute(tag, b"ref") or b"") for tag in taken))
        return max([free, *(_index(each[3]) + 1 for each in ranges if int(each[4]) >= self._header)])

    def _filled(self, number: int, content: bytes, texts: Sequence[str]) -> bytes:
        before = self._filling.table.sheet.rows[number - 1]
        pairs = zip(self._positions, texts, strict=True)
        ours = {at: text for at, text in pairs if text != (before[at] if at < len(before) else "")}
        if not ours:
            return content
        kept, content = self._cut(content, 0 if number == self._header else min(ours))
        if not content:
            return kept + b"".join([self._written(at, number, ours[at], b"") for at in sorted(ours)])
        cells = self._cells(content)
        rest = content[list(cells.values())[-1].end() :] if cells else content
        written = {at: cell[0] for at, cell in cells.items()}
        model = (
            cells.get(max((at for at, text in enumerate(before) if text), default=0))
            if number == self._header
            else None
        )
        for at, text in ours.items():
            old = cells.get(at)
            if old and re.search(rb"<(?:\w+:)?f\b", old[2] or b""):
                continue
            styled = model if model and at >= self._free else old
            style = attribute(styled[1], b"s") if styled else None
            written[at] = self._written(at, number, text, b' s="%s"' % style if style else b"")
        return kept + b"".join(written[at] for at in sorted(written)) + rest

    def _written(self, column: int, number: int, text: str, style: bytes) -> bytes:
        return b'<%sc r="%s%d"%s%s' % (self._prefix, _letter(column), number, style, self._text(text))

    def _text_cell(self, text: str) -> bytes:
        if not text:
            return b"/>"
        plain = escape(_ESCAPED.sub(lambda found: f"_x{ord(found[0]):04X}_", text[:_LONGEST_CELL])).encode()
        return b' t="inlineStr"><%sis><%st>%s</%st></%sis></%sc>' % (*[self._prefix] * 2, plain, *[self._prefix] * 3)

    def _around(self, xml: bytes) -> bytes:
        """What stands before and after the rows: the sheet's extent, its columns' widths and its filter."""
        prefix = self._prefix
        if self._new and (opening := re.search(rb"<%ssheetData\b" % prefix, xml)):
            head = re.sub(rb"<%sdimension\b[^>]*>" % prefix, self._extent, xml[: opening.start()])
            xml = self._with_widths(head) + xml[opening.start() :]
        return re.sub(rb"<%s(?:autoFilter|sortState)\b[^>]*>" % prefix, self._wider, xml)

    def _wider(self, tag: re.Match[bytes]) -> bytes:
        ref = attribute(tag[0], b"ref")
        return with_attribute(tag[0], b"ref", self.widened(ref)) if ref and self.widened(ref) != ref else tag[0]

    def _extent(self, tag: re.Match[bytes]) -> bytes:
        found = _RANGE.search(attribute(tag[0], b"ref") or b"")
        left, top, right, bottom = found.groups() if found else (b"A", b"1", b"A", b"1")
        rows = max(int(bottom), len(self._filling.table.sheet.rows))
        ref = b"%s%s:%s%d" % (left, top, _letter(max(self._last, _index(right))), rows)
        return with_attribute(tag[0], b"ref", ref)

    def _with_widths(self, head: bytes) -> bytes:
        """The new columns are wide enough to read, also where all unused columns were hidden."""
        prefix, first, last = self._prefix, self._free + 1, self._last + 1
        ranges = []
        for tag in re.findall(rb"<%scol\b[^>]*>" % prefix, head):
            tag, low, high = (
                tag.rstrip(b"/>") + b"/>",
                int(attribute(tag, b"min") or 1),
                int(attribute(tag, b"max") or 1),
            )
            for start, end in ((low, min(high, first - 1)), (max(low, last + 1), high)):
                if start <= end:
                    part = with_attribute(with_attribute(tag, b"min", b"%d" % start), b"max", b"%d" % end)
                    ranges.append((start, part))
        for index, at in enumerate(self._positions):
            if at >= self._free:
                longest = max(len(cells[index]) for cells in islice(self._filling.rows.values(), 1000))
                tag = b'<%scol min="%d" max="%d" width="%d" customWidth="1"/>'
                ranges.append((at + 1, tag % (prefix, at + 1, at + 1, min(max(longest, 9) + 3, 45))))
        head = re.sub(rb"<%scols\b(?:[^>]*/>|.*</%scols>)" % (prefix, prefix), b"", head, flags=re.DOTALL)
        return b"%s<%scols>%s</%scols>" % (head, prefix, b"".join(tag for _, tag in sorted(ranges)), prefix)


def _filter_names(sheets: Mapping[int, _Sheet], xml: bytes) -> bytes:
    """The workbook repeats the range of each sheet's filter."""

    def wider(found: re.Match[bytes]) -> bytes:
        sheet = sheets.get(int(attribute(found[1], b"localSheetId") or -1))
        name, mark, ref = found[2].rpartition(b"!")
        return found[1] + name + mark + sheet.widened(ref) if sheet else found[0]

    return re.sub(rb"(<(?:\w+:)?definedName\b[^>]*_FilterDatabase[^>]*>)([^<]*)", wider, xml)


def _whole(change: Callable[[bytes], bytes], file: IO[bytes]) -> list[bytes]:
    return [change(file.read())]


def _tree(book: zipfile.ZipFile, part: str) -> etree._Element:
    return etree.fromstring(book.read(part), etree.XMLParser(resolve_entities=False, no_network=True))


def _link(sheet: etree._Element) -> str:
    return next(value for name, value in sheet.items() if name.endswith("}id"))


def _related(book: zipfile.ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """By its id, the kind and the member of each part that this one refers to."""
    folder, name = posixpath.split(part)
    members = {each.lower(): each for each in book.namelist()}
    listing = members.get(posixpath.join(folder, "_rels", f"{name}.rels").lower())
    related = {}
    for each in _tree(book, listing).iter("{*}Relationship") if listing else ():
        path = posixpath.normpath(posixpath.join("/", folder, unquote(each.get("Target", "")))).lstrip("/")
        related[each.get("Id")] = each.get("Type", "").rpartition("/")[2], members.get(path.lower(), path)
    return related


@cache
def _letter(column: int) -> bytes:
    return column_letter(column).encode()


@cache
def _index(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters.upper()[::-1])) - 1
