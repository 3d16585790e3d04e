"""What the columns of a catalogue are usually called, and which of a table's columns hold terms."""

import re
from collections.abc import Sequence

from anyascii import anyascii

from alignment.records.catalogue.table import HeadedSheet

# Headers in lower-case ASCII, without spaces.
_WORDS = {
    "objects": "object objectname objecttype objectterm worktype oggetto definizione ogtd tipologia objet denomination "
    "objektname objektbezeichnung objekttyp objektart gegenstand sachbegriff objeto objectnaam foremal sakord",
    "materials": "material medium materia materiale materiali materiau materiaux matiere werkstoff materialien "
    "materiales materiaal materialen",
    "techniques": "technique tecnica tecniche technik techniken techniek technieken teknik",
    "styles": "style period culture stile periodo periode stil epoche estilo stijl",
    "id": "id identifier recordid objectid objectnumber objectno number no nr inventory inventorynumber inventoryno "
    "inv invno invnr accession accessionnumber accessionno nct inventario numero inventaire inventarnummer inventarnr "
    "objectnummer",
    "title": "title titolo titre titel titulo description descrizione beschreibung descripcion beschrijving",
}
_KINDS = {word: kind for kind, words in _WORDS.items() for word in words.split()}
_OF_OBJECTS = re.compile(r"inv|accession|nct|tit|object\W?(id|n[ou])")
_SAMPLE = 5000


def kind(header: str) -> str:
    """A facet's name, "id", "title" or nothing."""
    word = re.sub(r"[^a-z]", "", anyascii(header).lower())
    return _KINDS.get(word) or _KINDS.get(word.removesuffix("s"), "")


def facet(header: str) -> str:
    return "" if kind(header) in ("id", "title") else kind(header)


def is_text(cells: Sequence[str]) -> bool:
    """Mostly words, not numbers, dates or addresses."""
    return 2 * sum(bool(re.search(r"[^\W\d_]{2}", cell)) and "://" not in cell for cell in cells) > len(cells)


def sample(table: HeadedSheet, column: int) -> list[str]:
    rows = table.sheet.rows[table.start :]
    return [cell for row in rows[:: len(rows) // _SAMPLE + 1] if (cell := row[column].strip())]


def term_columns(table: HeadedSheet) -> list[str]:
    """The columns named like a catalogue's object names, materials and so on; else the first whose words repeat."""
    texts = {x: cells for at, x in enumerate(table.headers) if is_text(cells := sample(table, at))}
    repeating = [header for header, cells in texts.items() if _repeats(cells) and len(set(cells)) > 1]
    return [header for header in texts if facet(header)] or [x for x in repeating if not kind(x)][:1]


def looks_like_catalogue(table: HeadedSheet, term_column: int | None = None) -> bool:
    """Whether terms repeat from row to row: in the column of a plain list, or in one named as in a catalogue.

    A vocabulary may group its terms by period or material too, so one such column needs another sign of objects.
    """

    def repeats(at: int) -> bool:
        return is_text(cells := sample(table, at)) and _repeats(cells)

    named = [at for at, header in enumerate(table.headers) if facet(header)]
    of_objects = len(named) > 1 or any(_OF_OBJECTS.match(anyascii(x).lower()) and kind(x) for x in table.headers)
    if of_objects and any(map(repeats, named)):
        return True
    linked = any("getty.edu" in cell for row in table.sheet.rows[table.start :][:50] for cell in row)
    return term_column is not None and not linked and repeats(term_column)


def _repeats(cells: Sequence[str]) -> bool:
    return len({cell.lower() for cell in cells}) <= 0.85 * len(cells)
