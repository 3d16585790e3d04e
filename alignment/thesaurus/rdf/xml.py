"""RDF/XML made sound before it is parsed. No external entity or DTD is ever read."""

import copy
import re
from collections.abc import Callable
from html.entities import html5
from pathlib import Path

import pyoxigraph
from lxml import etree

from alignment.model.errors import InputError
from alignment.model.notice import Notice
from alignment.storage.text import decode, line_at
from alignment.thesaurus.rdf.terms import KNOWN_PREFIXES, RDF

_VERBATIM = r"<!\[CDATA\[(?s:.*?)\]\]>|<!--(?s:.*?)-->"
_CURE = "Correct it there, or export the file again."


def decoded(data: bytes, path: Path, notices: list[Notice]) -> str:
    """A file's text, in the encoding that it declares if it is XML."""
    declared = re.match(rb"""<\?xml[^>]*encoding=["'](?!utf)([\w-]+)""", data, re.IGNORECASE)
    return decode(data, path, notices, declared[1].decode() if declared else "")


def tree(text: str, path: Path, notices: list[Notice]) -> etree._Element:
    """Any XML text, with plain faults mended."""
    # Blank lines before the declaration stay, so that line numbers hold.
    text = re.sub(r"\A(\s*)<\?xml\s[^>]*\?>", r"\1", text)
    try:
        return _tree(text)
    except etree.XMLSyntaxError:
        return _mended_tree(text, path, notices)


def parse(text: str, path: Path, base: str, notices: list[Notice]) -> list[pyoxigraph.Quad]:
    root = tree(text, path, notices)
    if not root.tag.startswith(f"{{{RDF}}}") and not any(key.startswith(f"{{{RDF}}}") for key in root.attrib):
        inner = root.findall(f".//{{{RDF}}}RDF")
        if not inner:
            cause = f"this is XML but not RDF (it starts with <{etree.QName(root).localname}>)"
            raise InputError(path, cause, "Export the vocabulary as SKOS, MARC 21, Zthes, Adlib XML or a table.")
    else:
        inner = [root]
    quads = []
    for element in inner:
        _drop_stray_text(element, path, notices)
        _trim_uris(element, path, notices)
        try:
            quads += _quads(element, base)
        except SyntaxError as error:
            raise InputError(path, error.msg, _CURE, f"line {_faulty_line(element, base)}") from error
    return quads


def _tree(text: str) -> etree._Element:
    parser = etree.XMLParser(
        resolve_entities="internal", no_network=True, load_dtd=False, remove_comments=True, remove_pis=True
    )
    return etree.fromstring(text.encode(), parser)


def _quads(root: etree._Element, base: str) -> list[pyoxigraph.Quad]:
    data = etree.tostring(root, encoding="utf-8", with_tail=False)
    return list(pyoxigraph.parse(data, pyoxigraph.RdfFormat.RDF_XML, base_iri=base, lenient=True))


