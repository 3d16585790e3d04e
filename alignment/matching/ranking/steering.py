"""Let an accepted link lift its target for the terms with the same head, and for no others, with no rerun.

A term's kin are its variants, its heads, the parents that it is a kind of, and the other members of its nearest head.
Each gives its target a share of the confidence that the term's own candidates leave over.
"""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from alignment.matching.families.groups import Groups, Kind
from alignment.model.candidate import LOOK_ALIKE, Candidate, Evidence
from alignment.model.relation import Relation
from alignment.model.vocabulary import Vocabulary
from alignment.thesaurus.parts import is_part

Accepted = Callable[[str], Sequence[tuple[str, Relation]]]
WEIGHTS = Path(__file__).with_name("rankers") / "steering.json"
_LATEST = 20  # decided members of a group that have a say
_WITHIN = (Relation.EXACT, Relation.CLOSE, Relation.BROAD)


class Lift(NamedTuple):
    target: str
    share: float
    relation: Relation
    source: str  # whose link it is
    yields: bool = True  # to a confident candidate from another branch
    above: bool = False  # the term is a kind of the source, so the target's branch is likelier too


class Steering:
    def __init__(
        self,
        source: Vocabulary,
        target: Vocabulary,
        groups: Callable[[], Groups],
        accepted: Accepted,
        weights: Mapping[str, float] | None = None,
        apart: Callable[[str], bool] = lambda uri: False,
    ) -> None:
        """`groups` is not called before there is a link. `apart` tells a member that has its head's second meaning."""
        self._apart = apart
        self._source, self._target, self._groups, self._accepted = source, target, groups, accepted
        self._weights = weights or _shipped_weights()
        self._new: list[str] = []
        self._decided: dict[str, dict[str, None]] = defaultdict(dict)  # by head: its members with links, latest last
        self._any = False

    def follow(self, changed: Iterable[str]) -> None:
        """Note the terms whose links may have changed."""
        self._new += changed

    def lifts(self, uri: str) -> list[Lift]:
        self._catch_up()
        if not self._any or uri not in self._source:
            return []
        groups = self._groups()
        standard = groups.standard(uri)
        found = [*self._from_variants(uri, standard), *self._from_above(standard), *self._from_members(uri, standard)]
        strongest: dict[str, Lift] = {}
        for each in sorted(found, key=lambda lift: -lift.share):
            known = strongest.setdefault(each.target, each)
            strongest[each.target] = known._replace(above=True) if each.above else known
        # What a whole is says nothing of what its parts are.
        wholes = {member.whole for term in (uri, *groups.above(uri)) if (member := groups.members.get(term))}
        theirs = {target for whole in wholes for target, said in self._accepted(whole) if said is not Relation.BROAD}
        return [each for each in strongest.values() if each.target not in theirs]

    def steer(self, candidates: Sequence[Candidate], uri: str) -> list[Candidate]:
        lifts = self.lifts(uri)
        if not lifts:
            return list(candidates)
        found, chances = {each.target: each for each in candidates}, {e.target: e.confidence for e in candidates}
        for lift in reversed(lifts):
            below = [each for each in chances if lift.target in _ancestors(self._target, each)]
            if lift.above:
                chances = _favoured(chances, below, self._weights["branch"])
                for each in below:
                    found[each] = self._explained(found[each], lift, f"under “{self._target.label(lift.target)}”, ")
            # A candidate that says more than the lifted target keeps what it has.
            kept = [each for each in chances if each != lift.target] if lift.yields else below
            kept = [] if lift.relation is not Relation.BROAD else kept
            share = (
                lift.share * max(0.0, 1 - max((chances[each] for each in kept), default=0)) ** self._weights["yield"]
            )
            chances = {each: chance * (1 - share) for each, chance in chances.items()}
            chances[lift.target] = chances.get(lift.target, 0) + share
            own = found.get(lift.target, Candidate(lift.target, lift.relation, 0))
            found[lift.target] = self._explained(replace(own, relation=lift.relation), lift)
        steered = [replace(each, confidence=_capped(each, chances[target])) for target, each in found.items()]
        return sorted(steered, key=lambda each: -each.confidence)

    def _catch_up(self) -> None:
        new, self._new = self._new, []
        self._any = self._any or any(map(self._accepted, new))
        members = self._groups().members if self._any else {}
        for member in filter(None, map(members.get, new)):
            decided = self._decided[
                self._groups().standard(member.head) if member.kind is Kind.VARIANT else member.head
            ]
            decided.pop(member.uri, None)
            if self._accepted(member.uri) and not self._apart(member.uri):
                decided[member.uri] = None

    def _from_variants(self, uri: str, standard: str) -> Iterable[Lift]:
        members = self._groups().members
        others = [
            e for e in islice(reversed(self._decided.get(standard, {})), _LATEST) if members[e].kind is Kind.VARIANT
        ]
        for other in (each for each in (standard, *others) if each != uri):
            doubted = any(each != standard and members[each].doubt for each in (uri, other))
            for target, relation in self._accepted(other):
                yield Lift(target, self._weights["doubtful" if doubted else "variant"], relation, other)

    def _from_above(self, uri: str) -> Iterable[Lift]:
        """From the nearest head that has a link, and from the parents."""
        source, groups = self._source, self._groups()
        parents = [e.uri for e in source.parents(uri) if self._accepted(e.uri) and not is_part(source, uri, e)]
        doubted, heads = False, list[str]()
        while not heads and (member := groups.members.get(uri)):
            doubted, uri = doubted or bool(member.doubt), member.head
            heads = [uri] if self._accepted(uri) else []
        for each in dict.fromkeys((*parents, *heads)):
            share = self._weights[
                "doubtful" if doubted and each not in parents else "head" if each in heads else "parent"
            ]
            for target, relation in self._accepted(each):
                if relation in _WITHIN:
                    yield Lift(target, share, Relation.BROAD, each, above=True)

    def _from_members(self, uri: str, standard: str) -> Iterable[Lift]:
        """From the others under its head, and from those under the term itself."""
        members, weights = self._groups().members, self._weights
        own = members.get(standard)
        for head in (own.head, standard) if own else (standard,):
            latest = islice(reversed(self._decided.get(head, {})), _LATEST)
            others = [each for each in latest if each not in (uri, standard) and members[each].kind is not Kind.VARIANT]
            links = defaultdict(list)
            for other in others:
                for target, relation in self._accepted(other):
                    if relation in _WITHIN:
                        links[target].append((other, relation))
            for target, found in links.items():
                # An exact link is about its own term alone, until another member gets the same target.
                alike = [each for each, said in found if said is Relation.BROAD or members[each].kind is Kind.PART]
                shared = len(found) if alike else len(found) - 1
                if head == standard:
                    if shared:
                        yield Lift(target, weights["head"] * shared / len(others), Relation.EXACT, found[0][0])
                    continue
                assert own
                share = weights["members"] * shared / (len(others) + weights["unseen"]) or weights["one"] / len(others)
                share = min(share, weights["doubtful"]) if own.doubt else share
                yield Lift(
                    target, share, Relation.BROAD, found[0][0], yields=own.kind is not Kind.PART and len(alike) < 2
                )

    def _explained(self, candidate: Candidate, lift: Lift, opening: str = "") -> Candidate:
        guesses = tuple(each for each in candidate.evidence if each.kind != "hierarchy")
        why = Evidence("mapping", f"{opening}accepted for “{self._source.label(lift.source)}”")
        return replace(candidate, evidence=(*guesses, why))


def _favoured(chances: Mapping[str, float], chosen: Sequence[str], factor: float) -> dict[str, float]:
    """With the odds of some targets multiplied."""
    total = 1 + (factor - 1) * sum(chances.get(each, 0) for each in chosen)
    return {each: chance * (factor if each in chosen else 1) / total for each, chance in chances.items()}


def _capped(candidate: Candidate, chance: float) -> float:
    """Another term's link never makes a candidate sure, so that nothing is accepted in bulk on its word."""
    return min(chance, max(candidate.confidence, LOOK_ALIKE))


@lru_cache(maxsize=1 << 16)
def _ancestors(target: Vocabulary, uri: str) -> frozenset[str]:
    return frozenset(target.ancestors(uri))


@cache
def _shipped_weights() -> dict[str, float]:
    return dict(json.loads(WEIGHTS.read_text("utf-8"))["weights"])
