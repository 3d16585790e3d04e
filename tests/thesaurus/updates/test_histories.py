"""Random histories of a sheet, with decisions, loads and merges. Term N is only ever linked to the target TN."""

import copy
import itertools
import random

import pytest

from alignment import AlignmentError
from alignment.review.findings.recheck import recheck
from alignment.review.selection import select
from alignment.tasks import merging, updating
from tests.sheets import Sheets

HEADINGS = ("weapons", "ships", "vessels", "costume")
SYLLABLES = ("ba", "ko", "mi", "ru", "te", "zo")
LAYOUTS = ("serial ids", "own ids", "no ids")


class Truth:
    """Knows which term has ever stood in which place. No two share one, since nothing could tell them apart."""

    def __init__(self, chance):
        self.chance, self.numbers, self.places = chance, itertools.count(), {}

    def word(self):
        while True:
            word = "".join(self.chance.choices(SYLLABLES, k=3))
            if all(word != label for _, label in self.places):
                return word

    def put(self, sheet, number, heading, label):
        if self.places.setdefault((heading, label), number) == number:
            sheet.terms[number] = heading, label

    def term_at(self, place):
        return self.places.get(tuple(place.split(" > ")))


class Sheet:
    def __init__(self, layout):
        self.layout, self.terms, self.removed = layout, {}, {}

    def ids(self):
        numbered = enumerate(self.terms, len(HEADINGS))
        return {number: f"RA{row:04}" if self.layout == "serial ids" else f"X{number}" for row, number in numbered}

    def text(self):
        if self.layout == "no ids":
            return " / ".join(
                ["Level 1,Level 2", *(f"{each}," for each in HEADINGS), *map(",".join, self.terms.values())]
            )
        tops, ids = {each: f"RA{row:04}" for row, each in enumerate(HEADINGS)}, self.ids()
        rows = (f"{ids[number]},{label},{tops[heading]}" for number, (heading, label) in self.terms.items())
        return " / ".join(["ID,Term,Parent", *(f"{key},{each}," for each, key in tops.items()), *rows])

    def shuffle(self, chance):
        self.terms = dict(chance.sample(list(self.terms.items()), len(self.terms)))

    def edit(self, truth, what):
        chance = truth.chance
        number = chance.choice(list(self.terms))
        (heading, label), elsewhere = self.terms[number], chance.choice(HEADINGS)
        if what == "rename":
            truth.put(self, number, heading, truth.word())
        elif what == "move":
            truth.put(self, number, elsewhere, label)
        elif what == "remove" and len(self.terms) > 3:
            self.removed[number] = self.terms.pop(number)
        elif what == "return" and self.removed:
            self.terms.update([self.removed.popitem()])
        elif what in ("add", "homonym"):
            truth.put(self, next(truth.numbers), elsewhere, truth.word() if what == "add" else label)
        if what in ("add", "homonym", "return"):
            rows = list(self.terms.items())
            rows.insert(chance.randrange(len(rows)), rows.pop())
            self.terms = dict(rows)

    def reads_as_an_edit_of_one_term(self, before):
        """Another term under an id that nothing shows to have shifted is, by the rules, that id's term reworded."""
        olds, news = before.ids(), self.ids()
        heirs = {key: number for number, key in news.items()}
        unchanged = [e for e in olds if before.terms[e] == self.terms.get(e)]
        for number, key in olds.items() if self.layout == "serial ids" else ():
            if number not in unchanged and heirs.get(key, number) not in (number, *unchanged):
                below, above = [e for e in unchanged if olds[e] < key], [e for e in unchanged if olds[e] > key]
                if all(olds[each] == news[each] for each in below[-1:] + above[:1]):
                    return True
        return False


def update(work, sheet, truth):
    edited = copy.deepcopy(sheet)
    for what in truth.chance.choices(
        ("rename", "move", "remove", "return", "add", "homonym"), k=truth.chance.randint(1, 3)
    ):
        edited.edit(truth, what)
    if edited.reads_as_an_edit_of_one_term(sheet):
        return sheet
    work.imp(edited.text())
    return edited


