"""The thesaurus database of Adlib and Axiell Collections, as adlibXML in its plain or its grouped form."""

from collections.abc import Iterator
from pathlib import Path

from alignment.model import aat
from alignment.model.notice import Notice
from alignment.thesaurus import languages
from alignment.thesaurus.systems import elements
from alignment.thesaurus.tables.shapes.records import Record

NAME = "Adlib XML"

_TEXTS = {"term": "label", "used_for": "synonym", "scope_note": "scope-note"}
_LINKS = {"broader_term": "parent", "narrower_term": "child", "related_term": "related", "use": "use"}
_LINKS |= {"equivalent_term": "related"}


def records(root: elements.Element, path: Path, notices: list[Notice]) -> list[Record]:
    found = [x for each in root.iter("{*}recordList") for x in elements.children(each, "record")]
    known = set(map(_priref, found)) - {""}
    return [_record(each, known) for each in found]


def _record(element: elements.Element, known: set[str]) -> Record:
    record = Record(elements.place(element))
    record.add("id", _priref(element))
    fields = list(_fields(element))
    for field in fields:
        name = elements.name(field)
        if name in _TEXTS:
            for text, lang in _values(field):
                record.add(_TEXTS[name], text, lang)
        elif name not in _LINKS and name != "priref" and not name.endswith(".lref"):
            text = next((text for text, _ in _values(field)), "")
            if "getty" in text + elements.text(field.getparent(), "source").lower() or _cites_aat(field):
                record.add("close-match", aat.to_uri(text))
            record.keep(name, text)
    for name, role in _LINKS.items():
        terms = [each for each in fields if elements.name(each) == name]
        keys = [elements.text(each) for each in fields if elements.name(each) == f"{name}.lref"]
        if not terms:
            for key in keys:
                record.add(role, key)
        for number, term in enumerate(terms):
            key = keys[number] if len(keys) == len(terms) else term.get("linkref") or _priref(term)
            record.add(role, key if key in known else next((text for text, _ in _values(term)), key))
    return record


def _cites_aat(field: elements.Element) -> bool:
    sources = elements.children(field.getparent(), "source")
    return elements.name(field) == "term.number" and any("aat" in elements.text(x).lower() for x in sources)


def _priref(element: elements.Element) -> str:
    return elements.text(element, "priref") or element.get("priref", "")


def _fields(element: elements.Element) -> Iterator[elements.Element]:
    """The grouped form wraps fields that belong together in an element whose name begins with a capital."""
    for child in element:
        if elements.name(child)[:1].isupper() and len(child) and child.find("{*}value") is None:
            yield from _fields(child)
        else:
            yield child


def _values(field: elements.Element) -> list[tuple[str, str]]:
    """A field's text in each language. A linked field may hold the other record, with its term."""
    for term in elements.children(field, "term"):
        return _values(term)
    values = list(elements.children(field, "value")) or [field]
    return [(text, languages.meant(x.get("lang"))) for x in values if (text := elements.text(x))]
