"""One visitor's queue. Its order stays as it is while they work through it, so that no term jumps ahead."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice

from alignment.model.decision import Creator
from alignment.review import spot_checks
from alignment.review.history.state import Stage
from alignment.review.inheritance.coverage import coverage
from alignment.review.review import Review
from alignment.tasks.review.spot_checks import results
from alignment.ui import shared
from alignment.ui.review import filters

_ABBREVIATION = re.compile("[A-Za-z]{1,2}")
_SHARED_OUT = 300  # terms from which those that colleagues have loaded are passed over


class Lineup:
    """Use it while holding the review's lock."""

    def __init__(self, review: Review, wanted: dict[str, str], reviewer: Creator | None) -> None:
        self.filters, self._review, self._results, self._reviewer = wanted, review, review.results, reviewer
        self._order = filters.ordered(review, wanted)
        self._heads: set[str] = set()  # in the queue only for their groups: words, and terms that were decided alone
        self._cursor: str | None = None
        self._passed: dict[str, None] = {}
        self._next: tuple[object, list[str]] | None = None
        self._counted: tuple[object, int] | None = None
        checks = (each.check for each in results(shared.workspace(), review)) if "check" in wanted else ()
        self.check = next((each for each in checks if each.id == wanted["check"]), None)
        self.sample = {each.source: each for each in self.check.items} if self.check else {}
        if "check" in wanted:
            self._order = [uri for uri in self._order if uri in self.sample]
        elif wanted.keys() <= {"state"} and wanted.get("state", Stage.OPEN) == Stage.OPEN:
            self._add_heads()
        self._members = set(self._order)

    def fits(self, review: Review, wanted: dict[str, str]) -> bool:
        return (review, review.results, wanted) == (self._review, self._results, self.filters)

    def move(self, cursor: str | None, passed: Sequence[str]) -> None:
        """`cursor` is the term after which the queue goes on, and `passed` are those lately shown, oldest first."""
        for uri in (*passed, cursor):
            if uri and uri in self._members:
                self._passed[uri] = self._passed.pop(uri, None)
        self._cursor = cursor

    def coming(self) -> tuple[list[str], int]:
        """The start of the queue and its length. A page asks every few seconds, mostly when nothing has changed.

        Without filters the page needs only to know whether the queue is empty, so it is not counted to its end.
        """
        version = len(self._review.entries)
        if not self._next or self._next[0] != (version, self._cursor):
            self._next = (version, self._cursor), list(islice(self.queue(), _SHARED_OUT))
        coming = self._next[1]
        if len(coming) < _SHARED_OUT or self.filters.keys() <= {"order"}:
            return coming, len(coming)
        if not self._counted or self._counted[0] != version:
            self._counted = version, sum(1 for _ in self.queue())
        return coming, self._counted[1]

    def queue(self) -> Iterator[str]:
        """Skipped terms come last. In a chosen order it goes on from the cursor.

        In the order by what covers most, it goes on with the first term not yet shown, so that neither a jump nor a
        member that was left out of its group is passed over.
        """
        order = self._order
        if "order" not in self.filters:
            return filter(self._test(), chain((uri for uri in order if uri not in self._passed), self._passed))
        start = order.index(self._cursor) + 1 if self._cursor and self._cursor in self._members else 0
        return filter(self._test(), chain(order[start:], order[:start]))

    def _test(self) -> Callable[[str], bool]:
        review, covered = self._review, coverage(self._review)
        if self.check:
            return lambda uri: spot_checks.outcome(review, self.sample[uri]) is spot_checks.Outcome.WAITING
        passes = filters.state_test(review, self.filters, self._reviewer)

        def waits(uri: str) -> bool:
            if uri in self._heads and covered.stages.get(uri, Stage.MAPPED) is Stage.MAPPED:
                return covered.settles(uri) > 1 and not covered.confirmations.targets(uri)
            return passes(uri)

        return waits

    def _add_heads(self) -> None:
        """Each just before the member that stands for it, which then leaves the queue if the answer covers it."""
        opens, words = coverage(self._review).opens, self._review.groups.words
        order: dict[str, None] = {}
        for uri in self._order:
            # One or two letters, as in "no 12", name nothing that could be looked up.
            if (head := opens(uri)) and not _ABBREVIATION.fullmatch(words.get(head, "")):
                self._heads.add(head)
                order[head] = None
            order[uri] = None
        self._order = list(order)
