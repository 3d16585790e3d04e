"""The real workbench in a real Chromium."""

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.ui.driver import Workbench, launch

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        chromium = launch(playwright)
        yield chromium
        chromium.close()


@pytest.fixture
def workbench(browser, workspace):
    """Serves the workspace of `workspace`. No page may ask another site for anything, or fail."""
    served = Workbench(browser, workspace.folder, workspace.cache)
    yield served
    served.close()
    assert served.outside_requests == []
    assert served.script_errors == []
    assert "Traceback" not in served.output, served.output
