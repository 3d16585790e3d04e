"""Looking at a random sample before trusting many links."""

import random
from collections.abc import Iterable, Sequence
from pathlib import Path

import orjson

from alignment.model.decision import new_id, now
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.review import bulk, spot_checks
from alignment.review.inheritance.coverage import coverage
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.review import Review
from alignment.review.spot_checks import Check, Item, Kind, Result
from alignment.storage import files
from alignment.tasks.review.bulk import propose

SIZE = 30
LARGE = 50  # links; from here on, a sample is advised before accepting them
_NEARLY = 0.9


def draw(workspace: OpenWorkspace, review: Review, kind: str, size: int, confidence: float, branch: str) -> Result:
    """`confidence` and `branch` choose the candidates, as for accepting them."""
    if kind == Kind.DERIVED:
        return of_derived(workspace, review, size)
    ready = [each for each in propose(review, confidence, branch) if not each.against]
    scope = f"first candidates from {confidence:.0%}" + (f" under “{branch}”" if branch else "")
    return of_candidates(workspace, review, ready, scope, size)


def of_candidates(
    workspace: OpenWorkspace, review: Review, rows: Iterable[bulk.Row], scope: str, size: int = SIZE
) -> Result:
    """Draw from the links that a bulk acceptance would record. `scope` says in words how they were chosen."""
    items = [Item(each.source, review.source.label(each.source), each.target, each.relation) for each in rows]
    return _draw(workspace, review, Kind.CANDIDATES, items, scope, size)


def of_derived(workspace: OpenWorkspace, review: Review, size: int = SIZE) -> Result:
    derived = coverage(review).all_derived()
    items = [Item(each.source, review.source.label(each.source), each.target, each.relation) for each in derived]
    return _draw(workspace, review, Kind.DERIVED, items, "derived links", size)


def results(workspace: OpenWorkspace, review: Review) -> list[Result]:
    """Every check of this review as it stands today, the latest first."""
    folder = workspace.paths.spot_checks_of(review.source.name, review.target.name)
    return [spot_checks.result(review, each) for each in spot_checks.read(folder)]


def bearing_on(workspace: OpenWorkspace, review: Review, rows: Sequence[bulk.Row]) -> Result | None:
    """The latest check that was drawn from all these links, or nearly all."""
    marks = [spot_checks.mark(each.source, each.target) for each in rows]
    fitting = (e for e in results(workspace, review) if sum(m in e.check.marks for m in marks) >= _NEARLY * len(marks))
    return next((each for each in fitting if each.check.kind is Kind.CANDIDATES), None) if rows else None


def advice(workspace: OpenWorkspace, review: Review, rows: Sequence[bulk.Row]) -> list[Notice]:
    """Before accepting these: what a sample found, or that a large batch has had none."""
    found = bearing_on(workspace, review, rows)
    return found.notices if found else [Notice("bulk-unchecked", number=len(rows))] * (len(rows) >= LARGE)


def _draw(workspace: OpenWorkspace, review: Review, kind: Kind, items: list[Item], scope: str, size: int) -> Result:
    if size < 1:
        raise AlignmentError(Notice("spot-check-size", size=size))
    if not items:
        raise AlignmentError(Notice("spot-check-empty", scope=scope))
    # A term is asked about once, though it may have several derived links.
    sample = {each.source: each for each in random.sample(items, min(size, len(items)))}
    marks = frozenset(spot_checks.mark(each.source, each.target) for each in items if kind is Kind.CANDIDATES)
    check = Check(new_id()[:12], kind, len(items), scope, now(), tuple(sample.values()), marks)
    _write(workspace.paths.spot_checks_of(review.source.name, review.target.name), check)
    return spot_checks.result(review, check)


def _write(folder: Path, check: Check) -> None:
    header = {"kind": check.kind, "population": check.population, "scope": check.scope, "time": check.time}
    header["marks"] = sorted(check.marks)
    lines = (orjson.dumps(each._asdict()) for each in check.items)
    files.write_lines(folder / f"{check.id}.jsonl", spot_checks.FORMAT, spot_checks.VERSION, header, lines)
