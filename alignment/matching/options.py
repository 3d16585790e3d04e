"""What a user can say about a matching run."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class MatchOptions:
    top: int = 10  # candidates wanted for each concept
    within: tuple[str, ...] = ()  # URIs, ids or labels of the target's facets or branches to stay inside
    languages: tuple[str, ...] = ()  # source languages to use; all if empty
    glossaries: tuple[str, ...] = ()  # paths of tables: term and translation, or target id and extra label
    embeddings: bool = True
