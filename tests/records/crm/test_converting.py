import pytest

from alignment.model.concept import LinkKind
from alignment.model.errors import AlignmentError, InputError
from alignment.model.notice import Notice
from alignment.records import documents, unresolved
from alignment.records.crm import converting
from alignment.tasks.records import crm
from alignment.thesaurus import sample
from tests.records.cases import AAT, BASE, JEFFERSON, decide, find, vocabulary, write
from tests.support import uri

BELTS, FIBULAE = AAT + "300210002", AAT + "300209303"
# Each of VRA's elements with a word of its own.
SETS = """<agentSet><display>w01</display><agent><name>w02</name><attribution>w03</attribution></agent></agentSet>
<culturalContextSet><culturalContext>w04</culturalContext></culturalContextSet>
<dateSet><notes>w05</notes><date type="restoration"><earliestDate>w06</earliestDate></date></dateSet>
<descriptionSet><description>w07</description></descriptionSet>
<inscriptionSet><inscription><author>w08</author><position>w09</position><text>w10</text></inscription></inscriptionSet>
<locationSet><location type="owner"><name type="personal">w11</name><refid>w12</refid></location></locationSet>
<materialSet><material>w13</material></materialSet>
<measurementsSet><measurements type="w14" unit="w15">2</measurements></measurementsSet>
<relationSet><relation type="w16">w17</relation></relationSet>
<rightsSet><rights><rightsHolder>w18</rightsHolder><text>w19</text></rights></rightsSet>
<sourceSet><source><name>w20</name><refid>w21</refid></source></sourceSet>
<stateEditionSet><stateEdition num="1"><name>w22</name><description>w23</description></stateEdition></stateEditionSet>
<stylePeriodSet><stylePeriod>w24</stylePeriod></stylePeriodSet>
<subjectSet><subject><term>w25</term></subject></subjectSet>
<techniqueSet><technique>w26</technique></techniqueSet>
<textrefSet><textref><name>w27</name><refid>w28</refid></textref></textrefSet>
<titleSet><title>w29</title></titleSet><worktypeSet><worktype>w30</worktype></worktypeSet>"""


def work(name, inside, kind="work"):
    return f'<vra><{kind} id="{name}">{inside}</{kind}></vra>'


def typed(*terms):
    return "<worktypeSet>" + "".join(f"<worktype{each}</worktype>" for each in terms) + "</worktypeSet>"


def relation(kind, to):
    return f'<relationSet><relation type="{kind}" {to}/></relationSet>'


@pytest.mark.parametrize("version", ["7.1.3", "5.0.4"])
@pytest.mark.parametrize("kind", ["work", "image", "collection"])
def test_every_vra_element_can_be_reached_from_its_record(convert, kind, version):
    done = convert(work("a", SETS, kind), "vra", version=version)
    said = " ".join(done.ask("?text", "r:a (!a)+ ?text FILTER isLiteral(?text)"))
    assert [number for number in range(1, 31) if f"w{number:02}" not in said] == []
    assert not done.report.left


def test_relations_reach_across_files_and_respect_the_class_of_their_target(convert):
    files = [
        work("photo", relation("imageOf", 'refid="7" source="VCat"'), "image"),
        work("panel", relation("partOf", 'relids="altar photo lost"') + relation("copyAfter", 'relids="altar"')),
        '<vra><work id="altar" refid="7" source="VCat"/><work id="other" refid="7" source="Elsewhere"/></vra>',
    ]
    done = convert(files, "vra")
    altar, lost = BASE + "record/altar", BASE + "record/lost"
    assert (
        done.ask("?x", "r:photo :P138_represents ?x") == done.ask("?x", "r:panel :P130_shows_features_of ?x") == [altar]
    )
    assert done.ask("?x", "r:panel :P46i_forms_part_of ?x") == [altar, lost]
    stated = "r:panel :P140i_was_attributed_by [ :P141_assigned r:photo ; :P2_has_type/rdfs:label ?type ]"
    assert done.ask("?type", stated) == ["partOf"]
    assert "not among the files: 1, such as “lost”" in str(done.report.notices[-1])


def test_getty_ids_become_uris_and_doubtful_ones_are_reported(convert, workspace):
    workspace.library.save(sample.target())
    terms = typed(' vocab="aat" refid="300210002">', ' vocab="AAT" refid="399999999">new', ' vocab="AAT" refid="7">odd')
    place = '<locationSet><location><name type="geographic" vocab="Tgn" refid="70">Rome</name></location></locationSet>'
    done = convert(work("a", terms + place), "vra")
    assert done.ask("?x", "r:a :P2_has_type ?x") == [BELTS, AAT + "399999999", BASE + "type/odd"]
    assert done.ask("?x", "r:a :P53_has_former_or_current_location/:P89_falls_within ?x") == [
        "http://vocab.getty.edu/tgn/70"
    ]
    assert [str(notice).partition(",")[0] for notice in done.report.notices] == [
        "AAT ids that the loaded AAT lacks",
        "Ids that are not of the vocabulary they name",
    ]


