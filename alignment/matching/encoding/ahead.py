"""Fill the vector cache in a second process, while the first goes on with strings and translations.

Importing PyTorch takes several seconds of one core, which no thread can share. The process only warms the cache:
if it fails, the texts are encoded in the usual way, and that reports the cause.
"""

import contextlib
import gc
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from alignment.matching.encoding.encoder import Encoder
from alignment.matching.encoding.model import missing_library
from alignment.model.progress import Progress

_WORTH_A_PROCESS = 300  # texts


@contextlib.contextmanager
def started(encoder: Encoder, texts: Sequence[str]) -> Iterator[Callable[[str, Progress], None]]:
    """Yields a function that waits for the end, showing progress. Leaving the block stops the process."""
    needless = encoder.loaded or missing_library() or len(texts) < _WORTH_A_PROCESS
    if needless or len(encoder.missing(texts)) < _WORTH_A_PROCESS:
        yield lambda step, progress: None
        return
    with tempfile.TemporaryFile() as job:
        job.write(json.dumps([encoder.name, str(encoder.cache), list(texts)]).encode())
        job.seek(0)
        command = [sys.executable, "-m", __name__]
        with subprocess.Popen(command, stdin=job, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:

            def wait(step: str, progress: Progress) -> None:
                for line in process.stdout or ():
                    if len(numbers := line.split()) == 2 and all(map(bytes.isdigit, numbers)):
                        done, total = map(int, numbers)
                        progress(step if total else "Loading the embedding model", done, total)

            try:
                yield wait
            finally:
                process.kill()


def _work() -> None:
    gc.disable()
    if hasattr(os, "nice"):
        os.nice(10)  # strings and translations are usable sooner, and the total time is the same
    name, cache, texts = json.load(sys.stdin)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    # A batch for each core is quicker than all cores on one batch, above all beside other work.
    os.environ["OMP_NUM_THREADS"] = os.environ["MKL_NUM_THREADS"] = "1"
    from alignment.matching.encoding.bert import has_bfloat16

    encoder = Encoder(name, Path(cache), min(cores, 8), rough=has_bfloat16())
    # Printing fails once the first process is gone, which ends this one too.
    encoder.encode(texts, "", lambda _, done, total: print(done, total, flush=True))
    os._exit(0)  # unloading PyTorch takes a second, and the first process is waiting


if __name__ == "__main__":
    _work()
