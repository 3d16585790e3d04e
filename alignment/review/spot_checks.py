"""Random samples of links that nobody has looked at, and what reviewers then found.

Only the sample is stored. The answers are ordinary decisions in the log, so an undo also takes back an answer.
"""

import math
import zlib
from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

import orjson

from alignment.model.decision import Decision, Verdict
from alignment.model.errors import DamagedError
from alignment.model.notice import Notice
from alignment.model.relation import Relation
from alignment.review.deciding import is_called
from alignment.review.inheritance.coverage import coverage
from alignment.review.review import Review
from alignment.storage import files

FORMAT, VERSION = "alignment spot check", 1
UNSEEN = ("bulk", "group", "import")  # origins of decisions that nobody made on this term's own page
_CURE = "Restore it from a backup, or delete it. The decisions are kept."
_Z = 1.96


class Kind(StrEnum):
    CANDIDATES = "candidates"  # first candidates, before accepting them in bulk
    DERIVED = "derived"


class Outcome(StrEnum):
    RIGHT = "right"
    OTHER_RELATION = "other relation"  # the target is right
    WRONG = "wrong"
    UNSURE = "unsure"
    WAITING = "waiting"
    GONE = "gone"  # the term was changed, or decided without a look at it


class Item(NamedTuple):
    source: str
    label: str
    target: str
    relation: Relation


@dataclass(frozen=True, slots=True)
class Check:
    id: str
    kind: Kind
    population: int  # links that the sample was drawn from
    scope: str  # the filters that chose them, in words
    time: datetime
    items: tuple[Item, ...]
    marks: frozenset[int]  # of candidates: a `mark` for each link of the population, to know it again


@dataclass(frozen=True, slots=True)
class Result:
    check: Check
    outcomes: Counter[Outcome]

    @property
    def right(self) -> int:
        return self.outcomes[Outcome.RIGHT]

    @property
    def judged(self) -> int:
        return self.right + self.outcomes[Outcome.OTHER_RELATION] + self.outcomes[Outcome.WRONG]

    @property
    def waiting(self) -> int:
        return self.outcomes[Outcome.WAITING]

    @property
    def share(self) -> float | None:
        return self.right / self.judged if self.judged else None

    @property
    def interval(self) -> tuple[float, float]:
        """Where the share of all the links lies, with 95% confidence."""
        if self.share is not None and self.judged == self.check.population:
            return self.share, self.share
        return wilson(self.right, self.judged)

    @property
    def notices(self) -> list[Notice]:
        """The result in sentences."""
        low, high = self.interval
        counted = {"right": self.right, "judged": self.judged, "population": self.check.population}
        found = [Notice("spot-check-result", "", share=self.share, low=low, high=high, **counted)] * bool(self.judged)
        rest = Outcome.OTHER_RELATION, Outcome.UNSURE, Outcome.GONE, Outcome.WAITING
        return found + [
            Notice(f"spot-check-{each.replace(' ', '-')}", number=self.outcomes[each])
            for each in rest
            if self.outcomes[each]
        ]


def mark(source: str, target: str) -> int:
    return zlib.crc32(f"{source} {target}".encode())


def wilson(hits: int, trials: int) -> tuple[float, float]:
    """Wilson's 95% interval, which stays honest for a small sample without a miss."""
    if not trials:
        return 0.0, 1.0
    middle = (hits + _Z**2 / 2) / (trials + _Z**2)
    half = _Z * math.sqrt(hits * (trials - hits) / trials + _Z**2 / 4) / (trials + _Z**2)
    return max(0.0, middle - half), min(1.0, middle + half)


def result(review: Review, check: Check) -> Result:
    with review.lock:
        return Result(check, Counter(outcome(review, each) for each in check.items))


def outcome(review: Review, item: Item) -> Outcome:
    state = review.state(item.source)
    if not is_called(review.source, item.source, item.label):
        return Outcome.GONE
    seen = [each for each in state.opinions if each.origin.kind not in UNSEEN]
    links = [e for e in state.links if any(_among(each, seen) for each in (e.decision, *e.confirmations))]
    plain = [each for link in links for each in link.decision.plain_links]
    if any((each.uri, each.relation) == (item.target, item.relation) for each in plain):
        return Outcome.RIGHT
    if any(each.uri == item.target for each in plain):
        return Outcome.OTHER_RELATION
    if any(
        e.verdict is Verdict.REJECT and e.target == item.target and e.rejected in (None, item.relation) for e in seen
    ):
        return Outcome.WRONG
    # A broad link is still true when the reviewer has found something narrower below it.
    within = [each.uri for each in plain if each.relation in (Relation.EXACT, Relation.CLOSE, Relation.BROAD)]
    above = coverage(review).inheritance.target.above
    if item.relation is Relation.BROAD and any(item.target in above(each) for each in within):
        return Outcome.RIGHT
    if any(each.verdict.relation or each.verdict is Verdict.NONE for each in seen):
        return Outcome.WRONG
    if any(each.verdict is Verdict.UNSURE for each in seen):
        return Outcome.UNSURE
    return Outcome.GONE if state.stage.finished else Outcome.WAITING


def read(folder: Path) -> list[Check]:
    """The checks of one review, the latest first."""
    return sorted(map(_parse, folder.glob("[!.]*.jsonl")), key=lambda each: each.time, reverse=True)


def _parse(path: Path) -> Check:
    header, lines = files.read_lines(path, FORMAT, VERSION, _CURE)
    try:
        items = tuple(
            Item(e["source"], e["label"], e["target"], Relation(e["relation"])) for e in map(orjson.loads, lines)
        )
        time, marks = datetime.fromisoformat(header["time"]), frozenset(header["marks"])
        return Check(path.stem, Kind(header["kind"]), int(header["population"]), header["scope"], time, items, marks)
    except (ValueError, KeyError, TypeError) as error:
        raise DamagedError(f"{path}: the file is damaged. {_CURE}") from error


def _among(decision: Decision, others: list[Decision]) -> bool:
    return any(decision.id == each.id for each in others)
