"""A vocabulary that carries its accepted mappings, for publishing."""

from collections import defaultdict
from dataclasses import replace

from alignment.model import aat
from alignment.model.concept import Concept, StatedLink
from alignment.model.vocabulary import Statement, Vocabulary
from alignment.review.inheritance.coverage import coverage
from alignment.review.review import Review
from alignment.review.selection import select
from alignment.thesaurus.rdf.terms import RDFS
from alignment.thesaurus.rdf.writing import scheme_of


def with_mappings(review: Review) -> tuple[Vocabulary, list[str]]:
    """The source with its decided links, and what is left out. Decisions overrule the links that its file had."""
    selection, source = select(review), review.source
    decided: dict[str, list[StatedLink]] = defaultdict(list)
    for link in selection.links:
        decided[link.source] += [x._replace(uri=review.target.public_uri(x.uri)) for x in link.decision.plain_links]

    def linked(concept: Concept) -> Concept:
        state, own = review.state(concept.uri), decided[concept.uri]
        settled = {link.uri for link in own}
        standing = [
            x
            for x in concept.links
            if x.uri not in settled
            and not state.rejects(x.uri, x.relation)
            and not (state.no_match and x.uri in review.target)
        ]
        return replace(concept, links=tuple(dict.fromkeys([*standing, *own])))

    credit = [Statement(scheme_of(source), RDFS + "comment", aat.ATTRIBUTION, "@en")] * (review.target.name == aat.NAME)
    concepts = {uri: linked(concept) for uri, concept in source.concepts.items()}
    notices = [each.partition(" An expanded export")[0] for each in selection.notices]
    return replace(source, concepts=concepts, statements=(*source.statements, *credit)), notices


def entry_links(vocabulary: Vocabulary, review: Review | None, uri: str) -> list[dict[str, str]]:
    """A concept's links: decided, else derived from a decision above it, else those that came with its file."""
    found = [
        (x.relation, x.uri, "in the file, not decided")
        for x in vocabulary[uri].links
        if x.uri.startswith(aat.NAMESPACE)
    ]
    if review is not None:
        state = review.state(uri)
        decided = [(x.relation, x.uri, "decided") for link in state.links for x in link.decision.plain_links]
        derived = [(x.relation, x.target, "derived") for x in coverage(review).derived(uri)]
        stated = [x for x in found if not state.no_match and not state.rejects(x[1], x[0])]
        found = decided or [*derived, *stated]
    return [
        {"relation": relation, "uri": target, "label": review.target.label(target) if review else "", "origin": origin}
        for relation, target, origin in found
    ]
