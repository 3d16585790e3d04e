"""The machine's opinion. A candidate is never exported as a mapping."""

from dataclasses import dataclass
from typing import NamedTuple

from alignment.model.relation import Relation

SURE = 0.9
POOR = 0.2  # a first candidate below this is so seldom right that searching is the better step
LOOK_ALIKE = 0.85  # the most confidence that spelling alone earns across languages


class Evidence(NamedTuple):
    kind: str  # label, translation, meaning, note, mapping, glossary, gloss, link, hierarchy or caution
    text: str  # a phrase for the reviewer


@dataclass(frozen=True, slots=True)
class Candidate:
    target: str
    relation: Relation
    confidence: float  # the estimated chance that an expert links to this target
    evidence: tuple[Evidence, ...] = ()

    @property
    def sure(self) -> bool:
        return self.confidence >= SURE

    @property
    def poor(self) -> bool:
        return self.confidence < POOR
