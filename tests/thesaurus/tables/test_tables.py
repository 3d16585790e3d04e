import csv
import io

import openpyxl
import pytest

from alignment.model.errors import AlignmentError, InputError
from alignment.thesaurus import importing, summary
from alignment.thesaurus.tables import grid, writing
from alignment.thesaurus.tables.recipe import Column, Recipe, SheetRecipe
from tests.thesaurus.samples import edges, read, texts, write

TREE = ["arms", "arms > épées", "cups > tall cups", "vessels", "vessels > cups", "vessels > jugs"]
LAYOUTS = {
    "full": "Level 1,Level 2,Level 3\nvessels,,\nvessels,cups,\nvessels,cups,tall cups\nvessels,jugs,\narms,épées,",
    "staircase": "N1,N2,N3\nvessels,,\n,cups,\n,,tall cups\n,jugs,\narms,,\n,épées,",
    "ditto": "1st order,2rd order,3rd ordre\nvessels,cups,tall cups\n,jugs,\narms,épées,",
    "categories": "Category,Subcategory,Term\nvessels,cups,tall cups\nvessels,,jugs\narms,,épées",
    "unknown headers": "Reich,Stamm,Art\nvessels,cups,\nvessels,cups,tall cups\nvessels,jugs,\narms,épées,",
    "parent ids": "id,term,parent\n3,tall cups,2.0\n1,vessels,0\n2,cups,1\n4,jugs,1\n05,arms,\n6,épées,5",
    "parent labels": "Term,Broder term\ncups,vessels\ntall cups,Cups\njugs,vessels\népées,arms",
    "parents without rows": "No.,Term,BT\n1,cups,vessels\n2,tall cups,cups\n3,jugs,vessels\n4,épées,arms",
    "entry terms": "Term,Preferred term,BT\nmugs,cups,\ncups,,vessels\ntall cups,,cups\njugs,,vessels\népées,,arms",
    "children": "Term,NT\nvessels,cups|jugs\ncups,tall cups\narms,épées",
    "codes": "Sign,Term\n1,vessels\n1.1,cups\n1.1.1,tall cups\n1.2,jugs\n2,arms\n2.1,épées",
    "depths": "Level,Term\n1,vessels\n2,cups\n3,tall cups\n2,jugs\n1,arms\n2,épées",
    "paths": "Term,Count\nvessels > cups > tall cups,1\nvessels > jugs,2\narms > épées,3",
    "slashes": "Term,Count\nvessels,1\nvessels/cups,1\nvessels/cups/tall cups,1\nvessels/jugs,2\narms/épées,3",
    "indented cells": "Term,Count\nvessels,1\n  cups,1\n    tall cups,1\n  jugs,2\narms,1\n  épées,3",
    "stellar": "concept_id, broader_id, preflabel\na,,vessels\nb,a,cups\nc, b, tall cups\nd,a,jugs\ne,,arms\nf,e,épées",
}


def saved_as(table, separator=",", encoding="utf-8", before="", end="\n", header=str, gaps=False):
    head, *rows = csv.reader(io.StringIO(table))
    rows = [each for row in rows for each in (row, [""] * len(row))] if gaps else rows
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=end).writerows([map(header, head), *rows])
    return (before + text.getvalue()).encode(encoding)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    "form",
    [
        {},
        {"separator": ";", "encoding": "cp1252", "end": "\r\n"},
        {"separator": "\t", "encoding": "utf-16"},
        {"separator": "|", "encoding": "mac_roman", "end": "\r"},
        {"encoding": "utf-8-sig", "header": str.upper, "gaps": True},
        {"before": "Our finds, as of May\n\n", "separator": ";"},
        {"before": "Our finds\n"},
        {"before": "sep=;\n", "separator": ";"},
    ],
    ids=str,
)
def test_every_layout_in_every_form_gives_the_same_tree(tmp_path, layout, form):
    (tmp_path / "t.csv").write_bytes(saved_as(LAYOUTS[layout], **form))
    assert edges(importing.read([tmp_path / "t.csv"], "v", "en").vocabulary) == TREE


