import re
import shutil
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from alignment.matching import sources
from alignment.model.errors import AlignmentError, Cancelled
from alignment.storage import download
from alignment.tasks.setup import dictionary_languages, get_dictionaries, set_up
from tests.dumps import RECORDS, write_dump, write_wordnets
from tests.freedict import write_catalogue, write_dictionary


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
        self.wfile.write(body[start : {"cut": len(body) // 2, "trickle": start + 2**18}.get(fault)])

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
        monkeypatch.setenv("ALIGN_DICTIONARIES_URL", f"{server.url}/{write_catalogue(server.folder).name}")
        monkeypatch.setattr(download, "PAUSE", 0)
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.shutdown()


def test_downloads_once_through_faults(server, workspace):
    server.faults = ["cut", "page", "busy"]
    assert set_up(workspace, embeddings=False).notices == []
    assert len(workspace.vocabulary("aat")) == len(RECORDS)
    server.requests.clear()
    set_up(workspace, embeddings=False)
    assert server.requests == []


def test_a_cut_download_of_the_real_files_continues_where_it_stopped(server, shared, tmp_path):
    for path in (shared / "aat" / "explicit.zip", *(shared / "wordnets").glob("*.zip")):
        shutil.copyfile(path, server.folder / path.name)
        server.faults, server.requests, seen = ["cut"], [], []
        download.fetch(f"{server.url}/{path.name}", tmp_path / "got.zip", lambda *step, seen=seen: seen.append(step))
        assert (tmp_path / "got.zip").read_bytes() == path.read_bytes()
        assert server.requests[1][1] > path.stat().st_size // 3
        assert seen[-1][1:] == (path.stat().st_size,) * 2


@pytest.mark.parametrize(("fault", "cause"), [("page", "web page"), ("cut", "cut"), ("busy", "503")])
def test_a_failed_download_leaves_nothing_and_says_what_to_fetch(server, workspace, fault, cause):
    server.faults = [fault] * download.ATTEMPTS
    with pytest.raises(AlignmentError) as failed:
        set_up(workspace, embeddings=False)
    assert re.search(rf"explicit\.zip.*{cause}.*--aat FILE.*omw-1\.4\.zip.*--wordnets", failed.value.worded("command"))
    assert "aat" not in workspace.library
    assert list((workspace.cache / "downloads").iterdir()) == []


def test_local_copies_cause_no_download_and_what_is_missing_is_named(server, workspace):
    first = set_up(workspace, dictionaries=server.folder, embeddings=False)
    assert "the AAT, the wordnets" in first.notices[-1].worded("command")
    (notice,) = set_up(workspace, aat=server.folder / "explicit.zip", embeddings=False).notices
    assert notice.facts == {"missing": ["the wordnets"]}
    assert workspace.matcher(workspace.vocabulary("aat")).search("anvil")[0].target.endswith("300023119")
    assert set_up(workspace, wordnets=server.folder, embeddings=False).notices == []
    assert server.requests == []


def test_offline_the_aat_stays_usable_and_each_cure_is_given(server, workspace):
    set_up(workspace, aat=server.folder / "explicit.zip", embeddings=False)
    server.faults = ["busy"] * 2 * download.ATTEMPTS
    wordnets, dictionaries = (each.worded("command") for each in set_up(workspace, embeddings=False).notices)
    assert "503" in wordnets and "--wordnets" in wordnets
    assert "German, French" in dictionaries and "--dictionaries" in dictionaries


def test_the_common_dictionaries_come_with_progress_and_credit_and_others_on_request(server, workspace):
    steps = []
    done = set_up(workspace, embeddings=False, progress=lambda step, *_: steps.append(step))
    assert "Downloading freedict-ita-eng-1.0.dictd.tar.xz" in steps
    assert "FreeDict project" in str(done.summary[-1])
    assert dictionary_languages(workspace)[0] == sorted(sources.COMMON_LANGUAGES)
    fetched = [path for path, _ in server.requests]
    assert "/freedict-eng-ita-1.0.dictd.tar.xz" in fetched
    assert "/freedict-eng-deu-1.0.dictd.tar.xz" not in fetched
    assert "Hungarian" in str(get_dictionaries(workspace, ["Hungarian"]).summary[-1])
    with pytest.raises(AlignmentError, match="no dictionary between English and “Korean”"):
        get_dictionaries(workspace, ["ko"])


def test_a_dictionary_with_a_wrong_checksum_costs_only_its_language(server, workspace):
    write_dictionary(server.folder / "freedict-hun-eng-1.0.dictd.tar.xz", "changed", "on the way")
    with pytest.raises(AlignmentError, match=r"checksum.*without the dictionaries for Hungarian"):
        get_dictionaries(workspace, ["hu", "it"])
    assert dictionary_languages(workspace)[0] == ["it"]


def test_a_download_goes_on_for_as_long_as_it_gets_further(server, tmp_path):
    (server.folder / "large").write_bytes(content := bytes(range(256)) * 2**13)
    server.faults = ["trickle"] * 20
    download.fetch(f"{server.url}/large", tmp_path / "large", check=lambda path: None)
    assert (tmp_path / "large").read_bytes() == content
    assert len(server.requests) > download.ATTEMPTS


def test_a_new_release_is_reported_and_a_cancelled_one_changes_nothing(server, workspace):
    set_up(workspace, embeddings=False)
    write_dump(server.folder / "explicit.zip", [*RECORDS, ("300024665", "Concept", "chisels", "300024841")])

    def cancel(step, done, total):
        if step.startswith("Reading"):
            raise Cancelled

    with pytest.raises(Cancelled):
        set_up(workspace, progress=cancel, update=True)
    assert len(workspace.vocabulary("aat")) == len(RECORDS)
    (notice,) = set_up(workspace, update=True, embeddings=False).notices
    assert "added: chisels" in str(notice)
    assert len(list((workspace.cache / "indexes").iterdir())) == 1


def test_the_command_takes_local_copies_and_credits_getty(align, tmp_path):
    dump, nets = write_dump(tmp_path / "explicit.zip"), write_wordnets(tmp_path / "nets")
    assert "J. Paul Getty Trust" in align("setup", "--aat", dump, "--wordnets", nets, "--no-embeddings").stdout
    (nets / "omw-1.4.zip").write_text("<html>")
    assert "omw-1.4.zip" in align("setup", "--wordnets", nets, fails=True).stderr
