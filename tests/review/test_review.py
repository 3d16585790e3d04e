"""The rules of deciding: what stands, what is disputed, and what undo brings back."""

from dataclasses import replace

import pytest

from alignment.model.concept import RecordType
from alignment.model.decision import Creator, Decision, Verdict
from alignment.model.errors import AlignmentError, AmbiguousError, NotFoundError
from alignment.model.relation import Relation
from alignment.review import deciding
from alignment.review.history.state import Stage
from alignment.review.history.undo import undo
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.selection import select
from alignment.review.status import status
from tests.review.belts import ADA, BEN, decide, edited, offer, open_review, s, said, t, terms


@pytest.fixture
def review(workspace):
    return open_review(workspace)


def test_no_match_is_finished_work_also_after_reopening(review):
    decide(review, "spada", "none")
    now = status(OpenWorkspace().review("finds", "terms"))
    assert (now.done, now.no_match, now.waiting, now.concepts) == (1, 1, 11, 12)


def test_an_entry_holds_its_origin_and_the_release(workspace, review):
    offer(workspace, {"cintura": {"sashes": 0.6, "belts": 0.3}})
    decision = decide(review, "cintura", "skos:exactMatch", "belts")
    assert (decision.origin.kind, decision.origin.rank, decision.origin.confidence) == ("candidate", 2, 0.3)
    assert decision.release == review.target.release != ""


def test_a_rejection_outlasts_a_rerun_and_says_nothing_about_other_pairs(workspace, review):
    decide(review, "cintura", "reject", "sashes")
    offer(workspace, {"cintura": {"sashes": 0.6, "belts": 0.3}, "balteo": {"sashes": 0.5}})
    review = OpenWorkspace().review("finds", "terms")
    assert [each.target for each in review.candidates(s("cintura"))] == [t("belts")]
    assert [each.target for each in review.candidates(s("balteo"))] == [t("sashes")]
    assert review.state(s("cintura")).stage is Stage.OPEN


def test_rejecting_one_relation_leaves_the_others(workspace, review):
    offer(workspace, {"balteo": {"belts": 0.6}})
    decide(review, "balteo", "reject", "belts", only="exact")
    assert review.candidates(s("balteo"))[0].relation is not Relation.EXACT
    decide(review, "balteo", "broad", "belts", BEN)
    chosen = select(review)
    assert said(chosen.links) == {("balteo", "broad", "belts")}
    assert [each.rejected for each in chosen.rejections] == [Relation.EXACT]


@pytest.mark.parametrize(
    ("steps", "standing", "links"),
    [
        ([("exact", "belts"), ("close", "belts")], Stage.MAPPED, {("close", "belts")}),
        ([("exact", "belts"), ("related", "bags")], Stage.MAPPED, {("exact", "belts"), ("related", "bags")}),
        ([("exact", "belts"), ("reject", "belts")], Stage.OPEN, set()),
        ([("reject", "belts"), ("exact", "belts")], Stage.MAPPED, {("exact", "belts")}),
        ([("exact", "belts"), ("none", None)], Stage.NO_MATCH, set()),
        ([("none", None), ("exact", "belts")], Stage.MAPPED, {("exact", "belts")}),
        ([("exact", "belts"), ("unsure", "belts")], Stage.UNSURE, set()),
        ([("exact", "belts"), ("related", "bags"), ("unsure", None)], Stage.UNSURE, set()),
        ([("unsure", None), ("exact", "belts"), ("reject", "belts")], Stage.OPEN, set()),
        ([("unsure", "belts"), ("none", None)], Stage.NO_MATCH, set()),
    ],
)
def test_people_may_change_their_own_minds(review, steps, standing, links):
    for verdict, target in steps:
        decide(review, "cintura", verdict, target)
    assert review.state(s("cintura")).stage is standing
    assert {link[1:] for link in said(review.links())} == links
    assert len(review.entries) == len(steps)


@pytest.mark.parametrize(("verdict", "target"), [("close", "belts"), ("reject", "belts"), ("none", None)])
def test_a_disputed_link_is_left_out_until_settled(review, verdict, target):
    decide(review, "cintura", "exact", "belts")
    against = decide(review, "cintura", verdict, target, BEN)
    assert "Ada (Museum) decided" in str(deciding.warnings(review, against)[0])
    chosen = select(review, "expanded")
    assert (chosen.links, chosen.derived, chosen.no_matches, chosen.rejections) == ((), (), (), ())
    assert [(each.code, each.facts["number"]) for each in chosen.notices] == [("left-out-disputed", 1)]

    decide(review, "cintura", "exact", "belts", Creator("Cleo"), settles=True)
    (link,) = select(review).links
    assert (link.decision.creator, [each.creator.name for each in link.confirmations]) == (ADA, ["Cleo"])
    undo(review, Creator("Cleo"))
    assert review.state(s("cintura")).stage is Stage.DISPUTED


