"""Workbooks that hold only text, written directly.

XlsxWriter takes six times as long: 4.0 s of CPU against 0.7 s for 10,000 rows of 15 cells, in its fastest mode. That
would add over half a minute to an export of 100,000 mappings. It does write the small workbooks that need formatting.
"""

import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, islice, zip_longest
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

from alignment.model.errors import AlignmentError
from alignment.thesaurus.tables.grid import column_letter

_LONGEST_CELL, _MOST_ROWS, _MOST_COLUMNS = 32_767, 1_048_576, 16_384
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_SPREADSHEET = "application/vnd.openxmlformats-officedocument.spreadsheetml"
# Style 1 is the number format "text", style 2 the same in bold.
_STYLES = (
    f'<styleSheet {_MAIN}><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>'
    '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>'
    '</fills><borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs count="3">'
    '<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>'
    '<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>'
    '<xf numFmtId="49" fontId="1" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
)
# What XML cannot hold is written as _xHHHH_, and so is the underscore of a text that looks like that.
_ESCAPED = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_RETURN = {"\r": "&#13;"}


def write(path: Path, sheets: Mapping[str, Iterable[list[str]]]) -> None:
    parts = [(f"worksheets/sheet{number}.xml", "worksheet") for number in range(1, len(sheets) + 1)]
    parts += [("styles.xml", "styles"), ("sharedStrings.xml", "sharedStrings")]
    types = "".join(
        f'<Override PartName="/xl/{part}" ContentType="{_SPREADSHEET}.{kind}+xml"/>' for part, kind in parts
    )
    names = "".join(f'<sheet name={quoteattr(name)} sheetId="{n}" r:id="rId{n}"/>' for n, name in enumerate(sheets, 1))
    strings: dict[str, int] = {}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as book:

        def add(name: str, pieces: Iterable[str]) -> None:
            book.writestr(name, "".join(chain(['<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'], pieces)))

        add(
            "[Content_Types].xml",
            [
                f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">',
                '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
                '<Default Extension="xml" ContentType="application/xml"/>',
                f'<Override PartName="/xl/workbook.xml" ContentType="{_SPREADSHEET}.sheet.main+xml"/>{types}</Types>',
            ],
        )
        add("_rels/.rels", _relationships([("xl/workbook.xml", "officeDocument")]))
        add("xl/_rels/workbook.xml.rels", _relationships(parts))
        views = "<bookViews><workbookView/></bookViews>"
        add("xl/workbook.xml", [f'<workbook {_MAIN} xmlns:r="{_RELATIONS}">{views}<sheets>{names}</sheets></workbook>'])
        add("xl/styles.xml", [_STYLES])
        for (part, _), (name, rows) in zip(parts, sheets.items(), strict=False):
            add(f"xl/{part}", _sheet(name, iter(rows), strings))
        add("xl/sharedStrings.xml", chain([f"<sst {_MAIN}>"], map(_string, strings), ["</sst>"]))


def _relationships(parts: list[tuple[str, str]]) -> Iterator[str]:
    yield f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">'
    for number, (part, kind) in enumerate(parts, 1):
        yield f'<Relationship Id="rId{number}" Type="{_RELATIONS}/{kind}" Target="{part}"/>'
    yield "</Relationships>"


def _sheet(name: str, rows: Iterator[list[str]], strings: dict[str, int]) -> Iterator[str]:
    first = list(islice(rows, 1000))
    widths = [min(max(8, *map(len, cells)) + 2, 50) for cells in zip_longest(*first, fillvalue="")] or [10]
    yield f'<worksheet {_MAIN}><sheetViews><sheetView workbookViewId="0">'
    yield '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>'
    yield from (
        f'<col min="{n}" max="{n}" width="{width}" style="1" customWidth="1"/>' for n, width in enumerate(widths, 1)
    )
    yield "</cols><sheetData>"
    letters: list[str] = []
    for number, row in enumerate(chain(first, rows), 1):
        if number > _MOST_ROWS or len(row) > _MOST_COLUMNS or max(map(len, row), default=0) > _LONGEST_CELL:
            raise AlignmentError(
                f"Row {number:,} of sheet {name} is more than a workbook can hold. Choose another format."
            )
        letters += map(column_letter, range(len(letters), len(row)))
        middle = f'{number}" s="{1 if number > 1 else 2}" t="s"><v>'
        cells = [
            f'<c r="{letter}{middle}{strings.setdefault(cell, len(strings))}</v></c>'
            for letter, cell in zip(letters, row, strict=False)
            if cell
        ]
        yield f'<row r="{number}">{"".join(cells)}</row>'
    yield "</sheetData></worksheet>"


def _string(text: str) -> str:
    return f'<si><t xml:space="preserve">{escape(_ESCAPED.sub(_code, text), _RETURN)}</t></si>'


def _code(found: re.Match[str]) -> str:
    return f"_x{ord(found[0]):04X}_"
