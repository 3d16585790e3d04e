"""The review page: notices from Streamlit above the component that does the reviewing."""

import contextlib

import streamlit as st

from alignment.matching.options import MatchOptions
from alignment.model import aat
from alignment.model.relation import SENTENCES
from alignment.review.review import Review
from alignment.tasks import matching
from alignment.thesaurus import sample
from alignment.ui import context, navigation, shared
from alignment.ui.jobs import controls
from alignment.ui.review import filters, tickets
from alignment.ui.review.visit import place_key
from alignment.ui.widgets import components, next_step, text

_LONG_LIST = 10_000
_STYLES = ("base", "review", "panes", "family", "dialogs")


def render() -> None:
    review = context.review()
    name, target = context.name(), context.target()
    with st.container(key="align-notices", gap="xsmall"):
        _notices(review, name, target)
        reviewer = context.require_reviewer()
        if len(review.source) > _LONG_LIST:
            # The first time, this may take longer than the page would wait for its first term.
            with st.spinner("Finding the groups of terms…"):
                _ = review.groups
    target_name = aat.called(target)
    data = {
        "url": components.route("ask"),
        "ticket": tickets.ticket(),
        "scope": tickets.scope(),
        "reviewer": str(reviewer or ""),
        "address": {"vocabulary": name} | ({} if target == aat.NAME else {"target": target}),
        "start": _start(name, target),
        "menus": filters.MENUS,
        "targetName": target_name,
        "images": context.images_allowed(),
        "sentences": {
            **{relation.value: sentence for relation, sentence in SENTENCES.items()},
            "reject": "“{target}” is no match for “{source}”",
            "none": f"“{{source}}” has no match in {target_name}",
            "members": "“{target}” is broader than the ticked terms of the group “{source}”",
            "unsure": "Unsure about “{source}”",
            "remark": "A remark on “{source}”",
        },
    }
    event = components.mount("review", f"bench-{tickets.digest(f'{name}/{target}')}", data, _STYLES, event=True)
    if event == "images":
        context.prefer(images=True)
        st.rerun()
    elif event == "export":
        navigation.go("exchange")
    elif event in ("recheck", "bulk"):
        navigation.go(event)


def _notices(review: Review, name: str, target: str) -> None:
    """What stands between the reviewer and good candidates, and the way past it."""
    on_sample_target = review.target.release == sample.TARGET_RELEASE
    key, stale = controls.match_key(name, target), next_step.needs_matching(review)
    if controls.running(controls.AAT_JOB):
        return
    controls.setup_troubles()
    if name == sample.NAME and stale and not shared.jobs().get(key):
        # No model: the first page must not wait for a download.
        with st.spinner("Finding candidates for the sample…"), text.errors():
            matching.match(shared.workspace(), name, target, MatchOptions(embeddings=False))
            stale = False
    if name == sample.NAME:
        _sample_notice(review, on_sample_target)
    if not controls.running(key) and stale:
        with _notice():
            reason = "The candidates are older than the vocabularies." if len(review.results) else "No candidates yet."
            if review.results.unfinished:
                reason = "Only the commonest terms have candidates so far."
            if (job := shared.jobs().get(key)) and job.state == "failed":
                reason = "The matching failed; “Match…” says why."
            st.markdown(f"**{reason}** Matching takes a few minutes, and you can review meanwhile.", width="stretch")
            with st.popover("Match…", type="primary"):
                controls.match(name, target)


def _sample_notice(review: Review, on_sample_target: bool) -> None:
    with _notice():
        against = f", against only {len(review.target)} of the AAT's records" if on_sample_target else ""
        failed = shared.jobs().get(controls.AAT_JOB) and on_sample_target
        st.markdown(
            f"**This is a sample** for practice: {len(review.source)} made-up terms{against}."
            + (" **Getting the full AAT did not finish.**" if failed else ""),
            width="stretch",
        )
        navigation.link("vocabularies", "Add your own vocabulary", step="import")
        if on_sample_target:
            with st.popover("Get the full AAT", type="primary"):
                controls.get_aat()


def _notice() -> contextlib.AbstractContextManager[object]:
    return st.container(horizontal=True, vertical_alignment="center", border=True)


def _start(name: str, target: str) -> dict[str, object]:
    """What the address names, else where the reviewer stopped."""
    query = st.query_params.to_dict()
    named = {"term": query.get("term"), "filters": filters.known(query)}
    if any(named.values()) and query.get("vocabulary", name) == name:
        return dict(named)
    place = context.preference(place_key(name, target), {})
    return {"term": place.get("term"), "filters": filters.known(place.get("filters", {}))}
