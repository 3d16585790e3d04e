"""SKOS, SKOS-XL and ISO 25964 statements as a vocabulary. What has no field is kept as a statement."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path

from alignment.model import aat
from alignment.model.concept import Label, LinkKind, Note, StatedLink
from alignment.model.errors import InputError
from alignment.model.notice import Notice
from alignment.model.relation import SKOS, Relation
from alignment.model.vocabulary import Statement, Vocabulary, reachable
from alignment.thesaurus import identity
from alignment.thesaurus.draft import Draft
from alignment.thesaurus.rdf import accounting, literals, mending, parse, terms
from alignment.thesaurus.rdf.graph import DOWN, IMAGES, LABELS, MAPPINGS, NOTES, RELATIONS, UP, XL_LABELS, Graph
from alignment.thesaurus.rdf.terms import DC, DCT, FOAF, ISO, OWL, RDF, RDFS, TYPE, XL


def statements(files: Sequence[Path], name: str, notices: list[Notice]) -> list[Statement]:
    found: list[Statement] = []
    for number, path in enumerate(files):
        stated = parse.statements(path, notices, identity.root(name))
        if not stated:
            raise InputError(path, "the file is empty: it holds no RDF statements", "Check that it was exported whole.")
        found += _apart(stated, number)
    return mending.respelled(found, notices)


def read(stated: list[Statement], where: str, name: str, notices: list[Notice]) -> Vocabulary:
    found = stated + through_subproperties(stated)
    graph = Graph(found)
    if blank := {uri: graph.minted(uri, identity.root(name)) for uri in graph.concepts() if uri.startswith("_:")}:
        notices.append(Notice("concepts-without-uri", number=len(blank)))
        graph = Graph(identity.renamed_statements(found, blank))
    own = graph.concepts()
    if (linked := mending.with_links(graph, own, notices)) is not graph:
        graph, own = linked, linked.concepts()
    vocabulary = of_concepts(graph, mending.own_concepts(graph, own, notices), name, notices)
    concepts = vocabulary.concepts.values()
    described = graph.subjects(SKOS + "inScheme", SKOS + "hasTopConcept") or any(
        c.labels or c.parents for c in concepts
    )
    if any(each.predicate in MAPPINGS for each in found) and not described:
        then = Notice("only-mappings", then=Notice("load-these-mappings", name=name))
        raise InputError(where, "the file holds only mappings, no vocabulary", then)
    if not concepts:
        cure = "Export the vocabulary as SKOS or OWL. If this is a dataset, give its ontology's file too."
        raise InputError(where, "the RDF holds no concepts", cure)
    notices += accounting.account(vocabulary)
    return vocabulary


def of_concepts(graph: Graph, concepts: Sequence[str], name: str, notices: list[Notice]) -> Vocabulary:
    return _Reader(graph, concepts, notices).vocabulary(name)


def through_subproperties(statements: list[Statement]) -> list[Statement]:
    """What a publisher's own refinements of SKOS relations, synonyms and notes say in plain SKOS."""
    above = defaultdict(list)
    for each in statements:
        if each.predicate == RDFS + "subPropertyOf" and not each.subject.startswith((SKOS, ISO)):
            above[each.subject].append(each.value)
    known = {*RELATIONS, *MAPPINGS, *NOTES, *LABELS}
    plain = {own: [x for x in reachable(own, lambda x: above.get(x, ())) if x in known] for own in above}
    return [each._replace(predicate=general) for each in statements for general in plain.get(each.predicate, ())]


def _apart(statements: list[Statement], number: int) -> list[Statement]:
    """Blank nodes of different files are different resources."""
    if not number:
        return statements
    blank = {name for each in statements for name in (each.subject, each.value) if name.startswith("_:")}
    return identity.renamed_statements(statements, {name: f"{name}f{number}" for name in blank})


