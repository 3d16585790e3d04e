"""The process of one background job. It reports in JSON lines, and stops when its standard input closes."""

import contextlib
import io
import json
import os
import sys
import threading
import time
from collections.abc import Sequence
from typing import Any

from alignment.matching.options import MatchOptions
from alignment.model.errors import AlignmentError, Cancelled
from alignment.model.notice import Notice
from alignment.model.progress import Progress
from alignment.review.open_workspace import OpenWorkspace
from alignment.tasks import matching


def _work(order: dict[str, Any], progress: Progress) -> Sequence[Notice]:
    workspace = OpenWorkspace(order["folder"], order["cache"])
    if order["task"] == "setup":
        from alignment.matching import setup

        told = setup.run(
            workspace.cache,
            order["aat"],
            order["wordnets"],
            progress,
            update=order["update"],
            embeddings=order["model"],
        )
        return [Notice.text(each) for each in told]
    options: dict[str, Any] = {
        key: tuple(value) if isinstance(value, list) else value for key, value in order["options"].items()
    }
    return matching.match(workspace, order["name"], order["target"], MatchOptions(**options), progress).notices


def main() -> None:
    reports, sys.stdout = io.FileIO(sys.stdout.fileno(), "w", closefd=False), sys.stderr  # libraries print too
    stopped = threading.Event()
    last_step, last_time = "", 0.0

    def report(*values: object) -> None:
        with contextlib.suppress(OSError):  # the workbench has stopped
            reports.write(json.dumps(values).encode() + b"\n")

    def progress(step: str, done: int, total: int) -> None:
        nonlocal last_step, last_time
        if stopped.is_set():
            raise Cancelled("Cancelled.")
        if step != last_step or time.monotonic() - last_time > 0.2:
            last_step, last_time = step, time.monotonic()
            report("progress", step, int(done), int(total))

    def watch() -> None:
        os.read(sys.stdin.fileno(), 1)
        stopped.set()

    threading.Thread(target=watch, daemon=True).start()
    try:
        report("done", *(each.as_json() for each in _work(json.loads(sys.argv[1]), progress)))
    except (Cancelled, KeyboardInterrupt):
        report("cancelled")
    except AlignmentError as error:
        report("failed", error.notice.as_json())
    except OSError as error:
        report("failed", Notice.text(str(error)).as_json())


if __name__ == "__main__":
    main()
