import pandas as pd
import pytest

from alignment import AlignmentError, Workspace
from alignment.matching.options import MatchOptions
from alignment.records.catalogue import values
from alignment.records.catalogue.table import ReadOptions
from alignment.tasks import importing as thesauri
from alignment.tasks import matching, vocabularies
from alignment.tasks.catalogue import importing
from alignment.thesaurus import sample
from tests.records.catalogue.museum import BRONZE, FIBULAE, ROWS, decide, reviewed, saved, take_terms
from tests.support import tree


def counts(vocabulary):
    return {vocabulary.label(uri): number for uri, number in vocabulary.counts.items()}


def test_each_different_value_is_a_term_with_its_count_and_a_few_rows(workspace, tmp_path):
    terms = take_terms(workspace, saved(tmp_path)).vocabulary
    assert list(counts(terms).items()) == [("fibula", 3), ("belt", 2), ("gizmo", 2), ("whatsit", 1)]
    assert importing.examples(workspace, "objects", terms.resolve("belt").uri) == [
        [("Inv. no", "003"), ("Title", "Two lines of title"), ("Material", "leather")],
        [("Inv. no", "004"), ("Title", "Set"), ("Material", "bronze")],
    ]
    assert counts(take_terms(workspace, saved(tmp_path), "material", "m").vocabulary) == {
        "bronze": 3,
        "iron": 2,
        "leather": 1,
    }


@pytest.mark.parametrize(
    ("cells", "terms"),
    [
        (["wood, iron", "iron", "glass, wood"], {"wood", "iron", "glass"}),
        (["bowl, sugar", "bowl, soup", "bowl"], {"bowl, sugar", "bowl, soup", "bowl"}),
        (["olla/ fondo", "olla"], {"olla/ fondo", "olla"}),
        (["jar (red; tall) | lid\nrope;", "?", "N/A"], {"jar (red; tall)", "lid", "rope"}),
        (["wire 0,5 mm, tin", "tin"], {"wire 0,5 mm", "tin"}),
        (["Maße", "Masse", "MASSE."], {"Maße", "Masse"}),
    ],
)
def test_a_cell_is_split_only_where_it_lists_values(workspace, tmp_path, cells, terms):
    path = saved(tmp_path, [["id", "Object name"], *enumerate(cells)])
    assert set(counts(take_terms(workspace, path).vocabulary)) == terms


def test_the_advice_on_a_comma_keeps_the_marks_that_are_in_use(workspace, tmp_path):
    path = saved(tmp_path, [["id", "Object name"], [1, "bowl, sugar"], [2, "bowl"], [3, "bowl | jug"], [4, "jug"]])
    (notice,) = take_terms(workspace, path).notices
    assert "type ; | ## , under" in notice.worded("page")


def test_a_doubtful_comma_is_told_and_the_users_choice_is_kept(workspace, tmp_path):
    path = saved(tmp_path, [["id", "Object name"], [1, "bowl, sugar"], [2, "bowl"]])
    assert [each.code for each in take_terms(workspace, path).notices] == ["values-kept-whole"]
    take_terms(workspace, path, marks=(",",))
    again = take_terms(workspace, path)
    assert counts(again.vocabulary) == {"bowl": 2, "sugar": 1} and not again.notices
    assert values.split("a; b\nc", ()) == ["a; b c"]


def test_next_months_export_asks_only_about_new_values(workspace, tmp_path):
    reviewed(workspace, tmp_path)
    rows = [
        ["Report of May"],
        [],
        ["Object Name", "No"],
        ["FIBULA", 1],
        ["FIBULA", 2],
        ["belts", 3],
        ["Object Name", "No"],
    ]
    again = take_terms(workspace, saved(tmp_path, rows, "may.csv"))
    review, terms = workspace.review("objects"), again.vocabulary
    assert [terms.label(uri) for uri in again.new] == ["belts"]
    assert counts(terms) == {"fibula": 2, "belts": 1, "belt": 0, "whatsit": 0}
    stages = {terms.label(uri): review.state(uri).stage for uri in terms.concepts}
    assert stages == {"fibula": "mapped", "belts": "open", "belt": "mapped", "whatsit": "no match"}
    back = take_terms(workspace, saved(tmp_path)).vocabulary
    assert back.resolve("gizmo").id == "gizmo" and counts(back)["belt"] == 2 and "belts" not in counts(back)
    assert workspace.review("objects").state(back.resolve("belt").uri).stage == "mapped"


