"""MARC 21 authority records, as XML or in the binary form: 1XX is the term, 4XX a synonym, 5XX a link."""

import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from alignment.model import aat
from alignment.model.errors import InputError
from alignment.model.notice import Notice
from alignment.thesaurus import languages
from alignment.thesaurus.systems import elements
from alignment.thesaurus.tables.shapes.records import Record

NAME = "MARC 21 authority records"

_NOTES = {
    "677": "definition",
    "680": "scope-note",
    "667": "editorial-note",
    "678": "note",
    "681": "example",
    "682": "change-note",
    "688": "history-note",
    "670": "source",
}
_KEPT = {"053": "LC class", "065": "class", "080": "UDC class", "083": "Dewey class", "675": "sources without the term"}
_BY_CODE = {"g": "parent", "h": "child"}  # the first letter of subfield w
_BY_WORD = {
    "broader": "parent",
    "narrower": "child",
    "obal": "parent",
    "obge": "kind-of",
    "obpa": "part-of",
    "obin": "instance-of",
}
_MATCHES = {"=eq": "exact", "~eq": "close", "eq": "close", "bm": "broad", "nm": "narrow", "rm": "related"}
_NO_TERMS = ("d", "s", "x")  # the leader's marks of a deleted record


class _Field(NamedTuple):
    tag: str
    subfields: list[tuple[str, str]]

    def all(self, codes: str) -> list[str]:
        return [text.strip() for code, text in self.subfields if code and code in codes and text.strip()]

    @property
    def heading(self) -> str:
        """With its qualifier, and its subdivisions after two hyphens, as catalogues print it."""
        text = ""
        for code, part in self.subfields:
            if code.isalpha() and code not in "iwe" and (part := part.strip()):
                text += f"--{part}" if code in "vxyz" and text else f" ({part})" if code == "g" else f" {part}"
        return text.strip()

    @property
    def language(self) -> str:
        tags = (re.fullmatch(r"(?:language=|L:)?([A-Za-z]{2,3})", each) for each in self.all("9"))
        return next((languages.meant(found[1]) for found in tags if found), "")


class _Authority(NamedTuple):
    place: str
    leader: str
    control: dict[str, str]
    fields: list[_Field]

    @property
    def heading(self) -> str:
        return next((each.heading for each in self.fields if each.tag.startswith("1")), "")

    @property
    def uri(self) -> str:
        stated = (text for each in self.fields if each.tag == "024" for text in each.all("a0"))
        return next((text for text in stated if text.startswith("http") and not _is_elsewhere(text)), "")

    @property
    def numbers(self) -> list[str]:
        own = [text for each in self.fields if each.tag in ("010", "035") for text in each.all("a")]
        return [_number(each) for each in (self.control.get("001", ""), *own, self.uri) if each]


def records(root: elements.Element, path: Path, notices: list[Notice]) -> list[Record]:
    def read(element: elements.Element) -> _Authority:
        control = {x.get("tag", ""): x.text or "" for x in elements.children(element, "controlfield")}
        fields = [
            _Field(x.get("tag", ""), [(part.get("code", ""), elements.text(part)) for part in x])
            for x in elements.children(element, "datafield")
        ]
        leader = next((x.text or "" for x in elements.children(element, "leader")), "")
        return _Authority(elements.place(element), leader, control, fields)

    return _records([x for x in map(read, root.iter("{*}record")) if x.fields], path, notices)


def binary_records(data: bytes, path: Path, notices: list[Notice]) -> list[Record]:
    import pymarc

    def read() -> Iterator[_Authority]:
        reader = pymarc.MARCReader(io.BytesIO(re.sub(rb"\x1d[\s\x1a]+", b"\x1d", data)), hide_utf8_warnings=True)
        for number, record in enumerate(reader, 1):
            if record is None:
                cause = f"the MARC record is damaged ({reader.current_exception})"
                raise InputError(path, cause, "Export the file again, best as MARCXML.", f"record {number}")
            control = {x.tag: x.data or "" for x in record.fields if x.is_control_field()}
            fields = [_Field(x.tag, [(part.code, part.value) for part in x.subfields]) for x in record.fields]
            yield _Authority(f"record {number}", str(record.leader), control, [x for x in fields if x.subfields])

    return _records(list(read()), path, notices)


