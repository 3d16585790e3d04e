"""A term's family as a reviewer sees it before answering for all of it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from alignment.matching.families.groups import Groups, Kind, Member
from alignment.model.notice import Notice
from alignment.model.vocabulary import Vocabulary
from alignment.review.groups.confirmed import refuses
from alignment.review.history.state import Stage
from alignment.review.inheritance.coverage import Best, coverage
from alignment.review.review import Review

UNDECIDED = (Stage.OPEN, Stage.COVERED)


class Head(NamedTuple):
    key: str
    label: str
    terms: int  # its members, nested ones included


@dataclass(frozen=True, slots=True)
class Row:
    uri: str
    label: str
    count: int  # objects
    kind: Kind  # towards the family's head
    via: str  # the label of its nearest head, if that is a member too
    reason: Notice
    doubt: Notice | None
    stage: Stage
    better: Best | None  # a candidate of its own that says more than the family's target
    left_out: bool  # someone unticked it
    tickable: bool  # undecided, and nobody has refused it this target
    ticked: bool  # what to propose


@dataclass(frozen=True, slots=True)
class Family:
    head: str
    label: str
    is_term: bool
    heads: tuple[Head, ...]  # all that the term belongs to or heads, nearest first
    terms: int  # all members
    objects: int  # of the head and all members
    waiting: int  # undecided members that nobody has unticked
    doubtful: int  # of those, the ones that get no link unless they are ticked
    targets: tuple[str, ...]  # that the family is confirmed with
    split: bool
    rows: tuple[Row, ...]  # one page: those that wait come first, then the commonest


def family(
    review: Review,
    uri: str,
    head: str = "",
    target: str = "",
    start: int = 0,
    size: int = 30,
    languages: Sequence[str] = (),
    shown: Collection[str] = (),
) -> Family | None:
    """The family to show with a term, or the one of `head`. `target` is what the reviewer is about to give it.

    The members that are `shown` already get their rows too, even if an answer has moved them off the page.
    """
    with review.lock:
        groups, source, covered = review.groups, review.source, coverage(review)
        keys = [uri] * bool(groups.under(uri)) + groups.above(uri)
        head = head or covered.opens(uri) or next(iter(keys), "")
        if not groups.under(head):
            return None
        listing = review.view(_Listings).of(head)
        confirmed = covered.confirmations.targets(head)
        best = None if target or confirmed else covered.best(head)
        target = target or next(iter(confirmed), best.target if best else "")
        page = listing.uris[start : start + size]
        page += [each for each in shown if each not in page and head in groups.above(each)]
        return Family(
            head,
            groups.label(head, source, languages),
            not groups.is_word(head),
            tuple(Head(e, groups.label(e, source, languages), len(review.view(_Listings).members(e))) for e in keys),
            len(listing.uris),
            listing.objects,
            listing.waiting,
            listing.doubtful,
            tuple(confirmed),
            covered.confirmations.is_split(head),
            tuple(_row(review, each, head, target, listing, languages) for each in page),
        )


def reason(groups: Groups, member: Member, source: Vocabulary) -> Notice:
    return Notice(f"group-reason-{member.reason}", head=groups.label(member.head, source))


def doubt(groups: Groups, member: Member, source: Vocabulary) -> Notice | None:
    return Notice(f"group-doubt-{member.doubt}", head=groups.label(member.head, source)) if member.doubt else None


class _Listing(NamedTuple):
    uris: list[str]
    objects: int
    waiting: int
    doubtful: int
    doubts: dict[str, str]  # by member: itself, or the doubtful member that it hangs from
    out: set[str]


class _Listings:
    """A large family is sorted once, and counted again only after something was recorded."""

    def __init__(self, review: Review) -> None:
        self._review, self._read = review, -1
        self._members: dict[str, list[str]] = {}
        self._doubts: dict[str, dict[str, str]] = {}
        self._listings: dict[str, _Listing] = {}

    def members(self, head: str) -> list[str]:
        if head not in self._members:
            groups, counts = self._review.groups, self._review.source.counts
            uris, doubts = groups.family(head), self._doubts.setdefault(head, {})
            for uri in uris:
                member = groups.members[uri]
                if cause := uri if member.doubt else doubts.get(member.head):
                    doubts[uri] = cause
            # Where no counts tell, doubtful members and those with families of their own need a look most.
            self._members[head] = sorted(
                uris, key=lambda uri: (-counts.get(uri, 0), not groups.members[uri].doubt, -len(groups.under(uri)))
            )
        return self._members[head]

    def of(self, head: str) -> _Listing:
        review = self._review
        if self._read != len(review.entries):
            self._read, self._listings = len(review.entries), {}
        if head not in self._listings:
            covered, uris, counts = coverage(review), self.members(head), review.source.counts
            stages, doubts, out = covered.stages, self._doubts[head], set[str]()
            for uri in review.states().keys() & uris:
                if covered.confirmations.is_left_out(uri, head):
                    out.update((uri, *review.groups.family(uri)))
            waiting = [uri for uri in uris if stages[uri] in UNDECIDED and uri not in out]
            rest = [uri for uri in uris if stages[uri] not in UNDECIDED or uri in out]
            objects = sum(counts.get(uri, 0) for uri in (head, *uris))
            doubtful = sum(uri in doubts and stages[uri] is Stage.OPEN for uri in waiting)
            self._listings[head] = _Listing(waiting + rest, objects, len(waiting), doubtful, doubts, out)
        return self._listings[head]


def _row(review: Review, uri: str, head: str, target: str, listing: _Listing, languages: Sequence[str]) -> Row:
    groups, source, covered = review.groups, review.source, coverage(review)
    member, stage = groups.members[uri], covered.stages[uri]
    cause = listing.doubts.get(uri)
    why = doubt(groups, member, source)
    if cause and not why:
        why = Notice("group-doubt-nested", head=source.label(cause, languages))
    if not why and member.kind is not Kind.VARIANT and covered.confirmations.is_split(head):
        why = Notice("group-doubt-two-senses", head=groups.label(head, source, languages))
    out = uri in listing.out
    refused = (refuses(review.state(uri), target) and not out) or covered.confirmations.names_whole(uri, target)
    tickable = stage in UNDECIDED and not refused
    above = groups.above(uri)
    # The terms under a member with a better target wait with it, so that its own answer can still reach them.
    chain = [uri, *(each for each in above[: above.index(head)] if covered.stages.get(each) in UNDECIDED)]
    offers = (covered.better(each, [target]) for each in chain if target and stage in UNDECIDED)
    better = next(filter(None, offers), None)
    # A member that only echoes the head's first candidate, which the reviewer has passed over, has none of its own.
    if better and (first := covered.ranked(head)) and first.target == better.target:
        better = None
    # What a nearer group or a parent has given it says more than this family would. A wider group's link says less.
    wider, within = (head, *groups.above(head)), covered.inheritance.target.above(target)
    nearer = [each for each in covered.derived(uri) if each.group not in wider and each.target not in {target, *within}]
    if nearer and not better:
        better = Best(nearer[0].target, nearer[0].relation, 1.0)
    kind = groups.kind_within(uri, head)
    # Nothing tells yet whether it has a better target, so it gets a link that can still be improved.
    unranked = review.results.unfinished and uri not in review.results.lines and kind is not Kind.VARIANT
    return Row(
        uri,
        source.label(uri, languages),
        source.counts.get(uri, 0),
        kind,
        source.label(member.head, languages) if member.head != head else "",
        reason(groups, member, source),
        why,
        stage,
        better,
        out,
        tickable,
        tickable and not (why or better or out or unranked),
    )
