"""The example of Maltese and Farazi (2011), as an ontology and as a thesaurus."""

EX = "http://example.org/trento#"
HEAD = f"""@prefix : <{EX}> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
"""
TRENTO = (
    HEAD
    + """
:country a rdfs:Class . :organization a rdfs:Class .
:university a rdfs:Class ; rdfs:subClassOf :organization .
:research_center a rdfs:Class ; rdfs:subClassOf :organization .
:part_of a rdf:Property . :collaborates a rdf:Property .
:Italy a :country .
:Trento :part_of :Italy .
:FBK a :research_center .
:University_of_Trento a :university ; :part_of :Trento ; :collaborates :FBK .
"""
)
THESAURUS = (
    HEAD
    + """
:country a skos:Concept ; skos:prefLabel "country"@en, "paese"@it ; skos:scopeNote "A nation's territory."@en .
:organization a skos:Concept ; skos:prefLabel "organization"@en ; skos:altLabel "organisation"@en .
:university a skos:Concept ; skos:prefLabel "university"@en ; skos:broader :organization ; skos:notation "U" .
:research_center a skos:Concept ; skos:prefLabel "research center"@en ; skos:broader :organization .
:Italy a skos:Concept ; skos:prefLabel "Italy"@en ; skos:broader :country .
:Trento a skos:Concept ; skos:prefLabel "Trento"@en ; skos:broader :Italy .
:FBK a skos:Concept ; skos:prefLabel "FBK"@en ; skos:broader :research_center .
:University_of_Trento a skos:Concept ; skos:prefLabel "University of Trento"@en ;
    skos:broader :university, :Trento ; skos:related :FBK .
"""
)
TBOX = {
    ("university", "kind", "organization"),
    ("research center", "kind", "organization"),
    ("University of Trento", "instance", "university"),
    ("FBK", "instance", "research center"),
    ("Italy", "instance", "country"),
    ("Trento", "part", "Italy"),
    ("University of Trento", "part", "Trento"),
    ("FBK", "related", "University of Trento"),
}


def links(vocabulary):
    """Every link as (label, kind, label); a related link once."""
    label = vocabulary.label
    found = {
        (label(uri), x.kind.value, label(x.uri)) for uri, each in vocabulary.concepts.items() for x in each.parents
    }
    pairs = (sorted((label(uri), label(x))) for uri, each in vocabulary.concepts.items() for x in each.related)
    return found | {(one, "related", other) for one, other in pairs}


def saved(folder, text, name="ontology.ttl"):
    (path := folder / name).write_text(text, encoding="utf-8")
    return path
