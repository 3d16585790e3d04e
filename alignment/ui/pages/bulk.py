"""A working table of many terms: filter it, correct it, check a sample, and accept it as one batch."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd
import streamlit as st

from alignment.model.candidate import SURE
from alignment.model.decision import Creator
from alignment.model.relation import Relation
from alignment.review import bulk, sentences
from alignment.review.groups.family import Head
from alignment.review.review import Review
from alignment.tasks import matching
from alignment.tasks.review import deciding
from alignment.tasks.review.bulk import accept, held_back
from alignment.ui import context, navigation
from alignment.ui.review import sampling, tickets
from alignment.ui.widgets import actions, changes, kept, text
from alignment.wording import count

_MOST_ROWS = 2000
_GROUPS_OFFERED = 1000
_BATCHES_SHOWN = 10
_STATES = {
    bulk.State.OPEN: "Open",
    bulk.State.IMPROVABLE: "Might be improved",
    bulk.State.COVERED: "Covered",
    bulk.State.UNSURE: "Unsure",
}


def render() -> None:
    review = context.review()
    st.title("Accept in bulk")
    reviewer = context.require_reviewer()
    if not reviewer:
        return
    if review.results.unfinished:
        st.info("The matching is not finished, so most terms have no candidates yet and are not in this table.")
    key = f"bulk/{tickets.scope()}"
    wanted = _filters(review, key)
    chosen = st.session_state.setdefault(f"{key}/chosen", {})
    basis = review, review.results, len(review.entries), wanted, dict(chosen), context.languages()
    if st.session_state.get("bulk rows", (None,))[0] != basis:
        with st.spinner("Checking the candidates"):
            uris = bulk.terms(review, wanted)
            found = bulk.rows(review, uris[:_MOST_ROWS], reviewer, chosen, context.languages())
            st.session_state["bulk rows"] = basis, found, len(uris)
    _, rows, total = st.session_state["bulk rows"]
    if rows:
        ticked = _table(review, rows, total, key)
        sampling.before_accepting(review, ticked, _scope(review, wanted))
        actions.record(
            "bulk-accept",
            f"Accept {count(len(ticked), 'link')}",
            review,
            lambda by: accept(review, ticked, by),
            about=[each.source for each in rows],
            key=key,
            seen=[(each.source, each.target, each.relation, bool(each.against)) for each in rows],
            say=lambda entries: count(len(entries), "link"),
            type="primary",
            disabled=not ticked,
        )
        _change_targets(review, rows, key)
    elif len(review.results):
        st.info("No term passes these filters. Lower the confidence, or review one by one.")
        navigation.link("review", "Review this branch" if wanted.branch else "Review", branch=wanted.branch)
    else:
        st.info("There are no candidates yet.")
        navigation.link("vocabularies", "Run the matching", step="match")
    _batches(review, reviewer)
    sampling.overview(review)


def _filters(review: Review, key: str) -> bulk.Wanted:
    words, state, group, branch, confidence = st.columns([2, 2, 2, 3, 3])
    heads = {each.key: each for each in _heads(review)}
    with branch:
        below = context.pick_branch(review)
    low, high = confidence.slider(
        "Confidence", 0, 100, (round(SURE * 100), 100), format="%d%%", key=f"{key}/confidence", persist_state="session"
    )
    return bulk.Wanted(
        (low / 100, high / 100),
        words.text_input("Words in the term", key=f"{key}/words", persist_state="session"),
        below,
        group.selectbox(
            "Group",
            ["", *heads],
            format_func=lambda each: f"{heads[each].label} ({heads[each].terms:,})" if each else "All groups",
            key=f"{key}/group",
            persist_state="session",
        ),
        state.selectbox(
            "State", list(_STATES), format_func=_STATES.__getitem__, key=f"{key}/state", persist_state="session"
        ),
    )


def _heads(review: Review) -> list[Head]:
    return review.view(_largest_groups)


def _largest_groups(review: Review) -> list[Head]:
    groups = review.groups
    sizes = {head: len(groups.family(head)) for head in groups.heads}
    largest = sorted(sizes, key=sizes.__getitem__, reverse=True)[:_GROUPS_OFFERED]
    return [Head(head, groups.label(head, review.source), sizes[head]) for head in largest]


def _scope(review: Review, wanted: bulk.Wanted) -> str:
    parts = (
        "first candidates from {:.0%} to {:.0%}".format(*wanted.confidence),
        wanted.text and f"with “{wanted.text}”",
        wanted.branch and f"under “{review.source.label(wanted.branch)}”",
        wanted.group and f"in the group “{review.groups.label(wanted.group, review.source)}”",
    )
    return " ".join(filter(None, parts))


def _table(review: Review, rows: Sequence[bulk.Row], total: int, key: str) -> list[bulk.Row]:
    """Returns the rows that can be accepted and are ticked, with the relations that the table gives them."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Tick all", on_click=_tick_all, args=(key, True))
        st.button("Untick all", on_click=_tick_all, args=(key, False))
        shown = f"The first {len(rows):,} of {total:,} terms" if total > len(rows) else count(total, "term")
        st.caption(f"{shown}. Untick what is wrong, or change its relation.", width="content")
    start, columns = st.session_state.get(f"{key}/start", True), st.column_config
    frame = pd.DataFrame([_cells(review, each, start) for each in rows])
    frame = frame.drop(columns=[name for name in ("Objects", "Under") if not frame[name].any()])
    edited = kept.table(
        frame,
        # A row that is given another target starts afresh.
        [(each.source, each.target if each.confidence is None else "") for each in rows],
        key,
        column_config={
            "Relation": columns.SelectboxColumn(
                options=[each.value for each in Relation], required=True, help="Broad: the target is the broader one."
            ),
            "Confidence": columns.ProgressColumn(format="%d%%", min_value=0, max_value=100, width="small"),
        },
        disabled=[name for name in frame if name not in ("Accept", "Relation")],
        height=min(388, 35 * len(rows) + 38),
    )
    for notice in held_back(review, rows, context.languages()):
        text.show(notice, "quiet")
    ticked = [
        replace(row, relation=Relation(relation))
        for row, tick, relation in zip(rows, edited["Accept"], edited["Relation"], strict=True)
        if tick
    ]
    st.session_state[f"{key}/ticked"] = [each.source for each in ticked]
    return [each for each in ticked if each.target]


