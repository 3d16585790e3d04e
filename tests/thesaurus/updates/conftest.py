import pytest

from tests.sheets import Sheets


@pytest.fixture
def work(workspace):
    return Sheets(workspace.folder)
