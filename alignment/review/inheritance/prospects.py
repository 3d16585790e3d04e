"""How much of the open work lies below each undecided concept of the stated hierarchy."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping

from alignment.model.vocabulary import reachable
from alignment.review.history.state import Stage
from alignment.review.inheritance.descent import Descent
from alignment.review.inheritance.minimal import Hierarchy


class Prospects:
    """Counts the open concepts that an exact or broad link above them would cover, in terms and in objects."""

    def __init__(
        self,
        hierarchy: Hierarchy,
        descent: Descent,
        stages: Mapping[str, Stage],
        counts: Mapping[str, int],
        settled: Callable[[str, str], bool],
    ) -> None:
        """`settled` says whether an ancestor's link would leave a concept nothing to ask.

        Without it, the widest headings would be asked first, which cover most and say least.
        """
        self._settled = settled
        self._hierarchy, self._descent, self._stages, self._counts = hierarchy, descent, stages, counts
        self.terms: Counter[str] = Counter()
        self.objects: Counter[str] = Counter()
        self._settled_by: dict[str, list[str]] = {}
        self.update(stages)

    def update(self, uris: Iterable[str]) -> None:
        """After these concepts' stages or parents have changed."""
        by_parents: dict[tuple[str, ...], list[str]] = {}
        for uri in uris:
            self._add(uri, self._settled_by.pop(uri, ()), -1)
            if self._stages[uri] is Stage.OPEN and (parents := tuple(self._hierarchy.parents(uri))):
                if parents not in by_parents:
                    by_parents[parents] = self._undecided(parents)
                self._settled_by[uri] = [each for each in by_parents[parents] if self._settled(uri, each)]
                self._add(uri, self._settled_by[uri], 1)

    def _add(self, uri: str, ancestors: Iterable[str], step: int) -> None:
        objects = step * self._counts.get(uri, 0)
        for ancestor in ancestors:
            if ancestor != uri:
                self.terms[ancestor] += step
                self.objects[ancestor] += objects

    def _undecided(self, parents: tuple[str, ...]) -> list[str]:
        """These concepts and their ancestors, short of any that pass links on."""
        up, supports = self._hierarchy.parents, self._descent.supports
        above = reachable("", lambda each: parents if not each else () if supports(each) else up(each))
        return [each for each in above if not supports(each)]
