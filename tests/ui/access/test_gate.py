"""What reaches Streamlit from a tab, before and after it is signed out."""

import pytest
from starlette.testclient import TestClient
from starlette.websockets import WebSocket
from streamlit.proto.BackMsg_pb2 import BackMsg

from alignment.tasks import access
from alignment.ui import shared
from alignment.ui.access import admission
from alignment.ui.access.gate import Gate
from tests.ui.driver import ADA

CLICK, NAME = ({"id": f"$$ID-0a-{key}", "trigger_value": True} for key in ("remove-entrance-a", "entrance-name"))
RERUN = BackMsg(rerun_script={"page_name": "team", "fragment_id": "f", "widget_states": {"widgets": [CLICK, NAME]}})
DOWNLOAD = BackMsg(backend_operation_request={"deferred_file": {"file_id": "a"}})
UPLOAD = BackMsg(file_urls_request={"file_names": ["a.csv"]})


async def echo(scope, receive, send):
    line = WebSocket(scope, receive, send)
    await line.accept()
    async for message in line.iter_bytes():
        await line.send_bytes(message)


@pytest.mark.parametrize("ending", ["password", "sign-out"])
def test_callbacks_fragments_downloads_and_uploads_stop_at_the_gate(workspace, monkeypatch, ending):
    monkeypatch.setattr(shared, "workspace", lambda: workspace)
    monkeypatch.setattr("alignment.ui.access.gate._LOOK_SECONDS", 600)
    access.set_password(workspace, "open sesame")
    token = access.sign_in(workspace, ADA, "open sesame")
    client = TestClient(Gate(echo), cookies={admission.cookie_name(): token})
    with client.websocket_connect("/_stcore/stream") as tab:

        def passed(message):
            tab.send_bytes(message.SerializeToString())
            return BackMsg.FromString(tab.receive_bytes())

        assert [passed(each) for each in (RERUN, DOWNLOAD, UPLOAD)] == [RERUN, DOWNLOAD, UPLOAD]
        if ending == "password":
            access.set_password(workspace, "another one")
        else:
            access.sign_out(workspace, access.read_pass(workspace, token))
        assert passed(RERUN) == BackMsg(rerun_script={"page_name": "team", "widget_states": {"widgets": [NAME]}})
        assert [passed(each).WhichOneof("type") for each in (DOWNLOAD, UPLOAD)] == ["rerun_script"] * 2
    for path in ("/media/a.ttl", "/_stcore/upload_file/a/b", "/workbench/ask/save"):
        assert client.post(path).status_code == 401
