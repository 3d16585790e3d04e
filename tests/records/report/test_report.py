import re

import pytest
from lxml import html

from alignment.model.decision import Creator
from alignment.model.errors import AlignmentError
from alignment.records.report.markup import percent
from alignment.review.status import status
from alignment.tasks.catalogue import reporting
from alignment.tasks.review import spot_checks
from alignment.thesaurus import sample
from tests.records.catalogue.museum import BELTS, BEN, FIBULAE, decide, reviewed
from tests.support import tree


def report(workspace, name):
    return html.fromstring(reporting.make(workspace, workspace.review(name)).html)


def rows(page, title):
    (section,) = page.xpath("//section[h2[starts-with(., $title)]]", title=title)
    return [[cell.xpath("normalize-space()") for cell in row] for row in section.xpath(".//tbody/tr")]


def test_coverage_people_and_what_remains_of_a_catalogue(workspace, tmp_path):
    reviewed(workspace, tmp_path)
    decide(workspace, "objects", "fibula", "exact", FIBULAE, by=BEN)
    page = report(workspace, "objects")
    assert [each.text for each in page.xpath("//*[@class='tiles']//b")] == ["50%", "62%", "100%", "33%"]
    coverage = [row[1:5] for row in rows(page, "Coverage")]
    assert (coverage[0], coverage[2], coverage[5]) == (
        ["2", "50%", "5", "62%"],
        ["1", "25%", "1", "12%"],
        ["1", "25%", "2", "25%"],
    )
    assert [row[1] for row in rows(page, "Relations")] == ["1", "1", "0", "0", "0"]
    assert [row[:4] for row in rows(page, "Who decided")] == [["Ada (Museo)", "3", "3", "0"], ["Ben", "0", "0", "1"]]
    assert [row[:3] for row in rows(page, "What remains")] == [["gizmo", "open", "2"]]
    assert rows(page, "Terms that the AAT lacks") == [["whatsit", "1", "no match", "none recorded"]]


def test_derived_disputed_and_lacking_terms_agree_with_the_status(workspace):
    workspace.library.save(sample.target())
    workspace.library.save(
        tree("v", {"belt": None, "sword belt": "belt", "odd belt": "belt", "sash": None, "pin": None})
    )
    decide(workspace, "v", "belt", "exact", BELTS)
    decide(workspace, "v", "odd belt", "none")
    decide(workspace, "v", "sash", "broad", BELTS)
    decide(workspace, "v", "pin", "exact", FIBULAE)
    decide(workspace, "v", "pin", "none", by=BEN)
    review = workspace.review("v")
    spot_checks.of_derived(workspace, review)
    page, now = report(workspace, "v"), status(review)
    counted = [now.mapped, now.covered, now.no_match, now.held, now.disputed, now.open]
    assert [int(row[1]) for row in rows(page, "Coverage")] == counted == [2, 1, 1, 0, 1, 0]
    assert [row[1:3] for row in rows(page, "Hierarchies")] == [["2", "1"]]
    assert [row[:2] for row in rows(page, "Open findings")] == [["pin", "Disputed"]]
    belts = f"belts (costume accessories) {BELTS}"
    assert rows(page, "Terms that") == [
        ["odd belt under belt", "no match", f"{belts}through belt"],
        ["sash", "no equivalent", belts],
    ]
    decide(workspace, "v", "sword belt", "broad", BELTS, by=BEN)
    assert rows(report(workspace, "v"), "Spot checks")[0][2:] == ["1", "1 of 1", "100% to 100%"]


def test_it_loads_nothing_and_users_text_stays_text(workspace, tmp_path):
    marked = "<img src=x onerror=alert(1)>"
    workspace.library.save(sample.target())
    workspace.library.save(tree("v", {marked: None, "belt": None}))
    assert "Nobody has decided" in report(workspace, "v").text_content()
    decide(workspace, "v", "belt", "exact", BELTS, by=Creator(marked))
    reporting.write(workspace, workspace.review("v"), out := tmp_path / "r.html")
    page = html.parse(out).getroot()
    assert rows(page, "What remains")[0][0] == rows(page, "Who decided")[0][0] == marked
    assert not page.xpath("//script | //img | //*[@src]") and not re.search(r"https?:|@import", out.read_text("utf-8"))
    assert page.xpath("//svg[@role='img']/rect")
    with pytest.raises(AlignmentError, match="print it as PDF"):
        reporting.write(workspace, workspace.review("v"), tmp_path / "r.pdf")


def test_a_share_never_rounds_to_all_or_nothing():
    assert [percent(part, 1000) for part in (0, 1, 999, 1000)] == ["0%", "<1%", ">99%", "100%"]