def test_matching_stays_within_the_facet_until_that_is_changed(workspace, tmp_path):
    target = workspace.library.save(sample.target())
    path = saved(tmp_path, [["id", "Object name"], [1, "bronze fibula"]])
    take_terms(workspace, path, facet="Materials Facet")
    uri = next(iter(take_terms(workspace, path).vocabulary.concepts))

    def found():
        review = matching.match(workspace, "objects", options=MatchOptions(embeddings=False)).review
        return {target[each.target].id for each in review.candidates(uri)} & {BRONZE, FIBULAE}

    assert found() == {BRONZE}
    vocabularies.settings(workspace, "objects", facet="any")
    assert found() == {BRONZE, FIBULAE}


def test_what_cannot_be_meant_is_refused_and_nothing_is_lost(workspace, tmp_path):
    path = saved(tmp_path)
    workspace.library.save(sample.target())
    workspace.library.save(tree("mine", {"dress": None, "fibula": "dress"}))
    decide(workspace, "mine", "fibula", "exact", FIBULAE)
    for message, more in (
        ("no column “Objekt”. The columns are: Inv. no, Object name", {"column": "Objekt"}),
        ("no facet", {"facet": "stuff"}),
        ("thesaurus with decisions", {"name": "mine"}),
    ):
        with pytest.raises(AlignmentError, match=message):
            take_terms(workspace, path, **more)
    assert workspace.library.names() == ["mine"] and len(workspace.vocabulary("mine")) == 2


def test_a_catalogue_is_noticed_and_its_columns_are_suggested(workspace, tmp_path):
    path = saved(tmp_path, [*ROWS, *ROWS[1:3]])
    assert importing.repeats_terms(thesauri.preview(workspace, [path], "x"))
    levels = saved(tmp_path, [["level1", "level2"], ["dress", "belt"], ["dress", "pin"]], "levels.csv")
    assert not importing.repeats_terms(thesauri.preview(workspace, [levels], "x"))
    assert importing.suggested(workspace, importing.read([path], ReadOptions())) == [
        importing.Terms("Object name", "object-name", "objects"),
        importing.Terms("Material", "material", "materials"),
    ]


def test_the_command_makes_a_vocabulary_of_each_column_and_remembers_them(align, workspace, tmp_path):
    options = "--terms-in", "Object name=objects", "--terms-in", "Material", "--facet", "Material=materials"
    align("import", saved(tmp_path), "--name", "museum", "--lang", "en", *options)
    assert {x: workspace.vocabulary(x).settings.facet for x in workspace.library.names()} == {
        "objects": "",
        "museum-material": "materials",
    }
    june = saved(tmp_path, [*ROWS, ["008", "pin", "", "gold"]], "june.csv")
    assert "New since the last import: 1." in align("import", june, "--name", "objects").stdout


def test_dataframes_go_in_and_come_back_with_their_index_and_types(workspace):
    workspace.library.save(sample.target())
    work = Workspace()
    data = pd.DataFrame({"name": ["fibula", None, "fibula; pin"], "cm": [1.5, 2, None]}, index=[7, 7, 3])
    terms = work.import_catalogue("objects", data, "name", lang="en")
    assert terms[["label", "count"]].values.tolist() == [["fibula", 2], ["pin", 1]]
    work.decide("objects", "fibula", "exact", FIBULAE, by="Ada")
    enriched = work.enrich("objects", data)
    pd.testing.assert_frame_equal(enriched[["name", "cm"]], data)
    assert list(enriched.aat_state) == ["decided", "", "decided | open"] and len(data.columns) == 2
    pd.testing.assert_frame_equal(work.enrich("objects", enriched), enriched)


def test_a_vocabulary_that_groups_its_terms_or_links_them_is_no_catalogue(workspace, tmp_path):
    grouped = [["No", "Period", "Term"], ["1", "Roman", "Flavian"], ["2", "Roman", "Severan"], ["3", "Roman", "Late"]]
    linked = [["Term", "AAT"], *[["paper", "http://vocab.getty.edu/aat/300014109"]] * 3]
    for rows in (grouped, linked):
        assert not importing.repeats_terms(thesauri.preview(workspace, [saved(tmp_path, rows, "terms.csv")], "x"))
