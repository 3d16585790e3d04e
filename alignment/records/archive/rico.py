"""What RiC-O data says of records, projects, dates and places, in whichever of its ways it says it.

Terms are known by their last part. That covers RiC-O 0.2 and 1, ITDT under any namespace, and subproperties.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from rapidfuzz.distance import OSA

from alignment.model.vocabulary import Statement, reachable
from alignment.records.archive.dataset import Dataset
from alignment.records.archive.naming import tail
from alignment.thesaurus.ontologies import names
from alignment.thesaurus.rdf.terms import RDFS


class Sense(NamedTuple):
    """The properties that say one thing, and those that say it from the other end."""

    forward: str
    backward: str = ""


INCLUDED_IN = Sense("isIncludedIn wasIncludedIn", "includesOrIncluded includes included")
PART_OF = Sense("isPartOf wasPartOf isConstituentOf isSubeventOf", "hasPart hadPart hasConstituent hasSubevent")
PHASE_OF = Sense("isProjectPhaseOf", "hasProjectPhase")
DOCUMENTS = Sense("documents", "documentedBy isDocumentedBy")
SCALE = Sense("hasProjectScale", "isProjectScaleOf")
USE = Sense("hasFunctionalBuildingType hasActivityType", "isFunctionalBuildingTypeOf isActivityTypeOf")
FORM = Sense("hasFormalBuildingType", "isFormalBuildingTypeOf")
PLACE = Sense("isAssociatedWithPlace hasLocation", "isPlaceAssociatedWith isLocationOf")
CLIENT = Sense("isCommissionedBy", "isCommissionerOf")
PERFORMER = Sense("isPerformedBy", "performsOrPerformed")
PARTICIPATION_OF = Sense("isProjectParticipationOf", "hasOrHasProjectParticipation hasProjectParticipation")
PARTICIPANT = Sense("hasParticipant", "isParticipantIn")
ROLE = Sense("hasProjectRole", "isProjectRoleOf")
BEGINNING = Sense("hasBeginningDate beginningDate", "isBeginningDateOf")
END = Sense("hasEndDate endDate", "isEndDateOf")
DATE = Sense("isAssociatedWithDate date hasCreationDate creationDate", "isDateAssociatedWith")
IDENTIFIER = Sense("identifier")
CARRIED_OUT, EXISTS = Sense("wasCarriedOut"), Sense("exists")
_DATE_VALUE = Sense("normalizedDateValue expressedDate")
_LOCATED = Sense("hasPhysicalLocation hasCoordinates hasGeometry", "isPhysicalLocationOf isCoordinatesOf")
_LATITUDE, _LONGITUDE = Sense("latitude lat"), Sense("longitude long")
_POINT = Sense("geographicalCoordinates asWKT")

_NUMBER = r"[-+]?\d+(?:\.\d+)?"


def uses_rico(dataset: Dataset) -> bool:
    terms = {x for uri in dataset.described for x in (*dataset.types(uri), *(y.predicate for y in dataset.said(uri)))}
    return any(names.loose(names.split(uri)[0]) == "ica.org/standards/ric/ontology" for uri in terms)


class Rico:
    def __init__(self, dataset: Dataset) -> None:
        self.dataset = dataset
        self._indexes: dict[Sense, dict[str, list[Statement]]] = {}
        self._kinds: dict[str, set[str]] = {}

    def said(self, uri: str, sense: Sense) -> list[Statement]:
        return self.index(sense).get(uri, [])

    def linked(self, uri: str, sense: Sense) -> list[str]:
        return [each.value for each in self.said(uri, sense) if each.tag is None]

    def index(self, sense: Sense) -> dict[str, list[Statement]]:
        if sense not in self._indexes:
            found: dict[str, dict[tuple[str, str | None], Statement]] = defaultdict(dict)
            for predicate, keys in self._keys.items():
                forward, backward = (_fits(keys, side) for side in sense)
                for each in self.dataset.graph.using[predicate] if forward or backward else ():
                    if not forward and each.tag is None:
                        each = each._replace(subject=each.value, value=each.subject)
                    found[each.subject].setdefault(each[2:], each)
            self._indexes[sense] = {uri: list(said.values()) for uri, said in found.items()}
        return self._indexes[sense]

    def below(self, sense: Sense) -> dict[str, list[str]]:
        """For each value, the subjects that have it."""
        found = defaultdict(list)
        for uri in self.index(sense):
            for value in self.linked(uri, sense):
                found[value].append(uri)
        return found

    def is_a(self, uri: str, *kinds: str) -> bool:
        for each in self.dataset.types(uri):
            if each not in self._kinds:
                self._kinds[each] = set(map(tail, (each, *self.dataset.ontology.superclasses(each))))
        return any(not self._kinds[each].isdisjoint(kinds) for each in self.dataset.types(uri))

    def year(self, uri: str, *senses: Sense) -> int | None:
        """From a literal, from a date's value or beginning, or from the name of a date that is not described."""
        for each in (x for sense in senses for x in self.said(uri, sense)):
            texts = [each.value]
            if each.tag is None:
                dates = (each.value, *self.linked(each.value, BEGINNING))
                values = [x for date in dates for sense in (_DATE_VALUE, BEGINNING) for x in self.said(date, sense)]
                texts = [
                    x.value for x in sorted(values, key=lambda x: "normalized" not in x.predicate) if x.tag is not None
                ]
                texts += [] if names.is_blank(each.value) else [tail(each.value)]
            for text in texts:
                if found := re.search(r"(?<!\d)(1\d{3}|20\d\d)(?!\d)", text):
                    return int(found[1])
        return None

    def holds(self, uri: str, sense: Sense) -> bool | None:
        values = {each.value.strip().lower() for each in self.said(uri, sense)}
        return True if values & {"true", "1"} else False if values & {"false", "0"} else None

    def coordinates(self, uri: str) -> tuple[float, float] | None:
        """Latitude and longitude, of the place or of its location. Raises ValueError where they cannot be read."""
        for node in (uri, *reachable(uri, lambda each: self.linked(each, _LOCATED))):
            texts = [x.value.strip() for sense in (_LATITUDE, _LONGITUDE) for x in self.said(node, sense)[:1]]
            if not texts and (points := self.said(node, _POINT)):
                if wkt := re.search(rf"POINT\s*\(\s*({_NUMBER})\s+({_NUMBER})", points[0].value, re.IGNORECASE):
                    texts = [wkt[2], wkt[1]]
                else:
                    texts = re.split(r"\s*[;/]\s*|,?\s+|(?<=\d),(?=[-+]?\d+\.)", points[0].value.strip())
            if texts:
                latitude, longitude = (float(each.replace(",", ".")) for each in texts)
                if not (abs(latitude) <= 90 and abs(longitude) <= 180):
                    raise ValueError(texts)
                return latitude, longitude
        return None

    @cached_property
    def places(self) -> list[str]:
        """Whatever may have coordinates, without the locations and coordinates that belong to a place."""
        owned = self.below(_LOCATED)
        found = (uri for sense in (_LATITUDE, _LONGITUDE, _POINT, _LOCATED) for uri in self.index(sense))
        return [uri for uri in dict.fromkeys(found) if uri not in owned]

    @cached_property
    def _keys(self) -> dict[str, list[str]]:
        graph = self.dataset.graph

        def above(uri: str) -> Iterable[str]:
            return (each.value for each in graph.values(uri, RDFS + "subPropertyOf"))

        # Most of RiC-O's properties descend from a few general ones, so only an extension's own are followed up.
        return {
            uri: [_key(x) for x in (tail(uri), *(() if "/RiC/" in uri else map(tail, reachable(uri, above))))]
            for uri in list(graph.using)
            if not uri.startswith(names.LANGUAGE)
        }


def _key(name: str) -> str:
    return re.sub("orhad|orwas|directly|direct", "", name.lower())


def _fits(keys: Iterable[str], spellings: str) -> bool:
    """A long name may be one letter off: real data has hasBeginingDate."""
    wanted = [_key(each) for each in spellings.split()]
    return any(key == x or (len(x) > 11 and OSA.distance(key, x) == 1) for key in keys for x in wanted)
