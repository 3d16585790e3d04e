"""A dataset with its ontology: the individuals to publish, and what is wrong between the two."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path

from rapidfuzz import fuzz, process

from alignment.model import aat
from alignment.model.errors import InputError
from alignment.model.notice import Notice
from alignment.model.vocabulary import Statement, reachable
from alignment.thesaurus.ontologies import names
from alignment.thesaurus.ontologies.names import LANGUAGE, is_blank, split
from alignment.thesaurus.ontologies.ontology import SUBCLASS, THESAURUS, Ontology, is_relation
from alignment.thesaurus.rdf import reading
from alignment.thesaurus.rdf.terms import OWL, RDF, RDFS, TYPE


class Dataset:
    def __init__(self, statements: Iterable[Statement]) -> None:
        self.ontology = Ontology(statements)
        self.graph = self.ontology.graph
        self.near_misses: list[Notice] = []  # in the files, whether or not they were joined
        self._types: dict[str, list[str]] = {}

    def said(self, uri: str) -> list[Statement]:
        """About a resource, without its classes, and with the items of each RDF list as values."""
        found = []
        for each in self.graph.about.get(uri, ()):
            if each.tag is None and is_blank(each.value) and self.graph.values(each.value, RDF + "first"):
                found += [each._replace(value=x.value, tag=x.tag) for x in self._items(each.value)]
            elif each.predicate != TYPE:
                found.append(each)
        return found

    def types(self, uri: str) -> list[str]:
        if uri not in self._types:
            stated = (each.value for each in self.graph.values(uri, TYPE) if each.tag is None)
            self._types[uri] = [x for x in stated if not x.startswith(("_:", *LANGUAGE))]
        return self._types[uri]

    @cached_property
    def described(self) -> list[str]:
        """Whatever the files describe that is not part of the ontology's own structure."""
        ontology, graph = self.ontology, self.graph
        structure = {*ontology.classes, *ontology.properties, *graph.instances(OWL + "Ontology", RDFS + "Datatype")}
        structure.update(graph.subjects(SUBCLASS))
        named = [
            uri
            for uri in graph.about
            if uri not in structure
            and not uri.startswith((*LANGUAGE, *THESAURUS))
            and not aat.to_uri(uri)
            and (not is_blank(uri) or self.types(uri))
        ]

        def nested(uri: str) -> list[str]:
            return [x.value for x in self.said(uri) if x.tag is None and is_blank(x.value)] if uri else named

        return reachable("", nested)

    @cached_property
    def mentioned(self) -> list[str]:
        """Individuals of the dataset's own namespaces that it points to and does not describe."""
        spaces = {split(uri)[0] for uri in self.described}
        values = (
            x.value for uri in self.described for x in self.said(uri) if x.tag is None and is_relation(x.predicate)
        )
        known = {*self.graph.about, *self.ontology.classes, *self.described}
        return [x for x in dict.fromkeys(values) if x not in known and split(x)[0] in spaces and not aat.to_uri(x)]

    def strays(self) -> dict[str, str]:
        """Undescribed names, and the one individual that each may mean: in other capitals, or in the ontology."""
        spaces = {split(uri)[0] for uri in self.ontology.declared}
        alike = defaultdict(list)
        for uri in self.described:
            alike[uri.casefold()].append(uri)
            if split(uri)[0] in spaces:
                alike[split(uri)[1]].append(uri)
        found = {uri: alike[uri.casefold()] or alike[split(uri)[1]] for uri in self.mentioned}
        return {uri: meant[0] for uri, meant in found.items() if len(meant) == 1}

    def undefined(self) -> list[str]:
        """Classes and properties that the data takes from one of the given ontologies, which lacks them."""
        ontology = self.ontology
        spaces = {names.loose(uri) for uri in self.graph.instances(OWL + "Ontology")}
        found = []
        for used, defined in (
            ({x for uri in self.described for x in self.types(uri)}, ontology.declared),
            ({x.predicate for uri in self.described for x in self.said(uri)}, ontology.properties),
        ):
            tails = defaultdict(set)
            for space, tail in map(split, defined):
                tails[names.loose(space)].add(tail)
            for space, tail in sorted(map(split, used)):
                own = tails[names.loose(space)]
                if names.loose(space) in spaces and own and tail not in own:
                    like = process.extractOne(tail, sorted(own), scorer=fuzz.ratio, score_cutoff=85)
                    found.append(f"{tail} (perhaps {like[0]})" if like else tail)
        return found

    def _items(self, head: str) -> list[Statement]:
        rest = reachable(head, lambda cell: (each.value for each in self.graph.values(cell, RDF + "rest")))
        return [each for cell in (head, *rest) for each in self.graph.values(cell, RDF + "first")]


def read(files: Sequence[Path], join: bool, notices: list[Notice]) -> Dataset:
    stated = reading.statements(files, "archive", notices)
    misses = names.near_misses(stated)
    dataset = joined = Dataset(names.joined(stated, misses))
    found, strays = [each.notice for each in misses], joined.strays()
    by_spaces = defaultdict(list)
    for uri, meant in strays.items():
        by_spaces[split(uri)[0], split(meant)[0]].append(split(uri)[1])
    for (written, meant), tails in by_spaces.items():
        code = "names-in-other-capitals" if written == meant else "names-described-elsewhere"
        found.append(Notice(code, written=written, meant=meant, number=len(tails), names=_some(tails)))
    if join and strays:
        dataset = Dataset(names.renamed(joined.graph.statements, strays))
    elif misses and not join:
        dataset = Dataset(stated)
    dataset.near_misses = found
    if not dataset.described:
        cure = "Give the dataset's file beside the ontology's."
        raise InputError(", ".join(map(str, files)), "there are no individuals to publish", cure)
    if undefined := dataset.undefined():
        notices.append(Notice("archive-undefined", names=_some(undefined, 20)))
    if undescribed := [split(uri)[1] for uri in dataset.mentioned if uri not in strays]:
        notices.append(Notice("archive-undescribed", number=len(undescribed), names=_some(undescribed)))
    if absent := [uri for uri in dataset.ontology.imports if uri not in dataset.graph.about]:
        notices.append(Notice("archive-imports", uris=_some(absent)))
    return dataset


def _some(items: Iterable[str], most: int = 5) -> str:
    listed = list(items)
    return ", ".join(listed[:most]) + (", …" if listed[most:] else "")
