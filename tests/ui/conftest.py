"""The real workbench in a real Chromium."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.ui.driver import Workbench

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        # With none on the PATH, Playwright looks for the one that `playwright install chromium` fetches.
        chromium = playwright.chromium.launch(executable_path=next(filter(None, map(shutil.which, names)), None))
        yield chromium
        chromium.close()


@pytest.fixture
def workbench(browser, desk):
    """Serves the workspace of `desk`. No page may ask another site for anything, or fail."""
    served = Workbench(browser, desk.folder, desk.cache)
    yield served
    served.close()
    assert served.outside_requests == []
    assert served.script_errors == []
    assert "Traceback" not in served.output, served.output
