"""A likely answer to each question, with its reason. A suggestion counts for nothing until a person takes it."""

import re
from collections import Counter, defaultdict
from functools import cached_property
from typing import NamedTuple

from alignment.model.concept import LinkKind
from alignment.review.ontology.questions import INSTANCE_OF, IS_A, PART_OF, About, Answer, Description, Question
from alignment.thesaurus import parts
from alignment.thesaurus.ontologies.writing import Sort

GENERAL_PROPERTY = "is associated with"


class Suggestion(NamedTuple):
    answer: Answer
    reason: str


class Suggester:
    def __init__(self, description: Description) -> None:
        self._description, self._source = description, description.source
        self._sorts: dict[str, tuple[str, str]] = {}

    def suggest(self, question: Question) -> Suggestion:
        if question.about is About.RELATED:
            return self._property(question)
        value, reason = self._link(question) if question.other else self._sort(question.concept)
        return Suggestion(Answer(question, value), reason)

    def _sort(self, uri: str) -> tuple[str, str]:
        if uri not in self._sorts:
            self._sorts[uri] = self._guess_sort(uri)
        return self._sorts[uri]

    def _guess_sort(self, uri: str) -> tuple[str, str]:
        source, known = self._source, self._description.sort
        if known(uri):
            return known(uri), "already said"
        if any(known(parent.uri) == Sort.INDIVIDUAL for parent in source.parents(uri)):
            return Sort.INDIVIDUAL, "it is under an individual"
        if self._is_name(uri) and all(map(self._is_name, source.descendants(uri))):
            return Sort.INDIVIDUAL, "it is written like a proper name"
        if source.children(uri):
            return Sort.CLASS, "it has narrower terms"
        siblings = sum((self._sorts_under(parent.uri) for parent in source.parents(uri)), Counter[str]())
        if siblings[Sort.INDIVIDUAL] > siblings[Sort.CLASS] and not source.label(uri)[:1].islower():
            return Sort.INDIVIDUAL, "most terms beside it are individuals"
        return Sort.CLASS, "nothing marks it as a proper name"

    def _link(self, question: Question) -> tuple[str, str]:
        source = self._source
        if self._sort(question.other)[0] == Sort.INDIVIDUAL:
            return PART_OF, "an individual has parts, and no kinds or instances"
        if self._sort(question.concept)[0] == Sort.INDIVIDUAL:
            return INSTANCE_OF, "an individual under a class"
        if (
            parts.guess(source[question.concept], source[question.other], source.settings.language).kind
            is LinkKind.PART
        ):
            return PART_OF, "it is named like a part"
        return IS_A, "a class under a class"

    def _property(self, question: Question) -> Suggestion:
        for each in (question, question.turned):
            if used := self._properties.get(self._tops(each)):
                return Suggestion(Answer(each, used.most_common(1)[0][0]), "used most between these branches")
        return Suggestion(Answer(question, GENERAL_PROPERTY), "no closer property is known yet")

    def _tops(self, question: Question) -> tuple[str, ...]:
        return tuple(next(iter(self._source.path(uri)), uri) for uri in question[1:])

    def _sorts_under(self, parent: str) -> Counter[str]:
        return self._answered_children.get(parent, Counter())

    @cached_property
    def _answered_children(self) -> dict[str, Counter[str]]:
        found: dict[str, Counter[str]] = defaultdict(Counter)
        for uri in self._source.concepts:
            if (sort := self._description.sort(uri)) and not self._source.children(uri):
                for parent in self._source.parents(uri):
                    found[parent.uri][sort] += 1
        return found

    @cached_property
    def _properties(self) -> dict[tuple[str, ...], Counter[str]]:
        used: dict[tuple[str, ...], Counter[str]] = defaultdict(Counter)
        for question in self._description.listed(About.RELATED, answered=True):
            for answer in self._description.known[question.key]:
                used[self._tops(answer.question)][answer.value] += 1
        return used

    @cached_property
    def _capitals_tell(self) -> bool:
        """They do not where nearly every term has one, as in German or in a list that is all capitals."""
        return 4 * sum(self._source.label(uri)[:1].islower() for uri in self._source.concepts) >= len(self._source)

    def _is_name(self, uri: str) -> bool:
        """Its first and last words have capitals. Long words in capitals are headings, and Dressel 20 is a type."""
        label = self._source.label(uri)
        words = label.partition(" (")[0].split() or [""]
        if (label.isupper() and len(label) > 5) or re.search(r"\d", label):
            return False
        return self._capitals_tell and words[0][:1].isupper() and words[-1][:1].isupper()
