"""Roles from what the cells support: invented exports, questions, warnings, and recipes of version 1."""

import zipfile

import openpyxl
import pytest

from alignment.model.concept import Concept, Label
from alignment.model.errors import InputError
from alignment.model.vocabulary import Vocabulary
from alignment.thesaurus import importing, summary
from alignment.thesaurus.tables import recipe as recipes
from alignment.thesaurus.tables.questions import UnclearTable
from alignment.thesaurus.tables.recipe import Column, Recipe, SheetRecipe
from tests.thesaurus.samples import edges, read, texts, write

EXPORTS = {
    "a row for each label, and codes": (
        "TermMasterID,TermID,Term,TermType,CN\n10,100,vessels,Descriptor,AAA\n"
        "10,101,containers,Alternate,AAA\n11,102,cups,Descriptor,AAA.AAB\n11,103,mugs,Used For,AAA.AAB\n"
        "12,104,jugs,Descriptor,AAA.AAC",
        "vessels, vessels > cups, vessels > jugs",
    ),
    "a parent's id beside its label": (
        "irn,TgtTerm,TgtBroaderTermRef.irn,TgtBroaderTermRef.TgtTerm,TgtUseFor\n501,vessels,,,\n"
        "502,cups,501,vessels,mugs\n503,jugs,501,vessels,ewers|pitchers\n504,tall cups,502,cups,",
        "cups > tall cups, vessels, vessels > cups, vessels > jugs",
    ),
    "a translation on a row of its own": (
        "legacyId,parentId,name,culture,scopeNote,otherFormsOfName\n1,,Vessels,en,,\n"
        "2,1,Cups,en,For drinking.,Mugs|Beakers\n3,1,Jugs,en,,\n2,,Tasses,fr,,",
        "Vessels, Vessels > Cups, Vessels > Jugs",
    ),
    "ids that are words": (
        "idno,parent_idno,name_singular,name_plural,rank,is_enabled\nvessels,,vessel,vessels,1,1\n"
        "cups,vessels,cup,cups,2,1\ntall_cups,cups,tall cup,tall cups,3,1\njugs,vessels,jug,jugs,4,1",
        "cup > tall cup, vessel, vessel > cup, vessel > jug",
    ),
    "the AAT's label under a better header": (
        "Classification,Count,AAT Preferred Term,AAT URL,Notes\n"
        "Painting,120,paintings,http://www.getty.edu/vow/AATFullDisplay?subjectid=300033618,\n"
        "Drawing,80,drawings,http://www.getty.edu/vow/AATFullDisplay?subjectid=300033973,check\n"
        "Cigar box,1,,,no match",
        "Cigar box, Drawing, Painting",
    ),
    "parents and children only": (
        "Parent,Child\nvessels,cups\nvessels,jugs\ncups,tall cups",
        "cups > tall cups, vessels, vessels > cups, vessels > jugs",
    ),
    "a row for each parent": (
        "item,itemLabel,broader,broaderLabel\nhttp://x.org/1,vessels,,\n"
        "http://x.org/2,cups,http://x.org/1,vessels\nhttp://x.org/3,jugs,http://x.org/1,vessels\n"
        "http://x.org/3,jugs,http://x.org/4,pourers\nhttp://x.org/4,pourers,,",
        "pourers, pourers > jugs, vessels, vessels > cups, vessels > jugs",
    ),
    "triples": (
        "subject,predicate,object\nex:1,skos:prefLabel,vessels\nex:2,skos:prefLabel,cups\n"
        "ex:2,skos:altLabel,mugs\nex:2,skos:broader,ex:1\nex:3,skos:prefLabel,jugs\nex:3,skos:broader,ex:1\n"
        "ex:3,skos:definition,For pouring.",
        "vessels, vessels > cups, vessels > jugs",
    ),
    "use and used for, in Dutch": (
        "nummer;term;bredere term;gebruikt voor;gebruik;termsoort\n1;vaatwerk;;;;objectnaam\n"
        "2;beker;vaatwerk;kroes;;objectnaam\n3;kroes;;;beker;objectnaam\n4;kan;vaatwerk;;;objectnaam",
        "vaatwerk, vaatwerk > beker, vaatwerk > kan",
    ),
    "paths of ids": (
        "id,name,path\n7,vessels,/7/\n9,cups,/7/9/\n12,tall cups,/7/9/12/\n15,jugs,/7/15/",
        "cups > tall cups, vessels, vessels > cups, vessels > jugs",
    ),
    "codes filled up with zeros": (
        "Code,Name\n100,Vessels\n110,Cups\n111,Tall cups\n120,Jugs\n200,Arms\n210,Swords",
        "Arms, Arms > Swords, Cups > Tall cups, Vessels, Vessels > Cups, Vessels > Jugs",
    ),
    "levels with ids": (
        "L1 id,L1 name,L2 id,L2 name\n1,vessels,11,cups\n1,vessels,12,jugs\n2,arms,21,swords\n2,arms,22,axes",
        "arms, arms > axes, arms > swords, vessels, vessels > cups, vessels > jugs",
    ),
    "a grandparent beside the parent": (
        "Term,Parent 1,Parent 2\nvessels,,\ncups,vessels,\ntall cups,cups,vessels\njugs,vessels,",
        "cups > tall cups, vessels, vessels > cups, vessels > jugs",
    ),
    "non-preferred rows": (
        "ID,Term,Status,Preferred ID,Parent ID\n1,vessels,preferred,,\n2,cups,preferred,,1\n"
        "3,mugs,non-preferred,2,\n4,jugs,preferred,,1",
        "vessels, vessels > cups, vessels > jugs",
    ),
    "Russian headers": (
        "Код;Наименование;Код родителя;Примечание\n1;Сосуды;;\n2;Чаши;1;\n3;Кувшины;1;Для воды\n4;Пиалы;2;",
        "Сосуды, Сосуды > Кувшины, Сосуды > Чаши, Чаши > Пиалы",
    ),
}


