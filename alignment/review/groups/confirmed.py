"""What the log says about groups, and which links follow from it for members that nobody decided.

A confirmation is a remark in the batch of its decisions. It names the target. It stands on the head or, if that got no
link itself, on a ticked member. It lists no members, so one that a later import adds is covered like any other.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from alignment.matching.families.groups import Kind
from alignment.model.concept import LinkKind
from alignment.model.decision import Decision, Verdict
from alignment.model.relation import Relation
from alignment.model.vocabulary import reachable
from alignment.review.history.state import ConceptState, Link, Stage
from alignment.review.inheritance.rules import Inheritance
from alignment.review.review import Review

CONFIRMED, LEFT_OUT = "group", "not-in-group"  # topics of remarks
WITHIN = (Relation.EXACT, Relation.CLOSE, Relation.BROAD)  # a head's links that give its kinds a broad one


class Cover(NamedTuple):
    """A link that a confirmed group hands to those below one of its terms, or below its word."""

    head: str  # of the group
    support: Link
    relation: Relation  # for variants; all others get broad


def left_out(state: ConceptState) -> list[Decision]:
    return [each for each in state.remarks if each.topic == LEFT_OUT]


def refuses(state: ConceptState, target: str, relation: Relation = Relation.BROAD) -> bool:
    """Whether someone has rejected or doubted this link, or unticked the term in a group with this target."""
    if not state.opinions and not state.remarks:
        return False
    return (
        state.rejects(target, relation)
        or any(each.verdict is Verdict.UNSURE and each.target in (None, target) for each in state.opinions)
        or any(each.details.get("target") == target for each in left_out(state))
    )


class Confirmations:
    """Follows the confirmations of a review. It reads the groups only once there is one."""

    def __init__(self, review: Review, inheritance: Inheritance) -> None:
        self._review, self._inheritance = review, inheritance
        self._anchors: dict[str, set[str]] = defaultdict(set)  # by head: the terms whose remarks confirm it
        self._watched: dict[str, set[str]] = defaultdict(set)  # by term: the heads whose confirmations rest on it
        self._covers: dict[str, dict[str, list[Cover]]] = defaultdict(dict)  # by place, then by head
        self._places: dict[str, dict[str, list[Cover]]] = {}  # the same, by head and then by place
        self._split: set[str] = set()
        self._ticked: dict[str, dict[str, None]] = defaultdict(dict)  # by batch

    def __bool__(self) -> bool:
        return bool(self._anchors)

    def follow(self, changed: Collection[str]) -> list[str]:
        """Take in the terms whose state has changed. Returns the members whose derived links may have."""
        for entry in (entry for uri in changed for entry in self._review.history(uri)):
            if entry.origin.kind == CONFIRMED and entry.verdict.relation:
                self._ticked[entry.batch][entry.source] = None
        for uri in changed:
            for remark in self._review.state(uri).remarks:
                if remark.topic == CONFIRMED:
                    head = self._head(remark)
                    self._anchors[head].add(uri)
                    for each in (uri, *self._ticked[remark.batch]):
                        self._watched[each].add(head)
        if not self:
            return []
        groups, tops = self._review.groups, dict.fromkeys(changed)
        for head in {head for uri in changed for head in self._watched.get(uri, ())}:
            tops |= dict.fromkeys(self._renew(head))
        for uri in changed:
            for each in (uri, groups.standard(uri)):
                tops |= dict.fromkeys(groups.parts_of(each))
        return reachable("", lambda each: groups.under(each) if each else tops)

    def targets(self, head: str) -> list[str]:
        """The targets that a head is confirmed with."""
        return list(dict.fromkeys(each.support.target for each in self._places.get(head, {}).get(head, ())))

    def is_split(self, head: str) -> bool:
        return head in self._split

    def covering(self, uri: str) -> list[Cover]:
        """For an undecided term, what the nearest confirmed group above it hands down, if nothing stands between."""
        if not self:
            return []
        members, path, variant = self._review.groups.members, [uri], True
        while (member := members.get(path[-1])) and not member.doubt and not self.is_ruled_out(member.uri):
            variant = variant and member.kind is Kind.VARIANT
            if member.head in self._split and not variant:
                break
            if by_head := self._covers.get(member.head):
                covers = by_head.get(member.head) or [each for found in by_head.values() for each in found]
                if not variant:
                    covers = [each._replace(relation=Relation.BROAD) for each in covers if each.relation in WITHIN]
                passing = {each.support.target: each for each in covers if self._passes(each, path)}
                return list(passing.values())
            path.append(member.head)
        return []

    def is_ruled_out(self, uri: str) -> bool:
        """Whether a reviewer has stopped inheritance at a member, or ruled against what its place in a group says."""
        if not self._review.state(uri).remarks:
            return False
        member = self._review.groups.members[uri]
        for link in self._inheritance.parent_links(uri):
            if link.ruling and link.parent == (member.head if link.kind is LinkKind.PART else member.whole):
                return True
        return bool(self._inheritance.stop(uri))

    def is_left_out(self, uri: str, head: str) -> bool:
        """Whether it was unticked in this group, or in one nested between the two."""
        remarks = left_out(self._review.state(uri))
        if not remarks:
            return False
        above = self._review.groups.above(uri)
        higher = above[above.index(head) + 1 :] if head in above else []
        return any(self._today(each.details["head"]) not in higher for each in remarks)

    def names_whole(self, uri: str, target: str) -> bool:
        """Whether the target is that of the whole which this term is a part of."""
        member = self._review.groups.members.get(uri)
        if not member or not member.whole:
            return False
        links = self._review.state(member.whole).links
        return any(each.target == target and each.relation in (Relation.EXACT, Relation.CLOSE) for each in links)

    def _passes(self, cover: Cover, path: Sequence[str]) -> bool:
        target, above = cover.support.target, self._inheritance.target.above
        for uri in path:
            state = self._review.state(uri)
            if self.names_whole(uri, target) or refuses(state, target, cover.relation):
                return False
            if state.remarks and self.is_left_out(uri, cover.head):
                return False
            # A head on the way that was decided alone must lie within the target too.
            within = any(each.relation in WITHIN and target in above(each.target) for each in state.links)
            if state.stage is not Stage.OPEN and not (state.stage is Stage.MAPPED and within):
                return False
        return True

    def _renew(self, head: str) -> Iterable[str]:
        """Read a head's confirmations again. Returns the places where they now hand down something else."""
        places: dict[str, list[Cover]] = defaultdict(list)
        split = False
        remarks = [each for uri in sorted(self._anchors[head]) for each in self._review.state(uri).remarks]
        for remark in (each for each in remarks if each.topic == CONFIRMED and self._head(each) == head):
            details = dict(remark.details)
            on_head = not details["head"]
            ticked = sorted(uri for uri in self._ticked[remark.batch] if not (on_head and uri == remark.source))
            ticked.sort(key=remark.source.__ne__)
            links = [link for uri in ticked if (link := self._link(uri, details["target"]))]
            if details["split"]:
                split = split or bool(links)
            elif on_head:
                if not (own := self._link(remark.source, details["target"])):
                    continue
                places[head].append(Cover(head, own, _plain(own)))
            elif links:
                # A term that has taken the word's place since is no kind of the word, so only broad is certain.
                places[head].append(Cover(head, links[0], Relation.BROAD))
            for link in links:
                places[link.source].append(Cover(head, link, _plain(link)))
        targets, above = {each.support.target for each in places.get(head, ())}, self._inheritance.target.above
        split = split or (bool(targets) and not any(targets <= above(each) for each in targets))
        before, self._places[head] = self._places.get(head, {}), dict(places)
        changed = [place for place in before.keys() | places.keys() if before.get(place) != places.get(place)]
        for place in changed:
            self._covers[place].pop(head, None)
            if place in places:
                self._covers[place][head] = places[place]
        if split != (head in self._split):
            self._split ^= {head}
            changed.append(head)
        return changed

    def _link(self, uri: str, target: str) -> Link | None:
        state = self._review.state(uri)
        standing = uri in self._review.source and state.stage is Stage.MAPPED
        return next((each for each in state.links if each.target == target), None) if standing else None

    def _head(self, remark: Decision) -> str:
        groups, head = self._review.groups, self._today(remark.details["head"] or remark.source)
        if remark.details["split"] and not groups.under(head) and remark.source in groups.members:
            return groups.members[remark.source].head  # it has a new URI, and must not lose its second sense
        return head

    def _today(self, head: str) -> str:
        """A later import may add a term for what was a word, or a plainer variant of what was the head."""
        groups = self._review.groups
        while (member := groups.members.get(head)) and member.kind is Kind.VARIANT and not member.doubt:
            head = member.head
        return head if groups.is_word(head) else groups.moved.get(head, head)


def _plain(link: Link) -> Relation:
    return link.decision.plain_links[0].relation if link.components else link.relation
