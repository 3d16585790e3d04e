"""The different values in a catalogue's columns, as a vocabulary."""

import hashlib
import json
from collections import Counter
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field, replace
from urllib.parse import quote

from alignment.model.concept import Concept, Label
from alignment.model.notice import Notice
from alignment.model.terms import TermHistory
from alignment.model.vocabulary import Vocabulary
from alignment.records.catalogue import headers, values
from alignment.records.catalogue.stored import Example
from alignment.records.catalogue.table import HeadedSheet
from alignment.storage import limits
from alignment.thesaurus import identity
from alignment.thesaurus.tables.table import tidy
from alignment.thesaurus.updates.carrying import reserved
from alignment.thesaurus.updates.terms import describe, history_of

Columns = Mapping[HeadedSheet, Sequence[int]]  # in each table, the columns of one vocabulary

_EXAMPLES, _EXAMPLE_COLUMNS, _EXAMPLE_LENGTH = 3, 5, 160
_ROWS_COMPARED = 12
_LONGEST_ID = 120


@dataclass
class Use:
    """How a catalogue uses one value."""

    place: str  # of its first row
    objects: int = 0
    spellings: Counter[str] = field(default_factory=Counter)
    rows: list[tuple[HeadedSheet, list[str]]] = field(default_factory=list)  # the first few


def cells(columns: Columns) -> list[str]:
    """Each different one."""
    return list({cell: None for table, own in columns.items() for at in own for cell in table.cells(at)})


def choose_marks(texts: Sequence[str], given: Sequence[str] | None, notices: list[Notice]) -> tuple[str, ...]:
    """The marks given, else a guess. A comma or slash that may be read either way gets a notice."""
    marks = values.guess_marks(texts) if given is None else tuple(given)
    for mark in values.DOUBTFUL_MARKS if marks else ():
        lists = values.holding(mark, texts)
        if not lists or (given is not None and (mark in marks or not values.makes_lists(mark, texts))):
            continue
        example = (f"{mark} " if mark == "," else mark).join(lists[0])[:80]
        if mark in marks:
            code, other = "values-split", [each for each in marks if each != mark] or [";"]
        else:
            code, other = "values-kept-whole", [*marks, mark]
        spelled = {
            "typed": " ".join(other),
            "options": " ".join(f'--split "{each}"' for each in other),
            "listed": json.dumps(other, ensure_ascii=False),
        }
        notices.append(Notice(code, mark=mark, number=len(lists), example=example, **spelled))
    return marks


def gather(columns: Columns, marks: Sequence[str]) -> dict[str, Use]:
    """By each value's key, the commonest first. A row counts once for a value, however often it names it."""
    uses: dict[str, Use] = {}
    read: dict[tuple[str, ...], dict[str, str]] = {}
    several = len({table.sheet.file for table in columns}) > 1
    for table, own in columns.items():
        sheet = table.sheet
        for number, row in table.body():
            written = tuple([row[at] for at in own])
            if written not in read:
                read[written] = {values.key(text): text for cell in written for text in values.split(cell, marks)}
                if any(len(text) > limits.LABEL.most for text in read[written].values()):
                    raise limits.LABEL.error(sheet.file, sheet.place(number))
            for key, text in read[written].items():
                if (use := uses.get(key)) is None:
                    use = uses[key] = Use(f"{sheet.file.name}, " * several + sheet.place(number))
                use.objects += 1
                use.spellings[text] += 1
                if use.objects <= _ROWS_COMPARED:
                    use.rows.append((table, row))
    return dict(sorted(uses.items(), key=lambda each: (-each[1].objects, each[0])))


