"""Small files that were once misread, each standing for a kind of real file, and the real files themselves."""

from pathlib import Path

import pytest

from alignment.thesaurus import importing, summary
from alignment.thesaurus.tables.recipe import Recipe
from tests.thesaurus.samples import edges, texts

CASES = Path(__file__).parent / "cases"
VESSELS = "vessels, vessels > cups, vessels > jugs"

# The tree, the number of links to the AAT, and the warnings.
RIGHT = {
    "aat-term-as-label.csv": ("ear drop, hoop, money belt, sword belt", 3, ""),
    "arches-labels.rdf": ("belts", 1, "aat-identifiers"),
    "calibres.txt": ("7.62 mm cartridge, 9 mm cartridge, 9.3 mm cartridge", 0, ""),
    "children-iris.csv": ("vessel, vessel > cup, vessel > jug", 0, ""),
    "dash-for-empty.csv": (
        "axe > adze, tools, tools > axe, vessels, vessels > cup, vessels > jug",
        0,
        "dashes-read-as-empty",
    ),
    "ditto-marks.csv": (
        "tools, tools > axe, vessels, vessels > bowl, vessels > cup, vessels > jug",
        0,
        "ditto-marks-read",
    ),
    "excel-indent.xlsx": ("cups > beakers, tools, tools > axes, vessels, vessels > cups", 0, ""),
    "garbled-accents.csv": ("GefÃ¤ÃŸ, GÃ¼rtel, Krug, clich√©", 0, "accents-garbled"),
    "german-parent-header.csv": ("Gefäß, Gefäß > Becher, Gefäß > Krug, Krug > Henkelkrug", 0, ""),
    "headerless.csv": ("Fish weir, Lime kiln, Salt pan", 0, "column-may-be-synonyms"),
    "https-skos.ttl": ("vessels, vessels > cups", 0, "namespace-respelled"),
    "inverted-terms.txt": ("axes, socketed, axes, winged, bowls, hanging, cups, stemmed", 0, "commas-within-terms"),
    "joined": ("VESSEL, VESSEL > CUP, VESSEL > JUG", 0, ""),
    "literal-broader.ttl": (VESSELS, 0, "links-given-as-text"),
    "marc.xml": ("Vessels, Vessels > Jugs", 0, ""),
    "nested-match.rdf": ("belter", 1, "concepts-of-others"),
    "nested-top.ttl": ("cups > tea cups, vessels, vessels > cups", 0, "top-concepts-of-concepts"),
    "parent-id-and-label.csv": ("tableware, tableware > cup, vessel, vessel > cup, vessel > vat", 0, ""),
    "parent-is-aat-id.csv": ("dress accessory, dress accessory > belt, dress accessory > earring", 3, ""),
    "relation-rows.csv": (VESSELS, 0, ""),
    "row-per-language.csv": ("cup, jug", 0, ""),
    "short-aat-id.csv": ("belt, cup, earring, hoop, mug, sash", 5, "cell-names-no-concept not-an-aat-id"),
    "skos-in-brackets.csv": ("récipient, récipient > cruche, récipient > gobelet", 0, ""),
    "stray-full-stop.csv": ("vessels, vessels > bowl, vessels > cup, vessels > jug", 0, "spellings-joined"),
    "uri-leading-space.rdf": ("belt, belt > sword belt", 0, "uris-trimmed"),
    "uuid-not-id.csv": ("crane, crane, heron, winch", 0, ""),
    "word-bullets.txt": ("tools, tools > axes, vessels, vessels > cups, vessels > jugs", 0, ""),
}


def case(name, lang="en", recipe=None):
    path = CASES / name
    return importing.read(sorted(path.iterdir()) if path.is_dir() else [path], "x", lang, recipe)


def codes(reading):
    return " ".join(dict.fromkeys(notice.code for notice in reading.notices))


