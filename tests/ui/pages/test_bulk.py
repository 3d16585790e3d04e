"""The Bulk table, and the spot check before it is accepted."""

import re

from playwright.sync_api import expect

from alignment.model.concept import Label
from tests.ui.support import BEN, TARGETS, decide, finds, press, said, saved


def untick_first_row(page):
    table = page.get_by_test_id("data-grid-canvas").bounding_box()
    page.mouse.click(table["x"] + 12, table["y"] + 52, delay=60)
    expect(page.locator("canvas td[aria-selected=true]")).to_be_attached()
    press(page, "Space")


def test_rows_are_corrected_sampled_accepted_and_undone(workspace, workbench):
    odd = "**pots** :smile: -> <b>www.x.org</b> $a$ :material/home: a@b.org"
    labels = [f"zq{one}{other}k" for one in "bcdfgh" for other in "jlmnpqrtv"]  # no two form a group
    targets = [each for each in workspace.target_for("sample").concepts.values() if each.type == "concept"]
    names = [each.label() if each.label() in TARGETS else each.uri for each in targets]
    firsts = {label: (name, 0.95) for label, name in zip(labels, names, strict=False)}
    firsts[labels[-1]] = "Objects Facet", 0.95
    review = finds(workspace, dict.fromkeys(labels), {labels[-1]: {"labels": (Label(odd),)}}, firsts)

    def button(name):
        return page.get_by_role("button", name=name, exact=True)

    page = workbench.open("bulk")
    expect(page.get_by_text("Held back")).to_contain_text(f"1 term (“{odd}”)")
    expect(button("Accept 53 links")).to_be_visible()
    untick_first_row(page)
    expect(button("Accept 52 links")).to_be_visible()
    decide(review, labels[1], "none", None, BEN)
    button("Accept 52 links").click()
    expect(button("Accept 51 links")).to_be_visible()
    assert len(review.refresh() or review.entries) == 1

    button("Check a sample of 30").click()
    expect(page.locator(".branch")).to_contain_text("Spot check")
    expect(page.locator(".row").first).to_contain_text("the link to be checked")
    press(page, "0")
    for _ in range(29):
        saved(page)
        press(page, "Enter")
    expect(page.locator(".empty")).to_contain_text("29 of 30 were right (97%). Of all 51 links, probably 83% to 99%")
    button("Back to Bulk").click()
    expect(page.get_by_text("29 of 30 were right").first).to_be_visible()
    expect(page.get_by_text("29 (94%)")).to_be_visible()  # of 31 answers, with the colleague's
    # The sample's links may raise warnings on some of the 21 rows that are left.
    accept = page.get_by_role("button", name=re.compile(r"^Accept \d+ links"))
    left = int(accept.inner_text().split()[1])
    accept.dblclick()
    expect(page.get_by_text(f"Recorded: {left} links.")).to_be_visible()
    assert len(review.refresh() or review.entries) == 31 + left <= 52
    assert said(review, labels[0]) == [], "the unticked row"
    button("Undo this batch").click()
    expect(page.get_by_text(f"Undid {left} decisions.")).to_be_visible()

    page.get_by_label("Words in the term").fill(labels[0])
    press(page, "Enter")
    expect(page.get_by_text("1 term. Untick")).to_be_visible()
    expect(button("Accept 0 links")).to_be_disabled()
    button("Tick all").click()
    expect(button("Put it in 1 row")).to_be_enabled()
    page.get_by_label("Search for a target").fill("fibulae")
    press(page, "Enter")
    expect(page.get_by_role("combobox", name="Target")).to_have_value(re.compile("^fibulae"))
    button("Put it in 1 row").click()
    expect(button("Back to the first candidates")).to_be_visible()
    button("Accept 1 link").click()
    expect(page.get_by_text("Recorded: 1 link.")).to_be_visible()
    assert said(review, labels[0]) == [("broad", "fibulae")]
