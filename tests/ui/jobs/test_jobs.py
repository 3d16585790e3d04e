import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from tests.dumps import write_dump
from tests.support import tree
from tests.ui.support import press, shows


@pytest.fixture
def stalling():
    """A download that begins and never ends. Anything but the AAT is not found."""
    over = threading.Event()

    class Stalling(BaseHTTPRequestHandler):
        def do_GET(self):
            if self.path != "/explicit.zip":
                return self.send_error(404)
            self.send_response(200)
            self.send_header("Content-Length", str(2**24))
            self.end_headers()
            self.wfile.write(b"PK\x03\x04".ljust(2**22, b"\0"))
            over.wait()

    with ThreadingHTTPServer(("127.0.0.1", 0), Stalling) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        over.set()
        server.shutdown()


def test_getting_the_aat_and_matching_without_a_terminal(workspace, workbench, stalling, tmp_path):
    workspace.library.save(tree("forge", {"incudine": None}, lang="it"))
    workbench.environment = {"ALIGN_AAT_URL": f"{stalling}/explicit.zip", "ALIGN_WORDNETS_URL": stalling}
    page = workbench.open("?vocabulary=forge")
    page.get_by_role("button", name="Download the AAT").click()
    expect(page.get_by_text("Downloading explicit.zip")).to_be_visible()
    page.reload()
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_text("Getting the AAT was cancelled")).to_be_visible()
    assert "aat" not in workspace.library

    def give_files():
        page.get_by_text("With the model that compares").click()
        page.get_by_text("Use files that you have").last.click()

    give_files()
    page.get_by_label("Or its path").fill(str(tmp_path / "missing.zip"))
    page.get_by_role("button", name="Use these files").click()
    expect(page.get_by_role("alert").filter(has_text="missing.zip")).to_be_visible()
    page.reload()
    give_files()
    page.locator("input[type=file]").first.set_input_files(write_dump(tmp_path / "explicit.zip"))
    expect(page.get_by_role("button", name="Remove explicit.zip")).to_be_visible()
    page.get_by_role("button", name="Use these files").click()

    page.get_by_role("button", name="Match…").click()
    page.get_by_text("Matching options").click()
    page.get_by_text("Compare meanings too").click()
    expect(page.get_by_role("checkbox", name="Compare meanings too")).not_to_be_checked()
    (tmp_path / "words.csv").write_text("incudine,anvil\n")
    page.locator("input[type=file]").set_input_files(tmp_path / "words.csv")
    expect(page.get_by_role("button", name="Remove words.csv")).to_be_visible()
    page.get_by_role("combobox", name="Stay inside").fill("300264092")
    page.get_by_role("option", name="300264092").click()
    press(page, "Tab")
    page.get_by_role("button", name="Find candidates").click()
    shows(page, "incudine")
    expect(page.locator(".row strong").first).to_contain_text("anvils")
    options = workspace.review("forge").results.run.options
    assert (options.embeddings, len(options.within), len(options.glossaries)) == (False, 1, 1)
