"""Where each term stands, in the words of an enriched table and of the report. The links are those of an export."""

from collections import defaultdict
from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from alignment.model.concept import StatedLink
from alignment.model.decision import Creator
from alignment.review.history.state import Stage
from alignment.review.inheritance.coverage import coverage
from alignment.review.review import Review
from alignment.review.selection import Selection


class State(StrEnum):
    DECIDED = "decided"
    DERIVED = "derived"
    NO_MATCH = "no match"
    HELD = "held"
    DISPUTED = "disputed"
    OPEN = "open"


class Standing(NamedTuple):
    state: State
    links: Sequence[StatedLink] = ()  # a compound as its plain links; of a disputed term, those that nobody disputes
    creators: Sequence[Creator] = ()  # nobody is credited with a derived link


_WAITING = {Stage.HELD: State.HELD, Stage.DISPUTED: State.DISPUTED}


def standings(review: Review, selection: Selection) -> dict[str, Standing]:
    """Of every term of the vocabulary. The log only adds why a term without a link has none."""
    links: dict[str, list[StatedLink]] = defaultdict(list)
    creators: dict[str, list[Creator]] = defaultdict(list)
    states: dict[str, State] = {}
    for each in selection.derived:
        states[each.source] = State.DERIVED
        links[each.source].append(StatedLink(each.relation, each.target))
    for decision in selection.no_matches:
        states[decision.source] = State.NO_MATCH
        creators[decision.source].append(decision.creator)
    for link in selection.links:
        states[link.source] = State.DECIDED
        links[link.source] += link.decision.plain_links
        creators[link.source].append(link.decision.creator)
    with review.lock:
        stages = dict(coverage(review).stages)
    return {
        uri: Standing(
            _WAITING.get(stages.get(uri) or review.state(uri).stage) or states.get(uri, State.OPEN),
            tuple(dict.fromkeys(links.get(uri, ()))),
            tuple(dict.fromkeys(creators.get(uri, ()))),
        )
        for uri in review.source.concepts
    }
