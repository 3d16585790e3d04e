import pytest

from alignment.model.errors import InputError
from alignment.tasks import vocabularies
from alignment.thesaurus import importing, publishing
from alignment.thesaurus.tables.recipe import Column, Recipe, SheetRecipe
from tests.thesaurus.samples import ICCD, PREFIXES, edges, texts, write

FIRST = """\
Level 1,Level 2,Note
vessels,amphorra,
vessels,jugs,For pouring wine and water at table
vessels,Dressel 1,
arms,swords,
arms,axes,
"""


@pytest.fixture
def load(workspace, tmp_path):
    def run(content, name="terms.csv", lang="en", **options):
        return importing.import_files(workspace.library, [write(tmp_path, content, name)], "finds", lang, **options)

    return run


def uris(reading):
    return {reading.vocabulary.label(uri): uri for uri in reading.vocabulary.concepts}


def test_uris_survive_additions_moves_and_corrections(load):
    before = uris(load(FIRST))
    second = load("""\
Level 1,Level 2,Note
weapons,swords,
weapons,axes,
vessels,cups,
vessels,amphora,
vessels,Dressel 2,
tableware,pitchers,For pouring wine and water at table
""")
    after = uris(second)
    same = {"weapons": "arms", "amphora": "amphorra", "swords": "swords", "vessels": "vessels"}
    assert {new: after[new] for new in same} == {new: before[old] for new, old in same.items()}
    assert after["Dressel 2"] not in before.values()
    assert second.changes.summary() == "4 added, 2 removed, 2 renamed"
    assert "renamed: amphorra → amphora" in second.changes.lines()


def test_a_uri_never_passes_to_another_term_and_returns_with_its_own(load):
    first = uris(load("term\ncolour\njug"))
    second = uris(load("term\ncolor\njug"))
    load("term\njug")
    assert uris(load("term\njug\ncolour"))["colour"] == first["colour"]
    assert uris(load("term\njug\ncolour\ncolor"))["color"] == second["color"] != first["colour"]


def test_a_new_namesake_does_not_take_the_old_uri(load):
    first = load("Level 1,Level 2\narms,bow", corrections=Recipe(repeated="apart")).vocabulary.resolve("bow").uri
    second = load("Level 1,Level 2\nships,bow\narms,bow").vocabulary
    assert len(second.find("bow")) == 2
    assert second.label(second[first].parents[0].uri) == "arms"


def test_an_id_holds_unless_its_term_stands_elsewhere(load):
    before = uris(load("id,term\nA,cup\nB,jug"))
    after = uris(load("id,term\nB,ewer\nA,beaker\nC,cup"))
    assert (after["cup"], after["ewer"]) == (before["cup"], before["jug"])


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("id,term\n1,cup\n2,jug\n3,sword", "id,term\n1,axe\n2,cup\n3,jug\n4,sword"),
        ("code,term\n1,cup\n1.1,jug\n1.2,sword", "code,term\n1,cup\n1.1,axe\n1.2,jug\n1.3,sword"),
    ],
)
def test_renumbered_rows_keep_their_uris(load, first, second):
    before, after = uris(load(first)), uris(load(second))
    assert before.items() < after.items()
    assert after["axe"] not in before.values()
    assert uris(load(second)) == after


def test_parts_follow_their_renamed_whole(load):
    before, after = uris(load(ICCD, lang="it")), uris(load(ICCD.replace(";cintura;", ";cinturone;"), lang="it"))
    assert after["borchia di cinturone"] == before["borchia di cintura"]
    assert set(after.values()) == set(before.values())


@pytest.mark.parametrize("suffix", [".ttl", ".xlsx", ".csv"])
def test_a_published_copy_comes_back_under_the_stored_uris(workspace, load, tmp_path, suffix):
    first = load(FIRST)
    publishing.publish(
        vocabularies.settings(workspace, "finds", base_uri="https://museum.example/t").vocabulary,
        tmp_path / f"o{suffix}",
    )
    again = importing.import_files(workspace.library, [tmp_path / f"o{suffix}"], "finds")
    assert uris(again) == uris(first)
    assert not again.changes


def test_the_recipe_is_reused_for_a_renamed_and_extended_file(workspace, load):
    roles = {"Ours": Column("label"), "Theirs": Column("synonym", "de")}
    load("Ours,Theirs\ncup,Becher\njug,Krug", corrections=Recipe(sheets=(SheetRecipe(columns=roles),)))
    assert 'Theirs = "synonym@de"' in workspace.library.recipe_path("finds").read_text(encoding="utf-8")
    again = load("Second edition\n\nTheirs,Parent,Ours\nBecher,,cup\nKrug,cup,jug", "new.csv", lang="").vocabulary
    assert edges(again) == ["cup", "cup > jug"]
    assert texts(again.resolve("jug"), "pref") | texts(again.resolve("jug"), "alt") == {("jug", "en"), ("Krug", "de")}


def test_a_saved_guess_does_not_flatten_a_table_that_changed_its_layout(load):
    load("Term,Note\ncups,a\njugs,b")
    assert edges(load("Term,Note\nvessels > cups,a\nvessels > jugs,b").vocabulary)[1] == "vessels > cups"


def test_a_faulty_recipe_or_file_leaves_the_vocabulary_alone(workspace, load):
    release = load(FIRST).vocabulary.release
    with pytest.raises(InputError):
        load("")
    with pytest.raises(InputError, match="no column “Voce”"):
        load(FIRST, corrections=Recipe(sheets=(SheetRecipe(columns={"Voce": Column("label")}),)))
    workspace.library.recipe_path("finds").write_text('langauge = "it"', encoding="utf-8")
    with pytest.raises(InputError, match="langauge"):
        load(FIRST)
    assert workspace.library.get("finds").release == release


def test_settings_come_from_the_file_until_the_user_sets_them(workspace, load):
    turtle = PREFIXES + ':s a skos:ConceptScheme ; dct:title "{}" ; dct:publisher "{}" . :a skos:prefLabel "a"@en .'
    load(turtle.format("One", "Us"), "v.ttl")
    vocabularies.settings(workspace, "finds", title="Mine")
    now = load(turtle.format("Two", "Them"), "v.ttl").vocabulary.settings
    assert (now.title, now.publisher) == ("Mine", "Them")
