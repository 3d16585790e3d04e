"""A file's statements weighed against the decisions at hand, row by row, then recorded as one batch."""

import getpass
from collections import ChainMap, Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum

from alignment.exchange.loading.direction import DirectionCheck, is_steep
from alignment.exchange.loading.lookup import Elsewhere, Lookup, flipped
from alignment.exchange.loading.reading import MappingFile
from alignment.exchange.spelling import Unreadable
from alignment.exchange.statement import JUSTIFICATION, Assertion
from alignment.model.decision import Creator, Decision, Origin, Verdict, now
from alignment.model.errors import AlignmentError, InputError
from alignment.model.relation import Relation
from alignment.review.history.state import contradict, in_force
from alignment.review.review import Review
from alignment.review.sentences import sentence
from alignment.wording import count

# Stands in for a missing name in a preview. It is never recorded.
_NOBODY = Creator("(no name given)")
_NO_RELATION = "It states no relation. Add one, or choose the relation to assume."
_DERIVED = "A derived link, which nobody decided. To make it a decision, clear its mark (derivedFrom)."
_RECORDED_BY = "recorded_by"
# A tool reverses all its links or none, so a sample of this size tells.
_MOST_DIRECTIONS = 2000


class Outcome(StrEnum):
    NEW = "new"
    SAME = "same"
    CONFLICT = "conflict"
    UNREADABLE = "unreadable"
    SKIPPED = "skipped"  # says nothing to record: derived, unfinished, or about another vocabulary


@dataclass(slots=True)
class Row:
    statement: Assertion  # with the vocabularies' own URIs, if it could be read
    outcome: Outcome
    note: str = ""
    decisions: list[Decision] = field(default_factory=list)  # what loading would record

    def add_note(self, note: str) -> None:
        if note not in self.note:
            self.note = f"{self.note} {note}".strip()


@dataclass(frozen=True)
class Plan:
    review: Review
    rows: list[Row]
    by: Creator | None
    details: dict[str, str]  # shared by all the decisions
    steep: int  # broad and narrow links whose direction the hierarchies tell
    backwards: int  # those of them that point the other way

    @property
    def counts(self) -> dict[Outcome, int]:
        counted = Counter(row.outcome for row in self.rows)
        return {outcome: counted[outcome] for outcome in Outcome}

    @property
    def summary(self) -> str:
        words = {Outcome.SAME: "the same", Outcome.CONFLICT: "in conflict"}
        return ", ".join(f"{number:,} {words.get(each, each)}" for each, number in self.counts.items())

    @property
    def decisions(self) -> list[Decision]:
        return [decision for row in self.rows for decision in row.decisions]

    @property
    def nameless(self) -> int:
        """How many rows to record still need a creator."""
        return 0 if self.by else sum(any(each.creator is _NOBODY for each in row.decisions) for row in self.rows)

    @property
    def lacks_relations(self) -> bool:
        return any(row.note == _NO_RELATION for row in self.rows)

    @property
    def reversal(self) -> str:
        """A warning if the file seems to use broad and narrow the other way round."""
        if self.backwards * 2 <= self.steep:
            return ""
        return (
            f"Broad and narrow look reversed against the hierarchies, in {self.backwards:,} of "
            f"{count(self.steep, 'link')} checked. “broad” says that the target is the broader one."
        )

    @property
    def loader(self) -> Creator:
        """Who can undo the load: whoever gave a name, else the file's one creator, else the computer's user."""
        creators = {each.creator.key: each.creator for each in self.decisions} if not self.by else {}
        return self.by or (creators.popitem()[1] if len(creators) == 1 else _user())

    def require_readable(self, origin: str) -> None:
        """Raise if the file has nothing for this review, as when it was meant for another vocabulary."""
        if all(row.outcome in (Outcome.UNREADABLE, Outcome.SKIPPED) for row in self.rows):
            first = next((row for row in self.rows if row.outcome is Outcome.UNREADABLE), None)
            raise InputError(
                origin,
                f"it holds no readable decision between {self.review.source.name} and {self.review.target.name}",
                f"In {first.statement.place}: {first.note}" if first else "Check that it is the right one.",
            )

    def apply(self, loader: Creator | None = None) -> list[Decision]:
        """Record the decisions as one batch that `loader` can undo, and return them as stored."""
        if nameless := self.nameless:
            raise AlignmentError(
                f"The file does not say who made {count(nameless, 'mapping')}. Give a name with --by. "
                "Nothing was loaded."
            )
        self.details[_RECORDED_BY] = (loader or self.loader).key
        return self.review.record(self.decisions)


