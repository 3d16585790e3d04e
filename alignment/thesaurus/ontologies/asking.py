"""Descriptive questions, which the thesaurus can no longer answer: all the members of a class, and those in a whole."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from alignment.model.concept import Concept
from alignment.model.errors import AlignmentError
from alignment.model.vocabulary import Vocabulary, reachable
from alignment.thesaurus.ontologies import converting
from alignment.thesaurus.ontologies.converting import Conversion
from alignment.thesaurus.ontologies.ontology import EQUIVALENT, SAME, SUBCLASS
from alignment.thesaurus.ontologies.roles import Role
from alignment.thesaurus.rdf.terms import TYPE


class Questions:
    def __init__(self, conversion: Conversion, name: str) -> None:
        self._conversion, self._name = conversion, name
        self._subclasses, self._instances, self._parts, self._transitive, self._same = (
            defaultdict[str, list[str]](list) for _ in range(5)
        )
        ontology = conversion.ontology
        role_of = {each.uri: each.role for each in conversion.properties}
        for subject, predicate, value in ontology.links:
            if predicate in (SUBCLASS, TYPE):
                (self._instances if predicate == TYPE else self._subclasses)[value].append(subject)
            elif (role := role_of.get(predicate, Role.RELATED)) is not Role.RELATED:
                part, whole = (value, subject) if role.from_whole else (subject, value)
                self._parts[whole].append(part)
                if role.transitive:
                    self._transitive[whole].append(part)
        for predicate, index in ((EQUIVALENT, self._subclasses), (SAME, self._same)):
            for each in ontology.graph.using[predicate]:
                index[each.subject].append(each.value)
                index[each.value].append(each.subject)

    @cached_property
    def terms(self) -> Vocabulary:
        """For names and labels. It has the individuals, whether or not the thesaurus does."""
        return converting.convert(replace(self._conversion, individuals=True), self._name, [])

    @cached_property
    def classes(self) -> list[str]:
        """Those with any member."""
        above = defaultdict(list)
        for uri, below in self._subclasses.items():
            for each in below:
                above[each].append(uri)
        filled = {
            x for uri, members in self._instances.items() if members for x in (uri, *reachable(uri, above.__getitem__))
        }
        return [uri for uri in self.terms.concepts if uri in filled]

    @property
    def wholes(self) -> list[str]:
        return [uri for uri in self.terms.concepts if self._parts.get(uri)]

    def members(self, of: str, within: str = "") -> list[Concept]:
        """The individuals of a class and its subclasses; with `within`, those that are part of it.

        A direct part always counts. A part of a part counts if every link on the way is transitive.
        """
        top = self._class(of)
        kinds = (top, *reachable(top, lambda uri: self._subclasses.get(uri, ())))
        found = {each for uri in kinds for each in self._instances.get(uri, ())}
        if within:
            whole = self.terms.resolve(within).uri
            direct = (each for uri in self._with_twins([whole]) for each in self._parts.get(uri, ()))
            further = reachable(whole, lambda uri: (*self._transitive.get(uri, ()), *self._same.get(uri, ())))
            found &= self._with_twins({*direct, *further}) - self._with_twins([whole])
        return sorted((self.terms[uri] for uri in found), key=lambda each: each.label().casefold())

    def _class(self, text: str) -> str:
        classes = [uri for uri in self.terms.find(text) if uri in self._conversion.ontology.classes]
        uri = classes[0] if len(classes) == 1 else self.terms.resolve(text).uri
        if uri not in self._conversion.ontology.classes:
            raise AlignmentError(f"“{self.terms.label(uri)}” is no class, so it has no members. Name a class.")
        return uri

    def _with_twins(self, uris: Iterable[str]) -> set[str]:
        return {each for uri in uris for each in (uri, *reachable(uri, lambda x: self._same.get(x, ())))}
