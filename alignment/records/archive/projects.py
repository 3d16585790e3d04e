"""A page for each project: a sentence that describes it, and its records by phase."""

import re
from collections.abc import Iterable, Sequence

from alignment.model.vocabulary import reachable
from alignment.records.archive import rico
from alignment.records.archive.naming import LABEL, tail
from alignment.records.archive.rico import Rico, Sense
from alignment.records.archive.tiddlers import Tiddlers

# ITDT's phases and their stages, in the order in which a project goes through them.
_PHASES = (
    *("AnalysisPhase", "CreativePhase", "SetupStage", "ConciseIdeaStage", "DevelopmentStage"),
    *("ExecutivePhase", "PermitStage", "BidStage", "ConstructionStage", "AcceptancePhase", "FollowUpPhase"),
)


class Projects:
    """ITDT's architectural projects or, in data without any, RiC-O's activities that are part of no other."""

    def __init__(self, data: Rico, tiddlers: Tiddlers) -> None:
        self._data, self._tiddlers = data, tiddlers
        self._phases = data.below(rico.PHASE_OF)
        for whole, parts in data.below(rico.PART_OF).items():
            if data.is_a(whole, "Activity", "ArchitecturalProject", *_PHASES):
                self._phases[whole] += parts
        are_phases = {each for phases in self._phases.values() for each in phases}
        tops = [uri for uri in tiddlers.titles if uri not in are_phases]
        wholes = data.below(rico.PHASE_OF)
        found = [uri for uri in tiddlers.titles if data.is_a(uri, "ArchitecturalProject")]
        found += [x for x in tops if x in wholes and not data.is_a(x, "ArchitecturalProject")]
        self.all = in_order(found or [uri for uri in tops if data.is_a(uri, "Activity")], tiddlers)
        self._records = data.below(rico.DOCUMENTS)
        self._participations = data.below(rico.PARTICIPATION_OF)

    def describe(self) -> None:
        """Adds the fields that the project template shows."""
        data, tiddlers = self._data, self._tiddlers
        for uri in self.all:
            phases = [x for x in reachable(uri, lambda each: self._phases.get(each, ())) if x in tiddlers.titles]
            phases.sort(key=self._place_in_time)
            tiddlers.by_uri[uri] |= {
                "archive-sentence": self._sentence(uri, phases),
                "archive-phases": tiddlers.listed(phases),
            }
            for each in (uri, *phases):
                records = in_order(self._records.get(each, ()), tiddlers, data)
                tiddlers.by_uri[each]["archive-records"] = tiddlers.listed(records)
            for each in phases:
                kinds = [x for x in data.dataset.types(each) if tail(x) in _PHASES]
                heading = tiddlers.by_uri[each]["archive-heading"] = tiddlers.label(kinds[0] if kinds else each)
                if kinds:
                    tiddlers.by_uri[each][LABEL] = f"{tiddlers.label(uri)}: {heading}"

    def _place_in_time(self, phase: str) -> tuple[int, int, str]:
        kinds = [_PHASES.index(name) for name in map(tail, self._data.dataset.types(phase)) if name in _PHASES]
        year = self._data.year(phase, rico.BEGINNING, rico.DATE)
        return max(kinds, default=len(_PHASES)), year or 9999, self._tiddlers.label(phase)

    def _sentence(self, uri: str, phases: Sequence[str]) -> str:
        data, label = self._data, self._tiddlers.label
        if uri not in data.dataset.graph.about:
            return f"“{label(uri)}” is a project that the data mentions but does not describe."
        begun, ended = data.year(uri, rico.BEGINNING, rico.DATE), data.year(uri, rico.END)
        what = "an architectural project" if data.is_a(uri, "ArchitecturalProject") else "a project"
        clauses = [
            f"“{label(uri)}” is {what}" + self._clause(" located at {}", uri, rico.PLACE),
            self._clause("commissioned by {}", uri, rico.CLIENT),
            self._clause("performed by {}", uri, rico.PERFORMER),
            _joined([f"begun in {begun}" if begun else "", f"ended in {ended}" if ended else ""]),
        ]
        nouns = {"scale": rico.SCALE, "use": rico.USE, "building type": rico.FORM}
        kinds = [self._clause(f"its {noun} is “{{}}”", uri, sense) for noun, sense in nouns.items()]
        fate = [
            {True: "was carried out", False: "was not carried out", None: ""}[data.holds(uri, rico.CARRIED_OUT)],
            {True: "the work still exists", False: "the work does not exist today", None: ""}[
                data.holds(uri, rico.EXISTS)
            ],
        ]
        fate[0] = fate[0] and f"it {fate[0]}"
        sentences = [", ".join(filter(None, clauses)), _joined(kinds), _joined(fate), *self._participants(uri, phases)]
        return " ".join(f"{each[0].upper()}{each[1:]}." for each in sentences if each)

    def _participants(self, uri: str, phases: Sequence[str]) -> list[str]:
        roles: dict[str, list[str]] = {}
        for each in (x for part in (uri, *phases) for x in self._participations.get(part, ())):
            for person in self._labels(each, rico.PARTICIPANT):
                roles.setdefault(person, []).extend(self._labels(each, rico.ROLE))
        return [f"{person} took part" + (f" as {_joined(held)}" if held else "") for person, held in roles.items()]

    def _clause(self, pattern: str, uri: str, sense: Sense) -> str:
        labels = self._labels(uri, sense)
        return pattern.format(_joined(labels)) if labels else ""

    def _labels(self, uri: str, sense: Sense) -> list[str]:
        return [self._tiddlers.label(x.value) if x.tag is None else x.value for x in self._data.said(uri, sense)]


def in_order(uris: Iterable[str], tiddlers: Tiddlers, data: Rico | None = None) -> list[str]:
    """By label or, given the data, by identifier, which is the archive's own order. 2 comes before 10."""

    def key(uri: str) -> list[tuple[str, int]]:
        codes = [x.value for x in data.said(uri, rico.IDENTIFIER) if x.tag is not None] if data else []
        text = next(iter(codes), tiddlers.titles[uri] if data else tiddlers.label(uri)).casefold()
        return [(word, int(number or -1)) for word, number in re.findall(r"(\D*)(\d{0,18})", text)]

    return sorted((uri for uri in uris if uri in tiddlers.titles), key=key)


def _joined(parts: Iterable[str]) -> str:
    *first, last = list(dict.fromkeys(filter(None, parts))) or [""]
    return f"{', '.join(first)} and {last}" if first else last
