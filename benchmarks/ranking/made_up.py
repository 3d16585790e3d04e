"""Made-up narrower terms, whose right answer is broad. They serve training alone, and are never scored.

Finds thesauri are full of terms that the AAT lacks, but few sets of experts' links include them. Without these the
ranker would learn that some look-alike is always right.
"""

import random
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from alignment.matching.assist.glosses import Gloss, Subject
from alignment.matching.language.text import split_qualifier
from alignment.matching.query import phrase
from alignment.model.concept import Concept, Label, Note, Parent
from benchmarks.ranking import cases
from benchmarks.ranking.cases import Case

_COUNT = 120


class Words(NamedTuple):
    """What a made-up term is made from."""

    chance: random.Random
    lang: str
    names: Sequence[str]
    modifiers: Sequence[str]
    notes: Sequence[str]

    @classmethod
    def of(cls, case: Case, lang: str, seed: str) -> "Words":
        labelled = [each for each in case.source.concepts.values() if each.labels]
        names = [phrase(split_qualifier(each.label())[0], lang) for each in labelled]
        modifiers = [each.words[1 - each.head] for each in names if len(each.words) == 2]
        notes = [note.text for each in labelled if (note := each.best_note())]
        return cls(random.Random(seed), lang, [each.text for each in names], modifiers, notes or [""])

    def modified(self, name: str) -> str:
        if self.lang == "de" and " " not in name:
            return self.chance.choice([each for each in self.names if each.isalpha()]) + name.lower()
        words = [name, self.chance.choice(self.modifiers)]
        return " ".join(words[::-1] if self.lang in ("en", "de") else words)

    def unknown(self) -> str:
        """The start of one word and the end of another: it looks like a word, and resembles real ones by chance."""
        one, other = self.chance.sample([each for each in self.names if each.isalpha() and len(each) > 5], 2)
        return (one[: self.chance.randint(3, 5)] + other[-self.chance.randint(2, 4) :]).lower()


# From the words, a mapped concept and its name: the label, notes and parents of a narrower term.
Maker = Callable[[Words, Concept, str], tuple[str, tuple[Note, ...], tuple[Parent, ...]]]


def _child(words: Words, concept: Concept, name: str) -> tuple[str, tuple[Note, ...], tuple[Parent, ...]]:
    return words.modified(name), (), (Parent(concept.uri),)


def _sibling(words: Words, concept: Concept, name: str) -> tuple[str, tuple[Note, ...], tuple[Parent, ...]]:
    return words.modified(name), (), concept.parents


def _unknown(words: Words, concept: Concept, name: str) -> tuple[str, tuple[Note, ...], tuple[Parent, ...]]:
    """Only its parent or its definition tells what it is."""
    if words.chance.random() < 0.5:
        return words.unknown(), (), (Parent(concept.uri),)
    rest = " ".join(words.chance.choice(words.notes).split()[3:12])
    return words.unknown(), (Note(f"{words.modified(name)}, {rest}", words.lang),), concept.parents


def load(whole: Sequence[Case], diga: Case) -> list[Case]:
    named = {case.name: case for case in whole}
    pactols, fish = named["pactols-fr"], named["fish-objects"]
    german = replace(pactols, source=cases.in_languages(cases.thesaurus("pactols"), "de"))
    italian = replace(diga, source=cases.in_languages(diga.source, "it"))
    glossed = cases.with_glosses([pactols])[0]
    return [
        _made(pactols, "fr", "kinds", _child),
        _made(fish, "en", "kinds", _child),
        _made(italian, "it", "kinds", _child),
        _made(german, "de", "compounds", _sibling),
        _made(italian, "it", "unknown", _unknown),
        _made(pactols, "fr", "unknown", _unknown),
        _made(glossed, "fr", "glossed kinds", _child),
        _made(glossed, "fr", "glossed unknown", _unknown),
    ]


def _made(case: Case, lang: str, title: str, make: Maker) -> Case:
    name = f"{case.family} {title}"
    mapped = {uri: links for uri, links in case.gold.items() if case.source[uri].labels}
    case = cases.sampled(replace(case, name=name, gold=mapped), _COUNT, 0)
    words, concepts, glosses, gold = Words.of(case, lang, name), dict(case.source.concepts), dict(case.glosses), {}
    english = [each.english[0].split()[0] for each in case.glosses.values() if each.english and " " in each.english[0]]
    for uri, links in case.gold.items():
        label, notes, parents = make(words, case.source[uri], split_qualifier(case.source.label(uri))[0])
        new = f"{uri}/kind"
        concepts[new], gold[new] = Concept(new, (Label(label, lang),), notes, parents), dict.fromkeys(links, "broad")
        if (gloss := glosses.get(uri)) and gloss.english:
            kind = split_qualifier(gloss.english[0])[0]
            said = (label,) * (make is _unknown) + (f"{words.chance.choice(english)} {kind}",)
            glosses[new] = Gloss(Subject(new, label), said[: words.chance.randint(1, 2)], kind)
    source = replace(case.source, concepts=concepts)
    return replace(case, group="made-up", typed=False, source=source, gold=gold, glosses=glosses)
