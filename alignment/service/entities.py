"""A vocabulary as the Reconciliation API sees it: entities, their types and their properties."""

import html
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from alignment.exchange.statement import namespace_of, title_of
from alignment.model import aat
from alignment.model.concept import Concept, Label, RecordType, primary_language
from alignment.model.vocabulary import Vocabulary, reachable
from alignment.service.queries import BadRequest

Json = dict[str, Any]

# Every entity has this type, so that OpenRefine's first guess at a column's type excludes nothing.
ANY = {"id": "concept", "name": "Any concept"}
PROPERTIES = {
    "uri": "URI",
    "prefLabel": "Preferred label",
    "altLabel": "Other labels",
    "markedLabel": "Labels that Getty marks as offensive, historical or the like",
    "language": "Language of the preferred label",
    "scopeNote": "Scope note",
    "broader": "Broader concepts",
    "narrower": "Narrower concepts",
    "distinguishedFrom": "Concepts that Getty distinguishes it from",
    "path": "Path",
    "hierarchy": "Facets and hierarchies",
    "recordType": "Record type",
    "replacedBy": "Replaced by",
}
_STYLE = "body{font:14px/1.4 system-ui,sans-serif;margin:10px}p{margin:6px 0}small{color:#555}"


class Entities:
    def __init__(self, vocabulary: Vocabulary, lang: str = "") -> None:
        """Names and notes are in `lang`, where the vocabulary has them so and a request asks for no other."""
        self.vocabulary, self.lang = vocabulary, lang
        self.is_aat = vocabulary.name == aat.NAME
        self.title = title_of(vocabulary)
        public = {vocabulary.public_uri(uri): uri for uri in vocabulary.concepts}
        namespaces = set(map(namespace_of, public))
        self.namespace = namespaces.pop() if len(namespaces) == 1 else ""
        self._uris = {address.removeprefix(self.namespace): uri for address, uri in public.items()}

    def id(self, uri: str) -> str:
        return self.vocabulary.public_uri(uri).removeprefix(self.namespace)

    def uri(self, identifier: str) -> str | None:
        """The concept with this id or URI."""
        address = (self.is_aat and aat.to_uri(identifier)) or identifier
        return self._uris.get(address.removeprefix(self.namespace))

    def named(self, uri: str, language: str = "") -> Json:
        return {"id": self.id(uri), "name": self.vocabulary.label(uri, self._languages(language))}

    def described(self, uri: str, language: str = "") -> Json:
        kind, path = self.vocabulary[uri].type, self.vocabulary.path(uri)
        marks = [] if kind is RecordType.CONCEPT else [f"[{kind}]"]
        if heirs := self.heirs(uri):
            marks.append(f"Replaced by {'; '.join(self.named(each, language)['name'] for each in heirs)}.")
        above = " ‹ ".join(self.named(each, language)["name"] for each in path[:-4:-1])
        others = "; ".join(each["name"] for each in self.values(uri, "distinguishedFrom", language))
        caution = f"(not to be confused with {others})" if others else ""
        return self.named(uri, language) | {"description": " ".join(filter(None, [*marks, above, caution]))}

    def heirs(self, uri: str) -> list[str]:
        """The current concepts that replace an obsolete one, also by way of others."""
        vocabulary = self.vocabulary

        def replacements(each: str) -> Sequence[str]:
            return vocabulary[each].replaced_by if each in vocabulary and vocabulary[each].obsolete else ()

        return [each for each in reachable(uri, replacements) if each in vocabulary and not vocabulary[each].obsolete]

    def _languages(self, asked: str) -> tuple[str, ...]:
        return tuple(filter(None, (asked, self.lang)))

    @cached_property
    def tops(self) -> list[str]:
        """The AAT's facets, or another vocabulary's top concepts that have any below them."""
        vocabulary = self.vocabulary
        roots = [uri for uri in vocabulary.roots if vocabulary.children(uri)]
        near = [uri for root in roots for uri in (root, *vocabulary.children(root))]
        return [uri for uri in dict.fromkeys(near) if vocabulary[uri].type is RecordType.FACET] or roots

    @cached_property
    def types(self) -> dict[str, None]:
        """The tops, and the hierarchies below them."""
        found = list(self.tops)
        for uri in found:
            below = self.vocabulary.children(uri)
            found += [
                each for each in below if self.vocabulary[each].type is RecordType.HIERARCHY and each not in found
            ]
        return dict.fromkeys(found)

    def types_of(self, uri: str) -> list[Json]:
        return [self.named(each) for each in self.vocabulary.ancestors(uri) if each in self.types]

    def values(self, uri: str, name: str, language: str = "") -> list[Json]:
        """A property's values. With a language, labels and notes in other languages are left out."""
        vocabulary, languages = self.vocabulary, self._languages(language)
        concept = vocabulary[uri]

        def fits(tag: str) -> bool:
            return not language or primary_language(tag or vocabulary.settings.language) == primary_language(language)

        match name:
            case "broader":
                return [self.named(parent.uri, language) for parent in vocabulary.parents(uri)]
            case "narrower":
                return [self.named(child, language) for child in vocabulary.children(uri)]
            case "replacedBy":
                return [self.named(heir, language) for heir in self.heirs(uri)]
            case "distinguishedFrom":
                return [self.named(each, language) for each in concept.distinguished_from if each in vocabulary]
            case "hierarchy":
                return self.types_of(uri)
            case "uri":
                texts = [vocabulary.public_uri(uri)]
            case "prefLabel" | "language":
                label = concept.best_label((*languages, vocabulary.settings.language))
                text = label.text if name == "prefLabel" else label.lang or vocabulary.settings.language
                texts = [text] if text and fits(label.lang) else []
            case "altLabel":
                plain = (each for each in concept.labels if not _marks(concept, each))
                texts = [each.text for each in plain if each.kind == "alt" and fits(each.lang)]
            case "markedLabel":
                marked = (each for each in concept.labels if _marks(concept, each) and fits(each.lang))
                texts = [f"{each.text} [{_marks(concept, each)}]" for each in marked]
            case "scopeNote":
                note = concept.best_note(languages)
                texts = [note.text] if note and fits(note.lang) else []
            case "path":
                texts = [" > ".join(vocabulary.label(each, languages) for each in (*vocabulary.path(uri), uri))]
            case _:
                texts = [concept.type]
        return [{"str": text} for text in dict.fromkeys(texts)]

    def extend(self, ids: Sequence[str], wanted: Sequence[tuple[str, str]]) -> Json:
        for name, _ in wanted:
            if name not in PROPERTIES:
                raise BadRequest(f"“{name[:40]}” is not a property. Choose from: {', '.join(PROPERTIES)}.")
        linked = ("broader", "narrower", "hierarchy", "replacedBy", "distinguishedFrom")
        meta = [
            {"id": name, "name": PROPERTIES[name]} | ({"type": ANY} if name in linked else {}) for name, _ in wanted
        ]
        uris = {identifier: self.uri(identifier) for identifier in ids}
        rows = {
            identifier: {name: self.values(uri, name, language) if uri else [] for name, language in wanted}
            for identifier, uri in uris.items()
        }
        return {"meta": meta, "rows": rows}

    def page(self, identifier: str) -> str:
        """A small HTML page that loads nothing else."""
        uri = self.uri(identifier)
        if not uri:
            raise BadRequest(f"“{identifier[:80]}” is not an id in {self.title}.", 404)

        def text(name: str) -> str:
            return html.escape("; ".join(value["str"] for value in self.values(uri, name)[:12]))

        heirs = "; ".join(f"{each['name']} ({each['id']})" for each in self.values(uri, "replacedBy"))
        caution = f'<p dir="auto"><b>Replaced by {html.escape(heirs)}</b>' if heirs else ""
        if others := "; ".join(f"{each['name']} ({each['id']})" for each in self.values(uri, "distinguishedFrom")):
            caution += f'<p dir="auto"><b>Not to be confused with</b> {html.escape(others)}'
        return (
            f'<!doctype html><meta charset="utf-8"><title>{text("prefLabel")}</title><style>{_STYLE}</style>'
            f'<p dir="auto"><b>{text("prefLabel")}</b> <small>{html.escape(self.id(uri))}, {text("recordType")}</small>'
            f'{caution}<p dir="auto"><small>{text("path")}</small><p dir="auto">{text("scopeNote")}'
            f'<p dir="auto"><i>{text("altLabel")}</i><p dir="auto"><small>{text("markedLabel")}</small>'
            f"<p><small>{html.escape(aat.ATTRIBUTION if self.is_aat else self.title)}</small>"
        )


def _marks(concept: Concept, label: Label) -> str:
    flag = concept.flag_of(label)
    return ", ".join(flag.marks) if flag else ""