@pytest.mark.parametrize(
    "content",
    [
        "vessels\n\tcups\n\t\ttall cups\n\tjugs\narms\n\tépées",
        "vessels\n  cups\n    tall cups\n  jugs\n\narms\n  épées",
        "- vessels\n  - cups\n    - tall cups\n  - jugs\n- arms\n  - épées",
        "vessels\n-cups\n--tall cups\n-jugs\narms\n-épées",
        "vessels\nNT: cups\nNT: jugs\n\ncups\nNT: tall cups\n\njugs\n\narms\n\népées\nBT: arms\n\ntall cups",
        "vessels\n  NT cups\n     jugs\ncups\n  NT tall cups\narms\népées\n  BT arms",
        "vessels,cups,\nvessels,cups,tall cups\nvessels,jugs,\narms,épées,",
    ],
)
def test_text_without_a_header(tmp_path, content):
    assert edges(read(tmp_path, content, "t.txt").vocabulary) == TREE


@pytest.mark.parametrize("header", ["", "Term\n", "Our list\n\nTerm\n"])
def test_a_plain_list_keeps_its_commas_and_quotes(tmp_path, header):
    terms = ['"Samian" ware', "axes, battle", "cups, tall", "jugs", 'nails 3" long']
    assert edges(read(tmp_path, header + "\n".join(terms), "t.txt").vocabulary) == terms


@pytest.mark.parametrize(
    ("encoding", "terms"),
    [
        ("cp1250", ["džbán", "meč", "přeslen"]),
        ("cp1251", ["амфора", "кувшин", "наконечник стрелы"]),
        ("cp1253", ["αμφορέας", "κύπελλο", "λύχνος"]),
        ("cp850", ["Gefäß", "Krüge", "Öllampe"]),
        ("utf-16-le", ["cup", "λύχνος"]),
    ],
)
def test_encodings(tmp_path, encoding, terms):
    path = write(tmp_path, "term\n" + "\n".join(terms), encoding=encoding)
    assert [row[0] for row in grid.read_sheets(path)[0].rows[1:]] == terms


