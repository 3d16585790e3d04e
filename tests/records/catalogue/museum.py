"""A small catalogue, and a review of it in every state."""

import csv
import io

from alignment.model.decision import Creator
from alignment.records.catalogue.table import ReadOptions
from alignment.review import deciding
from alignment.tasks.catalogue import enriching, importing
from alignment.thesaurus import sample

ADA, BEN = Creator("Ada", "Museo"), Creator("Ben")
FIBULAE, BELTS, BRONZE = "300209303", "300210002", "300010957"
ROWS = [
    ["Inv. no", "Object name", "Title", "Material"],
    ["001", "fibula", "Brooch from grave 4", "bronze"],
    ["002", "Fibula ", 'The "big" one, broken', "bronze; iron"],
    ["003", "belt", "Two lines\nof title", "leather"],
    ["004", "fibula; belt; gizmo", "Set", "bronze"],
    ["005", "", "No name", ""],
    ["006", "whatsit", "Café sign", "iron"],
    ["007", "gizmo", "Unknown use", "-"],
]
ADDED = ["aat_id", "aat_uri", "aat_label", "aat_relation", "aat_state", "aat_creator"]


def as_csv(rows=ROWS, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def saved(folder, rows=ROWS, name="catalogue.csv"):
    (folder / name).write_bytes(as_csv(rows).encode())
    return folder / name


def take_terms(workspace, path, column="Object name", name="objects", **more):
    catalogue = importing.read([path], ReadOptions(language="en"))
    terms = [importing.Terms(column, name, **more)]
    return importing.store(workspace, importing.preview(workspace, catalogue, terms))[0]


def decide(workspace, name, source, verdict, target=None, *more, by=ADA):
    review = workspace.review(name)
    review.record([deciding.resolve(review, source, verdict, target, by, components=more)])


def reviewed(workspace, folder):
    """Fibula and belt are linked, whatsit has no match, and gizmo is open."""
    workspace.library.save(sample.target())
    take_terms(workspace, saved(folder))
    decide(workspace, "objects", "fibula", "exact", FIBULAE)
    decide(workspace, "objects", "belt", "close", BELTS)
    decide(workspace, "objects", "whatsit", "none")


def enrich(workspace, path, name="objects", *columns, suffix=None, **options):
    out = path.with_name(f"{path.stem}+{suffix or path.suffix}")
    done = enriching.enrich(workspace, path, out, [enriching.Wanted(name, columns)], enriching.Options(**options))
    return out, [each.code for each in done.notices]


def read_csv(path, encoding="utf-8-sig", **dialect):
    return list(csv.reader(io.StringIO(path.read_bytes().decode(encoding), newline=""), **dialect))


def column(rows, header):
    return [row[rows[0].index(header)] for row in rows[1:]]
