"""The reader of every table of mappings: ours, ARIADNE's, the review workbook and those that people keep."""

import re
from collections.abc import Sequence

from alignment.exchange import spelling
from alignment.exchange.statement import Assertion
from alignment.model.decision import Verdict
from alignment.model.errors import InputError
from alignment.thesaurus.tables.grid import Sheet, column_letter

# For each role, the headers that name it. The earlier one wins where a table has several.
_ROLES = {
    "source": "sourceuri sourceurl sourceid sourceidentifier subjectid subjecturi localuri localid "
    "concepturi conceptid",
    "source_label": "sourcelabel sourceterm sourcename subjectlabel localterm locallabel source subject term termine "
    "terme termino begriff preflabel label concept local name",
    "target": "targeturi targeturl targetidentifier objectid objecturi aaturi aaturl aatlink gettyuri gettyurl",
    "target_id": "targetid aatid idaat aatnumber gettyid gettyaatid aat gettyaat getty target",
    "target_label": "targetlabel targetterm targetname objectlabel aatlabel aatterm gettyterm",
    "relation": "matchlabel decision relation relationship matchtype match mappingtype mappingrelation skosrelation "
    "skosmatch relationtype predicate predicateid verdict relazione corrispondenza",
    "relation_uri": "matchuri",
    "creator": "creator author createdby mappedby decidedby by autore",
    "institution": "institution organisation organization",
    "orcid": "orcid",
    "date": "date created mappingdate updated modified data datum fecha",
    "reviewer": "reviewer reviewedby",
    "reviewed": "reviewdate",
    "confidence": "confidence",
    "comment": "comment comments remark remarks commento",
    "derived_from": "derivedfrom",
}
_LEVEL = re.compile(r"(?:level|livello|niveau|nivel|ebene|stufe)0?(\d+)[a-z]*")
_SAYS_SOMETHING = {"target", "target_id", "target_label", "relation", "relation_uri"}


class _Table:
    """Where a sheet keeps each role, going by one row as its header."""

    def __init__(self, sheet: Sheet, header: int, levels: Sequence[str]) -> None:
        self.sheet, self.header = sheet, header
        names = [spelling.squeezed(cell) for cell in sheet.rows[header]]
        self.columns = {
            role: names.index(found)
            for role, known in _ROLES.items()
            if (found := next((name for name in known.split() if name in names), None))
        }
        own = set(map(spelling.squeezed, levels)) - {""}
        self.levels = [column for column, name in enumerate(names) if name in own or _LEVEL.fullmatch(name)]
        if (
            names[self.columns.get("source_label", 0)] != "sourcelabel"
            and self.columns.get("source_label") in self.levels
        ):
            del self.columns["source_label"]
        # One column for each relation, as in "skos:exactMatch".
        self.by_relation = {
            column: verdict
            for column, name in enumerate(names)
            for verdict in Verdict
            if verdict.relation and name.removeprefix("skos").removesuffix("uri") == f"{verdict}match"
        }
        for column, name in enumerate(names):
            if name in ("id", "uri", "url", "identifier"):
                self.columns.setdefault(self._side_of(column, name), column)
        # In the review workbook, an empty decision beside a candidate is no statement at all.
        self.is_ballot = "decision" in names and "suggested" in names

    def _side_of(self, column: int, name: str) -> str:
        """A bare "ID" is the target's where it follows the target's label, as in the paper, or holds AAT ids."""
        cells = [cell for row in self.sheet.rows[self.header + 1 : self.header + 200] if (cell := row[column].strip())]
        follows = self.columns.get("target_label", column) < column
        if follows or (cells and sum(bool(spelling.aat_uris(cell)) for cell in cells) > len(cells) / 2):
            return "target_id" if name == "id" else "target"
        return "source"

    @property
    def complete(self) -> bool:
        has_source = self.levels or self.columns.keys() & {"source", "source_label"}
        return bool(has_source and (self.by_relation or self.columns.keys() & {"target", "target_id", "target_label"}))

    def statements(self, about: dict[str, str]) -> list[Assertion]:
        rows = self.sheet.rows[self.header + 1 :]
        dates = [self.columns[role] for role in ("date", "reviewed") if role in self.columns]
        day_first = spelling.day_comes_first(row[column] for row in rows for column in dates)
        statements: list[Assertion] = []
        for number, row in enumerate(rows, self.header + 1):
            cells = {role: text for role, column in self.columns.items() if (text := row[column].strip())}
            if row == self.sheet.rows[self.header] or (self.is_ballot and not cells.keys() & {"relation", "comment"}):
                continue
            linked = [
                {**cells, "target": row[column].strip(), "target_id": "", "relation": verdict}
                for column, verdict in self.by_relation.items()
                if row[column].strip()
            ]
            for fields in linked or ([cells] if self.is_ballot or cells.keys() & _SAYS_SOMETHING else []):
                with spelling.row(statements, self.sheet.place(number)) as each:
                    each.source_path = tuple(text for column in self.levels if (text := row[column].strip()))
                    _describe(each, fields, about, day_first)
                    if self.is_ballot:
                        each.signed, each.verdict = True, each.verdict or Verdict.REMARK
        return statements


