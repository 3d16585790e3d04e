"""Minimal review: what a decision covers, the queue, and what exports hold."""

import random

import pytest

from alignment.model.concept import LinkKind, Parent
from alignment.model.decision import Decision, Verdict
from alignment.model.errors import AlignmentError
from alignment.review.findings.listing import findings
from alignment.review.history.state import Stage
from alignment.review.history.undo import undo
from alignment.review.inheritance.coverage import coverage
from alignment.review.inheritance.rules import Ruling
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.queue import Filter, Order, queue, to_do
from alignment.review.selection import closure, select
from alignment.review.status import status
from alignment.tasks.review.rulings import rule
from tests.review.belts import ADA, BEN, FINDS, TERMS, decide, edited, offer, open_review, s, said, t, terms
from tests.support import tree

KINDS = {"cintura a fascia", "cintura a fascia larga", "balteo"}


@pytest.fixture
def review(workspace):
    return open_review(workspace)


def listed(review, order=Order.SETTLES, **wanted):
    return [review.source.label(uri) for uri in queue(review, Filter(**wanted), order)]


def covered(review):
    return set(listed(review, stages=[Stage.COVERED]))


def test_kinds_are_covered_and_parts_are_not(review):
    decision = decide(review, "cintura", "exact", "belts")
    assert covered(review) == KINDS
    assert KINDS.isdisjoint(listed(review))
    assert {"fibbia di cintura", "fibbia di cintura ovale"} <= set(listed(review))
    (derived,) = coverage(review).derived(s("cintura a fascia larga"))
    assert (derived.relation, derived.target, derived.support.decision) == ("broad", t("belts"), decision)
    assert review.entries == [decision]
    assert (status(review).done, status(review).covered, status(review).open) == (1, 3, 8)


@pytest.mark.parametrize("verdict", ["close", "related", "narrow", "unsure", "reject"])
def test_only_exact_and_broad_pass_down(review, verdict):
    decide(review, "cintura", verdict, "belts")
    assert covered(review) == set()


@pytest.mark.parametrize("withdraw", ["undo", "reject", "dispute"])
def test_withdrawing_a_link_reopens_what_followed(review, withdraw):
    decide(review, "cintura", "exact", "belts")
    assert covered(review) == KINDS
    if withdraw == "undo":
        undo(review, ADA)
    else:
        decide(review, "cintura", "reject", "belts", ADA if withdraw == "reject" else BEN)
    assert set(listed(review)) == set(FINDS)


def test_a_better_target_of_its_own_puts_a_kind_in_a_queue_of_its_own(workspace, review):
    decide(review, "cintura", "exact", "belts")
    offer(
        workspace,
        {"balteo": {"baldrics": 0.3}, "cintura a fascia": {"belts": 0.9}, "cintura a fascia larga": {"bags": 0.3}},
    )
    assert covered(review) == KINDS
    assert listed(review, improvable=True) == ["balteo"]
    assert to_do(review) == [*queue(review), s("balteo")]
    assert len(select(review, "expanded").derived) == select(review).covered == status(review).covered == 3
    assert status(review).improvable == 1
    decide(review, "balteo", "reject", "baldrics")
    assert listed(review, improvable=True) == []


def test_the_queue_asks_first_what_settles_most(workspace, review):
    own = {"cintura": "belts", "fibula": "brooches", "spilla": "brooches", "borsa": "bags", "guanto": "gloves"}
    kinds = dict.fromkeys(KINDS, "belts")
    offer(workspace, {"spada": {"swords": 0.99}, **{label: {each: 0.8} for label, each in (own | kinds).items()}})
    assert listed(review)[:4] == ["cintura", "cintura a fascia", "fibbia di cintura", "spada"]
    assert coverage(review).settles(s("cintura")) == 3
    decide(review, "cintura", "exact", "belts")
    assert listed(review)[:2] == ["fibbia di cintura", "spada"]


def test_filters_and_orders(workspace, review):
    offer(workspace, {"spada": {"swords": 0.99}, "borsa": {"bags": 0.6}, "guanto": {"gloves": 0.7}})
    decide(review, "spilla", "unsure", by=BEN)
    assert listed(review, confidence=(0.5, 0.9), order=Order.DOUBTFUL) == ["borsa", "guanto"]
    assert listed(review, order=Order.CONFIDENT)[:2] == ["spada", "guanto"]
    assert listed(review, text="OVALE fíbbia") == ["fibbia di cintura ovale"]
    assert listed(review, branch=s("cintura a fascia")) == ["cintura a fascia", "cintura a fascia larga"]
    assert listed(review, reviewer=BEN) == ["spilla"]
    assert listed(review, order=Order.TREE) == list(FINDS)
    assert listed(review, order=Order.LABEL) == sorted(FINDS)


def test_stopping_cuts_off_a_branch_but_not_its_own_links(review):
    decide(review, "cintura", "exact", "belts")
    rule(review, Ruling.STOP, [(s("cintura a fascia"), None)], ADA)
    assert covered(review) == {"balteo"}
    decide(review, "cintura a fascia", "broad", "sashes")
    assert covered(review) == {"balteo", "cintura a fascia larga"}


