"""Which relation the evidence for a pair speaks for.

These are rules, since experts' practices differ too much to learn from: one team calls "linen thread" an exact
match of "thread" where another says broad. Exact passes a link down to a whole branch, so it needs the most.
"""

from functools import partial

import numpy as np

from alignment.matching.generators.base import Features
from alignment.model.relation import Relation


def is_the_whole(features: Features) -> np.ndarray:
    """Pairs in which the record is what the term is a part of, or a kind of that. A buckle is no belt."""
    names_the_part = _strongest(features, "words_same_head", "translated_same_head", "head_sense", "sense") > 0.1
    near_the_whole = _inherited(features) | (features["parent_above"] > 0.3)
    return (features["is_part"] > 0) & near_the_whole & ~names_the_part & (features["words_whole"] < 0.9)


def _inherited(features: Features) -> np.ndarray:
    return (features["from_parent"] > 0) | (features["parent_same"] > 0.3)


def _strongest(features: Features, *names: str) -> np.ndarray:
    """The highest of some features. Those of a generator that did not run count as 0."""
    return np.max([np.zeros(len(features["lead"])), *(features[name] for name in names if name in features)], axis=0)


def suggest(features: Features) -> list[Relation]:
    strongest, inherited = partial(_strongest, features), _inherited(features)
    contained = strongest("words_part", "translated_part") > 0.5  # the record names a part of what the term says
    containing = strongest("words_within", "translated_within") > 0.6  # the record says that, and more
    all_words = strongest("words_whole", "translated_whole") > 0.45
    same_name = all_words | (strongest("sense") > 0.1) | (features["spelling"] > np.where(contained, 0.85, 0.6))
    # A concept with the very name of its parent's target is a heading, such as "vessels <by form>".
    heading = (features["parent_same"] > 0.5) & (features["has_qualifier"] > 0)
    # "Tools and weapons" is not exactly "tools", and as exact it would make tools of all the weapons below it.
    one_of_several = (features["is_list"] > 0) & (features["has_children"] > 0) & (features["words_whole"] < 0.89)
    # A grade of a material ("felt, 3 mm") is that material, and "joint repaired" records repairing.
    graded = (features["has_figures"] > 0) & (features["record_is_plural"] == 0) & ~inherited
    done = (features["is_participle"] > 0) & (features["record_is_gerund"] > 0)
    synonym = (strongest("meaning") > 0.8) & ~contained & ~inherited & ~containing
    above = (features["above_lead"] > 0) | (strongest("hypernym", "head_sense") > 0.1)
    general = above | (features["record_breadth"] > 0.3) & (features["has_parent"] > 0)
    rules = [
        (is_the_whole(features), Relation.RELATED),
        (heading, Relation.BROAD),
        (same_name & one_of_several, Relation.CLOSE),
        (containing & ~same_name & (features["below_rival"] > 0.5), Relation.NARROW),
        (same_name | graded | done | synonym, Relation.EXACT),
        (inherited | contained | general, Relation.BROAD),
        (np.ones(len(inherited), bool), Relation.CLOSE),
    ]
    return [rules[first][1] for first in np.argmax([applies for applies, _ in rules], axis=0).tolist()]
