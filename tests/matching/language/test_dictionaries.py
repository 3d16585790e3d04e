import pytest

from alignment.matching.language import definitions, dictionaries, freedict
from alignment.matching.language.identifiers import canonical
from alignment.model.errors import InputError
from tests.freedict import write_entries

DING = """Korb /kɔrp/ <masc, n, sg>
 [min.] cage <n>, conveyor cage <n> [Br.]
      "einen Korb geben"  - turn sb. down
   Synonym: {Förderkorb}

 see: {Körbe}
"""
WIKDICT = """zamek /zamek/ <n>
1. castle 2.
budynek warowny
 3.
twierdza
2. zip, zipper
zapięcie"""


@pytest.mark.parametrize(
    ("entry", "about", "translations"),
    [
        (DING, "Ding", ["cage", "conveyor cage"]),
        (WIKDICT, "Made by WikDict", ["castle", "zip", "zipper"]),
        ("fer /fɛʀ/ <n, masc>\n1. iron\n2. horseshoe, (flat) blade", "", ["iron", "horseshoe", "blade"]),
    ],
)
def test_each_layout_gives_its_translations_and_nothing_else(tmp_path, entry, about, translations):
    pairs = list(freedict.read(write_entries(tmp_path, "deu-eng", [entry], about)))
    assert [each.translation for each in pairs] == translations
    assert {each.headword for each in pairs} == {entry.split()[0]}


def english(cache, lang, word):
    return list(dictionaries.Dictionaries(dictionaries.folder_in(cache)).words(lang).english(word))


def test_both_directions_make_one_list_and_other_files_are_named(tmp_path):
    write_entries(tmp_path / "given", "ces-eng", ["sekera\naxe"])
    write_entries(tmp_path / "given", "eng-ces", ["hatchet <n>\nsekera", "axe <n>\nsekera"])
    other = write_entries(tmp_path / "given", "ces-deu", ["sekera\nAxt"])
    (notice,) = dictionaries.install(tmp_path / "given", tmp_path / "cache")
    assert notice.place == other.name
    assert english(tmp_path / "cache", "cs", "sekera") == ["axe", "hatchet"]


@pytest.mark.parametrize("damage", [lambda whole: whole[: len(whole) // 2], lambda _: b"", lambda _: b"<html>"])
def test_a_damaged_archive_is_named_and_replaces_nothing(tmp_path, damage):
    path = write_entries(tmp_path / "given", "ces-eng", ["sekera\naxe"])
    dictionaries.install(path, tmp_path / "cache")
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(InputError, match=path.name):
        dictionaries.install(path, tmp_path / "cache")
    assert english(tmp_path / "cache", "cs", "sekera") == ["axe"]


def test_a_folder_without_dictionaries_says_what_their_names_are(tmp_path):
    with pytest.raises(InputError, match="freedict-deu-eng"):
        dictionaries.install(tmp_path, tmp_path / "cache")


@pytest.mark.parametrize(
    ("note", "lang", "words"),
    [
        ("A type of light vehicle drawn by mules.", "en", "light vehicle"),
        ("n. From Latin cisium. A cisium is a carriage for two.", "en", "carriage"),
        ("Tipo di carro leggero a due ruote.", "it", "carro leggero"),
        ("Del lat. cisium. Carro de dos ruedas.", "es", "Carro"),
        ("Leichter Wagen mit zwei Rädern.", "de", "Wagen"),
        ("Vedi:", "it", ""),
    ],
)
def test_the_kind_that_a_definition_opens_with(note, lang, words):
    assert definitions.opening(definitions.without_preamble(note), "cisium", lang) == words.split()


def test_every_spelling_of_an_outside_address_is_one():
    assert canonical("https://www.wikidata.org/wiki/Q12#P31") == canonical("http://www.wikidata.org/entity/Q12")
    assert canonical("https://id.loc.gov/authorities/subjects/sh85.html") == "LCSH sh85"
    assert canonical("http://www.wikidata.org/entity/Q1") != canonical("http://www.wikidata.org/entity/Q12")
