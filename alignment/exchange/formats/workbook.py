"""The review workbook: candidates for a colleague to judge in Excel. `table` reads their decisions back."""

from pathlib import Path
from typing import Any

from alignment.exchange.statement import Assertion, MappingSet
from alignment.model import aat
from alignment.model.concept import RecordType
from alignment.model.errors import AlignmentError
from alignment.model.vocabulary import Vocabulary
from alignment.review.queue import Filter, Order, queue
from alignment.review.review import Review
from alignment.thesaurus.tables import writing

CANDIDATES = 5
CHOICES = ["exact", "close", "broad", "narrow", "related", "reject", "unsure", "no match"]
_WIDTHS = {
    **{"term": 28, "target term": 34, "suggested": 11, "likelihood": 11, "decision": 12, "comment": 28},
    **{"target ID": 13, "link": 12, "target path": 50, "target note": 60, "path": 40, "note": 50, "sourceURI": 40},
}
COLUMNS, READ = (
    tuple(_WIDTHS),
    ("term", "target term", "suggested", "decision", "comment", "target ID", "path", "sourceURI"),
)
ABOVE = " ‹ "
_TO_FILL = ("decision", "comment")
# Excel's limits for a sheet and a cell.
_MOST_LINKS, _MOST_ROWS, _LONGEST_CELL = 65_530, 1_048_575, 32_767
_HELP = [
    ("What to do", "On the sheet Review, choose a decision beside each candidate that fits. Leave the others empty."),
    ("Another target", "Type its id under “target ID” on the term's last row, and choose a decision there."),
    ("exact", "The term means the same as the target."),
    ("close", "The term means nearly the same as the target."),
    ("broad", "The target is broader than the term."),
    ("narrow", "The target is narrower than the term."),
    ("related", "The two are related in another way."),
    ("reject", "This candidate is wrong and should not be proposed again."),
    ("unsure", "Someone else should look at it."),
    ("no match", "Nothing at all fits the term. Choose it on the term's last row."),
    ("suggested, likelihood", "The machine's opinion. It is never taken as a decision."),
    ("When you are done", "Save the file and send it back. You may sort and filter; keep the headers and sourceURI."),
]


def ballot(review: Review, branch: str = "") -> list[Assertion]:
    """The rows for the terms that wait: their best candidates, then a row without one."""
    source, target = review.source, review.target
    rows = []
    for uri in queue(review, Filter(branch=branch), Order.TREE):
        about = (("path", _path(source, uri)), ("note", _note(source, uri)))
        term: dict[str, Any] = {"source": source.public_uri(uri), "source_label": source.label(uri)}
        for candidate in review.candidates(uri, CANDIDATES):
            concept = target[candidate.target]
            kind = "" if concept.type is RecordType.CONCEPT else f" [{concept.type}]"
            rows.append(
                Assertion(
                    **term,
                    target=target.public_uri(concept.uri),
                    target_label=target.label(concept.uri) + kind,
                    confidence=candidate.confidence,
                    columns=(
                        *about,
                        ("suggested", candidate.relation),
                        ("target path", _path(target, concept.uri)),
                        ("target note", _note(target, concept.uri)),
                    ),
                )
            )
        rows.append(Assertion(**term, columns=about))
    return rows


def without_mark(label: str) -> str:
    """A candidate's label without the record type that the workbook adds."""
    return next((label.removesuffix(f" [{each}]") for each in RecordType if label.endswith(f" [{each}]")), label)


def _path(vocabulary: Vocabulary, uri: str) -> str:
    """Nearest first, since a narrow cell shows only the start."""
    return ABOVE.join(map(vocabulary.label, reversed(vocabulary.path(uri))))


def _note(vocabulary: Vocabulary, uri: str) -> str:
    note = vocabulary[uri].best_note((vocabulary.settings.language,))
    return note.text if note else ""


def write(mappings: MappingSet, path: Path) -> None:
    import xlsxwriter

    if len(mappings.statements) > _MOST_ROWS:
        raise AlignmentError("The waiting terms and their candidates do not fit in one workbook. Choose a branch.")
    with path.open("wb") as file, xlsxwriter.Workbook(file) as book:
        _write_review(book, mappings)
        sheet = book.add_worksheet("Read me")
        sheet.set_column(0, 0, 22, book.add_format({"bold": True, "valign": "top"}))
        sheet.set_column(1, 1, 100, book.add_format({"text_wrap": True, "valign": "top", "num_format": "@"}))
        for number, row in enumerate([("Your name", ""), *_HELP, ("", ""), ("", mappings.attribution)]):
            sheet.write_row(number, 0, row)
        sheet.write_blank(0, 1, None, book.add_format({"bg_color": "#FFF8DC", "border": 1, "num_format": "@"}))


def _write_review(book: Any, mappings: MappingSet) -> None:
    sheet, columns = book.add_worksheet("Review"), list(_WIDTHS)
    base = {"num_format": "@", "valign": "top"}
    looks: dict[str, dict[str, Any]] = {
        **{name: {"bg_color": "#FFF8DC", "border": 4, "border_color": "#B8B8B8"} for name in _TO_FILL},
        "link": {"font_color": "#0B57D0", "underline": 1},
        "likelihood": {"num_format": "0%", "align": "left"},
        "target term": {"text_wrap": True},
    }
    first = {name: book.add_format(base | looks.get(name, {}) | {"top": 1, "bold": name == "term"}) for name in columns}
    later = {name: book.add_format(base | looks.get(name, {})) for name in columns}
    later["term"] = book.add_format(base | {"font_color": "#6B6B6B"})
    sheet.write_row(0, 0, columns, book.add_format({"bold": True, "bg_color": "#E4E9F0"}))
    for column, width in enumerate(_WIDTHS.values()):
        sheet.set_column(column, column, width)
    previous, last = "", max(len(mappings.statements), 1)
    for number, each in enumerate(mappings.statements, 1):
        styles, previous = later if each.source == previous else first, each.source
        cells = dict(each.columns) | {"term": each.source_label, "target term": each.target_label}
        cells |= {"target ID": each.target.removeprefix(aat.NAMESPACE), "sourceURI": each.source}
        for column, name in enumerate(columns):
            writing.write_text(sheet, number, column, cells.get(name, "")[:_LONGEST_CELL], styles[name])
        if each.confidence is not None:
            sheet.write_number(number, columns.index("likelihood"), each.confidence, styles["likelihood"])
        if each.target.startswith(aat.NAMESPACE):
            place, address = (number, columns.index("link")), aat.page_url(each.target)
            if number <= _MOST_LINKS:
                sheet.write_url(*place, address, styles["link"], "Getty's page")
            else:
                sheet.write_string(*place, address, styles["link"])
    decision = columns.index("decision")
    sheet.data_validation(1, decision, last, decision, {"validate": "list", "source": CHOICES})
    sheet.autofilter(0, 0, last, len(columns) - 1)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    sheet.freeze_panes(1, 1)
