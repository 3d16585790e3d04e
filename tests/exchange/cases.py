"""A small pair of vocabularies with real AAT ids, and decisions of every kind on them."""

from dataclasses import replace
from datetime import UTC, datetime

from alignment.model import aat
from alignment.model.concept import Concept, Label, Parent
from alignment.model.decision import Creator, Decision, Origin, Verdict
from alignment.model.relation import Relation
from alignment.model.vocabulary import Vocabulary
from alignment.review.open_workspace import OpenWorkspace
from alignment.tasks import exporting, loading
from tests.support import tree, uri

ADA = Creator("Ada", "Museo | Civico", "0000-0002-1825-0097")
BEN = Creator("Ben")
THEN, LATER = datetime(2020, 5, 30, tzinfo=UTC), datetime(2021, 6, 1, tzinfo=UTC)
COMMENT = '=1+1, "quoted" <b>&\nsecond line: perché'
BELTS, VESSELS, CUPS, FIBULAE, BRONZE = (
    aat.NAMESPACE + number for number in ("300210002", "300193015", "300043202", "300209303", "300010957")
)
FINDS = {
    **{"dress": None, "belt": "dress", "sword belt": "belt", "bronze fibula": "dress", "=odd": "dress"},
    **{"vessel": None, "cup": "vessel", "coffee cup": "cup", "kylix": "vessel", "jug": "vessel", "ware": None},
}


def term(label):
    return uri("finds", label)


def opened(folder, source=None):
    """The review of a new workspace."""
    workspace = OpenWorkspace(folder / "workspace", folder / "cache")
    named = {BELTS: "belts", VESSELS: "vessels", CUPS: "cups", FIBULAE: "fibulae", BRONZE: "bronze"}
    concepts = {key: Concept(key, (Label(label, "en"),)) for key, label in named.items()}
    concepts[CUPS] = replace(concepts[CUPS], parents=(Parent(VESSELS),))
    workspace.library.save(Vocabulary(aat.NAME, concepts))
    workspace.library.save(source or tree("finds", FINDS))
    return workspace.review("finds")


def decided(label, verdict, target=None, by=ADA, time=THEN, **more):
    return Decision(term(label), Verdict(verdict), target, by, time=time, **more)


def every_kind():
    return [
        decided("belt", "exact", BELTS, comment=COMMENT, origin=Origin("candidate", 1, 0.93)),
        decided("belt", "exact", BELTS, BEN, LATER),
        decided("coffee cup", "broad", CUPS, BEN),
        decided("ware", "narrow", VESSELS),
        decided("kylix", "close", CUPS),
        decided("kylix", "reject", VESSELS, rejected=Relation.EXACT),
        decided("jug", "related", CUPS),
        decided("jug", "reject", BELTS, BEN, comment="no belt"),
        decided("=odd", "none"),
        decided("bronze fibula", "exact", FIBULAE, components=(BRONZE,)),
    ]


def export(review, name, path, mode="decided", **options):
    prepared = exporting.prepare(review, name, mode, **options).export
    path.write_bytes(exporting.content(prepared, "".join(path.suffixes)))
    return prepared


def said(notices):
    return " ".join(map(str, notices))


def planned(review, path, by=None, columns=None, **options):
    return loading.preview(review, loading.read(review, path, columns), by, **options)


def applied(plan):
    return list(loading.apply(plan).entries)


def links(review):
    return {(review.source.label(each.source), each.relation.value, each.target) for each in review.links()}
