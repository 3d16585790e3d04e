"""Time and memory of importing and enriching a large catalogue. Needs the AAT in the cache.

python benchmarks/enriching.py [ROWS]
"""

import csv
import os
import random
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import xlsxwriter

from alignment.model.decision import Creator, Decision, Verdict
from alignment.review.open_workspace import OpenWorkspace

HEADERS = ["Inventory number", "Object name", "Title", "Material", "Place", "Year", "Height", "Description"]
HEADERS += [f"Field {number}" for number in range(12)]
TERMS = 5000


def rows(number: int) -> list[list[object]]:
    """A fifth of the cells name two terms, and a few terms are far commoner than the rest."""
    chance = random.Random(1)

    def term() -> str:
        return f"thing {int(TERMS ** chance.random())}"

    return [
        [
            f"{row:07}",
            term() if row % 5 else f"{term()}; {term()}",
            f"Title of object {row}",
            chance.choice(["wood", "iron", "wood, iron"]),
            f"Place {row % 900}",
            1800 + row % 200,
            row % 997 / 10,
            f"A description, which runs to some length and is different for every object, here for number {row}.",
            *(f"value {(row + field) % 50}" for field in range(12)),
        ]
        for row in range(number)
    ]


def write(folder: Path, number: int) -> None:
    table = [HEADERS, *rows(number)]
    with (folder / "catalogue.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(table)
    with xlsxwriter.Workbook(folder / "catalogue.xlsx", {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate(table):
            sheet.write_row(index, 0, row)


def measure(title: str, folder: Path, *arguments: str) -> None:
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-m", "alignment", "--workspace", ".", *arguments], cwd=folder, stdout=subprocess.DEVNULL
    )
    _, status, used = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{title} failed")
    seconds, cpu = time.perf_counter() - start, used.ru_utime + used.ru_stime
    print(f"{title:<32}{seconds:6.1f} s{cpu:6.1f} s of CPU{used.ru_maxrss / 1024:6.0f} MB", flush=True)


def decide(folder: Path) -> None:
    review = OpenWorkspace(folder).review("objects")
    targets = (uri for uri in review.target.concepts if not review.target[uri].obsolete)
    terms = list(review.source.concepts)[: TERMS // 2]
    review.record(Decision(term, Verdict.EXACT, next(targets), Creator("Ada")) for term in terms)


def main() -> None:
    number = int(sys.argv[1]) if sys.argv[1:] else 200_000
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # In a process of its own, since a child's peak memory starts from its parent's.
        with ProcessPoolExecutor(1) as pool:
            pool.submit(write, folder, number).result()
        print(f"{number:,} rows of {len(HEADERS)} columns")
        options = "--name", "objects", "--terms-in", "Object name", "--lang", "en"
        measure("import, CSV", folder, "import", "catalogue.csv", *options)
        decide(folder)
        for suffix in ("csv", "xlsx"):
            measure(
                f"enrich, {suffix.upper()}",
                folder,
                "enrich",
                "objects",
                f"catalogue.{suffix}",
                "--out",
                f"one.{suffix}",
            )
            measure(
                f"enrich again, {suffix.upper()}",
                folder,
                "enrich",
                "objects",
                f"one.{suffix}",
                "--out",
                f"two.{suffix}",
            )
        measure("report", folder, "report", "objects", "--out", "report.html")


if __name__ == "__main__":
    main()
