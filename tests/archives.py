"""A small RiC-O archive of our own making, whose ontology spells its namespace differently."""

import pytest

from alignment.model.errors import AlignmentError
from alignment.records.archive import wiki
from tests.ontologies import saved

HEAD = """@prefix : <https://studio.example/data#> . @prefix rico: <https://www.ica.org/standards/RiC/ontology#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
"""
ONTOLOGY = (
    HEAD
    + """@prefix arch: <https://studio.example/ontology/#> .
<https://studio.example/ontology> a owl:Ontology .
arch:ArchitecturalProject a owl:Class ; rdfs:label "Architectural project"@en ; rdfs:subClassOf rico:Activity .
arch:AnalysisPhase a owl:Class ; rdfs:label "Analysis"@en . arch:BidStage a owl:Class ; rdfs:label "Bids"@en .
arch:AcceptancePhase a owl:Class ; rdfs:label "Acceptance"@en .
arch:FloorPlan a owl:Class ; rdfs:label "Floor plan"@en, "Pianta"@it ; rdfs:subClassOf rico:Record .
arch:Photograph a owl:Class ; rdfs:label "Photograph"@en ; rdfs:subClassOf rico:Record .
arch:Use a owl:Class . arch:school a arch:Use ; rdfs:label "schools"@en .
"""
)
DATA = (
    HEAD
    + """@prefix arch: <https://studio.example/ontology#> .
:fonds a rico:RecordSet ; rico:title "Studio papers" ; rico:includesOrIncluded :file10, :file2 .
:file2 a rico:RecordSet ; rico:title "School file" ; rico:identifier "F2" .
:file10 a rico:RecordSet ; rico:title "Album" ; rico:identifier "F10" .
:plan a arch:FloorPlan ; rico:title "Ground floor" ; rico:isOrWasIncludedIn :file2 ; rico:documents :bids ;
    rico:scopeAndContent "Twelve classrooms." .
:photo a arch:Photographs ; rico:title "Opening day" ; rico:isDirectlyIncludedIn :file10 ; rico:documents :acceptance .
:hill a arch:ArchitecturalProject ; rico:title "Hill school" ; arch:hasFunctionalBuildingType :school ;
    arch:hasProjectScale "building" ; rico:hasBeginingDate :d1956 ; rico:endDate "1959-04" ; arch:wasCarriedOut true ;
    rico:isAssociatedWithPlace :top ; arch:isCommissionedBy [ a rico:CorporateBody ; rdfs:label "the town" ] .
:d1956 a rico:SingleDate ; rico:expressedDate "spring 1956" .
:acceptance a arch:AcceptancePhase ; arch:isOrWasProjectPhaseOf :hill .
:bids a arch:BidStage ; arch:isOrWasProjectPhaseOf :hill .
:analysis a arch:AnalysisPhase ; arch:isOrWasProjectPhaseOf :hill .
:top a rico:Place ; rico:location "Hill Road" ; rico:latitude 45.65 ; rico:longitude "13,77" .
:foot a rico:Place ; rico:location "Low Road" ; rico:geographicalCoordinates "45.64, 13.78" .
:far a rico:Place ; rico:location "Airfield" ;
    rico:hasOrHadPhysicalLocation [ rico:hasOrHadCoordinates [ rico:latitude 45.5 ; rico:longitude 9.2 ] ] .
"""
)


def studio(folder, more=""):
    return [saved(folder, DATA + more, "data.ttl"), saved(folder, ONTOLOGY)]


def require_tiddlywiki():
    try:
        wiki.program()
    except AlignmentError as error:
        pytest.skip(str(error))
