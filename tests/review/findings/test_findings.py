import pytest

from alignment.matching.results import Results, Run, line
from alignment.model.candidate import Candidate, Evidence
from alignment.model.errors import AlignmentError, NotFoundError
from alignment.model.relation import Relation
from alignment.review import deciding
from alignment.review.findings.listing import findings
from alignment.review.history.undo import undo
from alignment.review.inheritance.rules import Ruling
from alignment.tasks.review.bulk import propose
from alignment.tasks.review.findings import dismiss, restore, swap
from alignment.tasks.review.rulings import rule
from tests.review.belts import ADA, BEN, decide, offer, open_review, s, said, t

NEIGHBOURS = {"cintura": "belts", "spilla": "brooches", "borsa": "bags", "guanto": "gloves"}


@pytest.fixture
def review(workspace):
    return open_review(workspace)


@pytest.fixture
def settled(review):
    for source, target in NEIGHBOURS.items():
        decide(review, source, "exact", target)
    return review


@pytest.mark.parametrize("step", [1, -1], ids=["in order", "reversed"])
@pytest.mark.parametrize(
    ("kind", "pair"),
    [
        ("two-targets", [("cintura", "exact", "belts"), ("cintura", "exact", "sashes")]),
        ("two-sources", [("cintura", "exact", "belts"), ("balteo", "exact", "belts")]),
        ("inverted", [("cintura", "exact", "sashes"), ("cintura a fascia larga", "exact", "belts")]),
        ("inverted", [("cintura", "close", "sashes"), ("balteo", "close", "accessories")]),
        ("inverted", [("cintura", "broad", "belts"), ("balteo", "exact", "belts")]),
        ("inverted", [("cintura", "broad", "sashes"), ("cintura", "narrow", "belts")]),
        ("integrity", [("cintura", "exact", "belts"), ("cintura", "related", "accessories")]),
        ("integrity", [("cintura", "exact", "belts"), ("balteo", "related", "belts")]),
        ("integrity", [("cintura", "related", "sashes"), ("cintura", "narrow", "belts")]),
    ],
)
def test_a_conflict_is_warned_of_when_deciding_and_listed_once(review, kind, pair, step):
    first, second = pair[::step]
    assert deciding.warnings(review, decide(review, *first)) == []
    before = deciding.warnings(review, deciding.resolve(review, *second, ADA))
    assert len(before) == 1
    assert deciding.warnings(review, decide(review, *second)) == before
    assert [each.kind for each in findings(review)] == [kind]
    undo(review, ADA)
    assert findings(review) == []


@pytest.mark.parametrize(
    "pair",
    [
        [("cintura", "exact", "belts"), ("balteo", "exact", "baldrics")],
        [("cintura", "exact", "belts"), ("balteo", "broad", "accessories")],
        [("cintura", "close", "belts"), ("balteo", "close", "belts")],
        [("cintura", "exact", "belts"), ("fibbia di cintura", "related", "belts")],
        [("cintura", "exact", "belts"), ("fibbia di cintura", "close", "accessories")],
        [("cintura", "exact", "belts"), ("cintura", "broad", "accessories")],
    ],
)
def test_sound_pairs_raise_nothing(review, pair):
    assert [deciding.warnings(review, decide(review, *each)) for each in pair] == [[], []]
    assert findings(review) == []


def test_a_compound_is_no_exact_link_to_its_head(review):
    decide(review, "spilla", "exact", "brooches")
    decide(review, "fibula", "exact", "brooches", components=["bronze"])
    assert findings(review) == []
    decide(review, "spilla", "exact", "brooches", components=["bronze"])
    assert [each.kind for each in findings(review)] == ["integrity"]


def test_a_target_not_for_indexing_is_accepted_and_marked(review):
    (warning,) = deciding.warnings(review, decide(review, "accessori", "broad", "costume"))
    assert "hierarchy name" in str(warning)
    assert ([each.kind for each in findings(review)], len(list(review.links()))) == (["guide-term"], 1)


def test_a_rejected_derived_link_is_flagged_until_inheritance_stops(review):
    decide(review, "balteo", "reject", "belts")
    decide(review, "cintura a fascia", "reject", "belts", only="exact")
    (warning,) = deciding.warnings(review, decide(review, "cintura", "exact", "belts"))
    (finding,) = findings(review)
    assert (finding.kind, finding.source, finding.reason) == ("rejected-derived", s("balteo"), str(warning))
    rule(review, Ruling.STOP, [(s("balteo"), None)], ADA)
    assert findings(review) == []


