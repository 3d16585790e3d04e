"""Open questions on which term is which, with the decisions that wait for each answer."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from alignment.model.decision import Decision
from alignment.model.notice import Notice
from alignment.model.terms import Look, Reason, Term, TermHistory
from alignment.model.vocabulary import Vocabulary
from alignment.review.findings.checks import short_id
from alignment.review.history.placing import Doubt
from alignment.review.review import Review
from alignment.review.sentences import sentence
from alignment.thesaurus.updates.terms import describe


@dataclass(frozen=True, slots=True)
class TermQuestion:
    """An earlier term that the vocabulary no longer has for sure. Without `after`, no term is proposed for it."""

    id: str
    vocabulary: str
    name: str | Look  # what the history calls the earlier term
    before: Term
    after: Term | None
    reason: Reason | None
    decisions: tuple[str, ...]  # as sentences, each with its creator

    @property
    def why(self) -> Notice:
        return Notice(f"term-reason-{self.reason or 'none'}")


def question_id(doubt: Doubt) -> str:
    """Another proposal is another question, so that nobody confirms what they have not seen."""
    return short_id(doubt.vocabulary, repr(doubt.name), doubt.likely)


def term_questions(vocabulary: Vocabulary, history: TermHistory, reviews: Iterable[Review]) -> list[TermQuestion]:
    """Those with a proposal first, and among them those with decisions. `reviews` have the vocabulary on a side."""
    proposals = {each.before: (each.after, each.reason) for each in history.questions}
    doubts: dict[str | Look, Doubt] = {
        name: Doubt(vocabulary.name, term, name, *proposals.get(name, ("", None)))
        for name, term in history.gone.items()
    }
    said: dict[str | Look, list[str]] = {}
    for review in reviews:
        for doubt, decision in _waiting(review, vocabulary.name, doubts):
            doubts.setdefault(doubt.name, doubt)
            said.setdefault(doubt.name, []).append(f"{sentence(review, decision)} ({decision.creator})")
    terms = describe(vocabulary, {each.likely for each in doubts.values() if each.likely in vocabulary})
    found = [
        TermQuestion(
            question_id(e), e.vocabulary, name, e.term, terms.get(e.likely), e.reason, tuple(said.get(name, ()))
        )
        for name, e in doubts.items()
    ]
    return sorted(found, key=lambda each: (not each.after, not each.decisions, each.before.place.casefold()))


def _waiting(review: Review, name: str, removed: dict[str | Look, Doubt]) -> Iterator[tuple[Doubt, Decision]]:
    for held in review.held():
        for doubt in (each for each in held.doubts if each.vocabulary == name):
            yield from ((doubt, each) for each in (*held.opinions, *held.remarks))
    for uri, state in review.states().items() if removed else ():
        for each in state.opinions:
            ends = (uri,) if review.source.name == name else each.targets
            yield from ((removed[end], each) for end in ends if end in removed)
