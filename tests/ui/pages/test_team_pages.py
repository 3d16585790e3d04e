"""The team and overview pages."""

import re

from playwright.sync_api import expect

from alignment.model.concept import Label
from tests.ui.driver import ADA
from tests.ui.support import BEN, decide, finds, press, said, saved, shows, term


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
    expect(ben.locator(".statement .caution")).to_be_visible()
    (broad := ben.get_by_role("button", name="Broad", exact=True)).hover()
    expect(broad).to_have_attribute("title", re.compile("The link is disputed"))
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


def test_overview_leads_to_terms_and_to_rival_exact_targets(workspace, workbench):
    odd = "**pots** :smile: -> <b>www.x.org</b> $a$ :material/home: a@b.org"
    parents = {"pots": None, "pot 0": "pots", "pot 1": "pots", "pins": None, "pin": "pins", "axe": None}
    review = finds(workspace, parents, {"pot 0": {"labels": (Label(odd),)}})
    decide(review, "pins", "close", "fibulae", ADA)
    decide(review, "pot 1", "none", None, BEN)
    for target, by in (("jars", ADA), ("bottles", BEN)):
        decide(review, term("pot 0"), "exact", target, by)

    page = workbench.open("overview")
    expect(page.get_by_role("button", name="pots: 1 no match")).to_be_visible()
    expect(page.get_by_role("button", name=re.compile("^pins in .*: 1"))).to_be_visible()
    expect(page.get_by_text("have no bar here (1)")).to_be_visible()
    page.get_by_role("link", name="Choose the exact target of 1 term").click()
    page.get_by_role("button", name="Keep only this").last.click()
    expect(page.get_by_role("button", name="Undo")).to_be_in_viewport()
    assert odd in page.get_by_text("Recorded:").inner_text()
    assert {each[1] for each in said(review, "pot 0") if each[0] == "exact"} == {"bottles"}

    page.get_by_role("link", name="Overview").click()
    page.get_by_role("button", name="close", exact=True).click()
    shows(page, "pins")
