"""The stored answers, and correcting or removing them."""

import streamlit as st

from alignment.matching.assist.glosses import Gloss
from alignment.model.vocabulary import Vocabulary
from alignment.tasks import glosses, matching
from alignment.ui import context
from alignment.ui.jobs import controls
from alignment.ui.widgets import changes, kept


def render(vocabulary: Vocabulary, target: str) -> None:
    workspace, name = context.workspace(), vocabulary.name
    listed = {each.subject.key: each for each in glosses.listing(workspace, name)}
    if not listed:
        return
    st.subheader("Stored answers")
    left, right = st.columns((3, 2), gap="large")
    with left:
        st.dataframe([_row(each) for each in listed.values()], hide_index=True, height=min(36 * len(listed) + 40, 320))
        changes.button(
            "assist-remove-all",
            "Remove all answers",
            lambda: receipt(glosses.remove_all(workspace, name), name, target),
            key=name,
            seen=len(listed),
            confirm="Remove all answers that nobody has corrected? Asking again takes time, and may cost money.",
        )
    with right:
        asked = st.query_params.get("term", "")
        chosen = st.selectbox(
            "Correct the words of a term",
            list(listed),
            list(listed).index(asked) if asked in listed else None,
            lambda key: _title(listed[key]),
            placeholder="Type or choose a term",
            **kept.under(f"assist/term/{name}"),
        )
        if chosen in listed:
            _correcting(listed[chosen], name, target)


def receipt(done: glosses.Changed, name: str, target: str) -> changes.Receipt:
    """Also has the candidates follow the words, in the background."""
    workspace = context.workspace()
    review = workspace.review_without_aat(name, target)
    if len(review.results) and len(review.target):
        controls.start_matching(name, target, matching.last_options(workspace, review)[0], again=True)
    return changes.Receipt(done.summary, done.notices)


def _correcting(gloss: Gloss, name: str, target: str) -> None:
    workspace, term, now = context.workspace(), gloss.subject.key, (gloss.english, gloss.kind)
    fields = f"assist/{name}/{changes.digest((term, now))}"
    english = st.text_input(
        "Up to three English terms, with ; between them", "; ".join(now[0]), **kept.under(f"{fields}/english")
    )
    kind = st.text_input("The more general kind", gloss.kind, **kept.under(f"{fields}/kind"))

    def correct() -> changes.Receipt:
        return receipt(glosses.correct(workspace, name, term, english.split(";"), kind), name, target)

    def remove() -> changes.Receipt:
        return receipt(glosses.remove(workspace, name, [term]), name, target)

    with st.container(horizontal=True):
        changes.button("assist-correct", "Save the words", correct, key=(name, term), seen=now, type="primary")
        question = f"Remove the answer for “{gloss.subject.label}”? The next run asks about it again."
        changes.button("assist-remove", "Remove the answer", remove, key=(name, term), seen=now, confirm=question)


def _title(gloss: Gloss) -> str:
    return gloss.subject.label + (f" (under {gloss.subject.parent_label})" if gloss.subject.parent_label else "")


def _row(gloss: Gloss) -> dict[str, str]:
    origin = "corrected by a person" if gloss.corrected else gloss.model or "not named"
    words = "; ".join(gloss.english)
    return {"Term": _title(gloss), "English": words, "Kind": gloss.kind, "From": origin, "Date": gloss.date}
