"""Records that others have named for a term: through a shared link, or as a language model's choice.

No thesaurus that the ranker learns from has either, so `ranking.adjusting` weighs them by rule.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from alignment.matching import arrays
from alignment.matching.generators.base import Collector, Features, Hits
from alignment.matching.language.identifiers import canonical
from alignment.matching.query import Phrase, Query
from alignment.matching.target.tree import Tree
from alignment.model.candidate import Evidence
from alignment.model.relation import Relation
from alignment.model.vocabulary import Vocabulary

_SAME = (Relation.EXACT, Relation.CLOSE)
_CHOICES = (0.7, 0.15, 0.05)  # the chances that a model's first choices stand for
_NAMED_BY = 5  # a link that more records share names a class of them, such as their source


def build(target: Vocabulary, tree: Tree) -> arrays.Arrays:
    """The outside concepts that records are the same as."""
    links = [(number, each) for number, uri in enumerate(tree.uris) for each in target[uri].links]
    links = [(number, each) for number, each in links if each.relation in _SAME]
    return {
        "uris": arrays.pack(canonical(each.uri) for _, each in links),
        "records": np.array([number for number, _ in links], np.int32),
        "exact": np.array([each.relation is Relation.EXACT for _, each in links], bool),
    }


class Opinions:
    def __init__(self, tree: Tree, stored: Callable[[], arrays.Arrays]) -> None:
        self._tree, self._stored = tree, stored
        self._linked: Mapping[str, list[tuple[int, bool]]] | None = None

    def propose(self, queries: Sequence[Query], allowed: np.ndarray | None) -> list[Hits]:
        linked = Collector(("linked", *(f"linked_{each}" for each in Relation)), 10, _explain_link)
        chosen = Collector(("chosen",), len(_CHOICES), _explain_choice)
        for number, query in enumerate(queries):
            for link in query.links:
                records = self._records(link.uri)
                for record, exact in records if len(records) <= _NAMED_BY else ():
                    relation = Relation.CLOSE if link.relation is Relation.EXACT and not exact else link.relation
                    columns = [1 if relation in _SAME else 0.5, *(each is relation for each in Relation)]
                    linked.add(number, Phrase(link.uri, "", ()), [record], [record], columns)
            if query.choice:
                ranked = [self._tree.position[uri] for uri in query.choice.ranked if uri in self._tree.position]
                ranked = list(dict.fromkeys(ranked))[: len(_CHOICES)]
                who = Phrase("", "", (), given_by=query.choice.by)
                chosen.add(number, who, ranked, range(len(ranked)), [_CHOICES[: len(ranked)]])
        return [linked.hits(ranked_on=False), chosen.hits(ranked_on=False)]

    def describe(self, queries: Sequence[Query], query: np.ndarray, record: np.ndarray) -> Features:
        judged = np.zeros(len(query), bool)
        for number, each in enumerate(queries):
            if each.choice:
                rows = slice(*np.searchsorted(query, [number, number + 1]))
                judged[rows] = np.isin(record[rows], [self._tree.position.get(uri, -1) for uri in each.choice.shown])
        return {"chosen_from": judged}

    def _records(self, uri: str) -> list[tuple[int, bool]]:
        if self._linked is None:
            stored, linked = self._stored(), defaultdict(list)
            rows = zip(arrays.unpack(stored["uris"]), stored["records"].tolist(), stored["exact"].tolist(), strict=True)
            for other, record, exact in rows:
                linked[other].append((record, exact))
            self._linked = linked
        return self._linked.get(canonical(uri), [])


def _explain_link(link: Phrase, record: int) -> Evidence:
    return Evidence("link", f"both are linked to {canonical(link.text)}")


def _explain_choice(who: Phrase, place: int) -> Evidence:
    return Evidence("choice", f"the {('first', 'second', 'third')[place]} choice of {who.given_by}")
