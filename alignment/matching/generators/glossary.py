"""The user's own tables of knowledge: translations of terms, and extra labels for target concepts."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from alignment.matching.generators.earlier import Lent
from alignment.matching.language.text import fold
from alignment.model import aat
from alignment.model.concept import Label
from alignment.model.errors import InputError
from alignment.model.notice import Notice
from alignment.model.relation import Relation
from alignment.model.vocabulary import Vocabulary
from alignment.thesaurus import languages
from alignment.thesaurus.tables.grid import Sheet, column_letter, read_sheets

_HEADER = re.compile(r"(aat )?(id|uri)|term|label|translation|source|target")
_CURE = "Give each row a term and its translation, or an id of the target and a label for it."


@dataclass
class Glossary:
    translations: dict[str, list[Label]] = field(default_factory=lambda: defaultdict(list))  # by folded term
    labels: list[Lent] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)


def read(paths: Sequence[str], target: Vocabulary, lang: str) -> Glossary:
    """Terms are taken to be in `lang`, and translations in the target's language, unless a header says otherwise."""
    glossary = Glossary()
    for path in map(Path, paths):
        sheets = read_sheets(path, lang=lang)
        if not sum(_read_sheet(sheet, target, lang, glossary) for sheet in sheets):
            raise InputError(path, "no row has two usable cells", _CURE)
    return glossary


def _read_sheet(sheet: Sheet, target: Vocabulary, lang: str, glossary: Glossary) -> int:
    """Returns the number of rows that were used."""
    rows = [(number, [" ".join(cell.split()) for cell in row]) for number, row in enumerate(sheet.rows)]
    rows = [(number, row) for number, row in rows if sum(map(bool, row)) > 1]
    if not rows:
        return 0
    first, filled = rows[0][1], [column for column in range(len(rows[0][1])) if any(row[column] for _, row in rows)]
    ids = next((column for column in filled if any(_identifier(row[column], target) for _, row in rows)), None)
    has_header = any(_language_of(cell) or _HEADER.fullmatch(fold(cell)) for cell in first)
    has_header = has_header if ids is None else not _identifier(first[ids], target)
    tags = {column: _language_of(first[column]) if has_header else "" for column in filled if column != ids}
    needed, named = 2 if ids is None else 1, [column for column in tags if tags[column]]
    columns = sorted(dict.fromkeys([*named, *tags]))[:needed] if len(named) < needed else named
    if others := [column_letter(column) for column in tags if column not in columns]:
        glossary.notices.append(Notice("glossary-columns-left-out", sheet.file.name, columns=others))
    wanted, used = target.settings.language or "en", 0
    for number, row in rows[has_header:]:
        cells = [(row[column], tags[column]) for column in columns if row[column]]
        uri = None if ids is None else _identifier(row[ids], target)
        place = f"{sheet.file.name}, {sheet.place(number)}"
        if len(cells) < needed:
            glossary.notices.append(Notice("glossary-cell-empty", place))
        elif ids is None:
            cells.sort(key=lambda each: each[1] == wanted)
            glossary.translations[fold(cells[0][0])] += [Label(cell, tag or wanted) for cell, tag in cells[1:]]
            used += 1
        elif uri and uri in target and not target[uri].obsolete:
            glossary.labels.append(
                Lent(tuple(Label(cell, tag or lang) for cell, tag in cells), uri, Relation.EXACT, "")
            )
            used += 1
        else:
            glossary.notices.append(Notice("glossary-unknown-id", place, id=row[ids], target=aat.called(target.name)))
    return used


def _identifier(cell: str, target: Vocabulary) -> str | None:
    """Spreadsheets may save an id as a number with decimals."""
    return aat.to_uri(re.sub(r"[.,]0+$", "", cell)) or (cell if cell in target else None)


def _language_of(header: str) -> str:
    """ "it", "Italian", "label (it)" and "term@it" all name Italian. "id" is no language here."""
    found = re.fullmatch(r"(?:.*[@(_]\s*|(?:label|term)\s+)?(\w+)\)?", fold(header))
    return languages.named(found[1]) if found and found[1] != "id" else ""
