"""Workspaces written by released versions must open whole. Never write one again: add another for a new format."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from alignment import Creator, Workspace
from alignment.records.archive.pages import PageStore
from alignment.review.open_workspace import OpenWorkspace
from alignment.storage.access import Access
from alignment.storage.profiles import Profiles


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(Path(__file__).with_name("stored") / "format-1", tmp_path / "workspace")


def test_format_1_keeps_its_vocabularies_and_decisions(folder):
    review = OpenWorkspace(folder).review("finds", "things")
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

    work = Workspace(folder)
    links = work.mappings("finds", mode="expanded", target="things")
    assert sorted(zip(links.source_label, links.relation, links.target_label, strict=True)) == [
        ("belt", "exact", "belts"),
        ("bronze pin", "related", "bronze"),
        ("bronze pin", "related", "pins"),  # the compound was accepted as close
        ("sword belt", "broad", "belts"),
    ]
    assert review.entries[0].creator.orcid == "0000-0002-1825-0097"
    before = set(review.source.concepts)
    work.import_vocabulary("finds", folder / "finds.csv")
    assert set(OpenWorkspace(folder).vocabulary("finds").concepts) == before


def test_format_1_keeps_everything_else(folder, align):
    assert len(OpenWorkspace(folder).library.previous("finds")) == 4
    assert "Trento" in align("ontology", "ask", "places", "Place", "--in", "Italy").stdout
    assert "belt\t\t\tclass\tAda" in align("ontology", "queue", "finds", "--answered").stdout
    assert "loans\t1\tA long belt" in align("search", "belts", "--target", "things").stdout
    assert PageStore(folder, "papers").read().pages["A story"]["text"] == "Once upon a time."
    assert Access(folder).admits("only for this test")
    assert Profiles(folder / "reviews" / "reviewers").read(Creator("Ada", "Museum")) == {"language": "it"}


def test_format_1_is_restored_from_its_backups(folder):
    before = OpenWorkspace(folder).log.keys()
    OpenWorkspace(folder).log.path.unlink()
    assert OpenWorkspace(folder).restore().entries == 8
    assert OpenWorkspace(folder).log.keys() == before


def test_format_1_becomes_format_2_and_keeps_every_entry(folder):
    before = OpenWorkspace(folder).log.keys()
    Workspace(folder).comment("finds", "belt", "Of leather.", by="Ben", target="things")
    assert before < OpenWorkspace(folder).log.keys()
    with closing(sqlite3.connect(folder / "reviews" / "decisions.sqlite")) as log:
        assert log.execute("PRAGMA user_version").fetchone() == (2,)


def test_format_2_keeps_its_history_groups_and_side_files(tmp_path):
    work = Workspace(shutil.copytree(Path(__file__).with_name("stored") / "format-2", tmp_path / "workspace"))

    def links(name):
        found = work.mappings(name, mode="expanded", target="things")
        return sorted(zip(found.source_label, found.relation, found.target_label, strict=True))

    assert links("finds") == [("coin", "exact", "coins"), ("plough", "exact", "ploughs")]
    assert work.term_questions("finds")[["before", "after", "decisions"]].values.tolist() == [["belt", "bell", 1]]
    assert links("names") == [("silver spoon", "broad", "spoons"), ("spoon", "exact", "spoons")]
    assert list(work.examples("names", "cup").title) == ["E"]
    assert list(work.glosses("names").kind) == ["vessel"]
    assert list(work.spot_checks("names", target="things").waiting) == [1]
    assert OpenWorkspace(tmp_path / "workspace").review("names", "things").results.best(work.glosses("names").term[0])
    work.undo_update("finds")
    work.undo_update("finds")
    assert [label for label, _, _ in links("finds")] == ["belt", "coin", "plow"]
