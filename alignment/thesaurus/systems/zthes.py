"""Zthes in XML, as TemaTres and other thesaurus tools write it: a record for each term, preferred or not."""

from pathlib import Path

from alignment.model.notice import Notice
from alignment.thesaurus import languages
from alignment.thesaurus.systems import elements
from alignment.thesaurus.tables.shapes.records import Record

NAME = "Zthes"

_RELATIONS = {"BT": "parent", "NT": "child", "RT": "related", "USE": "use", "BTG": "kind-of", "BTP": "part-of"}
_RELATIONS |= {"BTI": "instance-of", "NTG": "child", "NTI": "child"}
_NOTES = {"definition": "definition", "history": "history-note", "editorial": "editorial-note", "source": "source"}
_READ = ("termId", "termName", "termQualifier", "termLanguage", "termNote", "relation")


def records(root: elements.Element, path: Path, notices: list[Notice]) -> list[Record]:
    terms = [x for x in root.iter() if elements.name(x) != "relation" and elements.text(x, "termName")]
    kept = [
        x for x in terms if "delete" not in (elements.text(x, "termStatus") + elements.text(x, "termUpdate")).lower()
    ]
    if len(kept) < len(terms):
        first = next(x for x in terms if x not in kept)
        notices.append(Notice("records-skipped", elements.place(first), number=len(terms) - len(kept)))
    known = {elements.text(each, "termId"): each for each in kept}
    known.pop("", None)
    made = {each: _record(each, known) for each in kept}
    for term in kept:
        for relation in elements.children(term, "relation"):
            # A non-preferred term may have a record that does not lead back.
            other = known.get(elements.text(relation, "termId"))
            if _kind(relation) == "UF" and other is not None and elements.text(other, "termType") == "ND":
                made[other].add("use", elements.text(term, "termId") or _name(term))
    return list(made.values())


def _record(term: elements.Element, known: dict[str, elements.Element]) -> Record:
    record, lang = Record(elements.place(term)), languages.meant(elements.text(term, "termLanguage"))
    record.add("id", elements.text(term, "termId"))
    record.add("label", _name(term), lang)
    for note in elements.children(term, "termNote"):
        label = note.get("label", "").lower()
        record.add(
            next((role for word, role in _NOTES.items() if word in label), "scope-note"), elements.text(note), lang
        )
    for relation in elements.children(term, "relation"):
        kind, key = _kind(relation), elements.text(relation, "termId")
        written = relation if known.get(key) is None else known[key]
        own = languages.meant(elements.text(written, "termLanguage"))
        if kind == "UF":
            record.add("synonym", _name(written), own or lang)
        elif kind == "LE" and own and own != lang and key not in known:
            record.add("label", _name(relation), own)
        elif kind in _RELATIONS and not elements.text(relation, "sourceDb"):
            record.add(_RELATIONS[kind], key if key in known else _name(relation) or key, lang)
        elif kind == "LE" and key in known:
            record.add("related", key, lang)
        else:
            record.keep(f"relation {kind}", _name(relation) or key)
    for child in term:
        if elements.name(child) not in _READ and not len(child):
            record.keep(elements.name(child), elements.text(child))
    return record


def _kind(relation: elements.Element) -> str:
    return elements.text(relation, "relationType").upper()


def _name(term: elements.Element) -> str:
    qualifier = elements.text(term, "termQualifier")
    return elements.text(term, "termName") + (f" ({qualifier.strip('()')})" if qualifier else "")
