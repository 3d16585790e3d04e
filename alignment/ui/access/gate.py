"""Stands before Streamlit and checks every message and request, at the moment when it arrives.

A page's own check comes too late: callbacks, fragments and downloads run without the page being drawn.
"""

import asyncio
import secrets
from dataclasses import replace

import streamlit as st
from google.protobuf.message import DecodeError
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit.proto.BackMsg_pb2 import BackMsg

from alignment.ui.access.admission import Visitor

HEADER = "x-align-visitor"
# Begins the keys of the widgets that someone who is not admitted may use.
OPEN_KEY = "entrance-"

_GUARDED = ("/media/", "/_stcore/upload_file/", "/workbench/ask/")
_LOOK_SECONDS = 2

# By the value that the gate gives to HEADER, which is how a page finds its own.
visitors: dict[str, Visitor] = {}


class Gate:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "websocket":
            await self._connect(scope, receive, send)
        elif scope["type"] == "http" and _is_guarded(scope) and not Visitor.of(HTTPConnection(scope)).admitted():
            await PlainTextResponse("You are not signed in. Reload the workbench's page.", 401)(scope, receive, send)
        else:
            await self._app(scope, receive, send)

    async def _connect(self, scope: Scope, receive: Receive, send: Send) -> None:
        key = secrets.token_hex(16)
        visitors[key] = Visitor.of(HTTPConnection(scope))
        headers = [*(each for each in scope["headers"] if each[0] != HEADER.encode()), (HEADER.encode(), key.encode())]
        line = _Line(visitors[key], receive)
        try:
            await self._app({**scope, "headers": headers}, line.receive, send)
        finally:
            line.close()
            del visitors[key]


def _is_guarded(scope: Scope) -> bool:
    base = f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")
    return any(str(scope["path"]).startswith(base + each) for each in _GUARDED)


class _Line:
    """What one tab sends. From a visitor who is not admitted, only signing in gets through."""

    def __init__(self, visitor: Visitor, receive: Receive) -> None:
        self._visitor, self._receive = visitor, receive
        self._next: asyncio.Future[Message] | None = None
        self._standing, self._token = visitor.standing(), visitor.token
        self._redraw = BackMsg()
        self._redraw.rerun_script.SetInParent()

    async def receive(self) -> Message:
        self._next = self._next or asyncio.ensure_future(self._receive())
        while not (await asyncio.wait([self._next], timeout=_LOOK_SECONDS))[0]:
            if self._has_lost_standing():
                # The tab must not go on showing the workspace until someone clicks.
                return {"type": "websocket.receive", "bytes": self._redraw.SerializeToString()}
        message, self._next = self._next.result(), None
        if message.get("bytes") is None:
            return message
        try:
            return {**message, "bytes": self._checked(BackMsg.FromString(message["bytes"])).SerializeToString()}
        except DecodeError:
            return message  # Streamlit ends the connection

    def close(self) -> None:
        if self._next:
            self._next.cancel()

    def _has_lost_standing(self) -> bool:
        """Other than by signing in or out in this very tab, whose page follows by itself."""
        now = replace(self._visitor)
        before, self._standing = self._standing, now.standing()
        token, self._token = self._token, now.token
        return before != self._standing if token == now.token else bool(now.token) and not self._standing[1]

    def _checked(self, sent: BackMsg) -> BackMsg:
        kind, lost = sent.WhichOneof("type"), self._has_lost_standing()
        if kind == "rerun_script":
            self._redraw.rerun_script.CopyFrom(sent.rerun_script)
            for name in ("widget_states", "fragment_id", "is_auto_rerun", "cached_message_hashes"):
                self._redraw.rerun_script.ClearField(name)
        if not lost and (self._standing[0] or kind == "app_heartbeat"):
            return sent
        allowed = BackMsg()
        allowed.CopyFrom(self._redraw)
        allowed.rerun_script.widget_states.widgets.extend(
            each for each in sent.rerun_script.widget_states.widgets if each.id.split("-", 2)[-1].startswith(OPEN_KEY)
        )
        return allowed
