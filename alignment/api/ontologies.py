"""Asking an imported ontology, and making one of a thesaurus."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from alignment.api.common import File, Methods, Who, warn, who

if TYPE_CHECKING:
    from pandas import DataFrame


class Ontologies(Methods):
    def individuals(self, name: str, of: str, *, within: str = "") -> DataFrame:
        """The individuals of a class in an imported ontology; with `within`, only those that are part of that."""
        from alignment.exchange import frames
        from alignment.tasks import ontologies

        members = ontologies.members(self._workspace, name, of, within)
        vocabulary = self._workspace.vocabulary(name)
        rows = ((vocabulary.public_uri(x.uri), x.label([vocabulary.settings.language])) for x in members)
        return frames.frame(rows, "uri", "label")

    def ontology_questions(self, name: str) -> DataFrame:
        """What a person must still say before a thesaurus is an ontology, each with a suggestion."""
        from alignment.exchange import frames
        from alignment.review.ontology.questions import description_of
        from alignment.review.ontology.suggesting import Suggester

        description = description_of(self._workspace, name)
        source, suggester, rows = description.source, Suggester(description), []
        for each in description.listed():
            likely, reason = suggester.suggest(each)
            ends = (*frames.named(source, likely.question.concept), *frames.named(source, likely.question.other))
            rows.append((each.about, *ends, likely.value, description.problems.get(each.key, reason)))
        return frames.frame(rows, "about", "source_uri", "label", "other_uri", "other", "suggestion", "why")

    def answer_ontology(
        self, name: str, source: str, answer: str, other: str = "", *, by: Who, comment: str = "", settle: bool = False
    ) -> None:
        """Say what a concept is, what its link to a parent is, or which property a related link is."""
        from alignment.review.ontology import answering, questions
        from alignment.tasks import ontologies

        description = questions.description_of(self._workspace, name)
        given = answering.resolve(description, source, answer, other)
        warn(ontologies.answer(description, [given], who(by), comment, settle).notices)

    def export_ontology(self, name: str, out: File) -> None:
        """Write the thesaurus as OWL. What is unanswered stays SKOS."""
        from alignment.review.ontology.questions import description_of
        from alignment.tasks import ontologies

        warn(ontologies.export(description_of(self._workspace, name), Path(out)).notices)
