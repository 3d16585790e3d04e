from playwright.sync_api import expect

from alignment.thesaurus import importing, publishing
from tests.thesaurus.samples import ICCD, RICH, edges, read, write


def test_upload_correct_import_check_and_publish(workbench, workspace, tmp_path):
    page = workbench.open("vocabularies")
    table = write(tmp_path, "Ours,Parent,Theirs\ncups,jugs,Becher\njugs,cups,Krug\n*axes*,,Axt", "finds.csv")
    page.locator("input[type=file]").set_input_files(table)
    page.get_by_role("radiogroup", name="Which reading is right?").get_by_text("Reading 1").click()
    expect(page.frame_locator("iframe").get_by_role("treeitem", name="*axes*")).to_be_visible()
    page.get_by_role("textbox", name="Language of untagged terms").fill("en")
    page.keyboard.press("Enter")
    expect(page.get_by_text("labels in en (3)")).to_be_visible()
    assert "finds" not in workspace.library
    page.locator(".st-key-import button").click()
    expect(page.get_by_text("Imported finds")).to_be_visible()
    expect(page.get_by_role("button", name="Download the AAT")).to_be_visible()

    page.get_by_role("radio", name="Check").click()
    page.get_by_role("button", name="Make the safe repairs").first.click()
    page.get_by_role("button", name="Yes, make").click()
    expect(page.get_by_text("1 repair made")).to_be_visible()
    page.get_by_role("radio", name="Settings").click()
    page.get_by_role("textbox", name="Base URI").fill("https://museum.example/")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Saved. A term")).to_be_visible()
    page.get_by_role("radio", name="Publish").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    download.value.save_as(tmp_path / "out.ttl")
    published = importing.read([tmp_path / "out.ttl"], "v").vocabulary
    assert edges(published) == ["*axes*", "cups", "cups > jugs"]
    assert "https://museum.example/cups" in published

    importing.import_files(workspace.library, [write(tmp_path, ICCD)], "ra", "it")
    page = workbench.open("browse?vocabulary=ra")
    expect(page.frame_locator("iframe").get_by_role("treeitem", name="ARMI")).to_be_visible()
    page.get_by_role("tab", name="Compose an entry").click()
    page.get_by_role("textbox", name="A main term").fill("cintura/ borchia/ multipla")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Cintura multipla, borchia")).to_be_visible()


def test_the_published_page_works_alone(browser, tmp_path):
    publishing.publish(read(tmp_path, RICH, "v.ttl", lang="").vocabulary, tmp_path / "v.html")
    with browser.new_context(locale="en-GB") as context:
        page, requests = context.new_page(), []
        page.route(
            lambda url: url.startswith("http"), lambda route: (requests.append(route.request.url), route.abort())
        )
        page.goto((tmp_path / "v.html").as_uri())
        page.get_by_role("searchbox").fill("CINTÚRA")
        page.keyboard.press("Enter")
        expect(page.get_by_role("heading", name="belt")).to_be_visible()
        expect(page.get_by_text("</script> ## & more")).to_be_visible()
        page.get_by_role("combobox").select_option("it")
        page.get_by_role("link", name="abito").first.click()
        page.get_by_role("treeitem", name="abito").press("ArrowDown")
        expect(page.get_by_role("heading", name="cintura")).to_be_visible()
        assert requests == []
        with page.expect_request("http://example.org/belt.jpg"):
            page.get_by_role("button", name="Show images").click()
