"""One random vocabulary, written in each layout under headers that do not help, among columns that mislead."""

import csv
import random
import uuid
from dataclasses import dataclass

NOUNS = """adze amphora anvil arrow awl axe basin basket bead beaker bell belt blade bowl bracelet brooch bucket buckle
button candle chain chair chisel cloak coin comb cradle cup dagger dish drum ewer flask flute glove goblet hammer harp
helmet hook jar jug kettle knife ladle lamp lance loom mask mirror mortar needle net oar pendant pin plate plough quern
ring saddle sandal saw shield sickle spear spindle spoon stool sword tile urn vase wheel whistle yoke""".split()  # noqa: SIM905
KINDS = "bronze carved glazed iron large painted plain round small wooden".split()  # noqa: SIM905

HEADERS = {
    "Finnish": {"id": "Tunnus", "term": "Asiasana", "parent": "Laajempi", "child": "Suppeampi", "level": "Taso {}"},
    "Hungarian": {"id": "Azonosító", "term": "Megnevezés", "parent": "Fölérendelt", "level": "Szint {}"},
    "Japanese": {"id": "番号", "term": "用語", "parent": "上位語", "child": "下位語", "level": "階層{}"},
    "meaningless": {},
}


@dataclass(eq=False)
class Term:
    label: str
    id: str
    parent: "Term | None"

    @property
    def path(self):
        return [*(self.parent.path if self.parent else ()), self]


