"""Long work in processes of its own: it outlives a page reload and does not slow those who are reviewing."""

import contextlib
import json
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from alignment.model.notice import Notice

# How long a cancelled job may take to stop by itself and remove its temporary files.
_GRACE_SECONDS = 3


def match_key(name: str, target: str) -> str:
    return f"match/{name}/{target}"


class Job:
    """One run of `alignment.ui.jobs.worker`. The state is running, done, cancelled or failed."""

    def __init__(
        self, title: str, order: dict[str, Any], cleanup: Callable[[], None], ended: Callable[[], None]
    ) -> None:
        self.title, self._ended = title, ended
        self.state = "running"
        self.step, self.done, self.total = "Starting", 0, 0
        self.steps: set[str] = set()  # all that it has come to
        self.messages: list[Notice] = []  # notices when done, the cause when failed
        self._step_began = time.monotonic(), 0
        self._cancelled = False
        self._folder = tempfile.TemporaryDirectory(prefix="align-", ignore_cleanup_errors=True)
        self._stop = Path(self._folder.name) / "stop"
        self._process = subprocess.Popen(
            [sys.executable, "-m", "alignment.ui.jobs.worker"],
            cwd=Path(__file__).parents[3],  # finds this very package, installed or not
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        order = order | {"stop": str(self._stop)}
        threading.Thread(target=self._follow, args=(order, cleanup), daemon=True).start()

    @property
    def running(self) -> bool:
        return self.state == "running"

    @property
    def seconds_left(self) -> float | None:
        """Of the current step, once it has run long enough to tell."""
        began, first = self._step_began
        spent = time.monotonic() - began
        return spent * (self.total - self.done) / (self.done - first) if spent > 3 and self.done > first else None

    def cancel(self) -> None:
        self._cancelled = True
        with contextlib.suppress(OSError):  # it has ended already
            self._stop.touch()
        timer = threading.Timer(_GRACE_SECONDS, self._process.kill)
        timer.daemon = True
        timer.start()

    def _follow(self, order: dict[str, Any], cleanup: Callable[[], None]) -> None:
        assert self._process.stdin
        assert self._process.stdout
        # Not as an argument, which other users of the computer can see: an order may hold a key.
        with contextlib.suppress(OSError), self._process.stdin as pipe:
            pipe.write(json.dumps(order).encode())
        order.clear()
        outcome = None
        for line in self._process.stdout:
            with contextlib.suppress(ValueError):
                kind, *values = json.loads(line)
                if kind != "progress":
                    outcome = kind, [Notice.from_json(each) for each in values]
                    continue
                if values[0] != self.step:
                    self._step_began = time.monotonic(), values[1]
                self.step, self.done, self.total = values
                self.steps.add(self.step)
        code = self._process.wait()
        self._process.stdout.close()
        self._folder.cleanup()
        cleanup()
        crash = Notice("job-crashed", exit_code=code)
        state, self.messages = outcome or (("cancelled", []) if self._cancelled else ("failed", [crash]))
        self.state = state
        self._ended()


class Jobs:
    """The latest job under each key. A key has one running job at most."""

    def __init__(self, folder: Path, cache: Path) -> None:
        self._places = {"folder": str(folder), "cache": str(cache)}
        self._jobs: dict[str, Job] = {}
        self._next: dict[str, tuple[str, dict[str, Any], Callable[[], None]]] = {}
        self._lock = threading.RLock()

    def get(self, key: str) -> Job | None:
        with self._lock:
            return self._jobs.get(key)

    def start(
        self,
        key: str,
        title: str,
        order: dict[str, Any],
        cleanup: Callable[[], None] = lambda: None,
        again: bool = False,
    ) -> None:
        """While a job runs under the key, the order is dropped, or with `again` carried out after that job."""
        with self._lock:
            if not (key in self._jobs and self._jobs[key].running):
                self._jobs[key] = Job(title, order | self._places, cleanup, lambda: self._ended(key))
            elif again:
                self._next[key] = title, order, cleanup
            else:
                cleanup()

    def _ended(self, key: str) -> None:
        with self._lock:
            if not self._jobs[key].running and (waiting := self._next.pop(key, None)):
                self.start(key, *waiting)
