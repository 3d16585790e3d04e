"""Charts of the review. Every bar and cell leads to its terms."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import streamlit as st

from alignment.model.concept import RecordType
from alignment.model.relation import Relation
from alignment.review import overview
from alignment.review.history.state import Stage
from alignment.review.inheritance.coverage import coverage
from alignment.review.review import Review
from alignment.ui import context
from alignment.ui.widgets import components, next_step

_STAGES = (Stage.MAPPED, Stage.NO_MATCH, Stage.COVERED, Stage.UNSURE, Stage.DISPUTED, Stage.HELD, Stage.OPEN)
_BRANCHES_SHOWN = 30
_HIERARCHIES_SHOWN = 10


def render() -> None:
    review = context.review()
    left, right = st.columns([3, 2], vertical_alignment="bottom")
    left.title("Overview")
    with right:
        within = context.pick_branch(review)
    next_step.show(review, "overview")
    if place := components.mount("charts", "charts", _figures(review, within), ("base", "charts"), event=True):
        context.open_review(**{name: value for name, value in {"branch": within, **place}.items() if value})
    st.caption(
        "A branch counts its top term and all terms below it. A term with several parents counts once in the totals, "
        "and once in each of its branches. Obsolete terms are not counted here."
    )


def _figures(review: Review, within: str) -> dict[str, Any]:
    source, languages = review.source, context.languages()
    with review.lock:
        stages = coverage(review).stages
        members = (within, *source.descendants(within)) if within else stages
        totals = Counter(stages.get(uri) for uri in members)
    branches = overview.branches(review, within)
    flat = branches[0].uri == within

    def label(uri: str) -> str:
        return source.label(uri, languages) if uri else "All terms"

    relations, types = overview.link_counts(review, within)
    usual = (RecordType.CONCEPT, RecordType.GUIDE_TERM, RecordType.HIERARCHY, RecordType.FACET)
    return {
        "stages": [(stage, totals[stage]) for stage in _STAGES if totals[stage] or stage is not Stage.HELD],
        "branches": [
            {"uri": each.uri, "label": label(each.uri), "stages": each.stages, "lands": each.landings}
            for each in branches[:_BRANCHES_SHOWN]
        ],
        "moreBranches": max(0, len(branches) - _BRANCHES_SHOWN),
        "loose": 0 if flat else sum(not source.children(uri) for uri in overview.tops(review, within)),
        "relations": [(each, relations[each]) for each in Relation],
        "types": [(each, types[each]) for each in RecordType if each in usual or types[each]],
        **_hierarchies(review, branches[:_BRANCHES_SHOWN]),
    }


def _hierarchies(review: Review, branches: Sequence[overview.Branch]) -> dict[str, Any]:
    landings = sum((each.landings for each in branches), Counter[str]())
    shown = landings.most_common(_HIERARCHIES_SHOWN)
    labels = {uri: review.target.label(uri, context.languages()) for uri, _ in shown}
    return {"hierarchies": [(uri, label.removesuffix(f" ({RecordType.HIERARCHY})")) for uri, label in labels.items()]}
