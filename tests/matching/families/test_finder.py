"""Made-up lists. Each line is a name, and after ">" its nearest head and its kind; "?" marks a doubt."""

from dataclasses import replace

import pytest

from alignment.matching.families.finder import find
from alignment.matching.families.stored import groups_of
from alignment.model.concept import LinkKind, Parent
from tests.review.belts import edited
from tests.support import tree, uri

LISTS = {
    "en": """spoon; Spoons > spoon variant; SPOON (inv. no. 1987.12) > spoon variant; silver spoon > spoon kind;
        spoon, silver > silver spoon variant; small silver spoon > silver spoon kind; teaspoon > spoon kind;
        spoon with long handle > spoon kind; spoon rest; toy spoon > spoon kind?; knife; knives > knife variant;
        pair of knives > knives variant; knife and spoon; pair; knife handle > handle part; cup;
        handle of a cup > handle part; ring; string; coin; 3 coins > coin variant; coin? > coin variant?; glass;
        amphora; amphora Dressel 20 > amphora kind; amphora Dressel 1 > amphora kind""",
    "de": """Münze; Münzen > Münze variant; Speer; Holzspeer > Speer kind; Speer, Holz > Speer kind; Schal; Schale;
        Schälchen > Schale kind; Paar; Ohrbommel; Paar Ohrbommeln > Ohrbommel variant; Reifen; Reif;
        Armreif > Reif kind; Armreifen > Armreif variant; Gefäß; Gefäss > Gefäß variant; Fuß; Gefäßfuß > Fuß part;
        Fuß eines Speers > Fuß part; Bild; Bild, Mann mit Schale > Bild kind; kleine Schale > Schale kind;
        Ring; Messing; Hering; Satz; Aufsatz; Zeug; Werkzeug; Speer- oder Lanzenschaft; Töpfe > Topf variant; Topf""",
    "nl": """lepel; lepels > lepel variant; zilveren lepel > lepel kind; theelepel > lepel kind; lepeltje > lepel kind;
        pot; potten > pot variant; pot met deksel > pot kind; schaal; schalen > schaal variant; lier; atelier;
        steel van lepel > steel part; lepelsteel > steel part""",
    "sv": """kniv; knivar > kniv variant; jaktkniv > kniv kind; liten kniv > kniv kind; kniv med slida > kniv kind;
        kruka; krukor > kruka variant; yxa; stenyxa > yxa kind; knivskaft > skaft part; skaft till yxa > skaft part""",
    "da": "kniv; knive > kniv variant; brødkniv > kniv kind; økse; stenøkse > økse kind; økser > økse variant",
    "fr": """vase; vases > vase variant; vase à fleurs > vase kind; petit vase > vase kind; fleur; couteau;
        couteaux > couteau variant; couteau de chasse > couteau kind; manche de couteau > manche part;
        manche d'épée > manche part; épée; epee > épée variant; cloche; clochette > cloche kind?;
        paire de vases > vases variant; monnaie; porte-monnaie""",
    "it": """brocca; brocche > brocca variant; brocca trilobata > brocca kind; piccola brocca > brocca kind; coltello;
        manico di brocca > manico part; manico di coltello > manico part; brocca di bronzo > brocca kind; bronzo;
        spada; codolo di spada > codolo part; codolo di coltello > codolo part; falce; codolo di falce > codolo part;
        brocca trilobata con coperchio > brocca trilobata kind""",
    "es": """jarra; jarras > jarra variant; jarra de vino > jarra kind; vino; gran jarra > jarra kind; taza;
        asa de jarra > asa part; asa de taza > asa part; botón; botones > botón variant; jarrita > jarra kind?""",
    "cs": """meč; meče > meč variant; železný meč > meč kind; meč železný > železný meč variant; nůž; nádoba;
        nádoby > nádoba variant; keramická nádoba > nádoba kind; rukojeť meče > rukojeť part;
        rukojeť nože > rukojeť part; nádoba na vodu > nádoba kind""",
    "ru": """меч; мечи > меч variant; железный меч > меч kind; нож; рукоять меча > рукоять part;
        рукоять ножа > рукоять part; монета; монеты > монета variant; монета серебряная > монета kind""",
    "zu": "umkhonto; Umkhonto (2) > umkhonto variant; umkhonto, omude > umkhonto kind; umkhonto omfishane",
}
RULES = [
    # Changed stems and spellings
    ("nl", "pot; poten; potten > pot variant; zak; zaak; zaken > zaak variant"),
    ("sv", "bok; böcker > bok variant; kam; kammar > kam variant; kammare"),
    ("da", "bog; bøger > bog variant; gaffel; gafler > gaffel variant"),
    ("no", "bok; bøker > bok variant; nøkkel; nøkler > nøkkel variant"),
    ("fr", "carte postale; cartes postales > carte postale variant"),
    ("es", "imagen; imágenes > imagen variant; cruz; cruces > cruz variant"),
    ("pt", "anel; anéis > anel variant; lençol; lençóis > lençol variant; par de anéis > anéis variant"),
    ("pl", "nóż; noże > nóż variant; nożyce; stół; stoły > stół variant; grot; grota"),
    ("cs", "nůž; nože > nůž variant; nůžky; stůl; stoly > stůl variant"),
    ("ru", "перстень; перстни > перстень variant; копьё; копье > копьё variant"),
    # What only looks like a variant
    ("en", "glass; glasses > glass variant?; reading glasses > glass kind?; scale; scales > scale variant?"),
    ("en", "coin; Lucilius; Lucillius > Lucilius variant?; jug; cup"),
    ("nl", "kus; kussen; kussens > kussen variant; bron; brons"),
    ("sv", "kopp; koppar"),
    ("fr", "ciseau; ciseaux > ciseau variant?; XVIe; XVIIIe"),
    ("ru", "час; часы > час variant?; часы карманные > час kind?"),
    # Where the head stands
    ("en", "figure; cup; figure holding a cup > figure kind; bag; leather; bag made of leather > bag kind"),
    ("en", "hat; woman wearing hat; shoe; shoes, pair of > shoe variant; bronze; Bronze Age II"),
    ("nl", "prent; kerk; prent voorstellende een kerk > prent kind; tegel; fragment tegel > tegel kind?"),
    ("nl", "brons; beeld; bronzen beeld > beeld kind; beeld verguld > beeld kind"),
    ("sv", "yxa; yxa flinta > yxa kind; kopp; fat; kopp och fat"),
    ("fr", "porte; porte plume > porte kind?; porte de grange > porte kind"),
    ("pt", "meia; meia lua > meia kind?; chávena; chávena e pires; chávena com pires > chávena kind"),
    ("pl", "moneta; złota moneta > moneta kind; skrzynia; malowana skrzynia > skrzynia kind"),
    ("cs", "oznámení; svatební oznámení > oznámení kind; oznámení svatební > svatební oznámení variant"),
    ("ru", "сосуда фрагмент > фрагмент сосуда variant; фрагмент сосуда; сосуд"),
    # Compounds, diminutives and parts
    ("nl", "ring; oorring > ring kind; versiering; fles; parfumflesje > fles kind"),
    ("sv", "ring; dekorering; stol; pistol; sked; träsked > sked kind; bil; leksaksbil > bil kind?"),
    ("da", "ske; træske > ske kind; taske; flaske; kar; lerkar > kar kind"),
    ("pl", "korona; koronka > korona kind?; miecz; nóż; ostrze miecza > ostrze part; ostrze noża > ostrze part"),
    ("es", "copa; pie de copa > pie part; pie de rey > pie part?; palo; palillo > palo kind?"),
]


