"""The table of candidates that `align match --out` writes."""

from collections.abc import Iterator
from pathlib import Path

from alignment.model.errors import InputError
from alignment.review.review import Review
from alignment.thesaurus.tables import writing

COLUMNS = ("source_uri", "source_label", "rank", "target_uri", "target_label", "relation", "confidence", "evidence")


def check_path(path: Path) -> None:
    if path.is_dir() or path.suffix.lower() not in (".tsv", ".csv", ".xlsx", ".txt", ""):
        raise InputError(path, "candidates are written as a table", "Name a file that ends in .tsv, .csv or .xlsx.")


def write(review: Review, path: Path, top: int) -> None:
    table = [COLUMNS, *rows(review, top)]
    if path.suffix.lower() == ".xlsx":
        writing.write_xlsx(path, {"Candidates": table})
    else:
        writing.write_csv(path, table, "," if path.suffix.lower() == ".csv" else "\t")


def rows(review: Review, top: int) -> Iterator[tuple[str, ...]]:
    source, target = review.source, review.target
    for uri in review.results:
        ours = source.public_uri(uri), source.label(uri)
        for rank, each in enumerate(review.candidates(uri, top), 1):
            theirs = target.public_uri(each.target), target.label(each.target)
            evidence = "; ".join(found.text for found in each.evidence)
            yield *ours, str(rank), *theirs, each.relation.value, f"{each.confidence:.4f}", evidence
