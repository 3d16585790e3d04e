"""Each step means one thing: withdrawing, undoing, doubting and commenting."""

from datetime import timedelta

import pytest

from alignment.model import aat
from alignment.model.decision import Decision, Verdict, now
from alignment.model.errors import AlignmentError
from alignment.review.history.state import Stage
from alignment.tasks.review import deciding
from tests.review.belts import ADA, BEN, decide, open_review, s, said, t


@pytest.fixture
def review(workspace):
    return open_review(workspace)


def test_withdrawing_brings_nothing_back_and_is_a_step_of_its_own(review):
    decide(review, "cintura", "exact", "belts")
    decide(review, "cintura", "close", "belts")
    decide(review, "spada", "exact", "swords")
    (gone,) = deciding.withdraw(review, "cintura", ADA, ["belts"]).entries
    assert (gone.verdict, said(review.links())) == ("close", {("spada", "exact", "swords")})
    deciding.undo(review, ADA)
    assert said(review.links()) == {("spada", "exact", "swords"), ("cintura", "close", "belts")}


def test_withdrawing_a_ruling_opens_the_dispute_again(review):
    decide(review, "cintura", "exact", "belts", BEN)
    decide(review, "cintura", "close", "belts", settles=True)
    deciding.withdraw(review, "cintura", ADA)
    assert said(review.links()) == {("cintura", "exact", "belts")}
    with pytest.raises(AlignmentError, match="no such decision"):
        deciding.withdraw(review, "cintura", ADA)


def test_an_undo_in_an_earlier_releases_log_still_restores_what_was_before(review):
    decide(review, "cintura", "exact", "belts")
    second = decide(review, "cintura", "close", "belts")
    review.record([Decision(s("cintura"), Verdict.UNDO, t("belts"), ADA, undoes=second.id)])
    assert said(review.links()) == {("cintura", "exact", "belts")}


def test_comments_travel_with_the_link(review):
    deciding.comment(review, "cintura", "see the 1987 catalogue", ADA)
    decide(review, "cintura", "exact", "belts", comment="not sashes")
    decide(review, "cintura", "close", "belts")
    decide(review, "cintura", "close", "belts", BEN, comment="agreed")
    rejection = decide(review, "cintura", "reject", "sashes")
    (link,) = review.links()
    assert link.comment == "not sashes | Ben: agreed | see the 1987 catalogue"
    assert review.state(s("cintura")).comment_on(rejection) == ""
    decide(review, "cintura", "close", "belts", comment=link.comment)
    assert next(review.links()).comment == link.comment


def test_a_decision_that_waited_keeps_its_time_and_overturns_no_later_one(review):
    def waited(label, target):
        return Decision(s(label), Verdict.EXACT, t(target), ADA, time=now() - timedelta(hours=5), batch=label)

    early = waited("spada", "swords")
    assert deciding.submit(review, early, "spada").entries[0].time == early.time
    assert deciding.submit(review, early, "spada").entries == ()
    decide(review, "cintura", "none")
    with pytest.raises(AlignmentError, match="You have since decided"):
        deciding.submit(review, waited("cintura", "belts"), "cintura")
    with pytest.raises(AlignmentError, match="You saw this term as “sacca”"):
        deciding.submit(review, waited("borsa", "bags"), "sacca")
    assert [review.state(s(each)).stage for each in ("cintura", "borsa")] == [Stage.NO_MATCH, Stage.OPEN]


@pytest.mark.parametrize(
    "address",
    [
        "www.getty.edu/vow/AATFullDisplay?find=jug&logic=AND&note=&english=N&prev_page=1&subjectid=300045627",
        "https://www.getty.edu/vow/AATHierarchy?subjectid=300045627&note=",
        "http://vocab.getty.edu/page/aat%2F300045627",
    ],
)
def test_gettys_display_address_names_its_concept(address):
    assert aat.to_uri(address) == aat.NAMESPACE + "300045627"
