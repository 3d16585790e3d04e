"""What one button needs around it: a vocabulary and a target of its own, and a page."""

from dataclasses import replace
from urllib.parse import urlencode

from playwright.sync_api import expect

from alignment.matching.results import Results, Run, line
from alignment.model.candidate import Candidate
from alignment.model.decision import Decision, Verdict
from alignment.model.relation import Relation
from alignment.review import deciding
from alignment.tasks import importing
from tests.review.belts import BEN, FINDS, TERMS
from tests.support import tree
from tests.ui.driver import ADA


class Scene:
    def __init__(self, workspace, name, page, folder):
        self.workspace, self.name, self.page, self.folder = workspace, name, page, folder
        self.target = f"{name}-target"
        workspace.library.save(tree(name, FINDS, "it"))
        workspace.library.save(replace(tree("terms", TERMS), name=self.target))

    @property
    def review(self):
        return self.workspace.review(self.name, self.target)

    def address(self, page):
        return f"{page}{'&' if '?' in page else '?'}{urlencode({'vocabulary': self.name, 'target': self.target})}"

    def decide(self, *statements, by=ADA):
        """Each statement is like "cintura, exact, belts"."""
        review = self.review
        return review.record([deciding.resolve(review, *each.split(", "), by) for each in statements])

    def comment(self):
        """Ben adds something to the history of every term."""
        review = self.review
        review.record(Decision(uri, Verdict.REMARK, None, BEN, "Seen.") for uri in review.source.concepts)

    def offer(self, labels, target="bags"):
        review = self.review
        found = [Candidate(review.target.resolve(target).uri, Relation.BROAD, 0.95)]
        lines = {(uri := review.source.resolve(each).uri): line(uri, found) for each in labels}
        results = Results(Run(review.source.release, review.target.release), lines)
        self.workspace.results_file(self.name, self.target).write(results)

    def edit(self, name, changes):
        """A new release of a vocabulary, from {label: fields}."""
        before = self.workspace.vocabulary(name)
        edited = {(each := before.resolve(label)).uri: replace(each, **fields) for label, fields in changes.items()}
        self.workspace.library.save(replace(before, concepts=before.concepts | edited))

    def file(self, content, name="terms.csv"):
        (self.folder / name).write_text(content, encoding="utf-8")
        return self.folder / name

    def import_anew(self, *contents, file="terms.csv"):
        """Under another name, so that the first content is no update."""
        self.name += "-read"
        for content in contents:
            self.update(content, file)

    def update(self, content, file="terms.csv"):
        importing.import_vocabulary(self.workspace, [self.file(content, file)], self.name, importing.Recipe("en"))

    def upload(self, path, label=""):
        field = self.page.get_by_test_id("stFileUploader").filter(has_text=label).first
        field.locator("input[type=file]").set_input_files(path)
        expect(field.get_by_role("button", name=f"Remove {path.name}")).to_be_visible()

    def type(self, label, words):
        field = self.page.get_by_role("textbox", name=label).first
        field.fill(words)
        field.blur()
        self.rest()

    def choose(self, label, option):
        menu = self.page.get_by_role("combobox", name=label)
        menu.scroll_into_view_if_needed()
        self.rest()
        menu.fill(option)
        self.page.get_by_role("option", name=option).first.click()
        self.rest()

    def click(self, words):
        self.page.get_by_text(words, exact=True).first.click()
        self.rest()

    def rest(self):
        """Until what was sent has been answered."""
        self.page.evaluate("async () => { for (let n = 0; n < 3; n++) await new Promise(requestAnimationFrame); }")
        expect(self.page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
