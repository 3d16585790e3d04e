import subprocess
import sys

import pytest

from alignment.review.open_workspace import OpenWorkspace
from tests.support import SHARED


@pytest.fixture(autouse=True)
def own_folders(tmp_path, monkeypatch):
    """No test touches the user's workspace or cache."""
    monkeypatch.setenv("ALIGN_WORKSPACE", str(tmp_path / "workspace"))
    monkeypatch.setenv("ALIGN_CACHE", str(tmp_path / "cache"))


@pytest.fixture
def workspace(own_folders):
    return OpenWorkspace()


@pytest.fixture(scope="session")
def shared():
    if not SHARED.is_dir():
        pytest.skip("needs the real data in ../shared/data, which is not part of the project")
    return SHARED


@pytest.fixture
def align(own_folders):
    """Runs the real command. It must succeed unless `fails` is set, and never show a traceback."""

    def run(*arguments, fails=False):
        command = [sys.executable, "-m", "alignment", *map(str, arguments)]
        result = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
        assert "Traceback" not in result.stderr, result.stderr
        assert (result.returncode != 0) == fails, result.stderr
        return result

    return run
