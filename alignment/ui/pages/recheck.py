"""After a new release of either vocabulary: which term is which, and the decisions that were touched."""

from collections import Counter
from functools import partial

import streamlit as st

from alignment.model import aat
from alignment.model.vocabulary import Vocabulary
from alignment.review.findings import recheck
from alignment.review.findings.recheck import Touched
from alignment.review.review import Review
from alignment.storage.files import stamp
from alignment.tasks import updating
from alignment.tasks.review import recheck as task
from alignment.thesaurus.changes import compare
from alignment.ui import context, navigation
from alignment.ui.jobs import controls
from alignment.ui.widgets import actions, changes, term_questions, text
from alignment.ui.widgets.changes import Receipt
from alignment.wording import count

_SHOWN_CHANGES = 50


def render() -> None:
    st.title("Re-check")
    review = context.review()
    context.require_reviewer()
    st.caption("After an update, this page asks about the terms and decisions that may no longer be the same.")
    workspace, asked = context.workspace(), False
    for vocabulary in (review.source, review.target):
        _release(vocabulary)
    for vocabulary in (review.source, review.target):
        questions = updating.questions(workspace, vocabulary)
        term_questions.render(vocabulary, questions, partial(_answer, vocabulary.name), f"recheck:{vocabulary.name}")
        asked |= any(each.after for each in questions)
    for notice in recheck.notices(review):
        st.warning(text.plain(notice))
        controls.match(review.source.name, review.target.name)
    # Held decisions that wait for an answer are shown with their question.
    touched = [each for each in recheck.recheck(review, context.languages()) if not each.questions]
    if touched:
        _decisions(review, touched)
    elif not asked:
        st.info("No decision is touched by a new release.")
        navigation.link("review", "Go on reviewing")
    if kept := recheck.kept_on_removed(review, context.languages()):
        with st.expander(f"Kept, although a concept is gone: {count(len(kept), 'decision')}"):
            for each in actions.paged(kept, "recheck:kept"):
                with st.container(border=True, key=f"touched-{each.id}"):
                    _card(review, each, kept=True)


def _answer(name: str, answers: updating.Answers) -> Receipt:
    workspace = context.workspace()
    done = updating.answer(workspace, name, answers)
    return Receipt(done.summary, undo=partial(_undo, name, stamp(workspace.library.path(name))))


def _undo(name: str, seen: object) -> Receipt:
    return Receipt(updating.undo_update(context.workspace(), name, seen).summary)


def _release(vocabulary: Vocabulary) -> None:
    """Only on request: two releases of the AAT take seconds to compare."""
    name, library = vocabulary.name, context.workspace().library
    label = text.plain(f"Show what the last update of {aat.called(name)} changed")
    if library.previous_path(name).is_file() and st.toggle(
        label, key=f"recheck:update:{name}", persist_state="session"
    ):
        text.show(_changes(name, vocabulary.release))
        if name != aat.NAME:
            seen = stamp(library.path(name))
            changes.button(
                "update-undo",
                "Undo this update",
                lambda: Receipt(updating.undo_update(context.workspace(), name, seen, whole=True).summary),
                key=name,
                seen=seen,
                confirm=f"Go back to the terms that {name} had before this update? Every decision is kept.",
            )


@st.cache_resource(max_entries=4, show_spinner="Comparing the releases")
def _changes(name: str, release: str) -> str:
    """`release` only tells the cached answers apart."""
    library = context.workspace().library
    found = compare(library.previous(name) or library.get(name), library.get(name))
    return "\n".join([found.summary(), *found.lines(_SHOWN_CHANGES)])


def _decisions(review: Review, touched: list[Touched]) -> None:
    st.subheader("Does the decision still hold?", anchor=False)
    st.caption("Each stays as it is until you act on it. It is exported, unless it is marked as held.")
    counts = Counter(cause for each in touched for cause in each.causes)
    cause = st.pills(
        "What changed", list(counts), format_func=str.capitalize, key="recheck:cause", persist_state="session"
    )
    listed = [each for each in touched if cause is None or cause in each.causes]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(count(len(listed), "decision"), width="content")
        about = [each.source for each in listed]
        proposals, ids = [e.id for e in listed if e.proposed], [e.id for e in listed if not e.held]
        if len(proposals) > 1:
            label, accept = f"Accept all {len(proposals):,} proposals", partial(task.accept, review, proposals)
            if withdrawals := sum(bool(each.proposed) and not each.proposal for each in listed):
                label += f" (withdraws {count(withdrawals, 'decision')})"
            actions.record("recheck-accept-all", label, review, accept, about=about, key=proposals)
        if len(ids) > 1:
            keep = partial(task.keep, review, ids)
            actions.record("recheck-keep-all", f"Keep all {len(ids):,}", review, keep, about=about, key=ids)
    for each in actions.paged(listed, f"recheck:page:{cause}"):
        with st.container(border=True, key=f"touched-{each.id}"):
            _card(review, each)


def _card(review: Review, touched: Touched, kept: bool = False) -> None:
    text.show(f"{touched.said}.", "strong")
    text.show("Decided by " + ", ".join(f"{e.creator} on {e.time:%Y-%m-%d}" for e in touched.decisions) + ".", "quiet")
    text.show("\n".join([*touched.reasons, *([f"Proposal: {touched.proposed}"] if touched.proposed else [])]))
    ids, about = [touched.id], [touched.source]
    with st.container(horizontal=True, vertical_alignment="center"):
        if touched.proposal:
            accept = partial(task.accept, review, ids)
            actions.record(
                "recheck-accept", "Accept the proposal", review, accept, about=about, key=ids, type="primary"
            )
        if not touched.held and not kept:
            actions.record(
                "recheck-keep", "Keep the decision", review, partial(task.keep, review, ids), about=about, key=ids
            )
        withdraw = partial(task.withdraw, review, ids)
        actions.record("recheck-withdraw", "Withdraw it", review, withdraw, about=about, key=ids)
        if touched.source in review.source and not touched.held:
            navigation.link("review", "Review", term=touched.source)
