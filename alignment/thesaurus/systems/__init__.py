"""What collection and library systems export: one module for each, which turns its records into a table."""

import re
from pathlib import Path
from types import ModuleType

from alignment.model.notice import Notice
from alignment.storage import text as texts
from alignment.thesaurus.rdf import xml
from alignment.thesaurus.systems import adlib, marc, museumvok, zthes
from alignment.thesaurus.tables.shapes.records import Records, as_sheet

_SIGNS = {
    marc: re.compile(r"loc\.gov/MARC21/slim|<(\w+:)?(controlfield|datafield)\s"),
    zthes: re.compile(r"<(\w+:)?(Zthes|termName)[\s>]", re.IGNORECASE),
    adlib: re.compile(r"<adlibXML[\s>]"),
    museumvok: re.compile(r"<(\w+:)?(museumvok|prefTerm)[\s>]"),
}
_BINARY_MARC = re.compile(rb"\d{5}[a-z ]{2}.{3}22\d{5}.{3}45..\d{12}", re.DOTALL)
_START = 20_000


def is_export(path: Path) -> bool:
    start = _start(path)
    return bool(_BINARY_MARC.match(start) or _system(start))


def read(path: Path, notices: list[Notice]) -> Records | None:
    """None unless the file is one of these exports."""
    start = _start(path)
    if _BINARY_MARC.match(start):
        return as_sheet(path, marc.NAME, marc.binary_records(texts.read_bytes(path), path, notices))
    if system := _system(start):
        root = xml.tree(xml.decoded(texts.read_bytes(path), path, notices), path, notices)
        return as_sheet(path, system.NAME, system.records(root, path, notices))
    return None


def _start(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(_START)
    except OSError:
        return b""  # the reader that is tried next names the cause


def _system(start: bytes) -> ModuleType | None:
    text = start.replace(b"\0", b"").decode("ascii", "ignore")
    if not text.lstrip().startswith("<") or "22-rdf-syntax-ns#" in text or not re.search(r"</|/>", text):
        return None
    return next((system for system, sign in _SIGNS.items() if sign.search(text)), None)
