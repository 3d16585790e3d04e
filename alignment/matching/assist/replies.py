"""Find the answers in a reply or a table: JSON, Markdown, TSV, CSV or a workbook, with any chatter around them.

All of it is untrusted text. What leaves this module is a few short phrases for each row.
"""

import csv
import json
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from alignment.matching.assist import codes
from alignment.matching.assist.glosses import MOST_ENGLISH, plain
from alignment.model.notice import Notice
from alignment.storage import text as texts
from alignment.thesaurus.tables.grid import read_sheets

LONGEST_PHRASE = 80

_COLUMNS = {
    "term": "term|code|term code|term id|id|uri",
    "english": r"english(?: terms?| words?)?(?: ?\d)?|en|gloss(?:es)?|translations?",
    "kind": "(?:general |broader )?kind",
    "order": "order|ordering|ranking",
}
_USUAL = ("term", "english", "kind")
_THINKING = re.compile(r"<(think|thinking)>.*?(?:</\1>|\Z)", re.DOTALL)
_OBJECT = re.compile(r'(?:"([^"\n]{1,300})"\s*:\s*)?(\{[^{}]*\})')
_CODED_LINE = re.compile(rf"[\s|*`\"'>•-]*(?:\d+[.)]\s*)?[*`]*({codes.TERM.pattern})[*`\"']*\s*([\t|;,:])(.*)", re.I)
_CODE_AND_LABEL = re.compile(rf"({codes.TERM.pattern})(?:[*`]*[\s:(].*)?")
_GIVING_UP = re.compile(
    r"(?i)^(?:i(?: am|'m| do not| don't| cannot| can't)\b|not sure|unsure$|unknown$|no idea|sorry\b)"
)
_ID_IN_BRACKETS = re.compile(r"\s*[(\[][^()\[\]]*\d{7}[^()\[\]]*[)\]]")
_NO_PHRASE = re.compile(
    r"://|\bwww\.|\baat:|\d{7}|[<>{}\\]|^[=+@]|^(?:n/?a|none|null)$|" + codes.CANDIDATE.pattern, re.IGNORECASE
)


class Row(NamedTuple):
    place: str
    term: str  # a code from a question, or a URI, id or label
    english: tuple[str, ...] = ()
    kind: str = ""
    order: tuple[str, ...] | None = None  # codes of candidates, if the row answers that question
    refused: bool = False  # it held text, but none that can pass for an English term
    blank: bool = False  # its cells were left empty, which unlike "?" is no answer


def read(path: Path, notices: list[Notice], lang: str = "") -> list[Row]:
    """The rows of a table or a saved reply."""
    data = texts.read_bytes(path)
    if not data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return parse(texts.decode(data, path, notices, lang=lang))
    rows = []
    for sheet in read_sheets(path, notices):
        columns: Sequence[str] = ()
        for number, cells in enumerate(sheet.rows):
            if header := _header(cells):
                columns = header
            elif row := _from_cells(sheet.place(number), columns, cells):
                rows.append(row)
    return rows


def parse(reply: str) -> list[Row]:
    reply = re.sub(r"\r\n?", "\n", reply)
    reply = _THINKING.sub(lambda found: "\n" * found[0].count("\n"), reply)
    rows = [*_json_rows(reply), *_table_rows(reply.split("\n"))]
    return [row for row in rows if row.term != codes.EXAMPLE]


def phrases(value: Any) -> tuple[str, ...]:
    """The usable English terms in a cell or a JSON value."""
    text = "\n".join(each for each in (value if isinstance(value, list) else [value]) if isinstance(each, str))
    text = _ID_IN_BRACKETS.sub("", text)
    parts = re.split(r"\\?\||[;\n]|<br ?/?>| [/–-] ", text)
    if len(parts) == 1 and not isinstance(value, list):
        parts = re.split(r", (?![^(]*\))", text)
    found: dict[str, str] = {}
    for part in parts:
        visible = "".join(char for char in " ".join(part.split()) if unicodedata.category(char)[0] != "C")
        phrase = re.sub(r"^(?:\d[.)]|-) ", "", unicodedata.normalize("NFKC", visible)).strip(" *_`\"'“”‘’[]-.")
        if len(phrase) <= LONGEST_PHRASE and re.search(r"[^\W\d_]", phrase) and not _NO_PHRASE.search(phrase):
            found.setdefault(plain(phrase), phrase)
    return tuple(each for each in found.values() if not _GIVING_UP.search(each))[:MOST_ENGLISH]


