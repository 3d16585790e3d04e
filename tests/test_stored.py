"""Workspaces written by released versions must open whole. Never write one again: add another for a new format."""

import shutil
from pathlib import Path

from alignment import Workspace
from alignment.review.desk import Desk


def test_format_1(tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("stored") / "format-1", tmp_path / "old")
    review = Desk(folder).review("finds", "things")
    assert [entry.verdict for entry in review.entries] == [
        "exact",
        "close",
        "reject",
        "none",
        "remark",
        "exact",
        "undo",
    ]
    assert review.source.settings.base_uri == "https://example.org/finds/"
    assert review.target.label(review.candidates(review.source.resolve("belt").uri)[0].target) == "belts"

    workspace = Workspace(folder)
    links = workspace.mappings("finds", mode="expanded", target="things")
    assert sorted(zip(links.source_label, links.relation, links.target_label, strict=True)) == [
        ("belt", "exact", "belts"),
        ("bronze pin", "broad", "pins"),
        ("bronze pin", "related", "bronze"),
        ("sword belt", "broad", "belts"),
    ]
    assert review.entries[0].creator.orcid == "0000-0002-1825-0097"
    before = set(review.source.concepts)
    workspace.import_vocabulary("finds", folder / "finds.csv")
    assert set(Desk(folder).vocabulary("finds").concepts) == before
