from dataclasses import replace

from alignment.model.concept import RecordType
from alignment.model.decision import Creator
from alignment.review import deciding, overview
from tests.support import tree, uri


def test_figures_and_the_terms_behind_them(workspace):
    more = {"pin": "pins", "axe": "all"}
    workspace.library.save(
        tree("finds", {"all": None, "pins": "all", "pots": "all", "jug": "pots", "jar": "pots"} | more)
    )
    things = tree("things", {"objects": None, "containers": "objects", "by form": "containers", "jugs": "by form"})
    for label, kind in (("containers", RecordType.HIERARCHY), ("by form", RecordType.GUIDE_TERM)):
        things.concepts[uri("things", label)] = replace(things[uri("things", label)], type=kind)
    workspace.library.save(things)
    review = workspace.review("finds", "things")
    for statement in (("pots", "broad", "by form"), ("jug", "exact", "jugs"), ("pins", "broad", "objects")):
        review.record([deciding.resolve(review, *statement, Creator("Ada"))])

    pots, pins = overview.branches(review)
    assert (pots.stages, pots.landings) == ({"mapped": 2, "covered": 1}, {uri("things", "containers"): 2})
    assert pins.landings == {uri("things", "objects"): 1}
    assert overview.link_counts(review) == ({"broad": 2, "exact": 1}, {"concept": 2, "guide term": 1})
    assert overview.link_counts(review, pins.uri)[0] == {"broad": 1}
    behind = [each for each in review.source.concepts if overview.has_link(review, each, record_type="guide term")]
    assert behind == [pots.uri]
    (flat,) = overview.branches(review, pots.uri)
    assert flat == pots


def test_a_flat_list_is_one_branch(workspace):
    workspace.library.save(tree("finds", dict.fromkeys(["axe", "jug", "pin"])))
    workspace.library.save(tree("things", {"jugs": None}))
    assert [(each.uri, each.stages) for each in overview.branches(workspace.review("finds", "things"))] == [
        ("", {"open": 3})
    ]
