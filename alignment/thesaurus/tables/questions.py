"""Where two readings of a table are close, the import stops and shows what each would give."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from alignment.model.errors import AlignmentError, InputError
from alignment.model.notice import Notice
from alignment.model.vocabulary import Vocabulary
from alignment.thesaurus.tables.recipe import Recipe, SheetRecipe
from alignment.thesaurus.tables.table import Table

_EXAMPLES = 3


@dataclass(frozen=True)
class Alternative:
    """One way to read a table. To choose it, import again with its `columns`."""

    columns: Mapping[str, str]  # roles by header
    correction: SheetRecipe
    vocabulary: Vocabulary

    @property
    def outcome(self) -> Notice:
        vocabulary = self.vocabulary
        below = [uri for uri in vocabulary.concepts if vocabulary.parents(uri)]
        shown = below[:: len(below) // _EXAMPLES + 1] or list(vocabulary.concepts)[:_EXAMPLES]
        examples = [" > ".join(map(vocabulary.label, [*vocabulary.path(uri)[-1:], uri])) for uri in shown]
        return Notice("reading-gives", concepts=len(vocabulary), below=len(below), examples=examples)


class UnclearTable(InputError):
    """The cells support several readings. Nothing was stored; `alternatives` has what each would give."""

    def __init__(self, table: Table, about: str, alternatives: Sequence[Alternative]) -> None:
        self.alternatives, self.question = alternatives, Notice(f"unclear-{about}")
        self.file, self.place = table.sheet.file, f"sheet {table.name}" if table.sheet.name else ""
        self.cause, self.cure = "it can be read in more than one way", self.question
        listed = [
            Notice(
                "reading-offered",
                number=number,
                outcome=each.outcome,
                options=" ".join(f'--column "{header}={role}"' for header, role in each.columns.items()),
                columns=repr(dict(each.columns)),
            )
            for number, each in enumerate(alternatives, 1)
        ]
        text = listed[0]
        for each in listed[1:]:
            text = Notice("two-lines", first=text, second=each)
        where = f"{self.file}, {self.place}" if self.place else str(self.file)
        AlignmentError.__init__(self, Notice("unclear-table", where=where, question=self.question, readings=text))


def ask(tables: Sequence[Table], read: Callable[[Recipe], Vocabulary]) -> None:
    """Raises the first question whose answer matters. `read` gives the vocabulary under further corrections."""
    for table in tables:
        if table.doubt is None:
            continue
        found: dict[object, Alternative] = {}
        for columns in table.doubt.choices:
            correction = SheetRecipe(table.name, columns)
            try:
                vocabulary = read(Recipe(sheets=(correction,)))
            except AlignmentError:
                continue
            prefix = f"{table.name}!" if tables[1:] else ""
            written = {prefix + header: str(role) for header, role in columns.items()}
            found.setdefault(_content(vocabulary), Alternative(written, correction, vocabulary))
        if len(found) > 1:
            raise UnclearTable(table, table.doubt.about, list(found.values()))


def _content(vocabulary: Vocabulary) -> object:
    label = vocabulary.label
    return frozenset(
        (label(uri), frozenset(label(x.uri) for x in concept.parents), frozenset(map(label, concept.related)))
        for uri, concept in vocabulary.concepts.items()
    )
