"""What minimal review and bulk acceptance save, and what they cost, for a reviewer who answers from the gold.

Only concepts with gold are asked. Where the gold is untyped, the topmost link to a target is exact and repeats below
it are broad. Every way asks in the order of the default queue. Key presses are those of the review page: one for the
verdict, one more to pick a candidate other than the first, and for a target that is not among the first nine, "/",
its label and Enter. A bulk step counts as three; it accepts what is sure unread, before any question.

A link that no one was asked about is "same" if the gold has its target, "broader" if its target is above a gold
target, and "wrong" otherwise. Each thesaurus is matched first, unless the workspace given as an argument has it.
PACTOLS takes minutes to match, so it is measured only if that workspace has it.
"""

import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from alignment.matching.results import ResultsFile
from alignment.model import aat
from alignment.model.candidate import SURE
from alignment.model.decision import Creator, Decision, Verdict
from alignment.model.vocabulary import Vocabulary
from alignment.review.history.log import DecisionLog
from alignment.review.history.state import Stage
from alignment.review.inheritance.coverage import coverage
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.queue import Filter, queue, to_do
from alignment.review.review import Review
from alignment.review.selection import select
from alignment.tasks import matching
from alignment.tasks.review.bulk import accept, propose
from benchmarks.gold_review import load

Gold = dict[str, dict[str, str]]
REVIEWER = Creator("Simulated")
OBJECTS = aat.NAMESPACE + "300264092"
THESAURI = ("iccd-ra", "fish-objects", "silknow", "oeai-materials", "dai", "lcd-tna", "lcd-bod")


def typed(source: Vocabulary, gold: Gold) -> Gold:
    def relation(uri: str, target: str) -> str:
        return "broad" if any(target in gold.get(above, ()) for above in source.ancestors(uri)) else "exact"

    return {
        uri: {target: relation(uri, target) if said == "unknown" else said for target, said in links.items()}
        for uri, links in gold.items()
    }


def presses(review: Review, uri: str, target: str) -> int:
    offered = [each.target for each in review.candidates(uri, 9)]
    if target in offered:
        return 1 if target == offered[0] else 2
    return len(review.target.label(target).partition(" (")[0]) + 3


def simulate(review: Review, gold: Gold, minimal: bool, bulk: bool) -> Counter[str]:
    total: Counter[str] = Counter()
    unasked: list[tuple[str, str]] = []
    if bulk:
        rows = [each for each in propose(review, SURE) if each.source in gold and not each.against]
        unasked += [(each.source, each.target) for each in accept(review, rows, REVIEWER).entries]
        total["keys"] += 3
    wanted = Filter([Stage.OPEN] if minimal else [Stage.OPEN, Stage.COVERED])
    while waiting := [uri for uri in (to_do if minimal else queue)(review, wanted) if uri in gold]:
        for uri in waiting:
            total.update(questions=1, keys=sum(presses(review, uri, target) for target in gold[uri]))
            review.record(Decision(uri, Verdict(said), target, REVIEWER) for target, said in gold[uri].items())
            if coverage(review).dependants(uri):
                break  # the queue has changed
    unasked += [(each.source, each.target) for each in coverage(review).all_derived() if each.source in gold]
    for uri, target in unasked:
        broader = any(target in review.target.ancestors(each) for each in gold[uri])
        total["same" if target in gold[uri] else "broader" if broader else "wrong"] += 1
    return total


def following_from_others(review: Review, gold: Gold) -> int:
    """Of the gold links, all read as broad."""
    review.record(Decision(uri, Verdict.BROAD, target, REVIEWER) for uri in gold for target in gold[uri])
    return select(review, "minimal").redundant


def slowest_update(review: Review) -> float:
    """CPU milliseconds after a decision on the concept with most below it."""
    top = max(review.source.roots, key=lambda uri: len(review.source.descendants(uri)))
    queue(review)
    coverage(review).reducer()
    started = time.process_time()
    review.record([Decision(top, Verdict.BROAD, OBJECTS, REVIEWER)])
    queue(review)
    return 1000 * (time.process_time() - started)


def main() -> None:
    print("| thesaurus | way | questions | key presses | unasked: same | broader | wrong |")
    print("|---|---|---|---|---|---|---|")
    notes = []
    with tempfile.TemporaryDirectory() as folder:
        workspace = OpenWorkspace(sys.argv[1] if sys.argv[1:] else folder)
        for name in (*THESAURI, "pactols") if "pactols" in workspace.library else THESAURI:
            source, gold = load(workspace, name)
            if not workspace.review(name).results:
                matching.match(workspace, name)
            results = ResultsFile(Path(folder, f"{name}.jsonl"))
            results.write(workspace.review(name).results)
            reviews = (
                Review(source, workspace.review(name).target, DecisionLog(Path(folder, f"{name}{number}")), results)
                for number in range(6)
            )
            for way in ("one by one", "bulk", "minimal", "minimal and bulk"):
                total = simulate(next(reviews), typed(source, gold), "minimal" in way, "bulk" in way)
                cells = (f"{total[each]:,}" for each in ("questions", "keys", "same", "broader", "wrong"))
                print(f"| {name} | {way} | {' | '.join(cells)} |", flush=True)
            redundant, update = following_from_others(next(reviews), gold), slowest_update(next(reviews))
            notes.append(f"| {name} | {redundant:,} of {sum(map(len, gold.values())):,} | {update:.0f} |")
    print("\n| thesaurus | links that follow from others, if all are broad | worst update and new queue, CPU ms |")
    print("|---|---|---|", *notes, sep="\n")


if __name__ == "__main__":
    main()
