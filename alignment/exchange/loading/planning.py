"""What loading a file would do, row by row. Nothing is recorded here."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from alignment.exchange.loading.direction import DirectionCheck, is_steep
from alignment.exchange.loading.lookup import Lookup
from alignment.exchange.loading.reading import MappingFile
from alignment.exchange.loading.rows import NO_RELATION, Answers, Outcome, Row, understood
from alignment.exchange.loading.weighing import NOBODY, Weighing
from alignment.model.decision import Creator, Decision
from alignment.model.notice import Notice
from alignment.model.relation import Relation
from alignment.review.review import Review

# A tool reverses all its links or none, so a sample of this size tells.
_MOST_DIRECTIONS = 1000
_OTHER_LABEL = "load-target-label-other"


@dataclass(frozen=True)
class Plan:
    review: Review
    file: MappingFile
    rows: list[Row]
    by: Creator | None
    flip: bool
    details: dict[str, str]  # shared by all the decisions
    steep: int  # broad and narrow links whose direction the hierarchies tell
    backwards: int  # those of them that point the other way

    @cached_property
    def counts(self) -> dict[Outcome, int]:
        counted = Counter(row.outcome for row in self.rows)
        return {outcome: counted[outcome] for outcome in Outcome}

    @property
    def summary(self) -> str:
        words = {Outcome.SAME: "the same", Outcome.CONFLICT: "in conflict", Outcome.QUESTION: "with a question"}
        shown = {each: number for each, number in self.counts.items() if number or each is not Outcome.QUESTION}
        return ", ".join(f"{number:,} {words.get(each, each)}" for each, number in shown.items())

    @cached_property
    def decisions(self) -> list[Decision]:
        return [decision for row in self.rows for decision in row.decisions]

    @property
    def nameless(self) -> int:
        """How many rows to record still need a creator."""
        return 0 if self.by else sum(any(each.creator is NOBODY for each in row.decisions) for row in self.rows)

    @property
    def lacks_relations(self) -> bool:
        return any(NO_RELATION in row.notes for row in self.rows if row.outcome is Outcome.UNREADABLE)

    @property
    def looks_reversed(self) -> bool:
        """Whether the file seems to use broad and narrow the other way round."""
        return self.backwards * 2 > self.steep

    @property
    def notices(self) -> list[Notice]:
        """On the file as a whole. Each row has its own notes."""
        notices = list(self.file.notices)
        if self.looks_reversed:
            code = "load-reversed-by-flip" if self.flip else "load-reversed"
            notices.append(Notice(code, backwards=self.backwards, steep=self.steep))
        noted = (row for row in self.rows if row.notes and row.decisions)
        if odd := [row.statement.place for row in noted if any(each.code == _OTHER_LABEL for each in row.notes)]:
            notices.append(Notice("load-target-labels-other", number=len(odd), rows=odd[:5]))
        if self.lacks_relations:
            notices.append(Notice("load-relations-missing"))
        if asked := self.counts[Outcome.QUESTION]:
            notices.append(Notice("load-questions", number=asked))
        return notices


def plan(
    review: Review,
    file: MappingFile,
    by: Creator | None = None,
    *,
    flip: bool = False,
    relation: Relation | None = None,
    skip_conflicts: bool = False,
    answers: Answers | None = None,
) -> Plan:
    """`by` and `relation` fill in where the file gives none; `flip` swaps broad and narrow."""
    with review.lock:
        rows = understood(file.statements, Lookup(review), flip, relation, answers or {})
        readable = [row for row in rows if row.outcome is Outcome.NEW]
        weighing = Weighing(review, readable, by or NOBODY)
        for row in readable:
            weighing.weigh(row)
            if skip_conflicts and row.outcome is Outcome.CONFLICT and row.decisions:
                row.decisions, row.notes = [], (Notice("load-conflict-left-out"),)
        steep, backwards = _check_directions(review, readable)
    return Plan(review, file, rows, by, flip, weighing.details, steep, backwards)


def _check_directions(review: Review, rows: Sequence[Row]) -> tuple[int, int]:
    """How many new broad and narrow links the hierarchies tell about, and how many of those look reversed."""
    asked = [row for row in rows if row.decisions and is_steep(row.statement)]
    if not asked:
        return 0, 0
    asked = asked[:: 1 + len(asked) // _MOST_DIRECTIONS]
    directions = DirectionCheck(review, [row.statement for row in rows], [row.statement for row in asked])
    told = [(row, way) for row in asked if (way := directions.expected(row.statement.source, row.statement.target))]
    backwards = [(row, way) for row, way in told if way is not row.statement.relation]
    for row, way in backwards:
        row.add_note(Notice("load-looks-reversed", relation=way.value))
    return len(told), len(backwards)
