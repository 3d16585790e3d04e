"""Reading XML elements by their plain names, whatever the namespace."""

from collections.abc import Iterator
from typing import TypeAlias

from lxml import etree

Element: TypeAlias = etree._Element


def name(element: Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def children(element: Element, wanted: str) -> Iterator[Element]:
    return (child for child in element if name(child) == wanted)


def text(element: Element, wanted: str = "") -> str:
    """Of the element itself, or of its first child of that name."""
    found = next(children(element, wanted), None) if wanted else element
    return "" if found is None else "".join(found.itertext()).strip()


def place(element: Element) -> str:
    return f"line {element.sourceline}"
