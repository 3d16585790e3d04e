import shutil

import orjson
import pytest

from alignment.matching.options import MatchOptions
from alignment.review.open_workspace import OpenWorkspace
from alignment.tasks import matching
from tests.support import tree, uri


@pytest.fixture
def work(workspace):
    workspace.library.save(tree("own", {"yunque": None}, "es"))
    workspace.library.save(tree("tools", {"anvil": None, "hammer": None}))
    return workspace


def with_glossary(work, path):
    return matching.match(work, "own", "tools", MatchOptions(glossaries=(str(path),), embeddings=False))


@pytest.mark.parametrize("stored_as", [None, "C:\\Users\\Ada\\finds\\reviews\\glossaries\\{}\\words.csv"])
def test_a_glossary_moves_with_the_folder(work, tmp_path, stored_as):
    path = matching.keep_glossary(work, "words.csv", b"yunque,anvil\n")
    with_glossary(work, path)
    if stored_as:
        file = work.paths.candidates_of("own", "tools")
        head, _, rest = file.read_bytes().partition(b"\n")
        header = orjson.loads(head)
        header["run"]["options"]["glossaries"] = [stored_as.format(next(work.paths.glossaries.iterdir()).name)]
        file.write_bytes(orjson.dumps(header) + b"\n" + rest)
    moved = OpenWorkspace(shutil.move(work.folder, tmp_path / "moved"))
    (tmp_path / "gold.csv").write_text(f"source_uri,target_uri\n{uri('own', 'yunque')},{uri('tools', 'anvil')}\n")
    evaluated = matching.evaluate(moved, "own", tmp_path / "gold.csv", "tools")
    assert "hit@1            100.0%" in evaluated.report
    assert "glossary-gone" not in [each.code for each in evaluated.notices]


def test_a_glossary_that_is_gone_is_named_and_left_out(work, tmp_path):
    (tmp_path / "words.csv").write_text("yunque,anvil\n")
    review = with_glossary(work, tmp_path / "words.csv").review
    (tmp_path / "words.csv").unlink()
    options, (gone,) = matching.last_options(work, review)
    assert options.glossaries == ()
    assert "words.csv" in gone.worded("page")


def test_stored_notices_are_worded_for_the_face_that_reads_them(work):
    matching.match(work, "own", "tools", MatchOptions(embeddings=False))
    notice = OpenWorkspace().review("own", "tools").results.run.notices[0]
    assert "align setup" in notice.worded("command")
    assert "align" not in notice.worded("page")
