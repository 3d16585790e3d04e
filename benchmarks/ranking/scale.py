"""How time and memory grow with the source and the target: `python -m benchmarks.ranking.scale [source|target]`."""

import random
import shutil
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from alignment.matching.language.wordnets import Wordnets
from alignment.model.concept import Concept, Label
from alignment.model.vocabulary import Vocabulary
from alignment.review.open_workspace import OpenWorkspace
from alignment.thesaurus.tables.grid import read_sheets
from benchmarks.ranking import cases, report
from benchmarks.ranking.speed import align

REAL_LABELS = 523_000


def names() -> list[str]:
    sheet = read_sheets(cases.DATA / "tables" / "weltmuseum" / "WMW_Object_Names_Haeufigkeit.xlsx")[0]
    return [max((cell for cell in row if not cell.isdigit()), key=len, default="") for row in sheet.rows[1:]]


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
    listed = names()
    random.Random(0).shuffle(listed)
    for name, part in (("quarter", listed[: len(listed) // 4]), ("all", [f"{each}." for each in listed])):
        # The full stop keeps the first run's cached vectors from serving the second.
        concepts = [Concept(f"urn:name:{number}", (Label(text, "de"),)) for number, text in enumerate(part)]
        workspace.library.save(Vocabulary(name, {concept.uri: concept for concept in concepts}))
        measured(workspace, f"match {len(part):,} Weltmuseum names", "match", name)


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