def test_a_doubt_or_another_target_is_no_dispute(review):
    decide(review, "cintura", "exact", "belts")
    decide(review, "cintura", "unsure", "belts", BEN)
    decide(review, "cintura", "broad", "accessories", BEN)
    assert len(select(review).links) == 2


def test_repeating_oneself_keeps_the_credit(review):
    decide(review, "cintura", "exact", "belts")
    decide(review, "cintura", "exact", "belts", BEN)
    decide(review, "cintura", "exact", "belts", comment="checked")
    (link,) = review.links()
    assert (link.decision.creator, link.decision.comment) == (ADA, "checked")


def test_a_compound_is_one_decision_in_any_order(review):
    decide(review, "fibula", "reject", "fibulae (fasteners)")
    decide(review, "fibula", "exact", "fibulae (fasteners)", components=["bronze"])
    decide(review, "fibula", "exact", "bronze", BEN, components=["fibulae (fasteners)"])
    chosen = select(review)
    (link,) = chosen.links
    assert (link.target, link.components, len(link.confirmations)) == (t("fibulae (fasteners)"), (t("bronze"),), 1)
    assert chosen.rejections == (), "it would deny the broad link that stands for the compound"


def test_one_undo_takes_back_a_batch_and_restores_earlier_states(review):
    decide(review, "cintura", "exact", "belts")
    decide(review, "spada", "none")
    before = {uri: review.state(uri) for uri in review.source.concepts}
    review.record(Decision(uri, Verdict.CLOSE, t("belts"), ADA) for uri in before)
    assert len(undo(review, ADA)) == 12
    assert {uri: review.state(uri) for uri in before} == before
    assert len(review.entries) == 26


def test_undo_goes_further_back_and_only_through_ones_own_work(review):
    first = decide(review, "cintura", "exact", "belts")
    second = decide(review, "borsa", "exact", "bags")
    bens = decide(review, "spada", "exact", "swords", BEN)
    with pytest.raises(NotFoundError):
        undo(review, ADA, bens.batch)
    with pytest.raises(NotFoundError, match=r"knows this name as: Ada \(Museum\)"):
        undo(review, Creator("Ada"))
    assert [undo(review, ADA)[0].id, undo(review, Creator("ada (museum)"))[0].id] == [second.id, first.id]
    with pytest.raises(NotFoundError, match="nothing to undo"):
        undo(review, ADA)
    assert said(review.links()) == {("spada", "exact", "swords")}


def test_a_loaded_decision_is_undone_by_its_loader(review):
    review.record([Decision(s("spada"), Verdict.NONE, None, ADA, details={"recorded_by": BEN.key})])
    undo(review, BEN)
    assert status(review).done == 0


@pytest.mark.parametrize(
    ("words", "options", "message"),
    [
        (("cintura", "exact", "aat:399999999"), {}, "is not in terms"),
        (("cintura", "exact", "Q17291"), {}, "is not in terms"),
        (("cinghia", "exact", "belts"), {}, "is not in finds"),
        (("cintura", "same", "belts"), {}, "not a verdict"),
        (("cintura", "undo", "belts"), {}, "not a verdict"),
        (("cintura", "exact", None), {}, "needs a target"),
        (("cintura", "none", "belts"), {}, "takes no target"),
        (("cintura", "none", None), {"components": ["belts"]}, "needs a target"),
        (("cintura", "exact", "belts"), {"components": ["belts"]}, "different targets"),
        (("cintura", "exact", "belts"), {"only": "broad"}, "Only a rejection"),
        (("cintura", "reject", "belts"), {"only": "none"}, "not a relation"),
    ],
)
def test_what_makes_no_sense_is_refused(review, words, options, message):
    with pytest.raises(AlignmentError, match=message):
        decide(review, *words, **options)
    assert review.entries == []


def test_an_ambiguous_label_lists_what_it_may_mean(review):
    with pytest.raises(AmbiguousError, match=r"(?s)fasteners.*bones"):
        decide(review, "fibula", "exact", "fibulae")


def test_an_obsolete_target_is_refused_with_its_replacement(workspace):
    review = open_review(
        workspace, target=edited(terms(), t("sashes"), type=RecordType.OBSOLETE, replaced_by=(t("belts"),))
    )
    with pytest.raises(AlignmentError, match="replacement, belts"):
        decide(review, "cintura", "exact", "sashes")


def test_one_bad_entry_stops_its_whole_batch(review):
    good = Decision(s("spada"), Verdict.NONE, None, ADA)
    for bad in (replace(good, verdict=Verdict.EXACT, target="x"), replace(good, verdict=Verdict.UNDO, undoes="x")):
        with pytest.raises(NotFoundError):
            review.record([good, bad])
    assert OpenWorkspace().review("finds", "terms").entries == []
