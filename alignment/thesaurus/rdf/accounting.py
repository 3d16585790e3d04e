"""After RDF is read: a warning for what was only kept as a statement and looks like more than that."""

import re
from collections import defaultdict

from alignment.model import aat
from alignment.model.notice import Notice
from alignment.model.relation import SKOS
from alignment.model.vocabulary import Statement, Vocabulary
from alignment.thesaurus import languages
from alignment.thesaurus.rdf import terms
from alignment.thesaurus.rdf.graph import LABELS, MAPPINGS, NOTES, RELATIONS
from alignment.thesaurus.rdf.terms import DC, DCT, RDFS

_OTHERS = "inScheme hasTopConcept topConceptOf notation member memberList mappingRelation semanticRelation"
_OF_SKOS = {*LABELS, *MAPPINGS, *NOTES, *RELATIONS, *(SKOS + name for name in _OTHERS.split())}
_OF_OTHER_NAMES = re.compile(
    r"(?i)(?:alternative|(?:alt|alternate|alternative|variant|other)_?(?:name|label|term)|synonym|alias(?:es)?)s?$"
)


def account(vocabulary: Vocabulary) -> list[Notice]:
    concepts, notices = vocabulary.concepts, []
    kept: dict[str, list[Statement]] = defaultdict(list)
    for each in vocabulary.statements:
        if each.subject in concepts and each.predicate not in _OF_SKOS:
            kept[each.predicate].append(each)
    declared = {x.subject for x in vocabulary.statements if x.predicate == RDFS + "subPropertyOf"}
    for predicate, stated in sorted(kept.items()):
        if predicate in declared:
            continue
        name = terms.shortened(predicate)
        inner = {(x.subject, x.value) for x in stated if x.value in concepts and x.value != x.subject}
        # Links that go one way, from terms that would otherwise be at the top.
        new = [(a, b) for a, b in inner if (b, a) not in inner and not (concepts[a].parents and concepts[b].parents)]
        new = [(a, b) for a, b in new if b not in vocabulary.ancestors(a) and a not in vocabulary.ancestors(b)]
        to_aat = [
            x
            for x in stated
            if "getty" in x.value
            and (uri := aat.to_uri(x.value))
            and uri not in (y.uri for y in concepts[x.subject].links)
        ]
        if predicate.startswith(SKOS):
            notices.append(Notice("property-not-skos", property=name, number=len(stated)))
        elif len(new) >= max(1, len(concepts) / 10):
            notices.append(Notice("property-may-be-hierarchy", property=name, number=len(new)))
        elif to_aat and predicate != terms.TYPE:
            notices.append(Notice("property-may-be-links", property=name, number=len(to_aat)))
        elif names := _other_names(vocabulary, stated) if _OF_OTHER_NAMES.search(predicate) else []:
            notices.append(Notice("property-may-be-synonyms", property=name, number=len(names), example=names[0][:60]))
    if bare := [uri for uri, concept in concepts.items() if not concept.labels]:
        notices.append(Notice("concepts-without-label", number=len(bare), example=bare[0]))
    return notices


def _other_names(vocabulary: Vocabulary, stated: list[Statement]) -> list[str]:
    """The texts that are not yet labels of their concepts."""
    texts = (x for x in stated if x.tag is not None and x.value.strip() and "://" not in x.value)
    return [x.value for x in texts if all(x.value != label.text for label in vocabulary.concepts[x.subject].labels)]


def scheme_language(vocabulary: Vocabulary) -> str:
    """The one language that the scheme states, as a tag, a name, or the address of either."""
    stated = (x for x in vocabulary.statements if x.predicate in (DCT + "language", DC + "language"))
    found = {languages.meant(x.value.rstrip("/").rpartition("/")[2]) for x in stated if x.subject == vocabulary.scheme}
    return found.pop() if len(found) == 1 else ""
