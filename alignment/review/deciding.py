"""From a user's words to a decision, and what to tell the user at that moment."""

from collections.abc import Iterable, Sequence
from datetime import timedelta

from alignment.model import aat
from alignment.model.concept import local_name
from alignment.model.decision import Creator, Decision, Origin, Verdict
from alignment.model.errors import AlignmentError, NotFoundError
from alignment.model.notice import Notice
from alignment.model.relation import SKOS, Relation
from alignment.model.vocabulary import Vocabulary
from alignment.review.findings.checks import Checks
from alignment.review.findings.listing import dismissals
from alignment.review.groups.confirmed import CONFIRMED
from alignment.review.history.state import contradict, in_force
from alignment.review.history.undo import recorded
from alignment.review.review import Review
from alignment.review.sentences import sentence

VERDICTS = tuple(each for each in Verdict if each not in (Verdict.UNDO, Verdict.REMARK))
FIRST = "first"  # in details: the target and the confidence of the first candidate that the reviewer was offered
_DELAY = timedelta(seconds=30)


def resolve(
    review: Review,
    source: str,
    verdict: str,
    target: str | None,
    by: Creator,
    *,
    components: Sequence[str] = (),
    only: str | None = None,
    comment: str = "",
    settles: bool = False,
    origin: Origin | None = None,
) -> Decision:
    """A checked decision from URIs, ids or unambiguous labels. Nothing is recorded.

    `components` make a compound with `target` as its head. `only` limits a rejection to one relation.
    """
    said = parse_verdict(verdict)
    uri = find_term(review, source)
    head = find_target(review, uri, target) if target else None
    rejected = parse_verdict(only).relation if only else None
    if only and not rejected:
        raise AlignmentError(f"“{only}” is not a relation. Choose one of: {', '.join(Relation)}.")
    decision = Decision(
        uri,
        said,
        head,
        by,
        comment,
        origin or _origin(review, uri, head),
        components=tuple(find_target(review, uri, each) for each in components),
        rejected=rejected,
        settles=settles,
    )
    review.check(decision)
    return decision


def find_term(review: Review, text: str) -> str:
    """Also a term that an update has removed, if the log knows it."""
    return _find(review.source, text, review.states())


def find_target(review: Review, source: str, text: str) -> str:
    return _find(review.target, text, (each for entry in review.history(source) for each in entry.targets))


def is_called(vocabulary: Vocabulary, uri: str, label: str) -> bool:
    """Whether a term is still there under a label that it was once shown with."""
    return uri in vocabulary and label in (vocabulary.label(uri), *(each.text for each in vocabulary[uri].labels))


def made_later(one: Decision, other: Decision) -> bool:
    """Whether the same person made `one` after `other`, by more than a slow connection could account for."""
    return one.creator.key == other.creator.key and one.time - other.time > _DELAY


def parse_verdict(text: str) -> Verdict:
    """Also reads the names of the SKOS properties."""
    word = text.strip().removeprefix(SKOS).lower().removeprefix("skos:").removesuffix("match")
    if word not in VERDICTS:
        raise AlignmentError(f"“{text}” is not a verdict. Choose one of: {', '.join(VERDICTS)}.")
    return Verdict(word)


def warnings(review: Review, decision: Decision, languages: Sequence[str] = ()) -> list[Notice]:
    """What is doubtful about a decision, before or after it is recorded. A warning never stops it."""
    found = [*disputes(review, decision, languages), *_members_keep(review, decision, languages)]
    with review.lock:
        dismissed = dismissals(review)
        reasons = {each.id: each.reason for each in Checks(review, languages).on(decision) if each.id not in dismissed}
    return [*found, *(Notice("doubtful-link", reason=each) for each in reasons.values())]


def disputes(review: Review, decision: Decision, languages: Sequence[str] = ()) -> list[Notice]:
    return [
        Notice("opens-dispute", other=str(other.creator), said=sentence(review, other, languages))
        for other in review.state(decision.source).opinions
        if not decision.settles and other.creator.key != decision.creator.key and contradict(decision, other)
    ]


def ticked_with(review: Review, head: Decision) -> list[Decision]:
    """The standing decisions on the members that were ticked when this one was made on their head."""
    batch = recorded(review, head.batch)
    if not any(each.topic == CONFIRMED and each.source == head.source and not each.details["head"] for each in batch):
        return []
    return [each for each in batch if each.source != head.source and each in review.state(each.source).opinions]


def _members_keep(review: Review, decision: Decision, languages: Sequence[str]) -> list[Notice]:
    """A verdict against a head's link is about the head alone, which its maker may not expect."""
    if decision.verdict not in (Verdict.REJECT, Verdict.NONE, Verdict.UNSURE):
        return []
    with review.lock:
        earlier = [each for each in in_force(review.history(decision.source)) if each.verdict.relation]
        kept = [e for head in earlier if decision.target in (None, head.target) for e in ticked_with(review, head)]
    labels = [review.source.label(each.source, languages) for each in kept[:5]]
    return [Notice("group-members-keep", number=len(kept), terms=labels)] if kept else []


def _find(vocabulary: Vocabulary, text: str, known: Iterable[str]) -> str:
    """A concept of the vocabulary, or one that the log knows and a new release has removed."""
    try:
        return vocabulary.resolve(text).uri
    except NotFoundError:
        spellings = {text.strip(), aat.to_uri(text)}
        for uri in known:
            if spellings & {uri, local_name(uri), vocabulary.public_uri(uri)}:
                return uri
        raise


def _origin(review: Review, source: str, target: str | None) -> Origin:
    for rank, candidate in enumerate(review.candidates(source, limit=100), 1):
        if candidate.target == target:
            return Origin("candidate", rank, candidate.confidence)
    return Origin()