def as_vocabulary(
    name: str, uses: Mapping[str, Use], lang: str, previous: Vocabulary | None, worked_on: Container[str]
) -> tuple[Vocabulary, dict[str, str]]:
    """The vocabulary, and the URI of each value.

    A value that was there before stays the concept that it was, and no other value ever takes its place: in a
    catalogue, a near spelling is as likely another thing. A term that someone has worked on stays when no row uses
    it, since the next export may again.
    """
    before = previous or Vocabulary(name, {})
    history = history_of(before)
    known = {values.key(tidy(x.label)): x.uri for name, x in history.gone.items() if name == x.uri and not x.parents}
    known |= {values.key(tidy(before.label(uri))): uri for uri in reversed(list(before.concepts))}
    taken, uris, concepts = {*before.concepts, *reserved(history, history.gone.values())}, {}, {}
    for key, use in uses.items():
        uri = uris[key] = known.get(key) or identity.unused(identity.root(name) + _id(key), taken)
        taken.add(uri)
        concept = before[uri] if uri in before else Concept(uri, (Label(use.spellings.most_common(1)[0][0]),))
        concepts[uri] = _in_language(concept, lang, before.settings.language)
    concepts |= {
        uri: _in_language(concept, lang, before.settings.language)
        for uri, concept in before.concepts.items()
        if uri in worked_on and uri not in concepts
    }
    vocabulary = Vocabulary(
        name,
        concepts,
        replace(before.settings, language=lang),
        places={uris[key]: use.place for key, use in uses.items()},
        counts=dict.fromkeys(concepts, 0) | {uris[key]: use.objects for key, use in uses.items()},
        history=_carried(before, concepts) if previous is not None else TermHistory(),
    )
    return vocabulary, uris


def _carried(before: Vocabulary, concepts: Mapping[str, Concept]) -> TermHistory:
    """No term has changed. Those that left are remembered, since a copy of the workspace may have decided them."""
    history = history_of(before)
    gone = {name: term for name, term in {**history.gone, **describe(before)}.items() if name not in concepts}
    return replace(
        history,
        gone=gone,
        questions=tuple(each for each in history.questions if each.before in gone and each.after in concepts),
        added=tuple(uri for uri in concepts if uri not in before),
        releases=tuple(dict.fromkeys((*history.releases, before.release))),
    )


def _in_language(concept: Concept, lang: str, before: str) -> Concept:
    labels = tuple(x._replace(lang=lang) if x.lang in ("", before) else x for x in concept.labels)
    return Concept(concept.uri, labels, concept.notes, columns=concept.columns)


def _id(key: str) -> str:
    """Made from the value alone, so that every copy of a workspace gives it the same URI."""
    plain = quote(key, safe=" ").replace("_", "%5F").replace(" ", "_")
    if len(plain) <= _LONGEST_ID:
        return plain
    return f"{quote(key[:12].replace(' ', '_'), safe='')}-{hashlib.sha256(key.encode()).hexdigest()[:16]}"


def example_columns(table: HeadedSheet, own: Sequence[int], chosen: Sequence[str]) -> list[int]:
    """Unless the user chose: the row's id and title, its other terms, then whatever else is in words."""
    if chosen:
        return [at for name in chosen if (at := table.position(name)) is not None]
    filled = {at: found for at in range(len(table.headers)) if at not in own and (found := headers.sample(table, at))}
    order = {"id": 0, "title": 1, "": 3}
    ranks = {at: order.get(headers.kind(table.headers[at]), 2) for at in filled}
    telling = [
        at
        for at, found in filled.items()
        if "aat_" not in table.headers[at] and (ranks[at] < 3 or (headers.is_text(found) and len(set(found)) > 1))
    ]
    return sorted(sorted(telling, key=ranks.__getitem__)[:_EXAMPLE_COLUMNS])


def examples(use: Use, shown: Mapping[HeadedSheet, Sequence[int]]) -> list[Example]:
    """Rows that differ in more than their numbers."""
    found: dict[str, Example] = {}
    for table, row in use.rows:
        example = [(table.headers[at], _short(text)) for at in shown[table] if (text := tidy(row[at]))]
        if example:
            found.setdefault("".join(filter(str.isalpha, "".join(text for _, text in example))), example)
        if len(found) == _EXAMPLES:
            break
    return list(found.values())


def _short(text: str) -> str:
    return text if len(text) <= _EXAMPLE_LENGTH else text[: _EXAMPLE_LENGTH - 1] + "…"
