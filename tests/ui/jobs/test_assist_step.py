from playwright.sync_api import expect

from alignment.matching.options import MatchOptions
from alignment.tasks import glosses, matching
from alignment.tasks.setup import set_up
from tests import chat
from tests.dumps import REMARKS, write_dump, write_wordnets
from tests.support import tree
from tests.ui.support import press, shows

KEY = "sk-typed-on-the-page"


def test_words_by_copy_and_paste_then_directly_and_gettys_cautions(workspace, workbench, tmp_path):
    dump, nets = write_dump(tmp_path / "explicit.zip", **REMARKS), write_wordnets(tmp_path / "nets")
    set_up(workspace, aat=dump, wordnets=nets, embeddings=False)
    workspace.library.save(tree("forge", {"anvil hammer": None, "tossico": None}))
    matching.match(workspace, "forge", options=MatchOptions(embeddings=False))
    workbench.environment = {"ALIGN_ASSIST_KEY": "the-owners-key"}
    page = workbench.open("vocabularies?vocabulary=forge&step=assist")

    expect(page.get_by_text("2 doubtful terms without one")).to_be_visible()
    first = chat.asked_in(page.locator("pre").inner_text())[0]
    page.get_by_label("The whole reply").fill(f"Sure!\n| {first['term']} | hammer | tool |")
    page.get_by_role("button", name="Store the answers").click()
    expect(page.get_by_text("Stored the answers for 1 term.")).to_be_visible()
    expect(page.locator("pre")).not_to_contain_text("anvil hammer")

    page.get_by_text("Ask a service directly").click()
    with chat.serving() as server:
        page.get_by_role("textbox", name="Address").fill(server.url)
        page.get_by_role("textbox", name="Key, if").fill(KEY)
        page.get_by_role("textbox", name="Model", exact=True).fill("small")
        press(page, "Enter")
        expect(page.get_by_text("note of 1 term: 1 message")).to_be_visible()
        assert server.seen == []
        page.get_by_role("button", name="Send to").click()
        expect(page.get_by_text("2 terms with an answer")).to_be_visible()
        expect(
            page.get_by_role("alert").or_(page.get_by_role("status")).filter(has_text="Stored the answers")
        ).to_be_visible()
    assert [(each["labels"], each["key"]) for each in server.seen] == [(["tossico"], f"Bearer {KEY}")]

    (menu := page.get_by_role("combobox", name="Correct the words")).scroll_into_view_if_needed()
    menu.click()
    page.get_by_role("option", name="anvil hammer").click()
    page.get_by_label("Up to three English terms").fill("anvil; hammer")
    page.get_by_role("button", name="Save the words").click()
    expect(page.get_by_text("Stored the English words for")).to_be_visible()
    assert glosses.listing(workspace, "forge")[0].english == ("anvil", "hammer")

    page.goto(f"{workbench.url}/?vocabulary=forge&term=http://example.org/forge/anvil_hammer")
    shows(page, "anvil hammer")
    expect(page.locator(".gloss")).to_contain_text("anvil; hammer")
    anvils = page.locator(".row[data-uri$='300023119']")
    expect(anvils).to_contain_text("Getty distinguishes it from “hammers (tools)”")
    anvils.click()
    expect(page.locator(".distinct")).to_contain_text("hammers")
    expect(page.locator(".flagged").last).to_have_text("dull blocks offensive Now considered pejorative.")
    assert "dull blocks" not in "".join(page.locator(".labels").all_inner_texts())
    workbench.stop()
    assert KEY not in workbench.output
    assert not any(KEY.encode() in each.read_bytes() for each in workspace.folder.rglob("*") if each.is_file())
