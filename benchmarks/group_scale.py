"""A long list as the page needs it, and how reviews grow: `python -m benchmarks.group_scale [WORKSPACE NAME]`.

All times are CPU seconds in one process. The long list is the matched vocabulary of a workspace, whose log is not
touched. The growth is measured on made-up vocabularies of two sizes, with links to the cached AAT.
"""

import random
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from alignment.matching.results import ResultsFile
from alignment.model.concept import Concept, Label, Parent
from alignment.model.decision import Decision, Verdict
from alignment.model.vocabulary import Vocabulary
from alignment.review.findings.listing import findings
from alignment.review.groups.family import family
from alignment.review.history.log import DecisionLog
from alignment.review.inheritance.coverage import coverage
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.queue import queue
from alignment.review.review import Review
from alignment.review.selection import select
from alignment.tasks.review import groups
from alignment.tasks.review.status import status
from benchmarks.minimal_review import OBJECTS, REVIEWER

LEVEL = 50  # concepts on each level of the made-up hierarchy


def seconds(work: Callable[[], object]) -> str:
    started = time.process_time()
    work()
    return f"{time.process_time() - started:.3f}"


def long_list(workspace: OpenWorkspace, name: str, folder: Path) -> None:
    stored = workspace.review(name)
    largest = max(stored.groups.heads, key=lambda head: len(stored.groups.family(head)))
    review = Review(
        stored.source, stored.target, DecisionLog(folder / "log"), workspace.results_file(name, "aat"), workspace.cache
    )
    member, size = review.groups.under(largest)[-1], len(review.groups.family(largest))
    del review.groups

    def confirm() -> None:
        ticked = [row.uri for row in family(review, largest, largest).rows if row.ticked]
        groups.confirm(review, largest, "broad", OBJECTS, REVIEWER, ticked)

    def decide() -> None:
        review.record([Decision(member, Verdict.NONE, None, REVIEWER)])
        coverage(review)
        family(review, member)

    print("first queue, with the groups from the cache:", seconds(partial(queue, review)))
    print(f"a family of {size:,}:", seconds(partial(family, review, largest, largest)))
    print("confirming it:", seconds(confirm))
    print("deciding one of its members, and the family again:", seconds(decide))


def made_up(shape: str, size: int, target: Vocabulary, folder: Path) -> Review:
    chance, uris = random.Random(1), [f"http://example.org/{number}" for number in range(size)]
    concepts = {}
    for number, uri in enumerate(uris):
        start = (number // LEVEL - 1) * LEVEL
        above = chance.sample(uris[start : start + LEVEL], 8) if start >= 0 else []
        parents = above if shape == "eight parents" else uris[: min(number, 1)]
        label = Label("".join(chance.choices("bdfgklmnprstaeiou", k=9)), "en")
        concepts[uri] = Concept(uri, (label,), parents=tuple(map(Parent, parents)))
    log, results = DecisionLog(folder / f"{shape}{size}"), ResultsFile(folder / "none")
    review = Review(Vocabulary("made-up", concepts), target, log, results)
    targets = [uri for uri in chance.sample(list(target.concepts), size) if target.available(uri)]
    verdicts = [Verdict.EXACT, Verdict.EXACT, Verdict.CLOSE, Verdict.BROAD]
    review.record(
        Decision(uri, chance.choice(verdicts), other if shape == "eight parents" else OBJECTS, REVIEWER)
        for uri, other in zip(chance.sample(uris, size // 2), targets, strict=False)
    )
    return review


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        workspace = OpenWorkspace(sys.argv[1] if sys.argv[1:] else folder)
        if sys.argv[2:]:
            long_list(workspace, sys.argv[2], Path(folder))
        print("| shape | concepts | status | findings | expanded |", "|---" * 5 + "|", sep="\n")
        for shape in ("one target", "eight parents"):
            for size in (1000, 4000):
                review = made_up(shape, size, workspace.vocabulary("aat"), Path(folder))
                works = (partial(status, review), partial(findings, review), partial(select, review, "expanded"))
                print(f"| {shape} | {size:,} | {' | '.join(map(seconds, works))} |", flush=True)


if __name__ == "__main__":
    main()
