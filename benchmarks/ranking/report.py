"""Scores as Markdown tables. Group figures are plain means over cases, but for "sure right", which is pooled there."""

from collections.abc import Mapping, Sequence
from statistics import mean

from alignment.matching.evaluation import Scores, calibration
from benchmarks.ranking.cases import Summary

Results = Sequence[tuple[Summary, Scores]]
GROUPS = ("cross-lingual", "with-english", "with-glosses")


def table(head: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in (head, ["---"] * len(head), *rows))


def hits(scores: Sequence[Scores], ranks: Sequence[int] = (1, 5, 10)) -> str:
    return " / ".join(f"{100 * mean(each.hits[k] for each in scores):.1f}" for k in ranks)


def _select(results: Results, name: str) -> list[Scores]:
    return [scores for case, scores in results if name in (case.name, case.group)]


def comparison(rankings: Mapping[str, Results]) -> str:
    names = (*GROUPS, "iccd-ra")
    rows = [
        [ranking, *(hits(_select(results, name), (1, 5)) for name in names)] for ranking, results in rankings.items()
    ]
    return table(["hit@1 / hit@5", *names], rows)


def cases(results: Results, baselines: Mapping[str, Results]) -> str:
    rows = []
    groups = [each for each in dict.fromkeys(case.group for case, _ in results) if each not in ("extra", "training")]
    for name in (*(case.name for case, _ in results), *groups):
        scores = _select(results, name)
        sure = [right for each in scores for right in each.sure]
        share = mean(len(each.sure) / len(each.firsts) for each in scores)
        rows.append(
            [
                f"**{name}**" if name in groups else name,
                sum(len(each.firsts) for each in scores),
                *(hits(found) if (found := _select(each, name)) else "-" for each in (*baselines.values(), results)),
                f"{100 * share:.1f}",
                f"{100 * mean(sure):.1f}" if sure else "-",
            ]
        )
    return table(["hit@1 / 5 / 10", "scored", *baselines, "ranker", "sure", "sure right"], rows)


def relations(results: Results) -> str:
    pairs = {case.name: (scores.relation, scores.always_exact) for case, scores in results if case.typed}
    plain = [pairs[case.name] for case, _ in results if case.typed and case.group != "with-glosses"]
    pairs["**mean without glosses**"] = tuple(map(mean, zip(*plain, strict=True)))
    return table(
        ["relation right", "suggested", "always exact"], [[n, *(f"{100 * v:.1f}" for v in p)] for n, p in pairs.items()]
    )


def bands(results: Results) -> str:
    firsts = [first for case, scores in results if case.group in GROUPS for first in scores.firsts]
    rows = [[band, count, f"{said:.1%}", f"{right:.1%}"] for band, count, said, right in calibration(firsts)]
    return table(["confidence", "first candidates", "mean confidence", "right"], rows)
