"""Does the list of strays find links that are right in wording and wrong in meaning?

The experts' links are recorded as close, and 5% of them are swapped for a homonym of their target: a record of another
AAT hierarchy that shares a label with it, qualifiers aside. Nothing is matched, so no candidates help.
The constants of the check were chosen on FISH and ICCD with other seeds; PACTOLS and SILKNOW were not tuned on.
"""

import random
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path

from alignment.matching.results import ResultsFile
from alignment.model import aat
from alignment.model.concept import RecordType
from alignment.model.decision import Creator, Decision, Verdict
from alignment.model.vocabulary import Vocabulary
from alignment.review.findings.checks import Kind
from alignment.review.findings.listing import findings
from alignment.review.history.log import DecisionLog
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.review import Review
from benchmarks.gold_review import load

SEEDS = range(200, 220)  # PACTOLS is large enough with the first five


def homonym_finder(target: Vocabulary) -> Callable[[str], list[str]]:
    def terms(uri: str) -> set[str]:
        return {label.text.split(" (")[0].lower() for label in target[uri].labels}

    @cache
    def hierarchy(uri: str) -> str:
        tops = (RecordType.HIERARCHY, RecordType.FACET)
        return next((each for each in [uri, *reversed(target.path(uri))] if target[each].type in tops), "")

    by_term = defaultdict(list)
    for uri in target.concepts:
        for term in terms(uri):
            by_term[term].append(uri)
    return cache(
        lambda uri: sorted(
            {e for term in terms(uri) for e in by_term[term] if hierarchy(e) not in ("", hierarchy(uri))}
        )
    )


def measure(workspace: OpenWorkspace, name: str, homonyms: Callable[[str], list[str]], seeds: Iterable[int]) -> str:
    source, gold = load(workspace, name)
    links = [(uri, target) for uri in gold for target in gold[uri]]
    total: Counter[str] = Counter()
    recalls, seconds = [], []
    for seed in seeds:
        chance = random.Random(seed)
        chosen = chance.sample([link for link in links if homonyms(link[1])], round(len(links) * 0.05))
        swapped = {(uri, chance.choice(homonyms(target))): target for uri, target in chosen}
        untouched = set(links) - set(chosen)
        with tempfile.TemporaryDirectory() as folder:
            log, results = DecisionLog(Path(folder, "log")), ResultsFile(Path(folder, "none"))
            review = Review(source, workspace.vocabulary(aat.NAME), log, results)
            review.record(Decision(uri, Verdict.CLOSE, each, Creator("Gold")) for uri, each in [*untouched, *swapped])
            started = time.process_time()
            flagged = {(each.source, each.target): each.better for each in findings(review, kinds=[Kind.STRAY])}
            seconds.append(time.process_time() - started)
        found = flagged.keys() & swapped.keys()
        recalls.append(len(found) / len(swapped))
        total.update(swapped=len(swapped), found=len(found), untouched=len(untouched))
        total.update(false=len(flagged.keys() & untouched), mended=sum(flagged[e] == swapped[e] for e in found))
    return (
        f"| {name} | {len(links):,} | {total['found'] / total['swapped']:.1%} "
        f"({min(recalls):.0%} to {max(recalls):.0%}) "
        f"| {total['false'] / total['untouched']:.1%} | {total['mended'] / total['found']:.0%} | {min(seconds):.2f} |"
    )


def main() -> None:
    print("| thesaurus | links | swaps found (range over seeds) | untouched flagged | original proposed | CPU s |")
    print("|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        workspace = OpenWorkspace(folder)
        homonyms = homonym_finder(workspace.vocabulary(aat.NAME))
        for name in ("fish-objects", "iccd-ra", "pactols", "silknow"):
            print(measure(workspace, name, homonyms, SEEDS[:5] if name == "pactols" else SEEDS), flush=True)


if __name__ == "__main__":
    main()