def _records(found: list[_Authority], path: Path, notices: list[Notice]) -> list[Record]:
    if found and all(each.leader[6:7] not in ("z", "", " ") for each in found):
        cure = "Export the authority records, which hold the terms."
        raise InputError(path, "these MARC records are not authority records", cure)
    usable = [bool(x.heading) and x.leader[5:6] not in _NO_TERMS and x.leader[6:7] in ("z", "", " ") for x in found]
    kept = [each for each, use in zip(found, usable, strict=True) if use]
    if len(kept) < len(found):
        notices.append(Notice("records-skipped", found[usable.index(False)].place, number=len(found) - len(kept)))
    ids = {number: each.uri or each.control.get("001", "").strip() for each in kept for number in each.numbers}
    unread: Counter[str] = Counter()
    made = [_record(each, ids, unread) for each in kept]
    if unread:
        notices.append(Notice("fields-not-read", path.name, fields=sorted(unread)))
    return made


def _record(authority: _Authority, ids: dict[str, str], unread: Counter[str]) -> Record:
    record, number = Record(authority.place), authority.control.get("001")
    record.add("id", authority.uri or number)
    record.add("notation", number if authority.uri else "")
    usual = next((languages.meant(text) for x in authority.fields if x.tag == "040" for text in x.all("b")), "")
    for field in authority.fields:
        lang = field.language or usual
        if field.tag.startswith("1"):
            record.add("label", field.heading, lang)
        elif field.tag.startswith("4"):
            record.add("synonym", field.heading, lang)
        elif field.tag.startswith("5"):
            known = (ids[key] for key in map(_number, field.all("0")) if key in ids)
            record.add(_relation(field), next(known, "") or field.heading, lang)
        elif field.tag.startswith("7") and (uris := list(_links(field))):
            said = [_MATCHES.get(x.lower()) or re.sub(r".*[#:]|Match", "", x) for x in field.all("4")]
            record.add(f"{next((x for x in said if x in _MATCHES.values()), 'close')}-match", uris[0])
        elif field.tag.startswith("7") and field.language and field.language != usual:
            record.add("label", field.heading, field.language)
        elif field.tag == "024":
            for uri in filter(_is_elsewhere, _links(field, "a0")):
                record.add("close-match", uri)
        elif field.tag in _NOTES:
            record.add(_NOTES[field.tag], " ".join(field.all("aib")), "" if field.tag == "670" else lang)
        elif field.tag in _KEPT:
            record.keep(_KEPT[field.tag], " ".join(field.all("ab")))
        elif field.tag >= "100":
            unread[field.tag] += 1
    return record


def _relation(field: _Field) -> str:
    words = (_BY_WORD.get(re.sub(".*[#/:]", "", each)) for each in field.all("4"))
    return next(filter(None, words), "") or _BY_CODE.get("".join(field.all("w"))[:1], "related")


def _links(field: _Field, codes: str = "01") -> Iterable[str]:
    for text in field.all(codes):
        plain = re.sub(r"^\(.*?\)\s*(aat)?", "", text)
        of_aat = "aat" in " ".join([text, *field.all("2")]).lower() and aat.to_uri(plain)
        if of_aat or plain.startswith("http"):
            yield of_aat or plain


def _is_elsewhere(uri: str) -> bool:
    return bool(re.search(r"getty\.edu|wikidata\.org|viaf\.org", uri))


def _number(text: str) -> str:
    """A control number without the agency before it, and without the spaces that pad it."""
    return re.sub(r"^\(.*?\)|\s", "", text)
