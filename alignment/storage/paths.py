"""Where a workspace keeps each kind of file. No other module spells these names."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True, slots=True)
class WorkspacePaths:
    folder: Path

    @property
    def vocabularies(self) -> Path:
        return self.folder / "vocabularies"

    @property
    def collections(self) -> Path:
        return self.folder / "collections"

    @property
    def reviews(self) -> Path:
        return self.folder / "reviews"

    @property
    def log(self) -> Path:
        return self.reviews / "decisions.sqlite"

    @property
    def candidates(self) -> Path:
        return self.reviews / "candidates"

    def candidates_of(self, name: str, target: str) -> Path:
        return self.candidates / target / f"{name}.jsonl"

    def spot_checks_of(self, name: str, target: str) -> Path:
        return self.reviews / "spot-checks" / target / name

    @property
    def glossaries(self) -> Path:
        return self.reviews / "glossaries"

    def glosses_of(self, name: str) -> Path:
        return self.reviews / "glosses" / f"{name}.jsonl"

    @property
    def archives(self) -> Path:
        return self.reviews / "archives"

    @property
    def reviewers(self) -> Path:
        return self.reviews / "reviewers"

    @property
    def access(self) -> Path:
        return self.reviews / "access.json"

    @property
    def sign_outs(self) -> Path:
        return self.reviews / "sign-outs.json"
