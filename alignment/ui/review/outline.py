"""The source vocabulary as a tree or a list, for jumping to a term."""

from collections.abc import Collection, Sequence

from alignment.review.history.state import Stage
from alignment.review.inheritance.coverage import WAITING, coverage
from alignment.review.review import Review
from alignment.ui.review.targets import Json


def tree(review: Review, parent: str | None, unfolded: Collection[str], languages: Sequence[str]) -> list[Json]:
    """The terms below a parent, or at the top, each with how much of its branch needs no more work."""
    source, stages = review.source, coverage(review).stages
    nodes = []
    for uri in source.children(parent) if parent else source.roots:
        members = [uri, *source.descendants(uri)]
        node = _node(review, uri, stages.get(uri, Stage.OPEN), languages)
        node |= {"total": len(members), "done": sum(stages.get(each) not in WAITING for each in members)}
        if uri in unfolded:
            node["nodes"] = tree(review, uri, set(unfolded) - {uri}, languages)
        nodes.append(node)
    return sorted(nodes, key=lambda node: node["label"].casefold())


def listing(review: Review, uris: Sequence[str], languages: Sequence[str]) -> list[Json]:
    source, stages = review.source, coverage(review).stages
    return [
        _node(review, uri, stages.get(uri, Stage.OPEN), languages)
        | {"hint": " ".join(source.label(each.uri, languages) for each in source.parents(uri)[:1])}
        for uri in uris
    ]


def _node(review: Review, uri: str, stage: Stage, languages: Sequence[str]) -> Json:
    return {"uri": uri, "label": review.groups.label(uri, review.source, languages), "standing": stage}
