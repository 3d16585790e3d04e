"""The workbench's page, and the archives themselves as built by the real TiddlyWiki."""

import contextlib

import pytest
from playwright.sync_api import expect

from alignment.model.decision import Creator
from alignment.records.archive import naming
from alignment.review import deciding
from alignment.tasks.records import archives
from alignment.thesaurus import importing, sample
from tests.archives import require_tiddlywiki, studio
from tests.ontologies import saved


@pytest.fixture(autouse=True)
def tiddlywiki():
    require_tiddlywiki()


@contextlib.contextmanager
def offline(browser, path):
    with browser.new_context(offline=True) as context:
        page, faults = context.new_page(), []
        page.on("request", lambda request: request.url.startswith("http") and faults.append(request.url))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.goto(path.as_uri())
        expect(page.locator(".archive-menu")).to_be_visible()
        yield page
        assert faults == []


def tiddler(page, title):
    return page.locator(f'.tc-story-river > [data-tiddler-title="{title}"]')


def show(page, *titles):
    page.evaluate("list => $tw.wiki.addTiddler({title: '$:/StoryList', list})", titles)
    return tiddler(page, titles[0])


def test_upload_join_write_a_story_and_download(workbench, browser, tmp_path):
    page = workbench.open("archive")
    page.locator("input[type=file]").first.set_input_files(studio(tmp_path))
    expect(page.get_by_text("looks like another spelling")).to_be_visible()
    page.get_by_text("Join them").click()
    expect(page.get_by_role("checkbox", name="Join them")).to_be_checked()
    page.get_by_role("textbox", name="Its title").fill("Schools")
    page.get_by_role("textbox", name="Its text").fill("It began with")
    page.get_by_role("combobox", name="Add a link to a record").fill("Ground floor")
    page.get_by_role("option", name="Ground floor (plan)").click()
    expect(page.get_by_role("textbox", name="Its text")).to_have_value('It began with <<cite "plan">>')
    page.get_by_role("button", name="Save the story").click()
    expect(page.get_by_text("1 page of your own")).to_be_visible()
    page.get_by_role("button", name="Build the web page").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the web page").click()
    download.value.save_as(tmp_path / "out.html")
    with offline(browser, tmp_path / "out.html") as wiki:
        wiki.locator(".archive-menu").get_by_role("link", name="Schools").click()
        tiddler(wiki, "Schools").get_by_role("link", name="Ground floor").click()
        expect(tiddler(wiki, "plan").get_by_role("link", name="Schools")).to_be_visible()
        expect(tiddler(wiki, "plan").get_by_role("link", name="Floor plan")).to_be_visible()


