"""Train the rankers: `python -m benchmarks.ranking.train [--write] [--parts]`.

Every figure comes from a ranker that saw no case of the family it is scored on. `--write` replaces the shipped
rankers with ones trained on all cases. `--parts` shows what each part adds, which takes three times as long. The
held-out rankers are kept in the cache for `benchmarks.ranking.unseen`.
"""

import argparse
import multiprocessing
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.optimize import minimize
from threadpoolctl import threadpool_limits

from alignment.matching import evaluation
from alignment.matching.ranking import ranker
from alignment.model.vocabulary import Vocabulary
from alignment.review.open_workspace import OpenWorkspace
from benchmarks.ranking import cases, made_up, report, targets, training

CONTEXT = (
    *("parent_", "grandparent_", "children_", "siblings_", "cousins_", "namesakes_", "domain_", "taken"),
    *("from_parent", "above_", "below_", "meaning_context", "meaning_above"),
)
STRINGS = ("words", "same", "spelling", "term_", "qualifier_", "lead")
# The features that a ranker may not see, to show what they add.
PARTS = {"without context": CONTEXT, "without string features": STRINGS, "without the target's notes": ("notes_",)}
NAMES = {
    (True, True): "all",
    (True, False): "without embeddings",
    (False, True): "without wordnets",
    (False, False): "without either",
}
ONE_BY_ONE = tuple((family,) for family in training.FAMILIES)
# For the rankers that stand in when something is missing, two folds are enough to correct the confidence.
IN_HALVES = (("iccd", "oeai", "fish", "silknow"), ("pactols", "dai", "lcd"))


def held_out_folder() -> Path:
    return OpenWorkspace().cache / "benchmarks" / "held-out"


def calibration(firsts: Sequence[evaluation.Scores]) -> dict[str, float]:
    """The line over log odds that best fits first candidates of unseen thesauri."""
    table = np.array([(*first, len(each.firsts) ** -0.5) for each in firsts for first in each.firsts])
    chance, right, weight = table.T
    odds = np.log(chance.clip(1e-4, 1 - 1e-4) / (1 - chance.clip(1e-4, 1 - 1e-4)))

    def loss(line: np.ndarray) -> float:
        return weight @ np.logaddexp(0, (1 - 2 * right) * (line[0] * odds + line[1]))

    return dict(zip(("slope", "shift"), minimize(loss, [1.0, 0.0]).x.round(3).tolist(), strict=True))


def chosen(aat: Vocabulary, wordnets: bool) -> list[cases.Case]:
    whole = cases.load(aat)
    glossed = cases.with_glosses(whole)
    poor = cases.with_poor_glosses(next(each for each in glossed if each.family == "pactols"))
    diga = cases.diga_case(aat)
    found = [
        *map(cases.sampled, (*whole, *glossed)),
        poor,
        *made_up.load(whole, diga),
        *cases.for_training_only(whole, diga),
    ]
    if wordnets:
        return [*found, *targets.paired(whole), *targets.with_getty_branch(whole, aat)]
    # Whoever lacks the wordnets mostly lacks the dictionaries too. These rankers learn from smaller samples.
    found = [each for each in found if each.group not in ("training", "extra") or each.glosses]
    return [replace(cases.sampled(each, 300, 1000), dictionaries=n % 3 == 2) for n, each in enumerate(found)]


def held_out(
    prepared: Sequence[training.Prepared], folds: Sequence[Sequence[str]], without: tuple[str, ...] = ()
) -> tuple[dict[str, ranker.Ranker], report.Results]:
    """For each family a ranker that has seen none of its cases, and what those rankers score."""
    rankers = {}
    for families in folds:
        rankers |= dict.fromkeys(families, training.train(training.unrelated(prepared, families), without))
    return rankers, scores_of(prepared, rankers)


def scores_of(prepared: Sequence[training.Prepared], rankers: dict[str, ranker.Ranker]) -> report.Results:
    scored = (each for each in prepared if each.case.family in rankers and each.case.group != "made-up")
    return [
        (each.case.summary, evaluation.score(each.case.gold, training.candidates(each, rankers[each.case.family]).get))
        for each in scored
    ]


def finish(prepared: Sequence[training.Prepared], mix: tuple[bool, bool], write: bool) -> report.Results:
    """Train and score the ranker for one mix of wordnets and embeddings."""
    rankers, results = held_out(prepared, ONE_BY_ONE if all(mix) else IN_HALVES)
    if write:
        trained = replace(training.train(prepared), **calibration([scores for _, scores in results]))
        ranker.path_for(*mix).write_text(trained.text(), "utf-8")
    if not all(mix):
        return results
    for family in rankers:
        line = calibration([scores for case, scores in results if case.family != family])
        rankers[family] = replace(rankers[family], **line)
    held_out_folder().mkdir(parents=True, exist_ok=True)
    for family, trained in rankers.items():
        (held_out_folder() / f"{family}.json").write_text(trained.text(), "utf-8")
    return scores_of(prepared, rankers)


def run(wordnets: bool, write: bool, parts: bool) -> dict[str, report.Results]:
    threadpool_limits(1)
    workspace = OpenWorkspace()
    aat = workspace.vocabulary("aat")
    both = list(training.prepare(chosen(aat, wordnets), aat, workspace.cache, wordnets))
    results = {}
    for embeddings, prepared in zip((True, False), zip(*both, strict=True), strict=True):
        results[NAMES[wordnets, embeddings]] = finish(prepared, (wordnets, embeddings), write)
    for name, without in PARTS.items() if wordnets and parts else ():
        results[name] = held_out([each for each, _ in both], ONE_BY_ONE, without)[1]
    return results


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true", help="replace the shipped rankers")
    parser.add_argument("--parts", action="store_true", help="also train without each group of features")
    given = parser.parse_args()
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        parts = pool.starmap(run, [(wordnets, given.write, given.parts) for wordnets in (True, False)], chunksize=1)
    results = {name: each for part in parts for name, each in part.items()}
    print(report.comparison(results), report.cases(results["all"], {}), report.relations(results["all"]), sep="\n\n")


if __name__ == "__main__":
    main()
