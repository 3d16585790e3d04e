"""Tie the rows of a reply to the terms that they are about."""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from alignment.matching.assist import codes, replies
from alignment.matching.assist.glosses import Gloss, Subject, plain
from alignment.matching.assist.replies import Row
from alignment.model.errors import InputError
from alignment.model.notice import Notice
from alignment.model.vocabulary import Vocabulary

_LISTED = 10


@dataclass
class Answers:
    rows: dict[Subject, Row] = field(default_factory=dict)  # English words
    orders: dict[Subject, Row] = field(default_factory=dict)
    left_out: int = 0
    notices: list[Notice] = field(default_factory=list)


def today() -> str:
    return datetime.datetime.now(datetime.UTC).date().isoformat()


def read_table(path: Path, source: Vocabulary, model: str = "") -> tuple[dict[str, Gloss], list[Notice]]:
    """The glosses in an answers table or a saved reply, by URI. Nothing is stored."""
    notices: list[Notice] = []
    rows = replies.read(path, notices, source.settings.language)
    if not rows:
        raise InputError(path, "no answer was found in it", Notice("assist-answer-shape"))
    answers = tie(rows, source, origin=path.name)
    glosses = {each.uri: Gloss(each, row.english, row.kind, model, today()) for each, row in answers.rows.items()}
    return glosses, notices + answers.notices


def tie(rows: Iterable[Row], source: Vocabulary, words: Sequence[str] = (), origin: str = "") -> Answers:
    """A row that fits no term, or several, is left out. `words` are the heads of groups that are no terms."""
    answers, finder, faults = Answers(), _Finder(source, words), []
    for row in (each for each in rows if not each.blank):
        place, term = ", ".join(filter(None, (origin, row.place))), "".join(filter(str.isprintable, row.term[:80]))
        found = finder.subjects(row.term)
        if len(found) == 1 and not row.refused:
            kept = answers.rows if row.order is None else answers.orders
            if (earlier := kept.get(found[0])) and earlier[2:] != row[2:]:
                faults.append(Notice("assist-row-twice", place, term=found[0].label, earlier=earlier.place))
            kept[found[0]] = row
            continue
        answers.left_out += 1
        if len(found) > 1:
            faults.append(Notice("assist-row-ambiguous", place, term=term, number=len(found)))
        elif found:
            faults.append(Notice("assist-row-refused", place, term=found[0].label))
        elif codes.TERM.fullmatch(term):
            faults.append(Notice("assist-row-outdated", place, term=term, name=source.name))
        else:
            faults.append(Notice("assist-row-unknown", place, term=term, name=source.name))
    answers.notices = faults[:_LISTED]
    if len(faults) > _LISTED:
        answers.notices.append(Notice("assist-rows-more", origin, number=len(faults) - _LISTED))
    return answers


class _Finder:
    def __init__(self, source: Vocabulary, words: Sequence[str]) -> None:
        self._source = source
        self._words = {plain(word): Subject("", word) for word in words}

    def subjects(self, term: str) -> list[Subject]:
        if codes.TERM.fullmatch(term) and term in self._by_code:
            return self._by_code[term]
        # A spreadsheet is given an apostrophe before a cell that reads like a formula.
        uris = self._source.find(term) or self._source.find(term.strip("'<>*`"))
        word = self._words.get(plain(term))
        return [Subject.of(self._source, uri) for uri in uris] or ([word] if word else [])

    @cached_property
    def _by_code(self) -> dict[str, list[Subject]]:
        by_code: dict[str, list[Subject]] = {}
        for subject in (*(Subject.of(self._source, uri) for uri in self._source.concepts), *self._words.values()):
            by_code.setdefault(codes.of_term(subject), []).append(subject)
        return by_code
