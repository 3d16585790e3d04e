import pytest

from alignment.matching import setup
from tests.dumps import write_dump, write_wordnets


@pytest.fixture
def small_aat(workspace, tmp_path):
    """A workspace with a seven-record AAT and five-word wordnets."""
    setup.run(
        workspace.cache, write_dump(tmp_path / "explicit.zip"), write_wordnets(tmp_path / "nets"), embeddings=False
    )
    return workspace