def found(source):
    groups = find(source)
    return {
        source.label(each.uri): f"{groups.label(each.head, source)} {each.kind}{'?' * bool(each.doubt)}"
        for each in groups.members.values()
    }


@pytest.mark.parametrize(("language", "names"), [*LISTS.items(), *RULES], ids=lambda each: each[:20])
def test_names_find_their_nearest_heads(language, names):
    lines = dict(line.strip().partition(" > ")[::2] for line in names.split(";"))
    counts = {uri("list", name): 1000 - place for place, name in enumerate(lines)}
    source = replace(tree("list", dict.fromkeys(lines), language), counts=counts)
    assert found(source) == {name: head for name, head in lines.items() if head}


def test_the_foot_of_a_vessel_is_not_under_the_foot_of_a_body():
    source = tree("list", dict.fromkeys(["foot", "jug", "cup", "jug foot", "cup foot", "left foot"]))
    groups = find(source)
    assert groups.family(uri("list", "foot")) == [uri("list", "left foot")]
    assert groups.members[uri("list", "jug foot")].whole == uri("list", "jug")


def test_a_stated_hierarchy_outranks_the_wording():
    parents = {
        **{"jewellery": None, "ring": "jewellery", "Rings": "sports", "nose ring": "jewellery", "signet ring": "ring"},
        **{"sports": None, "boxing ring": "sports", "stud": "nose ring", "cross (symbol)": None},
        **{"cross (furniture)": None, "altar cross": "cross (furniture)"},
    }
    assert found(tree("list", parents)) == {
        "nose ring": "ring kind",
        "signet ring": "ring kind",
        "stud": "nose ring kind",
        "boxing ring": "Rings kind",
        "altar cross": "cross (furniture) kind",
    }


def test_headings_that_share_a_word_form_no_group():
    below = {f"{name}{number}": f"{name} tools" for name in ("farm", "war") for number in range(4)}
    assert found(tree("list", {"farm tools": None, "war tools": None, **below})) == {}


def test_a_stated_part_is_no_kind_of_its_whole():
    source = tree("list", {"ring": None, "inner ring": "ring"})
    part = edited(source, uri("list", "inner ring"), parents=(Parent(uri("list", "ring"), LinkKind.PART),))
    assert (found(source), found(part)) == ({"inner ring": "ring kind"}, {})


@pytest.mark.parametrize(
    "label", ["", "?", "(", "123", "- -", "of", "a " * 500, "x" * 5000, "壺", "pair of", "a, " * 40]
)
@pytest.mark.parametrize("language", ["en", "it", ""])
def test_any_label_can_be_read(label, language):
    assert found(tree("list", dict.fromkeys([label, "jug", "jug, red"]), language))["jug, red"] == "jug kind"


def test_groups_come_from_the_cache_until_the_vocabulary_changes(workspace, monkeypatch):
    source = workspace.library.save(tree("list", dict.fromkeys(["jug", "red jug"])))
    first = groups_of(source, workspace.cache)
    with monkeypatch.context() as patch:
        patch.setattr("alignment.matching.families.finder.find", None)
        assert groups_of(source, workspace.cache).members == first.members
    (stored,) = (workspace.cache / "groups").iterdir()
    stored.write_bytes(stored.read_bytes()[:-20])
    assert groups_of(source, workspace.cache).members == first.members
    grown = workspace.library.save(tree("list", dict.fromkeys(["jug", "red jug", "jugs"])))
    assert len(groups_of(grown, workspace.cache).members) == 2
