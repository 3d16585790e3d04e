"""Which decided links pass down to a concept through the stated hierarchy."""

from collections.abc import Iterable, Sequence

from alignment.model.vocabulary import reachable
from alignment.review.groups.confirmed import left_out
from alignment.review.history.state import Link
from alignment.review.inheritance.minimal import Hierarchy
from alignment.review.review import Review

# With many parents on every level, each concept would otherwise inherit from most of the vocabulary.
MOST_TARGETS = 10

_Steps = dict[str, tuple[int, Link]]  # by target: how far up the nearest link to it is, and that link


class Descent:
    """Works out each concept's answer from those of its parents, so that many parents and levels cost no more."""

    def __init__(self, review: Review, source: Hierarchy, target: Hierarchy) -> None:
        self._review, self._source, self._target = review, source, target
        self._handed: dict[str, _Steps] = {}

    def forget(self) -> None:
        self._handed.clear()

    def supports(self, uri: str) -> list[Link]:
        return [link for link in self._review.state(uri).links if link.passes_down]

    def dependants(self, uris: Sequence[str]) -> list[str]:
        """What lies below these concepts, down to the next ones that pass on links of their own."""
        children = self._source.children

        def step(uri: str) -> Iterable[str]:
            if not uri:
                return (child for each in uris for child in children(each))
            return () if self.supports(uri) else children(uri)

        return reachable("", step)

    def inherited(self, uri: str) -> list[Link]:
        """The nearest links that pass down to a concept, one line of ancestors at a time, whatever its own state."""
        parents = self._source.parents(uri)
        for parent in parents:
            self._work_out(parent)
        found = self._joined(parents).values()
        return [link for _, link in sorted(found, key=lambda each: each[0]) if link.source != uri]

    def _work_out(self, start: str) -> None:
        stack, entered = [start], set()
        while stack:
            uri = stack[-1]
            if uri in self._handed:
                stack.pop()
            elif own := self.supports(uri):
                self._handed[uri] = {link.target: (0, link) for link in own}
            elif uri not in entered:
                entered.add(uri)
                stack += [each for each in self._source.parents(uri) if each not in self._handed]
            elif all(each in self._handed for each in self._source.parents(uri)):
                self._handed[uri] = self._kept(self._joined(self._source.parents(uri)), [uri])
            else:
                self._handed[uri] = self._around_cycle(uri)

    def _joined(self, parents: Iterable[str]) -> _Steps:
        found: _Steps = {}
        for parent in parents:
            for target, (steps, link) in self._handed[parent].items():
                if target not in found or steps + 1 < found[target][0]:
                    found[target] = steps + 1, link
        if len(found) < 2:
            return found
        nearest = dict.fromkeys(sorted(found, key=lambda each: found[each][0])[:MOST_TARGETS])
        return {each: found[each] for each in self._target.lowest(nearest)}

    def _around_cycle(self, uri: str) -> _Steps:
        above = reachable(uri, lambda each: () if self.supports(each) else self._source.parents(each))
        found: _Steps = {}
        for steps, each in enumerate(above, 1):
            for link in self.supports(each):
                found.setdefault(link.target, (steps, link))
        return self._kept(found, [uri, *above])

    def _kept(self, found: _Steps, through: Iterable[str]) -> _Steps:
        """A concept that was unticked in a group does not hand that group's target on."""
        refused = {each.details["target"] for uri in through for each in left_out(self._review.state(uri))}
        return {target: each for target, each in found.items() if target not in refused} if refused else found
