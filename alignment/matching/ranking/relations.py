"""Which relation the evidence for a pair speaks for.

These are rules, since experts' practices differ too much to learn from: one team calls "linen thread" an exact
match of "thread" where another says broad. Exact passes a link down to a whole branch, so it is suggested only when
every word of the term is accounted for.
"""

from functools import partial

import numpy as np

from alignment.matching.generators.base import Features
from alignment.model.relation import Relation


def is_the_whole(features: Features) -> np.ndarray:
    """Pairs in which the record is what the term is a part of, or a kind of that. A buckle is no belt."""
    names_the_part = _strongest(features, "words_same_head", "translated_same_head", "head_sense", "sense") > 0.1
    names_the_part |= _strongest(features, "head_kind", "dictionary", "gloss_same") > 0.2
    near_the_whole = _inherited(features) | (features["parent_above"] > 0.3)
    return (features["is_part"] > 0) & near_the_whole & ~names_the_part & (features["words_whole"] < 0.9)


def misleads_below(features: Features) -> np.ndarray:
    """Pairs in which many terms would inherit the record, though their own likely records lie outside it."""
    return (features["heirs_mass"] >= 3) & (features["heirs_inside"] < 0.25)


def _inherited(features: Features) -> np.ndarray:
    return (features["from_parent"] > 0) | (features["parent_same"] > 0.3)


def _strongest(features: Features, *names: str) -> np.ndarray:
    """The highest of some features. Those of a generator that did not run count as 0."""
    return np.max([np.zeros(len(features["lead"])), *(features[name] for name in names if name in features)], axis=0)


def suggest(features: Features) -> list[Relation]:
    strongest, inherited = partial(_strongest, features), _inherited(features)
    says_less = strongest("words_less", "translated_less", "gloss_less") > 0.45  # it leaves out a word of the term
    says_more = strongest("words_within", "translated_within", "gloss_within") > 0.6
    is_a_kind = strongest("head_kind", "head_sense") > 0.15
    is_a_kind |= (features["gloss_kind_whole"] > 0.8) | (features["defined_kind"] > 0.2)
    named = _named(features, says_less) | _named_by_others(features, says_less | is_a_kind)
    # A concept with the very name of its parent's target is a heading, such as "vessels <by form>".
    heading = (features["parent_same"] > 0.5) & (features["has_qualifier"] > 0)
    # "Tools and weapons" is not exactly "tools", and as exact it would make tools of all the weapons below it.
    one_of_several = (features["is_list"] > 0) & (features["words_whole"] < 0.89)
    one_of_several &= np.where(named, features["has_children"] > 0, features["is_enumeration"] > 0)
    one_of_several &= named | (strongest("words_all", "translated_all") > 0.4)
    # Another vocabulary's label says no more than its own link did.
    only_lent = features["words_own"] < strongest("lent") + 0.01
    above = strongest("above_lead", "from_siblings", "from_grandparent", "from_domain", "hypernym", "gloss_kind") > 0.1
    general = above | (features["record_breadth"] > 0.3) & (features["has_parent"] > 0)
    rules = [
        *((features[f"linked_{each}"] > 0, each) for each in Relation),
        (is_the_whole(features), Relation.RELATED),
        (misleads_below(features), Relation.CLOSE),
        (heading | only_lent & (strongest("lent_broad") > 0.5), Relation.BROAD),
        (one_of_several | only_lent & (strongest("lent_close") > 0.5), Relation.CLOSE),
        (named, Relation.EXACT),
        (says_more & ~says_less & (features["below_rival"] > 0.5), Relation.NARROW),
        (inherited | says_less | is_a_kind | general | (strongest("words_all") > 0.7), Relation.BROAD),
        (np.ones(len(inherited), bool), Relation.CLOSE),
    ]
    return [rules[first][1] for first in np.argmax([applies for applies, _ in rules], axis=0).tolist()]


def _named(features: Features, says_less: np.ndarray) -> np.ndarray:
    """One of the term's own labels names the record, with no word left over. A guess yields to a word left over."""
    listed = (features["sense_own"] > 0.1) | (features["dictionary_own"] > 0.3)
    translated = (features["translated_own"] > 0.35) & ((features["translated_listed"] > 0) | ~says_less)
    spelled = (features["spelling_own"] > np.where(says_less, 0.95, 0.6)) | (features["words_own"] > 0.45)
    return listed | translated | spelled


def _named_by_others(features: Features, looks_broader: np.ndarray) -> np.ndarray:
    """A glossary or a gloss names the record. Both often give the nearest general word, and then to many terms."""
    given = (features["words_all"] > 0.87) | (features["gloss_same"] > 0.5)
    return given & ~looks_broader & (features["taken"] < 0.7)
