"""The process of one background job. It reads its order from standard input, and reports in JSON lines.

It stops when the file named in the order appears, or when nobody reads its reports any more. No thread waits on a pipe
for that, since on Windows such a thread keeps NumPy and SciPy from loading.
"""

import io
import json
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from alignment.model.errors import AlignmentError, Cancelled
from alignment.model.notice import Notice
from alignment.model.progress import Progress
from alignment.review.open_workspace import OpenWorkspace

Order = dict[str, Any]


def _setup(workspace: OpenWorkspace, order: Order, progress: Progress) -> Sequence[Notice]:
    from alignment.tasks import setup

    return setup.set_up(workspace, **order["options"], progress=progress).notices


def _dictionaries(workspace: OpenWorkspace, order: Order, progress: Progress) -> Sequence[Notice]:
    from alignment.tasks import setup

    return setup.get_dictionaries(workspace, order["languages"], progress).notices


def _match(workspace: OpenWorkspace, order: Order, progress: Progress) -> Sequence[Notice]:
    from alignment.matching.options import MatchOptions
    from alignment.tasks import matching

    options: Order = {key: tuple(x) if isinstance(x, list) else x for key, x in order["options"].items()}
    return matching.match(workspace, order["name"], order["target"], MatchOptions(**options), progress).notices


def _assist(workspace: OpenWorkspace, order: Order, progress: Progress) -> Sequence[Notice]:
    from alignment.tasks import assist

    done = assist.ask(
        workspace, assist.Wish(**order["wish"]), assist.Service(**order["service"]), order["keys"], progress
    )
    return [done.summary, *done.notices]


_TASKS: dict[str, Callable[[OpenWorkspace, Order, Progress], Sequence[Notice]]] = {
    "setup": _setup,
    "dictionaries": _dictionaries,
    "match": _match,
    "assist": _assist,
}


def main() -> None:
    order = json.load(sys.stdin.buffer)
    reports, sys.stdout = io.FileIO(sys.stdout.fileno(), "w", closefd=False), sys.stderr  # libraries print too
    last_step, last_time = "", 0.0

    def report(*values: object) -> bool:
        try:
            reports.write(json.dumps(values).encode() + b"\n")
        except OSError:  # the workbench has stopped
            return False
        return True

    def progress(step: str, done: int, total: int) -> None:
        nonlocal last_step, last_time
        if step != last_step or time.monotonic() - last_time > 0.2:
            last_step, last_time = step, time.monotonic()
            if Path(order["stop"]).exists() or not report("progress", step, int(done), int(total)):
                raise Cancelled("Cancelled.")

    try:
        notices = _TASKS[order["task"]](OpenWorkspace(order["folder"], order["cache"]), order, progress)
        report("done", *(each.as_json() for each in notices))
    except (Cancelled, KeyboardInterrupt):
        report("cancelled")
    except AlignmentError as error:
        report("failed", error.notice.as_json())
    except OSError as error:
        report("failed", Notice.text(str(error)).as_json())


if __name__ == "__main__":
    main()
