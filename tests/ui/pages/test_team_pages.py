"""The team, bulk and overview pages."""

import re

from playwright.sync_api import expect

from alignment.model.concept import Label
from tests.ui.driver import ADA
from tests.ui.support import BEN, decide, finds, press, said, saved, shows


def test_two_reviewers_share_the_work_and_settle_a_dispute(workspace, workbench):
    review = finds(workspace)
    ada = workbench.open()
    shows(ada, "no 00")
    ben = workbench.open(reviewer=BEN)
    shows(ben, re.compile("no 1[56]"))
    for _ in range(3):
        press(ada, "Enter")
        press(ben, "0")
    for page, other in ((ada, "Ben"), (ben, "Ada")):
        expect(page.locator(".progress")).to_have_text(f"6 of 40 decided · with {other}")

    ben.get_by_role("link", name="Team").click()
    ben.get_by_role("link", name="Give a second opinion on 3 terms").click()
    shows(ben, "no 00")
    expect(ben.locator(".row").first).to_contain_text("✓ exact · Ada (Museum)")
    press(ben, "Enter", "Enter")
    shows(ben, "no 02")
    ben.get_by_role("button", name="Broad", exact=True).hover()
    expect(ben.locator(".statement")).to_contain_text("The link is disputed")
    press(ben, "0")
    expect(ben.locator(".doubt")).to_contain_text(re.compile("Saved, but check.*The link is disputed"))
    press(ben, "z", "b")
    saved(ben)
    assert said(review, "no 02") == [("exact", "fibulae"), ("broad", "fibulae")]
    assert [len(link.confirmations) for link in review.links()] == [1, 1]

    ada.get_by_role("link", name="Team").click()
    expect(ada.get_by_text("2 (67%)")).to_be_visible()
    expect(ada.get_by_text("“no 02” means the same as “fibulae”")).to_be_visible()
    expect(ada.get_by_text("“fibulae” is broader than “no 02”")).to_be_visible()
    ada.get_by_role("button", name="Settle for this").last.click()
    expect(ada.get_by_text("Nothing is disputed.")).to_be_visible()
    assert {each[0] for each in said(review, "no 02")} == {"broad"}


def test_a_batch_is_accepted_shown_in_the_charts_and_undone(workspace, workbench):
    odd = "**pots** :smile: -> <b>www.x.org</b> $a$ :material/home: a@b.org"
    kinds = [f"pot {number}" for number in range(20)]
    parents = {"pots": None, **dict.fromkeys(kinds, "pots"), "pins": None, "pin": "pins"}
    targets = [uri for uri in workspace.target_for("sample").concepts.values() if uri.type == "concept"]
    firsts = {kind: (target.uri, 0.95) for kind, target in zip([*kinds, "pin"], targets, strict=False)}
    review = finds(workspace, parents, {"pot 0": {"labels": (Label(odd),)}}, firsts)
    decide(review, "pins", "close", "fibulae", ADA)

    page = workbench.open("bulk?branch=http://example.org/finds/pots")
    expect(page.get_by_role("button", name="Accept 20 links")).to_be_visible()
    decide(review, "pot 19", "none", None, BEN)
    page.get_by_role("button", name="Accept 20 links").click()
    expect(page.get_by_text("Accepted 19 links. 1 term had been decided meanwhile.")).to_be_visible()
    assert odd in page.get_by_text("such as").inner_text().replace("\u2060", "")
    assert said(review, "pin") == []

    page.get_by_role("link", name="Overview").click()
    expect(page.get_by_role("button", name="20 mapped", exact=True)).to_be_visible()
    expect(page.get_by_role("button", name="pots: 1 no match")).to_be_visible()
    expect(page.get_by_role("button", name=re.compile("^pins in .*: 1"))).to_be_visible()
    page.get_by_role("button", name="close", exact=True).click()
    shows(page, "pins")
    press(page, "z")
    expect(page.locator(".message")).to_contain_text("a batch of 19 decisions")

    page.get_by_role("link", name="Bulk").click()
    page.get_by_role("button", name="Undo this batch").click()
    expect(page.get_by_text("Undid 19 decisions.")).to_be_visible()
    assert [said(review, kind) for kind in kinds] == [[]] * 19 + [[("none",)]]
