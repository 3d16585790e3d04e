"""A full disk, a read-only folder and an interruption each give a message and leave the earlier state usable."""

import shutil
import subprocess
import sys

import pytest

from alignment.matching import setup
from alignment.matching.options import MatchOptions
from alignment.model.errors import StorageError
from alignment.review.open_workspace import OpenWorkspace
from alignment.storage import files
from alignment.tasks import matching
from alignment.thesaurus import importing
from tests.caps import capped, linux_only
from tests.dumps import write_dump, write_wordnets
from tests.review.belts import decide


@pytest.fixture
def work(workspace, tmp_path, monkeypatch):
    """A matched vocabulary with a decision and an export, and a changed table that waits to be imported."""
    monkeypatch.chdir(tmp_path)
    setup.run(
        workspace.cache, write_dump(tmp_path / "explicit.zip"), write_wordnets(tmp_path / "nets"), embeddings=False
    )
    (tmp_path / "t.csv").write_text("term\nanvil\nhammer\n")
    importing.import_files(workspace.library, [tmp_path / "t.csv"], "finds", "en")
    matching.match(workspace, "finds", options=MatchOptions(embeddings=False))
    decide(workspace.review("finds"), "anvil", "exact", "300023119")
    (tmp_path / "t.csv").write_text("term\nanvil\nhammer\ntongs\n")
    for suffix in ("xlsx", "ttl"):
        (workspace.folder / f"out.{suffix}").write_text("the earlier export")
    return workspace


WRITERS = {
    "import": "import t.csv --name finds --lang en",
    "match": "match finds --no-embeddings --top 3",
    "setup": "setup --aat explicit.zip --no-embeddings",
    "export": "export finds --format skos --out workspace/out.ttl",
    "export a workbook": "export finds --format xlsx --out workspace/out.xlsx",
    "publish": "publish finds --out workspace/out.xlsx",
    "decide": "decide finds hammer none --by Ada",
}
each_writer = pytest.mark.parametrize("command", WRITERS.values(), ids=WRITERS)


def stored(workspace):
    paths = [*workspace.folder.rglob("*"), workspace.library.path("aat")]
    return {path: path.read_bytes() for path in paths if path.is_file()}


@linux_only
@each_writer
def test_a_full_disk(work, command):
    before = stored(work)
    result = capped(*command.split(), file_size=200)
    assert result.returncode == 1
    assert "disk has room" in result.stderr
    assert stored(work) == before


@linux_only
def test_a_read_only_workspace_can_be_read_and_refuses_changes(work):
    before = stored(work)
    paths = [each for top in (work.folder, work.cache) for each in (top, *top.rglob("*"))]
    for path in paths:
        path.chmod(0o555)
    try:
        for command in WRITERS.values():
            result = capped(*command.split())
            assert (result.returncode, "writ" in result.stderr) == (1, True), result.stderr
        assert capped("export", "finds", "--format", "csv", "--out", "elsewhere.csv").returncode == 0
        assert "cannot be written to" in capped("doctor").stdout
    finally:
        for path in paths:
            path.chmod(0o755)
    assert stored(work) == before


# Stops the real command when its first file is written but not yet in place.
STOPPED = """
import os, sys
from alignment.cli.main import run
def stop(*_):
    {}
os.fsync = stop
run()
"""


@pytest.mark.parametrize("how", ["raise KeyboardInterrupt", "os._exit(9)"])
@pytest.mark.parametrize("job", ["import", "match", "setup", "export"])
def test_an_interruption(work, job, how):
    before = stored(work)
    command = [sys.executable, "-c", STOPPED.format(how), *WRITERS[job].split()]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    after = stored(work)
    if "exit" in how:
        assert result.returncode == 9
        after = {path: content for path, content in after.items() if not path.name.startswith(".")}
    else:
        assert (result.returncode, "Interrupted" in result.stderr, "Traceback" in result.stderr) == (130, True, False)
    assert after == before
    assert OpenWorkspace().library.names() == ["finds"]


def test_a_deleted_or_damaged_cache_is_built_again_and_costs_no_decision(work, tmp_path, align):
    for path in work.cache.rglob("*"):
        if path.is_file() and path.suffix != ".zip":
            path.write_bytes(b"\xffdamaged")
    assert "align setup" in align("status", "finds", fails=True).stderr
    for _ in range(2):
        setup.run(work.cache, tmp_path / "explicit.zip", tmp_path / "nets", embeddings=False)
        assert len(list(OpenWorkspace().review("finds").links())) == 1
        assert not matching.match(OpenWorkspace(), "finds", options=MatchOptions(top=2, embeddings=False)).notices
        shutil.rmtree(work.cache)


@pytest.mark.parametrize("file", ["vocabularies/finds.jsonl", "reviews/candidates/aat/finds.jsonl"])
def test_what_a_newer_release_wrote_is_refused_and_kept(work, tmp_path, file):
    path = work.folder / file
    path.write_bytes(newer := path.read_bytes().replace(b'"version":', b'"version":9', 1))
    with pytest.raises(StorageError, match="newer release"):
        importing.import_files(OpenWorkspace().library, [tmp_path / "t.csv"], "finds", "en")
        matching.match(OpenWorkspace(), "finds", options=MatchOptions(embeddings=False))
    assert path.read_bytes() == newer


def test_replacing_waits_for_a_reader_as_windows_needs(tmp_path, monkeypatch):
    path, refusals, replace = tmp_path / "file", [PermissionError(), PermissionError()], type(tmp_path).replace

    def busy(self, target):
        if refusals:
            raise refusals.pop()
        return replace(self, target)

    monkeypatch.setattr(type(tmp_path), "replace", busy)
    with files.replacing(path) as temporary:
        temporary.write_text("new")
    assert path.read_text() == "new"
