"""Groups as the review page shows them."""

import contextlib
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from alignment.model.candidate import Candidate
from alignment.model.errors import AlignmentError
from alignment.review.groups import family
from alignment.review.inheritance.coverage import coverage
from alignment.review.review import Review
from alignment.tasks.review.groups import head_candidates
from alignment.ui import shared
from alignment.ui.review.targets import Json, Targets

_PAGE = 24
_FELLOWS = 6
_finder = ThreadPoolExecutor(1, "head-candidates")


def members(targets: Targets, head: str, target: str = "", size: int = _PAGE, shown: Sequence[str] = ()) -> Json | None:
    """The group that a head can be answered for, as it would be with this target. None if no member waits."""
    review = targets.review
    if not review.groups.under(head):
        return None
    found = family.family(review, head, head, target, size=size, languages=targets.languages, shown=shown)
    if not found or not found.waiting:
        return None
    return {
        "target": target,
        "terms": found.terms,
        "objects": found.objects,
        "waiting": found.waiting,
        "confirmed": bool(found.targets),
        "split": found.split,
        "rows": [_row(targets, each, head) for each in found.rows],
    }


def membership(targets: Targets, uri: str) -> Json | None:
    """The group that a term belongs to, with its commonest members."""
    review, groups = targets.review, targets.review.groups
    member = groups.members.get(uri)
    found = member and family.family(review, uri, member.head, size=_FELLOWS + 1, languages=targets.languages)
    if not member or not found:
        return None
    notices = family.reason(groups, member, review.source), family.doubt(groups, member, review.source)
    return {
        "heads": groups.above(uri),
        "label": found.label,
        "terms": found.terms,
        "why": " ".join(each.worded("page") for each in notices if each),
        "fellows": [{"uri": each.uri, "label": each.label} for each in found.rows if each.uri != uri][:_FELLOWS],
    }


def word_candidates(review: Review, head: str) -> list[Candidate] | None:
    """For a head that is no term. Finding them may load indexes, so it is done aside: None until they are there."""
    known = review.view(_known)
    basis = review.results, sum(bool(review.state(uri).links) for uri in review.groups.under(head))
    asked_for, found = known.get(head, (None, None))
    if asked_for != basis:
        known[head] = basis, found
        _finder.submit(_find, review, head)
    return found


def _find(review: Review, head: str) -> None:
    found: list[Candidate] = []
    try:
        with contextlib.suppress(AlignmentError):  # a search reports it
            found = head_candidates(shared.workspace(), review, head)
    finally:
        with review.lock:
            known = review.view(_known)
            known[head] = known[head][0], found


def _known(review: Review) -> dict[str, tuple[object, list[Candidate] | None]]:
    return {}


def _row(targets: Targets, row: family.Row, head: str) -> Json:
    review = targets.review
    above, links = review.groups.above(row.uri), review.state(row.uri).links
    return {
        "uri": row.uri,
        "label": row.label,
        "count": row.count,
        "kind": row.kind,
        "within": above[: above.index(head)],
        "reason": row.reason.worded("page"),
        "doubt": row.doubt.worded("page") if row.doubt else "",
        "better": targets.label(row.better.target) if row.better else "",
        "standing": targets.label(links[0].target) if links else coverage(review).stages[row.uri],
        "leftOut": row.left_out,
        "tickable": row.tickable,
        "ticked": row.ticked,
    }
