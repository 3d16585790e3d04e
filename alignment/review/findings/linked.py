"""The terms that are linked to each target."""

from collections import defaultdict

from alignment.model.relation import Relation
from alignment.review.review import Review


def linked(review: Review) -> "Linked":
    """Up to date with what the review has read."""
    with review.lock:
        found = review.view(Linked)
        found.follow()
        return found


class Linked:
    def __init__(self, review: Review) -> None:
        self._review, self._read = review, 0
        self.sources: dict[str, set[str]] = defaultdict(set)  # by target
        self.exact: dict[str, set[str]] = defaultdict(set)  # those of them that are exact
        self._links: dict[str, list[tuple[str, Relation]]] = {}

    def follow(self) -> None:
        review = self._review
        for uri in {entry.source for entry in review.entries[self._read :] if entry.source in review.source}:
            for target, _ in self._links.get(uri, ()):
                self.sources[target].discard(uri)
                self.exact[target].discard(uri)
            self._links[uri] = review.accepted(uri)
            for target, relation in self._links[uri]:
                self.sources[target].add(uri)
                if relation is Relation.EXACT:
                    self.exact[target].add(uri)
        self._read = len(review.entries)
