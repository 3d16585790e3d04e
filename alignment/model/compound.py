"""What a compound (ISO 25964-2: "bronze fibula" is fibulae AND bronze) amounts to where only pairs can be said."""

from collections.abc import Sequence

from alignment.model.concept import StatedLink
from alignment.model.relation import Relation


def plain_links(relation: Relation | None, targets: Sequence[str]) -> tuple[StatedLink, ...]:
    """One link for each target, the head first. Without a relation nothing is accepted, so there are none.

    A term that is exactly the compound, or within it, is within the head: a bronze fibula is a fibula. A term that is
    only close to the compound, holds it or is related to it need not be, so it is related to every part and no more.
    """
    if relation is None or not targets:
        return ()
    head, *rest = targets
    if rest:
        relation = Relation.BROAD if relation in (Relation.EXACT, Relation.BROAD) else Relation.RELATED
    return StatedLink(relation, head), *(StatedLink(Relation.RELATED, uri) for uri in rest)
