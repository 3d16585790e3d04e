import pytest

from alignment.model.concept import Concept, Label, LinkKind, Note
from alignment.thesaurus.parts import guess


def read(language, child, parent, notes=()):
    return guess(Concept("c", (Label(child, language),), notes), Concept("p", (Label(parent, language),)))


@pytest.mark.parametrize(
    ("language", "parent", "part", "kind"),
    [
        ("it", "cintura", "fibbia di cintura", "cintura a fascia"),
        ("it", "Anfore (ceramica)", "ansa dell'anfora", "anfora da trasporto"),
        ("fr", "épée", "pommeau d’épée", "épée à antennes"),
        ("es", "espadas", "empuñadura de espada", "espada de antenas"),
        ("pt", "ânfora", "asa da ânfora", "ânfora vinária"),
        ("en", "belts", "belt buckles", "leather belts"),
        ("en", "KNIVES", "KNIFE HANDLE", "KNIFE WITH HANDLE"),
        ("en", "amphorae", "handle of an amphora", "amphora Dressel 20"),
        ("en", "ship", "ship's bell", "ship, sailing"),
        ("en", "moulds", "<mould components>", "two-part mould"),
        ("en", "statue", "statue (fragment)", "statue (in two parts)"),
        ("de", "Gürtel", "Gürtelschnalle", "Ledergürtel"),
        ("de", "Lanze", "Lanzenspitze", "Lanze mit Widerhaken"),
        ("de-at", "Schwert", "Griff eines Schwertes", "Schwert Typ Naue"),
        ("nl", "zwaard", "zwaardschede", "kromzwaard"),
        ("sv", "svärd", "svärdsknapp", "bronssvärd"),
        ("fi", "miekka", "miekan kahva", "pronssimiekka"),
        ("hu", "kard", "kardmarkolat", "bronzkard"),
        ("tr", "kemer", "kemer tokası", "deri kemer"),
        ("cs", "meč", "rukojeť meče", "železný meč"),
        ("pl", "miecz", "głowica miecza", "miecz dwuręczny"),
        ("ru", "меч", "рукоять меча", "железный меч"),
        ("el", "αμφορέας", "λαβή αμφορέα", "οξυπύθμενος αμφορέας"),
        ("zh", "剑", "剑柄", "青铜剑"),
        ("", "cintura", "fibbia di cintura", "cintura di cuoio"),
        ("", "belt", "buckle of a belt", "leather belt"),
    ],
)
def test_parts_and_kinds_in_many_languages(language, parent, part, kind):
    assert read(language, part, parent).kind is LinkKind.PART
    assert read(language, kind, parent).kind is LinkKind.KIND


@pytest.mark.parametrize(
    ("language", "child", "parent"),
    [
        ("it", "balteo", "cintura"),
        ("it", "tipi di cintura", "cintura"),
        ("it", "punta di freccia", "punta"),
        ("en", "musical instrument", "music"),
        ("en", "ritual flail", "religion or ritual"),
        ("en", "wheel fragment", "vehicle components"),
        ("en", "belts by form", "belts"),
        ("fr", "parti politique", "association"),
        ("de", "Fibeltypen", "Fibel"),
        ("en", "?", "…"),
    ],
)
def test_what_is_not_suspected(language, child, parent):
    assert read(language, child, parent).kind is not LinkKind.PART


def test_a_note_can_tell():
    assert read("en", "hilt", "swords", (Note("The part of a sword that is held.", "en"),)).kind is LinkKind.PART
    assert read("en", "sabre", "swords", (Note("Part of a cavalry uniform.", "en"),)).kind is LinkKind.UNTYPED


def test_like_parts_share_their_word():
    assert read("it", "ansa di kylix", "kylix").head == read("it", "Ansa a nastro di olla", "olla").head == "ansa"