def given(**roles):
    return Recipe(sheets=(SheetRecipe(columns={header: Column.parse(role) for header, role in roles.items()}),))


@pytest.mark.parametrize("kind", EXPORTS)
def test_invented_exports(tmp_path, kind):
    content, tree = EXPORTS[kind]
    reading = read(tmp_path, content)
    assert ", ".join(edges(reading.vocabulary)) == tree
    recipes.save(reading.recipe, tmp_path / "r.toml")
    assert ", ".join(edges(read(tmp_path, content, recipe=recipes.load(tmp_path / "r.toml")).vocabulary)) == tree


def test_rows_that_the_headed_levels_leave_alike_lie_deeper(tmp_path):
    content = "Category,Class,Primary Term,Secondary Term\ntools,food,cup,\ntools,food,cup,tea cup\ntools,food,mug,"
    assert "cup > tea cup" in edges(read(tmp_path, content).vocabulary)


def test_the_aats_labels_are_no_synonyms(tmp_path):
    vocabulary = read(tmp_path, "Medium,AAT id,AAT label\noil,300015050,oil paint\nink,300015012,inks").vocabulary
    assert [label.text for each in vocabulary.concepts.values() for label in each.labels] == ["oil", "ink"]


def test_the_aat_itself_shows_which_column_holds_its_labels(tmp_path):
    labels = {"300210002": "belts", "300045998": "earrings", "300043202": "cups"}
    uris = {f"http://vocab.getty.edu/aat/{key}": text for key, text in labels.items()}
    aat = Vocabulary("aat", {uri: Concept(uri, (Label(text, "en"),)) for uri, text in uris.items()})
    path = write(tmp_path, "Xq,Xw,Xz\nbelts,300210002,girdle\nearrings,300045998,ear drop\ncups,300043202,tazza")
    assert edges(importing.read([path], "v", "en", target=lambda: aat).vocabulary) == ["ear drop", "girdle", "tazza"]
    with pytest.raises(UnclearTable):
        importing.read([path], "v", "en")


