"""Records that no label suggests, but a concept's place in its own hierarchy does."""

from collections.abc import Mapping, Sequence

import numpy as np

from alignment.matching import arrays
from alignment.matching.query import Query
from alignment.matching.target.tree import Tree

# By source URI, a concept's likeliest records so far, best first, each with a weight up to 1.
Leads = Mapping[str, Mapping[int, float]]
LEADS = 3
_COMMON = 3  # ancestors proposed for each family
_DOMAIN = 12  # branches proposed for all, as those that the vocabulary is about


class Kin:
    def __init__(self, queries: Sequence[Query], leads: Leads, tree: Tree) -> None:
        self._leads = leads
        self._parents = {each.uri: each.parents for each in queries}
        families: dict[str, dict[int, float]] = {}
        led = [each for each in queries if leads.get(each.uri)]
        for number, each in enumerate(led):
            if each.parents:
                families.setdefault(each.parents[0], {})[number] = 1.0
        likely = arrays.from_rows([leads[each.uri] for each in led], len(tree))
        likely = arrays.scale_rows(likely, np.maximum(likely.sum(axis=1), 1))
        members = arrays.from_rows(list(families.values()), len(led))
        under = likely @ tree.above
        self._domain = _domain(under.sum(axis=0), tree)
        votes = (members @ under).tocoo()
        share = votes.data / ((members @ likely.sum(axis=1))[votes.row] + 0.5)
        score = share * tree.specific[votes.col] * (votes.data > 1)
        best = np.flatnonzero((arrays.ranks(votes.row, score) < _COMMON) & (score > 0.08))
        heads = list(families)
        self._common: dict[str, dict[int, float]] = {}
        for row in best.tolist():
            self._common.setdefault(heads[votes.row[row]], {})[int(votes.col[row])] = float(np.sqrt(score[row]))

    def of(self, query: Query) -> dict[str, Mapping[int, float]]:
        """For each feature, the records that have it and their values."""
        parents = query.parents[:3]
        grandparents = [each for parent in parents[:1] for each in self._parents.get(parent, ())[:1]]
        return {
            "from_parent": {lead: 1 for each in parents for lead in list(self._leads.get(each, ()))[:LEADS]},
            "from_grandparent": {lead: 1 for each in grandparents for lead in list(self._leads.get(each, ()))[:2]},
            "from_siblings": self._common.get(parents[0], {}) if parents else {},
            "from_children": self._common.get(query.uri, {}),
            # A concept whose own family points somewhere has no need of the whole vocabulary's branches.
            "from_domain": {} if parents and parents[0] in self._common else self._domain,
        }


def _domain(votes: np.ndarray, tree: Tree) -> dict[int, float]:
    """The small branches that hold many of a vocabulary's leads."""
    score = np.sqrt(votes) * tree.specific**2 * (votes > 2)
    best = np.argpartition(-score, _DOMAIN)[:_DOMAIN] if len(score) > _DOMAIN else np.arange(len(score))
    return {record: float(score[record] / score.max()) for record in best.tolist() if score[record] > 0}
