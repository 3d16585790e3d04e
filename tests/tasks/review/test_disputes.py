import pytest

from alignment.model.decision import Creator
from alignment.model.errors import AlignmentError
from alignment.review import team
from alignment.tasks.review import deciding, disputes
from tests.review.belts import ADA, BEN, decide, open_review, s, said

CARLA = Creator("Carla")


@pytest.fixture
def review(workspace):
    review = open_review(workspace)
    decide(review, "cintura", "exact", "belts", ADA)
    decide(review, "cintura", "exact", "sashes", BEN)
    return review


def test_only_exact_targets_of_different_reviewers_are_rivals(review):
    for source, verdict, by in (("borsa", "exact", ADA), ("guanto", "broad", BEN)):
        decide(review, source, "exact", "bags", ADA)
        decide(review, source, verdict, "accessories", by)
    assert list(team.rivals(review)) == [s("cintura")]


@pytest.mark.parametrize("by", [ADA, BEN, CARLA])
def test_keeping_one_target_ends_the_other_link_without_a_dispute_and_can_be_undone(review, by):
    belts, sashes = team.rivals(review)[s("cintura")]
    disputes.keep_exact(review, [sashes], by)
    assert (said(review.links()), team.disputes(review)) == ({("cintura", "exact", "sashes")}, [])
    with pytest.raises(AlignmentError, match="Nothing was done"):
        disputes.keep_exact(review, [belts], CARLA)
    deciding.undo(review, by)
    assert team.rivals(review) == {s("cintura"): [belts, sashes]}


def test_keeping_all_targets_ends_the_question(review):
    disputes.keep_exact(review, team.rivals(review)[s("cintura")], CARLA)
    assert (len(said(review.links())), team.rivals(review)) == (2, {})
