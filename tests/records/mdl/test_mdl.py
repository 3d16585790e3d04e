import re

import pytest

from alignment.model.errors import InputError
from alignment.records.crm.schema import Schema
from alignment.records.mdl.parser import parse
from alignment.records.mdl.plan import Plan
from tests.records.cases import JEFFERSON, TABLE_1, write

WORK = "/vra/work{X} -- E24{C}\n"
ROLE = """?work :P108i_was_produced_by ?making . ?making a :E12_Production ; :P14_carried_out_by ?who .
    [] a :PC14_carried_out_by ; :P01_has_domain ?making ; :P02_has_range ?who ;
       <http://www.cidoc-crm.org/cidoc-crm/P14.1_in_the_role_of>/rdfs:label ?role ."""


@pytest.fixture(params=["ours", "the paper's"])
def example_1(request):
    if request.param == "ours":
        return JEFFERSON
    paper = request.getfixturevalue("shared").parent / "papers" / "vra-core-to-cidoc-crm.txt"
    return re.search(r"<\?xml.*</vra>", paper.read_text("utf-8"), re.DOTALL)[0]


@pytest.mark.parametrize(
    ("version", "work", "named", "dated"),
    [
        ("7.1.3", "Human", ":P1_is_identified_by [a :E41_Appellation", ":P82_at_some_time_within"),
        ("5.0.4", "Man", ":P131_is_identified_by [a :E82_Actor_Appellation", ":P78_is_identified_by/rdfs:label"),
    ],
)
def test_table_1_on_example_1(convert, example_1, version, work, named, dated):
    done = convert(example_1, TABLE_1, version=version)
    pattern = f"""{ROLE} ?work a :E24_Physical_{work}-Made_Thing .
        ?who a :E21_Person ; {named} ; rdfs:label ?name ] ;
            :P107i_is_current_or_former_member_of [a :E74_Group ; rdfs:label ?group] ;
            :P98i_was_born/:P4_has_time-span/{dated} ?born ; :P100i_died_in/:P4_has_time-span/{dated} ?died"""
    assert done.ask("?who ?role ?name ?group ?born ?died", pattern) == [
        ("http://vocab.getty.edu/ulan/500017255", "author", "Jefferson, Thomas", "American", "1743", "1826")
    ]
    assert len(done.ask("?x", "?x a :E12_Production")) == len(done.ask("?x", "?x a :E21_Person")) == 1
    assert done.report.left["work/titleSet/title"] == 1
    assert not [path for path in done.report.left if "agent" in path]


def test_alternatives_pair_by_position_and_each_match_keeps_its_own_variables(convert):
    def agent(kind, name, role):
        return f'<agent><name type="{kind}">{name}</name><role>{role}</role></agent>'

    first = (
        agent("personal", "Ada", "painter") + agent("corporate", "Guild", "patron") + agent("personal", "Bo", "smith")
    )
    works = [
        f'<work id="{n}"><agentSet>{x}</agentSet></work>'
        for n, x in enumerate([first, agent("family", "Este", "heir")])
    ]
    done = convert(f"<vra>{''.join(works)}</vra>", TABLE_1, version="5.0.4")
    found = done.ask("?work ?name ?class ?role", ROLE + "?who a ?class ; rdfs:label ?name")
    assert [(work[-1], name, kind.rpartition("/")[2], role) for work, name, kind, role in found] == [
        ("0", "Ada", "E21_Person", "painter"),
        ("0", "Bo", "E21_Person", "smith"),
        ("0", "Guild", "E40_Legal_Body", "patron"),
        ("1", "Este", "E74_Group", "heir"),
    ]


