"""Accepted links that cannot be right, or that stray from their neighbours."""

from collections import Counter
from functools import partial

import streamlit as st

from alignment.review.findings import listing
from alignment.review.findings.checks import Finding, Kind
from alignment.review.inheritance.rules import Ruling
from alignment.review.review import Review
from alignment.tasks import findings as task
from alignment.tasks.rulings import rule
from alignment.ui import context, navigation
from alignment.ui.widgets import text
from alignment.ui.widgets.actions import Actions, paged
from alignment.wording import count

_TITLES = {
    Kind.DISPUTE: "Disputed",
    Kind.INTEGRITY: "Breaks SKOS",
    Kind.INVERTED: "Inverted hierarchy",
    Kind.TWO_TARGETS: "Exact to two targets",
    Kind.TWO_SOURCES: "Two exact to one",
    Kind.REJECTED_DERIVED: "Derived but rejected",
    Kind.CYCLE: "Cycle",
    Kind.PART_AS_KIND: "Part taken for a kind",
    Kind.STRAY: "Strays from its neighbours",
    Kind.GUIDE_TERM: "Not for indexing",
}


def render() -> None:
    st.title("Findings")
    review = context.review()
    st.caption(
        "Links that contradict each other come first, then those that may be right in wording but not in meaning."
    )
    actions = Actions("findings", review)
    dismissed = st.toggle("Show the dismissed ones")
    with st.spinner("Comparing each link with its neighbours"):
        found = listing.findings(review, dismissed, languages=context.languages())
    if not found:
        st.info("No finding has been dismissed." if dismissed else "No findings.")
        return
    counts = Counter(each.kind for each in found)
    kind = st.pills("Kind", list(counts), format_func=_TITLES.__getitem__, key="findings:kind")
    listed = [each for each in found if kind in (None, each.kind)]
    st.caption(count(len(listed), "finding"))
    for each in paged(listed, f"findings:page:{kind}"):
        with st.container(border=True, key=f"finding-{each.id}"):
            _card(review, actions, each)


def _card(review: Review, actions: Actions, finding: Finding) -> None:
    languages = context.languages()
    text.show(f"{_TITLES[finding.kind]}: {review.source.label(finding.source, languages)}", "strong")
    text.show(finding.reason)
    if finding.dismissal:
        text.show(f"Dismissed by {finding.dismissal.creator}: {finding.dismissal.comment}", "quiet")
        actions.button("Put it back", f"restore:{finding.id}", partial(task.restore, review, [finding.id]))
        return
    if finding.better and (note := review.target[finding.better].best_note(languages)):
        text.show(f"{review.target.label(finding.better, languages)}: {note.text}", "quiet")
    with st.container(horizontal=True, vertical_alignment="center"):
        if finding.better:
            label = text.plain(f"Use “{review.target.label(finding.better, languages)}” instead")
            actions.button(label, f"swap:{finding.id}:{finding.better}", partial(task.swap, review, [finding.id]))
        if finding.kind is Kind.REJECTED_DERIVED:
            stop = partial(rule, review, Ruling.STOP, [(finding.source, None)])
            actions.button("Stop inheritance here", f"stop:{finding.id}", stop)
        if finding.kind is Kind.DISPUTE:
            navigation.link("team", "Settle it")
        else:
            with st.popover("Dismiss"), st.form(f"dismiss:{finding.id}", border=False):
                key = f"reason:{finding.id}"
                st.text_input("Why is this no fault?", key=key)
                actions.submit("Save", lambda by: task.dismiss(review, [finding.id], by, st.session_state[key]))
        concepts = dict.fromkeys([finding.source, *(each.source for each in finding.decisions)])
        for uri in [uri for uri in concepts if uri in review.source][:3]:
            navigation.link("review", text.plain(f"Review “{review.source.label(uri, languages)}”"), term=uri)
