"""Fit the weights by which accepted links steer their neighbours' candidates."""

import json
import random
from collections.abc import Mapping, Sequence

import numpy as np
from scipy.optimize import minimize

from alignment.matching.arrays import per_group, run_starts
from alignment.matching.ranking import steering
from alignment.model.candidate import Candidate
from alignment.model.relation import Relation
from alignment.model.vocabulary import Vocabulary
from benchmarks.ranking.cases import Case

Candidates = Mapping[str, Sequence[Candidate]]
NAMES = (
    *("added", "taken", "parent_above"),
    *(
        f"{kin}_{feature}"
        for kin in ("parent", "child", "sibling", "namesake")
        for feature in ("known", "same", "often", "inside", "branch")
    ),
)


def links(case: Case, uri: str) -> list[tuple[str, Relation]]:
    """The expert's links as a reviewer would enter them. Untyped ones count as close, which entails nothing."""
    return [(each, Relation("close" if said == "unknown" else said)) for each, said in case.gold.get(uri, {}).items()]


def examples(case: Case, candidates: Candidates, target: Vocabulary) -> np.ndarray:
    """Answers revealed in random order. Columns: concept, right, log odds, weight, then the features."""
    order = random.Random(case.name).sample(sorted(case.gold), len(case.gold))
    accepted, rows = {}, []
    for number, uri in enumerate(order):
        if votes := steering.votes_for(uri, case.source, lambda each: accepted.get(each, ())):
            for candidate, base, features in steering.describe(candidates[uri], votes, target):
                right = candidate.target in case.gold[uri]
                rows.append([number, right, base, len(order) ** -0.5, *(features.get(name, 0) for name in NAMES)])
        accepted[uri] = links(case, uri)
    return np.array(rows).reshape(-1, 4 + len(NAMES))


def fit(tables: Sequence[np.ndarray]) -> dict[str, float]:
    table = np.concatenate(tables)
    query = np.concatenate([each[:, 0] + 10**6 * number for number, each in enumerate(tables)])
    right, base, weight, values = table[:, 1], table[:, 2], table[:, 3], table[:, 4:]
    starts, absent = run_starts(query), 1 - per_group(np.maximum, right, query)

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        odds = np.exp(base + values @ weights)
        everything, wanted = 1 + per_group(np.add, odds, query), absent + per_group(np.add, odds * right, query)
        slope = values.T @ (weight * odds * (1 / everything - right / wanted))
        return (weight * np.log(everything / wanted))[starts].sum() + 0.05 * weights @ weights, slope + 0.1 * weights

    fitted = minimize(loss, np.zeros(len(NAMES)), jac=True, method="L-BFGS-B").x
    return dict(zip(NAMES, fitted.round(3).tolist(), strict=True))


def text(weights: Mapping[str, float]) -> str:
    return json.dumps({"format": "alignment steering", "version": 1, "weights": weights}, indent=1) + "\n"