def test_refusing_the_inherited_target_for_a_better_one_is_no_finding(review):
    decide(review, "cintura", "exact", "belts")
    assert deciding.warnings(review, decide(review, "balteo", "reject", "belts")) != []
    decide(review, "balteo", "exact", "baldrics")
    assert findings(review) == []


def test_a_part_with_the_target_of_its_whole_is_doubted_before_and_after_the_whole_is_decided(workspace, review):
    offer(workspace, {"cintura": {"belts": 0.6}, "fibbia di cintura": {"belts": 0.95}})
    assert all(each.against for each in propose(review, 0.9))
    (warning,) = deciding.warnings(review, decide(review, "fibbia di cintura", "broad", "belts"))
    assert "probably a part of “cintura”" in str(warning)
    decide(review, "cintura", "exact", "belts")
    assert [each.kind for each in findings(review)] == ["part-as-kind"]
    rule(review, Ruling.KIND_OF, [(s("fibbia di cintura"), s("cintura"))], ADA)
    assert findings(review) == []


def test_a_few_links_in_other_branches_say_nothing(settled):
    assert deciding.warnings(settled, decide(settled, "spada", "close", "bronze")) == []


def test_a_stray_comes_with_its_reason_and_a_better_target(settled):
    (warning,) = deciding.warnings(settled, decide(settled, "fibula", "close", "fibulae (bones)"))
    (stray,) = findings(settled)
    assert (stray.kind, stray.better, stray.reason) == ("stray", t("fibulae (fasteners)"), str(warning))
    assert "Of the 4 other targets under “accessori”, none is there and 4 in “costume”" in str(warning)
    swap(settled, [stray.id], ADA)
    assert findings(settled) == []
    assert ("fibula", "close", "fibulae_(fasteners)") in said(settled.links())
    undo(settled, ADA)
    assert [each.id for each in findings(settled)] == [stray.id]


def test_a_candidate_can_be_the_better_target_unless_rejected(workspace, settled):
    offer(workspace, {"fibula": {"bronze": 0.5, "buckles": 0.3}})
    decide(settled, "fibula", "close", "bronze")
    assert findings(settled)[0].better == t("buckles")
    decide(settled, "fibula", "reject", "buckles")
    assert findings(settled)[0].better is None


def test_related_links_and_lone_links_do_not_stray(review):
    decide(review, "cintura", "exact", "belts")
    decide(review, "fibula", "close", "fibulae (bones)")
    assert findings(review) == []
    undo(review, ADA)
    for source, target in NEIGHBOURS.items():
        decide(review, source, "exact", target)
    decide(review, "fibula", "related", "bronze")
    assert findings(review) == []


def test_a_finding_is_dismissed_with_a_reason_and_can_come_back(settled):
    decision = decide(settled, "fibula", "close", "fibulae (bones)")
    ids = [each.id for each in findings(settled)]
    with pytest.raises(AlignmentError, match="reason"):
        dismiss(settled, ids, BEN, " ")
    with pytest.raises(NotFoundError):
        dismiss(settled, [*ids, "nonsense"], BEN, "It is a bone.")
    dismiss(settled, ids, BEN, "It is a bone.")
    assert findings(settled) == deciding.warnings(settled, decision) == []
    (kept,) = findings(settled, dismissed=True)
    assert (kept.dismissal.creator, kept.dismissal.comment) == (BEN, "It is a bone.")
    restore(settled, ids, ADA)
    assert [each.id for each in findings(settled)] == ids


def test_a_dismissal_does_not_hide_a_new_fault(review):
    decide(review, "fibula", "exact", "brooches")
    decide(review, "spilla", "exact", "brooches")
    dismiss(review, [findings(review)[0].id], ADA, "Synonyms.")
    decide(review, "borsa", "exact", "brooches")
    assert [len(each.decisions) for each in findings(review)] == [3]


def test_a_dispute_cannot_be_dismissed(review):
    decide(review, "cintura", "exact", "belts")
    decide(review, "cintura", "none", by=BEN)
    with pytest.raises(AlignmentError, match="Settle"):
        dismiss(review, [findings(review)[0].id], ADA, "No.")


@pytest.mark.parametrize(("confidence", "evidence"), [(0.1, ()), (0.8, (Evidence("caution", "only spelled alike"),))])
def test_a_mere_look_alike_is_not_the_better_target(workspace, settled, confidence, evidence):
    alike = [Candidate(t("buckles"), Relation.EXACT, confidence, evidence)]
    results = Results(Run(settled.source.release, settled.target.release), {s("fibula"): line(s("fibula"), alike)})
    workspace.results_file("finds", "terms").write(results)
    decide(settled, "fibula", "close", "bronze")
    assert [(each.kind, each.better) for each in findings(settled)] == [("stray", None)]