def _row(place: str, fields: Mapping[str, Any]) -> Row | None:
    term = fields.get("term")
    if not isinstance(term, str | int) or not (term := str(term).strip()):
        return None
    if coded := _CODE_AND_LABEL.fullmatch(term.strip("*`\"' ").lower()):
        term = coded[1]
    term = term.encode(errors="replace").decode()  # JSON may hold half a character
    blank = all(
        isinstance(x := fields.get(name, ""), str) and not x.strip(" |") for name in ("english", "kind", "order")
    )
    if "english" not in fields and "kind" not in fields:
        if "order" not in fields:
            return None
        order = tuple(codes.CANDIDATE.findall(str(fields["order"]).lower()))
        return Row(place, term, order=order, refused=not order and _says_something(fields["order"]), blank=blank)
    english, kinds = phrases(fields.get("english")), phrases(fields.get("kind"))
    refused = not english and not kinds and _says_something(f"{fields.get('english')} {fields.get('kind')}")
    return Row(place, term, english, kinds[0] if kinds else "", refused=refused, blank=blank)


def _says_something(value: object) -> bool:
    return bool(re.sub(r"(?i)\b(?:n/?a|none|null)\b|[\W_]", "", str(value)))


def _column(name: str) -> str:
    name = plain(re.sub(r"\(.*\)|[*`\"_\ufeff]", " ", name))
    return next((column for column, names in _COLUMNS.items() if re.fullmatch(names, name)), "")


def _surer(*terms: str) -> str:
    """Of several cells that name the term: a code, else a URI, else the first that holds anything."""
    return max(terms, key=lambda each: (bool(codes.TERM.search(each.lower())), "://" in each, bool(each.strip())))


def _json_rows(reply: str) -> Iterator[Row]:
    """Each innermost object is read by itself, so that a reply that was cut off still gives its first answers."""
    line, counted = 1, 0
    for found in _OBJECT.finditer(reply):
        line, counted = line + reply.count("\n", counted, found.start()), found.start()
        try:
            fields = json.loads(re.sub(r",\s*([\]}])", r"\1", found[2]), strict=False)
        except (ValueError, RecursionError):
            continue
        named = {_column(name): value for name, value in fields.items()}
        if terms := [str(value) for name, value in fields.items() if _column(name) == "term"]:
            named["term"] = _surer(*terms)
        if found[1] and (codes.TERM.fullmatch(found[1]) or "term" not in named):
            named["term"] = found[1]
        if row := _row(f"line {line}", named):
            yield row._replace(blank=False)


def _header(cells: Sequence[str]) -> list[str]:
    columns = [_column(cell) for cell in cells]
    return columns if "term" in columns and {"english", "order"} & set(columns) else []


def _from_cells(place: str, columns: Sequence[str], cells: Sequence[str]) -> Row | None:
    if len(cells) < 2 or not any(re.search(r"\w", cell) for cell in cells):
        return None
    # The marks between English terms were taken for those between cells.
    if (extra := len(cells) - len(columns)) > 0 and any(cell.strip() for cell in cells[len(columns) :]):
        wide = next((columns.index(name) for name in ("english", "order") if name in columns), 0)
        cells = [*cells[:wide], "|".join(cells[wide : wide + extra + 1]), *cells[wide + extra + 1 :]]
    fields: dict[str, str] = {}
    for column, cell in zip(columns, cells, strict=False):
        if column == "term" and column in fields:
            cell = _surer(fields[column], cell)
        fields[column] = f"{fields[column]}|{cell}" if column == "english" and column in fields else cell
    return _row(place, fields)


def _table_rows(lines: Sequence[str]) -> Iterator[Row]:
    columns: Sequence[str] = ()
    separator, number = "", 0
    while number < len(lines):
        line, place, used = lines[number], f"line {number + 1}", 1
        row = None
        headers = ((mark, _header(_cells([line], mark)[0])) for mark in "\t|;," if mark in line and len(line) < 500)
        if found := next((each for each in headers if each[1]), None):
            separator, columns = found
        elif line.lstrip().startswith(("{", "```")) or re.search(r'":\s*[{\["]', line):
            pass  # JSON is read apart
        elif separator and (separator in line or line.startswith('"')):
            cells, used = _cells(lines[number : number + 20], separator)
            row = _from_cells(place, columns, cells)
        elif coded := _CODED_LINE.match(line):
            mark = coded[2] if coded[2] != ":" else "|"
            cells = _cells([mark.join((coded[1], coded[3]))], mark)[0]
            ordered = codes.CANDIDATE.search(coded[3].lower())
            row = _from_cells(place, ("term", "order") if ordered else _USUAL, cells)
        if row:
            yield row
        number += used


def _cells(lines: Sequence[str], separator: str) -> tuple[list[str], int]:
    """The cells of the row that starts at the first line, and the number of lines that it takes."""
    if separator == "|":
        cells = re.split(r"(?<!\\)\|", re.sub(r"^\||(?<!\\)\|$", "", lines[0].strip()))
        return [cell.strip().strip('*`"') for cell in cells], 1
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        return next(reader, []), reader.line_num
    except csv.Error:
        return lines[0].split(separator), 1
