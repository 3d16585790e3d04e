from functools import partial

import pytest

from tests.records.cases import Converted


@pytest.fixture
def convert(desk, tmp_path):
    return partial(Converted, desk, tmp_path)
