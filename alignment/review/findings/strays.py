"""Links whose target lies in another part of the target vocabulary than those of their neighbours.

The ICCD team found it their most valuable step to compare each match with the facet and hierarchy of its category.
Here a target's fit is the share of the neighbours' targets under each of its ancestors, where near neighbours and
small branches count most. A link strays if it fits far worse than a namesake from another hierarchy, or hardly at all.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from alignment.model.candidate import Candidate
from alignment.model.concept import RecordType
from alignment.model.relation import Relation
from alignment.model.vocabulary import Vocabulary
from alignment.review.review import Review

LEAST_NEIGHBOURS = 4
ESTABLISHED = 30  # targets in the whole review, from which distant and mixed neighbours count too
STRAY = 0.4  # the score below which a link is reported
_AT_HOME = 0.75  # a link never strays if more than this share of its neighbours are in its hierarchy
_WIDER = 6.0  # how many neighbours the next wider category counts for
_SPECIFIC = 0.5  # how much more a small shared branch says than a large one
_FLOOR = 0.02  # the fit that a target is measured against even if it has no namesake
_WORDING = 3.0  # how much likelier a namesake is for each step by which its wording suits better
_LIKELY = 0.3  # the confidence from which a candidate of another name is proposed
_COMMON = 0.25  # how much likelier a namesake with many kinds is than one with none


@dataclass(frozen=True, slots=True)
class Stray:
    score: float  # from 0, the strangest, up to STRAY
    place: str  # the hierarchy or facet of the link's target
    category: str  # the source concept whose branch it is compared with; "" for the whole vocabulary
    home: str  # the hierarchy or facet that this branch leads to most
    neighbours: int  # the other targets of the branch
    at_home: int
    in_place: int
    better: str  # a target that fits the neighbours, if there is one


def neighbourhood(review: Review) -> "Neighbourhood":
    with review.lock:
        found = review.view(Neighbourhood)
        found.follow()
        return found


class Atlas:
    """The places, branch sizes and namesakes of a target vocabulary, each worked out when first needed."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._paths: dict[str, tuple[str, ...]] = {}

    def path(self, uri: str) -> tuple[str, ...]:
        """From the top down to the concept itself, by preferred parents."""
        if uri not in self._paths:
            self._paths[uri] = (*self._vocabulary.path(uri), uri)
        return self._paths[uri]

    def place(self, uri: str) -> str:
        """The nearest hierarchy name or facet. Where there are none, the top term."""
        path, named = self.path(uri), (RecordType.HIERARCHY, RecordType.FACET)
        return next((each for each in reversed(path) if self._vocabulary[each].type in named), path[0])

    def size(self, uri: str) -> int:
        return self._sizes[uri]

    def weight(self, uri: str) -> float:
        """1 for a branch that holds a twentieth of the vocabulary, more for smaller ones."""
        return float((len(self._vocabulary) / 20 / self.size(uri)) ** _SPECIFIC)

    def namesakes(self, uri: str) -> list[str]:
        """Concepts of other hierarchies that share a name with this one."""
        sharing = {other for name in names(self._vocabulary, uri) for other in self._by_name.get(name, ())}
        return sorted(other for other in sharing if self.place(other) != self.place(uri))

    @cached_property
    def _sizes(self) -> dict[str, int]:
        """Of each branch by preferred parents, added up from the leaves. Cycles are left as they are."""
        parent = {uri: each.uri for uri in self._vocabulary.concepts for each in self._vocabulary.parents(uri)[:1]}
        waiting, sizes = Counter(parent.values()), dict.fromkeys(self._vocabulary.concepts, 1)
        ready = [uri for uri in parent if uri not in waiting]
        for uri in ready:
            if above := parent.get(uri):
                sizes[above] += sizes[uri]
                waiting[above] -= 1
                if not waiting[above]:
                    ready.append(above)
        return sizes

    @cached_property
    def _by_name(self) -> dict[str, list[str]]:
        by_name = defaultdict(list)
        for uri, concept in self._vocabulary.concepts.items():
            for name in () if concept.obsolete else names(self._vocabulary, uri):
                by_name[name].append(uri)
        return {name: uris for name, uris in by_name.items() if len(uris) > 1}


@lru_cache(maxsize=1)
def _atlas(vocabulary: Vocabulary) -> Atlas:
    """Reviews mostly share their target."""
    return Atlas(vocabulary)


def names(vocabulary: Vocabulary, uri: str, kind: str = "") -> set[str]:
    """A concept's labels without case and qualifiers."""
    labels = vocabulary[uri].labels
    return {label.text.partition(" (")[0].casefold() for label in labels if kind in ("", label.kind)}


@dataclass(slots=True)
class _Tally:
    """Where the links of one source branch lead. A target counts once, however often it is used."""

    uses: Counter[str] = field(default_factory=Counter)
    under: Counter[str] = field(default_factory=Counter)  # the targets at or below each target concept

    def count(self, path: Sequence[str], step: int) -> None:
        self.uses[path[-1]] += step
        if self.uses[path[-1]] == max(step, 0):
            for above in path:
                self.under[above] += step
        if not self.uses[path[-1]]:
            del self.uses[path[-1]]


