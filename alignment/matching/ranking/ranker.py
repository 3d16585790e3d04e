"""The trained ranker: small networks over named features, stored as JSON. It holds no labels and no ids."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from alignment.matching.arrays import per_group
from alignment.matching.generators.base import Features

FOLDER = Path(__file__).with_name("rankers")
VERSION = 1


@dataclass(frozen=True)
class Network:
    """One hidden layer of rectified units."""

    names: tuple[str, ...]
    weights: np.ndarray  # features × units
    bias: np.ndarray
    output: np.ndarray  # one weight for each unit
    offset: np.ndarray

    def __call__(self, features: Features) -> np.ndarray:
        table = np.stack([features[name] for name in self.names], dtype=np.float32).T
        return np.maximum(table @ self.weights + self.bias, 0) @ self.output + self.offset

    def chances(self, features: Features, query: np.ndarray, prior: np.ndarray | float = 1) -> np.ndarray:
        """A softmax over each query's candidates and "none of them", whose score is 0."""
        odds = np.exp(self(features).astype(np.float64).clip(-25, 25)) * prior
        return odds / (1 + per_group(np.add, odds, query))

    @staticmethod
    def parse(stored: Mapping[str, Any]) -> "Network":
        tables = (list(stored["weights"].values()), stored["bias"], stored["output"], stored["offset"])
        weights, bias, output, offset = (np.array(each, np.float32) for each in tables)
        return Network(tuple(stored["weights"]), weights, bias, output, offset)

    def text(self) -> str:
        def row(values: np.ndarray) -> str:
            return json.dumps(values.astype(float).round(3).tolist(), separators=(",", ":"))

        rows = ",\n".join(f'    "{name}": {row(each)}' for name, each in zip(self.names, self.weights, strict=True))
        rest = f'"bias": {row(self.bias)},\n  "output": {row(self.output)},\n  "offset": {row(self.offset)}'
        return f'{{\n  "weights": {{\n{rows}\n  }},\n  {rest}\n}}'


@dataclass(frozen=True)
class Ranker:
    first: Network  # a pair on its own
    second: Network  # with hierarchy context
    # The networks are too sure of thesauri that they have not seen. This line over log odds corrects that.
    slope: float = 1.0
    shift: float = 0.0

    def calibrated(self, chance: np.ndarray) -> np.ndarray:
        return 1 / (1 + np.exp(-self.slope * np.log(chance / (1 - chance)) - self.shift))

    def text(self) -> str:
        head = f'"format": "alignment ranker", "version": {VERSION}, "slope": {self.slope}, "shift": {self.shift}'
        return f'{{\n{head},\n"first": {self.first.text()},\n"second": {self.second.text()}\n}}\n'


def path_for(lexicon: bool, embeddings: bool) -> Path:
    """Each mix of generators has its own ranker, so that confidence holds when one is missing."""
    return FOLDER / ("strings" + "-lexicon" * lexicon + "-embeddings" * embeddings + ".json")


@cache
def load(path: Path) -> Ranker:
    stored = json.loads(path.read_text("utf-8"))
    return Ranker(Network.parse(stored["first"]), Network.parse(stored["second"]), stored["slope"], stored["shift"])
