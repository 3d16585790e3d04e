"""The workbench behind a real nginx on loopback."""

import contextlib
import shutil
import socket
import subprocess
import time

import pytest
import requests
from playwright.sync_api import expect
from websockets.sync.client import connect

from alignment.tasks import access
from tests.ui.support import finds, press, saved, shows

NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
pytestmark = pytest.mark.skipif(not NGINX, reason="needs nginx")

SOCKETS = 'proxy_http_version 1.1; proxy_set_header Upgrade $http_upgrade; proxy_set_header Connection "upgrade";'
HOST = "proxy_set_header Host $http_host;"


@contextlib.contextmanager
def nginx(folder, locations):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    places = "".join(f"location {path} {{ {rules} }}" for path, rules in locations.items())
    (folder / "nginx.conf").write_text(
        "daemon off; master_process off; pid nginx.pid; events {} http { access_log off; "
        + "".join(f"{kind}_temp_path {kind};" for kind in kinds)
        + f"server {{ listen 127.0.0.1:{port}; {places} }} }}"
    )
    with subprocess.Popen([NGINX, "-p", folder, "-e", "stderr", "-c", "nginx.conf"]) as process:
        try:
            while True:
                assert process.poll() is None
                with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                    break
                time.sleep(0.02)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.kill()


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


def test_a_proxy_may_pass_the_prefix_on(workspace, workbench, tmp_path):
    review = finds(workspace)
    access.set_password(workspace, "open sesame")
    workbench.environment["STREAMLIT_SERVER_BASE_URL_PATH"] = "align"
    workbench.start()
    with nginx(tmp_path, {"/align/": f"proxy_pass {workbench.url};" + SOCKETS + HOST}) as url:
        workbench.url = f"{url}/align"
        sign_in_and_work(workbench.open(reviewer=None), review)
