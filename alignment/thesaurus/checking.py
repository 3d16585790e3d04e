"""A vocabulary's faults: those that Skosify and qSKOS look for, and the SKOS integrity conditions."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, combinations, groupby
from typing import NamedTuple

from alignment import wording
from alignment.model import aat
from alignment.model.concept import Concept
from alignment.model.notice import Notice
from alignment.model.relation import SKOS, Relation
from alignment.model.vocabulary import Statement, Vocabulary, reachable
from alignment.thesaurus import languages
from alignment.thesaurus.ancestry import Ancestry
from alignment.thesaurus.rdf import terms
from alignment.thesaurus.rdf.graph import Graph
from alignment.wording import Face


class Check(NamedTuple):
    severity: str  # an "error" breaks SKOS or the tree, a "warning" is likely a slip, a "note" may be intended
    title: str
    repairable: bool = False


CHECKS = {
    "cycle": Check("error", "Cycles in the hierarchy", True),
    "missing-label": Check("error", "Concepts without a preferred label"),
    "several-preferred": Check("error", "Several preferred labels in one language (SKOS S14)", True),
    "label-clash": Check("error", "One text as two kinds of label (SKOS S13)", True),
    "related-in-hierarchy": Check("error", "Related concepts of which one is above the other (SKOS S27)", True),
    "mapping-clash": Check("error", "Mappings that contradict each other (SKOS S46)"),
    "class-clash": Check("error", "Resources that are more than one of concept, scheme and collection (SKOS S9, S37)"),
    "dangling-link": Check("warning", "Links to what the vocabulary does not hold"),
    "self-related": Check("warning", "Concepts related to themselves", True),
    "redundant-parent": Check("warning", "Parents that are ancestors through another parent", True),
    "top-with-parent": Check("warning", "Top concepts that have a parent", True),
    "missing-language": Check("warning", "Labels and notes without a language"),
    "invalid-language": Check("warning", "Language tags that are not registered"),
    "stray-space": Check("warning", "Stray spaces and unprintable characters", True),
    "empty-text": Check("warning", "Empty labels and notes", True),
    "shared-label": Check("warning", "Concepts with the same preferred label"),
    "shared-notation": Check("warning", "Concepts with the same notation"),
    "orphan": Check("warning", "Concepts linked to no other"),
    "unknown-skos": Check("warning", "Terms that SKOS does not define, or literals where it needs a resource"),
    "inner-mapping": Check("note", "Mappings between the vocabulary's own concepts"),
    "undeclared-top": Check("note", "Roots that are not declared as top concepts (publishing declares them)"),
    "empty-scheme": Check("note", "Schemes without concepts or without a label"),
    "unlabelled-collection": Check("note", "Collections without a label"),
    "lone-transitive": Check("note", "Transitive links that no chain of parents supports"),
    "related-siblings": Check("note", "Related concepts that have the same parent"),
    "overlapping-label": Check("note", "Synonyms that are another concept's label"),
    "missing-translation": Check("note", "Concepts that lack a language which most have"),
    "undocumented": Check("note", "Concepts without a note, where most have one"),
    "import": Check("note", "What the last import mended, assumed or could not place"),
}
_SKOS_NAMES = re.compile(
    r"Concept(Scheme)?|(Ordered)?Collection|inScheme|hasTopConcept|topConceptOf|(pref|alt|hidden)Label|notation|"
    r"note|(change|editorial|history|scope)Note|definition|example|(semantic|mapping)Relation|related|"
    r"(broader|narrower)(Transitive)?|member(List)?|(exact|close|broad|narrow|related)Match"
)
_NEEDS_RESOURCE = re.compile(r"broader.*|narrower.*|related|.*Match|inScheme|.*[tT]opConcept.*|member.*")


@dataclass(frozen=True)
class Fault:
    check: str  # a key of CHECKS
    uri: str  # "" if it concerns no one resource
    what: Notice | str
    place: str = ""  # the row, where the vocabulary came from a table
    other: str = ""  # the far end of a faulty link

    @property
    def severity(self) -> str:
        return CHECKS[self.check].severity

    @property
    def message(self) -> str:
        return self.worded("python")

    def worded(self, face: Face) -> str:
        """Without the place."""
        return self.what.message(face) if isinstance(self.what, Notice) else self.what


def check(vocabulary: Vocabulary) -> list[Fault]:
    """All findings, in the order of CHECKS."""
    ancestry = Ancestry(vocabulary)
    groups = _texts(vocabulary), _names(vocabulary), _hierarchy(vocabulary, ancestry), _links(vocabulary, ancestry)
    found = [
        Fault(name, uri, message, vocabulary.places.get(uri, ""), "".join(other))
        for name, uri, message, *other in chain(*groups, _mappings(vocabulary), _statements(vocabulary, ancestry))
    ]
    found += [Fault("import", "", notice, notice.place) for notice in vocabulary.notices]
    order = list(CHECKS)
    return sorted(found, key=lambda finding: order.index(finding.check))


def grouped(findings: Sequence[Fault]) -> dict[str, list[Fault]]:
    return {name: list(group) for name, group in groupby(findings, lambda finding: finding.check)}


def totals(findings: Sequence[Fault]) -> str:
    counts = Counter(finding.severity for finding in findings)
    return ", ".join(wording.count(counts[x], x) for x in ("error", "warning", "note"))


def clean_label(text: str) -> str:
    """Without stray spaces or unprintable characters. Joiners and direction marks belong to some scripts."""
    if not text.isprintable():
        text = "".join(
            " " if unicodedata.category(char) == "Cc" else char for char in text if char not in "\u200b\ufeff\xad"
        )
    return re.sub(r"\s{2,}", " ", text).strip()


_Found = Iterator[tuple[str, ...]]  # check, URI, message, and for a link its far end


def _texts(vocabulary: Vocabulary) -> _Found:
    valid: dict[str, bool] = {"": True}
    for uri, concept in vocabulary.concepts.items():
        name = f"“{clean_label(vocabulary.label(uri))}”"
        preferred = Counter(label.lang for label in concept.labels if label.kind == "pref")
        if not preferred:
            yield "missing-label", uri, f"{name} has no preferred label."
        for lang in (lang for lang, count in preferred.items() if count > 1):
            texts = ", ".join(f"“{x.text}”" for x in concept.labels if (x.kind, x.lang) == ("pref", lang))
            yield "several-preferred", uri, f"{texts} are all preferred in {lang or 'no language'}."
        for one, other in combinations(concept.labels, 2):
            if one.lang == other.lang and one.kind != other.kind and one.text.strip() == other.text.strip():
                yield "label-clash", uri, f"“{one.text}” is both {one.kind}Label and {other.kind}Label."
        for label in concept.labels:
            if not label.lang:
                yield "missing-language", uri, f"“{label.text}” has no language."
            if label.text != clean_label(label.text):
                yield "stray-space", uri, f"The label {label.text!r} has stray spaces or unprintable characters."
        if any(not note.lang for note in concept.notes):
            yield "missing-language", uri, f"A note of {name} has no language."
        for note in concept.notes:
            if note.text != note.text.strip():
                yield "stray-space", uri, f"The {note.kind} of {name} starts or ends with a space."
        for lang in dict.fromkeys([*(x.lang for x in concept.labels), *(x.lang for x in concept.notes)]):
            if not (valid[lang] if lang in valid else valid.setdefault(lang, languages.is_valid(lang))):
                meant = f" It may mean {languages.named(lang)}." if languages.named(lang) else ""
                yield "invalid-language", uri, f"{name} uses the tag “{lang}”.{meant}"


def _names(vocabulary: Vocabulary) -> _Found:
    current = [concept for concept in vocabulary.concepts.values() if not concept.obsolete]
    owners: dict[tuple[str, str], Concept] = {}
    notations: dict[str, Concept] = {}
    spoken: Counter[str] = Counter()

    def where(concept: Concept) -> str:
        return vocabulary.places.get(concept.uri) or vocabulary.public_uri(concept.uri)

    for concept in current:
        preferred = [label for label in concept.labels if label.kind == "pref"]
        spoken.update({label.lang for label in preferred})
        for label in preferred:
            if (first := owners.setdefault((label.text.casefold(), label.lang), concept)) is not concept:
                yield (
                    "shared-label",
                    concept.uri,
                    f"“{label.text}”{terms.tag_for(label.lang)} also names {where(first)}.",
                )
        for notation in concept.notations:
            if (first := notations.setdefault(notation, concept)) is not concept:
                yield "shared-notation", concept.uri, f"{notation} is also the notation of {where(first)}."
    common = [lang for lang, count in spoken.items() if lang and 2 * count > len(current)]
    documented = 2 * sum(bool(concept.notes) for concept in current) > len(current)
    for concept in current:
        name = f"“{vocabulary.label(concept.uri)}”"
        for label in concept.labels:
            if (
                label.kind != "pref"
                and (first := owners.setdefault((label.text.casefold(), label.lang), concept)) is not concept
            ):
                yield (
                    "overlapping-label",
                    concept.uri,
                    f"“{label.text}”, a synonym of {name}, also names {where(first)}.",
                )
        own = {label.lang for label in concept.labels if label.kind == "pref"}
        if own and (lacking := [lang for lang in common if lang not in own]):
            yield "missing-translation", concept.uri, f"{name} has no label in {', '.join(lacking)}."
        if documented and not concept.notes:
            yield "undocumented", concept.uri, f"{name} has no definition or note."


def _hierarchy(vocabulary: Vocabulary, ancestry: Ancestry) -> _Found:
    label = vocabulary.label
    in_cycles = set()
    for members in ancestry.cycles:
        in_cycles.update(members)
        names = ", ".join(
            f"“{label(x)}” ({vocabulary.places.get(x) or vocabulary.public_uri(x)})" for x in members[:20]
        )
        yield "cycle", members[0], f"{names}{' and more' if members[20:] else ''} are each above the other."
    linked = {uri for uri, x in vocabulary.concepts.items() if x.parents or x.related or vocabulary.children(uri)}
    for uri, concept in vocabulary.concepts.items():
        if any(parent.uri == uri for parent in concept.parents):
            yield "cycle", uri, f"“{label(uri)}” is its own parent.", uri
        # A plain list has no links at all, which is no fault.
        if linked and uri not in linked and not concept.obsolete:
            yield "orphan", uri, f"“{label(uri)}” has no parent, child or related concept."
    links = [(uri, x.uri) for uri in vocabulary.concepts if uri not in in_cycles for x in vocabulary.parents(uri)]
    detours = ancestry.detours(links)
    for uri, top in filter(detours.__contains__, links):
        said = f"“{label(uri)}” is under “{label(top)}” also through “{label(detours[uri, top])}”."
        yield "redundant-parent", uri, said, top


def _links(vocabulary: Vocabulary, ancestry: Ancestry) -> _Found:
    label, groups = vocabulary.label, {each.uri for each in vocabulary.collections}
    above = ancestry.holding((uri, other) for uri, concept in vocabulary.concepts.items() for other in concept.related)
    for uri, concept in vocabulary.concepts.items():
        links = {
            "parent": [x.uri for x in concept.parents],
            "related concept": concept.related,
            "successor": concept.replaced_by,
        }
        for kind, others in links.items():
            for other in (each for each in others if each not in vocabulary):
                yield "dangling-link", uri, f"The {kind} of “{label(uri)}”, {other}, is not a concept here.", other
        for other in concept.related:
            if other == uri:
                yield "self-related", uri, f"“{label(uri)}” is related to itself.", uri
            elif (uri, other) in above or any(parent.uri == other for parent in concept.parents):
                yield (
                    "related-in-hierarchy",
                    uri,
                    f"“{label(uri)}” is related to “{label(other)}”, which is above it.",
                    other,
                )
            elif uri < other and {x.uri for x in vocabulary.parents(uri)} & {x.uri for x in vocabulary.parents(other)}:
                yield "related-siblings", uri, f"“{label(uri)}” is related to its sibling “{label(other)}”.", other
    for group in vocabulary.collections:
        if not group.labels:
            yield "unlabelled-collection", group.uri, "The collection has no label."
        for member in group.members:
            if member not in vocabulary and member not in groups:
                yield "dangling-link", group.uri, f"The collection's member {member} is not a concept here.", member


def _mappings(vocabulary: Vocabulary) -> _Found:
    links = [(uri, link) for uri, concept in vocabulary.concepts.items() for link in concept.links]
    same = defaultdict(list)
    for uri, link in links:
        if link.relation is Relation.EXACT:
            same[uri].append(link.uri)
            same[link.uri].append(uri)
    joined: dict[str, str] = {}  # for each end of an exact match, one that stands for all that such matches join
    for uri in same:
        if uri not in joined:
            joined |= dict.fromkeys([uri, *reachable(uri, same.__getitem__)], uri)
    for uri, (relation, other) in links:
        name = f"“{vocabulary.label(uri)}”"
        if (
            relation not in (Relation.EXACT, Relation.CLOSE)
            and uri != other
            and joined.get(uri, "") == joined.get(other)
        ):
            yield (
                "mapping-clash",
                uri,
                f"{name} has a {relation} match with {other}, and exact matches join them too.",
                other,
            )
        back = vocabulary[other].links if other in vocabulary else ()
        both_ways = (Relation.NARROW, other) in vocabulary[uri].links or (Relation.BROAD, uri) in back
        if relation is Relation.BROAD and both_ways:
            yield "mapping-clash", uri, f"{name} is mapped as both narrower and broader than {other}.", other
        if other in vocabulary:
            yield "inner-mapping", uri, f"{name} has a {relation} match with “{vocabulary.label(other)}”.", other
        elif "vocab.getty.edu" in other and "/aat/" in other and not aat.to_uri(other):
            yield "dangling-link", uri, f"{name} is mapped to {other}, which is not the form of an AAT id.", other


def _statements(vocabulary: Vocabulary, ancestry: Ancestry) -> _Found:
    graph, label = Graph(vocabulary.statements), vocabulary.label
    schemes, groups = set(graph.instances(SKOS + "ConceptScheme")), {each.uri for each in vocabulary.collections}
    for uri in sorted((schemes & groups) | ((schemes | groups) & vocabulary.concepts.keys())):
        kinds = [
            kind for kind, uris in (("concept", vocabulary), ("scheme", schemes), ("collection", groups)) if uri in uris
        ]
        yield "class-clash", uri, f"It is a {' and a '.join(kinds)}."
    tops = dict.fromkeys(graph.subjects(SKOS + "topConceptOf") + graph.objects(SKOS + "hasTopConcept"))
    for uri in tops:
        if uri not in vocabulary:
            yield "dangling-link", uri, "It is named as a top concept but is not a concept here."
        elif parents := vocabulary.parents(uri):
            yield "top-with-parent", uri, f"“{label(uri)}” is a top concept and is under “{label(parents[0].uri)}”."
    for uri in vocabulary.concepts if not vocabulary.places else ():
        if uri not in tops and not vocabulary[uri].parents and not vocabulary[uri].obsolete and schemes:
            yield "undeclared-top", uri, f"“{label(uri)}” has no parent and is not a top concept."
    used = {*graph.objects(SKOS + "inScheme", SKOS + "topConceptOf"), *graph.subjects(SKOS + "hasTopConcept")}
    for uri in sorted(schemes):
        if uri not in used and uri != vocabulary.scheme:
            yield "empty-scheme", uri, "No concept is in this scheme."
        elif not graph.values(uri, SKOS + "prefLabel", terms.RDFS + "label", terms.DCT + "title", terms.DC + "title"):
            yield "empty-scheme", uri, "The scheme has no label or title."
    for subject, predicate, value, tag in graph.statements:
        term = value if predicate == terms.TYPE else predicate
        name = term.removeprefix(SKOS) if term.startswith(SKOS) else ""
        if name and not _SKOS_NAMES.fullmatch(name):
            yield "unknown-skos", subject, f"SKOS has no skos:{name}."
        elif tag is not None and _NEEDS_RESOURCE.fullmatch(name):
            yield "unknown-skos", subject, f"skos:{name} has the text “{value[:60]}” in place of a URI."
        elif (
            tag is not None
            and not value.strip()
            and (name or predicate in (terms.RDFS + "label", terms.XL + "literalForm"))
        ):
            yield "empty-text", subject, f"Its {terms.shortened(predicate)} is empty."
        elif name == "narrower" and value not in vocabulary:
            yield "dangling-link", subject, f"The child of “{label(subject)}”, {value}, is not a concept here.", value
    stated = transitive_links(vocabulary).values()
    supported = ancestry.holding(stated)
    for lower, upper in (each for each in stated if each not in supported):
        yield "lone-transitive", lower, f"“{label(upper)}” is said to be above “{label(lower)}”.", upper


def transitive_links(vocabulary: Vocabulary) -> dict[Statement, tuple[str, str]]:
    """Each with its lower and its upper end."""
    return {
        x: (x.subject, x.value) if x.predicate == SKOS + "broaderTransitive" else (x.value, x.subject)
        for x in vocabulary.statements
        if x.tag is None and x.predicate in (SKOS + "broaderTransitive", SKOS + "narrowerTransitive")
    }