def test_aat_ids_in_place_of_ids_are_links_too(tmp_path):
    vocabulary = read(tmp_path, "id,label,parent\n300193015,vessels,\n300043202,cups,300193015").vocabulary
    assert (edges(vocabulary), summary.aat_links(vocabulary)) == (["vessels", "vessels > cups"], 2)


def test_two_keys_that_fit_equally_are_a_question_that_shows_both(tmp_path):
    content = "Term,Xq,Xw,Parent\narms,1,2,\nvessels,2,1,\ncups,3,4,2\naxes,4,3,1"
    with pytest.raises(UnclearTable) as asked:
        read(tmp_path, content)
    said = asked.value.worded("command")
    assert all(part in said for part in ('"Xq=id"', '"Xw=id"', "“vessels > cups”", "“arms > cups”"))
    assert "--column" not in asked.value.worded("page")
    assert "vessels > cups" in edges(read(tmp_path, content, recipe=given(Xq="id")).vocabulary)
    assert "arms > cups" in edges(read(tmp_path, content, recipe=given(Parent="parent[Xw]")).vocabulary)


@pytest.mark.parametrize(
    ("content", "code", "role"),
    [
        ("Term,Xq\ncup,\nmug,cup\njug,\naxe,\nsaw,", "column-may-be-references", "parent"),
        ("Term,Xq\ncup,beaker\njug,\naxe,hatchet", "column-may-be-synonyms", "synonym"),
        ("Term,Xq\ncup,http://www.wikidata.org/entity/Q81727\njug,", "column-may-be-links", "close-match"),
        ("Term,Xq\ncup,vessels\naxe,tools\njug,vessels\nsaw,tools", "column-may-be-groups", "level"),
        ("Term,Xq\ncrane,A17\nheron,B4\ncrane,C9", "column-may-be-id", "id"),
        ("Term,Elternteil\ncup,V1\njug,V1", "column-may-be-hierarchy", "parent"),
    ],
)
def test_a_kept_column_that_looks_like_more_is_named_until_it_gets_a_role(tmp_path, content, code, role):
    header = content.split()[0].split(",")[1]
    first = read(tmp_path, content)
    for reading in (first, read(tmp_path, content, recipe=first.recipe)):
        (notice,) = (each for each in reading.notices if each.code == code)
        assert f'--column "{header}={role}"' in notice.worded("command")
    assert code not in [each.code for each in read(tmp_path, content, recipe=given(**{header: "keep"})).notices]


def test_inverted_terms_are_no_paths_unless_the_user_says_so(tmp_path):
    content = "Term;Shelf\naxes;1\naxes, socketed;1\naxes, winged;1"
    reading = read(tmp_path, content)
    assert edges(reading.vocabulary) == ["axes", "axes, socketed", "axes, winged"]
    (notice,) = reading.notices
    assert "axes > winged" in edges(read(tmp_path, content, recipe=given(Term=notice.facts["role"])).vocabulary)


@pytest.mark.parametrize("headers", ["Category,Subcategory,Xz", "Xq,Xw,Xz"])
def test_one_level_that_the_user_names_resets_no_other(tmp_path, headers):
    content = f"{headers}\nvessels,,\nvessels,cups,\nvessels,cups,tall cups\nvessels,jugs,"
    tree = edges(read(tmp_path, content, recipe=given(Xz="level")).vocabulary)
    assert tree == ["cups > tall cups", "vessels", "vessels > cups", "vessels > jugs"]


def test_joined_tables_in_a_zip_whose_keys_both_count_from_one(tmp_path):
    with zipfile.ZipFile(tmp_path / "t.zip", "w") as archive:
        archive.writestr("export/terms.csv", "term_no,term\n1,jugs\n2,cups\n3,vessels\n4,arms")
        archive.writestr("export/nodes.csv", "node_id,term,parent_node\n1,vessels,\n2,jugs,1\n3,cups,1\n4,arms,")
        archive.writestr("export/synonyms.csv", "term_no,text\n1,ewers\n1,pitchers\n2,mugs")
        archive.writestr("export/version.csv", "number,date\n20,2017-02-13")
        archive.writestr("__MACOSX/._terms.csv", b"\0\5\0")
    reading = importing.read([tmp_path / "t.zip"], "v", "en")
    assert edges(reading.vocabulary) == ["arms", "vessels", "vessels > cups", "vessels > jugs"]
    assert texts(reading.vocabulary.resolve("jugs"), "alt") == {("ewers", "en"), ("pitchers", "en")}
    assert [(each.code, each.place) for each in reading.notices] == [("table-not-joined", "sheet version")]


