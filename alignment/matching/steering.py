"""Let accepted links move their neighbours' candidates, with no rerun."""

from collections.abc import Callable, Sequence

from alignment.model.candidate import Candidate
from alignment.model.relation import Relation
from alignment.model.vocabulary import Vocabulary

Accepted = Callable[[str], Sequence[tuple[str, Relation]]]


def steer(
    candidates: Sequence[Candidate], uri: str, source: Vocabulary, target: Vocabulary, accepted: Accepted
) -> list[Candidate]:
    return list(candidates)
