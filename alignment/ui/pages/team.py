"""Who has done what, second review, disputes with both sides, agreement, and copies reviewed apart."""

import tempfile
from collections import Counter
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import streamlit as st

from alignment.model.decision import Creator, Decision
from alignment.review import sentences, team
from alignment.review.review import Review
from alignment.tasks import disputes, merging, safekeeping
from alignment.ui import context, navigation
from alignment.ui.widgets import text
from alignment.wording import count

_DISPUTES_SHOWN = 20


def render() -> None:
    review = context.review()
    st.title("Team")
    reviewer = context.require_reviewer()
    left, right = st.columns(2, gap="large")
    with left:
        _reviewers(review, reviewer)
    with right:
        _agreement(review)
    _disputes(review, reviewer)
    _copies(reviewer)


def _reviewers(review: Review, reviewer: Creator | None) -> None:
    st.subheader("Reviewers", anchor=False)
    people, states = team.reviewers(review), review.states()
    if not people:
        st.caption("Nobody has decided anything yet. Colleagues who open this workbench are each given other terms.")
        return
    terms = Counter(key for state in states.values() for key in {each.creator.key for each in state.opinions})
    present = {seat.reviewer.key for seat in team.presence(review).others(None)}
    st.table(
        [
            {
                "Reviewer": text.plain(person),
                "Terms": f"{terms[person.key]:,}",
                "Now": "● reviewing" if person.key in present else "",
            }
            for person in people
        ],
        border="horizontal",
    )
    if waiting := sum(team.awaits_second_review(review, uri, reviewer) for uri in states):
        if st.button(f"Give a second opinion on {count(waiting, 'term')}", type="primary"):
            context.open_review(state="second")
    else:
        st.caption("No decision of others waits for your second opinion.")


def _agreement(review: Review) -> None:
    st.subheader("Agreement", anchor=False)
    pairs = team.agreement(review)
    if not pairs:
        st.caption("This is reported once two reviewers have decided on the same terms, as in a second review.")
        return
    st.table(
        [
            {
                "Reviewers": text.plain(f"{pair.one.name} and {pair.other.name}"),
                "Terms in common": f"{pair.shared:,}",
                "Agree": f"{pair.same:,} ({pair.same / pair.shared:.0%})",
                "Other relation": f"{pair.other_relation:,}",
                "Other answer": f"{pair.different:,}",
            }
            for pair in pairs
        ],
        border="horizontal",
    )
    st.caption("Counted before any settling. Second reviewers see the first answer, so this is no blind test.")


def _disputes(review: Review, reviewer: Creator | None) -> None:
    cases, languages = team.disputes(review), context.languages()
    st.subheader(f"Disputes ({len(cases):,})", anchor=False)
    st.caption("A disputed link stays out of exports until it is settled." if cases else "Nothing is disputed.")
    for case in cases[:_DISPUTES_SHOWN]:
        key = "/".join(side[0].id for side in case.sides)
        with st.container(border=True):
            with st.container(horizontal=True, vertical_alignment="center"):
                text.show(review.source.label(case.source, languages), "term")
                navigation.link("review", "Open the term", term=case.source)
            path = " › ".join(review.source.label(each, languages) for each in review.source.path(case.source))
            note = review.source[case.source].best_note(languages) if case.source in review.source else None
            if path or note:
                text.show("\n".join(filter(None, (path, note and note.text))), "quiet")
            for uri in dict.fromkeys(uri for side in case.sides for uri in side[0].targets):
                if uri in review.target and (note := review.target[uri].best_note(languages)):
                    text.show(f"{review.target.label(uri, languages)}: {note.text}", "quiet")
            reason = st.text_input(
                "Reason", placeholder="Reason for your ruling (optional)", label_visibility="collapsed", key=key
            )
            for column, side in zip(st.columns(len(case.sides), border=True), case.sides, strict=True):
                with column:
                    _side(review, side)
                    if st.button("Settle for this", key=f"{key}:{side[0].id}", disabled=not reviewer) and reviewer:
                        disputes.settle(review, side[0], reviewer, reason)
                        st.rerun()
    if len(cases) > _DISPUTES_SHOWN:
        st.caption(f"{len(cases) - _DISPUTES_SHOWN:,} more appear as these are settled.")


def _side(review: Review, opinions: Sequence[Decision]) -> None:
    text.show(sentences.sentence(review, opinions[0], context.languages()), "strong")
    for each in opinions:
        text.show(f"{each.creator}, {each.time:%Y-%m-%d}" + (f": “{each.comment}”" if each.comment else ""))


def _copies(reviewer: Creator | None) -> None:
    workspace = context.workspace()
    st.subheader("Copies reviewed apart", anchor=False)
    st.caption("Swap logs with a colleague who has a copy of this workspace. Nothing is lost or repeated.")
    st.download_button(
        "Download the decision log",
        partial(safekeeping.log_copy, workspace),
        "decisions.sqlite",
        disabled=not workspace.log.path.exists(),
    )
    with st.form("merge", clear_on_submit=True, border=False):
        upload = st.file_uploader("A colleague's decision log")
        if st.form_submit_button("Merge", disabled=not reviewer) and upload:
            with text.errors(), tempfile.TemporaryDirectory() as folder:
                Path(folder, "log").write_bytes(upload.getbuffer())
                st.session_state["merged"] = merging.merge(workspace, Path(folder, "log"), upload.name)
                st.rerun()
    if done := st.session_state.pop("merged", None):
        st.success(text.plain(done.summary), icon=":material/check:")
        for notice in done.notices:
            st.warning(text.plain(notice))
