"""The server side of the review page, without a browser."""

import pytest

from alignment.model.errors import StorageError
from alignment.ui.review import filters, saving
from tests.ui.driver import ADA
from tests.ui.support import BEN, decide, finds, said, term


def action(review, number, verdict="exact", target="fibulae", **more):
    target = review.target.resolve(target).uri if target and "://" not in target else target
    return {"id": str(number), "source": term(f"no {number:02}"), "verdict": verdict, "target": target, **more}


def test_one_refused_action_does_not_hold_up_the_others_and_repeats_add_nothing(workspace):
    review = finds(workspace)
    actions = [action(review, 0), action(review, 1, target="http://vocab.getty.edu/aat/399999999"), action(review, 2)]
    for _ in range(2):
        receipts = saving.save(review, ADA, actions)
        assert [key for key, receipt in receipts.items() if "error" in receipt] == ["1"]
    assert [each.id for each in review.entries] == ["0", "2"]


def test_a_receipt_names_a_dispute_also_if_the_page_had_warned_of_it(workspace):
    review = finds(workspace)
    saving.save(review, BEN, [action(review, 0) | {"id": "first"}])
    (notice,) = saving.save(review, ADA, [action(review, 0, "close", checked=True)])["0"]["notices"]
    assert "The link is disputed" in notice


def test_a_decision_and_its_undo_may_arrive_together(workspace):
    review = finds(workspace)
    undo = action(review, 0, "undo", None, id="u", undoes="0")
    saving.save(review, ADA, [action(review, 0), undo])
    assert len(review.entries) == 2
    assert said(review, "no 00") == []


def test_nobody_withdraws_a_colleagues_decision(workspace):
    review = finds(workspace)
    bens = decide(review, "no 00", "none", None, BEN)
    receipts = saving.save(review, ADA, [action(review, 0, "undo", None, undoes=bens.id)])
    assert "their own" in receipts["0"]["error"]
    assert said(review, "no 00") == [("none",)]


def test_nothing_is_acknowledged_while_the_log_cannot_be_written(workspace):
    review = finds(workspace)
    workspace.log.path.mkdir()
    with pytest.raises(StorageError):
        saving.save(review, ADA, [action(review, 0)])


def test_a_doubt_leaves_ones_own_queue_and_stays_in_the_others(workspace):
    review = finds(workspace)
    decide(review, "no 00", "unsure", None, ADA)
    decide(review, "no 01", "reject", "fibulae", ADA)
    waits = {by: filters.state_test(review, {}, by) for by in (ADA, BEN)}
    assert [waits[ADA](term("no 00")), waits[BEN](term("no 00")), waits[ADA](term("no 01"))] == [
        False,
        True,
        True,
    ]


def test_filters_and_orders_from_an_address(workspace):
    review = finds(workspace)
    decide(review, "no 05", "close", "fibulae", BEN)
    decide(review, "no 09", "broad", "Objects Facet", ADA)

    def first(**given):
        return [review.source.label(each) for each in filters.ordered(review, filters.known(given))[:2]]

    assert first(reviewer=str(BEN)) == first(relation="close") == ["no 05"]
    assert first(type="facet") == ["no 09"]
    assert first(order="reviewer") == ["no 09", "no 05"]
    assert first(order="sideways", confidence="some", state="odd") == ["no 00", "no 01"]
