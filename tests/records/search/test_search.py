from dataclasses import replace

import pytest

from alignment.model.concept import LinkKind, Parent
from alignment.model.decision import Decision, Verdict
from alignment.model.errors import NotFoundError
from alignment.records.search import adding
from alignment.records.search.collections import CollectionStore
from alignment.records.search.searching import Query
from alignment.records.search.spine import Switches
from alignment.review.inheritance import rules
from alignment.tasks.records import collections
from alignment.tasks.records.collections import search
from alignment.tasks.review import groups, rulings
from tests.records.cases import ADA, decide, vocabulary, write
from tests.records.spines import IDS, museum
from tests.support import uri

STRICT = Switches(parts=False, close=False)
JUGS = {"jugs", "wine jugs", "old jugs", "brocca", "brocca trilobata", "lagynos", "brocca di bronzo"}


@pytest.fixture
def found(workspace, tmp_path):
    museum(workspace, tmp_path)
    return lambda *query, **more: {hit.id for hit in search(workspace, Query(*query, **more)).hits}


def test_each_switch_adds_just_its_links(found):
    assert found("jugs", STRICT) == JUGS
    assert found("jugs", replace(STRICT, parts=True)) - JUGS == {"spouts", "ansa di brocca", "brocca/ ignota"}
    assert found("jugs", replace(STRICT, close=True)) - JUGS == {"boccale"}
    assert found("jugs", replace(STRICT, related=True)) - JUGS == {"tappo"}
    assert found("cups", Switches(related=True)) == {"cups", "saucers"}
    assert found("bronze") == {"brocca di bronzo"}


def test_a_broad_link_is_followed_only_in_its_true_direction(found):
    assert found("lagynos") == {"lagynos"}
    assert found("wine jugs") == {"wine jugs"}
    assert "stoviglia" not in found("vessels", Switches(related=True))
    assert found("stoviglia", STRICT) == {"stoviglia", *JUGS}


def test_a_query_in_any_language_or_as_an_id(found, workspace):
    for text in ("Jug", "kannen", IDS["jugs"][-9:], IDS["old jugs"]):
        assert found(text, STRICT, languages=["nl"]) == JUGS
    assert found("Brocca", STRICT) == JUGS | {"brocca finta"}
    assert found("MISTERO") == {"mistero"}
    assert found("zzyzx'; --") == set()
    with pytest.raises(NotFoundError, match="399999999 is not in"):
        found("399999999")


def test_each_record_says_how_it_was_found_and_the_surest_come_first(found, workspace):
    hits = search(workspace, Query("vessels")).hits
    assert (hits[0].id, hits[0].explanation) == ("vessels", "Indexed with “vessels”.")
    assert {hit.id: hit.explanation for hit in hits}["ansa di brocca"] == (
        "Indexed with “ansa di brocca”, which is a part of “brocca”, which means the same as “jugs”, "
        "which is a kind of “vessels”."
    )
    assert [hit.id for hit in search(workspace, Query("vessels", start=2, limit=3)).hits] == [
        hit.id for hit in hits[2:5]
    ]


def test_a_facet_counts_what_choosing_it_gives(found, workspace):
    answer = search(workspace, Query("vessels", STRICT))
    assert answer.collections == {"finds": 4, "works": 5}
    assert [(each.label, each.records) for each in answer.narrower] == [("jugs", 7), ("cups", 1)]
    assert [(each.label, each.records) for each in answer.hierarchies] == [("Containers", 9), ("Materials", 1)]
    for facet in (each for hierarchy in answer.hierarchies for each in (hierarchy, *hierarchy.concepts)):
        assert len(found("vessels", STRICT, within=[facet.uri])) == facet.records
    assert found("vessels", STRICT, collections=["finds"], within=["Materials"]) == {"brocca di bronzo"}


def test_decisions_and_collections_count_at_once(found, workspace, tmp_path):
    assert "brocca trilobata" in found("jugs")
    review = workspace.review("ra")
    rulings.rule(review, rules.Ruling.STOP, [(uri("ra", "brocca trilobata"), None)], ADA)
    decide(workspace, "ra", "lagynos", "reject", "jugs")
    CollectionStore(workspace.folder).remove("works")
    assert found("jugs", STRICT) == {"brocca", "brocca di bronzo"}


def test_an_unmapped_term_is_found_by_its_spelling_only_in_its_own_language(found, workspace, tmp_path):
    for lang in ("en", "de"):
        table = write(tmp_path, "list.csv", f"id;term\n{lang};Cup")
        collections.add(workspace, lang, [table], adding.Options(language=lang))
    hits = {hit.id: hit.explanation for hit in search(workspace, Query("vessels")).hits}
    assert "has no mapping, but is spelled like “cups”" in hits["en"]
    assert "de" not in hits


@pytest.mark.parametrize(("transitive", "expected"), [(True, ["d1", "d2", "d4"]), (False, ["d1", "d2"])])
def test_the_documents_about_italy(workspace, tmp_path, transitive, expected):
    """Maltese and Farazi, section 3. A part-of link that is not transitive is a related link."""
    university, trento = "University of Trento", uri("places", "Trento")
    concepts = {
        **{"country": None, "Italy": ("country", LinkKind.INSTANCE), "Trento": ("Italy", LinkKind.PART)},
        **{"organization": None, "FBK": "organization", university: "organization"},
    }
    parents = (Parent(uri("places", "organization")), *[Parent(trento, LinkKind.PART)] * transitive)
    related = (uri("places", "FBK"), *[trento] * (not transitive))
    workspace.library.save(vocabulary("places", concepts, parents={university: parents}, related={university: related}))
    collections.add(
        workspace, "papers", [write(tmp_path, "d.csv", f"id,about\nd1,Italy\nd2,Trento\nd3,FBK\nd4,{university}")]
    )

    def about(text, switches):
        return [hit.id for hit in search(workspace, Query(text, switches), "places").hits]

    assert about("Italy", Switches()) == about("country", Switches()) == expected
    assert about("country", Switches(parts=False)) == ["d1"]
    assert about("Italy", Switches(related=True)) == ["d1", "d2", "d4", *["d3"] * transitive]


def test_a_link_derived_from_a_group_finds_records_and_an_unsure_term_inherits_none(found, workspace, tmp_path):
    workspace.library.save(vocabulary("names", dict.fromkeys(["cup", "silver cup"]), "en"))
    collections.add(workspace, "list", [write(tmp_path, "list.csv", "id,term\nC1,silver cup")])
    assert "C1" not in found("cups")
    groups.confirm_named(workspace.review("names"), "cup", "exact", ["cups"], ADA)
    assert "C1" in found("cups")
    unsure = Decision(uri("ra", "brocca trilobata"), Verdict.UNSURE, None, ADA)
    workspace.review("ra").record([unsure])
    assert "brocca trilobata" not in found("jugs")
