"""The workbench behind a real nginx on loopback."""

import requests
from playwright.sync_api import expect
from websockets.sync.client import connect

from alignment.tasks import access
from tests.ui.proxy import HOST, SOCKETS, nginx
from tests.ui.support import finds, press, saved, shows


def first_page(url):
    """What a program that is no browser is shown: it names no page that it comes from."""
    from streamlit.proto.BackMsg_pb2 import BackMsg
    from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

    with connect(f"{url.replace('http', 'ws')}/_stcore/stream", proxy=None) as line:
        line.send(BackMsg(rerun_script={}).SerializeToString())
        shown = ""
        while (message := ForwardMsg.FromString(line.recv(60))).WhichOneof("type") != "script_finished":
            shown += str(message.delta)
        return shown


def sign_in_and_work(page, review):
    page.get_by_label("Your name").fill("Ben")
    page.get_by_placeholder("Workspace password").fill("open sesame")
    press(page, "Enter")
    shows(page, "no 00")
    press(page, "Enter")
    saved(page)
    review.refresh()
    assert [each.creator.name for each in review.entries] == ["Ben"]
    page.get_by_role("link", name="Team").click()
    page.wait_for_url("**/align/team*")
    page.reload()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the decision log").click()
    assert download.value.path().read_bytes().startswith(b"SQLite")
    assert requests.get(download.value.url, timeout=60).status_code == 401


def test_a_proxy_is_never_local_and_may_strip_a_prefix(workspace, workbench, tmp_path):
    review = finds(workspace)
    workbench.start()
    forward = f"proxy_pass {workbench.url}/;"
    locations = {"/plain/": forward, "/sockets/": forward + SOCKETS, "/align/": forward + SOCKETS + HOST}
    with nginx(tmp_path, locations) as url:
        statuses = [requests.get(f"{each}/media/a", timeout=60).status_code for each in (workbench.url, f"{url}/plain")]
        assert statuses == [404, 401]
        assert "needs sign" in first_page(f"{url}/sockets")
        workbench.url = f"{url}/sockets"
        expect(workbench.open().get_by_text("needs sign-in")).to_be_visible()
        workbench.url = f"{url}/align"
        page = workbench.open(reviewer=None)
        expect(page.get_by_text("needs sign-in")).to_be_visible()
        access.set_password(workspace, "open sesame")
        page.reload()
        sign_in_and_work(page, review)
