"""Records what a page's outbox sends. The same action may arrive many times, and is recorded once."""

from collections.abc import Collection, Sequence

from alignment.model.decision import Creator, Decision, Origin, Verdict
from alignment.model.errors import AlignmentError, NotFoundError
from alignment.review import deciding, sentences
from alignment.review.history.state import in_force
from alignment.review.inheritance.rules import Ruling
from alignment.review.review import Review
from alignment.ui.review.targets import Json


def save(review: Review, by: Creator, actions: Sequence[Json]) -> dict[str, Json]:
    """A receipt for each action: empty, or why it can never be recorded.

    A log that cannot be written raises instead, so that the page keeps the actions and sends them again.
    """
    receipts: dict[str, Json] = {}
    accepted: list[Decision] = []
    for action in actions:
        try:
            decision = _decision(review, by, action, accepted)
            review.check(decision, accepted)
            accepted.append(decision)
        except AlignmentError as error:
            receipts[action["id"]] = {"error": str(error)}
    review.record(accepted)
    return receipts | {each.id: {} for each in accepted}


def warnings(review: Review, actions: Sequence[Json], languages: Sequence[str]) -> dict[str, list[str]]:
    """What is doubtful about those saved actions that still stand."""
    return {
        opinion.id: [each.worded("page") for each in deciding.warnings(review, opinion, languages)]
        for action in actions
        for opinion in review.state(action["source"]).opinions
        if opinion.id == action["id"]
    }


def latest(review: Review, by: Creator, skip: Collection[str], languages: Sequence[str]) -> Json:
    """The reviewer's last decision that stands, for undo after a reload."""
    own = [each for each in in_force(review.entries) if each.creator.key == by.key and each.id not in skip]
    if not own:
        raise NotFoundError("You have nothing to undo here.")
    last = own[-1]
    size = sum(each.batch == last.batch for each in own)
    if size > 1:
        raise AlignmentError(f"Your last step was a batch of {size:,} decisions. Undo it on the Bulk page.")
    return {"id": last.id, "source": last.source, "text": sentences.sentence(review, last, languages)}


def _decision(review: Review, by: Creator, action: Json, pending: Sequence[Decision]) -> Decision:
    source, target, undoes = action["source"], action.get("target"), action.get("undoes")
    for entry in (*review.history(source), *pending) if undoes else ():
        if entry.id == undoes:
            if entry.creator.key != by.key:
                raise AlignmentError("Reviewers can only withdraw their own decisions.")
            target = entry.target
    origin = action.get("origin") or {}
    return Decision(
        source,
        Verdict(action["verdict"]),
        target,
        by,
        str(action.get("comment", "")),
        Origin(origin.get("kind", "manual"), origin.get("rank"), origin.get("confidence")),
        components=tuple(action.get("components") or ()),
        undoes=undoes,
        topic=Ruling(action["topic"]) if action.get("topic") else "",
        details={"parent": action["parent"]} if action.get("parent") else {},
        id=action["id"],
        batch=action["id"],
    )
