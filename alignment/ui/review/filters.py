"""The queue's filters as they appear in menus and in the page's address, and what they select."""

from collections.abc import Callable, Mapping, Sequence

from alignment.model.candidate import SURE
from alignment.model.decision import Creator, Verdict
from alignment.review import overview, team
from alignment.review.history.state import Stage
from alignment.review.inheritance.coverage import WAITING, coverage
from alignment.review.queue import Filter, Order, queue
from alignment.review.review import Review

NAMES = ("state", "confidence", "reviewer", "order", "text", "branch", "relation", "type", "lands", "check")

STATES = {
    "": "To decide",
    "improvable": "Might be improved",
    "second": "Second review",
    **{stage.value: stage.capitalize() for stage in Stage},
    "all": "All terms",
}
_CONFIDENCES = {
    "": ("Any confidence", 0.0, 1.0),
    "sure": (f"Sure: from {SURE:.0%}", SURE, 1.0),
    "likely": (f"Likely: 50–{SURE:.0%}", 0.5, SURE - 1e-9),
    "doubtful": ("Doubtful: under 50%", 0.0, 0.5 - 1e-9),
}
_ORDERS = {
    "": "Covers most first",
    Order.TREE.value: "In tree order",
    Order.CONFIDENT.value: "Surest first",
    Order.DOUBTFUL.value: "Most doubtful first",
    Order.LABEL.value: "A to Z",
    "state": "By state",
    "reviewer": "By reviewer",
}
MENUS = [
    {"name": "state", "label": "State", "options": list(STATES.items())},
    {"name": "confidence", "label": "Confidence", "options": [(key, each[0]) for key, each in _CONFIDENCES.items()]},
    {"name": "reviewer", "label": "Reviewer", "options": [("", "Any reviewer")]},
    {"name": "order", "label": "Order", "options": list(_ORDERS.items())},
]


def known(given: Mapping[str, str]) -> dict[str, str]:
    """The filters among an address's parameters, without values that no menu has."""
    menus: dict[str, Mapping[str, object]] = {"state": STATES, "confidence": _CONFIDENCES, "order": _ORDERS}
    return {name: value for name in NAMES if (value := given.get(name)) and value in menus.get(name, (value,))}


def ordered(review: Review, filters: Mapping[str, str]) -> list[str]:
    """The terms that pass, in any state. States change with every decision, so `state_test` is applied later."""
    order = filters.get("order", "")
    wanted = Filter(
        stages=(),
        branch=_branch(review, filters),
        confidence=_CONFIDENCES[filters.get("confidence", "")][1:],
        reviewer=Creator(name) if (name := filters.get("reviewer", "").strip()) else None,
        text=filters.get("text", ""),
    )
    uris = queue(review, wanted, Order.TREE if order in ("state", "reviewer") else Order(order or Order.SETTLES))
    if order == "state":
        stages, ranks = coverage(review).stages, list(Stage)
        uris.sort(key=lambda uri: ranks.index(stages[uri]))
    elif order == "reviewer":
        uris.sort(key=lambda uri: [each.creator.key for each in review.state(uri).opinions] or ["\U0010ffff"])
    links = [filters.get(name, "") for name in ("relation", "type", "lands")]
    return [uri for uri in uris if overview.has_link(review, uri, *links)] if any(links) else uris


def state_test(review: Review, filters: Mapping[str, str], reviewer: Creator | None) -> Callable[[str], bool]:
    state, stages = filters.get("state", ""), coverage(review).stages

    def to_decide(uri: str) -> bool:
        """A term on which this reviewer is unsure, or is disputed, now waits for somebody else."""
        if stages[uri] is Stage.OPEN:
            return True
        return stages[uri] in WAITING and not any(
            reviewer and each.creator.key == reviewer.key and (each.verdict is not Verdict.REJECT or disputed(uri))
            for each in review.state(uri).opinions
        )

    def disputed(uri: str) -> bool:
        return stages[uri] is Stage.DISPUTED

    if state == "improvable":
        return coverage(review).improvables().__contains__
    if state == "second":
        return lambda uri: team.awaits_second_review(review, uri, reviewer)
    return (lambda uri: state in ("all", stages[uri])) if state else to_decide


def is_shared_out(filters: Mapping[str, str]) -> bool:
    """Work is divided among reviewers. Someone who looks terms up gets them all, whoever else has them."""
    return "text" not in filters and filters.get("state", "") in ("", Stage.OPEN, "improvable", "second")


def scope(review: Review, filters: Mapping[str, str], languages: Sequence[str]) -> str:
    """In words, the filters that have no menu."""
    branch, lands = _branch(review, filters), filters.get("lands")
    parts = (
        "check" in filters and "Spot check",
        branch and review.source.label(branch, languages),
        filters.get("relation"),
        filters.get("type") and f"to a {filters['type']}",
        lands and f"→ {review.target.label(lands, languages)}",
    )
    return " ".join(each for each in parts if isinstance(each, str) and each)


def _branch(review: Review, filters: Mapping[str, str]) -> str:
    branch = filters.get("branch", "")
    return next(iter(review.source.find(branch)), branch) if branch else ""
