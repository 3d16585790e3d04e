"""How long `align serve` takes over batches of ten ICCD terms, each with its broader term, against the full AAT."""

import json
import random
import statistics
import subprocess
import sys
import tempfile
import time

import requests

from alignment.review.open_workspace import OpenWorkspace
from benchmarks.gold_review import load

BATCHES = 30


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        source, gold = load(OpenWorkspace(folder), "iccd-ra")
        uris = random.Random(1).sample(sorted(gold), 10 * BATCHES)
        command = [sys.executable, "-m", "alignment", "--workspace", folder, "serve", "--port", "0", "--lang", "it"]
        started = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                url, ready = server.stdout.readline().split()[-1], time.perf_counter() - started
                times, answers = [], {}
                for start in range(0, len(uris), 10):
                    batch = {
                        uri: {
                            "query": source.label(uri),
                            "properties": [
                                {"pid": "broader", "v": source.label(each)} for each in source.path(uri)[-1:]
                            ],
                        }
                        for uri in uris[start : start + 10]
                    }
                    started = time.perf_counter()
                    answers |= requests.post(url, {"queries": json.dumps(batch)}, timeout=120).json()
                    times.append(1000 * (time.perf_counter() - started))
            finally:
                server.terminate()

    def right(uri: str, candidate: dict) -> bool:
        return any(target.endswith("/" + candidate["id"]) for target in gold[uri])

    found = sum(any(right(uri, each) for each in answers[uri]["result"]) for uri in uris)
    matches = [right(uri, each) for uri in uris for each in answers[uri]["result"] if each["match"]]
    print(
        "| ready, s | 10 queries, median ms | slowest | experts' target in first 5 | `match: true` | of those right |"
    )
    print("|--:|--:|--:|--:|--:|--:|")
    timing = f"{ready:.0f} | {statistics.median(times):.0f} | {max(times):.0f}"
    print(f"| {timing} | {found} of {len(uris)} | {len(matches)} | {sum(matches)} |")


if __name__ == "__main__":
    main()
