"""What the engine reads from a matched element or attribute, and which elements it has not read."""

import hashlib
import unicodedata
from collections import Counter
from functools import lru_cache
from typing import Any

from lxml import etree

from alignment.model.errors import AlignmentError
from alignment.records.crm import authorities
from alignment.records.crm.authorities import Reference
from alignment.records.mdl.paths import XPath
from alignment.thesaurus import languages
from alignment.thesaurus.rdf.terms import is_language_tag
from alignment.thesaurus.tables.table import tidy

Element = Any
_XML = "{http://www.w3.org/XML/1998/namespace}"
_ATTRIBUTES = etree.XPath("descendant-or-self::*/@*", smart_strings=False)
_HOLDING = etree.XPath("descendant-or-self::*[text()[normalize-space()] or (not(*) and @* and parent::*)]")
_LANGUAGES = etree.XPath("descendant-or-self::*[@xml:lang or @lang]")


class Match:
    """An attribute or a text is matched as an element that holds only that text."""

    __slots__ = ("_children", "_content", "_text", "element", "field", "is_attribute", "owner")

    def __init__(self, node: Any) -> None:
        self.is_attribute = getattr(node, "is_attribute", False)
        if isinstance(node, etree._Element):
            self.element, self.owner, self.field = node, node, str(node.tag)
        else:
            self.element = etree.Element("_")
            self.element.text = node if isinstance(node, str) else node[1]
            self.owner = node.getparent() if hasattr(node, "getparent") else self.element
            self.field = f"@{node.attrname.rpartition('}')[2]}" if self.is_attribute else self.owner.tag
        self._children: dict[str, list[Element]] | None = None
        self._content: str | None = None
        self._text: str | None = None

    def find(self, path: XPath) -> list[Any]:
        """Most rules name a child or attribute that is not there, which is far quicker to see without XPath."""
        if path.child:
            if self._children is None:
                self._children = {}
                for child in self.element:
                    self._children.setdefault(child.tag, []).append(child)
            if path.is_child or path.child not in self._children:
                return self._children.get(path.child, [])
        elif path.attribute and self.element.get(path.attribute) is None:
            return []
        return path.nodes(self.element)

    def text(self) -> str:
        if self._text is None:
            element = self.element
            self._text = tidy(" ".join(element.itertext()) if len(element) else element.text or "")
        return self._text

    def id(self) -> str:
        return (self.element.get("id") or self.element.get(_XML + "id") or "").strip()

    def content(self) -> str:
        """All its text and attributes, the same however the file is indented."""
        if self._content is None:
            element = self.element
            if len(element):
                text = etree.tostring(element, method="text", encoding="unicode", with_tail=False)
                parts = ["".join(text.split()), *sorted(_ATTRIBUTES(element))]
            else:
                parts = [self.text(), *sorted(element.values())]
            self._content = unicodedata.normalize("NFC", "\0".join(parts))
        return self._content

    def reference(self) -> Reference | None:
        """The authority that the element cites, or that a wrapper around it alone cites."""
        if self.is_attribute and self.field != "@refid":
            return None
        element = self.owner
        if (vocab := element.get("vocab")) is None:
            element = element.getparent()
            if element is None or (vocab := element.get("vocab")) is None or len(element) > 1:
                return None
        return authorities.reference(vocab, element.get("refid", ""), self.text())

    def reference_below(self) -> Reference | None:
        """An agent's id stands on its name."""
        cited = (Match(each).reference() for each in self.element if each.get("vocab"))
        return next((each for each in cited if each and each.names == "E39"), None)


def digest(text: str) -> str:
    return hashlib.blake2b(text.encode(), digest_size=8).hexdigest()


def languages_in(root: Element) -> dict[Element, str]:
    """The language of each element that states or inherits one."""
    found = {}
    for element in _LANGUAGES(root):
        found.update(dict.fromkeys(element.iter(), _language(element.get(_XML + "lang", element.get("lang")))))
    return found


def count_left(
    root: Element, records: set[Element], matched: set[Element], carried: set[Element], counts: Counter[str]
) -> None:
    """Counts the elements whose text went nowhere, and those with only attributes that nothing matched.

    A path starts at its record, so that it is the same in every wrapper.
    """
    for element in _HOLDING(root):
        if element in carried or (element in matched and not "".join(element.xpath("text()")).strip()):
            continue
        line = [element, *element.iterancestors()]
        if carried.isdisjoint(line):
            top = next((number for number, each in enumerate(line) if each in records), None)
            names = [each.tag for each in line[: None if top is None else top + 1]]
            counts["/" * (top is None) + "/".join(reversed(names))] += 1


@lru_cache(maxsize=256)
def _language(written: str) -> str:
    try:
        tag = languages.to_tag({"chi": "zh", "zho": "zh", "lat": "la", "jpn": "ja"}.get(written, written))
    except AlignmentError:
        return ""
    return tag if is_language_tag(tag) else ""