def decide(work, sheet, chance):
    number = chance.choice(list(sheet.terms))
    verdict = "reject" if number % 4 == 0 else "exact"
    work.decide(work.uris()[" > ".join(sheet.terms[number])], f"T{number}", verdict)
    return number


def load(work, sheet, truth):
    """A list made from some earlier state of the sheet. Returns the terms that got a link."""
    ids, chosen = sheet.ids(), [each for each in sheet.terms if each % 4][:3]
    rows = (f"{ids[each]},{' > '.join(sheet.terms[each])},exact,T{each}" for each in chosen)
    text = " / ".join(["id,term,relation,targetLabel", *rows]) if sheet.layout != "no ids" else ""
    if text and chosen:
        try:
            work.api.load("v", work.file(text, "map.csv"), by="Ada", target="t")
        except AlignmentError:  # no row could be placed
            assert any(each not in sheet.removed for each in chosen)
    return {int(each.target.rpartition("T")[2]) for each in work.review.entries if each.target}


def answer(work, truth):
    asked = [each for each in updating.questions(work.workspace, work.vocabulary) if each.after]
    same = [e.id for e in asked if truth.term_at(e.before.place) == truth.term_at(e.after.place)]
    work.answer(confirm=same, refuse=[each.id for each in asked if each.id not in same])


def check(work, truth, decided):
    review = work.review
    chosen, placed = select(review), set()
    for each in (*(link.decision for link in chosen.links), *chosen.rejections):
        if each.source in review.source:
            placed.add(truth.term_at(work.place(each.source)))
            assert review.target.label(each.target) == f"T{truth.term_at(work.place(each.source))}", "on another term"
    listed = {int(each.target.rpartition("T")[2]) for each in recheck(review)}
    assert decided <= placed | listed, "missing and not listed"


def start(tmp_path, layout, seed):
    chance = random.Random(seed)
    work, truth, sheet = Sheets(tmp_path / "workspace", targets=90), Truth(chance), Sheet(layout)
    for _ in range(7):
        truth.put(sheet, next(truth.numbers), chance.choice(HEADINGS), truth.word())
    sheet.edit(truth, "homonym")
    work.imp(sheet.text())
    return work, truth, sheet, {decide(work, sheet, chance) for _ in range(8)}


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("layout", LAYOUTS)
def test_no_link_lands_on_another_term_and_none_goes_missing_unlisted(tmp_path, layout, seed):
    work, truth, sheet, decided = start(tmp_path, layout, seed)
    chance, earlier = truth.chance, [sheet]
    for step in range(12):
        what = chance.choices(("update", "decide", "answer", "load", "merge"), (5, 2, 2, 1, 1))[0]
        if what == "update":
            earlier.append(sheet := update(work, sheet, truth))
        elif what == "decide":
            decided.add(decide(work, sheet, chance))
        elif what == "answer":
            answer(work, truth)
        elif what == "load":
            decided |= load(work, chance.choice(earlier), truth)
        else:
            other = work.copy(f"copy-{step}")
            theirs, sheet = update(other, sheet, truth), update(work, sheet, truth)
            decided |= {decide(other, theirs, chance) for _ in range(4)}
            merging.merge(work.workspace, chance.choice([other.folder, other.workspace.log.path]))
        check(work, truth, decided)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("layout", LAYOUTS)
def test_shuffling_and_renumbering_raise_no_question(tmp_path, layout, seed):
    work, truth, sheet, _ = start(tmp_path, layout, seed)
    links, uris = work.links(), work.uris()
    for _ in range(3):
        sheet.shuffle(truth.chance)
        work.imp(sheet.text())
        assert (work.links(), work.uris(), work.questions(), recheck(work.review)) == (links, uris, [], [])
