"""How much of the open work lies under each head."""

from collections import Counter
from collections.abc import Iterable, Mapping

from alignment.review.groups.confirmed import left_out
from alignment.review.history.state import Stage
from alignment.review.review import Review


class Reach:
    """Counts the open members that an answer for a head would cover, in terms and in objects."""

    def __init__(self, review: Review, stages: Mapping[str, Stage]) -> None:
        self._review, self._stages, self._groups = review, stages, review.groups
        self.terms: Counter[str] = Counter()
        self.objects: Counter[str] = Counter()
        self._given: dict[str, tuple[int, int]] = {}  # what each member adds to its head
        self._openers: dict[str, str] = {}  # by head
        self.opened: dict[str, str] = {}  # by term: the head that is asked about when the queue comes to it
        members = self._groups.members
        tops = [head for head in self._groups.heads if head not in members]
        for uri in (uri for head in tops for uri in reversed(self._groups.family(head))):
            self._give(uri)
        for head in self._groups.heads:
            self._choose_opener(head)

    def update(self, uris: Iterable[str]) -> None:
        """After these terms' stages or remarks have changed."""
        members, heads = self._groups.members, set()
        for uri in uris:
            heads.add(uri)
            while uri in members and self._give(uri):
                heads.add(uri := members[uri].head)
        for head in heads:
            self._choose_opener(head)

    def _give(self, uri: str) -> bool:
        member = self._groups.members[uri]
        terms = objects = 0
        if not member.doubt and not left_out(self._review.state(uri)):
            terms, objects = self.terms.get(uri, 0), self.objects.get(uri, 0)
            if self._stages.get(uri) is Stage.OPEN:
                terms, objects = terms + 1, objects + self._review.source.counts.get(uri, 0)
        before = self._given.get(uri, (0, 0))
        if before == (terms, objects):
            return False
        self._given[uri] = terms, objects
        self.terms[member.head] += terms - before[0]
        self.objects[member.head] += objects - before[1]
        return True

    def _choose_opener(self, head: str) -> None:
        """A word is not in the queue, nor is a term that was decided alone. Its commonest open member stands for it."""
        self.opened.pop(self._openers.pop(head, ""), None)
        if self.terms.get(head, 0) < 2 or self._stages.get(head, Stage.MAPPED) is not Stage.MAPPED:
            return
        counts, stages = self._review.source.counts, self._stages
        members = [e for e in self._groups.under(head) if stages.get(e) is Stage.OPEN and self._given.get(e, (0,))[0]]
        if members:
            self._openers[head] = opener = max(members, key=lambda uri: counts.get(uri, 0))
            self.opened[opener] = head
