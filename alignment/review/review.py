"""One vocabulary under review against one target."""

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property
from itertools import chain
from pathlib import Path
from typing import Any, TypeVar

from alignment.matching.families.groups import Groups
from alignment.matching.families.stored import groups_of
from alignment.matching.ranking.steering import Steering
from alignment.matching.results import Results, ResultsFile
from alignment.model import aat
from alignment.model.candidate import Candidate
from alignment.model.decision import Decision, Verdict, new_id
from alignment.model.errors import AlignmentError, NotFoundError
from alignment.model.relation import Relation
from alignment.model.terms import TermHistory
from alignment.model.vocabulary import Vocabulary
from alignment.review.history.binding import Binder
from alignment.review.history.held import Held, HeldEntries
from alignment.review.history.log import DecisionLog
from alignment.review.history.order import ORDER, in_order
from alignment.review.history.placing import Placer
from alignment.review.history.snapshot import KEPT, SEEN, as_json, snapshot
from alignment.review.history.state import ConceptState, Link, compute
from alignment.thesaurus.updates.terms import history_of

_UNTOUCHED = ConceptState()
_View = TypeVar("_View")


class Review:
    """Follows the log and records in it. One instance may serve several threads."""

    def __init__(
        self,
        source: Vocabulary,
        target: Vocabulary,
        log: DecisionLog,
        results: ResultsFile,
        cache: Path | None = None,
        history: Callable[[Vocabulary], TermHistory] = history_of,
    ) -> None:
        self._cache = cache
        self.source, self.target = source, target
        self.entries: list[Decision] = []  # the whole log of this review, held ones too; only ever appended to
        self.lock = threading.RLock()
        self._log, self._results = log, results
        self._position = 0
        self._histories: dict[str, list[Decision]] = {}
        self._states: dict[str, ConceptState] = {}
        self._binder, self._held = Binder(source, target, history), HeldEntries(source.name)
        self._corrections: dict[str, list[Decision]] = {}
        self._views: dict[object, Any] = {}
        self._splits: set[str] = set()  # the steps that gave some members of a group a second meaning
        self._steering = Steering(source, target, lambda: self.groups, self.accepted, apart=self._is_split_off)
        self.refresh()

    @cached_property
    def groups(self) -> Groups:
        """The families among the source's terms, as the machine proposes them."""
        return groups_of(self.source, self._cache)

    def view(self, make: Callable[["Review"], _View]) -> _View:
        """What `make` computes from this review, made once and kept. It must follow `entries` itself."""
        with self.lock:
            if make not in self._views:
                self._views[make] = make(self)
            return self._views[make]

    def refresh(self) -> None:
        """Take in what others have recorded or matched since the last look."""
        with self.lock:
            self.results: Results = self._results.read()
            last = self.entries[-1].id if self.entries else ""
            new, self._position = self._log.read(self.source.name, self.target.name, self._position, last)
            changed: dict[str, None] = {}
            for entry, doubts in self._binder.bind(new):
                if doubts:
                    changed[self._held.add(entry, doubts)] = None
                else:
                    (self._corrections if entry.topic == ORDER else self._histories).setdefault(
                        entry.source, []
                    ).append(entry)
                    changed[entry.source] = None
                if entry.topic and entry.origin.kind == "group" and entry.details.get("split"):
                    self._splits.add(entry.batch)
                self.entries.append(entry)
            for uri in filter(None, changed):
                history = self._histories[uri] = in_order(self.history(uri), self._corrections.get(uri, ()))
                held = self._held.on(uri)
                self._states[uri] = replace(compute(history), held=held) if held else compute(history)
            self._steering.follow(changed)

    def state(self, uri: str) -> ConceptState:
        return self._states.get(uri, _UNTOUCHED)

    def states(self) -> dict[str, ConceptState]:
        """Every concept with an entry, also those that a re-import removed."""
        with self.lock:
            return dict(self._states)

    def history(self, uri: str) -> Sequence[Decision]:
        return self._histories.get(uri, ())

    def history_with(self, entry: Decision) -> Sequence[Decision]:
        """The history that an entry is part of. For a held one, that is no concept's."""
        return self._held.history(entry) if entry in self._held else self.history(entry.source)

    def held(self) -> list[Held]:
        """The decisions whose terms are in doubt. They are in no concept's links or history."""
        with self.lock:
            return self._held.all()

    def is_held(self, entry: Decision) -> bool:
        return entry in self._held

    def placer(self, name: str) -> Placer:
        """What finds earlier terms in the vocabulary of this name, the source or the target."""
        return self._binder.source if name == self.source.name else self._binder.target

    def links(self) -> Iterator[Link]:
        return (link for state in self.states().values() for link in state.links)

    def accepted(self, uri: str) -> list[tuple[str, Relation]]:
        return [(link.target, link.relation) for link in self.state(uri).links if link.target in self.target]

    def is_steered(self, uri: str) -> bool:
        with self.lock:
            return bool(self._steering.lifts(uri))

    def candidates(self, uri: str, limit: int = 10) -> list[Candidate]:
        """The last run's candidates, steered by the accepted links of its family, without rejected ones."""
        state = self.state(uri)
        with self.lock:
            steered = self._steering.steer(self.results.candidates(uri), uri)
        allowed = []
        for candidate in steered:
            if candidate.target in self.target and not self.target[candidate.target].obsolete:
                order = (candidate.relation, Relation.CLOSE, Relation.BROAD)
                if relation := next((each for each in order if not state.rejects(candidate.target, each)), None):
                    allowed.append(replace(candidate, relation=relation))
        return allowed[:limit]

    def record(self, decisions: Iterable[Decision]) -> list[Decision]:
        """Check and store decisions as one batch, durably. Returns those that were not stored before."""
        with self._log.kept_open():
            self.refresh()
            start = len(self.entries)
            new = self.append(decisions, new_id())
            self.refresh()
        return [entry for entry in self.entries[start:] if entry.id in new]

    def append(self, decisions: Iterable[Decision], batch: str) -> set[str]:
        """As `record`, but gives the new ids, and leaves reading them back to the next `refresh`."""
        checked: list[Decision] = []
        for each in decisions:
            self.check(each, checked)
            checked.append(each)
        if not checked:
            return set()
        portray = cache(as_json)
        # One at a time, so that the snapshots of a large batch are never all in memory.
        return self._log.append(self.source.name, self.target.name, (self._stamped(e, batch, portray) for e in checked))

    def check(self, decision: Decision, pending: Sequence[Decision] = ()) -> None:
        """Raise if `record` would refuse the decision, after the `pending` ones of its batch."""
        verdict, source = decision.verdict, decision.source
        held = self._held.by_id(decision.undoes) if decision.undoes else []
        if source not in self.source and not self.history(source) and not held:
            raise NotFoundError(f"{source} is not a concept of {self.source.name}.")
        if (verdict is Verdict.UNDO) != bool(decision.undoes):
            raise AlignmentError("An undo, and nothing else, names the entry that it withdraws.")
        if verdict is Verdict.UNDO:
            earlier = chain(self.history(source), held, pending)
            if not any(each.id == decision.undoes and each.source == source for each in earlier):
                raise NotFoundError(f"“{self.source.label(source)}” has no such decision to undo.")
        if verdict in (Verdict.UNDO, Verdict.REMARK):
            return
        if verdict is Verdict.NONE and decision.target:
            raise AlignmentError("“none” says that nothing matches, so it takes no target. To refuse one, use reject.")
        if not decision.target and (decision.components or verdict not in (Verdict.NONE, Verdict.UNSURE)):
            raise AlignmentError(f"“{verdict}” needs a target: its URI, id or label.")
        if decision.rejected and verdict is not Verdict.REJECT:
            raise AlignmentError(f"Only a rejection can be limited to one relation; “{verdict}” cannot.")
        if decision.components and len(set(decision.targets)) < len(decision.targets):
            raise AlignmentError("A compound joins different targets. Give each of them once.")
        for uri in decision.targets if verdict.relation else ():
            if not self.target.available(uri):
                raise self._unavailable(uri)

    def _is_split_off(self, uri: str) -> bool:
        return any(link.decision.batch in self._splits for link in self.state(uri).links)

    def _stamped(self, decision: Decision, batch: str, portray: Callable[[Vocabulary, str], object]) -> Decision:
        """With the release, and with how its concepts look today, which a re-check compares against."""
        details = decision.details
        if decision.verdict is not Verdict.UNDO and decision.topic != KEPT:
            details = {**details, SEEN: snapshot(decision, self.source, self.target, self.results, portray)}
        return decision.stamped(details, self.target.release, decision.batch or batch)

    def _unavailable(self, uri: str) -> AlignmentError:
        if uri not in self.target:
            return NotFoundError(
                f"{uri} is not in {aat.called(self.target.name)} as it is loaded. Check the id, or get a newer release."
            )
        concept = self.target[uri]
        successors = ", ".join(f"{self.target.label(each)} ({each})" for each in concept.replaced_by)
        cure = f"Use its replacement, {successors}." if successors else "Choose a current concept."
        return AlignmentError(f"{concept.label()} ({uri}) is obsolete. {cure}")
