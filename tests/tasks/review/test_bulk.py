"""Accepting many links, and checking a sample of them first."""

import pytest
from typer.testing import CliRunner

from alignment import Workspace
from alignment.cli.main import app
from alignment.model.errors import AlignmentError
from alignment.model.relation import Relation
from alignment.review import bulk as table
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.spot_checks import wilson
from alignment.review.uptake import uptake
from alignment.tasks.review import bulk, deciding, spot_checks
from tests.review.belts import ADA, BEN, decide, offer, open_review, s, said, t

RANKED = {"spada": "swords", "borsa": "bags", "guanto": "gloves", "balteo": "baldrics"}


@pytest.fixture
def review(workspace):
    review = open_review(workspace)
    doubtful = {"accessori": "costume", "fibula": "brooches", "spilla": "brooches"}
    ranked = {label: {target: 0.95} for label, target in (RANKED | doubtful).items()}
    offer(workspace, ranked | {"cintura": {"sashes": 0.4, "belts": 0.3}})
    review.refresh()
    return review


def ready(review):
    return [each for each in bulk.propose(review, 0.9) if not each.against]


def test_doubtful_rows_are_named_and_a_colleagues_work_is_left_alone(review):
    decide(review, "borsa", "unsure")
    (notice,) = bulk.held_back(review, bulk.propose(review, 0.9))
    assert notice.facts["terms"] == ["accessori", "fibula", "spilla"]
    rows = ready(review)
    decide(review, "guanto", "reject", "gloves", BEN)
    done = bulk.accept(review, rows, ADA)
    assert said(review.links()) == {("spada", "exact", "swords"), ("balteo", "exact", "baldrics")}
    assert done.notices[0].facts["terms"] == ["guanto"]
    assert deciding.batches(review, ADA, "bulk") == [done.entries]
    assert deciding.batches(review, BEN, "bulk") == []


def test_the_table_is_filtered_and_takes_one_target_for_many_rows(review):
    def labels(**wanted):
        return {review.source.label(uri) for uri in table.terms(review, table.Wanted(**wanted))}

    assert labels(confidence=(0.3, 0.5)) == {"cintura"}
    assert labels(confidence=(0.0, 1.0), text="FIBBIA") == {"fibbia di cintura", "fibbia di cintura ovale"}
    assert "cintura a fascia larga" in labels(confidence=(0.0, 1.0), group=s("cintura")) - labels()
    chosen = dict.fromkeys((s("fibula"), s("spilla")), (t("brooches"), Relation.BROAD))
    rows = table.rows(review, chosen, ADA, chosen)
    assert [each.against for each in rows] == [(), ()]
    bulk.accept(review, rows, ADA)
    assert said(review.links()) == {("fibula", "broad", "brooches"), ("spilla", "broad", "brooches")}


def test_a_sample_counts_only_what_somebody_looked_at_and_is_kept(workspace, review):
    spot_checks.draw(workspace, review, "candidates", 30, 0.9, "")
    decide(review, "spada", "exact", "swords")
    decide(review, "borsa", "broad", "bags")
    decide(review, "guanto", "reject", "gloves")
    assert spot_checks.advice(workspace, review, ready(review))[0].facts["judged"] == 3
    bulk.accept(review, ready(review), ADA)
    other = OpenWorkspace()
    (found,) = spot_checks.results(other, other.review("finds", "terms"))
    assert found.outcomes == {"right": 1, "other relation": 1, "wrong": 1, "gone": 1}
    assert found.interval == pytest.approx((0.0615, 0.7923), abs=1e-4)
    assert wilson(30, 30) == pytest.approx((0.8865, 1.0), abs=1e-4)


def test_a_derived_link_is_right_when_the_reviewer_finds_a_narrower_target(workspace, review):
    with pytest.raises(AlignmentError, match="nothing to draw"):
        spot_checks.of_derived(workspace, review)
    decide(review, "cintura", "exact", "belts")
    assert len(Workspace().spot_check("finds", "derived", target="terms")) == 3
    decide(review, "balteo", "exact", "baldrics")
    decide(review, "cintura a fascia", "broad", "belts")
    decide(review, "cintura a fascia larga", "none")
    (row,) = Workspace().spot_checks("finds", target="terms").itertuples()
    assert (row.right, row.judged, row.low, row.high) == (2, 3, 2 / 3, 2 / 3)


def test_uptake_remembers_what_stood_first(review):
    deciding.decide(review, "cintura", "reject", ["sashes"], ADA)
    deciding.decide(review, "cintura", "exact", ["belts"], ADA)
    deciding.decide(review, "spada", "close", ["swords"], ADA)
    deciding.decide(review, "borsa", "none", [], ADA)
    bulk.accept(review, ready(review), ADA)
    assert [(each.low, each.answers, each.taken) for each in uptake(review) if each.answers] == [
        (0.9, 2, 1),
        (0.2, 1, 0),
    ]


def test_the_commands(review):
    def run(*words):
        result = CliRunner().invoke(app, [words[0], "finds", *words[1:], "--target", "terms"], catch_exceptions=False)
        assert result.exit_code == 0, result.output
        return result.output

    assert "“spada” means the same as “swords”" in run("spot-check", "--draw", "candidates")
    run("decide", "spada", "exact", "swords", "--by", "Ada")
    assert "1 of 1 were right" in run("spot-check")
    assert "borsa\texact\tbags\t0.95" in run("accept")
    assert run("accept", "--by", "Ada").count("Recorded") == 3
    run("comment", "borsa", "or pouches?", "--by", "Ada")
    assert "Withdrawn: “spada”" in run("withdraw", "spada", "swords", "--by", "Ada")
    review.refresh()
    assert {link.source: link.comment for link in review.links()} == {
        s("borsa"): "or pouches?",
        s("guanto"): "",
        s("balteo"): "",
    }
