"""Decisions and counts as sentences."""

from collections.abc import Sequence

from alignment.model import aat
from alignment.model.decision import Decision, Verdict
from alignment.model.vocabulary import Vocabulary
from alignment.review.history.snapshot import SEEN, Portrait
from alignment.review.inheritance.coverage import Derived
from alignment.review.inheritance.rules import Ruling
from alignment.review.review import Review

_REMARKS = {
    Ruling.STOP.value: "“{source}” inherits no links",
    Ruling.RESUME.value: "“{source}” inherits links again",
    Ruling.PART_OF.value: "“{source}” is a part of “{parent}”",
    Ruling.KIND_OF.value: "“{source}” is a kind of “{parent}”",
    "class": "“{source}” is a class",
    "individual": "“{source}” is an individual",
    "instance-of": "“{source}” is an instance of “{parent}”",
    "property": "The link from “{source}” to “{parent}” has a named property",
    "group": "The group of “{source}” is confirmed",
    "not-in-group": "“{source}” is left out of its group",
    "dismiss": "A finding on “{source}” is dismissed",
    "restore": "A finding on “{source}” is open again",
    "kept": "A decision on “{source}” still holds after a new release",
}


def sentence(review: Review, decision: Decision, languages: Sequence[str] = ()) -> str:
    """What an entry of the log says, with both labels and no full stop."""
    seen, held = decision.details.get(SEEN, {}), review.is_held(decision)
    source = _label(review.source, decision.source, languages, seen.get("source"), held)
    portraits = seen.get("targets", {})
    target = "” AND “".join(_label(review.target, uri, languages, portraits.get(uri), held) for uri in decision.targets)
    verdict = decision.verdict
    if verdict.relation:
        return verdict.relation.sentence(source, target)
    if verdict is Verdict.REJECT:
        return f"“{target}” is no {decision.rejected + ' ' if decision.rejected else ''}match for “{source}”"
    if verdict is Verdict.NONE:
        return f"“{source}” has no match in {aat.called(review.target.name)}"
    if verdict is Verdict.UNSURE:
        return f"Unsure about “{source}”" + (f" and “{target}”" if target else "")
    if verdict is Verdict.UNDO:
        gone = next((each for each in review.history(decision.source) if each.id == decision.undoes), None)
        if gone and (gone.verdict.relation or gone.verdict in (Verdict.REJECT, Verdict.NONE)):
            return f"The decision that {sentence(review, gone, languages)} is withdrawn"
        return f"A decision on “{source}” is withdrawn"
    if decision.topic in _REMARKS:
        parent = review.source.label(decision.details.get("parent") or decision.details.get("other", ""), languages)
        return _REMARKS[decision.topic].format(source=source, parent=parent)
    return f"A remark on “{source}”"


def explain(review: Review, derived: Derived, languages: Sequence[str] = ()) -> str:
    """A derived link, with the decision that it follows from."""
    source, target = review.source.label(derived.source, languages), review.target.label(derived.target, languages)
    support = derived.support.decision
    if derived.group:
        return (
            f"{derived.relation.sentence(source, target)}. Nobody decided this: it follows from the confirmed group "
            f"“{review.groups.label(derived.group, review.source, languages)}”, "
            f"in which {sentence(review, support, languages)}."
        )
    return (
        f"{derived.relation.sentence(source, target)}. "
        f"This follows from the decision of {support.creator} that {sentence(review, support, languages)}."
    )


def _label(vocabulary: Vocabulary, uri: str, languages: Sequence[str], was: Portrait | None, held: bool) -> str:
    """A concept that a new release removed keeps the label that it had, and so do those of a held decision."""
    return str(was["label"]) if was and (held or uri not in vocabulary) else vocabulary.label(uri, languages)
