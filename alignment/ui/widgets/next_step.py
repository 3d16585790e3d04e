"""What to do next with the current vocabulary, so that no page is a dead end."""

from collections.abc import Iterator

import streamlit as st

from alignment.model import aat
from alignment.review import status, team
from alignment.review.findings.recheck import recheck
from alignment.review.review import Review
from alignment.ui import context, navigation
from alignment.ui.widgets import text
from alignment.ui.widgets.changes import Link
from alignment.wording import count


def show(review: Review, here: str) -> None:
    """Links to the work that is left, most urgent first. `here` is this page, which needs no link."""
    with st.container(horizontal=True, vertical_alignment="center", key="next-step"):
        if links := [each for each in steps(review) if each.page != here]:
            st.markdown("**Next:**", width="content")
        for link in links:
            navigation.link(link.page, text.plain(link.label), **link.query)


def after_import(name: str, target: str) -> list[Link]:
    workspace = context.workspace()
    if target in workspace.library:
        return list(steps(workspace.review(name, target)))
    return [Link("vocabularies", "Find candidates", {"vocabulary": name, "step": "match"})]


def needs_matching(review: Review) -> bool:
    run = review.results.run
    return (run.source_release, run.target_release) != (review.source.release, review.target.release)


def steps(review: Review) -> Iterator[Link]:
    counts, name, target = status.status(review), review.source.name, review.target.name
    place = {"vocabulary": name} | ({} if target == aat.NAME else {"target": target})
    if needs_matching(review):
        updated = len(review.results) and not review.results.unfinished
        words = "Match the new and changed terms" if updated else "Find candidates"
        yield Link("vocabularies", words, place | {"step": "match"})
    if touched := len(recheck(review)):
        yield Link("recheck", f"Re-check {count(touched, 'decision')}", place)
    if counts.disputed:
        yield Link("team", f"Settle the disputes on {count(counts.disputed, 'term')}", place)
    if rivals := len(team.rivals(review)):
        yield Link("team", f"Choose the exact target of {count(rivals, 'term')}", place)
    if left := counts.open + counts.unsure:
        if len(review.results):
            yield Link("review", f"Review {count(left, 'term')}", place)
    elif counts.concepts:
        yield Link("exchange", "Export the links", place)
