"""The benchmark cases: thesauri cut to their languages, with experts' AAT mappings."""

import csv
import random
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from alignment.matching.language.text import split_qualifier
from alignment.matching.query import phrase
from alignment.model import aat
from alignment.model.concept import Concept, Label, Parent, primary_language
from alignment.model.vocabulary import Vocabulary
from alignment.thesaurus import importing

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
# Family, folder, language, and whether as a flat list.
_VARIANTS = (
    ("diga", "", "en", False),
    ("diga", "", "it", False),
    ("pactols", "pactols", "en", True),
    ("pactols", "pactols", "de", True),
    ("pactols", "pactols", "es", False),
    ("fish", "fish-objects", "en", True),
    ("iccd", "iccd-ra", "it", True),
    ("oeai", "oeai-materials", "en", True),
)


class Summary(NamedTuple):
    name: str
    family: str
    group: str
    typed: bool


@dataclass(frozen=True)
class Case:
    name: str
    family: str  # cases of one family are left out of training together
    group: str
    typed: bool
    source: Vocabulary
    gold: dict[str, dict[str, str]]  # source URI → target URI → relation

    @property
    def summary(self) -> Summary:
        return Summary(self.name, self.family, self.group, self.typed)


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


@cache
def thesaurus(folder: str) -> Vocabulary:
    return importing.read([DATA / "gold" / folder / "thesaurus.ttl"], folder).vocabulary


def load(target: Vocabulary) -> list[Case]:
    cases = []
    for row in _rows(DATA / "gold" / "cases.tsv"):
        source = _in_languages(thesaurus(row["folder"]), row["languages"])
        gold = defaultdict(dict)
        for link in _rows(DATA / "gold" / row["folder"] / "gold.tsv"):
            uri, other = link["source_uri"], aat.NAMESPACE + link["aat_id"]
            labelled = uri in source and any(label.kind == "pref" for label in source[uri].labels)
            if labelled and link["relation"] != "related" and other in target and not target[other].obsolete:
                gold[uri][other] = link["relation"]
        cases.append(Case(row["case"], row["folder"].split("-")[0], row["group"], row["typed"] == "yes", source, gold))
    return cases


def for_training_only(cases: Sequence[Case], target: Vocabulary) -> list[Case]:
    """More ways in which thesauri come: other languages, flat lists, and DiGA with its own AAT links."""
    whole = {case.family: case for case in cases}
    diga = importing.read([DATA / "skos" / "diga" / "diga_terms.ttl"], "diga").vocabulary
    links = {
        uri: {other: link.relation.value for link in concept.links if (other := aat.to_uri(link.uri)) in target}
        for uri, concept in diga.concepts.items()
    }
    gold = {uri: kept for uri in links if (kept := {t: r for t, r in links[uri].items() if r != "related"})}
    whole["diga"] = Case("diga", "diga", "training", False, diga, gold)
    more = []
    for family, folder, lang, flat in _VARIANTS:
        source = _in_languages(thesaurus(folder) if folder else diga, lang)
        scored = {uri: found for uri, found in whole[family].gold.items() if source[uri].labels}
        case = Case(f"{family}-{lang}{'-flat' * flat}", family, "training", False, source, scored)
        more.append(flattened(sampled(case, 400, 2000)) if flat else sampled(case, 400, 2000))
    for family, folder, lang in (("pactols", "pactols", "fr"), ("fish", "fish-objects", "en"), ("diga", "", "it")):
        source = _in_languages(thesaurus(folder) if folder else diga, lang)
        more.append(_with_made_up_kinds(replace(whole[family], source=source, group="made-up", typed=False), lang))
    return more


def _with_made_up_kinds(case: Case, lang: str, count: int = 120) -> Case:
    """Mapped concepts get a child that is named by adding another label's modifier, and is broad to their target.

    Finds thesauri are full of such terms, but few sets of experts' links include them.
    """
    case = sampled(replace(case, gold={u: g for u, g in case.gold.items() if case.source[u].labels}), count, 0)
    chance, concepts, gold = random.Random(case.family), dict(case.source.concepts), {}
    names = [phrase(split_qualifier(each.label())[0], lang) for each in concepts.values() if each.labels]
    modifiers = [each.words[1 - each.head] for each in names if len(each.words) == 2]
    for uri, links in case.gold.items():
        words = [split_qualifier(case.source.label(uri))[0], chance.choice(modifiers)]
        label = Label(" ".join(words[::-1] if lang == "en" else words), lang)
        concepts[f"{uri}/kind"] = Concept(f"{uri}/kind", (label,), parents=(Parent(uri),))
        gold[f"{uri}/kind"] = dict.fromkeys(links, "broad")
    return replace(case, name=f"{case.family}-kinds", source=replace(case.source, concepts=concepts), gold=gold)


def sampled(case: Case, size: int = 800, limit: int = 5000) -> Case:
    """A very large thesaurus cut to some scored concepts, their ancestors and some other concepts."""
    if len(case.source) < limit:
        return case
    chance = random.Random(case.name)
    scored = chance.sample(sorted(case.gold), min(size, len(case.gold)))
    chosen = [*scored, *chance.sample(sorted(case.source.concepts), size // 2)]
    kept = {each for uri in chosen for each in (uri, *case.source.ancestors(uri))}
    concepts = {uri: concept for uri, concept in case.source.concepts.items() if uri in kept}
    return replace(case, source=replace(case.source, concepts=concepts), gold={uri: case.gold[uri] for uri in scored})


def flattened(case: Case) -> Case:
    """The same terms as a flat list with no notes."""
    concepts = {uri: replace(concept, parents=(), notes=()) for uri, concept in case.source.concepts.items()}
    return replace(case, source=replace(case.source, concepts=concepts))


def _in_languages(source: Vocabulary, languages: str) -> Vocabulary:
    if languages == "*":
        return source

    def cut(texts: tuple) -> tuple:
        return tuple(each for each in texts if not each.lang or primary_language(each.lang) in languages.split(","))

    concepts = {uri: replace(c, labels=cut(c.labels), notes=cut(c.notes)) for uri, c in source.concepts.items()}
    return replace(source, concepts=concepts)
