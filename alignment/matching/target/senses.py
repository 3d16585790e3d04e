"""Ties between synsets and target records: which "belt" of the target is WordNet's "belt, a band round the waist"."""

import numpy as np
from scipy import sparse

from alignment.matching import arrays
from alignment.matching.language.text import stem
from alignment.matching.language.wordnets import Wordnets
from alignment.matching.query import content_words
from alignment.matching.target.bridge import Bridge
from alignment.matching.target.index import LabelIndex
from alignment.matching.target.tree import Tree

_ENOUGH = 12  # unambiguous ties that a branch needs before we learn from it


def build(wordnets: Wordnets, index: LabelIndex, tree: Tree, bridge: Bridge) -> dict[str, np.ndarray]:
    """A tie for each synset and record that share a name, with three measures of its strength."""
    shared: list[dict[int, float]] = []
    names: dict[str, dict[int, float]] = {}
    for synset in range(len(wordnets)):
        row: dict[int, float] = {}
        for word, affinity in wordnets.english(synset):
            if word not in names:
                entries = bridge.named(word).items()
                names[word] = {
                    int(index.record[each]): w * (1 if index.preferred[each] else 0.7) for each, w in entries
                }
            for record, weight in names[word].items():
                row[record] = row.get(record, 0) + affinity * weight
        shared.append(row)
    ties = arrays.from_rows(shared, len(tree))
    synsets, records = np.repeat(np.arange(len(wordnets)), np.diff(ties.indptr)), ties.indices
    above = step = wordnets.hypernyms
    for _ in range(14):
        step = (step @ wordnets.hypernyms) * 0.7
        above = above.maximum(step)
    measures = [
        np.tanh(ties.data),
        _gloss_agreement(wordnets, index, tree, bridge, above, synsets, records),
        _branch_agreement(tree, above, synsets, records),
    ]
    return {"starts": ties.indptr, "records": records, "measures": np.stack(measures, axis=1).astype(np.float32)}


def _gloss_agreement(
    wordnets: Wordnets,
    index: LabelIndex,
    tree: Tree,
    bridge: Bridge,
    above: sparse.csr_array,
    synsets: np.ndarray,
    records: np.ndarray,
) -> np.ndarray:
    """Words that the gloss and hypernyms share with the record's qualifier and ancestors."""

    def bag(text: str) -> dict[int, float]:
        words = (each for word in content_words(text, "en") for each in bridge.words(stem(word, "en")).items())
        return {word: index.rarity[word] * weight**3 for word, weight in words}

    tied, used = set(synsets.tolist()), set(above.indices.tolist())
    names = [bag(" ".join(w for w, _ in wordnets.english(s))) if s in used else {} for s in range(len(wordnets))]
    glosses = [bag(gloss) if synset in tied else {} for synset, gloss in enumerate(wordnets.glosses())]
    width = len(index.words)
    bags = arrays.from_rows(glosses, width)[synsets] * 0.7 + above[synsets] @ arrays.from_rows(names, width)
    return np.sqrt(arrays.unit_rows(bags).multiply(tree.context_words[records]).sum(axis=1))


def _branch_agreement(tree: Tree, above: sparse.csr_array, synsets: np.ndarray, records: np.ndarray) -> np.ndarray:
    """How well the two sets of ancestors go together, learnt from the names that mean one thing on both sides."""
    clear = (np.bincount(synsets)[synsets] == 1) & (np.bincount(records)[records] == 1)
    ours, theirs = (above > 0).astype(np.float32)[synsets], (tree.near > 0).astype(np.float32)[records]
    ours = ours[:, np.flatnonzero(ours[clear].sum(axis=0) >= _ENOUGH)]
    theirs = theirs[:, np.flatnonzero(theirs[clear].sum(axis=0) >= _ENOUGH)]
    together = (ours[clear].T @ theirs[clear]).toarray()
    expected = np.outer(ours[clear].sum(axis=0), theirs[clear].sum(axis=0)) / max(clear.sum(), 1)
    lift = np.log((together + 1) / (expected + 1)).astype(np.float32)
    ours, theirs = arrays.scale_rows(ours, ours.sum(axis=1)), arrays.scale_rows(theirs, theirs.sum(axis=1))
    agreement = np.zeros(len(synsets))
    for start in range(0, len(synsets), 8192):
        part = slice(start, start + 8192)
        agreement[part] = theirs[part].multiply(ours[part] @ lift).sum(axis=1)
    return 1 / (1 + np.exp(-2 * agreement))
