"""Which concepts follow from a decision above them, and where that must stop."""

from collections import Counter
from functools import partial

import pandas as pd
import streamlit as st

from alignment.model.concept import LinkKind
from alignment.review.findings.checks import short_id
from alignment.review.history.state import Stage
from alignment.review.inheritance.coverage import Coverage, coverage
from alignment.review.inheritance.rules import ParentLink, Ruling
from alignment.review.review import Review
from alignment.review.sentences import sentence
from alignment.tasks.rulings import rule
from alignment.ui import context, navigation
from alignment.ui.widgets import text
from alignment.ui.widgets.actions import Actions, paged
from alignment.wording import count

_LISTS = {
    "Suspected parts": "Named like parts of their parents. They inherit nothing unless you say that they are kinds.",
    "Suspected kinds": "Named like kinds of their parents. They inherit unless you say that they are parts.",
    "Unclear": "Their names do not tell. They inherit unless you say that they are parts.",
    "Confirmed": "A reviewer has ruled on these. Ruling again here sets that aside; the log keeps both.",
}
_KINDS = dict(zip(_LISTS, (LinkKind.PART, LinkKind.KIND, LinkKind.UNTYPED), strict=False))


def render() -> None:
    st.title("Coverage")
    review = context.review()
    st.caption(
        "Once a concept is exact or broad to a target, every kind of it is within that target too, and needs no "
        "question unless it has a better candidate. A part is not: a buckle is no belt."
    )
    actions, covered = Actions("coverage", review), coverage(review)
    views = {"Covered branches": _branches, "Parts and kinds": _parts, "Stops": _stops}
    view = st.segmented_control("Show", list(views), default="Covered branches", label_visibility="collapsed")
    views[view or "Covered branches"](review, covered, actions)


def _branches(review: Review, covered: Coverage, actions: Actions) -> None:
    derived = covered.all_derived()
    sizes = Counter(top for top, _ in {(each.support.source, each.source) for each in derived})
    if not sizes:
        st.info("Nothing is covered yet. Accept a concept that has kinds below it as exact or broad.")
        return
    asked = st.query_params.get("branch", "")
    asked = next((each.support.source for each in covered.derived(asked)), asked)
    tops = sorted(sizes, key=lambda uri: (-sizes[uri], uri))
    shown = f"coverage:shown:{review.source.name}:{asked}"
    start = st.session_state.get(shown, asked)
    top = st.session_state[shown] = st.selectbox(
        f"Branch ({count(len({each.source for each in derived}), 'concept')} with a derived link in all)",
        tops,
        index=tops.index(start) if start in tops else 0,
        format_func=lambda uri: f"{_label(review, uri)} ({sizes[uri]:,})",
    )
    for link in review.state(top).links:
        if link.passes_down:
            text.show(f"{sentence(review, link.decision, context.languages())}.", "strong")
            text.show(f"Decided by {link.decision.creator} on {link.decision.time:%Y-%m-%d}.", "quiet")
    following = list(dict.fromkeys(each.source for each in covered.following(top)))
    if parts := len(covered.inheritance.suspected(LinkKind.PART, top)):
        st.caption(f"Not covered below it: {count(parts, 'suspected part')}. See Parts and kinds.")
    for uri in paged(following, f"coverage:page:{top}"):
        _covered_row(review, covered, actions, uri, top)


def _covered_row(review: Review, covered: Coverage, actions: Actions, uri: str, top: str) -> None:
    hierarchy = covered.inheritance.source
    parent = next((each for each in hierarchy.parents(uri) if top in hierarchy.climb(each)), top)
    state, best = "covered", covered.best(uri)
    if covered.stages[uri] is Stage.UNSURE:
        state = "still in the queue: someone is unsure"
    elif covered.stages[uri] is Stage.OPEN and best:
        state = f"still in the queue: “{review.target.label(best.target, context.languages())}” may fit better"
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        with st.container(gap=None):
            text.show(_label(review, uri), "strong")
            text.show(f"under {_label(review, parent)} · {state}", "quiet")
        actions.button("Stop here", f"stop:{uri}", partial(rule, review, Ruling.STOP, [(uri, None)]))
        actions.button("It is a part", f"part:{uri}", partial(rule, review, Ruling.PART_OF, [(uri, parent)]))
        navigation.link("review", "Review", term=uri)


