"""A small Italian thesaurus and an English target, with shorthands for reviewing one against the other."""

from dataclasses import replace

from alignment.matching.results import Results, Run, line
from alignment.model.candidate import Candidate
from alignment.model.concept import RecordType
from alignment.model.decision import Creator
from alignment.model.relation import Relation
from alignment.review import deciding
from tests.support import tree, uri

ADA, BEN = Creator("Ada", "Museum"), Creator("Ben")
FINDS = {
    "accessori": None,
    "cintura": "accessori",
    "cintura a fascia": "cintura",
    "cintura a fascia larga": "cintura a fascia",
    "balteo": "cintura",
    "fibbia di cintura": "cintura",
    "fibbia di cintura ovale": "fibbia di cintura",
    "fibula": "accessori",
    "spilla": "accessori",
    "borsa": "accessori",
    "guanto": "accessori",
    "spada": None,
}
TERMS = {
    "objects": None,
    "costume": "objects",
    "accessories": "costume",
    "belts": "accessories",
    "baldrics": "belts",
    "sashes": "belts",
    "buckles": "accessories",
    "fibulae (fasteners)": "accessories",
    "brooches": "accessories",
    "bags": "accessories",
    "gloves": "accessories",
    "weapons": "objects",
    "swords": "weapons",
    "materials": None,
    "bronze": "materials",
    "fibulae (bones)": "materials",
}


def s(label):
    return uri("finds", label)


def t(label):
    return uri("terms", label)


def edited(vocabulary, concept, **changes):
    return replace(vocabulary, concepts={**vocabulary.concepts, concept: replace(vocabulary[concept], **changes)})


def terms(parents=TERMS):
    vocabulary = tree("terms", parents)
    for label, kind in (("objects", "facet"), ("materials", "facet"), ("costume", "hierarchy name")):
        vocabulary = edited(vocabulary, t(label), type=RecordType(kind))
    return vocabulary


def open_review(workspace, source=None, target=None):
    workspace.library.save(source or tree("finds", FINDS, "it"))
    workspace.library.save(target or terms())
    return workspace.review("finds", "terms")


def decide(review, source, verdict, target=None, by=ADA, **options):
    (decision,) = review.record([deciding.resolve(review, source, verdict, target, by, **options)])
    return decision


def offer(workspace, candidates):
    """Store a run's results, from {source label: {target label: confidence}}."""
    review = workspace.review("finds", "terms")
    lines = {
        s(label): line(s(label), [Candidate(t(each), Relation.EXACT, chance) for each, chance in ranked.items()])
        for label, ranked in candidates.items()
    }
    workspace.results_file("finds", "terms").write(Results(Run(review.source.release, review.target.release), lines))
    review.refresh()


def said(links):
    return {(each.source.rpartition("/")[2], each.relation.value, each.target.rpartition("/")[2]) for each in links}