def test_the_rest_of_the_grammar(convert):
    rules = """
        -- E78{All} -> P2 -> E55{="bequest # 1"}
        $Same/t*{T} -- $C -> P102{S} -> E35{Title}   # used before it is bound
        $T{U} -- $S → P102.1 → E55{Kind}
        $U/@kind* -- $Kind->P3->E62
        /vra/work{X} -- E24{C}
        $X{Same} -- $All->P46->$C
        $X/* -- $C->P12B->E5
        $X/d/** -- $C->P62B{By}->E24
        /vra/note* -- E31->P3->E62
    """
    same = '<work><t kind="old">A</t><d><e>B</e></d></work>'
    done = convert([f"<vra>{same}{same}<note>N</note></vra>", f"<vra>{same}</vra>"], rules)
    assert done.ask("(COUNT(?x) AS ?n)", '?all :P2_has_type/rdfs:label "bequest # 1" ; :P46_is_composed_of ?x') == ["3"]
    assert len(done.ask("?x", "?x a :E78_Curated_Holding")) == 1
    assert len(done.ask("?x", "?x a :E5_Event")) == 6
    kinds = "?s :P02_has_range/rdfs:label ?title ; <http://www.cidoc-crm.org/cidoc-crm/P102.1_has_type>/:P3_has_note ?k"
    assert done.ask("?title ?k", kinds) == [("A", "old")] * 3
    assert done.ask("?text", "[] :P62i_is_depicted_by/rdfs:label ?text") == ["B"] * 3
    assert done.ask("?text", "[] a :E31_Document ; :P3_has_note ?text") == ["N"]


def test_a_property_of_an_inverse_is_stated_in_the_forward_direction(convert):
    rules = "/a{X} -- E21{C}\n$X/b{Y} -- $C->P14B{S}->E7\n$Y* -- $S->P14.1->E55"
    pattern = "[] :P01_has_domain/a ?domain ; :P02_has_range/a ?range"
    [(domain, reach)] = convert("<a><b>smith</b></a>", rules).ask("?domain ?range", pattern)
    assert (domain[-11:], reach[-10:]) == ("E7_Activity", "E21_Person")


def test_prefixes_need_no_declaration(convert):
    record = '<o:a xmlns:o="urn:o" xmlns:d="urn:d" xmlns:x="urn:x"><d:title x:href="urn:1">T</d:title></o:a>'
    done = convert(record, "/any:a{X} -- E24{C}\n$X/dc:title* -- $C->P102->E35\n$X/title/@xlink:href* -- $C->P1->E42")
    assert done.ask("?text", "[] :P190_has_symbolic_content ?text") == ["T", "urn:1"]


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").encode("utf-16"),
        lambda text: re.sub(r'"(\w+)"', r"“\1”", text).replace(" -- ", " – ").encode("cp1252"),
        lambda text: text.replace("->", "\n\t→\xa0").replace(" -- ", "\n\n  --- ").encode(),
        lambda text: (
            text.replace("P108B", "P108i_was_produced_by").replace("E24", "E24_Physical_Man-Made_Thing").encode()
        ),
        lambda text: "\n".join(reversed(text.splitlines())).encode(),
    ],
)
def test_rules_as_people_save_them(convert, saved):
    assert convert(JEFFERSON, saved(TABLE_1)).triples == convert(JEFFERSON, TABLE_1).triples


@pytest.mark.parametrize(
    ("rule", "at", "says"),
    [
        ("$X/a $C->P2->E55", "->P2", "expected --"),
        ("$X/a[@b='c' -- $C->P2->E55", "[", "never closed"),
        ('$X/a[@b="c] -- $C->P2->E55', '"', "quotation marks"),
        ("$X/a] -- $C->P2->E55", "]", "closes nothing"),
        ("$X/a{Y}* -- $C->P2->E55", "*", "before"),
        ("a/b -- E24", "a", "starts with /"),
        ("$X $Y/a -- $C->P2->E55", "$Y", "Put |"),
        ("$X/a/ -- $C->P2->E55", "/a", "not a valid XPath"),
        ("$X/a = 1 -- $C->P2->E55", "/a", "not a path"),
        ("$X/a[lower(.)] -- $C->P2->E55", "lower", "no function"),
        ("$X/a[$X] -- $C->P2->E55", "$X]", "inside a path"),
        ("$X/a -- $C->P2->E55{=red}", "red", "quotation marks"),
        ("$X/a -- $C->P2->E55{colour: a}", "colour", "not an option"),
        ("$X/a -- $C->P2->E55 Type", "Type", "end of the line"),
        ('$X/a -- $C->P2->E55{="a"}->P127->E55', "->P127", "ends the chain"),
        ("$X/a -- $C|$C->P2->E55", "$C|", "pair by position"),
        ("$Z/a -- $C->P2->E55", "$Z", "binds $Z"),
        ("$X/a -- $D->P2->E55", "$D", "Known here: $C"),
        ("$X/a{X} -- $C->P2->E55", "X}", "its own match"),
        ("$X/a -- $C->P2->E55{C}", "C}", "bound already"),
        ("$X/a -- $C->P999->E55", "P999", "has no property"),
        ("$X/a -- $C->P2->E999", "E999", "has no class"),
        ("$X/a -- $C->E55->E55", "E55", "a property belongs here"),
        ("$X/a -- $C->P108->E12", "P108", "write P108B"),
        ("$X/a -- $C->P14->E21", "P14", "starts at E7 Activity"),
        ("$X/a -- $C->P108B->E12->P14->E53", "E53", "leads to E39 Actor"),
        ("$X/a -- $C->O19B->S19->P7->E7", "E7", "leads to E53 Place"),
        ("$X/a -- $C->P108B->E12->P14.1->E55", "P14.1", "P14{S}"),
        ("$X/a* -- $C->P3->E55", "E55", "a literal"),
        ("$X/a -- $C->P3->E62", "E62", "gets no text"),
        ("$X/a{Y} -- $C->P2{S}->E55\n$Y -- $S->P14.1->E55", "P14.1", "not a property of P2"),
        ("$X/a{Y} -- $C->P2->E55{T}\n$X/b -- $T->P127->E55", "$T", "not bound by the match that $X"),
    ],
)
def test_an_error_names_its_line_and_column(rule, at, says):
    text = f"# A comment\n{WORK}{rule}"
    with pytest.raises(InputError) as error:
        Plan(parse(text, "mine.mdl"), Schema())
    lines = text.splitlines()
    assert str(error.value).startswith(f"mine.mdl, line {len(lines)}, column {lines[-1].index(at) + 1}: ")
    assert says in str(error.value)


