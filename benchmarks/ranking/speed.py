"""Setup, matching and search beside the plain recipe: `python -m benchmarks.ranking.speed`.

The plain recipe reads the dump with rdflib, encodes every label with sentence-transformers' defaults, and gives each
term `semantic_search` and rapidfuzz's `extract` with WRatio. Its steps are timed on samples and scaled up.
"""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from alignment.matching.encoding.encoder import DEFAULT_MODEL
from alignment.model.concept import Label
from alignment.model.vocabulary import Vocabulary
from alignment.review.open_workspace import OpenWorkspace
from alignment.tasks import matching
from benchmarks.ranking import cases, report

DUMP = cases.DATA / "aat" / "explicit.zip"


def align(workspace: OpenWorkspace, *arguments: object) -> tuple[float, float, dict[str, float]]:
    """Seconds and peak gigabytes of a whole command, and when each of its steps began."""
    command = [sys.executable, "-m", "alignment", "--workspace", workspace.folder, *map(str, arguments)]
    started = time.perf_counter()
    environment = {**os.environ, "ALIGN_CACHE": str(workspace.cache)}
    with subprocess.Popen(
        command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    ) as run:
        steps = {line.strip(): time.perf_counter() - started for line in run.stderr}
        _, status, usage = os.wait4(run.pid, 0)
    if status:
        sys.exit("\n".join(steps))
    return time.perf_counter() - started, usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6), steps


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def plain_recipe(target: Vocabulary, terms: list[str]) -> tuple[float, float]:
    """Seconds to set up and to match."""
    import rdflib
    import torch
    from rapidfuzz import fuzz, process
    from sentence_transformers import SentenceTransformer, util

    with zipfile.ZipFile(DUMP) as archive:
        lines = [line for name in archive.namelist() for line in archive.read(name).splitlines()]
    reading = 10 * seconds(lambda: rdflib.Graph().parse(data=b"\n".join(lines[::10]), format="nt"))
    labels = [label.text for concept in target.concepts.values() for label in concept.labels]
    model, chance = SentenceTransformer(DEFAULT_MODEL), random.Random(0)
    encoding = len(labels) / 6000 * seconds(lambda: model.encode(chance.sample(labels, 6000)))
    corpus = torch.rand(len(labels), 384)  # the values do not change the time
    some = chance.sample(terms, 400)
    meaning = seconds(lambda: util.semantic_search(model.encode(some, convert_to_tensor=True), corpus)) / 400
    spelling = seconds(lambda: [process.extract(term, labels, scorer=fuzz.WRatio, limit=10) for term in some[:80]]) / 80
    return reading + encoding, len(terms) * (meaning + spelling)


def in_a_running_app(workspace: OpenWorkspace, terms: list[str]) -> list[list[str]]:
    source, matcher = workspace.vocabulary("iccd"), workspace.matcher(workspace.vocabulary("aat"))
    matcher.warm()
    workspace.library.save(replace(source, name="again"))
    full = seconds(lambda: matching.match(workspace, "again"))
    changed = {
        uri: replace(source[uri], labels=(Label(f"{source.label(uri)} di bronzo", "it"),))
        for uri in random.Random(1).sample(sorted(source.concepts), 10)
    }
    workspace.library.save(replace(source, name="again", concepts={**source.concepts, **changed}))
    rerun = seconds(lambda: matching.match(workspace, "again"))
    chance = random.Random(2)
    english = [cases.thesaurus("fish-objects").label(uri).lower() for uri in cases.thesaurus("fish-objects").concepts]
    typed = [*chance.sample(terms, 100), *chance.sample(english, 100), *(t[:4] for t in chance.sample(english, 50))]
    times = [seconds(lambda text=text: matcher.search(text, 10, ["it"])) for text in typed]
    middle, slow = (1000 * statistics.quantiles(times, n=20)[each] for each in (9, 18))
    return [
        ["rerun after 10 changed terms", "", f"{rerun:.1f} s", f"{rerun / full:.0%} of a full run ({full:.1f} s)"],
        ["typed search, model loaded", "", f"{middle:.0f} ms median", f"{slow:.0f} ms at the 95th percentile"],
    ]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        workspace = OpenWorkspace(Path(folder, "workspace"), Path(folder, "cache"))
        copies = "--aat", DUMP, "--wordnets", cases.DATA / "wordnets", "--dictionaries", cases.DATA / "dictionaries"
        setup, setup_memory, steps = align(workspace, "setup", *copies)
        usable = next(when for step, when in steps.items() if step.endswith("is ready"))
        align(workspace, "import", cases.DATA / "gold" / "iccd-ra" / "thesaurus.ttl", "--name", "iccd")
        match, memory, _ = align(workspace, "match", "iccd", "--out", Path(folder, "candidates.tsv"))
        terms = [concept.label() for concept in workspace.vocabulary("iccd").concepts.values()]
        running = in_a_running_app(workspace, terms)
        plain_setup, plain_match = plain_recipe(workspace.vocabulary("aat"), terms)
    rows = [
        [
            "`align setup`",
            f"{plain_setup:.0f} s",
            f"{setup:.0f} s, {setup_memory:.1f} GB",
            f"{plain_setup / setup:.1f}×",
        ],
        ["strings and translations usable after", "", f"{usable:.0f} s", ""],
        [
            "`align match` on ICCD",
            f"{plain_match:.0f} s",
            f"{match:.1f} s, {memory:.1f} GB",
            f"{plain_match / match:.1f}×",
        ],
    ]
    from alignment.matching.encoding.bert import has_bfloat16

    print(report.table(["bfloat16" if has_bfloat16() else "float32", "plain recipe", "ours", ""], [*rows, *running]))


if __name__ == "__main__":
    main()