def _parts(review: Review, covered: Coverage, actions: Actions) -> None:
    source, inheritance = review.source, covered.inheritance
    which = st.radio("List", list(_LISTS), horizontal=True, label_visibility="collapsed")
    st.caption(_LISTS[which])
    if which in _KINDS:
        links = inheritance.suspected(_KINDS[which])
    else:
        links = [link for uri in review.states() for link in inheritance.parent_links(uri) if link.ruling]
    left, right = st.columns(2)
    above = Counter(uri for link in links for uri in (link.parent, *source.ancestors(link.parent)))
    if branch := left.selectbox(
        "Below", _commonest(above), None, lambda uri: f"{_label(review, uri)} ({above[uri]:,})", placeholder="Anything"
    ):
        inside = set(source.descendants(branch))
        links = [link for link in links if link.child in inside]
    heads = Counter(link.head for link in links if link.head)
    if heads and (
        head := right.selectbox(
            "Named by the word", _commonest(heads), None, lambda word: f"{word} ({heads[word]:,})", placeholder="Any"
        )
    ):
        links = [link for link in links if link.head == head]
    if not links:
        st.info("There are none.")
        return
    _confirm(review, actions, links, ruled=which not in _KINDS)


def _confirm(review: Review, actions: Actions, links: list[ParentLink], ruled: bool) -> None:
    buttons = st.container(horizontal=True, vertical_alignment="center")
    ticked = buttons.toggle("Tick all", value=not ruled, key=f"coverage:all:{ruled}")
    table = pd.DataFrame(
        {
            "Chosen": ticked,
            "Concept": [_label(review, link.child) for link in links],
            "Parent": [_label(review, link.parent) for link in links],
        }
    )
    if ruled:
        table["Ruling"] = [f"{link.ruling.topic}, by {link.ruling.creator}" for link in links if link.ruling]
    # Ticks are kept by row number, so they must not outlive this very list.
    key = short_id(str(ticked), *(f"{link.child} {link.parent} {link.kind}" for link in links))
    narrow = {"Chosen": st.column_config.CheckboxColumn(width="small", pinned=True)}
    edited = st.data_editor(
        table, key=key, hide_index=True, disabled=list(table.columns[1:]), height=340, column_config=narrow
    )
    pairs = [(link.child, link.parent) for link, chosen in zip(links, edited["Chosen"], strict=True) if chosen]
    with buttons:
        for ruling, noun in ((Ruling.PART_OF, "parts"), (Ruling.KIND_OF, "kinds")) if pairs else ():
            action = partial(rule, review, ruling, pairs, settles=ruled)
            chosen = short_id(*(uri for pair in pairs for uri in pair))
            actions.button(f"Confirm {len(pairs):,} as {noun}", f"{ruling}:{chosen}", action)


def _stops(review: Review, covered: Coverage, actions: Actions) -> None:
    stops = [stop for uri in review.states() if uri in review.source and (stop := covered.inheritance.stop(uri))]
    if not stops:
        st.info("Inheritance is not stopped anywhere. Use “Stop here” in a covered branch.")
    for stop in paged(stops, "coverage:stops"):
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            with st.container(gap=None):
                text.show(_label(review, stop.source), "strong")
                text.show(f"Stopped by {stop.creator} on {stop.time:%Y-%m-%d}. {stop.comment}", "quiet")
            resume = partial(rule, review, Ruling.RESUME, [(stop.source, None)], settles=True)
            actions.button("Inherit again", f"resume:{stop.id}", resume)


def _commonest(counts: Counter[str]) -> list[str]:
    return [each for each, _ in counts.most_common()]


def _label(review: Review, uri: str) -> str:
    return review.source.label(uri, context.languages())
