"""Does loading notice a file whose broad and narrow links are reversed, and keep quiet about one where they are not?

The experts' typed mappings are previewed as they are and flipped, in an empty workspace with no candidates.
"""

import tempfile

from alignment.exchange.loading import planning, reading
from alignment.exchange.loading.direction import is_steep
from alignment.review.open_workspace import OpenWorkspace
from benchmarks.gold_review import GOLD, load


def main() -> None:
    print("| thesaurus | broad and narrow links | flipped | direction told | look reversed | warning |")
    print("|---|--:|---|--:|--:|---|")
    with tempfile.TemporaryDirectory() as folder:
        workspace = OpenWorkspace(folder)
        for name in ("dai", "fish-objects", "lcd-bod", "silknow"):
            load(workspace, name)
            found = reading.read(GOLD / name / "gold.tsv")
            for flip in (False, True):
                plan = planning.plan(workspace.review(name), found, flip=flip)
                cells = (
                    name,
                    sum(map(is_steep, found.statements)),
                    flip,
                    plan.steep,
                    plan.backwards,
                    plan.looks_reversed,
                )
                print("| " + " | ".join(map(str, cells)) + " |")


if __name__ == "__main__":
    main()
