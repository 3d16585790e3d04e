"""What learning from decisions does to hit@1: `python -m benchmarks.ranking.steering [FOLDER]`.

The experts' answers come in the order of the opening queue, and the remaining concepts are scored without and with
steering. Each case is matched first, unless FOLDER has its candidates from an earlier run. PACTOLS is cut to a sample.
"""

import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path

from alignment.matching import evaluation
from alignment.matching.options import MatchOptions
from alignment.matching.ranking.steering import Steering
from alignment.matching.results import Results, ResultsFile
from alignment.model.relation import Relation
from alignment.model.vocabulary import Vocabulary
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.queue import queue
from alignment.review.review import Review
from benchmarks.ranking import cases, report

SHARES = (0.25, 0.5, 0.75)


def links(case: cases.Case, uri: str) -> list[tuple[str, Relation]]:
    """The expert's links as a reviewer would enter them. Untyped ones count as close, which entails nothing."""
    return [(each, Relation("close" if said == "unknown" else said)) for each, said in case.gold.get(uri, {}).items()]


def opened(case: cases.Case, target: Vocabulary, results: Results) -> tuple[Review, list[str]]:
    with tempfile.TemporaryDirectory() as folder:
        workspace = OpenWorkspace(folder)
        stored = ResultsFile(workspace.folder / "candidates.jsonl")
        stored.write(results)
        review = Review(case.source, target, workspace.log, stored, workspace.cache)
        return review, [uri for uri in queue(review) if uri in case.gold]


def hits(
    case: cases.Case, review: Review, order: list[str], weights: Mapping[str, float] | None = None
) -> list[tuple[float, float]]:
    found = []
    for share in SHARES:
        done = int(share * len(order))
        accepted = {uri: links(case, uri) for uri in order[:done]}
        steering = Steering(
            case.source, review.target, lambda r=review: r.groups, lambda e, a=accepted: a.get(e, ()), weights
        )
        steering.follow(accepted)
        rest = {uri: case.gold[uri] for uri in order[done:]}
        steered = {uri: steering.steer(review.results.candidates(uri), uri) for uri in rest}
        before, after = (evaluation.score(rest, each).hits[1] for each in (review.results.candidates, steered.get))
        found.append((before, after))
    return found


def replayed(case: cases.Case, target: Vocabulary, results: Results) -> list[str]:
    return [f"{100 * before:.1f} → {100 * after:.1f}" for before, after in hits(case, *opened(case, target, results))]


def main() -> None:
    workspace = OpenWorkspace()
    target, rows = workspace.vocabulary("aat"), []
    with tempfile.TemporaryDirectory() as folder:
        for case in map(cases.sampled, cases.load(target)):
            stored = ResultsFile(Path(sys.argv[1] if sys.argv[1:] else folder, f"{case.name}.jsonl"))
            if not stored.read():
                stored.write(workspace.matcher(target).match(case.source, MatchOptions()))
            rows.append([case.name, *replayed(case, target, stored.read())])
    print(report.table(["answered", *(f"{each:.0%}" for each in SHARES)], rows))


if __name__ == "__main__":
    main()
