"""Answering the re-check: keeping a decision after a new release, withdrawing it, or carrying out what is proposed."""

from collections.abc import Iterable

from alignment.model.decision import Creator, Decision, Verdict
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.review.findings.listing import pick
from alignment.review.findings.recheck import RECHECK, Touched, kept_on_removed, proposed_decision, recheck
from alignment.review.history.snapshot import KEPT, SEEN, snapshot
from alignment.review.history.undo import with_replaced
from alignment.review.review import Review
from alignment.tasks.review.recorded import Recorded

ALL = "all"
_NOUN = "decision to re-check"


def keep(review: Review, ids: Iterable[str], by: Creator, comment: str = "") -> Recorded:
    """Say that decisions still hold. They keep their creators, and are listed again only after another change."""
    touched, remarks = recheck(review), []
    for each in _chosen(touched, ids, [each for each in touched if not each.held]):
        if each.held:
            raise AlignmentError(Notice("decision-is-held", said=each.said))
        seen = snapshot(each.decisions[0], review.source, review.target, review.results)
        remarks += [
            Decision(
                each.source, Verdict.REMARK, None, by, comment, topic=KEPT, details={"decision": old.id, SEEN: seen}
            )
            for old in each.decisions
        ]
    return Recorded(review.record(remarks), _still_held(review, touched))


def accept(review: Review, ids: Iterable[str], by: Creator, comment: str = "") -> Recorded:
    """Carry out proposals as one batch that one undo takes back. The new links are credited to `by`."""
    touched, entries = recheck(review), []
    for each in _chosen(touched, ids, [each for each in touched if each.proposed]):
        if each.held:
            raise AlignmentError(Notice("decision-is-held", said=each.said))
        if not each.proposed:
            raise AlignmentError(f"Nothing is proposed for {each.id} ({each.said}). Keep it, or decide on it again.")
        entries += _withdrawals(review, each, by, comment)
        if each.proposal:
            entries.append(proposed_decision(each.proposal, by, comment or each.decisions[0].comment))
    return Recorded(review.record(entries), _still_held(review, touched))


def withdraw(review: Review, ids: Iterable[str], by: Creator, comment: str = "") -> Recorded:
    """Take listed decisions out of force, whoever made them, also held ones and those kept on a removed concept."""
    chosen = pick([*recheck(review), *kept_on_removed(review)], ids, _NOUN)
    return Recorded(review.record(entry for each in chosen for entry in _withdrawals(review, each, by, comment)))


def _chosen(touched: list[Touched], ids: Iterable[str], every: list[Touched]) -> list[Touched]:
    wanted = list(ids)
    return every if wanted == [ALL] else pick(touched, wanted, _NOUN)


def _withdrawals(review: Review, touched: Touched, by: Creator, comment: str) -> list[Decision]:
    return [
        Decision(old.source, Verdict.UNDO, old.target, by, comment, undoes=old.id, topic=RECHECK)
        for old in with_replaced(review.history_with(touched.decisions[0]), touched.decisions)
    ]


def _still_held(review: Review, touched: list[Touched]) -> list[Notice]:
    held = sum(each.held for each in touched)
    return [Notice("held-decisions", number=held, name=review.source.name)] if held else []
