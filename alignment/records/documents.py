"""XML files of records, read in pieces if they are large. No external entity, DTD or address is ever read."""

import copy
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from lxml import etree

from alignment.model.errors import AlignmentError, InputError
from alignment.model.notice import Notice
from alignment.storage import limits
from alignment.storage import text as texts
from alignment.thesaurus.rdf import xml

WHOLE_UP_TO = 1_000_000  # bytes
_XML = "{http://www.w3.org/XML/1998/namespace}"
_SPENT = "_"
_TOO_DEEP = etree.XPath("/*" * (limits.NESTING.most + 1))


def listed(paths: Sequence[Path | str]) -> list[Path]:
    """Each file once. A folder stands for the XML files in and below it."""
    found: list[Path] = []
    for path in map(Path, paths):
        inside = (
            sorted(each for each in path.rglob("[!.]*") if each.suffix.lower() == ".xml") if path.is_dir() else [path]
        )
        if not inside:
            raise InputError(path, "this folder holds no .xml file", "Give the files of records, or their folder.")
        found += inside
    if not found:
        raise AlignmentError("Give at least one file of records.")
    return list({path.resolve(): path for path in found}.values())


def is_large(path: Path) -> bool:
    return path.is_file() and path.stat().st_size > WHOLE_UP_TO


def whole(path: Path, notices: list[Notice]) -> etree._Element:
    """A file's tree without its namespaces. Plain faults are mended."""
    data = texts.read_bytes(path)
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)""", data, re.IGNORECASE)
    text = texts.decode(data, path, notices, declared[1].decode() if declared else "")
    if not text.lstrip().startswith("<"):
        raise InputError(path, "this is not XML", "Export the records as XML.", "line 1")
    return _plain(xml.tree(text.rstrip("\x1a"), path, notices), path)


def pieces(path: Path, record_names: Sequence[str]) -> Iterator[etree._Element]:
    """Small trees that together hold the file: each record under copies of its ancestors, with what preceded it.

    Raises XMLSyntaxError at any fault, since only `whole` mends and explains.
    """
    tags = [f"{{*}}{name}" for name in record_names]
    with path.open("rb") as file:
        reading = etree.iterparse(
            file, tag=tags, resolve_entities="internal", no_network=True, remove_comments=True, remove_pis=True
        )
        for _, record in reading:
            if next(record.iterancestors(*tags), None) is None:
                yield _plain(_cut(record), path)
        if reading.root.tag != _SPENT:
            yield _plain(reading.root, path)


def _cut(record: etree._Element) -> etree._Element:
    inner, piece = record, copy.deepcopy(record)
    for ancestor in record.iterancestors():
        shell = etree.Element(ancestor.tag.rpartition("}")[2].rpartition(":")[2], _plain_attributes(ancestor))
        while ancestor[0] is not inner:
            shell.append(copy.deepcopy(ancestor[0]))
            del ancestor[0]
        shell.append(piece)
        inner, piece = ancestor, shell
    # The parser still holds on to this element, so it is emptied now and dropped with the next record.
    record.clear()
    record.tag = _SPENT
    return piece


def _plain_attributes(element: etree._Element) -> dict[str, str]:
    """A malformed namespace is only refused at the end of the file, and no new element may have one."""
    return {
        name: value for name, value in element.items() if name.startswith(_XML) or (":" not in name and "{" not in name)
    }


def _plain(root: etree._Element, path: Path) -> etree._Element:
    """Without its namespaces."""
    elements = list(root.iter(etree.Element))
    if len(elements) > limits.NESTING.most and (deep := _TOO_DEEP(root)):
        raise limits.NESTING.error(path, f"line {deep[0].sourceline}")
    for element in elements:
        if (tag := element.tag)[0] == "{":
            element.tag = tag.rpartition("}")[2]
    return root
