from collections import Counter

import pytest

from alignment.matching.options import MatchOptions
from alignment.model.errors import AlignmentError, StorageError
from alignment.tasks import matching
from alignment.thesaurus import importing
from alignment.thesaurus.ontologies import original
from alignment.thesaurus.ontologies.asking import Questions
from alignment.thesaurus.tables.recipe import Recipe
from tests.ontologies import EX, HEAD, TBOX, THESAURUS, TRENTO, links, saved
from tests.support import tree

NOT_TRANSITIVE = Recipe(properties={"part of": "nontransitive-part-of"})


def read(folder, text, **choices):
    return importing.read([saved(folder, HEAD + text)], "v", recipe=Recipe(**choices))


def members(workspace, of, within=""):
    return [each.label() for each in Questions(importing.kept(workspace.library, "t"), "t").members(of, within)]


def test_the_papers_example_gives_its_tbox_and_its_answers(workspace, tmp_path):
    importing.import_files(workspace.library, [path := saved(tmp_path, TRENTO)], "t")
    path.unlink()
    assert links(workspace.vocabulary("t")) == TBOX
    assert members(workspace, "country") == ["Italy"]
    assert members(workspace, "organization") == ["FBK", "University of Trento"]
    assert members(workspace, "organization", "Italy") == ["University of Trento"]

    importing.store(workspace.library, importing.convert_again(workspace.library, "t", NOT_TRANSITIVE))
    assert links(workspace.vocabulary("t")) - TBOX == {
        ("Italy", "related", "Trento"),
        ("Trento", "related", "University of Trento"),
    }
    assert members(workspace, "organization", "Italy") == []
    assert members(workspace, "organization", "Trento") == ["University of Trento"]

    importing.store(workspace.library, importing.convert_again(workspace.library, "t", Recipe(individuals=False)))
    assert len(workspace.vocabulary("t")) == 4
    assert members(workspace, "organization") == ["FBK", "University of Trento"]
    again = importing.import_files(workspace.library, [saved(tmp_path, TRENTO)], "t")
    assert not again.changes
    assert again.recipe.properties == {EX + "part_of": "nontransitive-part-of"}

    importing.import_files(workspace.library, [saved(tmp_path, THESAURUS)], "t")
    assert not original.exists(workspace.library, "t")


def test_the_papers_rdf_leaves_things_undeclared(tmp_path):
    fragment = """<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://x.example/o#"
        xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#" xml:base="http://x.example/o">
      <rdfs:Class rdf:about="#university"><rdfs:subClassOf rdf:resource="#organization"/></rdfs:Class>
      <town rdf:about="#Trento"><part_of rdf:resource="#Italy"/></town></rdf:RDF>"""
    found = importing.read([saved(tmp_path, fragment, "o.owl")], "v").vocabulary
    assert links(found) == {
        ("university", "kind", "organization"),
        ("Trento", "instance", "town"),
        ("Trento", "part", "Italy"),
    }


def test_class_expressions_give_links_and_no_concepts(tmp_path):
    reading = read(
        tmp_path,
        """<http://example.org/trento> a owl:Ontology ; owl:imports <http://example.org/other> .
        :Car a owl:Class ; rdfs:subClassOf owl:Thing, [ owl:onProperty :hasPart ; owl:someValuesFrom :Wheel ],
            [ owl:onProperty :owner ; owl:allValuesFrom :Person ] ; owl:disjointWith :Person .
        :Wheel a owl:Class . :Person a owl:Class . :Bus a owl:Class . [] a owl:Class ; owl:complementOf :Car .
        :Vehicle a owl:Class ; owl:equivalentClass [ owl:unionOf (:Car :Bus) ] .
        :TaxiCab a owl:Class ; owl:equivalentClass
            [ owl:intersectionOf (:Car [ owl:onProperty :driver ; owl:someValuesFrom :Person ]) ] .""",
    )
    assert len(reading.vocabulary) == 6
    assert links(reading.vocabulary) == {
        ("Wheel", "part", "Car"),
        ("Car", "kind", "Vehicle"),
        ("Bus", "kind", "Vehicle"),
        ("Taxi Cab", "kind", "Car"),
        ("Person", "related", "Taxi Cab"),
    }
    assert any("example.org/other. Nothing is fetched" in each for each in reading.warnings)


