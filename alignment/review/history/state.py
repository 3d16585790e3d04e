"""What the log says about one source concept today."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from alignment.model.decision import Decision, Verdict
from alignment.model.relation import Relation

_BETWEEN_COMMENTS = " | "


class Stage(StrEnum):
    """How far a concept has come. The log alone never says COVERED; `coverage` tells that apart from OPEN."""

    OPEN = "open"
    UNSURE = "unsure"
    DISPUTED = "disputed"
    HELD = "held"  # its decisions were made about a term that may be another one
    COVERED = "covered"
    MAPPED = "mapped"
    NO_MATCH = "no match"

    @property
    def finished(self) -> bool:
        return self in (Stage.MAPPED, Stage.NO_MATCH)


@dataclass(frozen=True, slots=True)
class Link:
    """An accepted, undisputed link."""

    relation: Relation
    target: str
    decision: Decision  # of the reviewer who said it first; it names the creator
    confirmations: tuple[Decision, ...] = ()  # other reviewers who say the same
    comment: str = ""  # all that was written about it, as `ConceptState.comment_on` gives it

    @property
    def source(self) -> str:
        return self.decision.source

    @property
    def components(self) -> tuple[str, ...]:
        return self.decision.components

    @property
    def passes_down(self) -> bool:
        """Whether every kind of the source is within the target, which for a compound is its head."""
        return self.relation in (Relation.EXACT, Relation.BROAD)


@dataclass(frozen=True, slots=True)
class Dispute:
    """An acceptance, and the opinions of other reviewers that cannot hold beside it."""

    target: str
    opinions: tuple[Decision, ...]


@dataclass(frozen=True, slots=True)
class ConceptState:
    opinions: tuple[Decision, ...] = ()  # entries neither undone nor replaced, oldest first
    links: tuple[Link, ...] = ()
    disputes: tuple[Dispute, ...] = ()
    remarks: tuple[Decision, ...] = ()
    carried: Mapping[str, str] = field(default_factory=dict)  # by opinion: the comment of the one that it replaced
    held: tuple[Decision, ...] = ()  # may be about this concept, and count for nothing until that is answered

    @property
    def stage(self) -> Stage:
        if self.disputes:
            return Stage.DISPUTED
        if self.links:
            return Stage.MAPPED
        if self.no_match:
            return Stage.NO_MATCH
        if self.held:
            return Stage.HELD
        return Stage.UNSURE if self._undisputed(Verdict.UNSURE) else Stage.OPEN

    @property
    def no_match(self) -> Decision | None:
        return next(iter(self._undisputed(Verdict.NONE)), None)

    @property
    def rejections(self) -> list[Decision]:
        return self._undisputed(Verdict.REJECT)

    def rejects(self, target: str, relation: Relation | None = None) -> bool:
        """Whether anyone has rejected the whole pair, or the pair in this relation."""
        return any(
            each.verdict is Verdict.REJECT
            and each.target == target
            and not each.components
            and each.rejected in (None, relation)
            for each in self.opinions
        )

    def comment_on(self, opinion: Decision) -> str:
        """What travels with an opinion: its comment, those of people who agree, and the remarks on the term.

        A remark says nothing of a rejection. The words of others than the opinion's creator carry their names.
        """
        same = opinion.verdict, _subject(opinion), opinion.rejected
        agreeing = [each for each in self.opinions if (each.verdict, _subject(each), each.rejected) == same]
        remarks = [each for each in self.remarks if not each.topic and opinion.verdict is not Verdict.REJECT]
        return _joined(opinion, [*agreeing, *remarks], self.carried)

    def _undisputed(self, verdict: Verdict) -> list[Decision]:
        disputed = {each.id for dispute in self.disputes for each in dispute.opinions}
        return [each for each in self.opinions if each.verdict is verdict and each.id not in disputed]


def not_undone(history: Sequence[Decision]) -> Iterator[Decision]:
    """Entries that are not undone, newest first. Undoing an undo brings its entry back."""
    undone: set[str | None] = set()
    for entry in reversed(history):
        if entry.id not in undone:
            undone.add(entry.undoes)
            yield entry


def in_force(history: Sequence[Decision]) -> list[Decision]:
    """Opinions and remarks that are not undone, oldest first."""
    return [entry for entry in not_undone(history) if entry.verdict is not Verdict.UNDO][::-1]


def compute(history: Sequence[Decision]) -> ConceptState:
    """The state after one concept's entries, given in the order of the log."""
    opinions: list[Decision] = []
    remarks = []
    carried: dict[str, str] = {}
    for entry in in_force(history):
        if entry.verdict is Verdict.REMARK:
            remarks.append(entry)
        else:
            _take(opinions, entry, carried)
    accepted: dict[frozenset[str], list[Decision]] = {}
    for each in opinions:
        if each.verdict.relation:
            accepted.setdefault(_subject(each), []).append(each)
    links, disputes = [], []
    on_term = [each for each in remarks if not each.topic]
    several = any(each.creator is not opinions[0].creator for each in opinions)
    for first, *others in accepted.values():
        assert first.target and first.verdict.relation
        sides = [first, *others]
        # What one reviewer says never conflicts, since the later opinion has replaced the earlier.
        if several and any(contradict(each, side) for each in opinions for side in sides):
            involved = (each for each in opinions if each in sides or any(contradict(each, side) for side in sides))
            disputes.append(Dispute(first.target, tuple(involved)))
        else:
            comment = _joined(first, [*others, *on_term], carried)
            links.append(Link(first.verdict.relation, first.target, first, tuple(others), comment))
    return ConceptState(tuple(opinions), tuple(links), tuple(disputes), tuple(remarks), carried)


