import pytest

from alignment.matching.language import text
from alignment.matching.query import phrase, phrases_of
from alignment.model.concept import Label


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        ("belts (costume accessories)", ("belts", "costume accessories")),
        ("<containers by form>", ("containers by form", "")),
        ("VESSEL <BY USE>", ("VESSEL", "BY USE")),
        ("lid(s)", ("lid", "")),
        ("(unknown)", ("unknown", "")),
    ],
)
def test_qualifiers(label, expected):
    assert text.split_qualifier(label) == expected


@pytest.mark.parametrize(
    ("one", "other", "lang"),
    [("Boxes", "box", "en"), ("pharmacies", "pharmacy", "en"), ("épées", "Épée", "fr"), ("Häuser", "Haus", "de")],
)
def test_plurals_accents_and_case(one, other, lang):
    assert text.stem(one, lang) == text.stem(other, lang)


def test_cognates_share_a_skeleton():
    assert len(set(text.skeletons(["sarcofago", "Sarkophag", "sarcophagus", "σαρκοφάγος"]))) == 1
    assert text.skeleton("sword") != text.skeleton("shield")


def test_the_head_follows_the_language():
    heads = [phrase(*each) for each in (("comb case", "en"), ("case for combs", "en"), ("astuccio da pettine", "it"))]
    assert [each.words[each.head] for each in heads] == ["case", "case", "astuccio"]


def test_lists_are_also_tried_in_parts():
    assert [each.text for each in phrases_of([Label("Krug/Kanne", "de")], {})] == ["Krug/Kanne", "Krug", "Kanne"]


def test_ordinals():
    assert [text.ordinal(each) for each in ("XIVe", "3rd", "XXX", "vase")] == ["fourteenth", "third", "", ""]
