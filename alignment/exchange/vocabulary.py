"""A vocabulary that carries its accepted mappings, for publishing."""

from collections import defaultdict
from dataclasses import replace

from alignment.model import aat
from alignment.model.concept import Concept, StatedLink
from alignment.model.decision import Verdict
from alignment.model.notice import Notice
from alignment.model.vocabulary import Statement, Vocabulary
from alignment.review.inheritance.coverage import coverage
from alignment.review.review import Review
from alignment.review.selection import select
from alignment.thesaurus.rdf.terms import RDFS
from alignment.thesaurus.rdf.writing import scheme_of


def with_mappings(review: Review) -> tuple[Vocabulary, list[Notice]]:
    """The source with its decided links, and what is left out. Decisions overrule the links that its file had."""
    selection, source = select(review), review.source
    decided: dict[str, list[StatedLink]] = defaultdict(list)
    for link in selection.links:
        decided[link.source] += [x._replace(uri=review.target.public_uri(x.uri)) for x in link.decision.plain_links]

    def linked(concept: Concept) -> Concept:
        own = decided[concept.uri]
        settled = {link.uri for link in own}
        standing = [x for x in concept.links if x.uri not in settled and not _overruled(review, concept.uri, x)]
        return replace(concept, links=tuple(dict.fromkeys([*standing, *own])))

    credit = [Statement(scheme_of(source), RDFS + "comment", aat.ATTRIBUTION, "@en")] * (review.target.name == aat.NAME)
    concepts = {uri: linked(concept) for uri, concept in source.concepts.items()}
    notices = [
        Notice("published-without-derived", **e.facts) if e.code == "left-out-covered" else e for e in selection.notices
    ]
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
        stated = [x for x in found if not _overruled(review, uri, StatedLink(x[0], x[1]))]
        found = decided or [*derived, *stated]
    return [
        {"relation": relation, "uri": target, "label": review.target.label(target) if review else "", "origin": origin}
        for relation, target, origin in found
    ]


def _overruled(review: Review, source: str, link: StatedLink) -> bool:
    """Whether a reviewer has spoken against a link that the file states, or has doubted it, or decided it."""
    state = review.state(source)
    if not state.opinions:
        return False
    target = review.target
    uri = link.uri if link.uri in target else next(iter(target.find(link.uri)), "")
    if not uri:
        return False
    return state.rejects(uri, link.relation) or any(
        each.verdict is not Verdict.REJECT and (not each.target or uri in each.targets) for each in state.opinions
    )
