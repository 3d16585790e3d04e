"""Which terms have a derived link, and where that must stop."""

from collections import Counter
from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from alignment.model.concept import LinkKind
from alignment.review.inheritance.coverage import Coverage, Derived, coverage
from alignment.review.inheritance.rules import ParentLink, Ruling
from alignment.review.review import Review
from alignment.review.sentences import sentence
from alignment.tasks.review.rulings import rule
from alignment.ui import context, navigation
from alignment.ui.widgets import actions, kept, text
from alignment.wording import count

_LISTS = {
    "Suspected parts": "Named like parts of their parents. They inherit nothing unless you say that they are kinds.",
    "Suspected kinds": "Named like kinds of their parents. They inherit unless you say that they are parts.",
    "Unclear": "Their names do not tell. They inherit unless you say that they are parts.",
    "Confirmed": "A reviewer has confirmed these. A new answer here replaces theirs; the history keeps both.",
}
_KINDS = dict(zip(_LISTS, (LinkKind.PART, LinkKind.KIND, LinkKind.UNTYPED), strict=False))


def render() -> None:
    st.title("Coverage")
    review = context.review()
    st.caption(
        "Once a term has an exact or broad link, every kind of it is covered: it gets a derived link, and you need "
        "not decide it. A part is not covered: a buckle is no belt."
    )
    context.require_reviewer()
    views = {"Covered branches": _branches, "Parts and kinds": _parts, "Stops": _stops}
    views[kept.step("Show", list(views), "coverage:view")](review, coverage(review))


def _branches(review: Review, covered: Coverage) -> None:
    derived = covered.all_derived()
    sizes = Counter(top for top, _ in {(each.support.source, each.source) for each in derived})
    if not sizes:
        st.info("Nothing is covered yet. Give an exact or broad link to a term that has kinds below it.")
        navigation.link("review", "Review")
        return
    asked = st.query_params.get("branch", "")
    asked = next((each.support.source for each in covered.derived(asked)), asked)
    label = f"Branch ({count(len({each.source for each in derived}), 'term')} covered in all)"
    tops = _counted(sizes, partial(_label, review))
    top = kept.choice(label, tops, f"coverage:top:{review.source.name}:{asked}", asked)
    for link in review.state(top).links:
        if link.passes_down:
            text.show(f"{sentence(review, link.decision, context.languages())}.", "strong")
            text.show(f"Decided by {link.decision.creator} on {link.decision.time:%Y-%m-%d}.", "quiet")
    following = {each.source: each for each in covered.following(top)}
    if not following:
        st.info("This term no longer covers any other. Choose another branch.")
    if parts := len(covered.inheritance.suspected(LinkKind.PART, top)):
        st.caption(f"Not covered below it: {count(parts, 'suspected part')}. See Parts and kinds.")
    for each in actions.paged(list(following.values()), f"coverage:page:{top}"):
        _covered_row(review, covered, each)


def _covered_row(review: Review, covered: Coverage, derived: Derived) -> None:
    hierarchy, languages = covered.inheritance.source, context.languages()
    uri, top = derived.source, derived.support.source
    parent = next((each for each in hierarchy.parents(uri) if top in hierarchy.climb(each)), "")
    if derived.group:
        why = f"in the group “{review.groups.label(derived.group, review.source, languages)}”"
    else:
        why = f"under {_label(review, parent or top)}"
    if better := covered.better(uri, [each.target for each in covered.derived(uri)]):
        why += f" · “{review.target.label(better.target, languages)}” may fit better"
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        with st.container(gap=None):
            text.show(_label(review, uri), "strong")
            text.show(why, "quiet")
        stop = partial(rule, review, Ruling.STOP, [(uri, None)])
        actions.record("coverage-stop", "Stop here", review, stop, about=[uri], seen=derived.target)
        if parent:
            part = partial(rule, review, Ruling.PART_OF, [(uri, parent)])
            actions.record("coverage-part", "It is a part", review, part, about=[uri], seen=parent)
        navigation.link("review", "Review", term=uri)