@pytest.mark.parametrize("name", RIGHT)
def test_each_case_gives_its_tree_its_links_and_no_other_warning(name):
    reading = case(name, "de" if "german" in name else "en")
    tree = edges(reading.vocabulary)
    assert (", ".join(tree), summary.aat_links(reading.vocabulary), codes(reading)) == RIGHT[name]
    assert edges(case(name, "", reading.recipe).vocabulary) == tree


@pytest.mark.parametrize(
    ("name", "term", "kind", "labels"),
    [
        ("arches-labels.rdf", "belts", "pref", {("belts", "en"), ("Gürtel", "de")}),
        ("row-per-language.csv", "jug", "pref", {("jug", "en"), ("Krug", "de")}),
        ("inverted-terms.txt", "axes, winged", "pref", {("axes, winged", "en")}),
        ("joined", "JUG", "alt", {("EWER", "en"), ("PITCHER", "en")}),
        ("relation-rows.csv", "jugs", "alt", {("ewers", "en")}),
        ("marc.xml", "Jugs", "alt", {("Ewers", "en")}),
        ("skos-in-brackets.csv", "gobelet", "alt", {("timbale", "en"), ("godet", "en")}),
    ],
)
def test_labels(name, term, kind, labels):
    assert texts(case(name).vocabulary.resolve(term), kind) == labels


def test_notes_are_plain_and_in_their_language():
    assert case("arches-labels.rdf").vocabulary.resolve("belts").notes[0].text == "Worn round the waist."
    notes = case("row-per-language.csv").vocabulary.resolve("jug").notes
    assert [note[:2] for note in notes] == [("For pouring.", "en"), ("Zum Gießen.", "de")]


def test_a_sort_order_is_no_id():
    reading = case("order-as-id.csv")
    assert {"Phase_UID=id", "Sequence=keep"} <= set(summary.roles(reading.tables[0]))
    assert sum(" > " in edge for edge in edges(reading.vocabulary)) == 8
    assert "Kiln age > Early kiln age" in edges(reading.vocabulary)
    assert [(notice.code, notice.facts["id"]) for notice in reading.notices] == [("id-taken", "19")]


def test_few_distinct_links_are_still_links():
    assert summary.aat_links(case("few-distinct-links.csv").vocabulary) == 20


def test_a_nested_target_stays_a_link():
    assert len(case("nested-match.rdf").vocabulary.resolve("belter").links) == 2


def test_the_scheme_gives_its_language():
    assert texts(case("scheme-language.ttl", "").vocabulary.resolve("Gift"), "pref") == {("Gift", "de")}


def test_garbled_accents_are_mended_when_the_user_says_so():
    reading = case("garbled-accents.csv", "de", Recipe(mend_accents=True))
    assert (edges(reading.vocabulary), codes(reading)) == (["Gefäß", "Gürtel", "Krug", "cliché"], "")
    assert codes(case("garbled-accents.csv", "de", Recipe(mend_accents=False))) == ""


@pytest.mark.parametrize(
    ("name", "concepts", "parents", "synonyms", "links"),
    [
        ("arches-building-materials.xml", 232, 225, 440, 0),
        # The same thesaurus. Two of its 227 rows of parents repeat others, and some synonyms lead to two terms.
        ("fish-building-materials.zip", 232, 225, 440, 0),
        ("historic-england-periods.csv", 149, 121, 141, 0),
        ("indianapolis-techniques.csv", 86, 0, 0, 85),
        ("marc-authority.xml", 1, 0, 0, 0),
    ],
)
def test_real_exports_of_collection_systems(shared, name, concepts, parents, synonyms, links):
    vocabulary = importing.read([shared / "systems" / name], "x", "en").vocabulary
    found = vocabulary.concepts.values()
    assert (len(found), sum(len(each.parents) for each in found)) == (concepts, parents)
    assert (sum(len(texts(each, "alt")) for each in found), summary.aat_links(vocabulary)) == (synonyms, links)
