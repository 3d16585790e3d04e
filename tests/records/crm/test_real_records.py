"""The real records, judged by the real RDFS and not by our own table of facts."""

import re
from collections import defaultdict

import pyoxigraph
import pytest

from alignment.model.vocabulary import reachable
from alignment.records.crm.schema import Schema
from alignment.review.open_workspace import OpenWorkspace
from tests.records.cases import AAT, PREFIXES, Converted

RDFS, CRM = PREFIXES["rdfs"], PREFIXES[""]
TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
CORE = {"7.1.3": "CIDOC_CRM_v7.1.3.rdf", "5.0.4": "cidoc_crm_v5.0.4.rdfs"}


@pytest.fixture(scope="module")
def converted(shared, tmp_path_factory):
    done = {}
    for version in CORE:
        for rules, name in (("vra", "vra"), ("iccd-ra", "iccd")):
            folder = tmp_path_factory.mktemp("crm")
            done[name, version] = Converted(
                OpenWorkspace(folder, folder), folder, [shared / name], rules, version=version
            )
    return done


def ontology(shared, version):
    said = defaultdict(list)
    for name in (CORE[version], "CIDOC_CRM_v7.1.3_PC.rdf", "CRMsci_v3.2.rdf"):
        for each in pyoxigraph.parse(
            path=shared / "ontologies" / name, format=pyoxigraph.RdfFormat.RDF_XML, lenient=True
        ):
            said[each.subject.value, each.predicate.value].append(each.object.value)
    said["http://www.cidoc-crm.org/extensions/crminf/I1_Argumentation", RDFS + "subClassOf"] = [CRM + "E7_Activity"]
    return said


def violations(quads, said):
    kinds = defaultdict(set)
    for each in quads:
        if each.predicate.value == TYPE:
            name = each.object.value
            kinds[each.subject] |= {name, *reachable(name, lambda x: said[x, RDFS + "subClassOf"])}
    for subject, predicate, value, _ in quads:
        name = value.value if predicate.value == TYPE else predicate.value
        if "cidoc-crm.org" in name:
            has = {RDFS + "Literal"} if isinstance(value, pyoxigraph.Literal) else kinds[value]
            fits = set(said[name, RDFS + "domain"]) <= kinds[subject] and set(said[name, RDFS + "range"]) <= has
            if not (said[name, TYPE] and fits):
                yield subject, predicate, value


@pytest.mark.parametrize("version", CORE)
@pytest.mark.parametrize(("name", "records"), [("vra", 61), ("iccd", 4)])
def test_no_domain_or_range_is_violated(converted, shared, name, records, version):
    done, said = converted[name, version], ontology(shared, version)
    quads = list(done.store)
    assert (done.report.records, done.report.failures, list(violations(quads, said))) == (records, [], [])
    wrong = pyoxigraph.Quad(quads[0].subject, pyoxigraph.NamedNode(CRM + "P14_carried_out_by"), pyoxigraph.Literal("x"))
    assert len(list(violations([*quads, wrong], said))) == 1


@pytest.mark.parametrize("version", CORE)
def test_our_facts_are_those_of_the_rdfs(shared, version):
    said, schema = ontology(shared, version), Schema(version)
    uris = schema.classes | {"E59": RDFS + "Literal"}
    for each in schema.properties.values():
        assert said[each.uri, RDFS + "domain"] == [uris[each.domain]], each
        assert said[each.uri, RDFS + "range"] == [uris[each.range]], each
    for code, uri in schema.classes.items():
        if code.startswith("E") and "E59" not in schema.kinds((code,)):
            above = reachable(uri, lambda each: said[each, RDFS + "subClassOf"])
            ours = {uris[each] for each in schema.kinds((code,))}
            assert ours == {uri, *above} & set(uris.values())


def test_every_getty_reference_and_vra_element_is_carried_over(converted, shared):
    done = converted["vra", "7.1.3"]
    tags = re.findall(r"<\w+ [^>]*>", "".join(file.read_text("utf-8") for file in (shared / "vra").rglob("*.xml")))
    cited = {
        f"http://vocab.getty.edu/{vocab[1].lower()}/{refid[1]}"
        for tag in tags
        if (vocab := re.search(r'(?i)vocab="(aat|ulan|tgn)"', tag)) and (refid := re.search(r'refid="(\d+) ?"', tag))
    }
    assert len(cited) > 250
    assert cited - set(done.ask("?x", "[] ?p ?x")) == set()
    # What is left: an extension's elements, measurements with no value, and "present" as a year of death.
    assert {path.split("/")[-1] for path in done.report.left if "heidicon" not in path} == {
        "measurements",
        "latestDate",
    }


def test_questions_on_the_vra_records(converted):
    ask = converted["vra", "7.1.3"].ask
    made = "?work rdfs:label ?title ; :P108i_was_produced_by ?making . "
    by_michelangelo = ask("?title", made + "?making :P14_carried_out_by <http://vocab.getty.edu/ulan/500010654>")
    assert "Wooden Model for the Façade of San Lorenzo" in by_michelangelo[-1]
    in_greece = """?making :P7_took_place_at/:P89_falls_within/rdfs:label "Athínai" ;
        :P4_has_time-span/:P82b_end_of_the_end ?end FILTER (?end < "-0300-01-01T00:00:00"^^xsd:dateTime)
        ?work :P45_consists_of aat:300010669"""
    assert ask("?title", made + in_greece) == ["Panathenaic Prize Amphora with Lid"]
    assert ask("?title", "r:i_102 :P138_represents/rdfs:label ?title") == ["Stonehenge"]
    drawn = "r:w_Ex147_architecture_RomanTemple ^:P62_depicts/:P2_has_type ?type"
    assert AAT + "300033973" in ask("?type", drawn)
    tallest = '?x rdfs:label "Stonehenge"@en ; :P43_has_dimension [ :P3_has_note "tallest stone" ; :P90_has_value ?m ]'
    assert ask("DISTINCT ?m", tallest + "FILTER (?m < 10)") == ["6.7"]


def test_questions_on_the_finds(converted):
    ask = converted["iccd", "7.1.3"].ask
    named = "?x a :E22_Human-Made_Object ; :P48_has_preferred_identifier/rdfs:label ?nct . "
    assert ask("?nct", named) == ["0900206599", "1400090488", "1600015549"]
    dug = """?x sci:O19i_was_object_encountered_through [ :P2_has_type/rdfs:label "scavo" ;
        :P4_has_time-span/:P82_at_some_time_within ?year ; :P7_took_place_at [ rdfs:label ?site ;
        :P89_falls_within/rdfs:label "Molise" ] ]"""
    assert ask("?nct ?year ?site", named + dug) == [("1400090488", "1988", "PESCO MORELLO")]
    old = """?x :P45_consists_of/rdfs:label "impasto" ; :P108i_was_produced_by/:P4_has_time-span/:P82b_end_of_the_end ?t
        FILTER (YEAR(?t) < -1000) ?x :P55_has_current_location/rdfs:label ?kept ; :P43_has_dimension
        [ :P2_has_type/rdfs:label "altezza" ; :P90_has_value ?height ; :P91_has_unit/rdfs:label ?unit ]"""
    assert ask("?kept ?height ?unit", old) == [("Museo Civico - deposito", "5.7", "cm")]
    assert ask("?type", "r:1400090488 :P2_has_type/rdfs:label ?type") == ["ceramica comune da cucina", "olla/ fondo"]
