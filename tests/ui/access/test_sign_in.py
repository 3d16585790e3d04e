import json
import subprocess
import sys
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

import pytest
from joserfc import jwk, jwt
from playwright.sync_api import expect

from alignment.model.decision import Creator
from alignment.storage.access import Access
from tests.ui.proxy import HOST, SOCKETS, nginx
from tests.ui.support import finds, press, saved, shows


def test_listening_beyond_loopback_needs_sign_in(align):
    assert "align password" in align("review", "--host", "0.0.0.0", fails=True).stderr


def test_the_workspace_password(workspace, workbench):
    review = finds(workspace)
    workbench.start()
    proxied = workbench.open(extra_http_headers={"X-Forwarded-For": "127.0.0.1"})
    expect(proxied.get_by_text("needs sign-in")).to_be_visible()
    proxied.close()

    command = [sys.executable, "-m", "alignment", "password"]
    subprocess.run(command, input=b"open sesame\n" * 2, check=True, capture_output=True, start_new_session=True)
    page = workbench.open(reviewer=None)
    page.get_by_label("Your name").fill("Ben")
    page.get_by_placeholder("Workspace password").fill("open barley")
    press(page, "Enter")
    expect(page.get_by_text("not the workspace's password")).to_be_visible()
    expect(page.get_by_text("finds")).to_have_count(0)
    assert page.request.post(f"{workbench.url}/workbench/ask/look", data={}).status == 401
    page.get_by_placeholder("Workspace password").fill("open sesame")
    press(page, "Enter")
    shows(page, "no 00")
    page.reload()
    shows(page, "no 00")
    press(page, "Enter")
    saved(page)
    review.refresh()
    assert [each.creator for each in review.entries] == [Creator("Ben")]

    other = second_tab(page, f"{workbench.url}/team")
    with other.expect_download() as download:
        other.get_by_role("button", name="Download the decision log").click()
    assert page.request.get(download.value.url).status == 200
    kept = page.context.cookies()
    sign_out(page, "Ben")
    expect(other.get_by_text("You were signed out")).to_be_visible()
    expect(other.get_by_text("finds")).to_have_count(0)
    page.context.add_cookies(kept)
    assert page.request.get(download.value.url).status == 401

    page.get_by_label("Your name").fill("ben")
    page.get_by_label("Institution").fill("Archive")
    page.get_by_placeholder("Workspace password").fill("open sesame")
    page.get_by_role("button", name="Sign in").click()
    page.get_by_role("button", name="I am Ben", exact=True).click()
    expect(page.locator(".bench[data-reviewer=Ben]")).to_be_visible()
    other.reload()
    expect(other.get_by_text("No decision of others waits")).to_be_visible()

    Access(workspace.folder).set_password("another one")
    for tab in (page, other):
        expect(tab.get_by_role("button", name="Sign in")).to_be_visible()


def second_tab(page, url):
    tab = page.context.new_page()
    tab.goto(url)
    return tab


def sign_out(page, name):
    page.bring_to_front()
    page.get_by_role("button", name=name).click()
    page.get_by_role("button", name="Sign out").click()


@pytest.fixture
def provider():
    """An OpenID Connect provider on loopback that signs everyone in as Carla."""
    key, nonces = jwk.RSAKey.generate_key(2048, auto_kid=True), []

    class Provider(BaseHTTPRequestHandler):
        def do_GET(self):
            path, query = urlsplit(self.path).path, dict(parse_qsl(urlsplit(self.path).query))
            if path == "/authorize":
                nonces.append(query["nonce"])
                self.send_response(302)
                self.send_header(
                    "Location", f"{query['redirect_uri']}?{urlencode({'code': 1, 'state': query['state']})}"
                )
                self.end_headers()
            elif path == "/keys":
                self.answer({"keys": [key.as_dict(private=False)]})
            else:
                places = {"authorization_endpoint": "authorize", "token_endpoint": "token", "jwks_uri": "keys"}
                self.answer({"issuer": url} | {name: f"{url}/{place}" for name, place in places.items()})

        def do_POST(self):
            self.rfile.read(int(self.headers["Content-Length"]))
            now = int(time.time())
            claims = {"iss": url, "sub": "7", "aud": "align", "iat": now, "exp": now + 600, "nonce": nonces[-1]}
            token = jwt.encode({"alg": "RS256", "kid": key.kid}, claims | {"name": "Carla Rossi"}, key)
            self.answer({"access_token": "a", "token_type": "Bearer", "id_token": token})

        def answer(self, body):
            self.send_response(200)
            self.send_header("Content-Type", "application/json")
            self.end_headers()
            self.wfile.write(json.dumps(body).encode())

    with ThreadingHTTPServer(("127.0.0.1", 0), Provider) as server:
        url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield url
        server.shutdown()


@pytest.fixture
def behind_a_prefix(workbench, tmp_path):
    workbench.environment["STREAMLIT_SERVER_BASE_URL_PATH"] = "align"
    with nginx(tmp_path, {"/align/": f"proxy_pass {workbench.url};" + SOCKETS + HOST}) as url:
        workbench.url = f"{url}/align"
        yield


def test_the_name_from_openid_connect_is_the_creator(workspace, workbench, provider, behind_a_prefix):
    review = finds(workspace)
    (workspace.folder / ".streamlit").mkdir()
    (workspace.folder / ".streamlit" / "secrets.toml").write_text(
        f'[auth]\nredirect_uri = "{workbench.url}/oauth2callback"\ncookie_secret = "{"x" * 40}"\n'
        f'[auth.museum]\nclient_id = "align"\nclient_secret = "s"\nserver_metadata_url = "{provider}/metadata"\n'
    )
    page = workbench.open()
    page.get_by_role("button", name="Sign in with Museum").click()
    page.get_by_label("Institution").fill("ICCD")
    press(page, "Enter")
    expect(page.locator(".bench[data-reviewer*=Carla] .term h2")).to_have_text("no 00")
    press(page, "Enter")
    saved(page)
    review.refresh()
    assert [each.creator for each in review.entries] == [Creator("Carla Rossi", "ICCD")]

    other = second_tab(page, f"{workbench.url}/team")
    with other.expect_download():
        other.get_by_role("button", name="Download the decision log").click()
    kept = page.context.cookies()
    sign_out(page, "Carla Rossi")
    for tab in (page, other):
        expect(tab.get_by_role("button", name="Sign in with Museum")).to_be_visible()
    page.context.add_cookies(kept)
    other.reload()
    other.get_by_role("button", name="Sign in with Museum").click()
    expect(other.locator(".bench[data-reviewer*=Carla]")).to_be_visible()
