"""The formats that can be written, and what each has no place for."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from alignment.exchange.formats import ariadne, jskos, oaei, skos, spreadsheet, sssom, vmt, workbook
from alignment.exchange.statement import Feature, MappingSet
from alignment.model.errors import AlignmentError


@dataclass(frozen=True)
class Format:
    name: str
    title: str
    purpose: str
    suffixes: tuple[str, ...]  # the usual one first
    write: Callable[[MappingSet, Path], None]
    lacks: frozenset[Feature] = frozenset({Feature.COMPOUND})
    lists_unmapped: bool = False
    rejections_mislead: bool = False  # its main program reads them as links, so they are written only on request


_LINKS_ONLY = frozenset({Feature.COMPOUND, Feature.REJECTION, Feature.NO_MATCH})
_BARE = _LINKS_ONLY | {Feature.CREATOR, Feature.REVIEWER, Feature.COMMENT, Feature.CONFIDENCE}

REVIEW = Format(
    "review",
    "Review workbook",
    "The waiting terms with their best candidates, for a colleague to decide in Excel. Load it when it comes back.",
    (".xlsx",),
    workbook.write,
)
_ALL = (
    Format(
        "skos",
        "SKOS",
        "Plain mapping triples that any RDF tool reads, with each link's creator and date.",
        tuple(skos.SYNTAXES),
        skos.write,
        _LINKS_ONLY,
    ),
    Format(
        "xlsx",
        "Mapping spreadsheet (Excel)",
        "Your levels, ids and columns, with the target, the relation and the creator. Unmapped terms have a sheet.",
        (".xlsx",),
        spreadsheet.write_xlsx,
        lists_unmapped=True,
    ),
    Format(
        "csv",
        "Mapping spreadsheet (CSV)",
        "The mapping spreadsheet as one table of plain text.",
        (".csv", ".tsv"),
        spreadsheet.write_csv,
    ),
    Format(
        "ariadne",
        "ARIADNE template",
        "The workbook in which ARIADNE's partners deliver their mappings.",
        (".xlsx",),
        ariadne.write,
        _BARE | {Feature.RELATED, Feature.DATE},
    ),
    Format(
        "vmt",
        "ARIADNE matching tool (JSON)",
        "For the Vocabulary Matching Tool and the ARIADNE aggregator.",
        (".json",),
        vmt.write,
        _BARE,
    ),
    Format(
        "sssom",
        "SSSOM",
        "The standard table for sharing mappings with their provenance.",
        (".sssom.tsv", ".tsv"),
        sssom.write,
    ),
    Format(
        "jskos",
        "JSKOS",
        "For Cocoda, which imports .ndjson. The only format that keeps compounds whole.",
        (".ndjson", ".json", ".jsonl"),
        jskos.write,
        frozenset(),
        rejections_mislead=True,
    ),
    Format(
        "alignment",
        "OAEI Alignment format",
        "For the Alignment API, MELT, VocBench and ontology matchers.",
        (".rdf", ".xml"),
        oaei.write,
        _LINKS_ONLY,
    ),
    REVIEW,
)
FORMATS = {each.name: each for each in _ALL}


def named(name: str) -> Format:
    if name.lower() not in FORMATS:
        raise AlignmentError(f"“{name}” is not a format. Choose one of: {', '.join(FORMATS)}.")
    return FORMATS[name.lower()]
