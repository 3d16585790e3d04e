"""The statements that a number, a date or a text becomes."""

from alignment.model.notice import Notice
from alignment.records.crm import values
from alignment.records.crm.report import Report
from alignment.records.crm.schema import CURRENT
from alignment.records.crm.triples import literal

# The properties that take one end of a date, and what says the same in words.
_BOUNDS = {"P82a": (0, "P79"), "P81a": (0, "P79"), "P82b": (1, "P80"), "P81b": (1, "P80")}


def of_number(code: str, text: str, report: Report, file: str) -> list[tuple[str, str]]:
    """Pairs of a property's code and a literal."""
    if (number := values.number(text)) is not None:
        return [(code, literal(number, datatype="decimal"))]
    report.note(Notice("crm-not-numbers"), text, file, rdf=True)
    return [(code, literal(text))]


def of_date(code: str, text: str, version: str, report: Report, file: str) -> list[tuple[str, str]]:
    """Where the CRM has properties for them, with the date's first and last second."""
    if version != CURRENT:
        return [(code, literal(text))]
    if not (ends := values.bounds(text)):
        report.note(Notice("crm-not-dates"), text, file, rdf=True)
        return [(_BOUNDS[code][1] if code in _BOUNDS else code, literal(text))]
    first, last = moments = [literal(each, datatype="dateTime") for each in ends]
    if code in _BOUNDS:
        return [(code, moments[_BOUNDS[code][0]])]
    return [(code, literal(text)), *([("P82a", first), ("P82b", last)] if code == "P82" else [])]
