import doctest
import re
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from alignment import AlignmentError, Workspace
from alignment.thesaurus import sample

PAGE = Path(__file__).parents[1] / "docs" / "python.md"
BELTS = "300210002"


@pytest.fixture
def work(workspace):
    """The sample's few AAT records stand in for the AAT."""
    workspace.library.save(sample.target())
    return Workspace()


def test_the_examples_run(work, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, tried = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")
    assert not failed and tried > 10
    assert "skos:broadMatch" in (tmp_path / "mappings.ttl").read_text("utf-8")


def test_the_page_lists_every_method():
    listed = set(re.findall(r"^\| `([a-z_]+)\(", PAGE.read_text("utf-8"), re.MULTILINE))
    assert listed == {name for name in dir(Workspace) if not name.startswith("_")}


def test_importing_loads_nothing_heavy():
    code = "import sys, alignment; print(sorted({'pandas', 'numpy', 'torch', 'pyoxigraph'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "[]\n"


def test_our_own_tables_load_back_and_add_nothing(work):
    work.decide("sample", "belt", "exact", BELTS, by="Ada")
    work.decide("sample", "bronze fibula", "exact", "fibulae", "bronze (metal)", by="Ada", comment="both")
    assert set(work.load("sample", work.mappings("sample", mode="expanded")).outcome) == {"same", "skipped"}
    closure = work.derived("sample", full=True)
    assert len(closure) > len(work.derived("sample")) > 0
    assert set(work.load("sample", closure, by="Ben", preview=True).outcome) == {"skipped"}
    assert work.status("sample")["links"] == 2


def test_a_vocabulary_is_checked_published_and_searched(work, tmp_path):
    terms = pd.DataFrame({"term": ["cintura", "fibbia di cintura"], "broader": [None, "cintura"]})
    assert list(work.import_vocabulary("finds", terms, lang="it").path) == ["", "cintura"]
    assert list(work.suspected_parts("finds").source_label) == ["fibbia di cintura"]
    assert "error" not in set(work.check("finds").severity)
    work.publish("finds", tmp_path / "finds.ttl")
    assert len(work.import_vocabulary("copy", tmp_path / "finds.ttl")) == 2
    assert work.find_concepts(BELTS).label[0].startswith("belts")


def test_findings_are_logged_listed_and_dismissed(work, caplog):
    work.decide("sample", "belt", "exact", BELTS, by="Ada")
    work.decide("sample", "jug", "exact", BELTS, by="Ada")
    assert "belt" in caplog.text
    found = work.findings("sample")
    assert len(found)
    work.dismiss("sample", found.id, by="Ada", reason="for the test")
    assert work.findings("sample").empty


def test_a_renamed_concept_is_rechecked_and_kept(work):
    work.import_vocabulary("finds", pd.DataFrame({"id": ["A1", "A2"], "term": ["belt", "jug"]}), lang="en")
    work.decide("finds", "belt", "exact", BELTS, by="Ada")
    work.import_vocabulary("finds", pd.DataFrame({"id": ["A1", "A2"], "term": ["sash", "jug"]}), lang="en")
    touched = work.recheck("finds")
    assert list(touched.source_label) == ["sash"]
    work.answer_recheck("finds", touched.id, "keep", by="Ada")
    assert work.recheck("finds").empty


def test_mistakes_raise_the_one_error(work, tmp_path):
    for mistake in (
        lambda: work.status("missing"),
        lambda: work.export("sample", tmp_path / "out", format="pdf"),
        lambda: work.load("sample", pd.DataFrame({"colour": ["red"]})),
        lambda: work.load("sample", tmp_path / "missing.csv"),
        lambda: work.rule("sample", "belt", "halt", by="Ada"),
        lambda: work.settings("sample", colour="red"),
        lambda: work.setup(aat=tmp_path / "missing.zip"),
    ):
        with pytest.raises(AlignmentError):
            mistake()
