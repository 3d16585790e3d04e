"""Files that other tools and people wrote."""

from collections import Counter

import pytest

from alignment.exchange.loading import reading
from alignment.model.concept import Concept, Label, Parent
from alignment.model.vocabulary import Vocabulary
from tests.exchange.cases import BEN, applied, links, planned

SHFA = {"close": 32, "exact": 13, "broad": 19}
COUNTS = {
    "alignment-api/LogMap-cmt-conference.rdf": {"exact": 11},
    "alignment-api/genres_iaml_itema3_valide.rdf": {"exact": 18, "reject": 46},
    "ariadne/Mapping-Template-d.xlsx": {"broad": 1, "close": 1, None: 1},
    "ariadne/SHFA-additional-20250404.csv": SHFA | {None: 1},
    "ariadne/SHFA-additional-20250404.json": SHFA,
    "ariadne/shfa-ariadne-aat-xlsx.xlsx": SHFA | {None: 1},
    "ariadne/vmt-two-records.json": {"close": 1, "broad": 1},
    "jskos/ddc-gnd-1.mapping.json": {"close": 1},
    "jskos/ddc-gnd-2.mapping.json": {None: 7},
    "jskos/etiras-stw-excerpt.ndjson": {"exact": 5, "broad": 5, "narrow": 5, "related": 5},
    "jskos/example1.annotation.json": {"problem": 1},
    "jskos/mappings-ddc.json": {None: 4, "close": 1, "related": 1},
    "s-match/result-SMatchDefault-cw.txt": {"exact": 5, "broad": 18, "narrow": 20},
    "s-match/result-SMatchDefaultMinimal-cw.txt": {"exact": 5, "broad": 2, "narrow": 1},
    "sssom/foodie-inc-2022-05-01.sssom.tsv": {"exact": 3, "none": 1, "broad": 1},
    "sssom/negated-basic7.sssom.tsv": {
        **{"exact": 13, "broad": 7, "close": 2, "narrow": 2, "related": 2},
        **{"reject": 3, None: 4},
    },
    "sssom/no_term_found.sssom.tsv": {"exact": 1, "none": 1},
    "sssom/review_date.sssom.tsv": {"exact": 1},
    "sssom/reviewer_agreement.sssom.tsv": {"exact": 3},
}


@pytest.mark.parametrize("name", COUNTS)
def test_each_sample_gives_its_own_relations(shared, name):
    statements = reading.read(shared / "mappings" / name).statements
    assert Counter("problem" if each.problem else each.verdict for each in statements) == COUNTS[name]


def loaded(workspace, path):
    """Into two vocabularies that hold just the concepts which the file names."""
    statements = reading.read(path).statements
    for side in ("source", "target"):
        named = {getattr(each, side): getattr(each, side + "_label") for each in statements if getattr(each, side)}
        workspace.library.save(Vocabulary(side, {uri: Concept(uri, (Label(text),)) for uri, text in named.items()}))
    review = workspace.review("source", "target")
    applied(planned(review, path, BEN))
    return review


def test_no_exact_match_beside_a_broad_one_keeps_the_link(shared, workspace):
    review = loaded(workspace, shared / "mappings/sssom/foodie-inc-2022-05-01.sssom.tsv")
    assert ("braeburn", "broad", "http://purl.obolibrary.org/obo/FOODON_00002473") in links(review)
    assert {each.creator.orcid for each in review.entries} == {"0000-0002-7356-1779"}


def test_a_reviewers_agreement_decides_what_is_recorded(shared, workspace):
    review = loaded(workspace, shared / "mappings/sssom/reviewer_agreement.sssom.tsv")
    assert [each.verdict for each in review.entries] == ["exact", "exact", "unsure", "reject"]


@pytest.mark.parametrize("flip", [False, True])
def test_s_match_points_the_way_its_trees_do(shared, workspace, flip):
    folder = shared / "mappings/s-match"
    for name in "cw":
        concepts, above = {}, []
        for number, line in enumerate((folder / f"{name}.txt").read_text().splitlines()):
            uri, above = f"http://example.org/{name}/{number}", above[: line.count("\t")]
            concepts[uri] = Concept(uri, (Label(line.strip()),), parents=tuple(map(Parent, above[-1:])))
            above.append(uri)
        workspace.library.save(Vocabulary(name, concepts))
    plan = planned(workspace.review("c", "w"), folder / "result-SMatchDefault-cw.txt", BEN, flip=flip)
    assert len(plan.decisions) == 43
    assert plan.steep > 30
    assert plan.looks_reversed == flip
