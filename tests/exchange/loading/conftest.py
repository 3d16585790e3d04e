import pytest

from alignment import Workspace
from alignment.review.open_workspace import OpenWorkspace
from tests.exchange.cases import BEN, applied, planned

NUMBERED = "ID,Term,Parent\n1,axe,\n2,cup,\n3,jug,\n"


class Bench:
    """A vocabulary `v` imported from a table, against the two terms of `t`."""

    def __init__(self, folder):
        self.folder, self.work = folder, Workspace(folder / "workspace")
        self.work.import_vocabulary("t", self.file("Term\nT-one\nT-two\n", "t.csv"), lang="en")

    def file(self, text, name="map.csv"):
        self.folder.mkdir(exist_ok=True)
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name

    def terms(self, text=NUMBERED, name="terms.csv"):
        self.work.import_vocabulary("v", self.file(text, name), lang="en")
        return self

    @property
    def review(self):
        return OpenWorkspace(self.folder / "workspace").review("v", "t")

    def plan(self, data, **options):
        return planned(self.review, self.file(data) if isinstance(data, str) else data, BEN, **options)

    def says(self, data, **options):
        """What a load would record: each term with its parent, the verdict and the target."""
        plan = self.plan(data, **options)
        source, target = plan.review.source, plan.review.target
        return [
            " ".join([*map(source.label, (*source.path(e.source), e.source)), e.verdict, *map(target.label, e.targets)])
            for e in plan.decisions
        ]

    def load(self, data, **options):
        return applied(self.plan(data, **options))


@pytest.fixture
def bench(tmp_path):
    return Bench(tmp_path)


@pytest.fixture
def other(tmp_path):
    return Bench(tmp_path / "other")
