"""How time and memory grow with the source and the target: `python -m benchmarks.ranking.scale [source|target]`."""

import contextlib
import csv
import random
import shutil
import sqlite3
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from alignment.matching.encoding.model import PROBES
from alignment.matching.language.wordnets import Wordnets
from alignment.model.concept import Label
from alignment.model.vocabulary import Vocabulary
from alignment.review.open_workspace import OpenWorkspace
from alignment.tasks.matching import FIRST_READY
from alignment.thesaurus.tables.grid import read_sheets
from benchmarks.ranking import cases, report
from benchmarks.ranking.speed import align

REAL_LABELS = 523_000
NAMES = cases.DATA / "tables" / "weltmuseum" / "WMW_Object_Names_Haeufigkeit.xlsx"


def grown(target: Vocabulary, wordnets: Wordnets) -> Vocabulary:
    """The AAT with made-up labels, of words drawn from the wordnets of its main other languages."""
    chance = random.Random(0)
    words = {lang: wordnets.words(lang).sorted for lang in ("nl", "es", "zh", "de", "fr", "it")}
    concepts, uris = dict(target.concepts), list(target.concepts)
    for _ in range(REAL_LABELS - sum(len(concept.labels) for concept in concepts.values())):
        uri, (lang,) = chance.choice(uris), chance.choices(list(words), (4, 4, 4, 2, 1, 1))
        label = Label(" ".join(chance.choices(words[lang], k=chance.randint(1, 2))), lang, "alt")
        concepts[uri] = replace(concepts[uri], labels=(*concepts[uri].labels, label))
    return replace(target, concepts=concepts)


def measured(workspace: OpenWorkspace, name: str, *arguments: str) -> None:
    taken, memory, _ = align(workspace, *arguments)
    print(f"| {name} | {taken:.0f} s | {memory:.1f} GB |", flush=True)


def growing_source(workspace: OpenWorkspace) -> None:
    header, *rows = read_sheets(NAMES)[0].rows
    tenth = workspace.cache / "tenth.csv"
    with tenth.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([header, *random.Random(0).sample(rows, len(rows) // 10)])
    for name, path in (("tenth", tenth), ("all", NAMES)):
        # A cache each, so that the first run's vectors do not serve the second.
        own = OpenWorkspace(
            workspace.folder / name, shutil.copytree(workspace.cache, workspace.folder / f"{name}-cache")
        )
        for vectors in (own.cache / "vectors").iterdir():
            with contextlib.closing(sqlite3.connect(vectors)) as connection, connection:
                connection.execute(f"DELETE FROM vectors WHERE text NOT IN ({', '.join('?' * len(PROBES))})", PROBES)
        importing, _, _ = align(own, "import", path, "--name", name, "--lang", "de")
        taken, memory, steps = align(own, "match", name)
        print(f"| match {len(own.vocabulary(name)):,} Weltmuseum terms | {taken:.1f} s | {memory:.1f} GB |", flush=True)
        if first := steps.get(FIRST_READY):
            share = (importing + first) / (importing + taken)
            print(f"| import them and rank the first questions | {importing + first:.1f} s: {share:.1%} of the run | |")


def growing_target(workspace: OpenWorkspace) -> None:
    align(workspace, "import", cases.DATA / "gold" / "iccd-ra" / "thesaurus.ttl", "--name", "iccd")
    align(workspace, "match", "iccd", "--top", "9")
    measured(workspace, "match ICCD, vectors cached, 189,000 labels", "match", "iccd")
    workspace.library.save(grown(workspace.vocabulary("aat"), Wordnets(workspace.cache / "wordnets")))
    measured(workspace, f"index {REAL_LABELS:,} labels, vectors cached", "setup")
    measured(workspace, f"match ICCD, vectors cached, {REAL_LABELS:,} labels", "match", "iccd")


def main() -> None:
    sides = {"source": growing_source, "target": growing_target}
    print(report.table(["whole process", "time", "peak memory"], []))
    with tempfile.TemporaryDirectory() as folder:
        workspace = OpenWorkspace(
            Path(folder, "workspace"), shutil.copytree(OpenWorkspace().cache, Path(folder, "cache"))
        )
        for side in sys.argv[1:] or sides:
            sides[side](workspace)


if __name__ == "__main__":
    main()
