"""The user's own tables of knowledge: translations of terms, and extra labels for target concepts."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from alignment.matching.earlier import Lent
from alignment.matching.text import fold
from alignment.model import aat
from alignment.model.concept import Label
from alignment.model.errors import InputError
from alignment.model.relation import Relation
from alignment.model.vocabulary import Vocabulary
from alignment.thesaurus import languages
from alignment.thesaurus.tables.grid import Sheet, read_sheets

_CURE = "Give each row a term and its translation, or an id of the target and a label for it."


@dataclass
class Glossary:
    translations: dict[str, list[Label]] = field(default_factory=lambda: defaultdict(list))  # by folded term
    labels: list[Lent] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


def read(paths: Sequence[str], target: Vocabulary, lang: str) -> Glossary:
    """Terms are taken to be in `lang`, and translations in the target's language, unless a header says otherwise."""
    glossary = Glossary()
    for path in map(Path, paths):
        sheets = read_sheets(path, lang=lang)
        if not sum(_read_sheet(sheet, target, lang, glossary) for sheet in sheets):
            raise InputError(path, "no row has two usable cells", _CURE)
    return glossary


def _read_sheet(sheet: Sheet, target: Vocabulary, lang: str, glossary: Glossary) -> int:
    rows = [(number, [" ".join(cell.split()) for cell in row]) for number, row in enumerate(sheet.rows)]
    rows = [(number, row) for number, row in rows if sum(map(bool, row)) > 1]
    tags = [_language_of(cell) for cell in rows[0][1]] if rows else []
    if any(tags) and not any(_identifier(cell, target) for cell in rows[0][1]):
        rows = rows[1:]
    else:
        tags = [""] * len(tags)
    has_ids = any(_identifier(cell, target) for _, row in rows for cell in row)
    used = 0
    for position, (number, row) in enumerate(rows):
        cells = [(cell, tag) for cell, tag in zip(row, tags, strict=True) if cell]
        uri = next(filter(None, (_identifier(cell, target) for cell in row)), None)
        if uri and uri in target and not target[uri].obsolete:
            labels = tuple(Label(cell, tag or lang) for cell, tag in cells if not _identifier(cell, target))
            glossary.labels.append(Lent(labels, uri, Relation.EXACT, ""))
        elif has_ids:
            if uri or position:  # a first row without an id is the header
                cause = f"{uri} is not a current concept of {target.name}" if uri else "it has no id"
                glossary.notices.append(f"{sheet.file.name}, {sheet.place(number)} was left out: {cause}.")
            continue
        else:
            wanted = target.settings.language or "en"
            cells.sort(key=lambda each: each[1] == wanted)
            glossary.translations[fold(cells[0][0])] += [Label(cell, tag or wanted) for cell, tag in cells[1:]]
        used += 1
    return used


def _identifier(cell: str, target: Vocabulary) -> str | None:
    return aat.to_uri(cell) or (cell if cell in target else None)


def _language_of(header: str) -> str:
    """ "it", "Italian", "label (it)" and "term@it" all name Italian. "id" is no language here."""
    found = re.fullmatch(r"(?:.*[@(_]\s*|(?:label|term)\s+)?(\w+)\)?", fold(header))
    return languages.named(found[1]) if found and found[1] != "id" else ""
