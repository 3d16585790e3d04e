from functools import partial

import pytest

from tests.records.cases import Converted


@pytest.fixture
def convert(workspace, tmp_path):
    return partial(Converted, workspace, tmp_path)
