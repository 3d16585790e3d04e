import json

import pytest

from alignment.model.concept import RecordType
from tests.review.belts import decide, edited, open_review, s, said, t, terms


@pytest.fixture
def review(workspace):
    return open_review(workspace)


@pytest.fixture
def run(align, review):
    return lambda command, *words, **options: align(command, "finds", *words, "--target", "terms", **options)


def test_decide_dispute_settle_and_undo(run):
    out = run("decide", "cintura", "broad", "belts", "--by", "Ada").stdout
    assert "“belts” is broader than “cintura”" in out
    assert "3 concepts below it" in out
    assert "disputed" in run("decide", s("cintura"), "reject", "belts", "--only", "broad", "--by", "Ben").stderr
    report = json.loads(run("status", "--json").stdout)
    assert (report["disputed"], report["links"], report["conflicts"][0]["kind"]) == (1, 0, "dispute")
    run("decide", "cintura", "broad", "belts", "--by", "Ada", "--settle")
    run("decide", "fibula", "exact", "brooches", "--and", "bronze", "--by", "Ada")
    assert "2/12 done" in run("status").stdout
    assert "“brooches” AND “bronze”" in run("undo", "--by", "Ada").stdout
    assert "1/12 done" in run("status").stdout


def test_mistakes_are_explained(run, workspace):
    assert "aat:399999999" in run("decide", "cintura", "exact", "aat:399999999", "--by", "Ada", fails=True).stderr
    assert "nothing to undo" in run("undo", "--by", "Ada", fails=True).stderr
    assert "no-match" in run("queue", "--state", "finished", fails=True).stderr
    assert "no parent" in run("rule", "spada", "part-of", "--by", "Ada", fails=True).stderr
    assert "--by" in run("parts", "--confirm", "part-of", fails=True).stderr
    assert not workspace.log.path.exists()


def test_inspect_and_steer_inheritance(run, review):
    def covered():
        rows = [line.split("\t") for line in run("queue", "--state", "covered").stdout.splitlines()[1:]]
        assert all("decision of Ada (Museum)" in row[-1] for row in rows)
        return {row[1] for row in rows}

    decide(review, "cintura", "exact", "belts")
    run("rule", "cintura a fascia", "stop", "--by", "Ada")
    assert "--settle" in run("rule", "cintura a fascia", "resume", "--by", "Ben").stderr
    assert covered() == {"balteo"}
    assert run("parts").stdout.splitlines()[1].split("\t")[1::2] == ["fibbia di cintura", "cintura"]
    run("parts", "--word", "Fibbia", "--confirm", "kind-of", "--by", "Ada")
    assert covered() == {"balteo", "fibbia di cintura", "fibbia di cintura ovale"}


def test_list_and_dismiss_findings(run, review):
    decide(review, "fibula", "exact", "brooches")
    assert "each exact to “brooches”" in run("decide", "spilla", "exact", "brooches", "--by", "Ada").stderr
    (finding,) = json.loads(run("findings", "--json").stdout)
    run("findings", "--dismiss", finding["id"], "--reason", "Synonyms here.", "--by", "Ada")
    assert run("findings").stdout == "No findings.\n"
    assert "Dismissed by Ada: Synonyms here." in run("findings", "--dismissed").stdout


def test_recheck_lists_and_changes_nothing_until_told(run, workspace, review):
    decide(review, "cintura", "exact", "sashes")
    workspace.library.save(edited(terms(), t("sashes"), type=RecordType.OBSOLETE, replaced_by=(t("belts"),)))
    assert f"replaced by “belts” ({t('belts')})" in run("recheck").stdout
    (touched,) = json.loads(run("recheck", "--json").stdout)
    assert touched["proposal"]["targets"] == [t("belts")]
    assert len(workspace.review("finds", "terms").entries) == 1
    run("recheck", "--accept", "all", "--by", "Ben")
    assert said(workspace.review("finds", "terms").links()) == {("cintura", "exact", "belts")}
