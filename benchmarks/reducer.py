"""Speed of minimal mappings: reducing 100,000 links, and the update after one decision among as many.

The target is the AAT. The source is a copy of its hierarchy with labels of its own, so it has several parents too.
Half of the concepts are exact to their twins; the other links are broad or narrow to relatives or to random records.
"""

import random
import tempfile
import time
from collections.abc import Callable
from statistics import median, quantiles

from alignment.model import aat
from alignment.model.concept import Concept, Label, Parent
from alignment.model.decision import Creator, Decision, Verdict
from alignment.model.relation import Relation
from alignment.model.vocabulary import Vocabulary
from alignment.review.inheritance.coverage import coverage
from alignment.review.inheritance.minimal import Reducer, Triple
from alignment.review.inheritance.rules import Inheritance
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.queue import queue

LINKS, DECISIONS = 100_000, 300


def twin(uri: str) -> str:
    return uri.replace(aat.NAMESPACE, "http://example.org/")


def copy_of(target: Vocabulary) -> Vocabulary:
    concepts = (
        Concept(twin(uri), (Label(uri[-9:], "en"),), parents=tuple(Parent(twin(e.uri)) for e in target.parents(uri)))
        for uri in target.concepts
    )
    return Vocabulary("copy", {each.uri: each for each in concepts})


def make_links(target: Vocabulary, uris: list[str], chance: random.Random) -> list[Triple]:
    links = {(uri, uri): Relation.EXACT for uri in chance.sample(uris, len(uris) // 2)}
    while len(links) < LINKS:
        uri = chance.choice(uris)
        other = chance.choice((target.ancestors(uri) if chance.random() < 0.8 else None) or uris)
        pair, relation = ((uri, other), Relation.BROAD) if chance.random() < 0.9 else ((other, uri), Relation.NARROW)
        links.setdefault(pair, relation)
    return [Triple(twin(source), relation, other) for (source, other), relation in links.items()]


def milliseconds(work: Callable[[], object]) -> float:
    started = time.process_time()
    work()
    return 1000 * (time.process_time() - started)


def main() -> None:
    chance, by = random.Random(1), Creator("Benchmark")
    print("| step | CPU time |\n|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        workspace = OpenWorkspace(folder)
        target = workspace.vocabulary(aat.NAME)
        workspace.library.save(copy_of(target))
        review = workspace.review("copy")
        uris = [uri for uri in target.concepts if not target[uri].obsolete]
        links = make_links(target, uris, chance)

        started, fresh = time.process_time(), Inheritance(review)
        kept = len(Reducer(links, fresh.source, fresh.target).minimal())
        print(f"| reduce {LINKS:,} links to {kept:,}, from cold | {time.process_time() - started:.2f} s |")
        again = milliseconds(lambda: Reducer(links, fresh.source, fresh.target).minimal())
        print(f"| the same, with the hierarchies read and their parts guessed | {again / 1000:.2f} s |")

        decisions = [Decision(each.source, Verdict(each.relation), each.target, by) for each in links]
        print(f"| record them as one batch | {milliseconds(lambda: review.record(decisions)) / 1000:.2f} s |")
        coverage(review).reducer()
        queue(review)

        def update() -> None:
            covered = coverage(review)
            covered.reducer()
            covered.settles(links[0].source)

        def decide() -> None:
            link = chance.choice(links)
            verdict = chance.choice([Verdict.EXACT, Verdict.BROAD, Verdict.REJECT])
            review.record([Decision(link.source, verdict, link.target, by)])
            update()

        times = [milliseconds(decide) for _ in range(DECISIONS)]
        print(
            f"| record one decision, update minimal set, coverage and gains: median / 99th percentile / worst "
            f"| {median(times):.1f} / {quantiles(times, n=100, method='inclusive')[98]:.1f} / {max(times):.1f} ms |"
        )
        print(f"| list the queue of {len(uris):,} concepts again | {milliseconds(lambda: queue(review)):.0f} ms |")


if __name__ == "__main__":
    main()
