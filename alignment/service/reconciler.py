"""Answers to the Reconciliation API's questions, from the same ranking as `align match`."""

import contextlib
import threading
from collections.abc import Mapping
from typing import TYPE_CHECKING

from alignment.model.candidate import SURE, Candidate
from alignment.model.errors import AlignmentError
from alignment.model.relation import Relation
from alignment.review.open_workspace import OpenWorkspace
from alignment.service.entities import ANY, PROPERTIES, Entities, Json
from alignment.service.queries import MOST_RESULTS, Query
from alignment.tasks import matching
from alignment.thesaurus import languages

if TYPE_CHECKING:
    from alignment.matching.matcher import Term

# What a query may say about its term.
CONTEXT = {"broader": "Broader term", "language": "Language (a tag such as it, or a name)"}
PAGE = 10


class Reconciler:
    """Follows the vocabulary as it is imported again, and writes nothing to the workspace."""

    def __init__(self, workspace: OpenWorkspace, name: str, lang: str = "") -> None:
        self._workspace, self._name, self._lang = workspace, name, languages.to_tag(lang)
        self._entities = Entities(workspace.vocabulary(name), self._lang)
        self._ranking = threading.Lock()

    @property
    def entities(self) -> Entities:
        vocabulary = self._workspace.vocabulary(self._name)
        if vocabulary is not self._entities.vocabulary:
            self._entities = Entities(vocabulary, self._lang)
        return self._entities

    def warm(self) -> None:
        """Load the indexes and the model, so that the first batch does not wait for them."""
        entities = self.entities
        matching.warm(self._workspace, entities.vocabulary)
        self.reconcile({"": Query(entities.title, 1, (), False, {})})

    def reconcile(self, queries: Mapping[str, Query]) -> Json:
        entities = self.entities
        found: dict[str, list[Candidate]] = {}
        terms = {}
        for key, query in queries.items():
            if uri := entities.uri(query.text) if _is_identifier(query.text) else None:
                found[key] = _by_identifier(uri, entities)
            elif query.text:
                terms[key] = self._term(query, entities)
            else:
                parents = filter(None, map(entities.uri, query.properties.get("broader", ())))
                children = [child for parent in parents for child in entities.vocabulary.children(parent)]
                found[key] = [Candidate(child, Relation.NARROW, 0.0) for child in children]
        if terms:
            # The second candidate is needed to tell whether the first is the only sure one.
            limit = max(2, *(MOST_RESULTS if queries[key].all_types else queries[key].limit for key in terms))
            with self._ranking:
                ranked = matching.suggest(self._workspace, entities.vocabulary, list(terms.values()), limit)
            found |= zip(terms, ranked, strict=True)
        return {key: {"result": results(found[key], query, entities)} for key, query in queries.items()}

    def _term(self, query: Query, entities: Entities) -> "Term":
        from alignment.matching.matcher import Term

        broader = next(iter(query.properties.get("broader", ())), "")
        if uri := entities.uri(broader):
            broader = entities.vocabulary.label(uri)
        within = () if ANY["id"] in query.types else tuple(filter(None, map(entities.uri, query.types)))
        return Term(query.text, _language(query) or self._lang, broader, within)

    def suggest(self, kind: str, prefix: str, cursor: int = 0) -> Json:
        """Completions for an entity, a type or a property."""
        entities = self.entities
        if kind == "property":
            found = _containing([{"id": key, "name": name} for key, name in (PROPERTIES | CONTEXT).items()], prefix)
        elif kind == "type":
            found = _containing([ANY, *map(entities.named, entities.types)], prefix)
            branches = (uri for uri in self._search(prefix, MOST_RESULTS) if entities.vocabulary.children(uri))
            found += [entities.described(uri) for uri in branches if uri not in entities.types]
        else:
            uris = self._search(prefix, min(cursor + PAGE, MOST_RESULTS))
            found = [entities.described(uri) | {"notable": entities.types_of(uri)[:1]} for uri in uris]
        return {"result": found[cursor : cursor + PAGE]}

    def _search(self, text: str, limit: int) -> list[str]:
        with self._ranking:
            found = matching.search(self._workspace, self.entities.vocabulary, text, limit) if text else []
        return [each.target for each in found]


def _by_identifier(uri: str, entities: Entities) -> list[Candidate]:
    """An obsolete concept comes after what replaces it. None of them is sure, so that a person chooses."""
    if not entities.vocabulary[uri].obsolete:
        return [Candidate(uri, Relation.EXACT, 1.0)]
    heirs = [Candidate(each, Relation.EXACT, SURE - 0.01) for each in entities.heirs(uri)]
    return [*heirs, Candidate(uri, Relation.EXACT, 0.0)]


def _language(query: Query) -> str:
    """A column may hold tags or names, such as "Italian". Anything else says nothing."""
    with contextlib.suppress(AlignmentError):
        return languages.to_tag(next(iter(query.properties.get("language", ())), ""))
    return ""


def _is_identifier(text: str) -> bool:
    """An id that is a word, as in …/belt, proves no more than the word does."""
    return "://" in text or any(map(str.isdigit, text))


def _containing(items: list[Json], text: str) -> list[Json]:
    return [each for each in items if text.casefold() in f"{each['name']} {each['id']}".casefold()]


def results(candidates: list[Candidate], query: Query, entities: Entities) -> list[Json]:
    def has_types(uri: str) -> bool:
        above = {uri, *entities.vocabulary.ancestors(uri)}
        holds = (each == ANY["id"] or entities.uri(each) in above for each in query.types)
        return all(holds) if query.all_types else any(holds)

    kept = [each for each in candidates if not query.types or has_types(each.target)]
    # OpenRefine takes a match without asking, so it must be the only sure one, and the same thing, not a broader one.
    sure = [each for each in kept if each.sure]
    match = sure[0] if len(sure) == 1 and sure[0].relation in (Relation.EXACT, Relation.CLOSE) else None
    return [
        entities.described(each.target, _language(query))
        | {"score": round(100 * each.confidence, 2), "match": each is match}
        | {"type": [ANY, *entities.types_of(each.target)]}
        for each in kept[: query.limit]
    ]
