"""How well the finder groups the Weltmuseum's 42,024 object names, and what it costs.

`--sample N SEED` prints a random sample of the proposals, to be labelled. `--no-wordnets` finds them without.
"""

import argparse
import random
import resource
import tempfile
import time
from dataclasses import replace

from python_calamine import CalamineWorkbook

from alignment.matching.families.finder import find
from alignment.matching.families.groups import Groups
from alignment.matching.language.wordnets import Wordnets
from alignment.model.vocabulary import Vocabulary
from alignment.review.open_workspace import OpenWorkspace
from alignment.tasks.importing import import_vocabulary
from alignment.thesaurus.tables.recipe import Recipe
from benchmarks.gold_review import GOLD

FOLDER = GOLD.parent / "tables" / "weltmuseum"
NAMES, CLEANED = FOLDER / "WMW_Object_Names_Haeufigkeit.xlsx", FOLDER / "WMW_ObjectName_gruppiert_bis_incl_13x.xlsx"


def heads_for(source: Vocabulary, groups: Groups, share: float) -> int:
    """How many top heads hold a share of the objects. A term in no group is a top head by itself."""
    objects: dict[str, int] = {}
    for uri, count in source.counts.items():
        top = [uri, *groups.above(uri)][-1]
        objects[top] = objects.get(top, 0) + count
    missing = share * sum(objects.values())
    for number, count in enumerate(sorted(objects.values(), reverse=True), 1):
        if (missing := missing - count) <= 0:
            return number
    return len(objects)


def cleaned(source: Vocabulary) -> list[tuple[str, str]]:
    """The names that the museum cleaned into another name of the list, with that name."""
    uris = {source.label(uri): uri for uri in source.concepts}
    rows = CalamineWorkbook.from_path(CLEANED).get_sheet_by_index(0).to_python()[1:]
    pairs = ((" ".join(str(row[0]).split()), " ".join(str(row[2]).split())) for row in rows)
    return [(uris[name], term) for name, term in pairs if name != term and name in uris and term in uris]


def way_up(source: Vocabulary, groups: Groups, uri: str) -> list[str]:
    return [groups.label(each, source) for each in groups.above(uri)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sample", nargs=2, type=int, metavar=("N", "SEED"))
    parser.add_argument("--no-wordnets", action="store_true")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        workspace = OpenWorkspace(folder)
        import_vocabulary(workspace, [NAMES], "names", Recipe(language="de"))
        source = workspace.vocabulary("names")
    started = time.process_time()
    wordnets = None if options.no_wordnets else Wordnets(workspace.cache / "wordnets")
    groups = find(source, wordnets)
    seconds, peak = time.process_time() - started, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    doubtful = sum(bool(each.doubt) for each in groups.members.values())
    print(f"{len(groups.members):,} of {len(source):,} names have a head, {doubtful:,} of them with a doubt.")
    print(f"CPU {seconds:.1f} s with loading the lemmatiser; peak memory {peak:,.0f} MB.")
    print("Top heads:", ", ".join(f"{heads_for(source, groups, each):,} for {each:.0%}" for each in (0.6, 0.8, 0.9)))
    pairs = cleaned(source)
    headed = [term in way_up(source, groups, uri) for uri, term in pairs if uri in groups.members]
    print(f"Of {len(pairs)} cleaned names, {len(headed) / len(pairs):.1%} have a head.")
    print(f"The museum's term is on the way up for {sum(headed) / len(headed):.1%} of those.")
    if options.sample:
        for each in random.Random(options.sample[1]).sample(list(groups.members.values()), options.sample[0]):
            print(source.label(each.uri), groups.label(each.head, source), each.kind, each.doubt, sep="\t")
        return
    for parts in (4, 2, 1):
        some = replace(source, concepts={uri: source[uri] for uri in list(source.concepts)[::parts]}, outline=None)
        started = time.process_time()
        find(some, wordnets)
        print(f"{len(some):,} names, all else loaded: CPU {time.process_time() - started:.1f} s")


if __name__ == "__main__":
    main()