def test_a_workbook_with_titles_merged_cells_and_other_sheets(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "Read me"
    book.active.append(["Kept by the finds department"])
    sheet = book.create_sheet("Terms")
    rows = [["Finds"], [], ["Level 1", "Level 2", "Shelf", "AAT"], ["vessels", "cups", 7, 300043202], [None, "jugs"]]
    for row in rows:
        sheet.append(row)
    sheet.merge_cells("A4:A5")
    book.save(tmp_path / "t.xlsx")
    reading = importing.read([tmp_path / "t.xlsx"], "v", "en")
    assert edges(reading.vocabulary) == ["vessels", "vessels > cups", "vessels > jugs"]
    cups = reading.vocabulary.resolve("cups")
    assert cups.columns == (("Shelf", "7"),)
    assert cups.links[0].uri == "http://vocab.getty.edu/aat/300043202"
    assert reading.vocabulary.places[cups.uri] == "sheet Terms, row 4"
    assert any("sheet Read me" in warning for warning in reading.warnings)


def test_tagged_entries_become_synonyms_and_translations(tmp_path):
    content = "espadas\nUF: gládios\nING: swords (UF blades, brands)\nNA: Longas\n\nsabres\nUSE: espadas\n"
    vocabulary = read(tmp_path, content, "t.txt", "pt").vocabulary
    (sword,) = vocabulary.concepts.values()
    assert texts(sword, "pref") == {("espadas", "pt"), ("swords", "en")}
    assert texts(sword, "alt") == {("gládios", "pt"), ("sabres", "pt"), ("blades", "en"), ("brands", "en")}


DEFC = """\
dc_class,dc_ID,1st order,2nd order,3rd order,2nd order @de,AT,RT,BT,skos:closeMatch,definition,source
,,finds material,,,,,,,,,
dc_material,1,finds material,stone,,Stein,rock; pebble,,,,A hard thing.,OREA
dc_material,2,finds material,stone,flint,,,(area) pit,area,,,
dc_material,3,finds material,other,,,,,,,,
dc_building,1,area,stone,,,,,,,,
dc_building,2,area,pit,,,,nowhere,,hole,,
dc_building,3,area,other,,,,,,,,
dc_building,4,,hole,post hole,,,,area,,,
"""


def test_the_defc_model(tmp_path):
    reading = read(tmp_path, DEFC, recipe=Recipe(keep_apart=("Other",)))
    vocabulary = reading.vocabulary
    assert len(vocabulary.find("other")) == 2
    stone, flint, pit, hole = map(vocabulary.resolve, ("stone", "flint", "pit", "hole"))
    assert {"area > stone", "finds material > stone", "area > flint", "area > hole"} <= set(edges(vocabulary))
    assert texts(stone, "pref") == {("stone", "en"), ("Stein", "de")}
    assert texts(stone, "alt") == {("rock", "en"), ("pebble", "en")}
    assert (flint.related, pit.links[0].uri) == ((pit.uri,), hole.uri)
    said = {each.value for each in vocabulary.statements if each.subject == stone.uri}
    assert said == {"dc_material/1", "dc_building/1", "OREA"}
    assert any(warning.startswith("cell H7: “nowhere”") for warning in reading.warnings)
    assert ("RT", "nowhere") in pit.columns


def test_links_to_the_aat_keep_the_relation_beside_them(tmp_path):
    vocabulary = read(tmp_path, "term,AAT,Relation\ncups,aat:300043202,skos:broadMatch\njugs,300045685,").vocabulary
    assert [x.relation for each in vocabulary.concepts.values() for x in each.links] == ["broad", "close"]


def test_a_mapping_spreadsheet_gives_its_terms_and_leaves_its_links_to_load(tmp_path):
    content = "level1,targetLabel,ID,matchlabel,sourceURI,targetURI\ncups,cups,300043202,rejected,urn:x:1,aat:300043202"
    reading = read(tmp_path, content)
    assert edges(reading.vocabulary) == ["cups"]
    assert reading.vocabulary["urn:x:1"].links == ()
    assert "align load finds" in reading.notices[0].worded("command")


def test_a_label_column_that_continues_the_levels_gives_them_their_language(tmp_path):
    content = "1st order,skos:prfLabel@ en,skos:prfLabel @de\nvessels,,Gefäße\nvessels,cups,Becher\nvessels,jugs,"
    vocabulary = read(tmp_path, content, lang="").vocabulary
    assert edges(vocabulary) == ["vessels", "vessels > cups", "vessels > jugs"]
    assert texts(vocabulary.resolve("vessels"), "pref") == {("vessels", "en"), ("Gefäße", "de")}


def test_merging_never_makes_a_cycle(tmp_path):
    vocabulary = read(tmp_path, "Level 1,Level 2,Level 3\na,b,a\nb,a,").vocabulary
    assert not any(
        uri in vocabulary.ancestors(parent.uri) for uri in vocabulary.concepts for parent in vocabulary.parents(uri)
    )


def test_ids_tell_namesakes_apart_and_join_languages(tmp_path):
    content = "id,term,language\n1,bow,en\n2,bow,en\n1,arco,it\n2,sword,en"
    reading = read(tmp_path, content)
    assert sorted(map(sorted, (texts(x, "pref") for x in reading.vocabulary.concepts.values()))) == [
        [("arco", "it"), ("bow", "en")],
        [("bow", "en")],
        [("sword", "en")],
    ]
    assert reading.warnings[0].startswith("row 5: the id 2 belongs to “bow”")


def test_files_are_joined_on_ids_unless_each_numbers_its_own(tmp_path):
    english = write(tmp_path, "id,label@en\n1,cup\n2,jug", "a.csv")
    german = write(tmp_path, "id,label@de\n1,Becher\n2,Krug", "b.csv")
    other = write(tmp_path, "id,label@en,parent\n1,arms,\n2,axe,1", "c.csv")
    assert len(importing.read([english, german], "v").vocabulary) == 2
    assert edges(importing.read([english, other], "v").vocabulary) == ["arms", "arms > axe", "cup", "jug"]


def test_no_row_is_dropped_in_silence(tmp_path):
    reading = read(tmp_path, "id,term,note\n1,cup,\n2,,lost\n,,stray\nid,term,note\n3,jug,")
    assert edges(reading.vocabulary) == ["cup", "jug"]
    assert sorted(warning.partition(":")[0] for warning in reading.warnings) == ["row 3", "row 4", "row 5"]


def test_an_ambiguous_table_says_what_to_pass(tmp_path):
    content = "Ours,Theirs\ncup,beaker\njug,ewer"
    with pytest.raises(InputError, match=r"(?s)Which column.*'Ours': 'label'.*“cup”.*'Theirs': 'label'.*“beaker”"):
        read(tmp_path, content)
    recipe = Recipe(sheets=(SheetRecipe(columns={"ours": Column("label"), "B": Column.parse("synonym@de")}),))
    assert texts(read(tmp_path, content, recipe=recipe).vocabulary.resolve("cup"), "alt") == {("beaker", "de")}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'term,note\ncup,"open\njug,x\n', "line 2: a quotation mark"),
        (b"PK\x03\x04cut short", "not a readable workbook"),
        (b"term,note\n", "no row is a concept"),
        (b",,\n,,\n", "empty"),
        (b"term\ncup\0", "line 2: there is a zero byte"),
    ],
)
def test_refusals_name_the_cause(tmp_path, content, message):
    (tmp_path / "t.csv").write_bytes(content)
    with pytest.raises(InputError, match=message):
        importing.read([tmp_path / "t.csv"], "v", "en")


