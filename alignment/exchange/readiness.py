"""Whether the work is ready to hand over: what is undecided, held, disputed or in conflict."""

from collections import Counter
from dataclasses import dataclass

from alignment.model import aat
from alignment.model.notice import Notice
from alignment.review.findings.checks import CONFLICTS, Kind
from alignment.review.findings.listing import findings
from alignment.review.history.state import Stage
from alignment.review.inheritance.coverage import coverage
from alignment.review.review import Review


@dataclass(frozen=True, slots=True)
class Readiness:
    """Counts of terms, but `conflicts` counts findings. A covered term has a derived link, and so is not undecided."""

    terms: int
    undecided: int
    unsure: int
    held: int
    disputed: int
    conflicts: int
    notices: tuple[Notice, ...]  # one for each count that is not 0, with the way to mend it

    @property
    def ready(self) -> bool:
        return not self.notices

    @property
    def verdict(self) -> Notice:
        return Notice("export-ready" if self.ready else "export-unready")


def readiness(review: Review) -> Readiness:
    with review.lock:
        stages = Counter(coverage(review).stages.values())
        states = Counter(state.stage for state in review.states().values())  # also of terms that were removed
        conflicts = len(findings(review, kinds=[kind for kind in CONFLICTS if kind is not Kind.DISPUTE]))
    undecided, unsure = stages[Stage.OPEN], stages[Stage.UNSURE]
    held, disputed = sum(bool(each.opinions) for each in review.held()), states[Stage.DISPUTED]
    this = naming(review)
    notices = (
        Notice("unready-undecided", number=undecided, terms=stages.total(), review=this),
        Notice("unready-unsure", number=unsure, review=this),
        Notice("unready-held", number=held, review=this),
        Notice("unready-disputed", number=disputed, review=this),
        Notice("unready-conflicts", number=conflicts, review=this),
    )
    return Readiness(
        stages.total(), undecided, unsure, held, disputed, conflicts, tuple(e for e in notices if e.facts["number"])
    )


def naming(review: Review) -> Notice:
    """The review as the arguments of a command or call, for the cure in another notice."""
    if review.target.name == aat.NAME:
        return Notice("review-against-aat", name=review.source.name)
    return Notice("review-against-target", name=review.source.name, target=review.target.name)
