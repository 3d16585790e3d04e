"""Exports and planned loads as rows of text, for the command, the page and the Python API alike."""

from alignment.exchange.formats.spreadsheet import match_label
from alignment.exchange.loading.planning import Plan
from alignment.exchange.loading.rows import SKIP, Outcome, Row
from alignment.exchange.statement import Assertion, day
from alignment.model.concept import local_name
from alignment.model.decision import Verdict
from alignment.model.notice import Notice
from alignment.model.vocabulary import Vocabulary
from alignment.wording import Face

PLAN_COLUMNS = ("place", "outcome", "source", "relation", "target", "meaning", "creator", "date", "note", "choices")
EXPORT_COLUMNS = ("source", "relation", "target", "basis", "creator", "date")


def exported(each: Assertion) -> tuple[str, ...]:
    """A statement of an export under `EXPORT_COLUMNS`."""
    target = " AND ".join([each.target_label, *map(local_name, each.components)])
    basis = "derived" if each.derived_from else "decided" if each.verdict else "candidate" if each.target else ""
    return each.source_label, match_label(each), target, basis, str(each.creator or ""), day(each.time)


def planned(plan: Plan, row: Row, face: Face) -> tuple[str, ...]:
    """A row of a load under `PLAN_COLUMNS`."""
    each, review = row.statement, plan.review
    source = _shown(review.source, each.source, each.source_label or " > ".join(filter(None, each.source_path)))
    targets = [_shown(review.target, each.target, each.target_label or " > ".join(each.target_path))]
    target = " AND ".join([*targets, *(_shown(review.target, uri, "") for uri in each.components)])
    target = "" if each.verdict is Verdict.NONE and not each.target else target
    return (
        *(each.place, row.outcome.value, source, match_label(each), target, meaning(each, source, target)),
        *(str(each.creator or plan.by or ""), day(each.time), row.note(face), "; ".join(choices(row, face))),
    )


def choices(row: Row, face: Face) -> list[str]:
    """The answers to a row's open questions, each with what it means."""
    if row.outcome is not Outcome.QUESTION:
        return []
    offered = [(each.key, each.says) for asked in row.questions if asked.notice in row.notes for each in asked.choices]
    return [f"{key}: {says.message(face)}" for key, says in (*offered, (SKIP, Notice("choice-skip")))]


def gist(plan: Plan, row: Row) -> str:
    """What a row of a load says, in one line."""
    _, _, source, relation, target, sentence, *_ = planned(plan, row, "page")
    return sentence or f"{source}: {relation} {target}".strip(": ")


def meaning(each: Assertion, source: str, target: str) -> str:
    return each.relation.sentence(source, target) if each.relation and target else ""


def _shown(vocabulary: Vocabulary, uri: str, written: str) -> str:
    return vocabulary.label(uri) if uri in vocabulary else written or uri
