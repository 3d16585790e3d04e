"""The review page's speed in Chromium: PACTOLS against the full AAT, with 5,000 decisions stored.

    python -m benchmarks.review_page [WORKSPACE [NAME]]

It needs the AAT in the cache. Given a workspace in which `pactols` is matched, it measures on a copy of that.
NAME measures on another vocabulary of it, such as a long list with large groups, where a press answers for a group.
Otherwise it first imports PACTOLS and matches it without embeddings, which is not part of any figure.
"""

import random
import shutil
import statistics
import sys
import tempfile
import time

from playwright.sync_api import Page, sync_playwright

from alignment.matching.options import MatchOptions
from alignment.model.decision import Creator, Decision, Verdict
from alignment.review.open_workspace import OpenWorkspace
from alignment.tasks import matching
from alignment.thesaurus.importing import import_files
from tests.support import SHARED
from tests.ui.driver import Workbench, launch

NAME, STORED, PRESSES = next(iter(sys.argv[2:]), "pactols"), 5000, 60
PAUSE_SECONDS = 0.4  # between one reviewer's presses: quicker than anyone reads

# A press is timed from its event to the end of the first frame that shows another term. Saving is timed from
# the decision's entering the outbox, at that press, to when the server's receipt removes it.
STOPWATCH = """() => {
  window.times = { painted: [], saved: [] };
  window.answerable = () => {
    const hosts = () => [...document.querySelectorAll("*")].map((each) => each.shadowRoot).filter(Boolean);
    const bench = (window.benchElement ??= hosts().map((root) => root.querySelector(".bench")).find(Boolean));
    const word = bench.dataset.term?.startsWith("word ");
    return Boolean(bench.querySelector(".row") && (!word || bench.querySelector(".member.ticked:nth-child(-n+6)")));
  };
  addEventListener("keydown", (event) => {
    const bench = event.composedPath()[0].closest(".bench"), before = bench.dataset.term;
    const frame = () => {
      if (!bench.dataset.term || bench.dataset.term === before) return requestAnimationFrame(frame);
      const after = new MessageChannel();
      after.port1.onmessage = () => times.painted.push(performance.now() - event.timeStamp);
      after.port2.postMessage(null);
    };
    requestAnimationFrame(frame);
  }, true);
  const { setItem, removeItem } = Storage.prototype, entered = {};
  Storage.prototype.setItem = function (key, value) {
    entered[key] = performance.now();
    setItem.call(this, key, value);
  };
  Storage.prototype.removeItem = function (key) {
    if (key.startsWith("align/outbox")) times.saved.push(performance.now() - entered[key]);
    removeItem.call(this, key);
  };
}"""


def prepare(workspace: OpenWorkspace) -> None:
    if NAME not in workspace.library:
        import_files(workspace.library, [SHARED / "gold" / NAME / "thesaurus.ttl"], NAME)
        matching.match(workspace, NAME, options=MatchOptions(embeddings=False))
    review = workspace.review(NAME)
    firsts = [(uri, best) for uri in review.results if (best := review.results.best(uri))]
    chosen = random.Random(0).sample(firsts, STORED)
    review.record(Decision(uri, Verdict(relation), target, Creator("Earlier")) for uri, (target, relation, _) in chosen)


def open_page(workbench: Workbench, number: int) -> Page:
    page = workbench.open(f"?vocabulary={NAME}", Creator(f"Reviewer {number}"))
    page.evaluate(STOPWATCH)  # before the page's own listener, which changes the term
    page.locator(".row").first.wait_for(timeout=120_000)
    return page


def measure(title: str, pages: list[Page], workspace: OpenWorkspace) -> None:
    before = len(workspace.review(NAME).entries)
    for page in pages:
        page.evaluate("times = { painted: [], saved: [] }")
    start, answers = time.monotonic(), 0
    for turn in range(PRESSES * len(pages)):
        time.sleep(max(0, start + turn * PAUSE_SECONDS / len(pages) - time.monotonic()))
        page = pages[turn % len(pages)]
        # Enter would open the search on a poor candidate. A word whose members all need a look is skipped.
        answerable = page.evaluate("answerable()")
        page.keyboard.press("c" if answerable else "ArrowRight")
        answers += answerable
    for page in pages:
        page.get_by_text("All saved").wait_for()
    times = [page.evaluate("times") for page in pages]
    for kind, words in (("painted", "key press to next term painted"), ("saved", "key press to saved")):
        values = [value for each in times for value in each[kind]]
        median, high = statistics.median(values), statistics.quantiles(values, n=20)[-1]
        print(f"| {title}: {words} | {median:.0f} ms | {high:.0f} ms | {max(values):.0f} ms |")
    recorded = len({each.batch for each in workspace.review(NAME).entries[before:]})
    print(f"| {title}: answers recorded | {recorded} of {answers} | | |", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        if sys.argv[1:]:
            shutil.copytree(sys.argv[1], folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.sqlite"))
        workspace = OpenWorkspace(folder)
        prepare(workspace)
        workbench = Workbench(launch(playwright), workspace.folder, workspace.cache)
        print("| measure | median | 95th percentile | worst |\n|---|---|---|---|")
        try:
            starts = []
            for _ in range(3):
                workbench.close()
                start = time.monotonic()
                pages = [open_page(workbench, 1)]
                starts.append(time.monotonic() - start)
            middle, worst = statistics.median(starts), max(starts)
            print(f"| `align review` to first term, 3 cold starts | {middle:.1f} s | | {worst:.1f} s |")
            measure("one reviewer, from the first moment", pages, workspace)
            pages += [open_page(workbench, number) for number in range(2, 6)]
            measure("five reviewers", pages, workspace)
        finally:
            workbench.close()


if __name__ == "__main__":
    main()