def test_a_template_with_sheets_of_other_things(tmp_path):
    book = openpyxl.Workbook()
    sheets = {
        "About": [["Our template"], [], ["Version", "first"], ["Contact", "Ada Lovelace"]],
        "Concepts": [["IRI*", "Preferred Label*", "Children IRIs"], ["ex:1", "vessels", "ex:2"], ["ex:2", "cups"]],
        "Groups": [["Group IRI", "Preferred Label", "Members IRIs"], ["ex:g", "tableware", "ex:1, ex:2"]],
        "Prefixes": [["Prefix", "Namespace"], ["ex", "https://museum.example/"]],
    }
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "t.xlsx")
    first = importing.read([tmp_path / "t.xlsx"], "v", "en")
    for reading in (first, importing.read([tmp_path / "t.xlsx"], "v", recipe=first.recipe)):
        assert edges(reading.vocabulary) == ["vessels", "vessels > cups"]
        assert reading.vocabulary.collections[0].members == ("https://museum.example/1", "https://museum.example/2")


@pytest.mark.parametrize(
    ("content", "tree", "told"),
    [
        ("Term,Übergeordnet,Nr,Xq\nGefäß,,11,a\nKrug,11,12,b", ["Gefäß", "Krug"], True),
        ("Level 1,Level 2\nvessels,-\nvessels,cup", ["vessels", "vessels > -", "vessels > cup"], False),
        ("axes, socketed\naxes, winged", ["axes", "axes > socketed", "axes > winged"], False),
    ],
)
def test_a_recipe_of_version_1_reads_as_before_also_once_it_is_saved_again(tmp_path, content, tree, told):
    path = write(tmp_path, 'format = "alignment recipe"\nversion = 1\n[[sheets]]\nname = "terms"\n', "r.toml")
    for _ in range(2):
        reading = read(tmp_path, content, recipe=recipes.load(path))
        assert edges(reading.vocabulary) == tree
        assert ("earlier-recipe" in [each.code for each in reading.notices]) == told
        recipes.save(reading.recipe, path)
    assert edges(read(tmp_path, content).vocabulary) != tree


def test_a_pdf_is_no_table(tmp_path):
    with pytest.raises(InputError, match="this is a PDF document"):
        read(tmp_path, "%PDF-1.4\n1 0 obj\n<< /Type /Catalog >>\nendobj\n", "terms.csv")


def test_a_row_of_totals_is_no_term(tmp_path):
    reading = read(tmp_path, "Term,Count\ncup,3\njug,4\nGrand Total,7")
    assert (sum(reading.vocabulary.counts.values()), [x.code for x in reading.notices]) == (7, ["total-row-skipped"])


def test_an_id_that_another_program_respelled_adds_no_term(tmp_path):
    content = "id,term,relation,id2,term2\n2,cups,BT,1.0,vessels\n3,jugs,BT,1.0,vessels\n1,vessels,NT,2.0,cups"
    assert edges(read(tmp_path, content).vocabulary) == ["vessels", "vessels > cups", "vessels > jugs"]


def test_columns_of_neighbours_may_be_no_hierarchy(tmp_path):
    content = "key,term,before,after\n10,stone,,20\n20,copper,10,50\n30,bronze,10,40\n40,iron,30,50\n50,steel,20,"
    with pytest.raises(UnclearTable) as raised:
        read(tmp_path, content)
    assert ["bronze", "copper", "iron", "steel", "stone"] in [edges(x.vocabulary) for x in raised.value.alternatives]
