import shutil
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from alignment.matching import setup
from alignment.model.errors import AlignmentError, Cancelled
from alignment.storage import download
from tests.dumps import RECORDS, write_dump, write_wordnets


class Handler(BaseHTTPRequestHandler):
    """Serves a folder, after acting out the server's list of faults."""

    def do_GET(self):
        fault = self.server.faults.pop(0) if self.server.faults else None
        start = int(self.headers.get("Range", "bytes=0-")[6:-1])
        self.server.requests.append((self.path, start))
        if fault == "busy":
            return self.send_error(503)
        body = b"<html>Down for maintenance" if fault == "page" else (self.server.folder / self.path[1:]).read_bytes()
        self.send_response(206 if start else 200)
        self.send_header("Content-Length", str(len(body) - start))
        self.send_header("ETag", '"1"')
        self.end_headers()
        self.wfile.write(body[start : len(body) // 2 if fault == "cut" else None])

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server(tmp_path, monkeypatch):
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.folder, server.faults, server.requests = write_wordnets(tmp_path / "served"), [], []
        write_dump(server.folder / "explicit.zip")
        server.url = f"http://127.0.0.1:{server.server_port}"
        monkeypatch.setenv("ALIGN_AAT_URL", f"{server.url}/explicit.zip")
        monkeypatch.setenv("ALIGN_WORDNETS_URL", server.url)
        monkeypatch.setattr(download, "PAUSE", 0)
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.shutdown()


def test_downloads_once_through_faults(server, workspace):
    server.faults = ["cut", "page", "busy"]
    assert setup.run(workspace.cache, embeddings=False) == []
    assert len(workspace.vocabulary("aat")) == len(RECORDS)
    server.requests.clear()
    setup.run(workspace.cache, embeddings=False)
    assert server.requests == []


def test_a_cut_download_of_the_real_files_continues_where_it_stopped(server, shared, tmp_path):
    for path in (shared / "aat" / "explicit.zip", *(shared / "wordnets").glob("*.zip")):
        shutil.copyfile(path, server.folder / path.name)
        server.faults, server.requests, seen = ["cut"], [], []
        download.fetch_zip(
            f"{server.url}/{path.name}", tmp_path / "got.zip", lambda *step, seen=seen: seen.append(step)
        )
        assert (tmp_path / "got.zip").read_bytes() == path.read_bytes()
        assert server.requests[1][1] > path.stat().st_size // 3
        assert seen[-1][1:] == (path.stat().st_size,) * 2


@pytest.mark.parametrize(("fault", "cause"), [("page", "web page"), ("cut", "cut"), ("busy", "503")])
def test_a_failed_download_leaves_nothing_and_says_what_to_fetch(server, workspace, fault, cause):
    server.faults = [fault] * download.ATTEMPTS
    with pytest.raises(AlignmentError, match=rf"explicit\.zip.*{cause}.*--aat FILE.*omw-1\.4\.zip.*--wordnets"):
        setup.run(workspace.cache, embeddings=False)
    assert "aat" not in workspace.library
    assert list((workspace.cache / "downloads").iterdir()) == []


def test_offline_the_aat_is_usable_without_wordnets(server, workspace):
    server.shutdown()
    server.server_close()
    (notice,) = setup.run(workspace.cache, server.folder / "explicit.zip", embeddings=False)
    assert "cannot be reached" in notice
    assert "--wordnets" in notice
    assert workspace.matcher(workspace.vocabulary("aat")).search("anvil")[0].target.endswith("300023119")


def test_a_new_release_is_reported_and_a_cancelled_one_changes_nothing(server, workspace):
    setup.run(workspace.cache, embeddings=False)
    write_dump(server.folder / "explicit.zip", [*RECORDS, ("300024665", "Concept", "chisels", "300024841")])

    def cancel(step, done, total):
        if step.startswith("Reading"):
            raise Cancelled

    with pytest.raises(Cancelled):
        setup.run(workspace.cache, progress=cancel, update=True)
    assert len(workspace.vocabulary("aat")) == len(RECORDS)
    (notice,) = setup.run(workspace.cache, update=True, embeddings=False)
    assert "added: chisels" in notice
    assert len(list((workspace.cache / "indexes").iterdir())) == 1


def test_the_command_takes_local_copies_and_credits_getty(align, tmp_path):
    dump, nets = write_dump(tmp_path / "explicit.zip"), write_wordnets(tmp_path / "nets")
    assert "J. Paul Getty Trust" in align("setup", "--aat", dump, "--wordnets", nets, "--no-embeddings").stdout
    (nets / "omw-1.4.zip").write_text("<html>")
    assert "omw-1.4.zip" in align("setup", "--wordnets", nets, fails=True).stderr
