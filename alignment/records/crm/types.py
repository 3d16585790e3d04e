"""The instances of E55 Type: an authority's concept, the workspace's concept with its links, or a plain name."""

from alignment.model import aat
from alignment.model.notice import Notice
from alignment.model.relation import SKOS
from alignment.model.vocabulary import PLACEHOLDER_ROOT
from alignment.records.crm.report import Report
from alignment.records.crm.triples import LABEL, A, Triple, literal
from alignment.records.terms import Node, Resolver, Term

_REMEMBERED = 50_000


class Types:
    """Without a resolver, no term is looked up."""

    def __init__(self, resolver: Resolver | None, report: Report) -> None:
        self._resolver, self._report = resolver, report
        self._labels: dict[str, str] = {}
        self._described: set[tuple[str, ...]] = set()

    def nodes(
        self, term: Term, lang: str, own: str, classes: tuple[str, ...], look_up: bool, triples: list[Triple], file: str
    ) -> list[str]:
        """What a term stands for; `own` if nothing else. Each is described in `triples` when it is first met."""
        if term.uri:
            return [self._describe(f"<{term.uri}>", classes, self._cited(term, file), "", triples)]
        if not (look_up and self._resolver):
            return [self._describe(own, classes, term.text, lang, triples)]
        readings = self._resolver.read(term.text)
        concepts = [node for reading in readings for node in reading.nodes]
        found = [self._concept(node, classes, triples) for node in concepts]
        if not any(reading.concepts for reading in readings):
            self._report.unresolved.add(term)
            return [self._describe(own, classes, term.text, lang, triples), *found]
        if not any(map(self._resolver.is_linked, readings)):
            self._report.unmapped.add(term._replace(field=concepts[0].vocabulary))
        return found

    def _cited(self, term: Term, file: str) -> str:
        target = self._resolver.target if self._resolver else None
        if target is None or target.name != aat.NAME or not term.uri.startswith(aat.NAMESPACE):
            return term.text
        short = term.uri.removeprefix(aat.NAMESPACE)
        if term.uri not in target:
            self._report.note(Notice("crm-unknown-aat-ids"), short, file)
            return term.text
        if target[term.uri].obsolete:
            self._report.note(Notice("crm-obsolete-aat-ids"), short, file)
        if term.uri not in self._labels:
            self._labels[term.uri] = target.label(term.uri, ["en"])
        return self._labels[term.uri]

    def _concept(self, node: Node, classes: tuple[str, ...], triples: list[Triple]) -> str:
        assert self._resolver
        vocabulary, target = self._resolver.vocabularies[node.vocabulary], self._resolver.target
        subject = f"<{vocabulary.public_uri(node.uri)}>"
        if (subject, *classes) not in self._described:
            if vocabulary.public_uri(node.uri).startswith(PLACEHOLDER_ROOT):
                self._report.placeholders.add(vocabulary.name)
            label = vocabulary[node.uri].best_label([vocabulary.settings.language])
            self._describe(subject, (*classes, f"<{SKOS}Concept>"), label.text, label.lang, triples)
            self._described.add((subject, *classes))
            for relation, uri in self._resolver.links(node):
                assert target is not None
                if target.public_uri(uri).startswith(PLACEHOLDER_ROOT):
                    self._report.placeholders.add(target.name)
                triples.append((subject, f"<{relation.uri}>", f"<{target.public_uri(uri)}>"))
                self._describe(f"<{target.public_uri(uri)}>", (), target.label(uri, ["en"]), "", triples)
        return subject

    def _describe(self, subject: str, classes: tuple[str, ...], label: str, lang: str, triples: list[Triple]) -> str:
        if (subject, *classes) not in self._described:
            # To say a thing again does no harm, and keeps this from growing.
            if len(self._described) > _REMEMBERED:
                self._described.clear()
            self._described.add((subject, *classes))
            triples += [(subject, A, each) for each in classes]
            triples += [(subject, LABEL, literal(label, lang))] * bool(label)
        return subject
