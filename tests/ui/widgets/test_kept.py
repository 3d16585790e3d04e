"""Choices and typed text outlast a colleague's work and a visit elsewhere."""

from playwright.sync_api import expect

from alignment.review.inheritance.rules import Ruling
from alignment.tasks.records import archives
from alignment.tasks.review import rulings
from tests.review.belts import BEN, FINDS, open_review, s
from tests.support import tree


def test_a_filter_and_a_story_stay_as_the_user_left_them(workspace, workbench):
    parts = {"manico di borsa": "borsa", "lama di spada": "spada", "elsa di spada": "spada"}
    review = open_review(workspace, tree("finds", FINDS | parts, "it"))
    page = workbench.open("coverage?vocabulary=finds&target=terms&step=parts")
    below = page.get_by_role("combobox", name="Below")
    below.fill("spada")
    rulings.rule(review, Ruling.PART_OF, [(s("manico di borsa"), s("borsa"))], BEN)
    page.get_by_role("option", name="spada (2)").click()
    expect(below).to_have_value("spada (2)")
    # Two clicks that no guard in the browser tells apart from two intended ones.
    page.get_by_role("button", name="Confirm 2 as kinds").evaluate("button => { button.click(); button.click(); }")
    expect(page.get_by_text("There are none left here")).to_be_visible()
    expect(page.get_by_role("button", name="Undo")).to_be_in_viewport()
    review.refresh()
    assert [each.source for each in review.entries if each.topic == Ruling.KIND_OF] == [
        s("lama di spada"),
        s("elsa di spada"),
    ]

    page.goto(f"{workbench.url}/archive")
    fields = {"Title": "The studio", "Its title": "Schools", "Its text": "It began", "Name": "studio"}
    for label, words in fields.items():
        page.get_by_role("textbox", name=label, exact=True).fill(words)
    page.get_by_role("button", name="Save the story").click()
    expect(page.get_by_text("Saved “Schools”")).to_be_visible()
    for label, words in fields.items():
        expect(page.get_by_role("textbox", name=label, exact=True)).to_have_value(words)
    assert '"title":"The studio"' in (workspace.paths.archives / "studio.jsonl").read_text()

    mine = page.get_by_role("textbox", name="Its text")
    mine.fill("It began in May")
    archives.write_story(workspace, "studio", "Schools", "It began in June", "Schools")
    mine.blur()
    expect(page.get_by_role("code")).to_have_text("It began in June")
    page.get_by_role("button", name="Replace their text with mine").click()
    expect(page.get_by_role("code")).to_have_count(0)
    assert archives.stories(workspace, "studio")["Schools"]["text"] == "It began in May"
    page.get_by_role("button", name="Undo").click()
    expect(mine).to_have_value("It began in June")
