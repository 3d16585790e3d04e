"""What must be known of each concept and link before a thesaurus is an ontology, and what is known so far."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

from alignment.model.concept import LinkKind
from alignment.model.decision import Decision
from alignment.review.inheritance.rules import Ruling
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.review import Review
from alignment.thesaurus import importing
from alignment.thesaurus.ontologies import names, original
from alignment.thesaurus.ontologies.ontology import Link, Ontology, is_relation
from alignment.thesaurus.ontologies.writing import Meaning, Sort, is_address

IS_A, INSTANCE_OF, PART_OF = "is-a", "instance-of", "part-of"
KINDS = {IS_A: LinkKind.KIND, INSTANCE_OF: LinkKind.INSTANCE, PART_OF: LinkKind.PART}
# The topic of each answer in the log. Two are the review's own rulings, since they say the same.
TOPICS = {
    **{x.value: x.value for x in Sort},
    IS_A: Ruling.KIND_OF.value,
    PART_OF: Ruling.PART_OF.value,
    INSTANCE_OF: INSTANCE_OF,
}
PROPERTY = "property"
ENDS = {IS_A: (Sort.CLASS, Sort.CLASS), INSTANCE_OF: (Sort.INDIVIDUAL, Sort.CLASS)}

_WORDS = {topic: word for word, topic in TOPICS.items()}
_SAYS = {
    Sort.CLASS.value: "“{concept}” is a class",
    Sort.INDIVIDUAL.value: "“{concept}” is an individual",
    IS_A: "“{concept}” is a kind of “{other}”",
    INSTANCE_OF: "“{concept}” is an instance of “{other}”",
    PART_OF: "“{concept}” is a part of “{other}”",
}


class About(StrEnum):
    CONCEPTS = "concepts"
    BROADER = "broader"
    RELATED = "related"


CHOICES: dict[About, tuple[str, ...]] = {
    About.CONCEPTS: tuple(x.value for x in Sort),
    About.BROADER: tuple(KINDS),
    About.RELATED: (),
}


class Question(NamedTuple):
    about: About
    concept: str
    other: str = ""  # the parent, or the related concept

    @property
    def turned(self) -> "Question":
        return Question(self.about, self.other, self.concept)

    @property
    def key(self) -> "Question":
        """A related link is one question, from whichever end it is seen."""
        return min(self, self.turned) if self.about is About.RELATED else self


class Answer(NamedTuple):
    question: Question  # of a related link: with the property's subject as its concept
    value: str  # one of CHOICES, or a property's name or URI


def description_of(workspace: OpenWorkspace, name: str) -> "Description":
    review = workspace.review_without_aat(name)
    return Description(
        review, importing.kept(workspace.library, name).ontology if original.exists(workspace.library, name) else None
    )


def answer_in(entry: Decision) -> Answer | None:
    if entry.topic == PROPERTY:
        return Answer(Question(About.RELATED, entry.source, entry.details["other"]), entry.details[PROPERTY])
    word = _WORDS.get(entry.topic)
    if word in KINDS:
        return Answer(Question(About.BROADER, entry.source, entry.details["parent"]), word)
    return Answer(Question(About.CONCEPTS, entry.source), word) if word else None


class Description:
    """The questions on a vocabulary as they stand now.

    A person's answer counts first, then what the vocabulary's file says. An is-a or instance-of link also settles
    what its ends are, since that follows by logic. Nothing else is taken as known.
    """

    def __init__(self, review: Review, ontology: Ontology | None = None) -> None:
        self.review, self.source, self.ontology = review, review.source, ontology
        self.questions = list(dict.fromkeys(self._questions()))
        self.known: dict[Question, list[Answer]] = defaultdict(list)
        self.problems: dict[Question, str] = {}  # why a question is open though it has answers
        self.disputed: set[Question] = set()  # those of the problems that a person can settle
        self.entries: dict[Question, list[Decision]] = {}  # each person's latest answer
        self._take_stated()
        self._take_answers()
        self._take_what_follows()
        self._find_conflicts()

    def value(self, question: Question) -> str:
        found = self.known.get(question.key)
        return found[0].value if found else ""

    def sort(self, uri: str) -> str:
        return self.value(Question(About.CONCEPTS, uri))

    def is_open(self, question: Question) -> bool:
        return not self.known.get(question.key) or question.key in self.problems

    def listed(self, about: About | None = None, branch: str = "", answered: bool = False) -> list[Question]:
        """Open or answered questions, in the order of the tree. A branch's links upwards are not its own."""
        inside = {branch, *self.source.descendants(branch)} if branch else self.source.concepts
        found = []
        for each in self.questions:
            if about in (None, each.about) and self.is_open(each) != answered:
                if each.about is About.RELATED and each.concept not in inside:
                    each = each.turned
                if each.concept in inside and (each.about is not About.BROADER or each.other in inside):
                    found.append(each)
        return found

    def meaning(self) -> tuple[Meaning, list[Question]]:
        """What can be written as OWL, and the questions that keep the rest from it."""
        kinds, relations, left = {}, [], []
        sorts = {
            uri: Sort(self.sort(uri)) for uri in self.source.concepts if not self.is_open(Question(About.CONCEPTS, uri))
        }
        for each in self.questions:
            if self.is_open(each) or (each.other and not (each.concept in sorts and each.other in sorts)):
                left.append(each)
            elif each.about is About.BROADER:
                kinds[each.concept, each.other] = KINDS[self.value(each)]
            elif each.about is About.RELATED:
                relations += [Link(x.question.concept, x.value, x.question.other) for x in self.known[each.key]]
        return Meaning(sorts, kinds, relations), left

    def ask(self, question: Question, languages: Sequence[str] = ()) -> str:
        concept, other = (self.source.label(uri, languages) for uri in question[1:])
        if question.about is About.CONCEPTS:
            return f"Is “{concept}” a class or an individual?"
        if question.about is About.BROADER:
            return f"Is “{concept}” a kind, an instance or a part of “{other}”?"
        return f"Which property links “{concept}” to “{other}”?"

    def say(self, answer: Answer, languages: Sequence[str] = ()) -> str:
        concept, other = (self.source.label(uri, languages) for uri in answer.question[1:])
        if answer.question.about is About.RELATED:
            return f"“{concept}” {self.property_label(answer.value)} “{other}”"
        return _SAYS[answer.value].format(concept=concept, other=other)

    def property_label(self, name: str) -> str:
        if not is_address(name):
            return name
        return self.ontology.label(name) if self.ontology else names.words(name)

    def _questions(self) -> Iterator[Question]:
        source, seen = self.source, set[str]()
        stack = list(reversed(source.roots))
        while stack:
            if (uri := stack.pop()) in seen:
                continue
            seen.add(uri)
            stack += reversed(source.children(uri))
            yield Question(About.CONCEPTS, uri)
            yield from (Question(About.BROADER, uri, parent.uri) for parent in source.parents(uri))
            for other in source[uri].related:
                if other in source and other != uri and not (other in seen and uri in source[other].related):
                    yield Question(About.RELATED, uri, other)

    def _take_stated(self) -> None:
        words = {kind: word for word, kind in KINDS.items()}
        stated = [
            Answer(Question(About.BROADER, uri, parent.uri), words[parent.kind])
            for uri in self.source.concepts
            for parent in self.source.parents(uri)
            if parent.kind in words
        ]
        if ontology := self.ontology:
            for sort, uris in ((Sort.CLASS, ontology.classes), (Sort.INDIVIDUAL, ontology.individuals)):
                stated += (Answer(Question(About.CONCEPTS, uri), sort) for uri in uris)
            stated += (Answer(Question(About.RELATED, a, b), x) for a, x, b in ontology.links if is_relation(x))
        for each in stated:
            self.known[each.question.key].append(each)

    def _take_answers(self) -> None:
        latest: dict[Question, dict[str, tuple[Decision, Answer]]] = defaultdict(dict)
        remarks = (each for state in self.review.states().values() for each in state.remarks)
        for entry in sorted(remarks, key=lambda each: (each.recorded, each.id)):
            if answer := answer_in(entry):
                if entry.settles:
                    latest[answer.question.key].clear()
                latest[answer.question.key][entry.creator.key] = entry, answer
        for key, by_person in latest.items():
            self.entries[key] = [entry for entry, _ in by_person.values()]
            answers = {(x.question, x.value.casefold()): x for _, x in by_person.values()}
            self.known[key] = list(answers.values()) if len(answers) == 1 else []
            if len(answers) > 1:
                sides = "; ".join(f"{entry.creator}: {self.say(answer)}" for entry, answer in by_person.values())
                self.disputed.add(key)
                self.problems[key] = f"Reviewers disagree. {sides}."

    def _typed_links(self) -> Iterable[tuple[Question, Iterable[tuple[str, Sort]]]]:
        for each in self.questions:
            if each.about is About.BROADER and (ends := ENDS.get(self.value(each))):
                yield each, zip(each[1:], ends, strict=True)

    def _take_what_follows(self) -> None:
        follows = defaultdict(set)
        for _, ends in self._typed_links():
            for uri, sort in ends:
                follows[Question(About.CONCEPTS, uri)].add(sort)
        for question, sorts in follows.items():
            if self.known.get(question) or question in self.problems:
                continue
            if len(sorts) == 1:
                self.known[question] = [Answer(question, sorts.pop())]
            else:
                self.problems[question] = "Some of its links make it a class, and others an individual."

    def _find_conflicts(self) -> None:
        for question, ends in self._typed_links():
            for uri, sort in ends:
                if self.sort(uri) not in ("", sort):
                    link, end = self.known[question][0], self.known[Question(About.CONCEPTS, uri)][0]
                    self.problems[question] = f"These cannot both hold: {self.say(link)}, and {self.say(end)}."
