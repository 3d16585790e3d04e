"""Restoring and merging without a terminal."""

import shutil

from playwright.sync_api import expect

from alignment.review.open_workspace import OpenWorkspace
from alignment.tasks import merging
from tests.ui.driver import ADA
from tests.ui.support import BEN, decide, finds, said


def test_a_damaged_log_is_restored_and_a_colleagues_log_merged(workspace, workbench, tmp_path):
    decide(finds(workspace), "no 00", "none", None, ADA)
    other = OpenWorkspace(shutil.copytree(workspace.folder, tmp_path / "copy"))
    decide(other.review("finds"), "no 01", "exact", "jars", BEN)
    decide(workspace.review("finds"), "no 02", "none", None, ADA)
    workspace.log.path.write_bytes(b"damaged" * 1000)

    page = workbench.open()
    page.get_by_role("button", name="Restore the decisions from the backups").click()
    expect(page.locator(".progress")).to_contain_text("2 of 40 decided")

    page.get_by_role("link", name="Team").click()
    page.locator("input[type=file]").set_input_files(other.log.path)
    expect(page.get_by_test_id("stFileUploader")).to_contain_text("KB")
    page.get_by_role("button", name="Merge").click()
    page.get_by_role("button", name="Yes, merge").click()
    expect(page.get_by_text("Entries added: 1. Already here: 1.")).to_be_visible()
    assert said(OpenWorkspace().review("finds"), "no 01") == [("exact", "jars")]
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the decision log").click()
    download.value.save_as(tmp_path / "theirs.sqlite")
    assert merging.merge(other, tmp_path / "theirs.sqlite").added == 1
