from playwright.sync_api import expect

from alignment.thesaurus import importing
from tests.ontologies import TBOX, THESAURUS, TRENTO, links, saved


def choose(page, name, option):
    page.get_by_role("combobox", name=name).fill(option)
    page.get_by_role("option", name=option, exact=True).click()


def test_import_an_ontology_ask_it_and_change_the_choices(workbench, workspace, tmp_path):
    page = workbench.open("vocabularies")
    page.locator("input[type=file]").set_input_files(saved(tmp_path, TRENTO, "trento.ttl"))
    expect(page.get_by_text("This is an ontology")).to_contain_text("2 part-of, 1 related")
    choose(page, "Role of part", "Part of, not transitive")
    expect(page.get_by_text("This is an ontology")).to_contain_text("0 part-of, 3 related")
    page.locator(".st-key-import button").click()
    expect(page.get_by_text("Imported trento")).to_be_visible()

    page.goto(f"{workbench.url}/ontology?vocabulary=trento&step=ask")
    choose(page, "All members of", "organization")
    expect(page.get_by_text("2 found: FBK; University of Trento")).to_be_visible()
    choose(page, "That are in", "Italy")
    expect(page.get_by_text("0 found")).to_be_visible()
    page.get_by_role("radio", name="Convert").click()
    choose(page, "Role of part", "Part of, transitive")
    expect(page.get_by_text("This would change: 2 moved")).to_be_visible()
    expect(page.frame_locator("iframe").get_by_role("treeitem", name="country")).to_be_visible()
    page.get_by_role("button", name="Apply these choices").click()
    page.get_by_role("button", name="Yes, apply").click()
    expect(page.get_by_text("Converted trento again: 2 moved")).to_be_visible()
    assert links(workspace.vocabulary("trento")) == TBOX


def test_answer_the_queue_and_export(workbench, workspace, tmp_path):
    importing.import_files(workspace.library, [saved(tmp_path, THESAURUS)], "places")
    page = workbench.open("ontology?vocabulary=places")
    card = page.locator("[class*=st-key-question-]")
    card.filter(has_text="Is “Italy” a class").get_by_role("button", name="Class").click()
    expect(page.get_by_text("Recorded: “Italy” is a class.")).to_be_visible()
    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_text("Open: 8 concepts, 7 broader links, 1 related link.")).to_be_visible()
    page.get_by_role("button", name="Take the suggestions").click()
    expect(page.get_by_text("Open: 7 broader links, 1 related link.")).to_be_visible()
    page.get_by_role("radio", name="Broader links").click()
    expect(card).to_have_count(7)
    page.get_by_role("button", name="Take the suggestions").click()
    expect(page.get_by_text("Open: 1 related link.")).to_be_visible()
    page.get_by_role("radio", name="Related links").click()
    page.get_by_role("textbox", name="Property").fill("collaborates with")
    page.get_by_role("button", name="The other way round").click()
    expect(page.get_by_text("Recorded: “FBK” collaborates with “University of Trento”.")).to_be_visible()
    page.get_by_role("radio", name="Export OWL").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    download.value.save_as(tmp_path / "out.ttl")
    assert links(importing.read([tmp_path / "out.ttl"], "back").vocabulary) == TBOX
