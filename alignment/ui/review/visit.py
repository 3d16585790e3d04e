"""One visitor at the review page. Each public method answers the page's request of that name."""

import threading
from collections.abc import Callable, Iterator
from itertools import chain, islice

from alignment.model.decision import Creator
from alignment.model.errors import AlignmentError
from alignment.review import spot_checks, team
from alignment.review.history.state import Stage
from alignment.review.inheritance.coverage import coverage
from alignment.review.review import Review
from alignment.tasks.spot_checks import results
from alignment.ui import shared
from alignment.ui.review import filters, outline, saving, warming
from alignment.ui.review.cards import Cards
from alignment.ui.review.targets import Json, Targets

PRELOADED = 15
_RENEWED = 3  # of the preloaded cards; the others are brought up to date as their turn nears
_SHARED_OUT = 300  # terms from which those that colleagues have loaded are passed over
_LISTED = 300


def place_key(name: str, target: str) -> str:
    """Names, in a reviewer's profile, where they stopped."""
    return f"place/{name}/{target}"


class Visit:
    def __init__(
        self, name: str, target: str, reviewer: Creator | None, languages: tuple[str, ...], admitted: Callable[[], bool]
    ) -> None:
        self._name, self._target, self._reviewer, self._languages = name, target, reviewer, languages
        self.admitted = admitted
        self._filters: dict[str, str] = {}
        self._order: list[str] = []
        self._ordered_for: tuple[object, ...] = ()
        self._cursor: str | None = None
        self._offered: set[str] = set()
        self._next: tuple[object, list[str]] | None = None
        self._counted: tuple[object, int] | None = None
        self._check: spot_checks.Check | None = None
        self._sample: dict[str, spot_checks.Item] = {}
        self._place: Json = {}
        self._writing = threading.Thread()

    def look(self, request: Json) -> Json:
        """The term asked for and the next ones, without the cards that the page already has."""
        review = self._review()
        with review.lock:
            asked = request.get("term")
            term = next(iter(review.source.find(asked)), None) if asked else None
            self._arrange(review, filters.known(request["filters"]), request["fresh"])
            self._move(request.get("cursor") or term)
            queue, queued = self._coming(review)
            presence = team.presence(review)
            ahead = presence.claim(self._reviewer, term, queue, PRELOADED)
            if not filters.is_shared_out(self._filters):
                ahead = [uri for uri in queue[: PRELOADED + 1] if uri != term]
            self._offered.update(ahead)
            maker = self._cards(review)
            have = request["have"]
            due = (term, *ahead[:_RENEWED], *(uri for uri in ahead[_RENEWED:] if uri not in have))
            cards = [maker.card(uri) for uri in due if uri]
            progress = self._progress(review)
        warming.warm_soon(review)
        self._remember({"term": term or next(iter(ahead), None), "filters": self._filters})
        return {
            "term": term,
            "ahead": ahead,
            "cards": [card for card in cards if have.get(card["uri"]) != card["digest"]],
            "notice": f"“{asked}” is not a term of {self._name}." if asked and not term else "",
            "summary": {
                **progress,
                "queued": queued,
                "scope": filters.scope(review, self._filters, self._languages),
                "reviewers": [str(each) for each in team.reviewers(review)],
                "others": [seat.reviewer.name for seat in presence.others(self._reviewer)],
            },
        }

    def save(self, request: Json) -> Json:
        review = self._review()
        receipts = saving.save(review, self._named(), request["actions"], request.get("now"))
        touched = {action["source"] for action in request["actions"] if action["source"] in review.source}
        with review.lock:
            return {"receipts": receipts, "cards": list(map(self._cards(review).card, touched))}

    def deliver(self, request: Json) -> Json:
        """From any page, the decisions that waited in the browser, whichever review they belong to."""
        review = shared.workspace().review(request["vocabulary"], request["target"])
        return {"receipts": saving.save(review, self._named(), request["actions"], request["now"])}

    def latest(self, request: Json) -> Json:
        return saving.latest(self._review(), self._named(), request["skip"], self._languages)

    def detail(self, request: Json) -> Json:
        return self._targets(self._review()).detail(request["target"])

    def cautions(self, request: Json) -> Json:
        """Before deciding. Asked for apart from the card, so that showing a term never waits for the checks."""
        review = self._review()
        warming.prepare_warnings(review)
        with review.lock:
            return self._targets(review).cautions(request["term"], request["target"], request.get("components", ()))

    def warnings(self, request: Json) -> Json:
        """After deciding. Asked for apart from saving, for the same reason."""
        review = self._review()
        warming.prepare_warnings(review)
        with review.lock:
            return saving.warnings(review, request["actions"], self._languages)

    def search(self, request: Json) -> Json:
        review, text = self._review(), request["text"].strip()
        results = shared.workspace().matcher(review.target).search(text, limit=20, languages=self._languages)
        with review.lock:
            return self._targets(review).found(request["term"], text, results)

    def level(self, request: Json) -> Json:
        review = self._review()
        with review.lock:
            return self._targets(review).level(*(request[key] for key in ("term", "target", "below", "relation")))

    def tree(self, request: Json) -> Json:
        review = self._review()
        with review.lock:
            unfolded = review.source.path(request["term"]) if request.get("term") else ()
            return {"nodes": outline.tree(review, request.get("parent"), unfolded, self._languages)}

    def listing(self, request: Json) -> Json:
        review = self._review()
        with review.lock:
            self._arrange(review, self._filters, fresh=False)
            uris = list(self._queue(review))
            if uris and uris[-1] == request.get("term"):
                uris.insert(0, uris.pop())
            return {"count": len(uris), "nodes": outline.listing(review, uris[:_LISTED], self._languages)}

    def _review(self) -> Review:
        return shared.workspace().review(self._name, self._target)

    def _targets(self, review: Review) -> Targets:
        return Targets(review, self._reviewer, self._languages)

    def _cards(self, review: Review) -> Cards:
        return Cards(self._targets(review), shared.workspace().glosses(self._name), self._sample)

    def _progress(self, review: Review) -> Json:
        covered = coverage(review)
        progress: Json = {
            "total": covered.terms.total(),
            "counts": {stage.value: covered.terms[stage] for stage in Stage},
            "objects": covered.objects.total(),
            "objectCounts": {stage.value: covered.objects[stage] for stage in Stage},
            "improvable": len(covered.improvables()),
        }
        if self._check:
            found = spot_checks.result(review, self._check)
            progress["check"] = {"kind": self._check.kind, "found": [each.worded("page") for each in found.notices]}
        return progress

    def _named(self) -> Creator:
        if not self._reviewer:
            raise AlignmentError("Give your name first.")
        return self._reviewer

    def _arrange(self, review: Review, wanted: dict[str, str], fresh: bool) -> None:
        """The order stays as it is while the reviewer works through it, so that no term jumps the queue."""
        basis = review, review.results, wanted
        if fresh or basis != self._ordered_for:
            self._filters, self._order, self._ordered_for = wanted, filters.ordered(review, wanted), basis
            self._check, self._sample = None, {}
            if "check" in wanted:
                checks = (each.check for each in results(shared.workspace(), review))
                self._check = next((each for each in checks if each.id == wanted["check"]), None)
                self._sample = {each.source: each for each in self._check.items} if self._check else {}
                self._order = [uri for uri in self._order if uri in self._sample]
            self._cursor, self._offered = None, set()
            self._next = self._counted = None

    def _move(self, cursor: str | None) -> None:
        """In the order by what settles most, a jump to some term is a detour: it passes over nothing."""
        order = self._order
        if "order" not in self._filters and cursor and cursor not in self._offered and cursor in order:
            order.remove(cursor)
            order.insert(order.index(self._cursor) + 1 if self._cursor in order else 0, cursor)
            self._offered.add(cursor)
        self._cursor = cursor

    def _coming(self, review: Review) -> tuple[list[str], int]:
        """The start of the queue and its length. A page asks every few seconds, mostly when nothing has changed.

        Without filters the page needs only to know whether the queue is empty, so it is not counted to its end.
        """
        version = len(review.entries)
        if not self._next or self._next[0] != (version, self._cursor):
            self._next = (version, self._cursor), list(islice(self._queue(review), _SHARED_OUT))
        coming = self._next[1]
        if len(coming) < _SHARED_OUT or self._filters.keys() <= {"order"}:
            return coming, len(coming)
        if not self._counted or self._counted[0] != version:
            self._counted = version, sum(1 for _ in self._queue(review))
        return coming, self._counted[1]

    def _queue(self, review: Review) -> Iterator[str]:
        """From the cursor on, then from the start, where skipped terms wait."""
        order = self._order
        start = order.index(self._cursor) + 1 if self._cursor in order else 0
        uris = chain(order[start:], order[:start])
        if self._check:
            return (
                uri for uri in uris if spot_checks.outcome(review, self._sample[uri]) is spot_checks.Outcome.WAITING
            )
        return filter(filters.state_test(review, self._filters, self._reviewer), uris)

    def _remember(self, place: Json) -> None:
        """Written a moment later, so that no answer waits for the disk."""
        if (reviewer := self._reviewer) and place != self._place:
            self._place = place
            if not self._writing.is_alive():
                self._writing = threading.Timer(0.5, self._write_place, (reviewer,))
                self._writing.start()

    def _write_place(self, reviewer: Creator) -> None:
        written = None
        while written != self._place:
            written = self._place
            shared.profiles().update(reviewer, {place_key(self._name, self._target): written})
