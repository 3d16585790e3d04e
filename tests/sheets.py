"""A workspace in which a sheet `v` is imported again and again, and linked to the targets T0, T1, ... of `t`."""

import shutil

from alignment import Workspace
from alignment.review.findings.recheck import recheck
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.selection import select
from alignment.tasks import importing, updating
from alignment.thesaurus.tables.recipe import Recipe
from tests.support import tree


class Sheets:
    def __init__(self, folder, targets=3):
        self.folder, self.api = folder, Workspace(folder)
        self.workspace = OpenWorkspace(folder)
        if "t" not in self.workspace.library:
            self.workspace.library.save(tree("t", {f"T{number}": None for number in range(targets)}))

    def copy(self, name="copy"):
        return Sheets(shutil.copytree(self.folder, self.folder.with_name(name)))

    def file(self, content, name="terms.csv"):
        """Rows are separated by " / "."""
        path = self.folder / name
        path.write_text(content.replace(" / ", "\n") + "\n", encoding="utf-8")
        return path

    def imp(self, content, name="v", file="terms.csv", **options):
        recipe = Recipe(language="en", repeated="apart", **options)
        return importing.import_vocabulary(self.workspace, [self.file(content, file)], name, recipe)

    def decide(self, source, target="T1", verdict="exact", by="Ada"):
        self.api.decide("v", source, verdict, target, by=by, target="t")

    def answer(self, **answers):
        return updating.answer(self.workspace, "v", updating.Answers(**answers))

    @property
    def vocabulary(self):
        return self.workspace.vocabulary("v")

    @property
    def review(self):
        return self.workspace.review("v", "t")

    def place(self, uri):
        """A term's path, or "gone"."""
        words = self.vocabulary
        return " > ".join(map(words.label, [*words.path(uri), uri])) if uri in words else "gone"

    def uris(self):
        return {self.place(uri): uri for uri in self.vocabulary.concepts}

    def links(self):
        """What an export holds, as sorted (term, target)."""
        review = self.review
        return sorted((self.place(each.source), review.target.label(each.target)) for each in select(review).links)

    def held(self):
        return [each.said for each in recheck(self.review) if each.held]

    def questions(self):
        asked = updating.questions(self.workspace, self.vocabulary)
        return [(each.before.place, each.after.place) for each in asked if each.after]
