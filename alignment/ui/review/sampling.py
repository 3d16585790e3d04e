"""Spot checks on the pages: the offer to draw a sample, and what samples have found."""

from collections.abc import Callable, Sequence

import streamlit as st

from alignment.review import bulk
from alignment.review.history.state import Stage
from alignment.review.inheritance.coverage import coverage
from alignment.review.review import Review
from alignment.review.spot_checks import Kind, Result
from alignment.review.uptake import uptake
from alignment.tasks.review import spot_checks
from alignment.ui import context, navigation
from alignment.ui.widgets import changes, text
from alignment.wording import count


def before_accepting(review: Review, rows: Sequence[bulk.Row], scope: str) -> None:
    """What a sample of these rows found; for a large batch without one, the offer to draw it."""
    workspace = context.workspace()
    found = spot_checks.bearing_on(workspace, review, rows)
    if not found and len(rows) < spot_checks.LARGE:
        return
    with st.container(horizontal=True, vertical_alignment="center", border=True):
        text.show(" ".join(map(text.worded, spot_checks.advice(workspace, review, rows))))
        if found and found.waiting:
            navigation.link("review", "Go on checking", check=found.check.id)
        elif not found:
            draw = _drawing(lambda: spot_checks.of_candidates(workspace, review, rows, scope))
            changes.button("bulk-sample", f"Check a sample of {spot_checks.SIZE}", draw, seen=scope, then=_open)


def offer_for_derived(review: Review) -> None:
    """The latest check of derived links, and a button for a new one."""
    workspace, covered = context.workspace(), coverage(review).terms[Stage.COVERED]
    if not covered:
        return
    latest = next((each for each in spot_checks.results(workspace, review) if each.check.kind is Kind.DERIVED), None)
    with st.container(horizontal=True, vertical_alignment="center"):
        said = " ".join(map(text.worded, latest.notices)) if latest else "Nobody has checked a sample of them."
        text.show(f"Derived links cover {count(covered, 'term')}. {said}")
        if latest and latest.waiting:
            navigation.link("review", "Go on checking", check=latest.check.id)
        else:
            draw = _drawing(lambda: spot_checks.of_derived(workspace, review))
            changes.button("derived-sample", "Check a sample of derived links", draw, seen=covered, then=_open)


def overview(review: Review) -> None:
    bands = [each for each in uptake(review) if each.answers]
    results = spot_checks.results(context.workspace(), review)
    if not (bands or results or coverage(review).terms[Stage.COVERED]):
        return
    st.subheader("How far can you trust the machine here?")
    offer_for_derived(review)
    for each in results:
        text.show(
            f"{each.check.time:%Y-%m-%d}, {each.check.scope}: {' '.join(map(text.worded, each.notices))}", "quiet"
        )
    if bands:
        st.table(
            {
                "Confidence of the first candidate": [f"{each.low:.0%} to {each.high:.0%}" for each in bands],
                "Terms answered one by one": [f"{each.answers:,}" for each in bands],
                "First candidate taken": [f"{each.taken:,} ({each.taken / each.answers:.0%})" for each in bands],
            }
        )


def _drawing(draw: Callable[[], Result]) -> Callable[[], None]:
    def do() -> None:
        st.session_state["sample drawn"] = draw().check.id

    return do


def _open() -> None:
    context.open_review(check=st.session_state.pop("sample drawn"))
