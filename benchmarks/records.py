"""Converting records to CIDOC CRM, and searching 100,000 records: `python -m benchmarks.records [crm|search]`.

The records are copies of those in ../shared/data under new ids. The search needs the real AAT from `align setup`.
"""

import copy
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import cycle
from pathlib import Path

from lxml import etree

from alignment.tasks.records import collections

SHARED = Path(__file__).resolve().parents[2] / "shared" / "data"
RECORDS = 100_000
QUERIES = ("amphorae", "anfora", "Gefäß", "peinture", "vessels", "cintura", "olla", "materials", "300264092", "tempio")


def write_records(rules: str, number: int, path: Path) -> None:
    """One file with the shared records in turn."""
    folder, tags = ("vra", ("{*}work", "{*}image", "{*}collection")) if rules == "vra" else ("iccd", ("RA",))
    models = [each for file in sorted((SHARED / folder).rglob("*.xml")) for each in etree.parse(file).iter(*tags)]
    root = b"vra" if rules == "vra" else b"schede"
    with path.open("wb") as file:
        file.write(b"<%s>" % root)
        for count, model in zip(range(number), cycle(models)):
            record, turn = copy.deepcopy(model), count // len(models)
            for element in record.iter(etree.Element):
                for name in {"id", "relids"} & set(element.attrib):
                    element.set(name, f"{element.get(name)}-{turn}")
            for element in record.iter("NCTN"):
                element.text = f"{count:08}"
            file.write(etree.tostring(record, encoding="utf-8"))
        file.write(b"</%s>" % root)


def split(file: Path, folder: Path) -> Path:
    """A file for each record."""
    folder.mkdir()
    for number, (_, record) in enumerate(etree.iterparse(file, tag=("{*}work", "{*}image", "{*}collection"))):
        (folder / f"{number}.xml").write_bytes(b"<vra>%s</vra>" % etree.tostring(record, encoding="utf-8"))
        record.clear()
    return folder


def timed(workspace: Path, expected: str, *arguments: object) -> str:
    started = time.perf_counter()
    command = [sys.executable, "-m", "alignment", "--workspace", str(workspace), *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, encoding="utf-8") as process:
        output = process.stdout.read()
        usage = os.wait4(process.pid, 0)[2]
    if expected not in output:
        sys.exit(f"{' '.join(command)} did not say “{expected}”: {output}")
    megabytes = usage.ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)
    return f"{time.perf_counter() - started:.1f} | {usage.ru_utime + usage.ru_stime:.1f} | {megabytes:.0f}"


def crm(folder: Path) -> None:
    print("| rules | records | files | s | CPU, s | MB |\n|---|--:|--:|--:|--:|--:|")
    cases = [
        ("iccd-ra", 1_000, 1),
        ("iccd-ra", 10_000, 1),
        ("vra", 1_000, 1),
        ("vra", 10_000, 1),
        ("vra", 10_000, 10_000),
    ]
    for rules, number, files in cases:
        write_records(rules, number, source := folder / "records.xml")
        source = split(source, folder / "apart") if files > 1 else source
        figures = timed(folder, f"{number:,} records", "crm", source, "--rules", rules, "--out", folder / "out.ttl")
        print(f"| {rules} | {number:,} | {files:,} | {figures} |", flush=True)


def build(folder: Path) -> None:
    """Two tables: one with the ICCD's terms and its published links, one with three of 10,000 AAT ids a record."""
    from alignment.model import aat
    from alignment.model.decision import Creator, Decision, Verdict
    from alignment.review.open_workspace import OpenWorkspace
    from alignment.thesaurus import importing
    from alignment.thesaurus.tables.writing import write_csv

    workspace, chance, gold = OpenWorkspace(folder), random.Random(1), SHARED / "gold" / "iccd-ra"
    importing.import_files(workspace.library, [gold / "thesaurus.ttl"], "ra")
    review = workspace.review("ra")
    current = [uri for uri, concept in review.target.concepts.items() if not concept.obsolete]
    rows = (line.split("\t") for line in (gold / "gold.tsv").read_text("utf-8").splitlines()[1:])
    pairs, known = [(row[0], next(filter(None, map(aat.to_uri, row)))) for row in rows], set(current)
    review.record(Decision(one, Verdict.EXACT, other, Creator("ICCD")) for one, other in pairs if other in known)
    labels, ids = [review.source.label(uri) for uri in review.source.concepts], chance.sample(current, 10_000)
    for name, terms, each in (("finds", labels, 1), ("works", ids, 3)):
        table = [(number, f"Record {number}", ";".join(chance.sample(terms, each))) for number in range(RECORDS // 2)]
        write_csv(folder / f"{name}.csv", [("id", "title", "terms"), *table])
        collections.add(workspace, name, [folder / f"{name}.csv"])


def search(folder: Path) -> None:
    subprocess.run([sys.executable, __file__, "--build", str(folder)], check=True)
    print(f"\nThe whole command, in s, CPU s and MB: {timed(folder, ' records', 'search', 'vessels')}")

    from alignment.records.search.searching import Query
    from alignment.records.search.spine import Switches
    from alignment.review.open_workspace import OpenWorkspace
    from alignment.tasks.records.collections import search

    workspace = OpenWorkspace(folder)
    print("\n| query | records | first, ms | median, ms | slowest, ms |\n|---|--:|--:|--:|--:|")
    for text in QUERIES:
        times = []
        for switches in (Switches(), Switches(parts=False), Switches(close=False), Switches(related=True), Switches()):
            started = time.perf_counter()
            answer = search(workspace, Query(text, switches))
            times.append(1000 * (time.perf_counter() - started))
        first, *later = times
        print(f"| {text} | {answer.total:,} | {first:.0f} | {statistics.median(later):.0f} | {max(later):.0f} |")


if __name__ == "__main__":
    if sys.argv[1:2] == ["--build"]:
        build(Path(sys.argv[2]))
    else:
        for part in sys.argv[1:] or ("crm", "search"):
            with tempfile.TemporaryDirectory() as temporary:
                {"crm": crm, "search": search}[part](Path(temporary))