class _Reader:
    def __init__(self, graph: Graph, concepts: Sequence[str], notices: list[Notice]) -> None:
        self.graph, self.notices = graph, notices
        self.drafts = {uri: Draft(uri) for uri in concepts}
        self.above_in_aat = 0
        self.second_kinds: list[Statement] = []

    def vocabulary(self, name: str) -> Vocabulary:
        kept = [each for each in self.graph.statements if not self._take(each)]
        self._fall_back()
        self._report()
        frequency = Counter(
            label.lang for each in self.drafts.values() for label in each.labels if label.kind == "pref"
        )
        for draft in self.drafts.values():
            draft.labels.sort(key=lambda x: (terms.LABEL_KINDS.index(x.kind), -frequency[x.lang], x.lang != "en"))
        return Vocabulary(
            name,
            {uri: draft.finished() for uri, draft in self.drafts.items()},
            collections=tuple(map(self.graph.collection, self.graph.groups())),
            scheme=next((uri for uri in self.graph.schemes() if not uri.startswith("_:")), ""),
            statements=(*kept, *dict.fromkeys(self.second_kinds)),
        )

    def _take(self, statement: Statement) -> bool:
        """Puts a statement into a concept's fields. True if publishing the fields gives it back."""
        subject, predicate, value, tag = statement
        if tag is None and predicate in DOWN and value in self.drafts:
            return self._add_parent(value, subject, DOWN[predicate])
        draft = self.drafts.get(subject)
        if draft is None:
            return False
        if tag is not None:
            return self._take_text(draft, statement)
        if predicate in UP:
            return self._add_parent(subject, value, UP[predicate])
        if predicate == SKOS + "related":
            draft.related.append(value)
            if value in self.drafts:
                self.drafts[value].related.append(subject)
        elif predicate in MAPPINGS:
            draft.links.append(StatedLink(MAPPINGS[predicate], aat.to_uri(value) or value))
        elif predicate in IMAGES:
            draft.images.append(value)
            return predicate == FOAF + "depiction"
        elif predicate == DCT + "isReplacedBy":
            draft.replaced_by.append(value)
        else:
            self._take_resource(draft, statement)
            return (predicate, value) == (TYPE, SKOS + "Concept")
        return True

    def _take_text(self, draft: Draft, statement: Statement) -> bool:
        _, predicate, value, tag = statement
        lang = terms.language_of(statement)
        if predicate in LABELS and value.strip():
            draft.labels.append(Label(*literals.of_label(statement), LABELS[predicate]))
        elif predicate in NOTES and value.strip():
            draft.notes.append(Note(*literals.of_note(statement), NOTES[predicate]))
        elif predicate == SKOS + "notation":
            draft.notations.append(value)
            return not tag
        else:
            if predicate == OWL + "deprecated":
                draft.obsolete = value.strip().lower() in ("true", "1")
            elif predicate in IMAGES and terms.is_uri(value.strip()):
                draft.images.append(value.strip())
            elif predicate in MAPPINGS and (target := aat.to_uri(value)):
                draft.links.append(StatedLink(MAPPINGS[predicate], target))
            return False
        return bool(lang) or not tag

    def _take_resource(self, draft: Draft, statement: Statement) -> None:
        """Labels and notes that are resources of their own."""
        if kind := XL_LABELS.get(statement.predicate):
            forms = self.graph.values(statement.value, XL + "literalForm")
            draft.labels += [Label(*literals.of_label(each), kind) for each in forms if each.value.strip()]
        elif kind := NOTES.get(statement.predicate):
            forms = self.graph.values(statement.value, RDF + "value", RDFS + "label", RDFS + "comment")
            draft.notes += [Note(*literals.of_note(each), kind) for each in forms if each.tag is not None]

    def _add_parent(self, child: str, parent: str, kind: LinkKind) -> bool:
        if parent not in self.drafts and (target := aat.to_uri(parent)):
            self.above_in_aat += StatedLink(Relation.BROAD, target) not in self.drafts[child].links
            self.drafts[child].links.append(StatedLink(Relation.BROAD, target))
            return True
        earlier = self.drafts[child].parents.get(parent, LinkKind.UNTYPED)
        self.drafts[child].add_parent(parent, kind)
        if LinkKind.UNTYPED not in (earlier, kind) and earlier is not kind:
            # A concept has one link to a parent. The second kind is published as a statement.
            lost = earlier if self.drafts[child].parents[parent] is kind else kind
            self.second_kinds.append(Statement(child, f"{ISO}broader{terms.ISO_KINDS[lost]}", parent))
        return True

    def _fall_back(self) -> None:
        """Weaker properties stand in for a missing label, note or parent."""
        for uri, draft in self.drafts.items():
            if not any(label.kind == "pref" for label in draft.labels):
                for each in self.graph.values(uri, RDFS + "label", DCT + "title", DC + "title"):
                    lang = terms.language_of(each)
                    taken = any(label.kind == "pref" and label.lang == lang for label in draft.labels)
                    if each.tag is not None and each.value.strip():
                        draft.labels.append(Label(each.value, lang, "alt" if taken else "pref"))
            if not draft.notes:
                texts = self.graph.values(uri, RDFS + "comment", DCT + "description", DC + "description")
                draft.notes += [Note(x.value, terms.language_of(x), "note") for x in texts if x.tag is not None]
        above = defaultdict(list)
        for each in self.graph.using[SKOS + "broaderTransitive"]:
            above[each.subject].append(each.value)
        for each in self.graph.using[SKOS + "narrowerTransitive"]:
            above[each.value].append(each.subject)
        for uri, ancestors in above.items():
            if uri in self.drafts and not self.drafts[uri].parents:
                further = {top for each in ancestors if each != uri for top in above.get(each, ()) if top != each}
                for parent in ancestors:
                    if parent not in further and parent != uri and parent in self.drafts:
                        self.drafts[uri].add_parent(parent)
                        self.notices.append(Notice("only-transitive-parent", uri, parent=parent))

    def _report(self) -> None:
        outside = {uri for d in self.drafts.values() for uri in (*d.parents, *d.related) if uri not in self.drafts}
        if outside:
            self.notices.append(Notice("links-to-outside", number=len(outside), example=min(outside)))
        if self.above_in_aat:
            self.notices.append(Notice("parents-in-aat", number=self.above_in_aat))