def _joined(first: Decision, rest: Iterable[Decision], carried: Mapping[str, str]) -> str:
    """Without repeats, so that loading one's own export does not lengthen a comment."""
    texts: list[str] = []
    for each in (first, *rest):
        if text := each.comment or carried.get(each.id):
            signed = text if each.creator.key == first.creator.key else f"{each.creator}: {text}"
            known = _BETWEEN_COMMENTS.join(["", *texts, ""])
            if not any(_BETWEEN_COMMENTS + form + _BETWEEN_COMMENTS in known for form in (text, signed)):
                texts.append(signed)
    return _BETWEEN_COMMENTS.join(texts)


def _subject(entry: Decision) -> frozenset[str]:
    """What an opinion is about. A compound is the same one in any order."""
    return frozenset(entry.targets)


def contradict(one: Decision, other: Decision) -> bool:
    """Whether two opinions on one concept cannot both hold."""
    for accepting, rest in ((one, other), (other, one)):
        relation = accepting.verdict.relation
        if not relation:
            continue
        if rest.verdict is Verdict.NONE:
            return True
        if _subject(accepting) == _subject(rest):
            if rest.verdict is Verdict.REJECT:
                return rest.rejected in (None, relation)
            return rest.verdict.relation not in (None, relation)
    return False


def _take(opinions: list[Decision], new: Decision, carried: dict[str, str]) -> None:
    """Add an opinion for those that it replaces. Said again, it keeps its first place, and with that the credit.

    Its maker's comment stays when the opinion is said again, or when a link only changes its relation.
    """
    place = len(opinions)
    for at in reversed(range(len(opinions))):
        if replaces(new, old := opinions[at]):
            del opinions[at]
            alike = new.verdict is old.verdict or (new.verdict.relation and old.verdict.relation)
            comment = old.comment or carried.get(old.id)
            if comment and alike and new.creator.key == old.creator.key and _subject(new) == _subject(old):
                carried[new.id] = comment
            place = at if new.verdict is old.verdict and new.creator.key == old.creator.key else place - 1
    opinions.insert(place, new)


def replaces(new: Decision, old: Decision) -> bool:
    """People may change their own minds. Only settling a dispute sets another's opinion aside."""
    if new.target and old.target and new.target != old.target and not new.components:
        return False
    if new.creator.key != old.creator.key:
        return new.settles and contradict(new, old)
    if contradict(new, old):
        return True
    if new.verdict is Verdict.UNSURE and not new.target and old.verdict.relation:
        return True  # whoever doubts the whole term gives it no link
    if old.verdict is Verdict.UNSURE and (new.verdict.relation or new.verdict is Verdict.NONE):
        return old.target is None or new.verdict is Verdict.NONE or _subject(new) == _subject(old)
    # Rejecting one relation leaves room for any other opinion on the pair.
    return _subject(new) == _subject(old) and (new.rejected == old.rejected or not (new.rejected or old.rejected))
