from pathlib import Path

from playwright.sync_api import expect
from rdflib import DCTERMS, SKOS, Graph, URIRef

from alignment.model import aat
from tests.ui.support import press, saved, shows


def test_open_decide_restart_and_download(workspace, workbench):
    page = workbench.open("?term=fibula", reviewer=None)
    expect(page.get_by_text("This is a sample")).to_be_visible()
    expect(page.get_by_role("button", name="Get the full AAT")).to_be_visible()
    expect(page.get_by_text(aat.ATTRIBUTION)).to_be_visible()
    shows(page, "fibula")
    expect(page.locator(".row strong").first).to_have_text("fibulae")

    press(page, "e")
    expect(page.get_by_label("Your name")).to_be_focused()
    assert workspace.review("sample").entries == []
    page.keyboard.type("Žofia Nováková")
    page.get_by_label("Institution").fill("Museum")
    press(page, "Enter")
    expect(page.get_by_label("Your name")).to_have_count(0)
    expect(page.locator(".bench[data-reviewer*=Nováková] .term h2")).to_have_text("fibula")
    press(page, "e")
    saved(page)

    workbench.stop()
    entry = Path(__file__).parents[2] / "app.py"
    workbench.start(["streamlit", "run", str(entry), f"--server.port={workbench.port}", "--server.headless=true"])
    page.goto(f"{workbench.url}/?term=fibula")
    expect(page.locator(".opinions")).to_contain_text("“fibula” means the same as “fibulae”")
    expect(page.locator(".progress")).to_contain_text("3 of 60 decided")  # with the two of its group

    page.get_by_role("link", name="Export").click()
    with page.expect_download() as download:
        page.get_by_test_id("stDownloadButton").get_by_role("button").click()
    graph = Graph().parse(download.value.path(), format="turtle")
    assert list(graph.subject_objects(SKOS.exactMatch)) == [
        (URIRef("https://example.org/sample/fibula"), URIRef(aat.NAMESPACE + "300209303"))
    ]
    assert (None, DCTERMS.creator, None) in graph
    assert any("Žofia Nováková" in value for value in graph.objects())
