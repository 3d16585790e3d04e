from dataclasses import replace

import pytest

from alignment.model.concept import Label, Note, RecordType
from alignment.model.errors import AlignmentError, NotFoundError
from alignment.review.findings.listing import findings
from alignment.review.findings.recheck import notices, recheck
from alignment.review.history.undo import undo
from alignment.review.selection import select
from alignment.review.status import status
from alignment.tasks.review.recheck import accept, keep
from tests.review.belts import ADA, BEN, FINDS, TERMS, decide, edited, offer, open_review, s, said, t, terms
from tests.support import tree


@pytest.fixture
def review(workspace):
    review = open_review(workspace)
    decide(review, "cintura", "exact", "sashes")
    decide(review, "cintura", "close", "sashes", comment="of cloth")
    decide(review, "spada", "exact", "swords")
    return review


def retired(label, *heirs, within=None):
    return edited(within or terms(), t(label), type=RecordType.OBSOLETE, replaced_by=tuple(map(t, heirs)), parents=())


def without(parents, label):
    return {each: above for each, above in parents.items() if each != label}


def test_a_retired_target_gets_a_proposal_and_nothing_changes_until_it_is_accepted(workspace, review):
    before = said(review.links())
    review = open_review(workspace, target=retired("sashes", "baldrics", within=retired("baldrics", "belts")))
    (touched,) = recheck(review)
    assert (touched.causes, touched.proposal.targets) == (("target obsolete",), (t("belts"),))
    assert said(select(review).links) == before
    assert select(review).notices[0].code == "included-stale"

    accept(review, [touched.id], BEN)
    (link,) = review.state(s("cintura")).links
    assert (link.relation, link.target, link.decision.creator) == ("close", t("belts"), BEN)
    assert link.decision.comment == "of cloth"
    assert recheck(review) == []
    undo(review, BEN)
    assert said(review.links()) == before


@pytest.mark.parametrize(
    ("source", "target", "cause", "words"),
    [
        (None, terms(without(TERMS, "sashes")), "target removed", "“sashes” is no longer in terms"),
        (None, retired("sashes"), "target obsolete", "no replacement"),
        (None, terms(TERMS | {"sashes": "weapons"}), "target moved", "was under “belts” and is now under “weapons”"),
        (None, edited(terms(), t("sashes"), labels=(Label("bands", "en"),)), "target renamed", "now called “bands”"),
        (None, edited(terms(), t("sashes"), notes=(Note("Of windows.", "en"),)), "target redefined", "Of windows."),
        (tree("finds", without(FINDS, "cintura"), "it"), None, "source removed", "“cintura” is no longer in finds"),
        (tree("finds", FINDS | {"cintura": "spada"}, "it"), None, "source moved", "now under “spada”"),
    ],
)
def test_each_change_is_listed_until_the_decision_is_kept(workspace, review, source, target, cause, words):
    review = open_review(workspace, source, target)
    (touched,) = recheck(review)
    assert touched.causes == (cause,)
    assert words in touched.reasons[0]
    assert (status(review).links, findings(review), len(select(review, "minimal").links)) == (2, [], 2)
    keep(review, [touched.id], BEN)
    assert recheck(review) == []
    assert {link.decision.creator for link in review.links()} == {ADA}


def test_a_change_is_not_lost_behind_later_releases_and_a_second_one_is_listed_again(workspace, review):
    moved = TERMS | {"sashes": "weapons"}
    for parents in (moved, moved | {"hats": "costume"}, moved | {"caps": "costume"}):
        review = open_review(workspace, target=terms(parents))
    (touched,) = recheck(review)
    review = open_review(workspace, target=terms(TERMS | {"sashes": "bags"}))
    with pytest.raises(NotFoundError, match="list them again"):
        keep(review, [touched.id], ADA)
    keep(review, [recheck(review)[0].id], ADA)
    assert "was under “bags”" in recheck(open_review(workspace))[0].reasons[0]


def test_translations_synonyms_and_case_touch_nothing(workspace, review):
    labels = (Label("Sashes", "en-gb"), Label("sjerpen", "nl"), Label("bands", "en", "alt"))
    assert recheck(open_review(workspace, target=edited(terms(), t("sashes"), labels=labels))) == []


def test_a_link_without_an_heir_can_be_withdrawn_and_no_older_opinion_returns(workspace, review):
    decide(review, "cintura", "close", "sashes", BEN)
    decide(review, "cintura", "related", "bags")
    review = open_review(workspace, target=retired("sashes", "belts", "baldrics"))
    (touched,) = recheck(review)
    assert (touched.proposal, len(touched.decisions)) == (None, 2)
    accept(review, [touched.id], ADA)
    assert [each.target for each in review.state(s("cintura")).opinions] == [t("bags")]


def test_a_change_of_meaning_has_nothing_to_accept(workspace, review):
    review = open_review(workspace, target=terms(TERMS | {"sashes": "weapons"}))
    with pytest.raises(AlignmentError, match="Nothing is proposed"):
        accept(review, [recheck(review)[0].id], ADA)


def test_a_decision_can_follow_a_concept_to_its_new_uri(workspace, review):
    source = tree("finds", without(FINDS, "spada"), "it")
    concepts = {**source.concepts, s("42"): replace(review.source[s("spada")], uri=s("42"))}
    review = open_review(workspace, replace(source, concepts=concepts))
    assert status(review).removed == 1
    accept(review, [recheck(review)[0].id], ADA)
    assert said(review.links()) == {("42", "exact", "swords"), ("cintura", "close", "sashes")}


def test_a_no_match_is_listed_only_for_a_good_candidate_that_is_new(workspace, review):
    offer(workspace, {"borsa": {"belts": 0.8, "bags": 0.1}})
    decide(review, "borsa", "none")
    assert recheck(review) == notices(review) == []
    review = open_review(workspace, target=terms(TERMS | {"purses": "accessories"}))
    assert notices(review)[0].code == "recheck-needs-match"
    offer(workspace, {"borsa": {"belts": 0.8, "purses": 0.7}})
    (touched,) = recheck(review)
    assert (touched.causes, status(review).no_match) == (("new candidate",), 1)
    accept(review, [touched.id], BEN)
    assert ("borsa", "exact", "purses") in said(review.links())
