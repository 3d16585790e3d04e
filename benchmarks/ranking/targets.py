"""Targets that are more like what users have than our copy of the AAT, which is nearly all English.

Two thesauri are paired through the AAT: a concept's answer is the PACTOLS concept that links to the same record.
"""

import gzip
import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from alignment.model import aat
from alignment.model.concept import Label, Note
from alignment.model.vocabulary import Vocabulary
from benchmarks.ranking import cases
from benchmarks.ranking.cases import Case

OWN_LANGUAGE, NO_ENGLISH, GETTY = "own-language labels", "neither in English", "Getty's own branch"


def paired(whole: Sequence[Case]) -> list[Case]:
    named = {case.name: case for case in whole}
    same = defaultdict(list)
    for uri, links in named["pactols-all"].gold.items():
        for record in links:
            same[record].append(uri)
    found = []
    for group, languages in ((OWN_LANGUAGE, "en,fr,it,es,de"), (NO_ENGLISH, "fr")):
        target = cases.in_languages(cases.thesaurus("pactols"), languages)
        name = "pactols-" + languages.replace(",", "")
        target = replace(target, name=name, release=name)
        for case in (named[each] for each in ("iccd-ra", "dai", "oeai-de")):
            gold = {
                uri: kept
                for uri, links in case.gold.items()
                if (kept := {each: said for record, said in links.items() for each in same[record]})
            }
            other = replace(case, name=f"{case.name} to {name}", group=group, typed=False, gold=gold, target=target)
            found.append(replace(cases.sampled(other, 300, 600), also="pactols"))
    return found


def with_getty_branch(whole: Sequence[Case], copy: Vocabulary) -> list[Case]:
    """The terms that link into the one branch that we have with all of Getty's labels and notes."""
    concepts, branch = dict(copy.concepts), set()
    with gzip.open(cases.DATA / "aat" / "getty-branch.jsonl.gz", "rt", encoding="utf-8") as file:
        for record in map(json.loads, file):
            if (uri := aat.NAMESPACE + record["id"]) in concepts:
                labels = [Label(text, lang) for lang, text in record["pref"].items() if lang != "en"]
                labels += [Label(text, lang, "alt") for lang, texts in record["alt"].items() for text in texts]
                notes = tuple(Note(text, lang) for lang, text in record["note"].items())
                concepts[uri] = replace(concepts[uri], labels=(*concepts[uri].labels, *labels), notes=notes)
                branch.add(uri)
    target = replace(copy, name="aat-getty", concepts=concepts)
    named = {case.name: case for case in whole}
    spanish = cases.in_languages(cases.thesaurus("pactols"), "es")
    sources = named["pactols-nl"], replace(named["pactols-fr"], name="pactols-es", source=spanish), named["lcd-tna"]
    found = []
    for case in sources:
        gold = {uri: links for uri, links in case.gold.items() if branch & set(links) and case.source[uri].labels}
        other = replace(case, name=f"{case.name} to the branch", group=GETTY, typed=False, gold=gold, target=target)
        found.append(cases.sampled(other, 200, 0))
    return found
