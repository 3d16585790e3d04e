"""Decisions that a new release of either vocabulary has touched."""

from collections import Counter
from functools import partial

import streamlit as st

from alignment.model.vocabulary import Vocabulary
from alignment.review.findings import recheck
from alignment.review.findings.checks import short_id
from alignment.review.findings.recheck import Touched
from alignment.review.review import Review
from alignment.tasks import recheck as task
from alignment.thesaurus import changes
from alignment.ui import context, navigation
from alignment.ui.jobs import controls
from alignment.ui.widgets import text
from alignment.ui.widgets.actions import Actions, paged
from alignment.wording import count

_SHOWN_CHANGES = 50


def render() -> None:
    st.title("Re-check")
    review = context.review()
    st.caption(
        "Decisions whose concepts have changed since. Each stays as it is, also in exports, until you act on it."
    )
    actions = Actions("recheck", review)
    for vocabulary in (review.source, review.target):
        _release(vocabulary)
    for notice in recheck.notices(review):
        st.warning(text.plain(notice))
        controls.match(review.source.name, review.target.name)
    touched = recheck.recheck(review, context.languages())
    if not touched:
        st.info("No decision is touched by a new release.")
        return
    counts = Counter(cause for each in touched for cause in each.causes)
    cause = st.pills("What changed", list(counts), format_func=str.capitalize, key="recheck:cause")
    listed = [each for each in touched if cause is None or cause in each.causes]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(count(len(listed), "decision"), width="content")
        ids, proposals = [each.id for each in listed], [each.id for each in listed if each.proposed]
        if len(proposals) > 1:
            accept = partial(task.accept, review, proposals)
            actions.button(f"Accept all {len(proposals):,} proposals", f"accept:{short_id(*proposals)}", accept)
        if len(ids) > 1:
            actions.button(f"Keep all {len(ids):,}", f"keep:{short_id(*ids)}", partial(task.keep, review, ids))
    for each in paged(listed, f"recheck:page:{cause}"):
        with st.container(border=True, key=f"touched-{each.id}"):
            _card(review, actions, each)


def _release(vocabulary: Vocabulary) -> None:
    """Only on request: two releases of the AAT take seconds to compare."""
    library = context.workspace().library
    if library.previous_path(vocabulary.name).is_file() and st.toggle(
        text.plain(f"Show what the last release of {vocabulary.name} changed")
    ):
        text.show(_changes(vocabulary.name, vocabulary.release))


@st.cache_resource(max_entries=4, show_spinner="Comparing the releases")
def _changes(name: str, release: str) -> str:
    """`release` only tells the cached answers apart."""
    library = context.workspace().library
    found = changes.compare(library.previous(name) or library.get(name), library.get(name))
    return "\n".join([found.summary(), *found.lines(_SHOWN_CHANGES)])


def _card(review: Review, actions: Actions, touched: Touched) -> None:
    text.show(f"{touched.said}.", "strong")
    text.show("Decided by " + ", ".join(f"{e.creator} on {e.time:%Y-%m-%d}" for e in touched.decisions) + ".", "quiet")
    text.show("\n".join([*touched.reasons, *([f"Proposal: {touched.proposed}"] if touched.proposed else [])]))
    with st.container(horizontal=True, vertical_alignment="center"):
        if touched.proposed:
            accept = partial(task.accept, review, [touched.id])
            actions.button("Accept the proposal", f"accept:{touched.id}", accept, main=True)
        actions.button("Keep the decision", f"keep:{touched.id}", partial(task.keep, review, [touched.id]))
        if touched.source in review.source:
            navigation.link("review", "Review", term=touched.source)
