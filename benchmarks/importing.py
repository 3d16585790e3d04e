"""Time and memory of `align import` on a generated workbook of 50,000 rows, and on real thesauri."""

import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from alignment.thesaurus.tables.writing import write_xlsx

ROWS = 50_000
DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
REAL = ("tables/nomenclature/*.csv", "tables/defc/*.ods", "gold/iccd-ra/original/*.rdf", "gold/pactols/thesaurus.ttl")


def word(chance: random.Random) -> str:
    return "".join(chance.choice("bcdfglmnprstv") + chance.choice("aeiou") for _ in range(4))


def levels(corrected: bool = False) -> list[list[str]]:
    """Four levels with a translation, synonyms and a definition. The corrected table has 500 terms respelled."""
    chance, path = random.Random(1), [""] * 4
    rows = [["Level 1", "Level 2", "Level 3", "Level 4", "Label @de", "Synonyms", "Definition", "Shelf"]]
    for number in range(ROWS):
        for level, every in enumerate((5000, 250, 10, 1)):
            if number % every == 0:
                path[level] = f"{word(chance)} {word(chance)}"
        others = [word(chance), f"{word(chance)}; {word(chance)}", " ".join(word(chance) for _ in range(12))]
        rows.append([*path[:3], path[3] + "s" * (corrected and number % 100 == 0), *others, str(number)])
    return rows


def parents() -> list[list[str]]:
    chance = random.Random(2)
    rows = [["ID", "Term", "Parent", "Related", "Scope note"]]
    for number in range(1, ROWS + 1):
        note = " ".join(word(chance) for _ in range(12))
        rows.append(
            [str(number), f"{word(chance)} {word(chance)}", str(number // 8 or ""), str(chance.randint(1, ROWS)), note]
        )
    return rows


def measure(title: str, workspace: Path, *arguments: object) -> None:
    started = time.perf_counter()
    command = [sys.executable, "-m", "alignment", "--workspace", str(workspace), *map(str, arguments)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"Failed: {' '.join(command)}")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    print(
        f"| {title} | {time.perf_counter() - started:.1f} | {usage.ru_utime + usage.ru_stime:.1f} | {megabytes:.0f} |"
    )


def main() -> None:
    print("| command | seconds | CPU seconds | peak MB |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for title, vocabulary, make in (
            ("level columns", "levels", levels),
            ("level columns again, 500 terms corrected", "levels", lambda: levels(corrected=True)),
            ("parent ids", "parents", parents),
        ):
            write_xlsx(folder / "terms.xlsx", {"terms": make()})
            measure(f"import {ROWS:,} rows, {title}", folder, "import", folder / "terms.xlsx", "--name", vocabulary)
        measure("check them", folder, "check", "levels")
        measure("publish them as Turtle", folder, "publish", "levels", "--out", folder / "out.ttl")
        for number, pattern in enumerate(REAL):
            for path in DATA.glob(pattern):
                measure(f"import {pattern}", folder, "import", path, "--name", f"real{number}")


if __name__ == "__main__":
    main()
