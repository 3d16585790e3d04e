"""ARIADNE's mapping template. `table` reads its Mappings and ReadMe sheets."""

from collections.abc import Sequence
from pathlib import Path

from alignment.exchange.statement import Assertion, MappingSet, scheme_of
from alignment.thesaurus.tables import writing
from alignment.thesaurus.tables.grid import Sheet

_DERIVED = "Derived"
_DERIVED_HEADERS = ["derived concept", "its broader match", "follows from the link of"]


def write(mappings: MappingSet, path: Path) -> None:
    """The Mappings sheet has the template's five columns and no more, so derived links are listed beside it."""
    settings, (created, modified) = mappings.source.settings, mappings.dates
    derived = [[each.source, each.target, each.derived_from] for each in mappings.statements if each.derived_from]
    description = "“skos:broadMatch” says that the target is broader than the source."
    if derived:
        description += f" The links listed on the sheet {_DERIVED} follow from others; nobody decided them."
    about = [
        [mappings.title],
        *[[]] * 6,  # the template keeps these fields in A8:B15
        ["dcterms:creator", settings.publisher or _responsible(mappings)],
        ["dcterms:created", created],
        ["dcterms:modified", modified],
        ["dcterms:title", mappings.title],
        ["void:subjectsTarget", scheme_of(mappings.source)],
        ["void:objectsTarget", scheme_of(mappings.target)],
        ["dcterms:description", f"{description} {mappings.attribution}".strip()],
        ["dcterms:license", settings.licence],
    ]
    rows = [
        [each.source_label, each.source, f"skos:{each.relation}Match", each.target_label, each.target]
        for each in mappings.statements
    ]
    sheets = {
        "ReadMe": about,
        "Mappings": [["sourceLabel", "sourceURI", "matchURI", "targetLabel", "targetURI"], *rows],
    }
    writing.write_xlsx(path, sheets | ({_DERIVED: [_DERIVED_HEADERS, *derived]} if derived else {}))


def _responsible(mappings: MappingSet) -> str:
    """The one creator, or else their institutions: the field speaks for every link."""
    creators = {each.creator.key: each.creator for each in mappings.statements if each.creator}.values()
    return "; ".join(sorted({str(each) if len(creators) == 1 else each.institution or each.name for each in creators}))


def mark_derived(statements: Sequence[Assertion], sheets: Sequence[Sheet]) -> None:
    listed = [row for sheet in sheets if sheet.rows[0][:3] == _DERIVED_HEADERS for row in sheet.rows[1:]]
    supports = {(row[0], row[1]): row[2] for row in listed}
    for each in statements if supports else ():
        if each.verdict == "broad":
            each.derived_from = supports.get((each.source, each.target), "")
