"""Starts `align review` and opens its pages. The benchmark of the review page uses it too."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time

from alignment.model.decision import Creator
from alignment.storage.access import Access

ADA = Creator("Ada", "Museum")

# A test clicks sooner than a person can. While an expander slides open, such a click may land beside its target.
NO_SLIDING = """{
  const { animate } = Element.prototype;
  Element.prototype.animate = function (frames) { return animate.call(this, frames, 0); };
}"""


def launch(playwright):
    """With no Chromium on the PATH, Playwright looks for the one that `playwright install chromium` fetches."""
    found = map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))
    return playwright.chromium.launch(executable_path=next(filter(None, found), None))


class Workbench:
    def __init__(self, browser, folder, cache):
        self.browser, self.folder, self.cache = browser, folder, cache
        self.outside_requests, self.script_errors, self.output = [], [], ""
        self.environment = {}
        self._contexts, self._process = [], None
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"

    def start(self, command=None):
        """From the workspace's own folder, which is not the checkout."""
        self.folder.mkdir(parents=True, exist_ok=True)
        self._log = tempfile.TemporaryFile("w+", encoding="utf-8")  # noqa: SIM115
        self._process = subprocess.Popen(
            [sys.executable, "-m", *(command or ["alignment", "review", "--no-browser", "--port", str(self.port)])],
            cwd=self.folder,
            env=os.environ | {"ALIGN_WORKSPACE": str(self.folder), "ALIGN_CACHE": str(self.cache)} | self.environment,
            stdout=self._log,
            stderr=subprocess.STDOUT,
        )
        deadline = time.monotonic() + 90
        while self._process.poll() is None and time.monotonic() < deadline:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)) == 0:
                    return
            time.sleep(0.02)
        self.stop()
        raise AssertionError(f"The workbench did not start:\n{self.output}")

    def stop(self):
        """Without warning, as a power cut would."""
        if self._process:
            self._process.kill()
            self._process.wait()
            self._log.seek(0)
            self.output += self._log.read()
            self._log.close()
            self._process = None

    def open(self, path="", reviewer=ADA, **options):
        """A page, such as "export?vocabulary=finds", in a browser of its own. Starts the server if need be."""
        if not self._process:
            self.start()
        context = self.browser.new_context(**{"viewport": {"width": 1366, "height": 768}, "locale": "en-GB"} | options)
        self._contexts.append(context)
        if reviewer:
            context.add_cookies(
                [{"name": "align_reviewer", "value": Access(self.folder).issue(reviewer), "url": self.url}]
            )
        context.add_init_script(NO_SLIDING)
        context.on("request", self._note_request)
        page = context.new_page()
        page.on("pageerror", lambda error: self.script_errors.append(str(error)))
        page.goto(f"{self.url}/{path}", wait_until="commit")
        return page

    def close(self):
        while self._contexts:
            self._contexts.pop().close()
        self.stop()

    def _note_request(self, request):
        if request.url.startswith("http") and not request.url.startswith("http://127.0.0.1:"):
            self.outside_requests.append(request.url)
