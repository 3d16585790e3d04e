"""pandas DataFrames in and out, for the Python API. Their columns are part of that API."""

from collections.abc import Iterable, Sequence

import pandas as pd

from alignment.exchange.statement import Assertion
from alignment.model.vocabulary import Vocabulary
from alignment.review.review import Review

LINK = ("source_uri", "source_label", "relation", "target_uri", "target_label")


def frame(rows: Iterable[Sequence[object]], *columns: str) -> pd.DataFrame:
    """Members of our enumerations become plain text."""
    return pd.DataFrame([[str(v) if isinstance(v, str) else v for v in row] for row in rows], columns=list(columns))


def named(vocabulary: Vocabulary, uri: str | None) -> tuple[str, str]:
    return (vocabulary.public_uri(uri), vocabulary.label(uri)) if uri else ("", "")


def link(review: Review, source: str, relation: str, target: str | None) -> tuple[str, ...]:
    """The cells under `LINK`."""
    return *named(review.source, source), relation, *named(review.target, target)


def mappings(statements: Iterable[Assertion]) -> pd.DataFrame:
    rows = (
        (
            *(each.source, each.source_label, each.relation, each.target, each.target_label),
            *(str(each.creator or ""), each.time, each.confidence, each.comment, each.derived_from),
        )
        for each in statements
        if each.relation
    )
    return frame(rows, *LINK, "creator", "date", "confidence", "comment", "derived_from")


def text_rows(data: pd.DataFrame) -> list[list[str]]:
    """The header and the rows as a file would hold them. A named index counts as columns."""
    if any(data.index.names):
        data = data.reset_index()
    return [[_text(cell) for cell in row] for row in (data.columns, *data.itertuples(index=False))]


def _text(cell: object) -> str:
    if pd.isna(cell) is True:
        return ""
    # A column of ids with one gap is held as floats.
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)