def test_data_stays_text_and_what_is_written_in_the_browser_survives(browser, workspace, tmp_path):
    marked = "''b'' {{$:/SiteTitle}} <<now>> [[x]] $(a)$ <img src=x onerror=window.ran=1> </script><b>"
    more = f"""
        <https://studio.example/data#%24%3A%2FSiteTitle> a :%7B%7Bodd%7D%7D ; rico:title "{marked}" ;
            :text "{marked}" ; :caption "{marked}" ; :link <javascript:window.ran=1> ; rico:isOrWasIncludedIn :fonds ;
            rico:identifier "{marked}" ; rico:latitude 45 ; rico:longitude 12 .
        :%7B%7Bodd%7D%7D rdfs:label "{marked}" . :link rdfs:label "{marked}" ; a owl:ObjectProperty .
        :hill <https://studio.example/ontology#hasProjectScale> "{marked}" ."""
    files, out = studio(tmp_path, more), tmp_path / "studio.html"
    built = archives.publish(workspace, files, out, title=marked, join_namespaces=True)
    with offline(browser, out) as page:
        assert page.title() == marked
        documented = page.evaluate("$tw.wiki.filterTiddlers('[all[shadows]removeprefix[$:/language/Docs/Fields/]]')")
        assert {x for x in documented if not x.startswith(("_", "draft."))} <= naming.RESERVED_FIELDS
        odd = show(page, "_:_SiteTitle", "hill", "__odd__", *(each["title"] for each in built.of_kind("view")))
        expect(odd.get_by_text(marked, exact=True)).to_have_count(7)
        expect(odd.get_by_text("javascript:window.ran=1")).to_be_visible()
        page.locator(".tc-sidebar-search input").fill("onerror")
        expect(page.locator(".archive-results").get_by_role("link", name=marked)).to_have_count(2)
        assert page.locator(".tc-page-container :is(img, b, strong, [href^=javascript])").count() == 0
        assert page.evaluate("window.ran") is None

        page.locator(".tc-sidebar-search input").fill("")
        page.get_by_role("button", name="new tiddler").click()
        page.locator("input.tc-titlebar").fill("A walk")
        page.frame_locator("iframe.tc-edit-texteditor-body").locator("textarea").fill("Up to [[hill]].")
        page.get_by_title("Confirm changes").click()
        expect(tiddler(page, "A walk").get_by_role("link", name="hill")).to_be_visible()
        tiddler(page, "hill").get_by_title("Edit this tiddler").click()
        page.frame_locator("iframe.tc-edit-texteditor-body").locator("textarea").fill("Seen in May.")
        page.get_by_title("Confirm changes").click()
        with page.expect_download() as download:
            page.get_by_title("Save changes").click()
        download.value.save_as(out)

    files[0].write_text(files[0].read_text(encoding="utf-8").replace("Hill school", "Hill college"), encoding="utf-8")
    archives.publish(workspace, files, out, join_namespaces=True)
    with offline(browser, out) as page:
        page.locator(".archive-menu").get_by_role("link", name="A walk").click()
        tiddler(page, "A walk").get_by_role("link", name="hill").click()
        expect(tiddler(page, "hill")).to_contain_text("“Hill college” is an architectural project")
        expect(tiddler(page, "hill")).to_contain_text("Seen in May.")


def test_the_tamburini_archive(browser, workspace, shared, tmp_path):
    files = [shared / "ontologies" / name for name in ("dt.ttl", "itdt.ttl")]
    target = workspace.library.save(sample.target())
    importing.import_files(workspace.library, files[1:], "itdt")
    review = workspace.review("itdt")
    review.record([deciding.resolve(review, "Floor Plan", "related", "jars", Creator("Ada"))])
    story = saved(tmp_path, "About <<cite Canova>>.", "Houses.txt")
    archives.publish(workspace, files, tmp_path / "dt.html", page_files=[story], join_namespaces=True)
    with offline(browser, tmp_path / "dt.html") as page:
        menu = page.locator(".archive-menu")
        assert page.evaluate("$tw.wiki.filterTiddlers('[tag[RecordSet]]').length") == 78
        menu.get_by_role("link", name="Inventory").click()
        inventory = tiddler(page, "$:/archive/Inventory")
        for name in ("Architettura", "Progetti"):
            inventory.get_by_role("button", name=f"Contents of {name}", exact=True).click()
        expect(inventory.get_by_text("ITDT101,")).to_be_visible()

        for name, heading in (
            ("scale", "architectural design"),
            ("date", "1950s"),
            ("place", "Canova"),
            ("use", "banks"),
        ):
            menu.get_by_role("link", name=f"Projects by {name}").click()
            expect(tiddler(page, f"$:/archive/By {name}").get_by_role("heading", name=heading)).to_be_visible()
        tiddler(page, "$:/archive/By use").get_by_role("link", name="Casa di via Canova").click()
        project = tiddler(page, "Canova")
        expect(project.locator(".archive-sentence")).to_contain_text(
            "Comune di Trieste, begun in 1956 and ended in 1958"
        )
        expect(project.locator(".archive-phase", has_text="Acceptance").get_by_role("link")).to_have_count(2)
        expect(project.get_by_role("link", name="Houses")).to_be_visible()

        menu.get_by_role("link", name="Map").click()
        tiddler(page, "$:/archive/Map").locator("svg.archive-map").first.locator(".archive-mark").last.click()
        expect(tiddler(page, "AeroclubPlace")).to_be_visible()
        link = show(page, "FloorPlan").locator(".archive-aat").get_by_role("link", name="jars")
        expect(link).to_have_attribute("href", target.resolve("jars").uri)