def vocabulary(chance):
    """Terms in the order of a printed tree, at least three levels deep."""
    size = chance.randint(12, 60)
    nouns, numbers = chance.sample(NOUNS, size), chance.sample(range(100, 9000), size)
    ids = chance.choice(
        [
            [str(n + 1) for n in range(size)],
            [str(n + 1) for n in chance.sample(range(size), size)],
            list(map(str, numbers)),
            [f"T{n}" for n in numbers],
            [f"https://museum.example/t/{n}" for n in numbers],
            [str(uuid.UUID(int=chance.getrandbits(128))) for _ in numbers],
        ]
    )
    terms = []
    for number, noun in enumerate(nouns):
        above = [each for each in terms[: max(3, number // 3)] if len(each.path) < 4]
        parent = None if number < 2 else terms[{2: 0, 3: 2}[number]] if number < 4 else chance.choice(above)
        terms.append(Term(f"{chance.choice(KINDS)} {noun}" if chance.random() < 0.4 else noun, "", parent))
    rank = {term: number for number, term in enumerate(terms)}
    terms.sort(key=lambda term: [rank[each] for each in term.path])
    for term, key in zip(terms, ids, strict=True):
        term.id = key
    return terms


def edges(terms):
    return sorted(" > ".join(each.label for each in term.path[-2:]) for term in terms)


def _parent(term, name):
    return name(term.parent) if term.parent else ""


def _levels(terms, cells):
    depth = max(len(term.path) for term in terms)
    return [{f"level{n + 1}": cells(term, n) if n < len(term.path) else "" for n in range(depth)} for term in terms]


def _code(term, terms):
    return ".".join(str([x for x in terms if x.parent is each.parent].index(each) + 1) for each in term.path)


def _aat(term, terms):
    return str(300_010_000 + 37 * terms.index(term))


def _relations(terms, with_ids):
    pairs = [(x, "BT", x.parent) for x in terms if x.parent] + [(x.parent, "NT", x) for x in terms if x.parent]
    pairs += [(x, "RT", terms[0]) for x in terms if not x.parent and x is not terms[0]]
    return [
        {"term": a.label, "relation": word, "other": b.label} | ({"id": a.id, "other id": b.id} if with_ids else {})
        for a, word, b in pairs
    ]


# Each gives the rows of its tables.
LAYOUTS = {
    "parent ids": lambda ts: [[{"id": t.id, "term": t.label, "parent": _parent(t, lambda p: p.id)} for t in ts]],
    "parent labels": lambda ts: [[{"term": t.label, "parent": _parent(t, lambda p: p.label)} for t in ts]],
    "parent id with label": lambda ts: [
        [{"id": t.id, "term": t.label, "parent": _parent(t, lambda p: f"{p.label} ({p.id})")} for t in ts]
    ],
    "parent and top term": lambda ts: [
        [{"id": t.id, "term": t.label, "parent": _parent(t, lambda p: p.id), "top": t.path[0].id} for t in ts]
    ],
    "parent AAT ids": lambda ts: [
        [{"aat": _aat(t, ts), "term": t.label, "parent": _parent(t, lambda p: f"aat:{_aat(p, ts)}")} for t in ts]
    ],
    "children": lambda ts: [
        [{"id": t.id, "term": t.label, "child": "; ".join(x.id for x in ts if x.parent is t)} for t in ts]
    ],
    "a row for each language": lambda ts: [
        [
            {"id": t.id, "term": label, "language": lang, "parent": _parent(t, lambda p: p.id)}
            for t in ts
            for label, lang in ((t.label, "en"), (t.label[::-1] + "en", "de"))
        ]
    ],
    "a row for each relation": lambda ts: [_relations(ts, with_ids=False)],
    "a row for each relation, with ids": lambda ts: [_relations(ts, with_ids=True)],
    "joined tables": lambda ts: [
        [{"id": t.id, "term": t.label} for t in ts],
        [{"from": t.id, "to": t.parent.id} for t in ts if t.parent],
    ],
    "full levels": lambda ts: [_levels(ts, lambda t, n: t.path[n].label)],
    "staircase": lambda ts: [_levels(ts, lambda t, n: t.label if t.path[n] is t else "")],
    "paths": lambda ts: [[{"term": " > ".join(x.label for x in t.path)} for t in ts]],
    "codes": lambda ts: [[{"code": _code(t, ts), "term": t.label} for t in ts]],
    "depths": lambda ts: [[{"depth": len(t.path), "term": t.label} for t in ts]],
    "indents": lambda ts: [[{"term": "  " * (len(t.path) - 1) + t.label} for t in ts]],
}
_IN_ORDER = ("staircase", "depths", "indents")

DECOYS = {
    "row number": lambda chance, n: range(1, n + 1),
    "sort order": lambda chance, n: chance.sample(range(1, n + 1), n),
    "rating": lambda chance, n: [chance.choice(["", "", 1, 2, 3, 4, 5]) for _ in range(n)],
    "objects": lambda chance, n: [int(chance.paretovariate(0.8)) for _ in range(n)],
    "status": lambda chance, n: [chance.choice(["approved", "candidate", "under review"]) for _ in range(n)],
    "editor": lambda chance, n: [chance.choice(["A. Meier", "B. Rossi", "C. Dupont", ""]) for _ in range(n)],
    "changed": lambda chance, n: [f"20{chance.randint(10, 24)}-0{chance.randint(1, 9)}-15" for _ in range(n)],
    "remark": lambda chance, n: [f"Seen on shelf {chance.randint(1, 999)} of the old store." for _ in range(n)],
}


def written(layout, seed, folder):
    """The files, and the tree that they hold."""
    chance = random.Random(f"{layout} {seed}")
    terms, words, paths = vocabulary(chance), HEADERS[chance.choice(list(HEADERS))], []
    for number, rows in enumerate(LAYOUTS[layout](terms)):
        if layout not in _IN_ORDER and chance.random() < 0.5:
            chance.shuffle(rows)
        for decoy in chance.sample(list(DECOYS), chance.randint(0, 3)):
            for row, cell in zip(rows, DECOYS[decoy](chance, len(rows)), strict=True):
                row[decoy] = cell
        columns = chance.sample(list(rows[0]), len(rows[0]))
        unknown = iter(chance.sample([f"Z{'qx'[number]}{a}{b}" for a in "fgjk" for b in "vwxz"], len(columns)))
        headers = [words.get(x.rstrip("1234"), "").format(x[-1]) or next(unknown) for x in columns]
        paths.append(folder / f"{'ab'[number]}.csv")
        with paths[-1].open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([headers, *([row[x] for x in columns] for row in rows)])
    return paths, edges(terms)
