"""Rulings on the hierarchy: where inheritance stops, and what is a part or a kind of its parent."""

from collections.abc import Iterable, Iterator

from alignment.model.decision import Creator, Decision, Origin, Verdict
from alignment.model.errors import AlignmentError, NotFoundError
from alignment.model.notice import Notice
from alignment.review.inheritance.coverage import coverage
from alignment.review.inheritance.rules import Ruling
from alignment.review.review import Review
from alignment.tasks.review.recorded import Recorded


def resolve(review: Review, concept: str, ruling: Ruling, parent: str | None = None) -> tuple[str, str | None]:
    """The concept and the parent that a ruling is about, from URIs, ids or labels. An only parent needs no naming."""
    source = review.source
    uri = source.resolve(concept).uri
    if ruling in (Ruling.STOP, Ruling.RESUME):
        if parent:
            raise AlignmentError(f"“{ruling}” holds for all parents, so it takes none. For one parent, use part-of.")
        return uri, None
    parents = [each.uri for each in source.parents(uri)]
    meant = [each for each in parents if not parent or each in source.find(parent)]
    if len(meant) != 1:
        listed = ", ".join(f"“{source.label(each)}” ({source.public_uri(each)})" for each in parents)
        cure = f"Name one of its parents: {listed}." if parents else "It has no parent."
        raise AlignmentError(f"What is “{source.label(uri)}” a {ruling.removesuffix('-of')} of? {cure}")
    return uri, meant[0]


def rule(
    review: Review,
    ruling: Ruling,
    subjects: Iterable[tuple[str, str | None]],
    by: Creator,
    comment: str = "",
    settles: bool = False,
) -> Recorded:
    """Record one ruling on several (concept, parent) pairs as a batch. Stopping and resuming take no parent."""
    source, pairs = review.source, list(subjects)
    origin = Origin("bulk" if len(pairs) > 1 else "manual")
    remarks = []
    for uri, parent in pairs:
        details = {}
        if ruling in (Ruling.PART_OF, Ruling.KIND_OF):
            if parent not in [each.uri for each in source.parents(uri)]:
                raise NotFoundError(f"“{source.label(parent or '')}” is not a parent of “{source.label(uri)}”.")
            details = {"parent": parent}
        remarks.append(
            Decision(uri, Verdict.REMARK, None, by, comment, origin, settles=settles, topic=ruling, details=details)
        )
    entries = review.record(remarks)
    return Recorded(entries, list(_overridden(review, ruling, pairs)))


def _overridden(review: Review, ruling: Ruling, pairs: Iterable[tuple[str, str | None]]) -> Iterator[Notice]:
    """While reviewers disagree nothing is inherited, so a ruling may have changed nothing."""
    rules = coverage(review).inheritance
    for uri, parent in pairs:
        holds = next(e.ruling for e in rules.parent_links(uri) if e.parent == parent) if parent else rules.stop(uri)
        if holds and holds.topic != ruling:
            yield Notice("ruling-overridden", who=str(holds.creator), ruling=holds.topic, term=review.source.label(uri))
