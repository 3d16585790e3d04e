"""A small AAT, a local vocabulary with every kind of link to it, and two collections."""

from alignment.model.concept import Label, LinkKind, RecordType
from alignment.records.search import adding
from alignment.tasks.records import collections
from tests.records.cases import AAT, decide, vocabulary, write

TARGET = {
    "Containers": None,
    "vessels": "Containers",
    "jugs": "vessels",
    "wine jugs": "jugs",
    "spouts": ("jugs", LinkKind.PART),
    "old jugs": None,
    "cups": "vessels",
    "saucers": "Containers",
    "trays": "Containers",
    "Materials": None,
    "bronze": "Materials",
}
IDS = {label: f"{AAT}{300000001 + number}" for number, label in enumerate(TARGET)}
LOCAL = {
    **dict.fromkeys(["brocca", "boccale", "lagynos", "stoviglia", "tappo", "brocca di bronzo"]),
    **dict.fromkeys(["brocca trilobata", "brocca finta"], "brocca"),
    "ansa di brocca": ("brocca", LinkKind.UNTYPED),
}


def museum(workspace, folder):
    fields = {
        "type": dict.fromkeys(["Containers", "Materials"], RecordType.HIERARCHY) | {"old jugs": RecordType.OBSOLETE},
        "replaced_by": {"old jugs": (IDS["jugs"],)},
        "related": {"saucers": (IDS["cups"], IDS["trays"]), "trays": (IDS["saucers"],), "cups": (IDS["saucers"],)},
        "labels": {"jugs": (Label("jugs", "en"), Label("kannen", "nl"))},
    }
    workspace.library.save(vocabulary("aat", TARGET, uris=IDS, **fields))
    workspace.library.save(vocabulary("ra", LOCAL, "it"))
    verdicts = {"brocca": "exact", "boccale": "close", "lagynos": "broad", "stoviglia": "narrow", "tappo": "related"}
    for term, verdict in (verdicts | {"brocca finta": "reject"}).items():
        decide(workspace, "ra", term, verdict, "jugs")
    decide(workspace, "ra", "brocca di bronzo", "exact", "jugs", components=["bronze"])
    rows = "".join(f"{term},{term}\n" for term in [*LOCAL, "brocca/ ignota", "mistero"])
    collections.add(workspace, "finds", [write(folder, "finds.csv", "id,term\n" + rows)], adding.Options(language="it"))
    works = "".join(
        f'<work id="{label}"><titleSet><title>*{label}*</title></titleSet><worktypeSet>'
        f'<worktype vocab="aat" refid="{IDS[label][-9:]}"/></worktypeSet></work>'
        for label in ("vessels", "jugs", "wine jugs", "spouts", "old jugs", "cups", "saucers", "trays")
    )
    collections.add(workspace, "works", [write(folder, "works.xml", f"<vra>{works}</vra>")])
