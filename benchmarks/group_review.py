"""What review by group saves on ICCD, and what it lets through: `python -m benchmarks.group_review [WORKSPACE]`.

A simulated reviewer answers the first term of the queue, from the gold where there is one and else with the first
candidate, until every term has an answer or a derived link. By group, the reviewer leaves the ticks of the first page
as they are proposed, and gives a word its first candidate. So a ticked member counts as unasked, like a derived one.

An unasked link of a term with gold is "same" if the gold has its target, "broader" if its target is above a gold
target, and "wrong" otherwise. ICCD is matched first, unless the workspace has it as `iccd-ra`.
"""

import sys
import tempfile
from collections import Counter
from pathlib import Path

from alignment.model.decision import Decision, Verdict
from alignment.review.groups.confirmed import WITHIN
from alignment.review.groups.family import Family, family
from alignment.review.history.log import DecisionLog
from alignment.review.inheritance.coverage import coverage
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.queue import queue, to_do
from alignment.review.review import Review
from alignment.tasks import matching
from alignment.tasks.review import groups
from benchmarks.gold_review import load
from benchmarks.minimal_review import REVIEWER, Gold, typed

NAME = "iccd-ra"
WAYS = ("one by one, with the terms that might be improved", "one by one", "by group")


def answer(workspace: OpenWorkspace, review: Review, gold: Gold, head: str) -> tuple[Verdict, str | None]:
    for target, said in gold.get(head, {}).items():
        return Verdict(said), target
    for first in groups.head_candidates(workspace, review, head, 1):
        return Verdict(first.relation), first.target
    return Verdict.NONE, None


def by_group(workspace: OpenWorkspace, review: Review, gold: Gold, uri: str, shown: Family) -> bool:
    """Whether the family could be answered for."""
    own = shown.head == uri
    if not own and coverage(review).opens(uri) != shown.head:
        return False
    if shown.is_term and not own:
        link = review.state(shown.head).links[0]
        verdict, target = Verdict(link.relation), link.target
    else:
        verdict, target = answer(workspace, review, gold, shown.head)
    ticked = [row.uri for row in family(review, uri, shown.head, target or "").rows if row.ticked]
    if verdict.relation not in WITHIN or not (own or ticked):
        return False
    groups.confirm(review, shown.head, verdict, target, REVIEWER, ticked)
    return True


def simulate(workspace: OpenWorkspace, review: Review, gold: Gold, way: str) -> Counter[str]:
    total: Counter[str] = Counter()
    asked = set()
    while waiting := (to_do if way == WAYS[0] else queue)(review):
        for uri in waiting:
            total["questions"] += 1
            before = len(review.entries), coverage(review).settles(uri)
            shown = family(review, uri) if way == "by group" else None
            if not (shown and by_group(workspace, review, gold, uri, shown)):
                review.record([Decision(uri, *answer(workspace, review, gold, uri), REVIEWER)])
            if not shown or shown.head == uri or len(review.entries) == before[0] + 1:
                asked.add(uri)
            if before[1] or len(review.entries) > before[0] + 1 or coverage(review).following(uri):
                break  # the queue has changed
    unasked = [each for each in (*review.links(), *coverage(review).all_derived()) if each.source not in asked]
    total["unasked"] = len({each.source for each in unasked})
    for link in (each for each in unasked if each.source in gold):
        broader = any(link.target in review.target.ancestors(each) for each in gold[link.source])
        total["same" if link.target in gold[link.source] else "broader" if broader else "wrong"] += 1
    return total


def main() -> None:
    columns = ("questions", "unasked", "same", "broader", "wrong")
    print(f"| way | {' | '.join(columns)} |", "|---" * 6 + "|", sep="\n")
    with tempfile.TemporaryDirectory() as folder:
        workspace = OpenWorkspace(sys.argv[1] if sys.argv[1:] else folder)
        source, gold = load(workspace, NAME)
        if not workspace.review(NAME).results:
            matching.match(workspace, NAME)
        target, results = workspace.review(NAME).target, workspace.results_file(NAME, "aat")
        for number, way in enumerate(WAYS):
            review = Review(source, target, DecisionLog(Path(folder, f"log{number}")), results, workspace.cache)
            total = simulate(workspace, review, typed(source, gold), way)
            print(f"| {way} | {' | '.join(f'{total[each]:,}' for each in columns)} |", flush=True)


if __name__ == "__main__":
    main()
