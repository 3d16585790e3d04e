"""What the log says about a term, as the review page lists it."""

from collections.abc import Iterator

from alignment.model.decision import Decision, Verdict
from alignment.review import sentences
from alignment.review.history.state import compute, in_force, not_undone
from alignment.review.inheritance.rules import Ruling
from alignment.ui.review.targets import Json, Targets


def entries(targets: Targets, uri: str) -> Json:
    """The parts of a card that come from the term's history."""
    review = targets.review
    state = review.state(uri)
    remarks = [each for each in state.remarks if not each.topic or each.topic in tuple(Ruling)]
    said = sorted([*state.opinions, *remarks], key=lambda each: (each.verdict is Verdict.REJECT, each.time))
    standing = {each.id for each in (*state.opinions, *state.remarks)}
    return {
        "opinions": [_entry(targets, each) for each in said],
        "held": [_entry(targets, each) for each in state.held],
        "doubted": [_entry(targets, each) for each in doubted(targets, uri)],
        "history": list(_history(targets, uri, standing)),
    }


def doubted(targets: Targets, uri: str) -> list[Decision]:
    """The links that were set aside when their makers became unsure."""
    opinions = targets.review.state(uri).opinions
    unsure = {each.creator.key for each in opinions if each.verdict is Verdict.UNSURE}
    if not unsure:
        return []
    history, standing = in_force(targets.review.history(uri)), {each.id for each in opinions}
    found = []
    for person in sorted(unsure):
        own = [each for each in history if each.creator.key == person]
        last = max((at for at, each in enumerate(own) if each.verdict.relation), default=0)
        own[last:] = [each for each in own[last:] if each.verdict is not Verdict.UNSURE]
        found += [each for each in compute(own).opinions if each.verdict.relation and each.id not in standing]
    return found


def _history(targets: Targets, uri: str, standing: set[str]) -> Iterator[Json]:
    """Newest first. What no longer counts is struck out, whether it was undone, withdrawn or replaced."""
    history = targets.review.history(uri)
    by_id, alive = {each.id: each for each in history}, {each.id for each in not_undone(history)}
    first_undo = {each.batch: each.id for each in reversed(history) if each.verdict is Verdict.UNDO}
    for each in reversed(history):
        if each.verdict is not Verdict.UNDO:
            yield _entry(targets, each) | {"undone": each.id not in standing}
        elif first_undo[each.batch] == each.id:
            gone = sentences.sentence(targets.review, by_id.get(each.undoes or "", each), targets.languages)
            text = f"{'Withdrawn' if each.topic else 'Undone'}: {gone}"
            yield _entry(targets, each) | {"text": text, "undone": each.id not in alive}


def _entry(targets: Targets, entry: Decision) -> Json:
    return {
        "id": entry.id,
        "batch": entry.batch,
        "verdict": entry.verdict,
        "target": entry.target,
        "components": entry.components,
        "rejected": entry.rejected,
        "text": sentences.sentence(targets.review, entry, targets.languages),
        "comment": entry.comment,
        "by": str(entry.creator),
        "mine": bool(targets.reviewer and entry.creator.key == targets.reviewer.key),
        "time": entry.time,
    }
