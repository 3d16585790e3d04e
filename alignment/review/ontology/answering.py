"""Answers from what a person wrote, and the entries that they become in the log."""

from collections import Counter
from collections.abc import Iterable, Sequence

from alignment.model.decision import Creator, Decision, Origin, Verdict
from alignment.model.errors import AlignmentError, NotFoundError
from alignment.model.notice import Notice
from alignment.review.ontology.questions import (
    CHOICES,
    INSTANCE_OF,
    IS_A,
    PART_OF,
    PROPERTY,
    TOPICS,
    About,
    Answer,
    Description,
    Question,
)
from alignment.review.ontology.suggesting import Suggester
from alignment.thesaurus.ontologies import writing
from alignment.thesaurus.ontologies.ontology import is_relation
from alignment.thesaurus.rdf.terms import KNOWN_PREFIXES
from alignment.wording import count

SUGGESTED = "suggested"
NOUNS = {About.CONCEPTS: "concept", About.BROADER: "broader link", About.RELATED: "related link"}


def understood(written: str) -> tuple[About, str]:
    """What an answer is about, and its value. Whatever is none of the fixed answers names a property."""
    word = "-".join(written.lower().replace("_", " ").split())
    word = {"kind-of": IS_A, "isa": IS_A}.get(word, word)
    for about, choices in CHOICES.items():
        if word in choices:
            return about, word
    return About.RELATED, property_named(written)


def property_named(written: str) -> str:
    name = " ".join(written.split())
    prefix, _, tail = name.partition(":")
    name = KNOWN_PREFIXES[prefix] + tail if tail and prefix in KNOWN_PREFIXES else name
    if not any(char.isalnum() for char in name):
        raise AlignmentError("Name the property, as in “collaborates with”, or give its URI.")
    if ("://" in name and not writing.is_address(name)) or (writing.is_address(name) and not is_relation(name)):
        raise AlignmentError(f"“{written}” cannot be the property. Give a name, or a URI from outside OWL and SKOS.")
    return name


def resolve(description: Description, concept: str, written: str, other: str | None = None) -> Answer:
    """An answer from URIs, ids or labels. A concept's only parent needs no naming."""
    source, (about, value) = description.source, understood(written)
    uri = source.resolve(concept).uri
    if about is About.CONCEPTS:
        if other:
            raise AlignmentError(f"“{value}” is said of one concept, so it takes no second one.")
        return Answer(Question(about, uri), value)
    parents = [each.uri for each in source.parents(uri)]
    related = [
        x.other
        for each in description.questions
        if each.about is About.RELATED
        for x in (each, each.turned)
        if x.concept == uri
    ]
    named = source.find(other) if other else []
    if value == PART_OF and set(named) & set(related) and not set(named) & set(parents):
        about, value = About.RELATED, "part of"
    linked = parents if about is About.BROADER else related
    meant = [each for each in linked if each in named or (not other and about is About.BROADER)]
    if len(meant) != 1:
        noun = "parents" if about is About.BROADER else "related concepts"
        listed = ", ".join(f"“{source.label(each)}” ({source.public_uri(each)})" for each in linked[:10])
        cure = f"Name one of its {noun}: {listed}." if linked else f"It has no {noun}."
        fixed = f" “{written}” was read as a property; the other answers are {', '.join(TOPICS)}."
        raise NotFoundError(f"Which link of “{source.label(uri)}” is meant? {cure}{fixed * (about is About.RELATED)}")
    return Answer(Question(about, uri, meant[0]), value)


def for_all(description: Description, written: str, about: About | None = None, branch: str = "") -> list[Answer]:
    """One answer, or each its suggestion, for a branch's unanswered questions. Disputes and conflicts are left."""
    value = ""
    if written != SUGGESTED and about is About.RELATED:
        value = property_named(written)
    elif written != SUGGESTED:
        fits, value = understood(written)
        if fits is About.RELATED or about not in (None, fits):
            options = ", ".join((*(CHOICES[about] if about else TOPICS), SUGGESTED))
            more = "" if about else Notice("name-a-property")
            raise AlignmentError(Notice("not-an-answer", written=written, options=options, more=more))
        about = fits
    questions = [each for each in description.listed(about, branch) if each.key not in description.problems]
    suggester = Suggester(description)
    return [Answer(each, value) if value else suggester.suggest(each).answer for each in questions]


def entries(
    description: Description, answers: Sequence[Answer], by: Creator, comment: str = "", settles: bool = False
) -> list[Decision]:
    origin = Origin("bulk" if len(answers) > 1 else "manual")

    def remarks(answer: Answer) -> Iterable[tuple[str, dict[str, str]]]:
        about, _, other = answer.question
        if about is About.RELATED:
            return [(PROPERTY, {"other": other, PROPERTY: answer.value})]
        details = {"parent": other} if other else {}
        # A part-of ruling keeps mappings from passing down until a kind-of ruling replaces it.
        was_part = any(x.topic == TOPICS[PART_OF] for x in description.entries.get(answer.question, ()))
        words = (IS_A, INSTANCE_OF) if answer.value == INSTANCE_OF and was_part else (answer.value,)
        return [(TOPICS[word], details) for word in words]

    return [
        Decision(
            x.question.concept, Verdict.REMARK, None, by, comment, origin, settles=settles, topic=topic, details=details
        )
        for x in answers
        for topic, details in remarks(x)
    ]


def counted(questions: Iterable[Question]) -> str:
    counts = Counter(each.about for each in questions)
    return ", ".join(count(counts[about], noun) for about, noun in NOUNS.items() if counts[about])


def why_left(description: Description, question: Question) -> str:
    """For a question that an export leaves as SKOS."""
    if description.is_open(question):
        return f"{description.ask(question)} {description.problems.get(question.key, '')}".strip()
    said = description.say(description.known[question.key][0])
    return f"{said}, but it is still open whether each is a class or an individual."
