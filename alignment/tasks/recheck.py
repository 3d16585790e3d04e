"""Answering the re-check: keeping a decision after a new release, or carrying out what is proposed."""

from collections.abc import Iterable, Sequence

from alignment.model.decision import Creator, Decision, Verdict
from alignment.model.errors import AlignmentError
from alignment.review.findings.listing import pick
from alignment.review.findings.recheck import KEPT, RECHECK, proposed_decision, recheck
from alignment.review.history.snapshot import SEEN, snapshot
from alignment.review.history.state import compute, in_force
from alignment.review.review import Review
from alignment.tasks.recorded import Recorded


def keep(review: Review, ids: Iterable[str], by: Creator, comment: str = "") -> Recorded:
    """Say that decisions still hold. They keep their creators, and are listed again only after another change."""
    remarks = []
    for each in pick(recheck(review), ids, "decision to re-check"):
        seen = snapshot(each.decisions[0], review.source, review.target, review.results)
        remarks += [
            Decision(
                each.source, Verdict.REMARK, None, by, comment, topic=KEPT, details={"decision": old.id, SEEN: seen}
            )
            for old in each.decisions
        ]
    return Recorded(review.record(remarks))


def accept(review: Review, ids: Iterable[str], by: Creator, comment: str = "") -> Recorded:
    """Carry out proposals as one batch that one undo takes back. The new links are credited to `by`."""
    entries = []
    for each in pick(recheck(review), ids, "decision to re-check"):
        if not each.proposed:
            raise AlignmentError(f"Nothing is proposed for {each.id} ({each.said}). Keep it, or decide on it again.")
        entries += [
            Decision(each.source, Verdict.UNDO, old.target, by, comment, undoes=old.id, topic=RECHECK)
            for old in _with_earlier(review, each.decisions)
        ]
        if each.proposal:
            entries.append(proposed_decision(each.proposal, by, comment or each.decisions[0].comment))
    return Recorded(review.record(entries))


def _with_earlier(review: Review, decisions: Sequence[Decision]) -> list[Decision]:
    """The decisions, and the earlier ones that they replaced, which would otherwise come back into force."""
    source = decisions[0].source
    others = {each.id for each in review.state(source).opinions} - {each.id for each in decisions}
    withdrawn, history = list(decisions), in_force(review.history(source))
    while True:
        history = [each for each in history if each not in withdrawn]
        revived = [each for each in compute(history).opinions if each.id not in others]
        if not revived:
            return withdrawn
        withdrawn += revived
