"""One tiddler for each individual, with its predicates as fields and its classes as tags, and one for each class.

The data goes into fields only. The templates show fields as plain text, and no tiddler's WikiText holds any of it.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import orjson

from alignment.model import aat
from alignment.model.relation import SKOS
from alignment.model.vocabulary import Statement
from alignment.records.archive import naming
from alignment.records.archive.dataset import Dataset
from alignment.records.archive.naming import IRI, KIND, LABEL, Tiddler, title_list
from alignment.thesaurus.ontologies import names, ontology
from alignment.thesaurus.ontologies.names import LANGUAGE, is_blank
from alignment.thesaurus.ontologies.ontology import SAME, SUBCLASS
from alignment.thesaurus.rdf.terms import RDFS, language_of

SYSTEM = "$:/archive/"
# Core templates run a caption as WikiText, so it only points to the field that holds the label.
CAPTION = f'<$view field="{LABEL}"/>'
_OF_CLASSES = (RDFS + "label", RDFS + "comment", SKOS + "definition", SUBCLASS)
_STANDS_FOR_A_LABEL = ("textualValue", "location", "normalizedValue")


class AatLink(NamedTuple):
    relation: str
    uri: str
    label: str


def as_json(value: object) -> str:
    return orjson.dumps(value).decode()


def made(title: str, kind: str, label: str, **fields: str) -> Tiddler:
    """A tiddler with the archive's own fields, without those that are empty."""
    own = {f"archive-{name}": value for name, value in fields.items() if value}
    return {"title": title, KIND: kind, LABEL: label, "caption": CAPTION, **own}


class Tiddlers:
    def __init__(
        self, dataset: Dataset, links: Mapping[str, Sequence[AatLink]], earlier: Mapping[str, str], lang: str = ""
    ) -> None:
        """`links` is by `names.loose_uri`; `earlier` has the titles of the last build, by IRI."""
        self.dataset, self._links, self._languages = dataset, links, (lang,) if lang else ()
        self.uses = Counter(x for uri in dataset.described for x in dataset.types(uri))
        linked = (x for x in sorted(dataset.ontology.classes) if names.loose_uri(x) in links)
        shown = [*(uri for uri, _ in self.uses.most_common()), *linked]
        above = (x for uri in shown for x in dataset.ontology.superclasses(uri) if not x.startswith(LANGUAGE))
        self.classes = dict.fromkeys([*shown, *above])
        self._said = {uri: dataset.said(uri) for uri in dataset.described}
        for uri in self.classes:
            self._said[uri] = [x for x in dataset.said(uri) if x.predicate in _OF_CLASSES and not is_blank(x.value)]
        for each in dataset.graph.using[SAME]:
            if aat.to_uri(each.subject) and each.value in self._said:
                self._said[each.value].append(Statement(each.value, SAME, each.subject))
        self.titles = naming.titles(self._wanted_titles(), earlier)
        counts = Counter(x.predicate for said in self._said.values() for x in said)
        self.fields = naming.fields(sorted(counts, key=lambda uri: (-counts[uri], uri)))
        self.by_uri = {uri: self._tiddler(uri) for uri in self.titles}
        self._add_backlinks()

    def label(self, uri: str) -> str:
        return self.by_uri[uri][LABEL] if uri in self.by_uri else self._label(uri)

    def listed(self, uris: Sequence[str]) -> str:
        return title_list(self.titles[uri] for uri in uris if uri in self.titles)

    def all(self) -> list[Tiddler]:
        label = self.dataset.ontology.label
        legend = {
            name: label(uri, self._languages) if self.dataset.graph.values(uri, RDFS + "label") else label(uri).lower()
            for uri, name in self.fields.items()
        }
        data = [
            {"title": SYSTEM + title, KIND: "data", "type": "application/json", "text": as_json(content)}
            for title, content in (("fields", legend), ("predicates", {b: a for a, b in self.fields.items()}))
        ]
        return [*self.by_uri.values(), *data]

    def _wanted_titles(self) -> dict[str, str]:
        """The namespace with the most individuals has the first claim on a name."""
        dataset = self.dataset
        sizes = Counter(names.split(uri)[0] for uri in dataset.described)
        named = sorted((x for x in dataset.described if not is_blank(x)), key=lambda x: (-sizes[names.split(x)[0]], x))
        wanted = {uri: naming.tail(uri) for uri in (*named, *self.classes, *dataset.mentioned)}
        for uri in dataset.described:
            owner = wanted.setdefault(uri, naming.tail(next(iter(dataset.types(uri)), "unnamed")))
            for each in self._said[uri]:
                if each.tag is None and is_blank(each.value):
                    wanted.setdefault(each.value, f"{owner[:80]}-{naming.tail(each.predicate)}")
        return wanted

    def _label(self, uri: str) -> str:
        said = self.dataset.graph.about.get(uri, ())
        if ontology.texts(said, RDFS + "label", SKOS + "prefLabel") or ontology.titles(said):
            return self.dataset.ontology.label(uri, self._languages)
        # RiC-O can also give a name or a title as a resource of its own.
        named = [x.value for x in said if x.tag is None and x.predicate.endswith(("Name", "Title"))]
        for each in (*(x for node in named for x in self.dataset.graph.about.get(node, ())), *said):
            if each.tag is not None and each.value.strip() and each.predicate.endswith(_STANDS_FOR_A_LABEL):
                return " ".join(each.value.split())
        tail = self.titles[uri] if is_blank(uri) else naming.tail(uri)
        if is_blank(uri) or (uri not in self.uses and any(map(str.isdigit, tail))):
            return tail
        return names.words(uri).lower() if tail[:1].islower() else names.words(uri)

    def _tiddler(self, uri: str) -> Tiddler:
        values = defaultdict(list)
        for each in self._said.get(uri, ()):
            values[self.fields[each.predicate]].append(each)
        linking = [name for name, said in values.items() if all(each.tag is None for each in said)]
        kind = "type" if uri in self.classes else "thing" if uri in self._said else "mention"
        links = [each._asdict() for each in self._links.get(names.loose_uri(uri), ())]
        tiddler = made(
            self.titles[uri],
            kind,
            self._label(uri),
            fields=title_list(values),
            links=title_list(linking),
            aat=as_json(links) if links else "",
        )
        if not is_blank(uri):
            tiddler[IRI] = uri
        if kind == "thing" and (tags := self.listed(self.dataset.types(uri))):
            tiddler["tags"] = tags
        for name, said in values.items():
            said.sort(key=lambda each: language_of(each) not in self._languages)
            texts = [self.titles.get(x.value, x.value) if x.tag is None else x.value for x in said]
            tiddler[name] = title_list(texts) if name in linking else "\n".join(dict.fromkeys(texts))
        return tiddler

    def _add_backlinks(self) -> None:
        pointing: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        for uri, said in self._said.items():
            for each in said:
                if each.tag is None and each.value in self.by_uri:
                    pointing[each.value][self.fields[each.predicate]].append(uri)
        for uri, by_field in pointing.items():
            self.by_uri[uri]["archive-from"] = as_json({name: self.listed(x) for name, x in by_field.items()})
