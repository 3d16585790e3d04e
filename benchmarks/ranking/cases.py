"""The benchmark cases: thesauri cut to their languages, with experts' AAT mappings."""

import csv
import random
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from alignment.model import aat
from alignment.model.concept import primary_language
from alignment.model.vocabulary import Vocabulary
from alignment.thesaurus import importing

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
_SAMPLE = 900


@dataclass(frozen=True)
class Case:
    name: str
    family: str  # cases of one family are left out of training together
    group: str
    typed: bool
    source: Vocabulary
    gold: dict[str, dict[str, str]]  # source URI → target URI → relation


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


def sampled(case: Case) -> Case:
    """A very large thesaurus cut to some scored concepts, their ancestors and as many other concepts."""
    if len(case.source) < 5000:
        return case
    chance = random.Random(case.name)
    scored = chance.sample(sorted(case.gold), _SAMPLE)
    chosen = [*scored, *chance.sample(sorted(case.source.concepts), _SAMPLE)]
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