def _tick_all(key: str, ticked: bool) -> None:
    kept.forget(key)
    st.session_state[f"{key}/start"] = ticked


def _cells(review: Review, row: bulk.Row, ticked: bool) -> dict[str, object]:
    source, target, languages = review.source, review.target, context.languages()
    evidence = next((each.evidence for each in review.results.candidates(row.source) if each.target == row.target), ())
    why = "chosen by you" if row.confidence is None else "; ".join(each.text for each in evidence)
    return {
        "Accept": (ticked or row.confidence is None) and not row.against,
        "Term": source.label(row.source, languages),
        "Objects": source.counts.get(row.source, 0),
        "Relation": row.relation.value,
        "Target": target.label(row.target, languages) if row.target else "",
        "Confidence": None if row.confidence is None else round(100 * row.confidence),
        "Under": " › ".join(source.label(each, languages) for each in source.path(row.source)[-1:]),
        "Target's parents": _parents(review, row.target),
        "Why": "⚠ " + " ".join(map(text.worded, row.against)) if row.against else why,
    }


def _parents(review: Review, uri: str) -> str:
    return " ‹ ".join(review.target.label(each, context.languages()) for each in review.target.path(uri)[:-3:-1])


def _change_targets(review: Review, rows: Sequence[bulk.Row], key: str) -> None:
    languages, chosen, ticked = (
        context.languages(),
        st.session_state[f"{key}/chosen"],
        st.session_state[f"{key}/ticked"],
    )
    labels = {"ticked": "The ticked rows", "all": "All rows of the table"}
    labels |= {each.source: review.source.label(each.source, languages) for each in rows}
    with st.container(border=True):
        st.markdown("**Give rows another target.** This changes only the table. Nothing is recorded until you accept.")
        which, search, offer, relate = st.columns([3, 3, 4, 2])
        meant = which.selectbox("Rows", list(labels), format_func=labels.__getitem__, key=f"{key}/which")
        uris = {"ticked": ticked, "all": [each.source for each in rows]}.get(meant, [meant])
        words = search.text_input("Search for a target", key=f"{key}/search", persist_state="session").strip()
        if words:
            offered = [
                each.target for each in matching.search(context.workspace(), review.target, words, 20, languages)
            ]
        else:
            offered = list(dict.fromkeys(each.target for uri in uris[:5] for each in review.candidates(uri)))
        target = offer.selectbox(
            "Target",
            offered,
            format_func=lambda uri: f"{review.target.label(uri, languages)} ‹ {_parents(review, uri)}",
        )
        relation = relate.selectbox("Relation", list(Relation), 2, format_func=str, key=f"{key}/relation")
        with st.container(horizontal=True):
            st.button(
                f"Put it in {count(len(uris), 'row')}",
                on_click=chosen.update,
                args=(dict.fromkeys(uris, (target, relation)),),
                disabled=not (target and uris),
            )
            if any(each.source in chosen for each in rows):
                st.button("Back to the first candidates", on_click=chosen.clear, type="tertiary")


def _batches(review: Review, reviewer: Creator) -> None:
    found = deciding.batches(review, reviewer, "bulk", _BATCHES_SHOWN)
    if found:
        st.subheader("Your batches")
    for entries in found:
        first, size = entries[0], count(len(entries), "decision")

        def take_back(batch: str = first.batch) -> str:
            return f"Undid {count(len(deciding.undo(review, reviewer, batch).entries), 'decision')}."

        with st.container(horizontal=True, vertical_alignment="center"):
            example = text.plain(sentences.sentence(review, first, context.languages()))
            st.markdown(f"{size} of {first.time:%Y-%m-%d %H:%M} UTC, such as {example}")
            changes.button(
                "bulk-undo", "Undo this batch", take_back, key=first.batch, seen=len(entries), icon=":material/undo:"
            )
