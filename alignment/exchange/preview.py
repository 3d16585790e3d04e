"""Exports and planned loads as rows of text, for the command, the page and the Python API alike."""

from alignment.exchange.formats.spreadsheet import match_label
from alignment.exchange.loading.planning import Plan, Row
from alignment.exchange.statement import Assertion, day
from alignment.model.concept import local_name
from alignment.model.vocabulary import Vocabulary

PLAN_COLUMNS = ("place", "outcome", "source", "relation", "target", "meaning", "creator", "date", "note")
EXPORT_COLUMNS = ("source", "relation", "target", "basis", "creator", "date")


def exported(each: Assertion) -> tuple[str, ...]:
    """A statement of an export under `EXPORT_COLUMNS`."""
    target = " AND ".join([each.target_label, *map(local_name, each.components)])
    basis = "derived" if each.derived_from else "decided" if each.verdict else "candidate" if each.target else ""
    return each.source_label, match_label(each), target, basis, str(each.creator or ""), day(each.time)


def planned(plan: Plan, row: Row) -> tuple[str, ...]:
    """A row of a load under `PLAN_COLUMNS`."""
    each, review = row.statement, plan.review
    source = _shown(review.source, each.source, each.source_label or " > ".join(each.source_path))
    targets = [_shown(review.target, each.target, each.target_label or " > ".join(each.target_path))]
    target = " AND ".join([*targets, *(_shown(review.target, uri, "") for uri in each.components)])
    return (
        *(each.place, row.outcome.value, source, match_label(each), target, meaning(each, source, target)),
        *(str(each.creator or plan.by or ""), day(each.time), row.note),
    )


def meaning(each: Assertion, source: str, target: str) -> str:
    return each.relation.sentence(source, target) if each.relation and target else ""


def _shown(vocabulary: Vocabulary, uri: str, written: str) -> str:
    return vocabulary.label(uri) if uri in vocabulary else written or uri
