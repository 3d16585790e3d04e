"""Questions on which term is which, with both terms side by side: in the preview of an update, and on Re-check."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import streamlit as st

from alignment.model.terms import Term
from alignment.model.vocabulary import Vocabulary
from alignment.review.findings.term_questions import TermQuestion
from alignment.tasks import updating
from alignment.tasks.importing import Imported
from alignment.tasks.updating import Answers
from alignment.ui import context
from alignment.ui.widgets import changes, kept, text
from alignment.ui.widgets.actions import paged
from alignment.ui.widgets.changes import Receipt
from alignment.wording import count

_SAID = 3
_OFFERED = 2000
Answer = Callable[[Answers], Receipt]


@dataclass
class _Preview:
    readings: list[Imported]  # as it was read, then after each answer
    questions: list[TermQuestion] | None = None  # of the last


def in_preview(reading: Imported, key: str = "import") -> Imported:
    """Ask before an update is stored. Returns what to store."""
    workspace, state = context.workspace(), st.session_state.get(f"{key}:answers")
    if reading.vocabulary.history is None:
        return reading
    if not state or state.readings[0] is not reading:
        state = st.session_state[f"{key}:answers"] = _Preview([reading])

    def answer(answers: Answers) -> Receipt:
        before = state.readings[:]

        def take_back() -> str:
            state.readings, state.questions = before, None
            return "The answer is taken back."

        state.readings, state.questions = [*before, updating.answered_preview(workspace, before[-1], answers)], None
        return Receipt("Noted. The answer is stored with the update.", undo=take_back)

    if state.questions is None:
        state.questions = updating.questions(workspace, state.readings[-1].vocabulary)
    render(state.readings[-1].vocabulary, state.questions, answer, key)
    return state.readings[-1]


def render(vocabulary: Vocabulary, questions: Sequence[TermQuestion], answer: Answer, key: str) -> None:
    asked = [each for each in questions if each.after]
    if asked:
        st.subheader("Is it the same term?", anchor=False)
        waiting = sum(bool(each.decisions) for each in asked)
        st.caption(
            f"{count(len(asked), 'question')}; {waiting:,} with decisions. Those decisions are held until you answer: "
            "they are kept, but not exported."
        )
    if len(asked) > 1:
        ids = [each.id for each in asked]
        with st.container(horizontal=True):
            same, apart = partial(answer, Answers(confirm=ids)), partial(answer, Answers(refuse=ids))
            changes.button("terms-confirm-all", f"All {len(ids):,} are the same", same, key=key, seen=ids)
            changes.button("terms-refuse-all", f"All {len(ids):,} are different", apart, key=key, seen=ids)
    for each in paged(asked, f"{key}:questions", 10):
        with st.container(border=True, key=f"term-question-{each.id}"):
            _question(each, answer)
    if questions:
        decided = sum(bool(each.decisions) for each in questions if not each.after)
        label = "Pair a removed term with its new form" + (f" ({decided:,} with decisions)" if decided else "")
        with st.expander(label, expanded=bool(decided)):
            _pair(vocabulary, questions, answer, key)


def _question(question: TermQuestion, answer: Answer) -> None:
    assert question.after
    for column, title, term in zip(st.columns(2), ("Before", "Now"), (question.before, question.after), strict=True):
        with column, st.container(gap=None):
            _term(title, term)
    text.show(question.why)
    if question.decisions:
        more = [f"and {len(question.decisions) - _SAID:,} more"] * (len(question.decisions) > _SAID)
        text.show("Held: " + "; ".join([*question.decisions[:_SAID], *more]) + ".", "quiet")
    with st.container(horizontal=True):
        ids = [question.id]
        changes.button("term-confirm", "The same term", partial(answer, Answers(confirm=ids)), key=question.id)
        changes.button("term-refuse", "Different terms", partial(answer, Answers(refuse=ids)), key=question.id)


def _term(title: str, term: Term) -> None:
    text.show(title, "quiet")
    text.show(term.label, "strong")
    facts = [
        "Under " + " › ".join(term.path) if term.path else "",
        f"Id: {term.key}" if term.key else "",
        "Also: " + ", ".join(term.synonyms[:5]) if term.synonyms else "",
        *term.notes[:1],
    ]
    if any(facts):
        text.show("\n".join(filter(None, facts)), "quiet")


def _pair(vocabulary: Vocabulary, questions: Sequence[TermQuestion], answer: Answer, key: str) -> None:
    removed = {each.id: each for each in sorted(questions, key=lambda each: not each.decisions)[:_OFFERED]}
    languages, added = context.languages(), vocabulary.history.added if vocabulary.history else ()

    def earlier(chosen: str) -> str:
        each = removed[chosen]
        return each.before.place + (f" ({count(len(each.decisions), 'decision')})" if each.decisions else "")

    def today(uri: str) -> str:
        places = (*vocabulary.path(uri)[-2:], uri)
        return " > ".join(vocabulary.label(each, languages) for each in places) if uri in vocabulary else uri

    left, right = st.columns(2)
    before = left.selectbox(
        "Removed term", list(removed), None, earlier, placeholder="Choose", **kept.under(f"{key}:removed")
    )
    after = right.selectbox(
        "Is now",
        [uri for uri in added if uri in vocabulary][:_OFFERED],
        None,
        today,
        placeholder="Choose an added term, or type any term",
        accept_new_options=True,
        **kept.under(f"{key}:added"),
    )
    pair = partial(answer, Answers(pairs=[(before or "", after or "")]))
    changes.button("terms-pair", "Pair them", pair, key=key, seen=(before, after), disabled=not (before and after))
