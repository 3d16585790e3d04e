"""What the workbench adds to Streamlit's server: its own routes, and what happens at the start."""

import contextlib
import gc
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from typing import Any

import streamlit as st
from starlette.middleware import Middleware
from starlette.responses import Response
from starlette.routing import BaseRoute, Mount, Route
from starlette.staticfiles import StaticFiles
from streamlit import net_util

from alignment.model import aat
from alignment.model.errors import AlignmentError
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.queue import queue
from alignment.thesaurus import sample
from alignment.ui import shared
from alignment.ui.access.gate import Gate
from alignment.ui.review.routes import answer
from alignment.ui.widgets import components


class _Assets(StaticFiles):
    def file_response(self, *arguments: Any, **options: Any) -> Response:
        """Browsers must ask whether a script has changed, or an update would meet stale ones."""
        response = super().file_response(*arguments, **options)
        response.headers["Cache-Control"] = "no-cache"
        return response


def routes() -> list[BaseRoute]:
    return [
        Mount(_path("assets"), _Assets(directory=components.ASSETS)),
        Route(_path("ask/{question}"), answer, methods=["POST"]),
    ]


def middleware() -> list[Middleware]:
    return [Middleware(Gate)]


def _path(name: str) -> str:
    return "/" + "/".join(filter(None, (st.get_option("server.baseUrlPath").strip("/"), components.route(name))))


@contextlib.asynccontextmanager
async def lifespan(app: object) -> AsyncIterator[None]:
    # Streamlit would ask an outside service for this machine's address, and has no setting against it.
    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]
    # A save gives up the interpreter's lock dozens of times, and would wait 5 ms each time while an index is built.
    sys.setswitchinterval(0.0005)
    # Loading vocabularies makes millions of lasting objects, which the default would scan again and again.
    gc.set_threshold(100_000, 20, 20)
    threading.Thread(target=_preload, args=(shared.workspace(), shared.profiles().latest()), daemon=True).start()
    address = _address()
    print(f"The workbench for {shared.workspace().folder} is at {address} (Ctrl+C stops it).", flush=True)
    if not st.get_option("server.headless"):
        threading.Timer(0.3, webbrowser.open, (address,)).start()
    yield


def _preload(workspace: OpenWorkspace, profile: dict[str, Any]) -> None:
    """Open the likeliest review while the browser loads the page. The page reports any failure."""
    names = [each for each in workspace.library.names() if each != sample.NAME]
    with contextlib.suppress(AlignmentError):
        if name := profile.get("vocabulary") or next(iter(names), None):
            queue(workspace.review(name, profile.get("target", aat.NAME)))


def _address() -> str:
    host = st.get_option("server.address")
    host = "localhost" if host in (None, "", "0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    return f"{scheme}://{host}:{st.get_option('server.port')}/{st.get_option('server.baseUrlPath').strip('/')}"