def test_parts_and_kinds_are_confirmed_in_bulk_and_undone_at_once(review):
    decide(review, "cintura", "exact", "belts")
    suspected = coverage(review).inheritance.suspected(LinkKind.PART)
    assert [link.child for link in suspected] == [s("fibbia di cintura")]
    rule(review, Ruling.KIND_OF, [(link.child, link.parent) for link in suspected], ADA)
    assert covered(review) == KINDS | {"fibbia di cintura", "fibbia di cintura ovale"}
    undo(review, ADA)
    rule(review, Ruling.PART_OF, [(s("balteo"), s("cintura")), (s("cintura a fascia"), s("cintura"))], ADA)
    assert covered(review) == set()
    undo(review, ADA)
    assert covered(review) == KINDS
    with pytest.raises(AlignmentError, match="not a parent"):
        rule(review, Ruling.PART_OF, [(s("balteo"), s("spada"))], ADA)


def test_a_ruling_does_not_overwrite_another_reviewers(review):
    decide(review, "cintura", "exact", "belts")
    pair = [(s("balteo"), s("cintura"))]
    rule(review, Ruling.PART_OF, pair, ADA)
    rule(review, Ruling.KIND_OF, pair, BEN)
    assert "balteo" not in covered(review)
    rule(review, Ruling.KIND_OF, pair, BEN, settles=True)
    assert "balteo" in covered(review)


def test_what_the_vocabularies_state_beats_the_wording(workspace):
    source = edited(tree("finds", FINDS, "it"), s("cintura a fascia"), parents=(Parent(s("cintura"), LinkKind.PART),))
    source = edited(source, s("fibbia di cintura"), parents=(Parent(s("cintura"), LinkKind.KIND),))
    review = open_review(workspace, source, edited(terms(), t("buckles"), parents=(Parent(t("belts"), LinkKind.PART),)))
    decide(review, "cintura", "exact", "belts")
    assert covered(review) == {"balteo", "fibbia di cintura", "fibbia di cintura ovale"}
    decide(review, "spilla", "exact", "buckles")
    assert [each for each in closure(review) if each.source == s("spilla")] == []


def test_an_expanded_export_adds_the_nearest_target_of_each_undecided_concept(workspace):
    review = open_review(workspace, tree("finds", FINDS | {"balteo": ["cintura", "borsa", "accessori"]}, "it"))
    decide(review, "accessori", "exact", "accessories")
    decide(review, "cintura", "exact", "belts")
    decide(review, "borsa", "exact", "bags")
    decide(review, "guanto", "none")
    decide(review, "spilla", "reject", "accessories")
    decide(review, "cintura a fascia", "close", "sashes")
    assert said(select(review, "expanded").derived) == {
        ("balteo", "broad", "belts"),
        ("balteo", "broad", "bags"),
        ("cintura_a_fascia_larga", "broad", "belts"),
        ("fibula", "broad", "accessories"),
    }
    plain = select(review)
    assert (plain.derived, plain.covered) == ((), 3)
    assert "3 covered concepts" in str(plain.notices[0])
    everything = said(closure(review))
    assert {("balteo", "broad", "objects"), ("accessori", "narrow", "sashes")} <= everything
    assert not {("spilla", "broad", "accessories"), ("guanto", "broad", "accessories")} & everything


def test_a_minimal_export_computes_and_never_deletes(review):
    decide(review, "balteo", "broad", "accessories")
    decide(review, "fibbia di cintura", "broad", "accessories")
    decide(review, "cintura a fascia", "broad", "belts", components=["bronze"])
    decide(review, "cintura", "exact", "belts")
    minimal = select(review, "minimal")
    assert {link[0] for link in said(minimal.links)} == {"cintura", "cintura_a_fascia", "fibbia_di_cintura"}
    assert minimal.redundant == 1
    undo(review, ADA)
    assert select(review, "minimal").links == select(review).links


def test_a_cycle_ends_with_a_report(workspace):
    review = open_review(workspace, tree("finds", {"uno": "due", "due": "tre", "tre": "uno"}, "it"))
    decide(review, "uno", "broad", "belts")
    decide(review, "due", "broad", "belts")
    minimal = select(review, "minimal")
    assert (len(minimal.links), covered(review)) == (1, {"tre"})
    assert "form a cycle" in str(minimal.notices[-1])
    assert [each.kind for each in findings(review)] == ["cycle"]


@pytest.mark.parametrize("seed", range(8))
def test_following_the_log_equals_reading_it_afresh(workspace, seed):
    chance = random.Random(seed)
    labels = [f"n{number}" for number in range(14)]
    parents = {
        e: chance.sample(labels[: at + 3 * (seed % 2)], min(at, chance.randint(1, 2))) for at, e in enumerate(labels)
    }
    review = open_review(workspace, tree("finds", parents))
    targets = list(TERMS)[2:7] + list(TERMS)[-2:]
    offer(workspace, {label: {chance.choice(targets): chance.random()} for label in labels})

    def picture(each):
        gains = {uri: coverage(each).settles(uri) for uri in each.source.concepts}
        found = [(finding.id, finding.score) for finding in findings(each)]
        return queue(each), gains, status(each), select(each, "minimal"), select(each, "expanded"), found

    for _ in range(40):
        by, uri, action = chance.choice([ADA, ADA, BEN]), s(chance.choice(labels)), chance.random()
        if action < 0.15:
            rule(review, chance.choice([Ruling.STOP, Ruling.RESUME]), [(uri, None)], by)
        elif action < 0.3 and review.entries and review.entries[-1].verdict is not Verdict.UNDO:
            undo(review, review.entries[-1].creator)
        else:
            verdict = Verdict(chance.choice(["exact", "broad", "broad", "narrow", "related", "reject", "unsure"]))
            review.record([Decision(uri, verdict, t(chance.choice(targets)), by)])
        assert picture(review) == picture(OpenWorkspace().review("finds", "terms"))
