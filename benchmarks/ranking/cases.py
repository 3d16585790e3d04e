"""The benchmark cases: thesauri cut to their languages, with experts' AAT mappings."""

import csv
import random
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from alignment.matching.assist.glosses import Gloss, Subject
from alignment.model import aat
from alignment.model.concept import primary_language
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
    target: Vocabulary | None = None  # if it is not the AAT
    also: str = ""  # another family whose links went into the answers
    glosses: Mapping[str, Gloss] = field(default_factory=dict)
    dictionaries: bool = True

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
        source = in_languages(thesaurus(row["folder"]), row["languages"])
        gold = defaultdict(dict)
        for link in _rows(DATA / "gold" / row["folder"] / "gold.tsv"):
            uri, other = link["source_uri"], aat.NAMESPACE + link["aat_id"]
            labelled = uri in source and any(label.kind == "pref" for label in source[uri].labels)
            if labelled and link["relation"] != "related" and other in target and not target[other].obsolete:
                gold[uri][other] = link["relation"]
        cases.append(Case(row["case"], row["folder"].split("-")[0], row["group"], row["typed"] == "yes", source, gold))
    return cases


def diga_case(target: Vocabulary) -> Case:
    """DiGA comes with AAT links of its own."""
    diga = importing.read([DATA / "skos" / "diga" / "diga_terms.ttl"], "diga").vocabulary
    links = {
        uri: {other: link.relation.value for link in concept.links if (other := aat.to_uri(link.uri)) in target}
        for uri, concept in diga.concepts.items()
    }
    gold = {uri: kept for uri in links if (kept := {t: r for t, r in links[uri].items() if r != "related"})}
    return Case("diga", "diga", "training", False, diga, gold)


def for_training_only(cases: Sequence[Case], diga: Case) -> list[Case]:
    """More ways in which thesauri come: other languages and flat lists."""
    whole = {case.family: case for case in (*cases, diga)}
    more = []
    for family, folder, lang, flat in _VARIANTS:
        source = in_languages(thesaurus(folder) if folder else diga.source, lang)
        scored = {uri: found for uri, found in whole[family].gold.items() if source[uri].labels}
        case = Case(f"{family}-{lang}{'-flat' * flat}", family, "training", False, source, scored)
        # Some users have no dictionary, and the ranker must not read that as a sign against a candidate.
        case = replace(sampled(case, 400, 2000), dictionaries=lang != "de")
        more.append(flattened(case) if flat else case)
    return more


def with_glosses(cases: Sequence[Case]) -> list[Case]:
    """The cases that have recorded glosses, scored on the terms that have one."""
    found = []
    for case in cases:
        if (path := DATA / "glosses" / f"{case.name}.tsv").is_file():
            glosses = {
                row["term"]: Gloss(
                    Subject(row["term"], ""), tuple(filter(None, row["english"].split("|"))), row["kind"]
                )
                for row in _rows(path)
            }
            gold = {uri: links for uri, links in case.gold.items() if uri in glosses}
            found.append(
                replace(case, name=f"{case.name} with glosses", group="with-glosses", gold=gold, glosses=glosses)
            )
    return found


def with_poor_glosses(case: Case) -> Case:
    """A small model is often wrong. Here every third term, in Dutch, has the gloss of another."""
    source, chance = in_languages(thesaurus("pactols"), "nl"), random.Random(case.name)
    uris = [uri for uri in sorted(case.gold) if source[uri].labels]
    glosses = {uri: case.glosses[uri if number % 3 else chance.choice(uris)] for number, uri in enumerate(uris)}
    gold = {uri: case.gold[uri] for uri in uris}
    return sampled(
        replace(case, name="pactols-nl with poor glosses", group="training", source=source, gold=gold, glosses=glosses),
        200,
    )


def sampled(case: Case, size: int = 800, limit: int = 5000) -> Case:
    """A very large thesaurus cut to some scored concepts, their ancestors and some other concepts."""
    if len(case.source) < limit:
        return case
    chance = random.Random(case.name)
    scored = chance.sample(sorted(case.gold), min(size, len(case.gold)))
    chosen = [*scored, *chance.sample(sorted(case.source.concepts), min(size // 2, len(case.source)))]
    kept = {each for uri in chosen for each in (uri, *case.source.ancestors(uri))}
    concepts = {uri: concept for uri, concept in case.source.concepts.items() if uri in kept}
    return replace(case, source=replace(case.source, concepts=concepts), gold={uri: case.gold[uri] for uri in scored})


def flattened(case: Case) -> Case:
    """The same terms as a flat list with no notes."""
    concepts = {uri: replace(concept, parents=(), notes=()) for uri, concept in case.source.concepts.items()}
    return replace(case, source=replace(case.source, concepts=concepts))


def in_languages(source: Vocabulary, languages: str) -> Vocabulary:
    if languages == "*":
        return source

    def cut(texts: tuple) -> tuple:
        return tuple(each for each in texts if not each.lang or primary_language(each.lang) in languages.split(","))

    concepts = {uri: replace(c, labels=cut(c.labels), notes=cut(c.notes)) for uri, c in source.concepts.items()}
    return replace(source, concepts=concepts)
