import rdflib
from playwright.sync_api import expect

from tests.records.cases import find
from tests.records.spines import IDS, museum


def upload(page, files):
    given = [{"name": name, "mimeType": "text/plain", "buffer": text.encode()} for name, text in files.items()]
    page.locator("input[type=file]").first.set_input_files(given)


def test_convert_records_make_a_vocabulary_and_check_own_rules(workbench, workspace, tmp_path):
    museum(workspace, tmp_path)
    page = workbench.open("crm")
    page.get_by_text("My own rules").click()
    page.get_by_label("Rules in MDL").fill("//RA{X} -- E22{C}\n$X/OG* -- $C->P108->E12")
    page.keyboard.press("Control+Enter")
    expect(page.get_by_text("Rules, line 2, column 15")).to_be_visible()

    page.get_by_text("ICCD RA 2.00").click()
    expect(page.get_by_text("Read these rules")).to_be_visible()
    upload(page, {"a.xml": find(1, "brocca"), "b.xml": find(2, "ascia"), "*c*.xml": "<schede>"})
    expect(page.get_by_text("Choose files of VRA Core")).to_have_count(0)
    page.get_by_role("button", name="Convert").click()
    expect(page.get_by_text("2 records from 2 files; 1 file left out")).to_be_visible()
    expect(page.get_by_text("Left out: _c_.xml, line 1")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_test_id("stDownloadButton").get_by_role("button").first.click()
    graph = rdflib.Graph().parse(download.value.path(), format="turtle")
    assert list(map(str, graph.objects(None, rdflib.SKOS.exactMatch))) == [IDS["jugs"]]
    page.get_by_role("button", name="Make a vocabulary to align").click()
    expect(page.get_by_role("button", name="Find candidates")).to_be_visible()
    assert workspace.vocabulary("catalogue-terms").resolve("ascia").labels[0].lang == "it"


def test_search_with_switches_and_facets_then_add_a_collection(workbench, workspace, tmp_path):
    museum(workspace, tmp_path)
    page = workbench.open("search?q=brocca")

    def shows(heading):
        expect(page.get_by_role("heading", name=heading, exact=True)).to_be_visible()

    shows("12 records")
    expect(page.get_by_text("*wine jugs*")).to_be_visible()
    expect(page.get_by_text("Indexed with “boccale”, which means nearly the same as “jugs”")).to_be_visible()
    page.get_by_text("Parts", exact=True).click()
    shows("9 records")
    page.get_by_role("button", name="finds (6)").click()
    shows("6 records")
    page.get_by_role("button", name="bronze (1)").click()
    shows("1 record")

    page.get_by_text("Collections", exact=True).click()
    expect(page.get_by_role("tab", name="Unresolved terms (2)")).to_be_visible()
    upload(page, {"loans.csv": "No;Title;Object\nL1;<b>Lent</b>;cups\n"})
    page.get_by_role("button", name="Add the collection").click()
    expect(page.get_by_text("Stored loans: 1 record")).to_be_visible()
    page.get_by_role("radio", name="Search").click()
    page.get_by_label("A term in any language").fill("cup")
    page.keyboard.press("Enter")
    shows("2 records")
    expect(page.get_by_text("<b>Lent</b>")).to_be_visible()