def undoable(review: Review, loader: Creator) -> list[list[Decision]]:
    """A person's loads that still stand, the latest first."""
    batches = defaultdict(list)
    with review.lock:
        for entry in in_force(review.entries):
            if entry.origin.kind == "import" and entry.details.get(_RECORDED_BY) == loader.key:
                batches[entry.batch].append(entry)
    return list(batches.values())[::-1]


def _user() -> Creator:
    try:
        return Creator(getpass.getuser())
    except (OSError, KeyError, ImportError):
        return Creator("loader")


def plan(
    review: Review,
    reading: MappingFile,
    by: Creator | None = None,
    *,
    flip: bool = False,
    relation: Relation | None = None,
    skip_conflicts: bool = False,
) -> Plan:
    """What loading would do. `by` and `relation` fill in where the file gives none; `flip` swaps broad and narrow."""
    lookup = Lookup(review.source, review.target)
    rows = [row for each in reading.statements for row in _understood(each, lookup, flip, relation)]
    readable = [row for row in rows if row.outcome is Outcome.NEW]
    with review.lock:
        outcomes = _Outcomes(review, readable, by or _NOBODY)
        for row in readable:
            outcomes.weigh(row)
            if skip_conflicts and row.outcome is Outcome.CONFLICT and row.decisions:
                row.decisions, row.note = [], "Not loaded, as conflicts are to be left out."
        steep, backwards = _check_directions(review, readable)
    return Plan(review, rows, by, outcomes.details, steep, backwards)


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
        row.add_note(f"Looks reversed: the hierarchies suggest {way}.")
    return len(told), len(backwards)


def _understood(each: Assertion, lookup: Lookup, flip: bool, relation: Relation | None) -> list[Row]:
    if each.derived_from:
        return [Row(each, Outcome.SKIPPED, _DERIVED)]
    if each.problem:
        return [Row(each, Outcome.UNREADABLE, each.problem)]
    if not (each.target or each.target_label or each.target_path) and (each.relation or not each.verdict):
        return [Row(each, Outcome.SKIPPED, "It has no target yet. To finish a term without one, write “no match”.")]
    try:
        statements, note = lookup.resolved(flipped(each) if flip else each)
    except Unreadable as error:
        return [Row(each, Outcome.SKIPPED if isinstance(error, Elsewhere) else Outcome.UNREADABLE, str(error))]
    rows = []
    for found in statements:
        if found.verdict or _only_doubted(found):
            rows.append(Row(found, Outcome.NEW, note))
        elif relation:
            rows.append(Row(replace(found, verdict=Verdict(relation)), Outcome.NEW, note))
        else:
            rows.append(Row(found, Outcome.UNREADABLE, _NO_RELATION))
    return rows


def _only_doubted(each: Assertion) -> bool:
    """Nobody signed it and no reviewer agrees: the form that a rejection takes in JSKOS."""
    return bool(each.seconds) and not each.signed and not any(second.agrees for second in each.seconds)


def _gist(decision: Decision) -> tuple[object, ...]:
    remark = decision.comment if decision.verdict is Verdict.REMARK else ""
    return decision.verdict, frozenset(decision.targets), decision.rejected, remark


def _says(old: Decision, new: Decision) -> bool:
    """Whether an entry already says this, as it stands or in the pieces that a compound is exported as."""
    if old.components and old.verdict.relation and not new.components and new.target in old.targets:
        return (new.verdict.relation, new.target) in old.plain_links
    return _gist(old) == _gist(new)


def _clash(old: Decision, new: Decision) -> bool:
    """Whether both cannot stand. A person's "unsure" would take the place of their own verdict on the pair."""
    if new.verdict is Verdict.UNSURE and old.verdict not in (Verdict.UNSURE, Verdict.REMARK):
        return old.creator.key == new.creator.key and set(old.targets) == set(new.targets)
    return contradict(old, new)


