"""What an import found, in words, for the command line and the workbench."""

from collections import Counter
from collections.abc import Iterator

from alignment.model import aat
from alignment.model.vocabulary import Vocabulary
from alignment.thesaurus.ontologies.converting import Conversion
from alignment.thesaurus.ontologies.roles import Property, Role
from alignment.thesaurus.tables.shapes.records import Records
from alignment.thesaurus.tables.table import Table
from alignment.wording import count


def counts(vocabulary: Vocabulary) -> str:
    spoken = Counter(x.lang for each in vocabulary.concepts.values() for x in each.labels if x.kind == "pref")
    parts = [count(len(vocabulary), "concept"), f"{len(vocabulary.roots):,} at the top"]
    if vocabulary.collections:
        parts.append(count(len(vocabulary.collections), "collection"))
    names = ", ".join(f"{lang or 'no language'} ({count:,})" for lang, count in spoken.most_common())
    return ", ".join(parts) + (f"; labels in {names}" if names else "")


def aat_links(vocabulary: Vocabulary) -> int:
    """How many links to the AAT came with the vocabulary's file."""
    return sum(bool(aat.to_uri(x.uri)) for each in vocabulary.concepts.values() for x in each.links)


def layout(table: Table) -> str:
    if table.skip or table.aside:
        return "left out"
    if isinstance(table.sheet, Records):
        return table.sheet.system + (f"; language {table.language}" if table.language else "")
    header = f"header in row {table.header_row}" if table.header_row else "no header"
    return f"{table.layout}; {header}" + (f"; language {table.language}" if table.language else "")


def roles(table: Table) -> Iterator[str]:
    """Each filled column as the --column option takes it."""
    for header, column, values in zip(table.headers, table.columns, table.values, strict=True):
        if values and not (table.skip or table.aside) and not isinstance(table.sheet, Records):
            yield f"{header}={column}"


def conversion(made: Conversion, vocabulary: Vocabulary) -> list[str]:
    """What was found and what it became, in sentences."""
    ontology = made.ontology
    kinds = Counter(parent.kind.value for each in vocabulary.concepts.values() for parent in each.parents)
    words = {"kind": "is-a", "instance": "instance-of", "part": "part-of", "untyped": "SKOS broader"}
    related = len({frozenset((uri, x)) for uri, each in vocabulary.concepts.items() for x in each.related})
    links = [f"{kinds[kind]:,} {word}" for kind, word in words.items() if kinds[kind] or kind != "untyped"]
    others = len(ontology.concepts) - len(ontology.classes) - len(ontology.individuals)
    found = f"Classes: {len(ontology.classes):,}. Individuals: {len(ontology.individuals):,}"
    found += ("." if made.individuals else ", left out.") + (f" SKOS concepts: {others:,}." if others else "")
    return [
        f"This is an ontology, converted to a thesaurus. {found}",
        f"Links: {', '.join(links)}, {related:,} related.",
    ]


def role(used: Property) -> str:
    """As the --property option takes it."""
    guessed = "" if used.chosen or used.role is Role.RELATED else ", guessed"
    return f"{used.name}={used.role} ({count(used.links, 'link')}{guessed})"


def tree(vocabulary: Vocabulary, width: int = 4, depth: int = 4) -> Iterator[str]:
    """The first few concepts at each of the first levels."""

    def branch(uris: list[str], level: int) -> Iterator[str]:
        shown = uris[: width * 2 if not level else width]
        for number, uri in enumerate(shown):
            yield "  " * level + vocabulary.label(uri)
            if level + 1 < depth and number < 2:
                yield from branch(list(vocabulary.children(uri)), level + 1)
        if len(uris) > len(shown):
            yield "  " * level + f"... {len(uris) - len(shown):,} more"

    return branch(vocabulary.roots, 0)
