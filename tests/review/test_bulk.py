from alignment.model.concept import LinkKind, Parent
from alignment.review import bulk, deciding
from tests.ui.driver import ADA
from tests.ui.support import BEN, decide, finds, term


def test_a_part_is_told_from_a_kind(workspace):
    parents = {"fibula": None, "spring": "fibula", "bow fibula": "fibula"}
    review = finds(workspace, parents, {"spring": {"parents": (Parent(term("fibula"), LinkKind.PART),)}})

    def doubted(label, target):
        return bulk.takes_part_for_kind(review, deciding.resolve(review, label, "broad", target, ADA))

    assert doubted("spring", "fibulae")
    assert not doubted("spring", "jars")
    assert not doubted("bow fibula", "fibulae")


def test_what_a_colleague_has_rejected_meanwhile_is_not_accepted(workspace):
    review = finds(workspace, {"pin": None, "jar": None}, firsts={"jar": ("jars", 0.9)})
    proposals = deciding.confident(review, review.source.concepts, ADA, 0.1)
    assert len(proposals) == 2
    decide(review, "pin", "reject", "fibulae", BEN)
    stored = bulk.accept(review, proposals)
    assert [each.source for each in stored] == [term("jar")]
    assert [[each.id for each in batch] for batch in bulk.batches(review, ADA)] == [[stored[0].id]]
    assert bulk.batches(review, BEN) == []
