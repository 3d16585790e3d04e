"""What each format carries from one workspace to another."""

from dataclasses import replace

import pytest

from alignment.exchange import exporting
from alignment.exchange.formats.abilities import FORMATS
from alignment.exchange.loading.rows import Outcome
from alignment.exchange.statement import Feature
from alignment.model.concept import Concept, Label
from alignment.model.decision import Creator
from alignment.model.relation import Relation
from alignment.model.vocabulary import PLACEHOLDER_ROOT, Settings, Vocabulary
from alignment.tasks.exporting import content
from tests.exchange.cases import (
    ADA,
    BELTS,
    BEN,
    BRONZE,
    COMMENT,
    CUPS,
    FIBULAE,
    LATER,
    THEN,
    VESSELS,
    applied,
    decided,
    every_kind,
    export,
    links,
    opened,
    planned,
    said,
    term,
)

LOADER = Creator("Loader")
each_file = pytest.mark.parametrize(
    ("name", "suffix"),
    [(each.name, suffix) for each in FORMATS.values() if each.name != "review" for suffix in each.suffixes],
)


def stated(plan):
    """A workbook also lists the terms that nobody has decided."""
    return [row for row in plan.rows if row.statement.verdict]


@each_file
def test_a_format_carries_all_that_it_does_not_say_it_lacks(full, empty, tmp_path, name, suffix):
    path, lacks = tmp_path / f"out{suffix}", FORMATS[name].lacks
    notices = said(export(full, name, path, rejections=True).notices)
    plan = planned(empty, path.rename(tmp_path / "unnamed"), LOADER)
    assert {row.outcome for row in stated(plan)} == {Outcome.NEW}
    applied(plan)

    expected = links(full)
    if Feature.COMPOUND in lacks:
        expected ^= {("bronze fibula", *link) for link in [("exact", FIBULAE), ("broad", FIBULAE), ("related", BRONZE)]}
    assert links(empty) == {link for link in expected if link[1] != "related" or Feature.RELATED not in lacks}
    (belt,) = empty.state(term("belt")).links
    jug, kylix = empty.state(term("jug")), empty.state(term("kylix"))
    survived = {
        Feature.CREATOR: belt.decision.creator == ADA,
        Feature.DATE: belt.decision.time == THEN and name != "ariadne",
        Feature.COMMENT: belt.decision.comment == COMMENT,
        Feature.CONFIDENCE: belt.decision.origin.confidence == 0.93,
        Feature.REVIEWER: [(each.creator, each.time) for each in belt.confirmations] == [(BEN, LATER)],
        Feature.NO_MATCH: bool(empty.state(term("=odd")).no_match),
        Feature.REJECTION: [(e.creator, e.target, e.rejected, e.comment) for e in (*jug.rejections, *kylix.rejections)]
        == [(BEN, BELTS, None, "no belt"), (ADA, VESSELS, Relation.EXACT, "")],
        Feature.COMPOUND: empty.state(term("bronze fibula")).links[0].components == (BRONZE,),
    }
    for feature, kept in survived.items():
        assert kept == (feature not in lacks), feature
        assert kept or feature in notices
    assert planned(empty, tmp_path / "unnamed", BEN).decisions == []


@each_file
def test_an_expanded_export_adds_nothing_at_home_and_no_derived_link_elsewhere(full, empty, tmp_path, name, suffix):
    path = tmp_path / f"out{suffix}"
    prepared = export(full, name, path, "expanded")
    (derived,) = [each for each in prepared.mappings.statements if each.derived_from]
    assert (derived.source, derived.target, derived.creator) == (term("sword belt"), BELTS, None)
    assert planned(full, path, LOADER).decisions == []
    plan = planned(empty, path, LOADER)
    applied(plan)
    assert [row.outcome for row in stated(plan)].count(Outcome.SKIPPED) == 1
    assert not empty.history(term("sword belt"))


@pytest.mark.parametrize("name", ["skos", "csv", "vmt", "sssom", "jskos", "alignment"])
def test_the_order_of_deciding_does_not_change_the_file(full, empty, name):
    decisions = every_kind()
    empty.record(decisions[:1:-1] + decisions[:2])
    assert content(exporting.prepare(empty, name)) == content(exporting.prepare(full, name))


@each_file
def test_decisions_follow_a_base_uri_that_is_set_later(tmp_path, name, suffix):
    uri = PLACEHOLDER_ROOT + "finds/cintura"
    source = Vocabulary("finds", {uri: Concept(uri, (Label("cintura", "it"),))})
    review = opened(tmp_path, source)
    review.record([replace(decided("belt", "exact", BELTS), source=uri)])
    assert "placeholder" in said(exporting.prepare(review, name).notices)

    review = opened(tmp_path, replace(source, settings=Settings(base_uri="https://museum.example/t/", licence="CC0")))
    prepared = export(review, name, tmp_path / f"out{suffix}")
    assert "placeholder" not in said(prepared.notices)
    assert prepared.mappings.statements[0].source == "https://museum.example/t/cintura"
    assert [row.outcome for row in planned(review, tmp_path / f"out{suffix}").rows] == [Outcome.SAME]


def test_minimal_drops_what_follows_and_a_dispute_stays_out(empty):
    empty.record([decided("belt", "exact", BELTS), decided("sword belt", "broad", BELTS)])
    empty.record([decided("cup", "exact", CUPS), decided("cup", "reject", CUPS, BEN)])
    whole, minimal = (exporting.prepare(empty, "skos", mode) for mode in ("decided", "minimal"))
    assert [each.source_label for each in whole.mappings.statements] == ["belt", "sword belt"]
    assert [each.source_label for each in minimal.mappings.statements] == ["belt"]
    assert "1 disputed link" in said(whole.notices)


def test_a_rejected_compound_never_becomes_a_link(empty):
    empty.record([decided("bronze fibula", "reject", FIBULAE, components=(BRONZE,))])
    prepared = exporting.prepare(empty, "sssom")
    assert prepared.mappings.statements == []
    assert "1 rejected compound" in said(prepared.notices)