class Neighbourhood:
    """Follows the accepted links, branch by branch."""

    def __init__(self, review: Review) -> None:
        self._review = review
        self.atlas = _atlas(review.target)
        self._read = 0
        self._links: dict[str, list[tuple[str, Relation]]] = {}
        self._tallies: dict[str, _Tally] = defaultdict(_Tally)

    def follow(self) -> None:
        review = self._review
        for uri in {entry.source for entry in review.entries[self._read :] if entry.source in review.source}:
            now = review.accepted(uri)
            before, self._links[uri] = self._links.get(uri, []), now
            for links, step in ((before, -1), (now, 1)):
                for target in _placing(links):
                    self._count(uri, target, step)
        self._read = len(review.entries)

    def stray(self, source: str, target: str) -> Stray | None:
        """How a link strays from its neighbours, if it does. It need not be accepted yet."""
        with self._review.lock:
            # No link is its own neighbour.
            own = target in _placing(self._links.get(source, ()))
            if own:
                self._count(source, target, -1)
            try:
                return self._judge(source, target)
            finally:
                if own:
                    self._count(source, target, 1)

    def _judge(self, source: str, target: str) -> Stray | None:
        atlas, categories = self.atlas, self._categories(source)
        category = next((each for each in categories if len(self._tallies[each].uses) >= LEAST_NEIGHBOURS), None)
        if category is None:
            return None
        tally, place = self._tallies[category], atlas.place(target)
        if tally.under[place] > _AT_HOME * len(tally.uses):
            return None
        if len(self._tallies[""].uses) < ESTABLISHED and not self._speak_clearly(categories, category, target):
            return None
        fit = self._fit(categories, target)
        odds = {each: self._odds(source, each, target) for each in atlas.namesakes(target)}
        rival = max((self._fit(categories, each) * odds[each] for each in odds), default=0)
        score = (fit + _FLOOR / 10) / (rival + _FLOOR)
        if score >= STRAY:
            return None
        places = Counter(map(atlas.place, tally.uses))
        in_place = places.pop(place, 0)
        home = max(sorted(places), key=places.__getitem__)
        better = self._better(source, odds, max(fit, _FLOOR), place)
        return Stray(score, place, category, home, len(tally.uses), places[home], in_place, better)

    def _speak_clearly(self, categories: Sequence[str], category: str, target: str) -> bool:
        """Whether few neighbours are enough: they are near, and share a hierarchy or another facet."""
        tally = self._tallies[category]
        # In a flat list, everything is near.
        source = self._review.source
        near = categories.index(category) <= 2 if category else len(source.roots) == len(source)
        together = 2 * max(Counter(map(self.atlas.place, tally.uses)).values()) > len(tally.uses)
        facet, number = Counter(self.atlas.path(each)[0] for each in tally.uses).most_common(1)[0]
        return near and (together or (number > _AT_HOME * len(tally.uses) and facet != self.atlas.path(target)[0]))

    def _fit(self, categories: Sequence[str], target: str) -> float:
        path = [(above, self.atlas.weight(above)) for above in self.atlas.path(target)]
        fit, rest = 0.0, 1.0
        for category in categories:
            tally = self._tallies[category]
            if tally.uses:
                each = rest / (len(tally.uses) + _WIDER * bool(category))
                fit += each * sum(tally.under[above] * weight for above, weight in path)
                rest -= each * len(tally.uses)
        return fit

    def _better(self, source: str, odds: Mapping[str, float], least_fit: float, place: str) -> str:
        """The likeliest candidate or namesake from another place that fits the neighbours."""
        state, categories = self._review.state(source), self._categories(source)
        chances = {
            each.target: each.confidence
            for each in self._review.candidates(source)
            if each.target in odds or self._stands_alone(source, each)
        }
        for each in odds:
            chances[each] = chances.get(each, 0) + 0.1 * _WORDING ** self._suits(source, each)
        options = {
            each: fit * chance
            for each, chance in chances.items()
            if self.atlas.place(each) != place
            and not state.rejects(each)
            and each not in _placing(self._links.get(source, ()))
            and (fit := self._fit(categories, each)) * max(1, odds.get(each, 1)) > least_fit
        }
        return max(options, key=options.__getitem__, default="")

    def _stands_alone(self, source: str, candidate: Candidate) -> bool:
        """Whether more speaks for a candidate than a like spelling and its place among the neighbours."""
        if any(each.kind == "caution" for each in candidate.evidence):
            return False
        return candidate.confidence >= _LIKELY or bool(self._suits(source, candidate.target))

    def _odds(self, source: str, rival: str, target: str) -> float:
        """How much likelier a namesake is than the target, leaving the neighbours aside."""
        steps = [self._suits(source, each) for each in (rival, target)]
        if not any(steps):
            # Across languages the source's wording is no help. A name's main sense is the one that prefers it.
            vocabulary = self._review.target
            shared = names(vocabulary, rival) & names(vocabulary, target)
            steps = [bool(shared & names(vocabulary, each, "pref")) for each in (rival, target)]
        larger = self.atlas.size(rival) / self.atlas.size(target)
        return float(_WORDING ** (steps[0] - steps[1]) * larger**_COMMON)

    def _suits(self, source: str, target: str) -> int:
        """2 if the source bears the target's preferred name, 1 if another of its names, else 0."""
        own = {name.removesuffix("s") for name in names(self._review.source, source)}
        return sum(
            any(name.removesuffix("s") in own for name in names(self._review.target, target, kind))
            for kind in ("", "pref")
        )

    def _categories(self, source: str) -> list[str]:
        """The branches that a concept is in, from its own to the whole vocabulary."""
        return [source, *reversed(self._review.source.path(source)), ""]

    def _count(self, source: str, target: str, step: int) -> None:
        for category in self._categories(source):
            self._tallies[category].count(self.atlas.path(target), step)


def _placing(links: Sequence[tuple[str, Relation]]) -> set[str]:
    """The targets that show where a concept belongs. A related one may be anywhere."""
    return {target for target, relation in links if relation is not Relation.RELATED}
