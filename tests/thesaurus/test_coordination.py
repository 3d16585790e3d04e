import pytest

from alignment.model.concept import LinkKind
from alignment.model.errors import InputError, NotFoundError
from alignment.thesaurus import coordination, importing
from alignment.thesaurus.tables.recipe import Recipe
from tests.thesaurus.samples import ICCD, edges, read

ENGLISH_HEADERS = """\
Reference Term\tSpecific Terms\tScope notes\t
cintura\t\t\t
\ta fascia\tMORPHOLOGY\t
\taffibbiaglio\tPART\t
\tmultipla\tMORPHOLOGY\t
\tper la sospensione delle armi\tFUNCTION\t
\tpuntale secondario\tPART\t
"""


@pytest.mark.parametrize("reverse", [False, True])
def test_the_iccd_model(tmp_path, reverse):
    content = "\n".join(";".join(line.split(";")[:: -1 if reverse else 1]) for line in ICCD.splitlines())
    vocabulary = read(tmp_path, content, lang="it").vocabulary
    belt = vocabulary.resolve("cintura")
    assert {vocabulary.label(uri): vocabulary[uri].parents[0].kind for uri in vocabulary.children(belt.uri)} == {
        "cintura multipla": LinkKind.KIND,
        "cintura per la sospensione delle armi": LinkKind.KIND,
        "borchia di cintura": LinkKind.PART,
        "puntale di cintura": LinkKind.PART,
    }
    assert {"ACCESSORI > cintura", "MILITARI > insegna", "insegna > puntale di insegna"} <= set(edges(vocabulary))
    assert belt.images == ("http://example.org/cintura.jpg",)
    assert vocabulary.resolve("puntale di cintura").notes[0].text == "Estremità"
    assert len(vocabulary) == 15
    assert vocabulary.levels[vocabulary.level_of[vocabulary.resolve("olla").uri]] == "livello4 (termine)"


def test_english_headers_need_no_options(tmp_path):
    vocabulary = read(tmp_path, ENGLISH_HEADERS, "t.tsv", lang="").vocabulary
    assert {"cintura > cintura a fascia", "cintura > puntale secondario di cintura"} < set(edges(vocabulary))
    assert len(vocabulary) == 6


@pytest.mark.parametrize(
    ("term", "specification", "kind", "lang", "label"),
    [
        ("belt", "stud", "part", "en-gb", "stud of belt"),
        ("belt", "double", "morphology", "en", "double belt"),
        ("belt", "for weapons", "function", "en", "belt for weapons"),
        ("épée", "lame", "part", "fr", "lame d'épée"),
        ("ago (pesca)", "a cruna", "morphology", "it", "ago a cruna (pesca)"),
        ("cintura", "borchia di cintura", "part", "it", "borchia di cintura"),
    ],
)
def test_joining_follows_the_language(term, specification, kind, lang, label):
    assert coordination.joined(term, specification, kind, lang, {}) == label


def test_joining_words_can_be_set_and_are_asked_for(tmp_path):
    with pytest.raises(InputError, match=r"row 5: .*joining words"):
        read(tmp_path, ICCD, lang="fi")
    recipe = Recipe(joining={"part": "{term}: {specification}"})
    vocabulary = read(tmp_path, ICCD, lang="fi", recipe=recipe).vocabulary
    assert coordination.resolve(vocabulary, "olla/ fondo").concepts[1] == vocabulary.resolve("olla: fondo").uri


@pytest.mark.parametrize(
    ("value", "entry", "count"),
    [
        ("cintura, borchia, per la sospensione delle armi", "Cintura per la sospensione delle armi, borchia", 3),
        ("Cintura per la sospensione delle armi, borchia", "Cintura per la sospensione delle armi, borchia", 3),
        ("olla/ fondo", "Olla, fondo", 2),
        ("OLLA( fondo", "Olla, fondo", 2),
        ("fondo di olla", "Olla, fondo", 2),
        ("olla", "Olla", 1),
    ],
)
def test_entries_are_resolved(tmp_path, value, entry, count):
    found = coordination.resolve(read(tmp_path, ICCD, lang="it").vocabulary, value)
    assert (found.text, len(found.concepts)) == (entry, count)


@pytest.mark.parametrize(("value", "message"), [("olla, borchia", "“borchia” is not.*fondo"), ("spada", "spada")])
def test_invalid_entries_are_explained(tmp_path, value, message):
    with pytest.raises(NotFoundError, match=message):
        coordination.resolve(read(tmp_path, ICCD, lang="it").vocabulary, value)


def test_catalogue_values_resolve_in_iccd_s_own_skos(shared):
    vocabulary = importing.read([shared / "gold/iccd-ra/thesaurus.ttl"], "iccd").vocabulary
    assert coordination.resolve(vocabulary, "ago (caccia e pesca)").specifications == ()
    for value, label in {"olla/ fondo": "fondo di olla", "vaso( parete": "parete di vaso"}.items():
        assert vocabulary.label(coordination.resolve(vocabulary, value).concepts[-1]) == label
