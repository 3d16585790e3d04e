"""A file's rows against each other and against the decisions at hand."""

from collections import ChainMap, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from alignment.exchange.loading.rows import Outcome, Row, only_doubted
from alignment.exchange.statement import JUSTIFICATION, Assertion
from alignment.model.decision import Creator, Decision, Origin, Verdict, new_id, now
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.review.history.state import contradict, in_force
from alignment.review.review import Review
from alignment.review.sentences import sentence

# Stands in for a missing name in a preview. It is never recorded.
NOBODY = Creator("(no name given)")
_IMPORTED = Origin("import")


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


class Weighing:
    """Decides each row's outcome. A person's decision is replaced only by a later one of their own."""

    def __init__(self, review: Review, rows: Sequence[Row], by: Creator) -> None:
        self._review, self._by, self._now = review, by, now()
        self.details: dict[str, str] = {}
        self._earlier: dict[str, list[tuple[Decision, str]]] = defaultdict(list)
        unmatched = {row.statement.source for row in rows if row.statement.verdict is Verdict.NONE}
        said = (row.statement for row in rows if row.statement.source in unmatched)
        self._linked = {(each.source, each.creator) for each in said if each.relation}
        # Ids in sequence are quicker to make and to index than random ones, and as unique.
        self._ids = map(f"{new_id()[:24]}{{:08x}}".format, count())

    def weigh(self, row: Row) -> None:
        each = row.statement
        if each.verdict is Verdict.NONE and (each.source, each.creator) in self._linked:
            row.outcome, row.notes = Outcome.SKIPPED, (Notice("load-no-match-aside"),)
            return
        if self._is_simply_new(each):
            decision = self._main(each)
            self._earlier[each.source].append((decision, each.place))
            row.decisions.append(decision)
            return
        try:
            outcomes = {self._outcome(row, decision, signed) for decision, signed in self._decisions(each)}
        except AlignmentError as error:
            row.outcome, row.notes, row.decisions = Outcome.UNREADABLE, (error.notice,), []
            return
        row.outcome = (
            Outcome.CONFLICT if Outcome.CONFLICT in outcomes else Outcome.NEW if row.decisions else Outcome.SAME
        )

    def _is_simply_new(self, each: Assertion) -> bool:
        """Whether it is one person's plain link, on which neither the log nor an earlier row has a bearing."""
        if each.seconds or each.components or not each.relation or self._review.history(each.source):
            return False
        for other, _ in self._earlier[each.source]:
            if other.components or other.target in (None, each.target):
                return False
        return self._review.target.available(each.target)

    def _main(self, each: Assertion) -> Decision:
        return Decision(
            each.source,
            each.verdict or Verdict.UNSURE,
            each.target or None,
            each.creator or self._by,
            each.comment,
            _IMPORTED if each.confidence is None else Origin("import", confidence=each.confidence),
            each.components,
            each.rejected,
            details=ChainMap({JUSTIFICATION: each.justification}, self.details) if each.justification else self.details,
            time=each.time or self._now,
            id=next(self._ids),
        )

    def _decisions(self, each: Assertion) -> list[tuple[Decision, bool]]:
        """The creator's decision, then the reviewers', each with whether the file says who made it."""
        main = self._main(each)
        decisions = [] if only_doubted(each) else [(main, each.signed)]
        for second in each.seconds:
            if second.agrees:
                verdict, rejected = main.verdict, main.rejected
            elif not main.target or main.verdict is Verdict.REJECT or second.agrees is None:
                verdict, rejected = Verdict.UNSURE, None
            else:
                verdict, rejected = Verdict.REJECT, each.relation
            creator, time = second.creator or self._by, second.time or main.time
            comment, origin = ("", _IMPORTED) if decisions else (main.comment, main.origin)
            opinion = Decision(main.source, verdict, main.target, creator, comment, origin, main.components, rejected)
            decisions.append((replace(opinion, time=time, details=self.details), True))
        return decisions

    def _outcome(self, row: Row, new: Decision, signed: bool) -> Outcome:
        review, outcome, key = self._review, Outcome.NEW, new.creator.key
        for other, place in self._earlier[new.source]:
            if other.creator.key == key and _gist(other) == _gist(new):
                row.add_note(Notice("load-repeats", row=place))
                return Outcome.SAME
            if _clash(other, new):
                if other.creator.key == key:
                    row.add_note(Notice("load-contradicts", row=place))
                    return Outcome.CONFLICT
                if not any(_says(old, new) for old in review.state(new.source).opinions):
                    outcome = Outcome.CONFLICT
                    row.add_note(Notice("load-differs", who=str(other.creator), row=place))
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
                row.add_note(Notice("load-comment-new"))
                row.decisions.append(replace(new, verdict=Verdict.REMARK, components=(), rejected=None))
            return Outcome.SAME, False
        if said and not (dated and new.time > max(old.time for old in history)):
            row.add_note(Notice("load-changed-since"))
            return Outcome.CONFLICT, False
        against = [old for old in state.opinions if _clash(old, new)]
        for old in sorted(against, key=lambda old: old.creator.key != key):
            stands = Notice("load-stands", who=str(old.creator), sentence=sentence(review, old))
            if old.creator.key != key:
                row.add_note(Notice("load-disputes", stands=stands))
            elif new.time.date() >= old.time.date() if dated else old.origin.kind == "import":
                row.add_note(Notice("load-replaces", stands=stands))
            else:
                row.add_note(Notice("load-older" if dated else "load-undated", stands=stands))
                return Outcome.CONFLICT, False
        return (Outcome.CONFLICT, True) if against else None