def test_rules_that_would_run_away_are_refused():
    doubling = "".join(f"$V{n}/{x}{{V{n + 1}}} -- E24\n" for n in range(30) for x in "ab")
    for text, says in (("/a{V0} -- E24\n" + doubling, "branch or nest"), ("/a" + "[b" * 300 + " -- E24", "limit")):
        with pytest.raises(InputError, match=says):
            Plan(parse(text, "mine.mdl"), Schema())


def test_a_fault_that_only_a_record_brings_out_is_still_the_rules(convert):
    with pytest.raises(InputError, match=r"rules.mdl, line 2, column 3: .* cannot be evaluated"):
        convert(JEFFERSON, WORK + "$X/titleSet[contains(.)] -- $C->P102->E35")


def test_each_version_knows_its_own_and_an_extension_comes_from_its_rdfs(convert, tmp_path):
    with pytest.raises(InputError, match=r"CRM 5.0.4 has no property P156"):
        convert(JEFFERSON, WORK + "$X -- $C->P156->E53", version="5.0.4")
    extension = write(
        tmp_path,
        "mine.ttl",
        """@prefix : <urn:mine:/> . @prefix crm: <http://www.cidoc-crm.org/cidoc-crm/> .
        @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
        :M1_Scribe a owl:Class ; rdfs:subClassOf crm:E21_Person .
        :copiedBy a owl:ObjectProperty ; rdfs:domain crm:E18_Physical_Thing ; rdfs:range :M1_Scribe .""",
    )
    done = convert(JEFFERSON, WORK + "$X//name* -- $C->copiedBy->M1->P131->E82", ontologies=[extension])
    assert done.ask("?name", "r:w_4 <urn:mine:/copiedBy>/rdfs:label ?name") == ["Jefferson, Thomas"]
    with pytest.raises(InputError, match="leads to M1 Scribe, not to E21 Person"):
        convert(JEFFERSON, WORK + "$X -- $C->copiedBy->E21", ontologies=[extension])


@pytest.mark.parametrize(
    ("rules", "names"),
    [
        (TABLE_1, ["work"]),
        ("//a[@b]{X} -- E24{C}\n$X/b/c[../d]{Y} -- E24\n$Y/../following-sibling::e -- E24", ["a"]),
        ("/r/a[2] -- E24", []),
        ("/r[x]/a -- E24", []),
        ("/r/a[../x] -- E24", []),
        ("/r/a{X} -- E24\n$X/b/../../x -- E24", []),
        ("/r/a{X} -- E24\n$X/b[. = /r/x] -- E24", []),
        ("/r/a{X} -- E24\n$X/following-sibling::a -- E24", []),
        ("/r/a -- E24{value: ancestor::r/x}", []),
    ],
)
def test_a_file_is_only_cut_where_no_rule_looks_across(rules, names):
    assert Plan(parse(rules, "mine.mdl"), Schema()).record_names == names