class _Outcomes:
    """Decides each row's outcome. A person's decision is replaced only by a later one of their own."""

    def __init__(self, review: Review, rows: Sequence[Row], by: Creator) -> None:
        self._review, self._by, self._now = review, by, now()
        self.details: dict[str, str] = {}
        self._earlier: dict[str, list[tuple[Decision, str]]] = defaultdict(list)
        self._linked = {(row.statement.source, row.statement.creator) for row in rows if row.statement.relation}

    def weigh(self, row: Row) -> None:
        each = row.statement
        if each.verdict is Verdict.NONE and (each.source, each.creator) in self._linked:
            row.outcome, row.note = Outcome.SKIPPED, "The file also links this concept, so “no match” is left aside."
            return
        try:
            outcomes = {self._outcome(row, decision, signed) for decision, signed in self._decisions(each)}
        except AlignmentError as error:
            row.outcome, row.note, row.decisions = Outcome.UNREADABLE, str(error), []
            return
        row.outcome = (
            Outcome.CONFLICT if Outcome.CONFLICT in outcomes else Outcome.NEW if row.decisions else Outcome.SAME
        )

    def _decisions(self, each: Assertion) -> list[tuple[Decision, bool]]:
        """The creator's decision, then the reviewers', each with whether the file says who made it."""
        main = Decision(
            each.source,
            each.verdict or Verdict.UNSURE,
            each.target or None,
            each.creator or self._by,
            each.comment,
            Origin("import", confidence=each.confidence),
            each.components,
            each.rejected,
            details=ChainMap({JUSTIFICATION: each.justification}, self.details) if each.justification else self.details,
            time=each.time or self._now,
        )
        decisions = [] if _only_doubted(each) else [(main, each.signed)]
        for second in each.seconds:
            if second.agrees:
                verdict, rejected = main.verdict, main.rejected
            elif not main.target or main.verdict is Verdict.REJECT or second.agrees is None:
                verdict, rejected = Verdict.UNSURE, None
            else:
                verdict, rejected = Verdict.REJECT, each.relation
            creator, time = second.creator or self._by, second.time or main.time
            comment, origin = ("", Origin("import")) if decisions else (main.comment, main.origin)
            opinion = Decision(main.source, verdict, main.target, creator, comment, origin, main.components, rejected)
            decisions.append((replace(opinion, time=time, details=self.details), True))
        return decisions

    def _outcome(self, row: Row, new: Decision, signed: bool) -> Outcome:
        review, outcome, key = self._review, Outcome.NEW, new.creator.key
        for other, place in self._earlier[new.source]:
            if other.creator.key == key and _gist(other) == _gist(new):
                row.add_note(f"Repeats {place}.")
                return Outcome.SAME
            if _clash(other, new):
                if other.creator.key == key:
                    row.add_note(f"Not loaded: it contradicts {place}.")
                    return Outcome.CONFLICT
                if not any(_says(old, new) for old in review.state(new.source).opinions):
                    outcome = Outcome.CONFLICT
                    row.add_note(f"It differs from {other.creator} in {place}, so it is loaded as a dispute.")
        self._earlier[new.source].append((new, row.statement.place))
        if review.history(new.source) and (known := self._against_log(row, new, signed)):
            outcome, records = known
            if not records:
                return outcome
        review.check(new)
        row.decisions.append(new)
        return outcome

    def _against_log(self, row: Row, new: Decision, signed: bool) -> tuple[Outcome, bool] | None:
        """The outcome and whether to record the decision, if the log has a bearing on it."""
        review, key = self._review, new.creator.key
        state, history = review.state(new.source), in_force(review.history(new.source))
        dated = new.time is not self._now
        said = [old for old in history if _says(old, new) and (old.creator.key == key or not signed)]
        if any(old in state.opinions or old in state.remarks for old in said):
            comments = [*(old.comment for old in history), *map(state.comment_on, state.opinions)]
            if new.comment and new.comment.split() not in map(str.split, comments):
                row.add_note("Only the comment is new.")
                row.decisions.append(replace(new, verdict=Verdict.REMARK, components=(), rejected=None))
            return Outcome.SAME, False
        if said and not (dated and new.time > max(old.time for old in history)):
            row.add_note("Not loaded: it was decided this way before, and has been changed here since.")
            return Outcome.CONFLICT, False
        against = [old for old in state.opinions if _clash(old, new)]
        for old in sorted(against, key=lambda old: old.creator.key != key):
            stands = f"{old.creator} decided: {sentence(review, old)}."
            if old.creator.key != key:
                row.add_note(f"{stands} Both are kept, as a dispute.")
            elif new.time.date() >= old.time.date() if dated else old.origin.kind == "import":
                row.add_note(f"{stands} This replaces it.")
            else:
                row.add_note(f"Not loaded, as it is {'older' if dated else 'undated'}. {stands}")
                return Outcome.CONFLICT, False
        return (Outcome.CONFLICT, True) if against else None