def _parts(review: Review, covered: Coverage) -> None:
    source, inheritance = review.source, covered.inheritance
    which = st.radio(
        "List",
        list(_LISTS),
        horizontal=True,
        label_visibility="collapsed",
        key="coverage:list",
        persist_state="session",
    )
    st.caption(_LISTS[which])
    if which in _KINDS:
        links = inheritance.suspected(_KINDS[which])
    else:
        links = [link for uri in review.states() for link in inheritance.parent_links(uri) if link.ruling]
    place = f"coverage:{source.name}:{which}"
    left, right = st.columns(2)
    above = Counter(uri for link in links for uri in (link.parent, *source.ancestors(link.parent)))
    with left:
        branch = kept.choice("Below", {"": "Anything"} | _counted(above, partial(_label, review)), f"{place}:below")
    if branch:
        inside = set(source.descendants(branch))
        links = [link for link in links if link.child in inside]
    with right:
        heads = _counted(Counter(link.head for link in links if link.head), str)
        head = kept.choice("Named by the word", {"": "Any"} | heads, f"{place}:word:{branch}")
    if links := [link for link in links if head in ("", link.head)]:
        _confirm(review, links, place, ruled=which not in _KINDS)
    else:
        st.info("There are none left here. Choose another branch or word." if branch or head else "There are none.")


def _confirm(review: Review, links: list[ParentLink], place: str, ruled: bool) -> None:
    buttons = st.container(horizontal=True, vertical_alignment="center")
    ticked = buttons.toggle(
        "Tick all", not ruled, key=f"{place}:all", on_change=kept.forget, args=(place,), persist_state="session"
    )
    table = pd.DataFrame(
        {
            "Chosen": ticked,
            "Term": [_label(review, link.child) for link in links],
            "Parent": [_label(review, link.parent) for link in links],
        }
    )
    if ruled:
        table["Answer"] = [f"{link.ruling.topic}, by {link.ruling.creator}" for link in links if link.ruling]
    listed = [(link.child, link.parent) for link in links]
    narrow = {"Chosen": st.column_config.CheckboxColumn(width="small", pinned=True)}
    edited = kept.table(table, listed, place, disabled=list(table.columns[1:]), height=340, column_config=narrow)
    pairs = [pair for pair, chosen in zip(listed, edited["Chosen"], strict=True) if chosen]
    with buttons:
        for ruling, noun in ((Ruling.PART_OF, "parts"), (Ruling.KIND_OF, "kinds")):
            actions.record(
                "coverage-confirm",
                f"Confirm {len(pairs):,} as {noun}",
                review,
                partial(rule, review, ruling, pairs, settles=ruled),
                about=[child for child, _ in listed],
                key=(place, noun),
                seen=listed,
                disabled=not pairs,
            )


def _stops(review: Review, covered: Coverage) -> None:
    stops = [stop for uri in review.states() if uri in review.source and (stop := covered.inheritance.stop(uri))]
    if not stops:
        st.info("Inheritance is not stopped anywhere. Use “Stop here” in a covered branch.")
    for stop in actions.paged(stops, "coverage:stops"):
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            with st.container(gap=None):
                text.show(_label(review, stop.source), "strong")
                text.show(f"Stopped by {stop.creator} on {stop.time:%Y-%m-%d}. {stop.comment}", "quiet")
            resume = partial(rule, review, Ruling.RESUME, [(stop.source, None)], settles=True)
            actions.record("coverage-resume", "Inherit again", review, resume, about=[stop.source])


def _counted(counts: Counter[str], label: Callable[[str], str]) -> dict[str, str]:
    """Options for a menu, the commonest first."""
    return {each: f"{label(each)} ({counts[each]:,})" for each in sorted(counts, key=lambda x: (-counts[x], x))}


def _label(review: Review, uri: str) -> str:
    return review.source.label(uri, context.languages())
