"""How often this project's reviewers took the first candidate, at each confidence."""

from dataclasses import dataclass
from itertools import pairwise

from alignment.model.candidate import POOR, SURE
from alignment.model.decision import Decision, Verdict
from alignment.review.deciding import FIRST
from alignment.review.history.state import in_force
from alignment.review.review import Review
from alignment.review.spot_checks import UNSEEN

_EDGES = (0.0, POOR, 0.5, 0.7, SURE, 1.0)


@dataclass(frozen=True, slots=True)
class Band:
    low: float
    high: float
    answers: int  # terms that a reviewer answered one by one, with a first candidate this confident
    taken: int  # of those, the ones linked to that candidate, in any relation


def uptake(review: Review) -> list[Band]:
    """The most confident band first. Bulk, loaded and group decisions say nothing on this, and are left out."""
    answers: list[tuple[float, bool]] = []
    with review.lock:
        for uri, state in review.states().items():
            seen = [each for each in state.opinions if each.origin.kind not in UNSEEN]
            for person in {e.creator.key for e in seen if e.verdict.relation or e.verdict is Verdict.NONE}:
                if first := _first(review, uri, [e for e in in_force(review.history(uri)) if e.creator.key == person]):
                    accepted = {e.target for e in seen if e.creator.key == person and e.verdict.relation}
                    answers.append((first[1], first[0] in accepted))
    bands = []
    for low, high in pairwise(_EDGES):
        found = [taken for confidence, taken in answers if low <= confidence and (confidence < high or high == 1)]
        bands.append(Band(low, high, len(found), sum(found)))
    return bands[::-1]


def _first(review: Review, uri: str, own: list[Decision]) -> tuple[str, float] | None:
    """What stood first when the reviewer came to the term. Where the log does not say, today's ranking stands in."""
    for each in own:
        if offered := each.details.get(FIRST):
            return offered[0], offered[1]
        if each.target and each.origin.rank == 1 and each.origin.confidence is not None:
            return each.target, each.origin.confidence
    best = review.results.best(uri)
    return (best[0], best[2]) if best else None
