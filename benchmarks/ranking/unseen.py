"""The headline figures: `python -m benchmarks.ranking.unseen`, after `benchmarks.ranking.train`.

Whole thesauri go through the product's matcher, each with the ranker that was trained without its family.
"""

import sys
from collections.abc import Sequence
from dataclasses import replace
from statistics import mean

from alignment.matching import evaluation
from alignment.matching.generators.earlier import Lent
from alignment.matching.matcher import Matcher
from alignment.matching.options import MatchOptions
from alignment.matching.prepared import PreparedTarget
from alignment.matching.ranking import ranker
from alignment.matching.results import Results
from alignment.model.candidate import SURE
from alignment.model.relation import Relation
from alignment.model.vocabulary import Vocabulary
from alignment.review.open_workspace import OpenWorkspace
from benchmarks.ranking import cases, report, steering
from benchmarks.ranking.baselines import Baselines
from benchmarks.ranking.train import held_out_folder


def match(case: cases.Case, target: Vocabulary, lent: Sequence[Lent] = ()) -> Results:
    trained = ranker.load(held_out_folder() / f"{case.family}.json")
    return Matcher(target, OpenWorkspace().cache, trained).match(
        case.source, MatchOptions(), lent, glosses=case.glosses
    )


def without_counterpart(case: cases.Case, target: Vocabulary, results: Results) -> str:
    """Terms that the AAT cannot have: the case's labels, each spelled backwards."""
    concepts = {
        uri: replace(concept, labels=tuple(each._replace(text=each.text[::-1]) for each in concept.labels))
        for uri, concept in cases.flattened(case).source.concepts.items()
    }
    nonsense = match(replace(case, source=replace(case.source, concepts=concepts)), target)
    firsts = [best[2] if (best := nonsense.best(uri)) else 0 for uri in concepts]
    real = mean(best[2] if (best := results.best(uri)) else 0 for uri in concepts)
    sure = sum(each >= SURE for each in firsts)
    return f"{case.name} spelled backwards: mean confidence {mean(firsts):.2f} (as written {real:.2f}), {sure} sure"


def main() -> None:
    workspace = OpenWorkspace()
    target = workspace.vocabulary("aat")
    loaded = {case.name: case for case in cases.load(target)}
    plain = Baselines(target, PreparedTarget(target, workspace.cache).encoder)
    baselines = {
        f"{name} alone": [(c.summary, evaluation.score(c.gold, getattr(plain, name)(c).get)) for c in loaded.values()]
        for name in ("rapidfuzz", "embeddings")
    }
    results, learning, notes = [], [], []
    for case in loaded.values():
        matched = match(case, target)
        results.append((case.summary, evaluation.score(case.gold, matched.candidates)))
        print(case.name, report.hits([results[-1][1]]), file=sys.stderr)
        learning.append([case.name, *steering.replayed(case, target, matched)])
        if case.name in ("dai", "lcd-bod"):
            notes.append(without_counterpart(case, target, matched))
    for case in cases.with_glosses(list(loaded.values())):
        results.append((case.summary, evaluation.score(case.gold, match(case, target).candidates)))
    lender, borrower = loaded["pactols-all"], loaded["iccd-ra"]
    lent = [
        Lent(lender.source[uri].labels, other, Relation(relation), "pactols")
        for uri, links in lender.gold.items()
        for other, relation in links.items()
    ]
    bridged = evaluation.score(borrower.gold, match(borrower, target, lent).candidates)
    notes.append(f"iccd-ra with the PACTOLS mappings loaded: {report.hits([bridged])}")
    tables = report.cases(results, baselines), report.relations(results), report.bands(results)
    print(
        *tables, report.table(["answered", *(f"{each:.0%}" for each in steering.SHARES)], learning), *notes, sep="\n\n"
    )


if __name__ == "__main__":
    main()