def test_a_local_term_reaches_the_aat_by_accepted_links_only(convert, workspace):
    workspace.library.save(sample.target())
    concepts = {"cintura": None, "cintura multipla": "cintura", "borchia di cintura": ("cintura", LinkKind.PART)}
    workspace.library.save(vocabulary("ra", concepts | {"fibula": None}, "it"))
    decide(workspace, "ra", "cintura", "exact", BELTS)
    decide(workspace, "ra", "fibula", "reject", FIBULAE)
    kinds = ["Cintura", "cintura multipla", "cintura/ borchia", "cintura/ ignota", "fibula", "ascia", "ASCIA.", "ascia"]
    done = convert(f"<schede>{''.join(find(n, kind) for n, kind in enumerate(kinds))}</schede>", "iccd-ra")
    links = done.ask("?x ?label ?link", "?x :P2_has_type [ rdfs:label ?label ; ?link aat:300210002 ]")
    assert [(x[-1], label, link.rpartition("#")[2]) for x, label, link in links] == [
        ("0", "cintura", "exactMatch"),
        ("1", "cintura multipla", "broadMatch"),
        ("2", "cintura", "exactMatch"),
        ("3", "cintura", "exactMatch"),
    ]
    assert uri("ra", "borchia di cintura") in done.ask("?x", "r:0100000002 :P2_has_type ?x")
    assert done.ask("?x", "?x ?link aat:300209303") == []
    assert done.report.unresolved.listed() == [("ascia", 3, ("OGTD",)), ("cintura/ ignota", 1, ("OGTD",))]
    assert done.report.unmapped.listed() == [("fibula", 1, ("ra",))]


def test_unresolved_terms_become_a_vocabulary_that_grows_and_keeps_its_decisions(convert, workspace):
    workspace.library.save(sample.target())
    crm.store_unresolved(workspace, "new", convert(find(1, "cinta"), "iccd-ra").report.unresolved.listed(), "it")
    decide(workspace, "new", "cinta", "close", BELTS)
    both = [find(1, "cinta"), find(2, "ascia")]
    crm.store_unresolved(workspace, "new", convert(both, "iccd-ra").report.unresolved.listed())
    done = convert(both, "iccd-ra")
    assert done.ask("?x", "r:0100000001 :P2_has_type/skos:closeMatch ?x") == [BELTS]
    assert (done.report.unresolved.listed(), len(workspace.vocabulary("new"))) == ([], 2)
    workspace.library.save(vocabulary("mine", {"ascia": None}))
    with pytest.raises(AlignmentError, match="imported vocabulary"):
        crm.store_unresolved(workspace, "mine", done.report.unmapped.listed())


@pytest.mark.parametrize(
    ("version", "finding", "kind"),
    [
        ("3.00", "<RE><RCG><RCGD>1990</RCGD></RCG></RE>", "ricognizione"),
        ("3.00", "<RE><DSC><DSCD>1990/00/00</DSCD></DSC><RCG/></RE>", "scavo"),
        ("2.00", "<RP><DSC><DSCD>1990</DSCD></DSC></RP>", "scavo"),
    ],
)
def test_a_finding_is_an_encounter_at_a_site(convert, version, finding, kind):
    places = "<LA><TCL>Luogo di Reperimento</TCL><PRL>Colle</PRL></LA><LA><TCL>deposito</TCL><PRL>Villa</PRL></LA>"
    done = convert(find(1, "olla", finding + places, version), "iccd-ra")
    pattern = """r:0100000001 a :E22_Human-Made_Object ; sci:O19i_was_object_encountered_through ?event .
        ?event a sci:S19_Encounter_Event ; :P7_took_place_at [ a :E27_Site ; :P1_is_identified_by/rdfs:label ?site ]
        OPTIONAL { ?event :P2_has_type/rdfs:label ?kind ; :P4_has_time-span/:P82a_begin_of_the_begin ?from }"""
    assert done.ask("?kind ?site (YEAR(?from) AS ?year)", pattern) == [(kind, "Colle", "1990")]


def test_uris_depend_on_no_order_namespace_layout_or_syntax(convert):
    nameless = f"<vra><work>{SETS}</work></vra>"
    clean = convert([JEFFERSON, nameless], "vra").triples
    spaced = nameless.replace("<vra>", '<vra xmlns="http://www.vraweb.org/vracore4.htm">').replace("><", ">\n  <")
    prefixed = JEFFERSON.replace("<", "<v:").replace("<v:/", "</v:").replace("<v:vra>", '<v:vra xmlns:v="urn:vra">')
    assert convert([spaced, prefixed], "vra").triples == clean
    for suffix in (".nt", ".rdf", ".jsonld"):
        assert convert([JEFFERSON, nameless], "vra", suffix).triples == clean


