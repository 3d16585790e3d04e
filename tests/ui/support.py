"""A small review with known candidates, and ways to read the review page."""

from dataclasses import replace

from playwright.sync_api import expect

from alignment.matching.results import Results, ResultsFile, Run, line
from alignment.model.candidate import Candidate, Evidence
from alignment.model.decision import Creator
from alignment.model.relation import Relation
from alignment.review import deciding
from alignment.thesaurus import sample
from tests.support import tree, uri

BEN = Creator("Ben", "Archive")
TARGETS = ("fibulae", "jugs (vessels)", "bowls (vessels)", "bottles", "jars", "kraters")
# The labels share no word that counts, or a decision would reorder the candidates of the others under a test.
FLAT = {f"no {number:02}": None for number in range(40)}


def finds(workspace, parents=FLAT, changes=None, firsts=None):
    """The vocabulary "finds", against the sample's AAT records.

    Every term has the candidates TARGETS, the first at 25% unless `firsts` gives it another (label, confidence).
    `changes` gives other fields of concepts, by label.
    """
    source = tree("finds", parents)
    for label, fields in (changes or {}).items():
        source.concepts[term(label)] = replace(source[term(label)], **fields)
    source, target = workspace.library.save(source), workspace.library.save(sample.target())
    lines = {}
    for label in parents:
        first, confidence = (firsts or {}).get(label, (TARGETS[0], 0.25))
        scores = {first: confidence} | {each: 0.05 for each in TARGETS if each != first}
        why = (Evidence("label", "its label matches"),)
        found = [Candidate(target.resolve(each).uri, Relation.EXACT, score, why) for each, score in scores.items()]
        lines[term(label)] = line(term(label), found)
    results = Results(Run(source.release, target.release), lines)
    ResultsFile(workspace.folder / "reviews" / "candidates" / "aat" / "finds.jsonl").write(results)
    return workspace.review("finds")


def term(label):
    return uri("finds", label)


def decide(review, source, verdict, target, by, **options):
    return review.record([deciding.resolve(review, source, verdict, target, by, **options)])[0]


def said(review, label):
    """The opinions that stand on a term, as (verdict, target labels...)."""
    review.refresh()
    return [(each.verdict, *map(review.target.label, each.targets)) for each in review.state(term(label)).opinions]


def shows(page, label):
    expect(page.locator(".term h2")).to_have_text(label)


def chosen(page, label):
    expect(page.locator(".row[aria-selected=true] strong")).to_have_text(label)


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def saved(page):
    """Wait until the presses so far have been taken, and what they decided is on disk."""
    page.evaluate("async () => { for (let n = 0; n < 8; n++) await new Promise(requestAnimationFrame); }")
    expect(page.locator(".saving")).to_have_text("✓ All saved")
