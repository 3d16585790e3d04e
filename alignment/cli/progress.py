"""Two ways to show progress with the time remaining."""

import sys
import time
from datetime import timedelta

from rich.console import Console
from rich.progress import Progress, TaskID


class Bar:
    def __init__(self) -> None:
        self._bars = Progress(console=Console(stderr=True), redirect_stdout=False)
        self._tasks: dict[str, TaskID] = {}

    def __call__(self, step: str, done: int, total: int) -> None:
        if step not in self._tasks:
            self._bars.start()
            for task in self._bars.tasks:
                self._bars.update(task.id, total=1, completed=1)
            self._tasks[step] = self._bars.add_task(step, total=total or None, completed=done)
        self._bars.update(self._tasks[step], completed=done, total=total or None)

    def close(self) -> None:
        self._bars.stop()


class Lines:
    """For logs and pipes: each step's name, then a line every few seconds."""

    def __init__(self) -> None:
        self._step, self._first, self._started, self._shown = "", 0, 0.0, 0.0

    def __call__(self, step: str, done: int, total: int) -> None:
        now = time.monotonic()
        if step != self._step:
            self._step, self._first, self._started, self._shown = step, done, now, now
            print(step, file=sys.stderr, flush=True)
        elif now - self._shown > 5 and self._first < done < total:
            self._shown = now
            left = timedelta(seconds=round((now - self._started) * (total - done) / (done - self._first)))
            print(f"{step}: {done / total:.0%}, about {left} left", file=sys.stderr, flush=True)

    def close(self) -> None:
        sys.stderr.flush()
