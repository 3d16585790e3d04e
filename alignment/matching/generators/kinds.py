"""Broad candidates: what the term's head word names, and the kind that its definition opens with."""

from collections.abc import Sequence

import numpy as np

from alignment.matching.generators.base import Collector, Features, Hits, quoted
from alignment.matching.generators.lexicon import Lexicon, heads
from alignment.matching.language.grammar import HEAD_FIRST
from alignment.matching.query import Phrase, Query, phrase
from alignment.model.candidate import Evidence


class Kinds:
    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon

    def propose(self, queries: Sequence[Query], allowed: np.ndarray | None) -> list[Hits]:
        headed = Collector(("head_kind",), 6, _explain_head, broad=True)
        defined = Collector(("defined_kind",), 5, _explain_definition, broad=True)
        kinds = [self._defined(query.defined) if query.defined else [] for query in queries]
        self._lexicon.lookup.prepare(each for phrases in kinds for each in phrases)
        for number, query in enumerate(queries):
            for each in query.phrases[:3]:
                for variant in self._lexicon.variants(each) if each.own else ():
                    for head in heads(variant) if len(variant.words) > 1 else ():
                        records, strengths = self._lexicon.naming(head)
                        headed.add(number, head, records, records, [strengths * (0.4 + 0.1 * len(head.words))])
            for each in kinds[number]:
                records, strengths = self._lexicon.naming(each)
                defined.add(number, each, records, records, [strengths * (0.35 + 0.05 * min(len(each.words), 2))])
        return [headed.hits(), defined.hits()]

    def _defined(self, group: Phrase) -> list[Phrase]:
        """The noun of a definition's first words, alone and with its neighbour, and the head of that noun."""
        if group.lang in HEAD_FIRST:  # some adjectives come first all the same
            nouns = (at for at, word in enumerate(group.words) if self._lexicon.lookup.is_noun(word, group.lang))
            words = group.words[next(nouns, 0) :][:2]
        else:
            words = group.words[-2:]
        pair = phrase(" ".join(words), group.lang)
        noun = heads(pair)[0]
        known = self._lexicon.lookup.knows(noun.text, noun.lang)
        return list(dict.fromkeys([pair, noun if known else heads(self._lexicon.variants(noun)[-1])[0]]))

    def describe(self, queries: Sequence[Query], query: np.ndarray, record: np.ndarray) -> Features:
        """Where no word is known, a look-alike deserves less trust than a broad answer."""
        lookup, labels = self._lexicon.lookup, [each.phrases[0] for each in queries]
        known = [np.mean([lookup.knows(word, each.lang) for word in each.words]) for each in labels]
        return {
            "words_known": np.array(known)[query],
            "head_known": np.array([lookup.knows(each.words[each.head], each.lang) for each in labels])[query],
            "is_compound": np.array([len(self._lexicon.variants(each)) > 1 for each in labels])[query],
            "is_english": np.array([each.lang == "en" for each in labels])[query],
        }


def _explain_head(kind: Phrase, record: int) -> Evidence:
    return Evidence("translation", f"the term names a kind of {quoted(kind)}")


def _explain_definition(kind: Phrase, record: int) -> Evidence:
    return Evidence("note", f"the term's note calls it {quoted(kind)}")
