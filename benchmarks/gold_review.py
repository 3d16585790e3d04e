"""The experts' mappings in ../shared, for the benchmarks of reviewing. Not a benchmark itself."""

import csv
from collections import defaultdict
from pathlib import Path

from alignment.model import aat
from alignment.model.vocabulary import Vocabulary
from alignment.review.open_workspace import OpenWorkspace
from alignment.thesaurus import importing

GOLD = Path(__file__).resolve().parents[2] / "shared" / "data" / "gold"


def load(workspace: OpenWorkspace, name: str) -> tuple[Vocabulary, dict[str, dict[str, str]]]:
    """A thesaurus, and its links to current AAT records as {source: {target: relation}}."""
    if name not in workspace.library:
        importing.import_files(workspace.library, [GOLD / name / "thesaurus.ttl"], name)
    source, target = workspace.vocabulary(name), workspace.vocabulary(aat.NAME)
    links: dict[str, dict[str, str]] = defaultdict(dict)
    with (GOLD / name / "gold.tsv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            uri = aat.NAMESPACE + row["aat_id"]
            if row["source_uri"] in source and uri in target and not target[uri].obsolete:
                links[row["source_uri"]][uri] = row["relation"]
    return source, dict(links)
