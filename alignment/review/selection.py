"""What an export holds, and what it leaves out."""

from dataclasses import dataclass, replace
from typing import Literal, get_args

from alignment.model.decision import Decision
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.model.relation import Relation
from alignment.review.groups import confirmed
from alignment.review.history.state import ConceptState, Link, Stage
from alignment.review.inheritance.coverage import Derived, coverage, triple
from alignment.review.inheritance.minimal import Triple, expand
from alignment.review.review import Review

Mode = Literal["decided", "minimal", "expanded"]


@dataclass(frozen=True, slots=True)
class Selection:
    """In the vocabulary's order. Decisions on concepts that a new release removed stay, at the end."""

    mode: Mode
    links: tuple[Link, ...]
    derived: tuple[Derived, ...]  # only when expanded
    no_matches: tuple[Decision, ...]  # one for each concept
    rejections: tuple[Decision, ...]  # one for each pair and relation
    disputed: int  # links left out until they are settled
    covered: int  # concepts left out that have a derived link
    redundant: int  # decided links left out because they follow from others
    held: int  # decisions left out until it is known which term they are about
    notices: tuple[Notice, ...]


def select(review: Review, mode: Mode = "decided") -> Selection:
    if mode not in get_args(Mode):
        raise AlignmentError(f"“{mode}” is no kind of export. Choose decided, minimal or expanded.")
    with review.lock:
        covered, by_uri = coverage(review), review.states()
        states = [by_uri.pop(uri) for uri in review.source.concepts if uri in by_uri] + list(by_uri.values())
        links = decided = [link for state in states for link in state.links]
        cycles = []
        if mode == "minimal":
            reducer = covered.reducer()
            links = [link for link in decided if link.components or not reducer.redundant(triple(link))]
        if mode != "decided":
            for vocabulary, hierarchy, nodes in (
                (review.source, covered.inheritance.source, [link.source for link in decided]),
                (review.target, covered.inheritance.target, [link.target for link in decided]),
            ):
                cycles += [list(map(vocabulary.label, each)) for each in hierarchy.cycles(nodes)]
        derived = covered.all_derived()
        held = sum(len(each.opinions) for each in review.held())
    disputed = sum(len(state.disputes) for state in states)
    left_out = 0 if mode == "expanded" else len({each.source for each in derived})
    redundant = len(decided) - len(links)
    stale = sum(not _current(review, link) for link in links)
    counted = {
        "held-decisions": held,
        "left-out-disputed": disputed,
        "left-out-covered": left_out,
        "left-out-redundant": redundant,
        "included-stale": stale,
    }
    notices = [Notice(code, number=number, name=review.source.name) for code, number in counted.items() if number]
    notices += [Notice("links-in-a-cycle", labels=each) for each in cycles]
    return Selection(
        mode,
        tuple(links),
        tuple(derived) if mode == "expanded" else (),
        tuple(state.no_match for state in states if state.no_match),
        tuple(each for state in states for each in _rejections(state)),
        disputed,
        left_out,
        redundant,
        held,
        tuple(notices),
    )


def closure(review: Review) -> list[Derived]:
    """Every link that follows from the decided ones through groups and both hierarchies, unless it is ruled out."""
    with review.lock:
        covered = coverage(review)
        sources, targets = covered.inheritance.source, covered.inheritance.target
        decided = {triple(link): link for link in review.links()}
        unticked = {
            (below, remark.details["target"])
            for uri, state in review.states().items()
            for remark in confirmed.left_out(state)
            for below in sources.below(uri)
        }
        found = {
            link: Derived(link.source, link.target, decided[support], link.relation)
            for link, support in expand(decided, sources, targets).items()
            if (link.source, support.target) not in unticked or link.source == support.source
        }
        for each in (each for each in covered.all_derived() if each.group):
            found[Triple(each.source, each.relation, each.target)] = each
            higher = targets.above(each.target) - {each.target}
            for target in higher if each.relation in (Relation.EXACT, Relation.BROAD) else ():
                wider = replace(each, target=target, relation=Relation.BROAD)
                found.setdefault(Triple(each.source, Relation.BROAD, target), wider)
        return [
            each
            for link, each in sorted(found.items())
            if link not in decided
            and not review.state(link.source).rejects(link.target, link.relation)
            and review.state(link.source).stage not in (Stage.NO_MATCH, Stage.UNSURE, Stage.HELD)
        ]


def _current(review: Review, link: Link) -> bool:
    ends = [(review.source, link.source), *((review.target, uri) for uri in link.decision.targets)]
    return all(vocabulary.available(uri) for vocabulary, uri in ends)


def _rejections(state: ConceptState) -> list[Decision]:
    """Without repeats, and without those that would deny a piece of an accepted compound in the same file."""
    pieces = {
        (piece.uri, relation)
        for link in state.links
        if link.components
        for piece in link.decision.plain_links
        for relation in (None, piece.relation)
    }
    first: dict[object, Decision] = {}
    for each in state.rejections:
        if each.components or (each.target, each.rejected) not in pieces:
            first.setdefault((each.targets, each.rejected), each)
    return list(first.values())