def test_a_role_passes_to_subproperties_and_inverses(tmp_path):
    text = """:Place a owl:Class . :near rdfs:subPropertyOf :in . :holds owl:inverseOf :in .
        :a a :Place ; :near :b . :b a :Place . :c a :Place ; :holds :b ."""
    assert ("a", "related", "b") in links(read(tmp_path, text).vocabulary)
    found = links(read(tmp_path, text, properties={"in": "part-of"}).vocabulary)
    assert {x for x in found if x[1] != "instance"} == {("a", "part", "b"), ("b", "part", "c")}
    with pytest.raises(AlignmentError, match=r"no property “inside”.*near"):
        read(tmp_path, text, properties={"inside": "part-of"})


def test_a_thesaurus_that_declares_classes_stays_one(tmp_path):
    text = THESAURUS + ":Term a owl:Class ; rdfs:subClassOf skos:Concept . :Editor a owl:Class . :ada a :Editor ."
    assert read(tmp_path, text).conversion is None
    assert len(read(tmp_path, text, read_as="ontology").vocabulary) == 11


def test_near_misses_are_reported_and_joined_on_request(tmp_path):
    text = ":A a owl:Class . :B a owl:Class . <https://example.org/trento/#c> a <https://example.org/trento/#A> ."
    assert "another spelling of <http://example.org/trento#>" in read(tmp_path, text).warnings[0]
    assert set(read(tmp_path, text, join_namespaces=True).vocabulary.concepts) == {EX + x for x in "ABc"}


@pytest.mark.parametrize(
    ("old", "new", "message"), [(b'"version":1', b'"version":2', "newer"), (b"]\n", b"\n", "line 2")]
)
def test_a_newer_or_damaged_original_is_refused(workspace, tmp_path, old, new, message):
    importing.import_files(workspace.library, [saved(tmp_path, TRENTO)], "t")
    path = workspace.library.original_path("t")
    path.write_bytes(path.read_bytes().replace(old, new, 1))
    with pytest.raises(StorageError, match=message):
        importing.kept(workspace.library, "t")


@pytest.mark.parametrize(
    ("file", "classes", "roots", "several"),
    [
        ("CIDOC_CRM_v7.1.3.rdf", 76, 1, 14),
        ("CIDOC_CRM_v7.1.3_PC.rdf", 17, 1, 0),
        ("cidoc_crm_v5.0.4.rdfs", 82, 1, 13),
        ("CRMarchaeo_v2.1.1.rdf", 10, 6, 0),
        ("CRMsci_v3.2.rdf", 28, 9, 2),
        ("RiC-O_1-1.rdf", 110, 4, 7),
        ("RiC-O_v0-2.rdf", 109, 4, 6),
        ("itdt.ttl", 82, 9, 0),
    ],
)
def test_real_ontologies(shared, file, classes, roots, several):
    found = importing.read([shared / "ontologies" / file], "v", recipe=Recipe(individuals=False)).vocabulary
    parents = Counter(min(sum(x.kind == "kind" for x in found.parents(uri)), 2) for uri in found.concepts)
    assert (len(found), parents[0], parents[2]) == (classes, roots, several)


def test_both_styles_of_itdt_become_hierarchies(shared):
    itdt = importing.read([shared / "ontologies" / "itdt.ttl"], "itdt").vocabulary

    def path(label):
        return [itdt.label(uri, ["en"]) for uri in itdt.path(itdt.resolve(label).uri)]

    assert path("Floor Plan")[-2:] == ["Architectural Drawing", "Working Drawing"]
    assert path("banks")[-3:-1] == ["Type", "Functional Building Type"]
    assert itdt.resolve("typescript").links == (("exact", "http://vocab.getty.edu/aat/300028577"),)
    assert not any(uri.startswith(("_:", "http://vocab.getty.edu")) for uri in itdt.concepts)


def test_itdts_record_types_are_matched_like_any_terms(workspace, shared):
    wanted = {"Floor Plan": "floor plans", "Letter": "letters (correspondence)", "Working Drawing": "working drawings"}
    workspace.library.save(tree("aat", dict.fromkeys([*wanted.values(), "floors", "letterheads", "drawings"])))
    itdt = importing.import_files(workspace.library, [shared / "ontologies" / "itdt.ttl"], "itdt").vocabulary
    matching.match(workspace, "itdt", options=MatchOptions(embeddings=False))
    review = workspace.review("itdt")
    assert {x: review.target.label(review.candidates(itdt.resolve(x).uri)[0].target) for x in wanted} == wanted
