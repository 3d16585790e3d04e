"""Fit the ranker's networks."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from alignment.matching.arrays import run_starts
from alignment.matching.generators.base import Features
from alignment.matching.ranking.ranker import Network

UNITS, MEMBERS, STEPS, BATCH, RATE, DECAY, DROPOUT = 10, 3, 1200, 64, 0.015, 0.1, 0.12


@dataclass
class Examples:
    """Pairs of one case, sorted by query."""

    features: Features
    query: np.ndarray
    right: np.ndarray
    weight: float  # of each query


def table(parts: Sequence[Features], names: Sequence[str]) -> np.ndarray:
    values, start = np.empty((sum(len(part[names[0]]) for part in parts), len(names)), np.float32), 0
    for part in parts:
        block = np.stack([part[name] for name in names], dtype=np.float32)
        values[start : start + block.shape[1]] = block.T
        start += block.shape[1]
    return values


def listwise(parts: Sequence[Examples], names: Sequence[str], members: int = MEMBERS, steps: int = STEPS) -> Network:
    """Maximise the chance of the expert's target within each pool, or of "none" where the pool lacks it.

    Several small networks learn side by side and are then averaged, which gives one wider network.
    """
    inputs = table([part.features for part in parts], names)
    mean, spread = inputs[::7].mean(axis=0, dtype=float), inputs[::7].std(axis=0, dtype=float) + 0.1
    inputs -= mean.astype(np.float32)
    query = np.concatenate([part.query + 10**7 * number for number, part in enumerate(parts)])
    starts = run_starts(query)
    sizes = np.diff(np.r_[starts, len(query)])
    right = np.concatenate([part.right for part in parts])
    weight = np.concatenate([np.full(len(part.query), part.weight) for part in parts])[starts]
    chance = np.random.default_rng(0)
    hidden = chance.uniform(-1, 1, (len(names) + 1, members * UNITS)) / len(names) ** 0.5
    learnt = [each.astype(np.float32) for each in (hidden[1:], hidden[0], chance.normal(0, 0.2, members * UNITS))]
    learnt.append(np.full(members, -4, np.float32))
    optimiser, scale = _AdamW(learnt, (DECAY, 0, DECAY, 0)), (1 / spread).astype(np.float32)
    for step, chosen in enumerate(chance.choice(len(starts), (steps, BATCH), p=weight / weight.sum())):
        bounds = np.r_[0, np.cumsum(sizes[chosen])]
        values = np.empty((bounds[-1], len(names)), np.float32)
        # A feature is dropped for a whole pool, so that no single one is leaned on.
        kept = (chance.random((BATCH, len(names))) > DROPOUT) * scale
        for each, first, last, factors in zip(starts[chosen], bounds, bounds[1:], kept, strict=False):
            np.multiply(inputs[each : each + last - first], factors, out=values[first:last])
        rows = np.arange(bounds[-1]) + np.repeat(starts[chosen] - bounds[:-1], sizes[chosen])
        done = step / steps
        rate = RATE * (0.04 + 3.2 * done if done < 0.3 else (1 + np.cos(np.pi * (done - 0.3) / 0.7)) / 2)
        optimiser.step(_gradients(learnt, values, right[rows], bounds), float(rate))
    weights = learnt[0] / spread[:, None]
    found = weights, learnt[1] - mean @ weights, learnt[2] / members, learnt[3].mean()
    return Network(tuple(names), *(np.asarray(each, np.float32) for each in found))


def _gradients(
    learnt: Sequence[np.ndarray], values: np.ndarray, right: np.ndarray, bounds: np.ndarray
) -> list[np.ndarray]:
    """Of the mean negative log chance of the right answer, over pools that begin at `bounds`."""
    weights, bias, output, offset = learnt
    member = np.repeat(np.eye(len(offset), dtype=np.float32), UNITS, axis=0)  # which network each unit belongs to
    units = np.maximum(values @ weights + bias, 0)
    odds = np.exp((units @ (member * output[:, None]) + offset).clip(-30, 30))
    wanted, starts, sizes = odds * right[:, None], bounds[:-1], np.diff(bounds)
    everything = np.repeat(1 + np.add.reduceat(odds, starts), sizes, axis=0)
    slope = odds / everything - wanted / np.repeat(np.add.reduceat(wanted, starts) + 1e-20, sizes, axis=0)
    slope /= len(starts) * len(offset)
    back = (slope @ (member * output[:, None]).T) * (units > 0)
    return [values.T @ back, back.sum(axis=0), ((units.T @ slope) * member).sum(axis=1), slope.sum(axis=0)]


class _AdamW:
    """PyTorch's would do, but with networks this small its overhead is most of the time."""

    def __init__(self, learnt: Sequence[np.ndarray], decays: Sequence[float]) -> None:
        self._parts = [
            (each, np.zeros_like(each), np.zeros_like(each), d) for each, d in zip(learnt, decays, strict=True)
        ]
        self._steps = 0

    def step(self, gradients: Sequence[np.ndarray], rate: float) -> None:
        self._steps += 1
        for (values, first, second, decay), gradient in zip(self._parts, gradients, strict=True):
            first[:] = 0.9 * first + 0.1 * gradient
            second[:] = 0.999 * second + 0.001 * gradient**2
            move = first / (1 - 0.9**self._steps) / (np.sqrt(second / (1 - 0.999**self._steps)) + 1e-8)
            values[:] = values * (1 - rate * decay) - rate * move
