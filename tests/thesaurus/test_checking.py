import pytest

from alignment.thesaurus import checking, importing, repairing
from tests.thesaurus.samples import PREFIXES, edges, read

SOUND = """
:s a skos:ConceptScheme ; rdfs:label "s"@en ; skos:hasTopConcept :a .
:a a skos:Concept ; skos:prefLabel "a"@en .
:b a skos:Concept ; skos:prefLabel "b"@en ; skos:broader :a .
:c a skos:Concept ; skos:prefLabel "c"@en ; skos:broader :b .
"""
FAULTS = {
    "cycle": ":a skos:broader :c .",
    "missing-label": ":d skos:broader :a .",
    "several-preferred": ':a skos:prefLabel "other"@en .',
    "label-clash": ':a skos:altLabel "a"@en .',
    "related-in-hierarchy": ":a skos:related :c .",
    "mapping-clash": ":a skos:exactMatch <urn:x:y> ; skos:broadMatch <urn:x:y> .",
    "class-clash": ":a a skos:Collection .",
    "dangling-link": ":a skos:related <urn:x:y> .",
    "self-related": ":a skos:related :a .",
    "redundant-parent": ":c skos:broader :a .",
    "top-with-parent": ":b skos:topConceptOf :s .",
    "missing-language": ':a skos:altLabel "x" .',
    "invalid-language": ':a skos:altLabel "x"@gr .',
    "stray-space": ':a skos:altLabel "x  y "@en .',
    "empty-text": ':a skos:altLabel ""@en .',
    "shared-label": ':d skos:prefLabel "B"@en ; skos:broader :a .',
    "shared-notation": ':a skos:notation "1" . :b skos:notation "1" .',
    "orphan": ':d skos:prefLabel "d"@en .',
    "unknown-skos": ':a skos:prefLable "x"@en .',
    "inner-mapping": ":a skos:closeMatch :c .",
    "undeclared-top": ':d skos:prefLabel "d"@en .',
    "empty-scheme": ":t a skos:ConceptScheme .",
    "unlabelled-collection": ":g skos:member :a .",
    "lone-transitive": ":b skos:broaderTransitive :c .",
    "related-siblings": ':d skos:prefLabel "d"@en ; skos:broader :a ; skos:related :b .',
    "overlapping-label": ':a skos:altLabel "b"@en .',
    "missing-translation": ':a skos:prefLabel "a"@it . :b skos:prefLabel "b"@it .',
    "undocumented": ':a skos:note "a"@en . :b skos:note "b"@en .',
    "import": ":a skos:broader <urn:x:y> .",
}


def vocabulary_with(tmp_path, fault=""):
    return read(tmp_path, PREFIXES + SOUND + fault, "v.ttl", lang="").vocabulary


def test_a_sound_vocabulary_has_no_findings_and_needs_no_repair(tmp_path):
    assert checking.check(vocabulary_with(tmp_path)) == []
    assert repairing.repair(vocabulary_with(tmp_path))[1] == []


@pytest.mark.parametrize("name", checking.CHECKS)
def test_each_fault_is_found_and_repaired_if_that_is_safe(tmp_path, name):
    vocabulary = vocabulary_with(tmp_path, FAULTS[name])
    assert any(each.check == name and (each.uri or name == "import") for each in checking.check(vocabulary))
    if checking.CHECKS[name].repairable:
        repaired, done = repairing.repair(vocabulary)
        assert [each.check for each in done] == [name]
        assert checking.check(repaired) == []
        assert edges(repaired) == ["a", "a > b", "b > c"]


def test_findings_name_their_rows(tmp_path):
    vocabulary = read(tmp_path, "term,parent\na,b\nb,c\nc,a").vocabulary
    (cycle,) = [each for each in checking.check(vocabulary) if each.check == "cycle"]
    assert all(f"row {number}" in cycle.message for number in (2, 3, 4))


def test_a_kind_of_link_is_not_dropped_for_a_path_through_a_part(tmp_path):
    vocabulary = vocabulary_with(tmp_path, ":c iso:broaderGeneric :a . :b iso:broaderPartitive :a .")
    assert "a > c" in edges(repairing.repair(vocabulary)[0])


@pytest.mark.parametrize(
    ("file", "name", "count"),
    [
        ("qskos/cycles.rdf", "cycle", 2),
        ("qskos/hierarchicalRedundancy.rdf", "redundant-parent", 4),
        ("qskos/topConceptsHavingBroaderConcept.rdf", "top-with-parent", 4),
        ("qskos/emptyLabels.rdf", "empty-text", 4),
        ("skosmos/cycle.ttl", "cycle", 2),
    ],
)
def test_published_cases(shared, file, name, count):
    findings = checking.check(importing.read([shared / "skos" / file], "v").vocabulary)
    assert sum(each.check == name for each in findings) == count
