"""Exporting and loading 100,000 mappings: the whole command, from start to exit.

The source is a made-up tree of 50,000 concepts, each with two links into the real AAT. Every load goes into an empty
log. Without arguments it runs three formats; name others, or `all`: `python -m benchmarks.exchange vmt jskos`.
With `--small` it times rdflib writing 10,000 links in each syntax, and loads of homonyms by their path.
"""

import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

FILES = {
    **{"skos": "out.ttl", "xlsx": "out.xlsx", "sssom": "out.tsv", "csv": "out.csv", "ariadne": "ariadne.xlsx"},
    **{"vmt": "out.json", "jskos": "out.ndjson", "alignment": "out.rdf"},
}
CONCEPTS = 50_000


def build(folder: Path) -> None:
    from alignment.model.concept import Concept, Label, Parent
    from alignment.model.decision import Creator, Decision, Verdict
    from alignment.model.vocabulary import Vocabulary
    from alignment.review.open_workspace import OpenWorkspace

    workspace, chance = OpenWorkspace(folder / "full"), random.Random(1)
    uris = [f"https://example.org/big/{number}" for number in range(CONCEPTS)]
    concepts = {
        uri: Concept(uri, (Label(f"term {n}", "en"),), parents=(Parent(uris[n // 12 - 1]),) if n >= 12 else ())
        for n, uri in enumerate(uris)
    }
    workspace.library.save(Vocabulary("big", concepts))
    shutil.copytree(folder / "full", folder / "empty")
    review = workspace.review("big")
    targets = [uri for uri, concept in review.target.concepts.items() if not concept.obsolete]
    people = [Creator(f"Reviewer {number}", "Museum") for number in range(5)]
    review.record(
        Decision(uri, verdict, target, chance.choice(people))
        for uri in uris
        for verdict, target in zip(
            (chance.choice((Verdict.EXACT, Verdict.CLOSE)), Verdict.BROAD), chance.sample(targets, 2), strict=True
        )
    )


def timed(place: Path, *arguments: object) -> str:
    started = time.perf_counter()
    command = [sys.executable, "-m", "alignment", "--workspace", str(place), *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        output = process.stdout.read()
        usage = os.wait4(process.pid, 0)[2]
    if not any(f"{2 * CONCEPTS:,} {word}" in output for word in ("decided links", "new")):
        sys.exit(f"{' '.join(command)} did not handle every mapping: {output}")
    megabytes = usage.ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)
    return f"{time.perf_counter() - started:.1f} | {usage.ru_utime + usage.ru_stime:.1f} | {megabytes:.0f}"


def main(names: list[str]) -> None:
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        # In a process of its own, since a child's peak memory starts at its parent's.
        subprocess.run([sys.executable, __file__, "--build", temporary], check=True)
        print("| format | export, s | CPU, s | MB | load, s | CPU, s | MB |\n|---|--:|--:|--:|--:|--:|--:|")
        for name in names:
            file, place = folder / FILES[name], shutil.copytree(folder / "empty", folder / name)
            exported = timed(folder / "full", "export", "big", "--format", name, "--out", file)
            print(f"| {name} | {exported} | {timed(place, 'load', 'big', file, '--by', 'Loader')} |", flush=True)


def small(folder: Path) -> None:
    from alignment import Workspace
    from alignment.review.open_workspace import OpenWorkspace
    from alignment.tasks import exporting

    work = Workspace(folder)
    (folder / "t.csv").write_text("Term\n" + "".join(f"target {n}\n" for n in range(5000)))
    work.import_vocabulary("t", folder / "t.csv", lang="en")
    for number in (2500, 10_000):
        terms = "".join(f"g{n},group {n},\no{n},other,g{n}\n" for n in range(number))
        rows = "".join(f"group {n},other,related,target {n % 5000}\n" for n in range(number))
        (folder / "v.csv").write_text("ID,Term,Parent\n" + terms)
        (folder / "map.csv").write_text("level1,level2,relation,targetLabel\n" + rows)
        work.import_vocabulary(f"v{number}", folder / "v.csv", lang="en")
        started = time.process_time()
        new = sum(work.load(f"v{number}", folder / "map.csv", by="Ada", target="t").outcome == "new")
        print(f"load {new:,} homonyms by path: {time.process_time() - started:.1f} s of CPU", flush=True)
    export = exporting.prepare(OpenWorkspace(folder).review("v10000", "t"), "skos").export
    for suffix in (".ttl", ".rdf", ".nt", ".jsonld"):
        started = time.process_time()
        exporting.content(export, suffix)
        print(f"write {export.summary} as {suffix}: {time.process_time() - started:.1f} s of CPU", flush=True)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--build"]:
        build(Path(sys.argv[2]))
    elif sys.argv[1:] == ["--small"]:
        with tempfile.TemporaryDirectory() as scratch:
            small(Path(scratch))
    else:
        main(list(FILES) if sys.argv[1:] == ["all"] else sys.argv[1:] or list(FILES)[:3])
