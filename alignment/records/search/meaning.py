"""Which concept a query means."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from alignment.matching.search import by_identifier
from alignment.model.relation import Relation
from alignment.records.search.spine import Spine, Start, Switches, Way
from alignment.records.terms import Node
from alignment.review.open_workspace import OpenWorkspace

_LEAST_SCORE = 0.45  # below this a label only shares some letters with the query
_AS_GOOD = 0.85  # of the best score
_OFFERED = 6
_DOWN = {
    Relation.EXACT: Way.EXACT,
    Relation.CLOSE: Way.CLOSE,
    Relation.NARROW: Way.BROAD,
    Relation.RELATED: Way.RELATED,
}


class Meaning(NamedTuple):
    starts: list[Start]  # concepts of the target first
    others: list[Node]  # what else the query might mean


def find(workspace: OpenWorkspace, spine: Spine, text: str, switches: Switches, languages: Sequence[str]) -> Meaning:
    """A local term leads where its reviewers have linked it. Only without a decision is the target searched."""
    target = spine.target
    if named := by_identifier(text, target):
        return Meaning([Start(Node(target.name, each.target)) for each in named], [])
    own = [
        Node(name, uri)
        for name, vocabulary in spine.locals.vocabularies.items()
        for uri in vocabulary.find(text)
        if not vocabulary[uri].obsolete
    ]
    if not own:
        own = [node for reading in spine.locals.read(text) for node in reading.concepts if not reading.concepts[1:]]
    starts = [Start(node) for node in sorted(own, key=lambda node: node.vocabulary != target.name)]
    if named is not None or any(_is_decided(spine, node) for node in own):
        return Meaning([*(step for start in starts for step in _linked(spine, start, switches)), *starts], [])
    found = _searched(workspace, spine, text, languages, own)
    return Meaning([*(Start(node) for node in found[:1]), *starts], found[1:])


def _linked(spine: Spine, start: Start, switches: Switches) -> Iterator[Start]:
    """A broad link leads to more than the term means, so it is never followed from here."""
    assert isinstance(start.node, Node)
    review, costs = spine.locals.review(start.node.vocabulary), switches.costs()
    for link in review.state(start.node.uri).links if review else ():
        way = _DOWN.get(link.relation)
        if way and way in costs and not link.components and link.target in spine.target:
            yield Start(Node(spine.target.name, link.target), way, start.node)


def _is_decided(spine: Spine, node: Node) -> bool:
    review = spine.locals.review(node.vocabulary)
    return review is None or review.state(node.uri).stage.finished


def _searched(
    workspace: OpenWorkspace, spine: Spine, text: str, languages: Sequence[str], own: Sequence[Node]
) -> list[Node]:
    """Of the concepts that fit about equally well, those that have records come first."""
    states = [review.state(x.uri) for x in own if (review := spine.locals.review(x.vocabulary))]
    inherited = {uri for node in own for relation, uri in spine.locals.links(node) if relation is Relation.BROAD}
    inherited |= {above for uri in inherited for above in spine.target.ancestors(uri)}
    found = [
        each
        for each in workspace.matcher(spine.target).search(text, _OFFERED, languages)
        if each.confidence >= _LEAST_SCORE and not any(state.rejects(each.target) for state in states)
    ]
    nodes = [(each.confidence, Node(spine.target.name, each.target)) for each in found if each.target not in inherited]
    best = max((score for score, _ in nodes), default=0)
    return [node for _, node in sorted(nodes, key=lambda x: not (x[0] >= _AS_GOOD * best and x[1] in spine.numbers))]
