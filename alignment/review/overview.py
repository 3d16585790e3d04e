"""A review in figures: progress by branch, and where its links land in the target."""

from collections import Counter
from dataclasses import dataclass

from alignment.model.concept import RecordType
from alignment.model.vocabulary import Vocabulary
from alignment.review.history.state import Link, Stage
from alignment.review.inheritance.coverage import coverage
from alignment.review.review import Review


@dataclass(frozen=True, slots=True)
class Branch:
    uri: str
    stages: Counter[Stage]  # of the concept and everything below it
    landings: Counter[str]  # concepts with a link into each of the target's hierarchies


def tops(review: Review, within: str = "") -> list[str]:
    """The concepts below one, or at the top. A lone top concept gives way to its children."""
    source = review.source
    found = list(source.children(within) if within else source.roots)
    return (list(source.children(found[0])) or found) if len(found) == 1 and not within else found


def branches(review: Review, within: str = "") -> list[Branch]:
    """Those of the `tops` that have concepts below them, largest first. A flat list is one branch, `within` itself."""
    source = review.source
    with review.lock:
        stages = dict(coverage(review).stages)
    found = []
    for top in [uri for uri in tops(review, within) if source.children(uri)] or [within]:
        members = [uri for uri in (top, *source.descendants(top)) if uri in stages] if top else list(stages)
        landings = Counter(
            place
            for uri in members
            for place in {hierarchy(review.target, link.target) for link in _links(review, uri)}
        )
        found.append(Branch(top, Counter(stages[uri] for uri in members), landings))
    return sorted(found, key=lambda branch: -branch.stages.total())


def hierarchy(target: Vocabulary, uri: str) -> str:
    """Where a concept lies: under its nearest hierarchy name in the AAT, else under its top concept."""
    line = [*target.path(uri), uri]
    return next((each for each in reversed(line) if target[each].type is RecordType.HIERARCHY), line[0])


def link_counts(review: Review, within: str = "") -> tuple[Counter[str], Counter[str]]:
    """Accepted links by relation, and by their targets' record type."""
    members = (within, *review.source.descendants(within)) if within else review.states()
    links = [link for uri in members for link in review.state(uri).links]
    types = (review.target[link.target].type.value for link in links if link.target in review.target)
    return Counter(link.relation.value for link in links), Counter(types)


def has_link(review: Review, uri: str, relation: str = "", record_type: str = "", lands: str = "") -> bool:
    """Whether a concept is among those that a figure above counts."""
    target = review.target
    return any(
        relation in ("", link.relation)
        and record_type in ("", target[link.target].type)
        and (not lands or hierarchy(target, link.target) == lands)
        for link in _links(review, uri)
    )


def _links(review: Review, uri: str) -> list[Link]:
    return [link for link in review.state(uri).links if link.target in review.target]
