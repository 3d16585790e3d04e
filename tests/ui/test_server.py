import asyncio
import gc
import sys
import tomllib
import webbrowser
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest.mock import Mock

from streamlit import net_util
from streamlit.web.server.server_util import is_url_from_allowed_origins

from alignment.ui import server, shared


def test_streamlit_run_listens_on_loopback_and_sends_no_statistics():
    settings = tomllib.loads((Path(__file__).parents[2] / ".streamlit" / "config.toml").read_text())
    assert (settings["server"]["address"], settings["browser"]["gatherUsageStats"]) == ("127.0.0.1", False)


def test_an_unfamiliar_origin_causes_no_address_look_up(workspace, monkeypatch):
    look_up = Mock(return_value=None)
    for name in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, name, look_up)
    monkeypatch.setattr(webbrowser, "open", Mock())
    monkeypatch.setattr(sys, "setswitchinterval", Mock())
    monkeypatch.setattr(gc, "set_threshold", Mock())
    monkeypatch.setattr(shared, "workspace", lambda: workspace)
    assert not is_url_from_allowed_origins("http://elsewhere.invalid")
    assert look_up.called, "left to itself, Streamlit looks the address up"
    look_up.reset_mock()

    async def started():
        async with server.lifespan(None):
            return is_url_from_allowed_origins("http://elsewhere.invalid")

    # On a thread, as the browser's fixture keeps an event loop running on this one.
    with ThreadPoolExecutor() as pool:
        assert not pool.submit(asyncio.run, started()).result()
    assert not look_up.called