def read(sheets: Sequence[Sheet], levels: Sequence[str] = ()) -> list[Assertion]:
    """Statements from each sheet that has a header for a source and a target. `levels` adds to those known."""
    tables, others = [], []
    for sheet in sheets:
        candidates = (_Table(sheet, row, levels) for row in range(min(len(sheet.rows), 30)))
        if table := next((each for each in candidates if each.complete), None):
            tables.append(table)
        else:
            others.append(sheet)
    if not tables:
        first = max(sheets[0].rows[:30], key=lambda row: sum(map(bool, row)))
        found = ", ".join(f"{column_letter(n)} “{cell[:30]}”" for n, cell in enumerate(first[:8]) if cell)
        raise InputError(
            sheets[0].file,
            f"no header names both a source and a target (found {found})",
            "Head the source's columns sourceURI, sourceLabel or level1, level2…, the target's targetURI or "
            "“AAT ID”, and the relation's matchlabel.",
        )
    about = {spelling.squeezed(row[0]): row[1].strip() for sheet in others for row in sheet.rows[:50] if row[1:]}
    return [each for table in tables for each in table.statements(about)]


def _describe(each: Assertion, cells: dict[str, str], about: dict[str, str], day_first: bool | None) -> None:
    cell = cells.get
    each.source, each.source_label = cell("source", ""), cell("source_label", "")
    each.target, each.target_label = cell("target") or cell("target_id", ""), cell("target_label", "")
    each.comment, each.derived_from = cell("comment", ""), cell("derived_from", "")
    by_id, by_uri = spelling.aat_uris(cell("target_id", "")), spelling.aat_uris(each.target)
    if by_id and by_uri and by_id != by_uri:
        raise spelling.Unreadable(f"The id {cells['target_id']} is not {each.target}. Correct one, or clear it.")
    worded, coded = spelling.judgement(cell("relation", "")), spelling.judgement(cell("relation_uri", ""))
    if worded.verdict and coded.verdict and worded != coded:
        raise spelling.Unreadable(f"“{cells['relation']}” is not {cells['relation_uri']}. Correct one, or clear it.")
    each.verdict, each.rejected = worded if worded.verdict else coded
    name, institution = cell("creator", ""), cell("institution", "")
    each.signed = bool(name or institution)
    name = f"{name} ({institution})" if name and institution else name or institution
    # The ARIADNE template explains each field in the place of its value, and people leave that there.
    whole = about.get("yourname") or about.get("dctermscreator", "")
    each.creator = spelling.person(name or ("" if whole.startswith("Name of ") else whole), cell("orcid", ""))
    created = about.get("dctermscreated", "")
    each.time = spelling.time(cell("date") or (created if created[:1].isdigit() else ""), day_first)
    each.confidence = spelling.confidence(cell("confidence"))
    if "reviewer" in cells:
        names = re.split(r";(?![^()]*\))", cells["reviewer"])
        each.seconds = spelling.reviewers(names, spelling.time(cell("reviewed", ""), day_first))