def _mended_tree(text: str, path: Path, notices: list[Notice]) -> etree._Element:
    if external := re.search(r"<!ENTITY\s[^>]*?\b(SYSTEM|PUBLIC)\b", text):
        cause, place = "it draws on an external entity, which is never read", f"line {line_at(text, external.start())}"
        raise InputError(path, cause, "Put the entity's text into the file.", place)
    declared = {"amp", "lt", "gt", "quot", "apos", *re.findall(r"<!ENTITY\s+(\S+)", text)}

    def entity(found: re.Match[str]) -> str:
        name = found[1]
        if name in declared or f"{name};" not in html5:
            return found[0]
        return "".join(f"&#{ord(char)};" for char in html5[f"{name};"])

    repairs: list[tuple[str, str, Callable[[re.Match[str]], str]]] = [
        ("unclosed attributes", r'<([\w:.-]+)(\s+[\w:]+="[^"<>\n]*)</\1>', lambda m: f'<{m[1]}{m[2]}"/>'),
        ("unclosed attributes", r'(<[\w:.-]+\s+rdf:\w+="[^"<>\s]*?)(\s*/>)(?=\s*<)', lambda m: f'{m[1]}"{m[2]}'),
        ("HTML entities", r"&(\w+);", entity),
        ("unescaped & signs", r"&(?!#\d+;|#x[0-9a-fA-F]+;|[\w.-]+;)", lambda m: "&amp;"),
        ("unescaped < signs", r"<(?=[\s\d=])", lambda m: "&lt;"),
        ("control characters", r"[\x00-\x08\x0b\x0c\x0e-\x1f]", lambda m: " "),
    ]
    for fault, pattern, repair in repairs:
        text, count, first = _replace(text, pattern, repair)
        if count:
            notices.append(Notice("xml-mended", f"{path.name}, line {first}", fault=fault, number=count))
    for prefix, namespace in KNOWN_PREFIXES.items():
        if f"<{prefix}:" in text and f"xmlns:{prefix}" not in text:
            text = re.sub(r"<rdf:RDF\b", f'<rdf:RDF xmlns:{prefix}="{namespace}"', text, count=1)
            notices.append(Notice("undeclared-prefix", path.name, prefix=prefix, namespace=namespace))
    try:
        return _tree(text)
    except etree.XMLSyntaxError as error:
        cause = re.sub(r", line \d+, column \d+$", "", error.msg)
        raise InputError(path, f"the XML is not well-formed ({cause})", _CURE, f"line {error.lineno}") from error


def _replace(text: str, pattern: str, repair: Callable[[re.Match[str]], str]) -> tuple[str, int, int]:
    """The text mended outside comments and CDATA, the number of changes and the line of the first."""
    changed: list[int] = []
    verbatim = [found.span() for found in re.finditer(_VERBATIM, text)][::-1]

    def mend(found: re.Match[str]) -> str:
        while verbatim and verbatim[-1][1] <= found.start():
            verbatim.pop()
        mended = found[0] if verbatim and verbatim[-1][0] <= found.start() else repair(found)
        if mended != found[0]:
            changed.append(found.start())
        return mended

    return re.sub(pattern, mend, text), len(changed), line_at(text, changed[0]) if changed else 0


def _drop_stray_text(root: etree._Element, path: Path, notices: list[Notice]) -> None:
    """Punctuation between elements says nothing. Words there may be a value, so they are an error."""
    lines = []
    for element in root.xpath(
        "descendant-or-self::*[* and text()[normalize-space()]][not(ancestor-or-self::*[@rdf:parseType='Literal'])]",
        namespaces={"rdf": RDF},
    ):
        for node, side in [(element, "text"), *((child, "tail") for child in element)]:
            stray = (getattr(node, side) or "").strip()
            if re.search(r"\w", stray):
                cure = "Put it inside a property, or write markup within a text as &lt; and &gt;."
                raise InputError(path, f"the text “{stray[:40]}” stands between tags", cure, f"line {node.sourceline}")
            if stray:
                setattr(node, side, None)
                lines.append(node.sourceline)
    if lines:
        notices.append(Notice("xml-stray-punctuation", f"{path.name}, line {lines[0]}", number=len(lines)))


def _trim_uris(root: etree._Element, path: Path, notices: list[Notice]) -> None:
    """A space before a URI would make it a relative one."""
    padded = [
        value
        for name in ("about", "resource")
        for value in root.xpath(f".//@rdf:{name}[. != normalize-space()]", namespaces={"rdf": RDF})
        if value != value.strip()
    ]
    for value in padded:
        value.getparent().set(value.attrname, value.strip())
    if padded:
        notices.append(
            Notice("uris-trimmed", f"{path.name}, line {padded[0].getparent().sourceline}", number=len(padded))
        )


def _faulty_line(root: etree._Element, base: str) -> int:
    """The RDF parser gives no line, so each description is tried alone."""
    for description in root:
        alone = etree.Element(root.tag, root.attrib, root.nsmap)
        alone.append(copy.deepcopy(description))
        try:
            _quads(alone, base)
        except SyntaxError:
            return int(description.sourceline)
    return int(root.sourceline)
