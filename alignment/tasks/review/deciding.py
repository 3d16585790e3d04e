"""A reviewer's steps on one term: deciding, commenting, withdrawing, and undoing any step."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from alignment.model.decision import Creator, Decision, Verdict
from alignment.model.errors import AlignmentError, NotFoundError
from alignment.model.notice import Notice
from alignment.review import deciding
from alignment.review.history import undo as steps
from alignment.review.history.state import compute, in_force, replaces
from alignment.review.inheritance.coverage import coverage
from alignment.review.review import Review
from alignment.review.sentences import sentence
from alignment.tasks.review import groups
from alignment.tasks.review.recorded import Recorded


@dataclass(frozen=True, slots=True)
class Decided(Recorded):
    following: int = 0  # terms that get a derived link from it


def decide(
    review: Review,
    source: str,
    verdict: str,
    targets: Sequence[str],
    by: Creator,
    *,
    only: str | None = None,
    comment: str = "",
    settles: bool = False,
) -> Decided:
    """From URIs, ids or unambiguous labels. Several targets make a compound, with the first as its head."""
    head, *rest = targets or [""]
    with review.lock:
        review.refresh()
        decision = deciding.resolve(
            review, source, verdict, head or None, by, components=rest, only=only, comment=comment, settles=settles
        )
        for first in review.candidates(decision.source, 1):
            decision = replace(decision, details={deciding.FIRST: [first.target, first.confidence]})
        entries = review.record([decision])
        following = {each.source for each in coverage(review).following(decision.source)}
        return Decided(entries, deciding.warnings(review, decision), len(following))


def submit(review: Review, decision: Decision, label: str = "") -> Recorded:
    """Record what was decided on a screen that showed the term as `label`, perhaps long ago. A repeat adds nothing."""
    with review.lock:
        review.refresh()
        if steps.recorded(review, decision.batch):
            return Recorded(())
        _require_same_term(review, decision.source, label)
        _require_not_overtaken(review, decision)
        return Recorded(review.record([decision]), deciding.disputes(review, decision))


def submit_group(
    review: Review, answer: Decision, labels: Mapping[str, str], unticked: Sequence[str], split: bool
) -> Recorded:
    """The same for an answer on a head. `labels` has the head and the ticked members, as they were shown."""
    with review.lock:
        review.refresh()
        if steps.recorded(review, answer.batch):
            return Recorded(())
        for uri, label in labels.items():
            _require_same_term(review, uri, label)
        if not split:
            _require_not_overtaken(review, answer)
        ticked = [uri for uri in labels if uri != answer.source]
        return groups.confirm(
            *(review, answer.source, answer.verdict, answer.target, answer.creator, ticked, unticked),
            components=answer.components,
            comment=answer.comment,
            origin=answer.origin,
            split=split,
            step=answer.batch,
            time=answer.time,
            checks=False,
        )


def warnings(review: Review, step: str, languages: Sequence[str] = ()) -> list[Notice]:
    """What is doubtful about a submitted decision, if it still stands. Of a group's answer, the first is looked at."""
    with review.lock:
        standing = [each for each in steps.recorded(review, step)[:1] if each in review.state(each.source).opinions]
        return deciding.warnings(review, standing[0], languages) if standing else []


def comment(review: Review, source: str, text: str, by: Creator) -> Recorded:
    """A remark on a term. It goes out with the term's links, also with those that are made later."""
    if not text.strip():
        raise AlignmentError(Notice("comment-empty"))
    return Recorded(review.record([Decision(deciding.find_term(review, source), Verdict.REMARK, None, by, text)]))


def withdraw(review: Review, source: str, by: Creator, targets: Sequence[str] = ()) -> Recorded:
    """Take away one's opinion on a pair or a compound, or without `targets`, all one's opinions on the term.

    An answer for a group goes as a whole. Returns the opinions. No earlier one comes back in their place, and one undo
    restores them.
    """
    with review.lock:
        review.refresh()
        uri = deciding.find_term(review, source)
        meant = {deciding.find_target(review, uri, each) for each in targets}
        own = [each for each in compute(review.history(uri)).opinions if each.creator.key == by.key]
        return _withdraw(review, uri, [each for each in own if not meant or meant == set(each.targets)], by)


def withdraw_entry(review: Review, source: str, entry: str, by: Creator, step: str = "") -> Recorded:
    """The same for one opinion or remark, by its id. `step` names the batch, so that a repeat adds nothing."""
    with review.lock:
        review.refresh()
        if steps.recorded(review, step):
            return Recorded(())
        found = [each for each in in_force(review.history(source)) if each.id == entry]
        if not all(each.creator.key == by.key for each in found):
            raise AlignmentError(Notice("withdraw-only-own"))
        return _withdraw(review, source, found, by, step)


def undo(review: Review, by: Creator, batch: str | None = None, step: str = "") -> Recorded:
    """Take back a step of one's own, by default the latest, and return the entries that it had recorded.

    It needs no target vocabulary, so `review_without_aat` will do. `step` is as in `withdraw_entry`.
    """
    with review.lock:
        review.refresh()
        return Recorded(() if steps.recorded(review, step) else steps.undo(review, by, batch, step))


def batches(review: Review, by: Creator, origin: str = "", limit: int | None = None) -> list[list[Decision]]:
    """A person's steps that can be undone, the latest first. `origin` keeps those of one kind, such as "import"."""
    with review.lock:
        found = (each for each in steps.batches(review, by) if not origin or any(e.origin.kind == origin for e in each))
        return list(islice(found, limit))


def _withdraw(review: Review, source: str, opinions: Sequence[Decision], by: Creator, step: str = "") -> Recorded:
    if not opinions:
        raise NotFoundError(Notice("nothing-to-withdraw", by=str(by), term=review.source.label(source)))
    gone = steps.with_replaced(review.history(source), opinions)
    members = [each for head in gone if head.verdict.relation for each in deciding.ticked_with(review, head)]
    gone += [each for member in members for each in steps.with_replaced(review.history(member.source), [member])]
    review.record(
        Decision(each.source, Verdict.UNDO, each.target, by, undoes=each.id, topic=steps.WITHDRAWN, batch=step)
        for each in gone
    )
    labels = [review.source.label(each.source) for each in members[:5]]
    notices = [Notice("group-members-withdrawn", number=len(members), terms=labels)] if members else []
    return Recorded([*opinions, *members], notices)


def _require_same_term(review: Review, uri: str, label: str) -> None:
    if label and uri in review.source and not deciding.is_called(review.source, uri, label):
        raise AlignmentError(Notice("term-changed-meanwhile", was=label, now=review.source.label(uri)))


def _require_not_overtaken(review: Review, decision: Decision) -> None:
    """A decision that has waited in a browser must not overturn one that its maker made later."""
    for own in review.state(decision.source).opinions if decision.verdict is not Verdict.REMARK else ():
        if deciding.made_later(own, decision) and replaces(decision, own):
            raise AlignmentError(Notice("decided-again-meanwhile", said=sentence(review, own)))
