"""How far a review has come."""

from collections import Counter
from dataclasses import dataclass

from alignment.model.relation import Relation
from alignment.review.history.state import Stage
from alignment.review.inheritance.coverage import coverage
from alignment.review.review import Review


@dataclass(frozen=True, slots=True)
class Status:
    """The seven stages add up to `concepts`."""

    concepts: int
    mapped: int
    no_match: int
    covered: int  # undecided, with a derived link
    unsure: int
    disputed: int
    held: int  # wait for an answer on which term is which
    open: int
    relations: dict[str, int]  # accepted, undisputed links by relation
    rejections: int
    disputed_links: int
    held_decisions: int
    removed: int  # concepts with a decision that the vocabulary no longer has; their links still count
    improvable: int  # of the covered ones, those with a better candidate than their derived link
    objects: int  # that use the terms; 0 where the vocabulary has no counts
    objects_done: int
    objects_covered: int

    @property
    def done(self) -> int:
        """Decided by a person. "No match" is finished work."""
        return self.mapped + self.no_match

    @property
    def waiting(self) -> int:
        return self.open + self.unsure + self.disputed + self.held

    @property
    def links(self) -> int:
        return sum(self.relations.values())


def status(review: Review) -> Status:
    with review.lock:
        covered, states = coverage(review), review.states()
        stages, counts, objects = covered.stages, covered.terms.copy(), covered.objects.copy()
        improvable = len(covered.improvables())
        removed = sum(bool(state.opinions) for uri, state in states.items() if uri not in stages)
    relations = Counter(link.relation for state in states.values() for link in state.links)
    return Status(
        concepts=counts.total(),
        mapped=counts[Stage.MAPPED],
        no_match=counts[Stage.NO_MATCH],
        covered=counts[Stage.COVERED],
        unsure=counts[Stage.UNSURE],
        disputed=counts[Stage.DISPUTED],
        held=counts[Stage.HELD],
        open=counts[Stage.OPEN],
        relations={relation.value: relations[relation] for relation in Relation},
        rejections=sum(len({(e.targets, e.rejected) for e in state.rejections}) for state in states.values()),
        disputed_links=sum(len(state.disputes) for state in states.values()),
        held_decisions=sum(len(each.opinions) for each in review.held()),
        removed=removed,
        improvable=improvable,
        objects=objects.total(),
        objects_done=objects[Stage.MAPPED] + objects[Stage.NO_MATCH],
        objects_covered=objects[Stage.COVERED],
    )
