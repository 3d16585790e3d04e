"""URIs for concepts that came without one, and putting one URI for another."""

from collections.abc import Container, Iterable, Mapping
from dataclasses import replace
from urllib.parse import quote

from alignment.model.concept import Concept
from alignment.model.vocabulary import PLACEHOLDER_ROOT, Statement, Vocabulary


def root(name: str) -> str:
    """Where a vocabulary's concepts live when their file gives them no URI."""
    return f"{PLACEHOLDER_ROOT}{quote(name, safe='')}/"


def unused(uri: str, taken: Container[str], number: int = 1) -> str:
    while (candidate := uri if number == 1 else f"{uri}-{number}") in taken:
        number += 1
    return candidate


def renamed(vocabulary: Vocabulary, names: Mapping[str, str]) -> Vocabulary:
    """The vocabulary with some URIs replaced wherever they occur."""
    if not names:
        return vocabulary

    def each(uris: Iterable[str]) -> tuple[str, ...]:
        return tuple(names.get(uri, uri) for uri in uris)

    def concept(old: Concept) -> Concept:
        return replace(
            old,
            uri=names.get(old.uri, old.uri),
            parents=tuple(x._replace(uri=names.get(x.uri, x.uri)) for x in old.parents),
            links=tuple(x._replace(uri=names.get(x.uri, x.uri)) for x in old.links),
            related=each(old.related),
            replaced_by=each(old.replaced_by),
        )

    return replace(
        vocabulary,
        concepts={x.uri: x for x in map(concept, vocabulary.concepts.values())},
        collections=tuple(
            replace(x, uri=names.get(x.uri, x.uri), members=each(x.members)) for x in vocabulary.collections
        ),
        scheme=names.get(vocabulary.scheme, vocabulary.scheme),
        statements=tuple(renamed_statements(vocabulary.statements, names)),
        level_of={names.get(uri, uri): level for uri, level in vocabulary.level_of.items()},
        places={names.get(uri, uri): place for uri, place in vocabulary.places.items()},
        counts={names.get(uri, uri): uses for uri, uses in vocabulary.counts.items()},
        keys={names.get(uri, uri): key for uri, key in vocabulary.keys.items()},
        outline=None,
    )


def renamed_statements(statements: Iterable[Statement], names: Mapping[str, str]) -> list[Statement]:
    return [
        Statement(names.get(subject, subject), predicate, names.get(value, value) if tag is None else value, tag)
        for subject, predicate, value, tag in statements
    ]
