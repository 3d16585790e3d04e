"""Accepted links that cannot be right, or that stray from their neighbours."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from alignment.model.decision import Decision
from alignment.review.findings import listing
from alignment.review.findings.checks import TITLES, Finding, Kind
from alignment.review.inheritance.rules import Ruling
from alignment.review.review import Review
from alignment.review.sentences import sentence
from alignment.tasks.review import findings as task
from alignment.tasks.review.rulings import rule
from alignment.ui import context, navigation
from alignment.ui.widgets import actions, kept, next_step, text
from alignment.wording import count


def render() -> None:
    st.title("Findings")
    review = context.review()
    st.caption(
        "Links that contradict each other come first, then those that may be right in wording but not in meaning."
    )
    context.require_reviewer()
    dismissed = st.toggle("Show the dismissed ones", key="findings:dismissed", persist_state="session")
    with st.spinner("Comparing each link with its neighbours"):
        found = listing.findings(review, dismissed, languages=context.languages())
    if not found:
        st.info("No finding has been dismissed." if dismissed else "No findings.")
        next_step.show(review, "findings")
        return
    counts = Counter(each.kind for each in found)
    kinds = {"": "All kinds"} | {kind.value: f"{TITLES[kind]} ({number:,})" for kind, number in counts.items()}
    kind = kept.choice("Kind", kinds, f"findings:kind:{review.source.name}:{dismissed}", width=320)
    listed = [each for each in found if kind in ("", each.kind)]
    st.caption(count(len(listed), "finding"))
    for each in actions.paged(listed, f"findings:page:{kind}"):
        with st.container(border=True, key=f"finding-{each.id}"):
            _card(review, each)


def _card(review: Review, finding: Finding) -> None:
    languages, ids = context.languages(), [finding.id]
    terms = list(dict.fromkeys([finding.source, *(each.source for each in finding.decisions)]))
    shown: dict[str, Any] = {"about": terms, "key": finding.id, "seen": finding.better}
    text.show(f"{TITLES[finding.kind]}: {review.source.label(finding.source, languages)}", "strong")
    text.show(finding.reason)
    if finding.dismissal:
        text.show(f"Dismissed by {finding.dismissal.creator}: {finding.dismissal.comment}", "quiet")
        actions.record("findings-restore", "Put it back", review, partial(task.restore, review, ids), **shown)
        return
    if finding.better and (note := review.target[finding.better].best_note(languages)):
        text.show(f"{review.target.label(finding.better, languages)}: {text.note(note, languages)}", "quiet")
    with st.container(horizontal=True, vertical_alignment="center"):
        if finding.better:
            label = text.plain(f"Use “{review.target.label(finding.better, languages)}” instead")
            swap = partial(task.swap, review, ids)
            actions.record("findings-swap", label, review, swap, say=partial(_swapped, review), **shown)
        if finding.kind is Kind.REJECTED_DERIVED:
            stop = partial(rule, review, Ruling.STOP, [(finding.source, None)])
            actions.record("findings-stop", "Stop inheritance here", review, stop, **shown)
        if finding.kind is Kind.DISPUTE:
            navigation.link("team", "Settle it")
        else:
            with st.popover("Dismiss"):
                reason = st.text_input("Why is this no fault?", key=f"reason:{finding.id}", persist_state="session")
                dismiss = partial(task.dismiss, review, ids, reason=reason)
                actions.record("findings-dismiss", "Save", review, dismiss, **shown)
        for uri in [uri for uri in terms if uri in review.source][:3]:
            navigation.link("review", text.plain(f"Review “{review.source.label(uri, languages)}”"), term=uri)


def _swapped(review: Review, entries: Sequence[Decision]) -> str:
    return ", and ".join(sentence(review, each, context.languages()) for each in reversed(entries))
