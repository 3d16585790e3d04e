"""Fit the ranker's networks."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import torch

from alignment.matching.arrays import per_group, run_starts
from alignment.matching.generators.base import Features
from alignment.matching.ranking.ranker import Network

UNITS, MEMBERS, EPOCHS, DECAY, DROPOUT = 10, 3, 8, 0.1, 0.12


@dataclass
class Examples:
    """Pairs of one case, sorted by query."""

    features: Features
    query: np.ndarray
    right: np.ndarray
    weight: float  # of each query


def table(parts: Sequence[Features], names: Sequence[str]) -> np.ndarray:
    return np.concatenate([np.stack([part[name] for name in names], axis=1, dtype=np.float32) for part in parts])


def listwise(parts: Sequence[Examples], names: Sequence[str], members: int = MEMBERS) -> Network:
    """Maximise the chance of the expert's target within each pool, or of "none" where the pool lacks it.

    Several small networks learn side by side and are then averaged, which gives one wider network.
    """
    values = table([part.features for part in parts], names)
    mean, spread = values.mean(axis=0), values.std(axis=0) + 0.1
    inputs = torch.from_numpy((values - mean) / spread)
    query = np.concatenate([part.query + 10**7 * number for number, part in enumerate(parts)])
    starts = run_starts(query)
    sizes = np.diff(np.r_[starts, len(query)])
    right = torch.from_numpy(np.concatenate([part.right for part in parts]))
    weight = np.concatenate([np.full(len(part.query), part.weight, np.float32) for part in parts])[starts]
    absent = torch.from_numpy(~per_group(np.logical_or, right.numpy(), query)[starts]).float()
    torch.manual_seed(0)
    chance = np.random.default_rng(0)
    hidden = torch.nn.Linear(len(names), members * UNITS)
    output = torch.nn.Parameter(torch.randn(members, UNITS) * 0.2)
    offset = torch.nn.Parameter(torch.full((members,), -4.0))
    optimiser = torch.optim.AdamW(
        [{"params": [hidden.weight, output], "weight_decay": DECAY}, {"params": [hidden.bias, offset]}], weight_decay=0
    )
    steps = EPOCHS * len(starts) // 64
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 0.015, total_steps=steps)
    for _ in range(steps):
        chosen = chance.choice(len(starts), 64, p=weight / weight.sum())
        group = np.repeat(np.arange(64), sizes[chosen])
        rows = torch.from_numpy(np.concatenate([np.arange(starts[q], starts[q] + sizes[q]) for q in chosen]))
        # A feature is dropped for a whole pool, so that no single one is leaned on.
        kept = torch.from_numpy((chance.random((64, len(names))) > DROPOUT).astype(np.float32)[group])
        units = torch.relu(hidden(inputs[rows] * kept)).view(-1, members, UNITS)
        odds = ((units * output).sum(dim=2) + offset).clamp(-30, 30).exp()
        index = torch.from_numpy(group)
        everything = torch.ones(64, members).index_add(0, index, odds)
        wanted = absent[chosen, None].repeat(1, members).index_add(0, index, odds * right[rows, None])
        optimiser.zero_grad()
        (everything.log() - wanted.log()).mean().backward()
        optimiser.step()
        schedule.step()
    weights = hidden.weight.detach().numpy().T / spread[:, None]
    bias = hidden.bias.detach().numpy() - mean @ weights
    averaged = output.detach().numpy().ravel() / members
    return Network(tuple(names), weights, bias, averaged, offset.detach().numpy().mean())