def test_users_text_stays_text(convert):
    title = "\"} . <a> \\ & 'ß' 😀"
    done = convert(work("a b/#%", f'<titleSet><title xml:lang="no tag"><![CDATA[{title}]]></title></titleSet>'), "vra")
    assert done.ask("?x ?title", "?x :P102_has_title/rdfs:label ?title") == [(BASE + "record/a%20b%2F%23%25", title)]


@pytest.mark.parametrize("whole_up_to", [0, 10**6])
@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.encode("utf-16"),
        lambda text: ('<?xml version="1.0" encoding="ISO-8859-1"?>' + text).encode("latin-1"),
        lambda text: ('\r\n<?xml version="1.0" encoding="UTF-8"?>' + text).encode("cp1252"),
        lambda text: text.replace("&amp;", "&").replace("à", "&agrave;").encode(),
        lambda text: ('<!DOCTYPE schede SYSTEM "absent.dtd">' + text.replace("citt", "ci<!-- ? -->tt")).encode(),
    ],
)
def test_records_as_people_save_them(convert, monkeypatch, saved, whole_up_to):
    monkeypatch.setattr(documents, "WHOLE_UP_TO", whole_up_to)
    done = convert([saved(f"<schede>{find(1, 'città &amp; unità')}</schede>")], "iccd-ra")
    assert done.ask("?x", "r:0100000001 rdfs:label ?x") == ["città & unità"]


def test_a_file_read_in_pieces_gives_what_it_gives_whole(convert, monkeypatch):
    wrapped = "".join(
        f"<record><header><n>{n}</n></header>"
        f"<data>{find(n, 'olla', '<X>x</X>')}{find(9, 'vaso')}<after>a</after></data></record>"
        for n in range(3)
    )
    text = f'<list xmlns="urn:oai" xml:lang="it">{wrapped}<end>e</end></list>'
    whole = convert(text, "iccd-ra")
    monkeypatch.setattr(documents, "WHOLE_UP_TO", 0)
    monkeypatch.setattr(documents, "whole", None)
    pieces = convert(text, "iccd-ra")
    assert (pieces.triples, pieces.report.left) == (whole.triples, whole.report.left)
    assert (whole.report.left["RA/X"], whole.report.left["/list/record/header/n"], whole.report.left["/list/end"]) == (
        3,
        3,
        1,
    )


@pytest.mark.parametrize("whole_up_to", [0, 10**6])
def test_a_bad_file_is_reported_and_the_rest_go_on(convert, tmp_path, monkeypatch, whole_up_to):
    monkeypatch.setattr(documents, "WHOLE_UP_TO", whole_up_to)
    secret = write(tmp_path, "secret.txt", "SECRET")
    laughs = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    bad = {
        '<vra><work id="half"/>\n<work>': "line 2: the XML is not well-formed",
        f'<!DOCTYPE vra [<!ENTITY x SYSTEM "{secret.as_uri()}">]>' + work("half", typed(">&x;")): "external entity",
        f'<!DOCTYPE vra [<!ENTITY e0 "ha">{laughs}]>' + work("half", typed(">&e9;")): "not well-formed",
        '<vra xmlns:x="a b" x:y="z"><work id="half"/></vra>': "not well-formed",
        work("half", "<a>" * 220 + "</a>" * 220): "nested over the limit",
        find(1, "olla"): "find no record",
        "id,title": "not XML",
        " ": "empty",
        tmp_path / "absent.xml": "absent.xml",
    }
    done = convert([*bad, JEFFERSON], "vra")
    assert [says in str(error) for says, error in zip(bad.values(), done.report.failures, strict=True)] == [True] * len(
        bad
    )
    assert done.ask("?x", "?x a :E24_Physical_Human-Made_Thing") == [BASE + "record/w_4"]
    assert "SECRET" not in done.path.read_text("utf-8")


def test_nothing_is_lost_when_nothing_can_be_read(workspace, tmp_path):
    out, source = write(tmp_path, "out.ttl", "earlier"), write(tmp_path, "a.xml", "<vra>")
    with pytest.raises(InputError, match="not well-formed"):
        crm.convert(workspace, [source], "vra", out)
    with pytest.raises(AlignmentError, match="one of the files to read"):
        crm.convert(workspace, [source], "vra", source)
    assert (out.read_text(), source.read_text()) == ("earlier", "<vra>")


def test_no_triple_is_written_or_counted_twice_and_placeholder_terms_are_told(workspace, tmp_path):
    crm.store_unresolved(workspace, "own", [unresolved.Tallied("jug", 1, ("type",))], "en")
    place = '<locationSet><location><name type="geographic">Rome</name></location></locationSet>'
    source, out = tmp_path / "works.xml", tmp_path / "out.nt"
    source.write_text("<vra>" + "".join(f'<work id="{x}">{typed(">jug")}{place}</work>' for x in "aab") + "</vra>")
    report = crm.convert(workspace, [source], "vra", out, converting.Options(base_uri=BASE))
    lines = out.read_text("utf-8").splitlines()
    assert report.triples == len(lines) == len(set(lines)) > 10
    assert Notice("crm-placeholder-terms", name="own") in report.notices
