"""Check and accept many first candidates at once, and undo a batch."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd
import streamlit as st

from alignment.model.candidate import SURE
from alignment.model.decision import Creator, Decision, Verdict
from alignment.model.relation import Relation
from alignment.review import bulk, deciding, sentences
from alignment.review.queue import Filter, Order, queue
from alignment.review.review import Review
from alignment.tasks.deciding import undo
from alignment.ui import context, navigation
from alignment.ui.widgets import text
from alignment.wording import count

_BATCHES_SHOWN = 10


def render() -> None:
    review = context.review()
    st.title("Accept in bulk")
    reviewer = context.require_reviewer()
    if not reviewer:
        return
    if outcome := st.session_state.pop("bulk outcome", None):
        st.success(outcome, icon=":material/check:")
    _batches(review, reviewer)
    left, right = st.columns([3, 2], gap="large")
    with left:
        branch = context.pick_branch(review)
    threshold = right.slider("Confidence of at least", 30, 100, round(SURE * 100), format="%d%%") / 100
    # What is accepted must be what was on screen, so the rows are kept from one run of the page to the next.
    basis = review, review.results, reviewer, branch, threshold
    if st.session_state.get("bulk", (None,))[0] != basis or "bulk all" not in st.session_state:
        with st.spinner("Checking the candidates"):
            uris = queue(review, Filter(branch=branch), Order.TREE)
            st.session_state["bulk"] = basis, deciding.confident(review, uris, reviewer, threshold)
    if proposals := st.session_state["bulk"][1]:
        _table(review, proposals)
    elif len(review.results):
        st.info("No open term here has a candidate this confident. Lower the confidence, or review one by one.")
        navigation.link("review", "Review this branch" if branch else "Review", branch=branch)
    else:
        st.info("There are no candidates yet.")
        navigation.link("vocabularies", "Run the matching", step="match")


def _table(review: Review, proposals: Sequence[Decision]) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        ticked = st.checkbox("Start ticked", True, key="bulk all")
        st.caption("Untick what is wrong, or change its relation. Candidates that raise a warning are left out.")
        button = st.empty()
    columns = st.column_config
    edited = st.data_editor(
        pd.DataFrame([_row(review, each, ticked) for each in proposals]),
        column_config={
            "Relation": columns.SelectboxColumn(
                options=[each.value for each in Relation], required=True, help="Broad: the target is the broader one."
            ),
            "Confidence": columns.ProgressColumn(format="%d%%", min_value=0, max_value=100, width="small"),
        },
        disabled=["Term", "Under", "Target", "Target's parents", "Confidence", "Why"],
        hide_index=True,
        height=min(440, 35 * len(proposals) + 38),
        key=f"bulk/{proposals[0].id}/{ticked}",
    )
    chosen = [
        replace(proposal, verdict=Verdict(relation))
        for proposal, accept, relation in zip(proposals, edited["Accept"], edited["Relation"], strict=True)
        if accept
    ]
    if button.button(f"Accept {count(len(chosen), 'link')}", type="primary", disabled=not chosen, key="accept"):
        stored = bulk.accept(review, chosen)
        overtaken = len(chosen) - len(stored)
        rest = f" {count(overtaken, 'term')} had been decided meanwhile." if overtaken else ""
        _finish(f"Accepted {count(len(stored), 'link')}.{rest}")


def _row(review: Review, proposal: Decision, ticked: bool) -> dict[str, object]:
    source, target, languages = review.source, review.target, context.languages()
    uri = proposal.target or ""
    evidence = next((each.evidence for each in review.results.candidates(proposal.source) if each.target == uri), ())
    part = bulk.takes_part_for_kind(review, proposal)
    return {
        "Accept": ticked and not part,
        "Term": source.label(proposal.source, languages),
        "Relation": proposal.verdict.value,
        "Target": target.label(uri, languages),
        "Confidence": round(100 * (proposal.origin.confidence or 0)),
        "Under": " › ".join(source.label(each, languages) for each in source.path(proposal.source)[-1:]),
        "Target's parents": " ‹ ".join(target.label(each, languages) for each in target.path(uri)[:-3:-1]),
        "Why": "⚠ probably a part of it, and no kind of it" if part else "; ".join(each.text for each in evidence),
    }


def _batches(review: Review, reviewer: Creator) -> None:
    latest, *earlier = bulk.batches(review, reviewer)[:_BATCHES_SHOWN] or [[]]
    if latest:
        with st.container(border=True):
            _batch(review, reviewer, latest, "Your last batch")
    if earlier:
        with st.expander("Earlier batches"):
            for entries in earlier:
                _batch(review, reviewer, entries, "Batch")


def _batch(review: Review, reviewer: Creator, entries: Sequence[Decision], title: str) -> None:
    first, size = entries[0], count(len(entries), "decision")
    with st.container(horizontal=True, vertical_alignment="center"):
        example = text.plain(sentences.sentence(review, first, context.languages()))
        st.markdown(f"**{title}:** {size} of {first.time:%Y-%m-%d %H:%M} UTC, such as {example}")
        if st.button("Undo this batch", key=f"undo/{first.batch}", icon=":material/undo:"):
            _finish(f"Undid {count(len(undo(review, reviewer, first.batch).entries), 'decision')}.")


def _finish(outcome: str) -> None:
    st.session_state.pop("bulk", None)
    st.session_state["bulk outcome"] = outcome
    st.rerun()
