"""A planned load as rows of text, for the command, the page and the Python API alike."""

from alignment.exchange.loading import Plan, Row
from alignment.exchange.spreadsheet import match_label
from alignment.exchange.statement import Statement, day
from alignment.model.vocabulary import Vocabulary

PLAN_COLUMNS = ("place", "outcome", "source", "relation", "target", "meaning", "creator", "date", "note")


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


def meaning(each: Statement, source: str, target: str) -> str:
    return each.relation.sentence(source, target) if each.relation and target else ""


def _shown(vocabulary: Vocabulary, uri: str, written: str) -> str:
    return vocabulary.label(uri) if uri in vocabulary else written or uri
