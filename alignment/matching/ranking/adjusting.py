"""What moves a candidate's confidence by rule, since the training data has too little of it to learn from."""

import numpy as np

from alignment.matching.arrays import per_group
from alignment.matching.generators.base import Features
from alignment.model.candidate import LOOK_ALIKE

_LINK = 0.8  # the share of a term's chance that goes to the records with the same outside link
_MODEL = 0.5  # the share that follows a language model's ordering


def only_alike(features: Features) -> np.ndarray:
    """Pairs that are spelled alike with neither a shared language nor a translation of the term to vouch for them."""
    listed = np.maximum(features["translated_listed"], features["sense"] * (1 - features["one_word"]))
    vouchers = features["words_own_language"], listed, features["dictionary"], features["gloss_whole"]
    return (np.maximum(features["words"], features["spelling"]) > 0.3) & (np.max(vouchers, axis=0) == 0)


def by_choice(chance: np.ndarray, features: Features, query: np.ndarray) -> np.ndarray:
    """A model's ordering moves the candidates that it saw. It can take "sure" away, and never gives it."""
    chosen = features["chosen"].astype(float)
    mixed = (1 - _MODEL) * chance + _MODEL * chosen
    first = (chosen > 0) & (chosen == per_group(np.maximum, chosen, query))
    moved = np.where(first, np.maximum(chance, np.minimum(mixed, LOOK_ALIKE)), mixed)
    return np.where((features["chosen_from"] > 0) | (chosen > 0), moved, chance)


def by_links(chance: np.ndarray, features: Features, query: np.ndarray) -> np.ndarray:
    """A record with the term's outside link comes first. It is sure only if the words speak for it too."""
    linked = features["linked"].astype(float)
    share = _LINK * per_group(np.maximum, linked, query)
    claim = linked * (chance + 0.05)
    return (1 - share) * chance + share * claim / np.maximum(per_group(np.add, claim, query), 1e-9)
