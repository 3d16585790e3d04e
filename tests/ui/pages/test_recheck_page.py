"""An update in the workbench: questions in its preview and on Re-check, and taking it back."""

from playwright.sync_api import expect

from tests.sheets import Sheets

PLACE = "vocabulary=v&target=t"


def test_questions_are_answered_before_and_after_an_update(workbench, workspace):
    work = Sheets(workspace.folder)
    work.imp("Term / belt / coin / plow")
    for number, term in enumerate(("belt", "coin", "plow")):
        work.decide(term, f"T{number}")
    page = workbench.open(f"vocabularies?{PLACE}&step=import")
    page.locator("input[type=file]").set_input_files(work.file("Term / bell / coil / plough", "v.csv"))
    cards = page.locator("[class*=st-key-term-question-]")
    expect(cards).to_have_count(2)
    cards.filter(has_text="bell").get_by_role("button", name="Different terms").click()
    expect(cards).to_have_count(1)
    assert len(work.links()) == 3, "a preview stores nothing"
    page.get_by_role("button", name="Update v").first.click()
    page.get_by_role("button", name="Yes, update v").click()
    expect(page.get_by_text("decisions on those terms are held")).to_be_visible()

    page.goto(f"{workbench.url}/recheck?{PLACE}")
    expect(cards).to_contain_text("Held: “coin” means the same as “T1” (Ada)")
    cards.get_by_role("button", name="The same term").dblclick()
    expect(page.get_by_text("Taken as the same term: 1.")).to_be_visible()
    assert work.links() == [("coil", "T1"), ("gone", "T0"), ("gone", "T2")]
    page.get_by_role("button", name="Undo").click()
    expect(cards).to_have_count(1)

    for menu, choice in (("Removed term", "plow"), ("Is now", "plough")):
        page.get_by_role("combobox", name=menu).fill(choice)
        page.get_by_role("option", name=choice).first.click()
    page.get_by_role("button", name="Pair them").click()
    expect(page.get_by_text("Taken as the same term: 1.")).to_be_visible()
    assert work.links() == [("gone", "T0"), ("plough", "T2")]

    page.get_by_text("Show what the last update of v changed").click()
    page.get_by_role("button", name="Undo this update").click()
    page.get_by_role("button", name="Yes, undo").click()
    expect(page.get_by_text("The last update of v is undone")).to_be_visible()
    assert work.links() == [("belt", "T0"), ("coin", "T1"), ("plow", "T2")]


def test_a_proposal_to_withdraw_is_shown_as_such(workbench, workspace):
    work = Sheets(workspace.folder)
    work.imp("Term / belt / coin / plow")
    work.decide("belt", "T0")
    work.decide("coin", "T1")
    work.imp("Term / plow")
    page = workbench.open(f"recheck?{PLACE}")
    expect(page.get_by_text("Proposal: Withdraw the decision.")).to_have_count(2)
    expect(page.get_by_role("button", name="Accept all 2 proposals (withdraws 2 decisions)")).to_be_visible()
