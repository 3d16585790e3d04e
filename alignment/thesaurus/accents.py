"""Accents that an earlier save garbled, such as "GefÃ¤ÃŸ" for "Gefäß": noticed always, mended when the user says so."""

import re
from dataclasses import replace

from alignment.model.notice import Notice
from alignment.model.vocabulary import Statement, Vocabulary
from alignment.thesaurus.tables.grid import Sheet

# Garbling turns each letter into two or three signs, so only such texts are worth a closer look.
_SUSPECT = re.compile(r"[\u00c2-\u00e2√≈ƒ¬‚├ĂĹĐŃ][^\x00-\x7f]|Ã |[РС][^\x00-\x7fА-яЁё]")


def mended(text: str) -> str:
    if text.isascii() or not _SUSPECT.search(text):
        return text
    import ftfy

    return ftfy.fix_encoding(text)


def mended_sheet(sheet: Sheet) -> Sheet:
    text = "".join(map(mended, sheet.text.splitlines(keepends=True)))
    return replace(sheet, rows=[list(map(mended, row)) for row in sheet.rows], text=text)


def mended_statements(statements: list[Statement]) -> list[Statement]:
    return [each if each.tag is None else each._replace(value=mended(each.value)) for each in statements]


def garbled(vocabulary: Vocabulary) -> list[Notice]:
    texts = (x[0] for each in vocabulary.concepts.values() for x in (*each.labels, *each.notes))
    found = [text for text in texts if not text.isascii() and mended(text) != text]
    if not found:
        return []
    shown = list(dict.fromkeys(next((x for x in text.split(" ") if mended(x) != x), text[:60]) for text in found[:20]))[
        :3
    ]
    return [Notice("accents-garbled", number=len(found), written=shown, meant=list(map(mended, shown)))]
