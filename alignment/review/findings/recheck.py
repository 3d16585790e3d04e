"""Decisions that a new release of either vocabulary has touched. Nothing changes until a person says so."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any, NamedTuple

from alignment.model.decision import Creator, Decision, Origin, Verdict
from alignment.model.notice import Notice
from alignment.model.vocabulary import Vocabulary, reachable
from alignment.review.findings.checks import short_id
from alignment.review.findings.term_questions import question_id
from alignment.review.history.held import Held
from alignment.review.history.snapshot import GOOD, KEPT, SEEN, Portrait, portrait, snapshot
from alignment.review.review import Review
from alignment.review.sentences import sentence

RECHECK = "recheck"  # the topic of an undo that withdraws a decision here


class Cause(StrEnum):
    """The most serious first."""

    HELD = "held"
    SOURCE_REMOVED = "source removed"
    TARGET_OBSOLETE = "target obsolete"
    TARGET_REMOVED = "target removed"
    NEW_CANDIDATE = "new candidate"
    TARGET_RENAMED = "target renamed"
    TARGET_REDEFINED = "target redefined"
    TARGET_MOVED = "target moved"
    SOURCE_RENAMED = "source renamed"
    SOURCE_REDEFINED = "source redefined"
    SOURCE_MOVED = "source moved"


class Proposal(NamedTuple):
    """What would take the place of a decision that is withdrawn."""

    source: str
    verdict: Verdict
    targets: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Touched:
    id: str
    decisions: tuple[Decision, ...]  # of every reviewer who said this
    causes: tuple[Cause, ...]
    reasons: tuple[str, ...]  # a sentence for each cause
    said: str  # the decision as a sentence
    proposal: Proposal | None = None
    proposed: str = ""  # what accepting does, as a sentence; empty if there is nothing to accept
    questions: tuple[str, ...] = ()  # of a held decision: the ids of the open questions on its terms

    @property
    def held(self) -> bool:
        return Cause.HELD in self.causes

    @property
    def source(self) -> str:
        return self.decisions[0].source

    @property
    def target(self) -> str | None:
        return self.decisions[0].target


def recheck(review: Review, languages: Sequence[str] = ()) -> list[Touched]:
    """Held decisions, and those whose concepts differ from what they were when last decided or kept."""
    with review.lock:
        found = [each for held in review.held() for each in _held(review, held, languages)]
        for decisions, seen in _standing(review):
            if touched := _compare(review, decisions, seen, languages):
                found.append(touched)
    order = list(Cause)
    return sorted(found, key=lambda each: (order.index(each.causes[0]), each.source))


def kept_on_removed(review: Review, languages: Sequence[str] = ()) -> list[Touched]:
    """Decisions that someone has kept although a concept of theirs is gone. They can still be withdrawn."""
    found = []
    with review.lock:
        for decisions, seen in _standing(review):
            first = decisions[0]
            there = review.source.available(first.source) and all(map(review.target.available, first.targets))
            if not there and not _compare(review, decisions, seen, languages):
                touched = _compare(review, decisions, first.details.get(SEEN, {}), languages)
                found += [replace(touched, proposal=None, proposed="")] if touched else []
    return found


def _standing(review: Review) -> Iterator[tuple[tuple[Decision, ...], dict[str, Any]]]:
    """Opinions that say the same, and how their concepts looked when someone last stood by them."""
    for uri, state in review.states().items():
        for decisions in _alike(state.opinions):
            ids, first = {each.id for each in decisions}, decisions[0]
            if first.verdict.relation or first.verdict is Verdict.NONE or uri not in review.source:
                looks = {*ids, *(e.id for e in state.remarks if e.topic == KEPT and e.details["decision"] in ids)}
                yield decisions, next(e for e in reversed(review.history(uri)) if e.id in looks).details.get(SEEN, {})


def _alike(opinions: Sequence[Decision]) -> Iterator[tuple[Decision, ...]]:
    same: dict[object, list[Decision]] = {}
    for each in opinions:
        same.setdefault((each.verdict, frozenset(each.targets), each.rejected), []).append(each)
    return map(tuple, same.values())


def _held(review: Review, held: Held, languages: Sequence[str]) -> Iterator[Touched]:
    reasons = []
    for doubt in held.doubts:
        vocabulary, was = review.placer(doubt.vocabulary).vocabulary, doubt.term.place
        if doubt.likely:
            now = " > ".join(vocabulary.label(each) for each in (*vocabulary.path(doubt.likely), doubt.likely))
            reasons.append(f"Held: it is not sure that “{was}” is today's “{now}”.")
        else:
            reasons.append(f"Held: “{was}” is not in {vocabulary.name}.")
    questions = tuple(question_id(each) for each in held.doubts if each.likely)
    for decisions in _alike(held.opinions):
        said = sentence(review, decisions[0], languages)
        key = short_id(decisions[0].id, *reasons)
        yield Touched(key, decisions, (Cause.HELD,), (" ".join(reasons),), said, questions=questions)


def notices(review: Review) -> list[Notice]:
    """What the re-check cannot see yet."""
    run = review.results.run
    current = (run.source_release, run.target_release) == (review.source.release, review.target.release)
    if current or not any(state.no_match for state in review.states().values()):
        return []
    return [Notice("recheck-needs-match")]


def proposed_decision(proposal: Proposal, by: Creator, comment: str = "") -> Decision:
    source, verdict, targets = proposal
    return Decision(source, verdict, next(iter(targets), None), by, comment, Origin(RECHECK), components=targets[1:])


def _compare(
    review: Review, decisions: tuple[Decision, ...], seen: dict[str, Any], languages: Sequence[str]
) -> Touched | None:
    decision, source, target = decisions[0], review.source, review.target
    if decision.verdict.relation and source.release and seen.get("releases") == [source.release, target.release]:
        return None
    # A target that has another URI now is still the one that was seen.
    before = dict(zip(decision.targets, seen.get("targets", {}).values(), strict=False))
    changes = list(_changes("source", source, decision.source, seen.get("source"), languages))
    for uri in decision.targets:
        changes += _changes("target", target, uri, before.get(uri), languages)
    proposal = None
    gone = any(cause in (Cause.SOURCE_REMOVED, Cause.TARGET_OBSOLETE, Cause.TARGET_REMOVED) for cause, _ in changes)
    if gone:
        proposal = _successor(review, decision, seen.get("source") or {})
    elif decision.verdict is Verdict.NONE:
        fresh = (each for each in review.candidates(decision.source) if each.target not in seen.get("offered", ()))
        ranked = {each.target for each in review.results.candidates(decision.source) if each.confidence >= GOOD}
        if best := next((each for each in fresh if each.target in ranked), None):
            label = target.label(best.target, languages)
            changes.append((Cause.NEW_CANDIDATE, f"“{label}” is now a candidate, at {best.confidence:.0%}."))
            proposal = Proposal(decision.source, Verdict(best.relation), (best.target,))
    if not changes:
        return None
    changes.sort(key=lambda change: list(Cause).index(change[0]))
    causes, reasons = zip(*changes, strict=True)
    proposed = "Withdraw the decision." if gone else ""
    if proposal:
        proposed = f"Decide instead that {sentence(review, proposed_decision(proposal, decision.creator), languages)}."
    # The id covers what was shown, so that nobody accepts or keeps a change that came after they looked.
    now = snapshot(decision, source, target, review.results)
    key = short_id(decision.id, repr([now["source"], now["targets"]]), repr(proposal))
    said = sentence(review, decision, languages)
    return Touched(key, decisions, causes, reasons, said, proposal, proposed)


def _changes(
    side: str, vocabulary: Vocabulary, uri: str, was: Portrait | None, languages: Sequence[str]
) -> Iterator[tuple[Cause, str]]:
    """`was` is empty if the concept was already missing, and None if the entry has no snapshot."""
    now = portrait(vocabulary, uri)
    if now == was:
        return
    name = vocabulary.label(uri, languages) if now or not was else was["label"]
    if not now:
        yield Cause(f"{side} removed"), f"“{name}” is no longer in {vocabulary.name}."
    elif now["obsolete"]:
        if not (was and was["obsolete"]):
            heirs = " and ".join(f"“{vocabulary.label(each, languages)}” ({each})" for each in _heirs(vocabulary, uri))
            cause = Cause.SOURCE_REMOVED if side == "source" else Cause.TARGET_OBSOLETE
            yield cause, f"“{name}” is obsolete, " + (f"replaced by {heirs}." if heirs else "with no replacement.")
    elif was:
        if lost := _lost(was["labels"], now["labels"]):
            current = vocabulary.label(uri, [lost[0][0], *languages])
            yield Cause(f"{side} renamed"), f"“{lost[0][1]}” is now called “{current}”."
        if _lost(was["notes"], now["notes"]) or (now["notes"] and not was["notes"]):
            note = vocabulary[uri].best_note([*(lang for lang, _ in _lost(was["notes"], now["notes"])), *languages])
            text = f"The note of “{name}” now reads: {note.text}" if note else f"“{name}” has lost its note."
            yield Cause(f"{side} redefined"), text
        if was["parents"].keys() != now["parents"].keys() and {*was["parents"].values()} != {*now["parents"].values()}:
            old, new = (" and ".join(f"“{e}”" for e in each["parents"].values()) or "the top" for each in (was, now))
            yield Cause(f"{side} moved"), f"“{name}” was under {old} and is now under {new}."


def _lost(before: Sequence[Sequence[str]], after: Sequence[Sequence[str]]) -> list[Sequence[str]]:
    """The (language, text) pairs that were replaced. Adding, dropping or tagging a language changes no meaning."""
    texts, languages = {text.casefold() for _, text in after}, {language for language, _ in after}
    missing = [each for each in before if each[1].casefold() not in texts]
    return missing if len(missing) == len(before) else [each for each in missing if each[0] in languages]


def _heirs(vocabulary: Vocabulary, uri: str) -> list[str]:
    """The current concepts that a chain of replacements leads to; for a current concept, itself."""

    def replacements(each: str) -> Sequence[str]:
        return vocabulary[each].replaced_by if each in vocabulary and vocabulary[each].obsolete else ()

    chain = [uri, *reachable(uri, replacements)]
    return [each for each in chain if each in vocabulary and not vocabulary[each].obsolete]


def _successor(review: Review, decision: Decision, was: Portrait) -> Proposal | None:
    """The same decision on the concepts that replace its own, if that is beyond doubt and nobody has rejected it."""
    sources = _heirs(review.source, decision.source)
    if was and decision.source not in review.source:
        # A concept that came back under another URI has its old name and place, and no decisions yet.
        namesakes = {uri: portrait(review.source, uri) for uri in review.source.find(was["label"])}
        sources = [
            uri
            for uri, now in namesakes.items()
            if not review.state(uri).opinions and sorted(now["parents"].values()) == sorted(was["parents"].values())
        ]
    ends = [sources, *(_heirs(review.target, uri) for uri in decision.targets)]
    if any(len(each) != 1 for each in ends):
        return None
    source, *targets = (each[0] for each in ends)
    if targets and review.state(source).rejects(targets[0], decision.verdict.relation):
        return None
    return Proposal(source, decision.verdict, tuple(dict.fromkeys(targets)))
