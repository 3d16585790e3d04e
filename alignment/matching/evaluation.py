"""How well candidates agree with mappings that experts made."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import mean

from alignment.model.candidate import SURE, Candidate

# Source URI → target URI → the expert's relation, or any other word where it is not known.
Gold = Mapping[str, Mapping[str, str]]
_BANDS = (0.0, 0.3, 0.5, 0.7, SURE, 1.01)


@dataclass(frozen=True)
class Scores:
    hits: dict[int, float]  # the share of concepts with an expert's target among the first k
    firsts: list[tuple[float, bool]]  # each concept's first candidate: its confidence, and whether it is right
    relation: float | None  # how often the relation suggested for the expert's target is the expert's
    always_exact: float | None

    @property
    def sure(self) -> list[bool]:
        return [right for confidence, right in self.firsts if confidence >= SURE]


def score(gold: Gold, candidates: Callable[[str], Sequence[Candidate]]) -> Scores:
    ranked = {uri: candidates(uri)[:10] for uri in gold}
    hits = {k: mean(any(each.target in gold[uri] for each in ranked[uri][:k]) for uri in gold) for k in (1, 5, 10)}
    firsts = [
        (found[0].confidence, found[0].target in gold[uri]) if found else (0, False) for uri, found in ranked.items()
    ]
    pairs = [
        (each.relation, gold[uri][each.target]) for uri in gold for each in ranked[uri] if each.target in gold[uri]
    ]
    if not pairs:
        return Scores(hits, firsts, None, None)
    return Scores(hits, firsts, mean(a == b for a, b in pairs), mean(theirs == "exact" for _, theirs in pairs))


def calibration(firsts: Sequence[tuple[float, bool]]) -> list[tuple[str, int, float, float]]:
    """For each band of confidence: its name, its count, its mean confidence and the share that is right."""
    rows = []
    for low, high in pairwise(_BANDS):
        if band := [each for each in firsts if low <= each[0] < high]:
            rows.append((f"{low:.1f} to {high:.1f}", len(band), mean(c for c, _ in band), mean(r for _, r in band)))
    return rows


def report(gold: Gold, candidates: Callable[[str], Sequence[Candidate]]) -> str:
    scores = score(gold, candidates)
    lines = [f"scored concepts  {len(gold):,}", *(f"hit@{k:<12} {share:.1%}" for k, share in scores.hits.items())]
    right = f", of which {mean(scores.sure):.1%} are right" if scores.sure else ""
    lines.append(f"sure             {len(scores.sure) / len(gold):.1%}{right}")
    relations = {relation for links in gold.values() for relation in links.values()}
    # Where every link has one type, it is the file's default and no judgement.
    if scores.relation is not None and len(relations) > 1:
        lines.append(f"relation         {scores.relation:.1%} (always answering exact: {scores.always_exact:.1%})")
    lines += ["", "confidence   concepts   mean   right"]
    lines += [f"{band:<12} {n:>8,} {said:>6.0%} {share:>7.0%}" for band, n, said, share in calibration(scores.firsts)]
    return "\n".join(lines)
