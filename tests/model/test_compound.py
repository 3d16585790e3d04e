import pytest

from alignment.model.compound import plain_links
from alignment.model.relation import Relation


@pytest.mark.parametrize(
    ("relation", "head"),
    [("exact", "broad"), ("broad", "broad"), ("close", "related"), ("narrow", "related"), ("related", "related")],
)
def test_only_an_exact_or_broad_compound_is_within_its_head(relation, head):
    assert plain_links(Relation(relation), ["fibulae", "bronze"]) == ((head, "fibulae"), ("related", "bronze"))
    assert plain_links(Relation(relation), ["fibulae"]) == ((relation, "fibulae"),)


def test_a_rejected_compound_says_nothing_about_its_parts():
    assert plain_links(None, ["fibulae", "bronze"]) == ()