def test_written_cells_stay_text(tmp_path):
    rows = [["a", "b"], ["=1+1", "007"], ["'=x", " -a\r\nb"], ["<r>&</r>", "_x000D_ \x01"], ["@sum", "1e5"]]
    writing.write_csv(tmp_path / "t.csv", rows)
    writing.write_xlsx(tmp_path / "t.xlsx", {"a & b": rows})
    assert [grid.read_sheets(tmp_path / name)[0].rows for name in ("t.csv", "t.xlsx")] == [rows, rows]
    assert "\n'=1+1" in (tmp_path / "t.csv").read_text(encoding="utf-8")
    cell = openpyxl.load_workbook(tmp_path / "t.xlsx")["a & b"]["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    with pytest.raises(AlignmentError, match="Row 1 of sheet long"):
        writing.write_xlsx(tmp_path / "t.xlsx", {"long": [["x" * 40_000]]})


@pytest.mark.parametrize(
    ("pattern", "concepts", "roots", "collections"),
    [
        ("tables/iccd/*.xlsx", 41, 36, 0),
        ("tables/nomenclature/*.csv", 14_921 + 14_384 + 55, 7 + 13 + 15, 0),
        ("tables/opentheso/sampleCSV.csv", 8, 4, 2),
        ("tables/opentheso/exemple*.csv", 4, 1, 3),
        ("tables/opentheso/listCsv.csv", 4, 1, 0),
        ("tables/opentheso/listCsv_withoutUri.csv", 4, 4, 0),
        ("tables/opentheso/structuredList.csv", 12, 2, 0),
        ("tables/pactols/Chronologie.csv", 535, 4, 0),
        ("tables/pactols/processus_naturels.csv", 103, 1, 5),
        ("tables/silknow/*.csv", 666, None, 0),
        ("tables/stellar/test_skos_concepts.csv", 2, 2, 0),
        ("tables/stellar/silchester*.csv", 51, 51, 0),
        ("tables/tematres/tabela*.txt", 1335, 9, 0),
        ("tables/tematres/tbci*.txt", 1101, None, 0),
        ("tables/weltmuseum/*Thesaurus.xlsx", 3157, 1, 0),
        ("tables/xls2rdf/01*/*.xlsx", 8, 6, 0),
        ("tables/xls2rdf/02*/*.xlsx", 8, 6, 0),
        ("tables/xls2rdf/03*/*.xlsx", 7, 7, 0),
        ("tables/xls2rdf/05*/*.xlsx", 7, 7, 1),
        ("tables/xls2rdf/06*/*.xlsx", 7, 7, 1),
        ("tables/xls2rdf/08*/*.xlsx", 9, 3, 0),
    ],
)
def test_real_tables_give_their_documented_counts(shared, pattern, concepts, roots, collections):
    vocabulary = importing.read(sorted(shared.glob(pattern)), "v").vocabulary
    assert (len(vocabulary), len(vocabulary.collections)) == (concepts, collections)
    assert roots in (None, sum(not each.parents for each in vocabulary.concepts.values()))


def test_the_defc_workbook(shared):
    reading = importing.read([shared / "tables/defc/DEFC_app_thesaurus_v04.ods"], "defc")
    assert {"settlement > building", "floor > wooden floor", "raw material > stone"} <= set(edges(reading.vocabulary))
    assert any(warning.startswith("sheet Research Event, cell N3:") for warning in reading.warnings)
    assert sum(each.value.endswith("#ConceptScheme") for each in reading.vocabulary.statements) == 6
    assert "Skos: prfLabel @gr=label@el" in summary.roles(reading.tables[0])


def test_frequencies_are_use_counts_and_repeats_add_up(tmp_path):
    vocabulary = read(tmp_path, "Term;AnzahlvonTerm\nPfeil;1.200\nSpeer;7\nPfeil;3\nAxt;").vocabulary
    assert {vocabulary.label(uri): uses for uri, uses in vocabulary.counts.items()} == {"Pfeil": 1203, "Speer": 7}


def test_the_weltmuseum_list_of_names(shared):
    vocabulary = importing.read(list(shared.glob("tables/weltmuseum/*Haeufigkeit.xlsx")), "v", "de").vocabulary
    assert len(vocabulary.roots) == len(vocabulary) == len(vocabulary.counts) > 41_900
    assert sum(vocabulary.counts.values()) == 198_615
