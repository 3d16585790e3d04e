"""The one guard between the log and everything that reads it: each entry goes to the terms that its maker saw.

An entry whose term is in doubt is held. It stays in the log and is listed, but it is part of no concept's state.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from alignment.model import aat
from alignment.model.decision import Decision, Verdict
from alignment.model.terms import TermHistory
from alignment.model.vocabulary import Vocabulary
from alignment.review.history.placing import Doubt, Placer
from alignment.review.history.snapshot import KEPT, SEEN, Portrait

Doubts = tuple[Doubt, ...]


class Binder:
    def __init__(self, source: Vocabulary, target: Vocabulary, history: Callable[[Vocabulary], TermHistory]) -> None:
        self.source, self.target = Placer(source, history), Placer(target, history)
        self._releases = [source.release, target.release]
        self._guards_targets = target.name != aat.NAME  # Getty's ids never pass to another concept
        self._bound: dict[str, tuple[Decision, Doubts]] = {}  # by id: the entries that were moved or are held
        self._kept: dict[str, Portrait] = {}
        self._fresh_batch = ""

    def bind(self, entries: Sequence[Decision]) -> Iterator[tuple[Decision, Doubts]]:
        """Each entry under today's URIs, with the doubts that hold it, if any."""
        self._kept |= {e.details["decision"]: e.details[SEEN] for e in entries if e.topic == KEPT}
        witnesses: dict[str, Decision] = {}
        unseen = {each.source for each in entries if each.verdict is Verdict.REMARK and SEEN not in each.details}
        for entry in reversed(entries) if unseen else ():
            if entry.source in unseen and SEEN in entry.details:
                witnesses[entry.source] = entry
        for entry in entries:
            if entry.source in unseen and SEEN in entry.details:
                witnesses[entry.source] = entry
            bound = self._follower(entry) or self._placed(entry, witnesses)
            if bound[0] is not entry or bound[1]:
                self._bound[entry.id] = bound
            yield bound

    def _follower(self, entry: Decision) -> tuple[Decision, Doubts] | None:
        """An undo, and a re-check's word on a decision, go wherever that decision has gone."""
        about = entry.undoes or (entry.topic == KEPT and entry.details["decision"])
        if not about:
            return None
        if about not in self._bound:
            return entry, ()
        earlier, doubts = self._bound[about]
        return replace(entry, source=earlier.source), doubts

    def _placed(self, entry: Decision, witnesses: dict[str, Decision]) -> tuple[Decision, Doubts]:
        if entry.batch and entry.batch == self._fresh_batch:
            return entry, ()
        seen = entry.details.get(SEEN)
        if seen and self._is_fresh(seen["releases"]):
            self._fresh_batch = entry.batch
            return entry, ()
        # A remark of format 1 has no snapshot, so the nearest decision on its concept speaks for it.
        seen = seen or (witnesses[entry.source].details[SEEN] if entry.source in witnesses else None)
        if not seen:
            return entry, ()
        kept, (ours, theirs) = self._kept.get(entry.id, {}), seen["releases"]
        ends = [self.source.place(entry.source, seen["source"], ours, kept.get("source"))]
        for uri in entry.targets:
            was, later = seen["targets"].get(uri), kept.get("targets", {}).get(uri)
            ends.append(self.target.place(uri, was, theirs, later) if self._guards_targets else uri)
        written = [entry.source, *entry.targets]
        source, *targets = uris = [new if isinstance(new, str) else old for old, new in zip(written, ends, strict=True)]
        if uris != written:
            head, *rest = dict.fromkeys(targets) or [None]
            details = {name: source if value == entry.source else value for name, value in entry.details.items()}
            entry = replace(entry, source=source, target=head, components=tuple(filter(None, rest)), details=details)
        return entry, tuple(each for each in ends if isinstance(each, Doubt))

    def _is_fresh(self, releases: list[str]) -> bool:
        same = releases == self._releases if self._guards_targets else releases[0] == self._releases[0]
        return same and bool(releases[0])
