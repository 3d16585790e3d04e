"""A reference model of what a reviewer's steps mean. It knows no log: each step edits a mind, and undo pops a copy."""

from collections import Counter, defaultdict
from copy import deepcopy
from dataclasses import dataclass, field
from typing import NamedTuple

from alignment import Workspace
from alignment.exchange.loading import reading

TERMS = {"alpha": None, "bravo": "alpha", "delta": None}
PAIRS = [("fibulae",), ("jugs (vessels)",), ("bottles",), ("bowls (vessels)", "kraters"), ("fibulae", "jars")]
RELATIONS = ("exact", "close", "broad", "narrow", "related")
SUFFIXES = {"skos": "ttl", "xlsx": "xlsx", "csv": "csv", "ariadne": "xlsx", "vmt": "json", "sssom": "sssom.tsv"}
SUFFIXES |= {"jskos": "ndjson", "alignment": "rdf"}
WITH_COMMENTS = ("xlsx", "csv", "sssom", "jskos")


class Step(NamedTuple):
    does: str  # a verdict, comment, withdraw or undo
    term: str = ""
    pair: tuple = ()
    text: str = ""


@dataclass
class Mind:
    """One person on one term: for each pair, or () for the whole term, a verdict and its comment."""

    says: dict = field(default_factory=dict)
    remarks: list = field(default_factory=list)

    def take(self, step):
        before, comment = self.says.get(step.pair, ("", ""))
        if step.does == "comment":
            self.remarks.append(step.text)
        elif step.does == "withdraw":
            del self.says[step.pair]
        else:
            if step.does in ("none", "unsure"):
                self.says = {pair: each for pair, each in self.says.items() if each[0] == "reject"}
            elif step.does != "reject":
                self.says.pop((), None)
            alike = before == step.does or {before, step.does} <= set(RELATIONS)
            self.says[step.pair] = step.does, step.text or (comment if alike else "")


class Model:
    def __init__(self, people):
        self.minds = {person: defaultdict(Mind) for person in people}
        self.earlier = {person: [] for person in people}

    def draw(self, chance, person, number):
        """A step that this person could take now."""
        term = chance.choice(list(TERMS))
        said = self.minds[person][term].says
        does = chance.choice([*RELATIONS, "exact", "reject", "none", "unsure", "comment", *["withdraw", "undo"] * 3])
        if (does == "undo" and not self.earlier[person]) or (does == "withdraw" and not said):
            return self.draw(chance, person, number)
        if does in ("undo", "withdraw"):
            return Step(does, term, chance.choice(list(said))) if does == "withdraw" else Step(does)
        pairs = PAIRS[:3] if does == "reject" else [*PAIRS, *filter(None, said), *filter(None, said)]
        pair = chance.choice(pairs) if does in (*RELATIONS, "reject") else ()
        if does == "reject" and said.get(pair, ("",))[0] == "reject":
            return self.draw(chance, person, number)
        return Step(does, term, pair, f"note {number}." if does == "comment" or chance.random() < 0.25 else "")

    def take(self, person, step):
        """For an undo, gives the step that it takes back."""
        if step.does == "undo":
            self.minds[person], undone = self.earlier[person].pop()
            return undone
        self.earlier[person].append((deepcopy(self.minds[person]), step))
        return self.minds[person][step.term].take(step)

    def verdicts(self, term, pair):
        return {minds[term].says[pair][0] for minds in self.minds.values() if pair in minds[term].says}

    def accepted(self, term):
        return {pair: found for pair in PAIRS if (found := self.verdicts(term, pair)) - {"reject"}}

    def links(self, term):
        undisputed = {pair: found.pop() for pair, found in self.accepted(term).items() if len(found) == 1}
        return {} if "none" in self.verdicts(term, ()) else undisputed

    def derived(self, term):
        if not TERMS[term] or self.accepted(term) or self.verdicts(term, ()):
            return set()
        heads = {pair[0] for pair, relation in self.links(TERMS[term]).items() if relation in ("exact", "broad")}
        return {head for head in heads if not self.verdicts(term, (head,))}

    def stage(self, term):
        if self.accepted(term):
            return "mapped" if len(self.links(term)) == len(self.accepted(term)) else "disputed"
        if whole := self.verdicts(term, ()):
            return "no match" if "none" in whole else "unsure"
        return "covered" if self.derived(term) else "open"

    def comments(self, term, pair):
        minds = [each[term] for each in self.minds.values()]
        return {text for mind in minds for text in (*mind.remarks, mind.says.get(pair, ("", ""))[1]) if text}

    def exported(self, format):
        """(term, relation, targets) of an export with derived links."""
        found = {(term, "broad", (head,)) for term in TERMS for head in self.derived(term)}
        for term in TERMS:
            for pair, relation in self.links(term).items():
                if len(pair) == 1 or format == "jskos":
                    found.add((term, relation, pair))
                else:
                    found.add((term, "broad" if relation in ("exact", "broad") else "related", pair[:1]))
                    found.add((term, "related", pair[1:]))
        return {each for each in found if format != "ariadne" or each[1] != "related"}


def check_counts(model, review):
    status, stages = Workspace().status("finds"), Counter(map(model.stage, TERMS))
    for stage in ("mapped", "no match", "covered", "unsure", "disputed", "open"):
        assert status[stage.replace(" ", "_")] == stages[stage], stage
    review.refresh()
    for term in TERMS:
        links = review.state(review.source.resolve(term).uri).links
        found = {tuple(map(review.target.label, each.decision.targets)): each for each in links}
        assert {pair: link.relation for pair, link in found.items()} == model.links(term), term
        for pair, link in found.items():
            assert _notes(link.comment) == model.comments(term, pair), (term, pair)


def check_exports(model, review, folder, formats=SUFFIXES):
    for format in formats:
        path = folder / f"{format}.{SUFFIXES[format]}"
        Workspace().export("finds", path, format=format, mode="expanded")
        found = defaultdict(set)
        for each in reading.read(path).statements if model.exported(format) or format in ("csv", "sssom") else ():
            if each.relation:
                term = review.source.label(review.source.resolve(each.source or each.source_path[-1]).uri)
                targets = tuple(review.target.resolve(uri).label() for uri in (each.target, *each.components))
                found[term, each.relation, targets] |= _notes(each.comment)
        assert set(found) == model.exported(format), format
        for term in TERMS if format in WITH_COMMENTS else ():
            for pair, relation in model.links(term).items():
                if len(pair) == 1 or format == "jskos":
                    assert found[term, relation, pair] >= model.comments(term, pair), (format, term, pair)


def _notes(comment):
    return {"note " + piece.partition("note ")[2] for piece in comment.split(" | ") if "note " in piece}
