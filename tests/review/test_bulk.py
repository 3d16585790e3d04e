from alignment.model.concept import LinkKind, Parent
from alignment.review import bulk, deciding
from tests.ui.driver import ADA
from tests.ui.support import finds, term


def test_a_part_is_told_from_a_kind(workspace):
    parents = {"fibula": None, "spring": "fibula", "bow fibula": "fibula"}
    review = finds(workspace, parents, {"spring": {"parents": (Parent(term("fibula"), LinkKind.PART),)}})

    def doubted(label, target):
        return bulk.takes_part_for_kind(review, deciding.resolve(review, label, "broad", target, ADA))

    assert doubted("spring", "fibulae")
    assert not doubted("spring", "jars")
    assert not doubted("bow fibula", "fibulae")
