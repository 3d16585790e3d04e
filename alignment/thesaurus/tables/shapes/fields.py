"""Records as text: a line such as "term= cups" for each field, and an empty line after each record."""

import re
from collections import defaultdict

from alignment.thesaurus.tables.grid import Sheet
from alignment.thesaurus.tables.shapes.tagged import Entries

_FIELD = re.compile(r"([^\W\d][\w@.-]{0,29}) ?(?:=|:(?=\s|$))\s*(.*)")
_MOST_FIELDS = 100


def as_table(sheet: Sheet) -> Entries | None:
    """None unless the text is records that all begin with the same field. Other lines continue the one above."""
    first = _FIELD.match(sheet.text.lstrip()[:200])
    if not first:
        return None
    records: list[dict[str, list[str]]] = []
    numbers, last, fields, others = [0], "", 0, 0
    for number, line in enumerate(re.split(r"\r\n|\r|\n", sheet.text), 1):
        found = _FIELD.fullmatch(line)
        if not line.strip():
            last = ""
        elif not last and not (found and found[1] == first[1]):
            return None
        elif found:
            if not last:
                records.append(defaultdict(list))
                numbers.append(number)
            last, fields = found[1], fields + 1
            records[-1][last].append(found[2].strip())
        else:
            records[-1][last][-1] += " " + line.strip()
            others += 1
    names = list(dict.fromkeys(name for record in records for name in record))
    if len(records) < 2 or not 1 < len(names) <= _MOST_FIELDS or others > fields / 4:
        return None
    rows = [names, *(["\n".join(record.get(name, ())) for name in names] for record in records)]
    return Entries(sheet.file, "", rows, lines=tuple(numbers))
