"""Long work in processes of its own: it outlives a page reload and does not slow those who are reviewing."""

import contextlib
import json
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from alignment.model.notice import Notice

# How long a cancelled job may take to stop by itself and remove its temporary files.
_GRACE_SECONDS = 3


class Job:
    """One run of `alignment.ui.jobs.worker`. The state is running, done, cancelled or failed."""

    def __init__(self, title: str, order: dict[str, Any], cleanup: Callable[[], None]) -> None:
        self.title = title
        self.state = "running"
        self.step, self.done, self.total = "Starting", 0, 0
        self.messages: list[Notice] = []  # notices when done, the cause when failed
        self._step_began = time.monotonic(), 0
        self._cancelled = False
        self._process = subprocess.Popen(
            [sys.executable, "-m", "alignment.ui.jobs.worker", json.dumps(order)],
            cwd=Path(__file__).parents[3],  # finds this very package, installed or not
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        threading.Thread(target=self._follow, args=(cleanup,), daemon=True).start()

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
        assert self._process.stdin
        self._cancelled = True
        self._process.stdin.close()
        timer = threading.Timer(_GRACE_SECONDS, self._process.kill)
        timer.daemon = True
        timer.start()

    def _follow(self, cleanup: Callable[[], None]) -> None:
        assert self._process.stdout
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
        code = self._process.wait()
        cleanup()
        crash = Notice("job-crashed", exit_code=code)
        state, self.messages = outcome or (("cancelled", []) if self._cancelled else ("failed", [crash]))
        self.state = state


class Jobs:
    """The latest job under each key. A key has one running job at most."""

    def __init__(self, folder: Path, cache: Path) -> None:
        self._places = {"folder": str(folder), "cache": str(cache)}
        self._jobs: dict[str, Job] = {}
        self._lock = threading.Lock()

    def get(self, key: str) -> Job | None:
        return self._jobs.get(key)

    def start(self, key: str, title: str, order: dict[str, Any], cleanup: Callable[[], None] = lambda: None) -> None:
        with self._lock:
            if key in self._jobs and self._jobs[key].running:
                cleanup()
            else:
                self._jobs[key] = Job(title, order | self._places, cleanup)
