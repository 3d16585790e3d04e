"""The rule of who is admitted. It needs no page, so the gate, the routes and the buttons all ask here."""

import ipaddress
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

import streamlit as st
from starlette.requests import HTTPConnection

from alignment.model.errors import AlignmentError
from alignment.tasks import access
from alignment.ui import shared

_PROXY_HEADERS = ("forwarded", "x-forwarded-", "x-real-ip", "x-original-", "via")


@dataclass
class Visitor:
    """One tab's connection, or one request."""

    token: str = ""
    local: bool = False
    ended: str = ""  # the pass that was signed out here, for the browser to forget
    new: bool = False  # whether `token` was issued here, for the browser to keep

    @classmethod
    def of(cls, connection: HTTPConnection) -> "Visitor":
        return cls(connection.cookies.get(cookie_name(), ""), is_local(connection))

    def held(self) -> access.Pass | None:
        return access.read_pass(shared.workspace(), self.token, secret())

    def standing(self) -> tuple[bool, access.Pass | None]:
        """Whether they are admitted at this moment, and as whom. Where that cannot be read, they are not."""
        try:
            held = self.held()
        except AlignmentError:
            return False, None
        return bool(held) if needs_sign_in() else self.local, held

    def admitted(self) -> bool:
        return self.standing()[0]


def login() -> Mapping[str, Any] | None:
    """The section of Streamlit's secrets that names OpenID Connect providers."""
    return st.secrets["auth"] if st.secrets.load_if_toml_exists() and "auth" in st.secrets else None


def secret() -> str:
    if (section := login()) is None:
        return ""
    if not section.get("cookie_secret"):
        raise AlignmentError("Sign-in is not set up fully: the [auth] section of secrets.toml needs a cookie_secret.")
    return str(section["cookie_secret"])


def needs_sign_in() -> bool:
    return login() is not None or access.has_password(shared.workspace())


def cookie_name() -> str:
    """Browsers share cookies between ports. A name may serve every workspace, but a signed pass only its own."""
    return f"align_pass_{shared.workspace_id()}" if needs_sign_in() else "align_reviewer"


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def is_local(connection: HTTPConnection) -> bool:
    """The server listens on loopback only, and the request is as a browser on this computer would send it."""
    scope, headers = connection.scope, connection.headers
    try:
        host = urlsplit(f"//{headers.get('host', '')}")
        port = host.port or (443 if scope["scheme"] in ("https", "wss") else 80)
        page = urlsplit(headers.get("origin") or headers.get("referer") or "").netloc
    except ValueError:
        return False
    return (
        is_loopback(st.get_option("server.address") or "")
        and is_loopback(host.hostname or "")
        and port == scope["server"][1]
        and not any(name.startswith(_PROXY_HEADERS) for name in headers)
        # nginx speaks HTTP/1.0 unless told otherwise, which no browser does.
        and scope.get("http_version") != "1.0"
        # A browser always names the page that opens a WebSocket.
        and (page == host.netloc or (not page and scope["type"] == "http"))
    )
