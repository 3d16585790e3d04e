"""Train the rankers, and show what each part adds: `python -m benchmarks.ranking.train [--write]`.

Every figure comes from a ranker that saw no case of the family it is scored on. `--write` replaces the shipped
rankers with ones trained on all cases. The held-out ones are kept in the cache for `benchmarks.ranking.unseen`.
"""

import argparse
import multiprocessing
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import torch
from scipy.optimize import minimize
from threadpoolctl import threadpool_limits

from alignment.matching import evaluation
from alignment.matching.prepared import PreparedTarget
from alignment.matching.ranking import ranker
from alignment.matching.ranking import steering as shipped_steering
from alignment.review.open_workspace import OpenWorkspace
from benchmarks.ranking import cases, report, steering, training

CONTEXT = (
    *("parent_", "grandparent_", "children_", "siblings_", "cousins_", "namesakes_", "domain_", "taken"),
    *("from_parent", "above_", "below_", "meaning_context", "meaning_above"),
)
STRINGS = ("words", "same", "spelling", "term_", "qualifier_", "lead")
# Generators beside strings, then each ranker trained on their pools, with the features that it may not see.
VARIANTS = {
    ("lexicon", "embeddings"): {"all": (), "without context": CONTEXT, "without string features": STRINGS},
    ("lexicon",): {"without embeddings": ()},
    ("embeddings",): {"without wordnets": ()},
    (): {"strings and context only": ()},
}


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


def run(generators: tuple[str, ...], write: bool) -> dict[str, report.Results]:
    torch.set_num_threads(1)
    threadpool_limits(1)
    workspace = OpenWorkspace()
    target = workspace.vocabulary("aat")
    indexes, whole = PreparedTarget(target, workspace.cache), cases.load(target)
    chosen = [*map(cases.sampled, whole), *cases.for_training_only(whole, target)]
    prepared = [training.prepare(case, indexes, generators) for case in chosen]
    tree, results = indexes.tree, {}
    for name, without in VARIANTS[generators].items():
        rankers = training.held_out(prepared, tree, without)
        seen = [each for each in prepared if each.case.family in rankers and each.case.group != "made-up"]
        found = {each.case.name: training.candidates(each, tree, rankers[each.case.family]) for each in seen}
        results[name] = [
            (each.case.summary, evaluation.score(each.case.gold, found[each.case.name].get)) for each in seen
        ]
        if write and not without:
            line = calibration([scores for _, scores in results[name]])
            path = ranker.path_for("lexicon" in generators, "embeddings" in generators)
            path.write_text(replace(training.train(prepared, tree), **line).text(), "utf-8")
        if name == "all":
            for family in rankers:
                line = calibration([scores for case, scores in results[name] if case.family != family])
                rankers[family] = replace(rankers[family], **line)
            tables = [
                (
                    each.case.family,
                    steering.examples(each.case, training.candidates(each, tree, rankers[each.case.family]), target),
                )
                for each in seen
            ]
            _keep(rankers, tables, write)
    return results


def _keep(rankers: dict[str, ranker.Ranker], tables: Sequence[tuple[str, np.ndarray]], write: bool) -> None:
    folder = held_out_folder()
    folder.mkdir(parents=True, exist_ok=True)
    for family, trained in rankers.items():
        (folder / f"{family}.json").write_text(trained.text(), "utf-8")
        weights = steering.fit([table for other, table in tables if other != family])
        (folder / f"{family}-steering.json").write_text(steering.text(weights), "utf-8")
    if write:
        shipped_steering.WEIGHTS.write_text(steering.text(steering.fit([table for _, table in tables])), "utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true", help="replace the shipped rankers")
    write = parser.parse_args().write
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        parts = pool.starmap(run, [(generators, write) for generators in VARIANTS], chunksize=1)
    results = {name: each for part in parts for name, each in part.items()}
    print(report.comparison(results), report.flat_lists(results["all"]), sep="\n\n")


if __name__ == "__main__":
    main()
