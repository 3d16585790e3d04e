import pytest

from tests.exchange.cases import every_kind, opened


@pytest.fixture
def empty(tmp_path):
    return opened(tmp_path)


@pytest.fixture
def full(tmp_path):
    review = opened(tmp_path / "full")
    review.record(every_kind())
    return review
