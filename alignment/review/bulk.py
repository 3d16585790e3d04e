"""Many decisions as one batch, which one step undoes."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from alignment.model.concept import LinkKind
from alignment.model.decision import Creator, Decision, Verdict, now
from alignment.review.history.state import Stage, in_force
from alignment.review.inheritance.coverage import coverage
from alignment.review.review import Review


def accept(review: Review, proposals: Iterable[Decision]) -> list[Decision]:
    """Record proposals from `deciding.confident`, except those that somebody has overtaken since they were shown."""
    with review.lock:
        review.refresh()
        stages = coverage(review).stages
        return review.record(
            replace(each, time=now())
            for each in proposals
            if stages.get(each.source) in (Stage.OPEN, Stage.COVERED)
            and not review.state(each.source).rejects(each.target or "", each.verdict.relation)
        )


def takes_part_for_kind(review: Review, proposal: Decision) -> bool:
    """Whether it gives a part the broad link of its whole, as in "a belt buckle is a belt"."""
    if proposal.verdict is not Verdict.BROAD:
        return False
    with review.lock:
        covered = coverage(review)
        wholes = [
            each.parent for each in covered.inheritance.parent_links(proposal.source) if each.kind is LinkKind.PART
        ]
        theirs = [link.target for whole in wholes for link in review.state(whole).links]
        return proposal.target in theirs + [best.target for whole in wholes if (best := covered.best(whole))]


def batches(review: Review, by: Creator) -> list[list[Decision]]:
    """A reviewer's bulk steps that still stand, newest first: acceptances, loaded files and rulings."""
    found = defaultdict(list)
    for entry in in_force(review.entries):
        if entry.details.get("recorded_by", entry.creator.key) == by.key:
            found[entry.batch].append(entry)
    return [entries for entries in reversed(found.values()) if len(entries) > 1 or entries[0].origin.kind == "bulk"]
