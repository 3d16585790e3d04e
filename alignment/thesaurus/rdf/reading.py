"""SKOS, SKOS-XL and ISO 25964 statements as a vocabulary. What has no field is kept as a statement."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

from alignment.model import aat
from alignment.model.concept import Label, LinkKind, Note, StatedLink
from alignment.model.errors import InputError
from alignment.model.relation import SKOS, Relation
from alignment.model.vocabulary import PLACEHOLDER_ROOT, Collection, Notice, Statement, Vocabulary, reachable
from alignment.thesaurus.draft import Draft
from alignment.thesaurus.rdf import parse, terms
from alignment.thesaurus.rdf.terms import DC, DCT, FOAF, ISO, OWL, RDF, RDFS, TYPE, XL

_UP = {SKOS + "broader": LinkKind.UNTYPED} | {f"{ISO}broader{end}": kind for kind, end in terms.ISO_KINDS.items()}
_DOWN = {predicate.replace("#broader", "#narrower"): kind for predicate, kind in _UP.items()}
_RELATIONS = {*_UP, *_DOWN, SKOS + "related", SKOS + "broaderTransitive", SKOS + "narrowerTransitive"}
_LABELS = {f"{SKOS}{kind}Label": kind for kind in terms.LABEL_KINDS}
_XL_LABELS = {f"{XL}{kind}Label": kind for kind in terms.LABEL_KINDS}
_NOTES = {SKOS + kind: kind for kind in terms.NOTE_KINDS}
_MAPPINGS = {relation.uri: relation for relation in Relation}
_IMAGES = {FOAF + "depiction", FOAF + "img", "http://schema.org/image", "https://schema.org/image"}
_GROUPS = {SKOS + "Collection", SKOS + "OrderedCollection", ISO + "ThesaurusArray", ISO + "ConceptGroup"}


def read(files: Sequence[Path], name: str, notices: list[Notice]) -> Vocabulary:
    found: list[Statement] = []
    for number, path in enumerate(files):
        stated = parse.statements(path, notices, f"{PLACEHOLDER_ROOT}{terms.escaped_uri(name)}/")
        if not stated:
            raise InputError(path, "the file is empty: it holds no RDF statements", "Check that it was exported whole.")
        found += _apart(stated, number)
    graph = _Graph(found)
    if blank := {uri: graph.minted(uri, name) for uri in graph.concepts() if uri.startswith("_:")}:
        notices.append(Notice(f"Concepts without a URI, which were given one: {len(blank):,}."))
        graph = _Graph(renamed(found, blank))
    vocabulary = _Reader(graph, notices).vocabulary(name)
    concepts = vocabulary.concepts.values()
    where = ", ".join(map(str, files))
    if any(each.predicate in _MAPPINGS for each in found) and not any(c.labels or c.parents for c in concepts):
        cure = f"Import the vocabulary itself, then take these in with `align load {name} FILE`."
        raise InputError(where, "the file holds only mappings, no vocabulary", cure)
    if not concepts:
        raise InputError(where, "the RDF holds no concepts", "Export the vocabulary as SKOS.")
    return vocabulary


def renamed(statements: Iterable[Statement], names: dict[str, str]) -> list[Statement]:
    return [
        Statement(names.get(subject, subject), predicate, names.get(value, value) if tag is None else value, tag)
        for subject, predicate, value, tag in statements
    ]


def _apart(statements: list[Statement], number: int) -> list[Statement]:
    """Blank nodes of different files are different resources."""
    if not number:
        return statements
    blank = {name for each in statements for name in (each.subject, each.value) if name.startswith("_:")}
    return renamed(statements, {name: f"{name}f{number}" for name in blank})


class _Graph:
    def __init__(self, statements: Iterable[Statement]) -> None:
        self.statements = list(dict.fromkeys(statements))
        self.about: dict[str, list[Statement]] = defaultdict(list)
        self.using: dict[str, list[Statement]] = defaultdict(list)
        for each in self.statements:
            self.about[each.subject].append(each)
            self.using[each.predicate].append(each)
        self._minted: Counter[str] = Counter()

    def values(self, subject: str, *predicates: str) -> list[Statement]:
        return [each for each in self.about.get(subject, ()) if each.predicate in predicates]

    def subjects(self, *predicates: str) -> list[str]:
        return [each.subject for predicate in predicates for each in self.using[predicate]]

    def objects(self, *predicates: str) -> list[str]:
        return [each.value for predicate in predicates for each in self.using[predicate] if each.tag is None]

    def instances(self, *classes: str) -> list[str]:
        below = defaultdict(list)
        for each in self.using[RDFS + "subClassOf"]:
            below[each.value].append(each.subject)
        wanted = {kind for top in classes for kind in (top, *reachable(top, below.__getitem__))}
        return [each.subject for each in self.using[TYPE] if each.value in wanted]

    def schemes(self) -> list[str]:
        """The scheme with the most concepts first."""
        used = Counter(self.objects(SKOS + "inScheme", SKOS + "topConceptOf") + self.subjects(SKOS + "hasTopConcept"))
        typed = set(self.instances(SKOS + "ConceptScheme"))
        return sorted({*typed, *used}, key=lambda uri: (uri not in typed, -used[uri], uri))

    def groups(self) -> list[str]:
        return list(dict.fromkeys(self.instances(*_GROUPS) + self.subjects(SKOS + "member", SKOS + "memberList")))

    def concepts(self) -> list[str]:
        """Typed concepts, and whatever SKOS relations and labels show to be one.

        A URI that a typed concept points to, and of which the file says nothing, is a link to the outside.
        """
        typed = set(self.instances(SKOS + "Concept", ISO + "ThesaurusConcept"))
        links = [each for predicate in _RELATIONS for each in self.using[predicate] if each.tag is None]
        implied = {each.subject for each in links}
        implied.update(each.value for each in links if each.value in self.about or each.subject not in typed)
        implied.update(self.subjects(SKOS + "topConceptOf"))
        implied.update(uri for uri in self.objects(SKOS + "hasTopConcept") if uri in self.about or not typed)
        members = {*self.subjects(SKOS + "inScheme", *_MAPPINGS), *self.objects(SKOS + "member")}
        named = set(self.subjects(*_LABELS, *_XL_LABELS))
        implied.update(uri for uri in named if uri in members or not self.values(uri, TYPE))
        implied.update(uri for uri in self.subjects(SKOS + "inScheme") if not self.values(uri, TYPE))
        implied -= {*self.schemes(), *self.groups(), *self.instances(XL + "Label")}
        # Publishers also state links to other vocabularies from the far side, which makes those no concepts here.
        implied -= set(self.objects(*_MAPPINGS)) - named - set(self.subjects(SKOS + "inScheme")) if typed else set()
        found = typed | implied
        if own := {uri for uri in found if not aat.to_uri(uri)}:
            found = own | (typed & named & set(self.subjects(SKOS + "inScheme")))
        in_order = dict.fromkeys([*self.about, *(each.value for each in self.statements if each.tag is None)])
        return [uri for uri in in_order if uri in found]

    def minted(self, blank: str, name: str) -> str:
        labels = sorted(each.value for each in self.values(blank, SKOS + "prefLabel"))
        word = "-".join((labels[0] if labels else blank[2:]).lower().split())
        self._minted[word] += 1
        suffix = f"-{self._minted[word]}" if self._minted[word] > 1 else ""
        return terms.escaped_uri(f"{PLACEHOLDER_ROOT}{name}/{word}{suffix}")

    def items(self, head: str) -> list[str]:
        """The members of an RDF list."""
        cells = [head, *reachable(head, lambda cell: (each.value for each in self.values(cell, RDF + "rest")))]
        return [each.value for cell in cells for each in self.values(cell, RDF + "first")]


class _Reader:
    def __init__(self, graph: _Graph, notices: list[Notice]) -> None:
        self.graph, self.notices = graph, notices
        self.drafts = {uri: Draft(uri) for uri in graph.concepts()}
        self.above_in_aat = 0
        self.second_kinds: list[Statement] = []

    def vocabulary(self, name: str) -> Vocabulary:
        if not self.drafts:
            self._take_classes()
        groups = self.graph.groups()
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
            collections=tuple(map(self._collection, groups)),
            scheme=next((uri for uri in self.graph.schemes() if not uri.startswith("_:")), ""),
            statements=(*kept, *dict.fromkeys(self.second_kinds)),
        )

    def _take(self, statement: Statement) -> bool:
        """Puts a statement into a concept's fields. True if publishing the fields gives it back."""
        subject, predicate, value, tag = statement
        if tag is None and predicate in _DOWN and value in self.drafts:
            return self._add_parent(value, subject, _DOWN[predicate])
        draft = self.drafts.get(subject)
        if draft is None:
            return False
        if tag is not None:
            return self._take_text(draft, statement)
        if predicate in _UP:
            return self._add_parent(subject, value, _UP[predicate])
        if predicate == SKOS + "related":
            draft.related.append(value)
            if value in self.drafts:
                self.drafts[value].related.append(subject)
        elif predicate in _MAPPINGS:
            draft.links.append(StatedLink(_MAPPINGS[predicate], aat.to_uri(value) or value))
        elif predicate in _IMAGES:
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
        if predicate in _LABELS and value.strip():
            draft.labels.append(Label(value, lang, _LABELS[predicate]))
        elif predicate in _NOTES and value.strip():
            draft.notes.append(Note(value, lang, _NOTES[predicate]))
        elif predicate == SKOS + "notation":
            draft.notations.append(value)
            return not tag
        else:
            if predicate == OWL + "deprecated":
                draft.obsolete = value.strip().lower() in ("true", "1")
            elif predicate in _IMAGES and terms.is_uri(value.strip()):
                draft.images.append(value.strip())
            elif predicate in _MAPPINGS and (target := aat.to_uri(value)):
                draft.links.append(StatedLink(_MAPPINGS[predicate], target))
            return False
        return bool(lang) or not tag

    def _take_resource(self, draft: Draft, statement: Statement) -> None:
        """Labels and notes that are resources of their own."""
        if kind := _XL_LABELS.get(statement.predicate):
            forms = self.graph.values(statement.value, XL + "literalForm")
            draft.labels += [Label(each.value, terms.language_of(each), kind) for each in forms if each.value.strip()]
        elif kind := _NOTES.get(statement.predicate):
            forms = self.graph.values(statement.value, RDF + "value", RDFS + "label", RDFS + "comment")
            draft.notes += [Note(each.value, terms.language_of(each), kind) for each in forms if each.tag is not None]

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

    def _take_classes(self) -> None:
        classes = self.graph.instances(RDFS + "Class", OWL + "Class")
        self.drafts = {uri: Draft(uri) for uri in classes if not uri.startswith("_:")}
        for each in self.graph.using[RDFS + "subClassOf"]:
            if each.subject in self.drafts and each.value in self.drafts:
                self.drafts[each.subject].add_parent(each.value, LinkKind.KIND)
        if self.drafts:
            self.notices.append(Notice("There is no SKOS here, so classes were read as concepts."))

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

    def _collection(self, uri: str) -> Collection:
        labels = [
            Label(each.value, terms.language_of(each), _LABELS.get(each.predicate, "pref"))
            for each in self.graph.values(uri, *_LABELS) or self.graph.values(uri, RDFS + "label")
        ]
        lists = self.graph.values(uri, SKOS + "memberList")
        members = [item for each in lists for item in self.graph.items(each.value)]
        members += [each.value for each in self.graph.values(uri, SKOS + "member") if each.tag is None]
        return Collection(uri, tuple(labels), tuple(dict.fromkeys(members)), bool(lists))

    def _report(self) -> None:
        outside = {uri for d in self.drafts.values() for uri in (*d.parents, *d.related) if uri not in self.drafts}
        if outside:
            message = f"Linked resources that the file does not describe: {len(outside):,}, such as {min(outside)}."
            self.notices.append(Notice(f"{message} The links are kept."))
        if self.above_in_aat:
            self.notices.append(Notice(f"Parents in the AAT, read as broad matches: {self.above_in_aat:,}."))
