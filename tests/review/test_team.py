import pytest

from alignment.model.decision import Creator
from alignment.model.errors import AlignmentError
from alignment.review import deciding, team
from alignment.tasks.review.disputes import settle
from tests.support import tree, uri

ADA, BEN, CY = Creator("Ada"), Creator("Ben"), Creator("Cy")


@pytest.fixture
def review(workspace):
    workspace.library.save(tree("finds", dict.fromkeys("abcdef")))
    workspace.library.save(tree("things", dict.fromkeys("xy")))
    return workspace.review("finds", "things")


def say(review, by, *statements):
    for source, verdict, *target in map(str.split, statements):
        review.record([deciding.resolve(review, source, verdict, next(iter(target), None), by)])


def test_reviewers_get_different_terms_until_one_leaves():
    now = [0.0]
    presence = team.Presence(lambda: now[0])
    assert presence.claim(ADA, "a", "abcdefg", 2) == ["b", "c"]
    assert presence.claim(BEN, None, "abcdefg", 2) == ["d", "e"]
    now[0] += team.LEASE_SECONDS
    assert presence.claim(BEN, "d", "abcdefg", 2) == ["a", "b"]


def test_the_last_terms_are_shared_out_from_the_far_end():
    presence = team.Presence()
    presence.claim(ADA, "a", "abcde", 15)
    assert presence.claim(BEN, None, "abcde", 15) == ["e", "d"]
    assert presence.claim(ADA, "a", "abcde", 15) == ["b", "c"]


def test_second_review_holds_what_rests_on_one_colleagues_word(review):
    say(review, ADA, "a exact x", "b none", "c exact x", "d exact x", "e unsure")
    say(review, BEN, "a reject y", "c exact x", "d reject x")

    def waiting(by):
        return [name for name in "abcdef" if team.awaits_second_review(review, uri("finds", name), by)]

    assert waiting(BEN) == waiting(CY) == ["a", "b"]
    assert waiting(ADA) == []


def test_settling_ends_a_dispute_once_and_leaves_agreement_as_it_was(review):
    say(review, ADA, "a exact x", "b exact x", "c exact x", "d none", "e exact x", "f exact x")
    say(review, BEN, "a exact x", "b broad x", "c reject x", "d none", "e exact y", "f reject y")
    before = team.agreement(review)
    assert before == [team.Agreement(ADA, BEN, same=2, other_relation=1, different=2)]

    case = team.disputes(review)[0]
    assert [[each.creator for each in side] for side in case.sides] == [[ADA], [BEN]]
    settle(review, case.sides[1][0], ADA, "Ben is right")
    assert [link.relation for link in review.state(case.source).links] == ["broad"]
    assert team.agreement(review) == before
    with pytest.raises(AlignmentError, match="meanwhile"):
        settle(review, case.sides[0][0], CY)
