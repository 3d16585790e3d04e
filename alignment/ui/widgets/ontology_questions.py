"""The queue that turns a thesaurus into an ontology."""

import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import streamlit as st

from alignment.model.decision import Creator, Decision
from alignment.model.errors import AlignmentError
from alignment.review.findings.checks import short_id
from alignment.review.ontology import answering
from alignment.review.ontology.questions import CHOICES, About, Answer, Description, Question, answer_in
from alignment.review.ontology.suggesting import Suggester
from alignment.tasks import ontologies
from alignment.thesaurus import settings
from alignment.ui import context
from alignment.ui.widgets import text
from alignment.ui.widgets.actions import Actions, paged

_ABOUT = {About.CONCEPTS: "Concepts", About.BROADER: "Broader links", About.RELATED: "Related links"}
_FORMATS = {".ttl": "Turtle", ".owl": "RDF/XML", ".jsonld": "JSON-LD"}


class _Answers(Actions):
    """Its receipts are sentences about classes and individuals, and it does not need the AAT."""

    def __init__(self, description: Description) -> None:
        self._description = description
        super().__init__("describe", description.review)

    def give(
        self, label: str, answers: Callable[[], Sequence[Answer]], *key: str, main: bool = False, settles: bool = False
    ) -> None:
        def record(by: Creator) -> Sequence[Decision]:
            return ontologies.answer(self._description, answers(), by, settles=settles).entries

        self.button(label, f"describe:{short_id(*key)}", record, main)

    def _run(self, action: Callable[[Creator], Sequence[Decision]], done: str = "Recorded") -> None:
        assert self._person
        try:
            if context.workspace().vocabulary(self._review.source.name) is not self._review.source:
                raise AlignmentError(
                    "The vocabulary changed while this page was open. Nothing was recorded; try again."
                )
            entries = action(self._person)
        except AlignmentError as error:
            st.session_state[self._key] = (text.worded(error), None)
            return
        if answers := list({x.question: x for x in map(answer_in, entries) if x}.values()):
            more = f", and {len(answers) - 1:,} more" if answers[1:] else ""
            said = self._description.say(answers[-1], context.languages())
            st.session_state[self._key] = (f"{done}: {said}{more}.", entries[0].batch if done == "Recorded" else "")


def queue(description: Description) -> None:
    st.caption(
        "A class has members, as “university” has; an individual is one thing, such as “Trento”. "
        "The highlighted answer is a suggestion. Nothing counts until you choose it."
    )
    actions, suggester = _Answers(description), Suggester(description)
    left, middle, right = st.columns([4, 6, 2], vertical_alignment="bottom")
    with left:
        branch = context.pick_branch(description.review)
    answered = right.toggle("Answered")
    listed = {about: description.listed(about, branch, answered) for about in About}
    about = (
        middle.segmented_control(
            "Questions on",
            list(About),
            default=About.CONCEPTS,
            format_func=_ABOUT.__getitem__,
            required=True,
            key="describe:about",
        )
        or About.CONCEPTS
    )
    found = answering.counted(each for questions in listed.values() for each in questions)
    text.show(
        f"{'Answered' if answered else 'Open'}{' in this branch' if branch else ''}: {found or 'nothing'}.", "strong"
    )
    if not answered:
        _for_all(description, actions, about, branch, listed[about])
    for question in paged(listed[about], f"describe:page:{about}:{branch}:{answered}"):
        with st.container(border=True, key=f"question-{short_id(*question)}"):
            _card(description, actions, suggester, question)


def _for_all(description: Description, actions: _Answers, about: About, branch: str, listed: list[Question]) -> None:
    number = sum(each.key not in description.problems for each in listed)
    if number < 2:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(f"For all {number:,}:", width="content")
        for word in (answering.SUGGESTED, *CHOICES[about]):
            answers = partial(answering.for_all, description, word, about, branch)
            label = "Take the suggestions" if word == answering.SUGGESTED else f"All {word}"
            actions.give(label, answers, "all", about, branch, word)
        if about is About.RELATED:
            key = "describe:property"
            st.text_input(
                "Property for all", key=key, placeholder="A property for all", label_visibility="collapsed", width=240
            )
            actions.give(
                "Give it to all",
                lambda: answering.for_all(description, st.session_state[key], about, branch),
                "all",
                branch,
            )


def _card(description: Description, actions: _Answers, suggester: Suggester, question: Question) -> None:
    languages, source = context.languages(), description.source
    problem, is_open = description.problems.get(question.key, ""), description.is_open(question)
    likely, reason = suggester.suggest(question) if is_open else (description.known[question.key][0], "")
    question, settles = likely.question, question.key in description.disputed
    words, buttons = st.columns([6, 5], vertical_alignment="center")
    with words, st.container(gap=None):
        text.show(description.ask(question, languages) if is_open else description.say(likely, languages), "strong")
        if path := source.path(question.concept)[-3:]:
            text.show("Under " + " › ".join(source.label(uri, languages) for uri in path), "quiet")
        people = ", ".join(f"{x.creator} on {x.time:%Y-%m-%d}" for x in description.entries.get(question.key, ()))
        origin = f"Answered by {people}." if people else "Stated by the file, or follows from its links."
        advice = f"Suggested: {description.property_label(likely.value)}; {reason}."
        text.show(problem + " Your answer settles it." * settles or (advice if is_open else origin), "quiet")
    with buttons, st.container(horizontal=True, horizontal_alignment="right", vertical_alignment="center"):
        for word in CHOICES[question.about]:
            chosen = [Answer(question, word)].copy
            actions.give(word.capitalize(), chosen, *question, word, main=word == likely.value, settles=settles)
        if question.about is About.RELATED:
            key = f"describe:name:{short_id(*question.key, likely.value)}"
            st.text_input("Property", likely.value, key=key, label_visibility="collapsed", width=200)
            for label, each in (("Record", question), ("The other way round", question.turned)):
                actions.give(label, partial(_named, each, key), *each, main=each is question, settles=settles)


def _named(question: Question, key: str) -> list[Answer]:
    return [Answer(question, answering.property_named(st.session_state[key]))]


def export(description: Description) -> None:
    source, left = description.source, description.meaning()[1]
    text.warn(settings.placeholder_notices(source))
    if left:
        st.warning(f"Unanswered: {answering.counted(left)}. Nothing is guessed; they stay SKOS in the file.")
        st.dataframe({"Unanswered": [answering.why_left(description, each) for each in left[:1000]]}, height=240)
    else:
        st.success("Every concept and link is answered.", icon=":material/check:")
    suffix = st.radio("Format", list(_FORMATS), format_func=lambda x: f"OWL as {_FORMATS[x]} ({x})")

    def content() -> bytes:
        with tempfile.TemporaryDirectory() as folder:
            ontologies.export(description, path := Path(folder, f"ontology{suffix}"))
            return path.read_bytes()

    st.download_button("Download", content, f"{source.name}{suffix}", type="primary", icon=":material/download:")
