"""The pages for coverage, findings and the re-check, each followed down to the log."""

from playwright.sync_api import expect

from alignment.model.concept import Label, RecordType
from alignment.review.findings.listing import findings
from alignment.review.status import status
from tests.review.belts import FINDS, TERMS, decide, edited, open_review, s, said, t, terms
from tests.support import tree

PLACE = "?vocabulary=finds&target=terms"
ODD = "**balteo** <b>$x$</b> :red[y]"


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def test_inspect_a_branch_stop_inheritance_and_confirm_in_bulk(workspace, workbench):
    def covered():
        return status(workspace.review("finds", "terms")).covered

    review = open_review(workspace, edited(tree("finds", FINDS, "it"), s("balteo"), labels=(Label(ODD, "it"),)))
    decide(review, "cintura", "exact", "belts")
    page = workbench.open(f"coverage{PLACE}")
    expect(page.get_by_text("“cintura” means the same as “belts”.")).to_be_visible()
    expect(page.get_by_text(ODD, exact=True)).to_be_visible()
    # The rows' buttons may be drawn in any order, and the first row's is meant.
    expect(page.get_by_role("button", name="Stop here", exact=True)).to_have_count(3)
    expect(page.get_by_role("link", name="Review").nth(3)).to_be_visible()

    press(page, "Stop here")
    expect(page.get_by_text("“cintura a fascia” inherits no links")).to_be_visible()
    expect(page.get_by_text("cintura a fascia larga")).to_have_count(0)
    assert covered() == 1
    page.get_by_text("Stops", exact=True).click()
    press(page, "Inherit again")
    expect(page.get_by_text("Inheritance is not stopped anywhere")).to_be_visible()

    page.get_by_text("Parts and kinds", exact=True).click()
    press(page, "Confirm 1 as kinds")
    expect(page.get_by_text("There are none.")).to_be_visible()
    assert covered() == 5
    press(page, "Undo")
    expect(page.get_by_role("button", name="Confirm 1 as parts")).to_be_visible()
    assert covered() == 3


def test_mend_and_dismiss_findings_then_answer_a_new_release(workspace, workbench):
    review = open_review(workspace)
    for source, target in {"cintura": "sashes", "spilla": "brooches", "borsa": "bags", "guanto": "gloves"}.items():
        decide(review, source, "exact", target)
    decide(review, "fibula", "close", "fibulae (bones)")
    decide(review, "accessori", "broad", "costume")
    page = workbench.open(f"findings{PLACE}")
    press(page, "Use “fibulae (fasteners)” instead")
    expect(page.get_by_text("1 finding", exact=True)).to_be_visible()
    expect(page.get_by_text("Strays from its neighbours")).to_have_count(0)
    page.get_by_role("button", name="Dismiss").click()
    page.get_by_label("Why is this no fault?").fill("A heading on both sides.")
    press(page, "Save")
    expect(page.get_by_text("No findings.")).to_be_visible()
    review.refresh()
    assert findings(review, dismissed=True)[0].dismissal.comment == "A heading on both sides."

    moved = terms(TERMS | {"bags": "weapons"})
    workspace.library.save(edited(moved, t("sashes"), type=RecordType.OBSOLETE, replaced_by=(t("belts"),)))
    page.goto(f"{workbench.url}/recheck{PLACE}")
    page.get_by_text("Show what the last update of terms changed").click()
    expect(page.get_by_text("1 moved, 1 retired")).to_be_visible()
    press(page, "Accept the proposal")
    expect(page.get_by_text("1 decision", exact=True)).to_be_visible()
    expect(page.get_by_text("is obsolete")).to_have_count(0)
    press(page, "Keep the decision")
    expect(page.get_by_text("No decision is touched")).to_be_visible()
    links = said(workspace.review("finds", "terms").links())
    assert {
        ("cintura", "exact", "belts"),
        ("borsa", "exact", "bags"),
        ("fibula", "close", "fibulae_(fasteners)"),
    } < links
