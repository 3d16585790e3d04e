import shutil
import subprocess

import openpyxl
import pytest

from alignment.exchange import exporting
from alignment.matching.results import Results, line
from alignment.model.candidate import Candidate
from alignment.model.relation import Relation
from tests.exchange.cases import BELTS, CUPS, VESSELS, applied, decided, export, links, planned, term


@pytest.fixture
def sent(empty, tmp_path):
    empty.record([decided("belt", "exact", BELTS)])
    candidates = [Candidate(CUPS, Relation.EXACT, 0.95), Candidate(VESSELS, Relation.BROAD, 0.3)]
    empty.results = Results(lines={term(label): line(term(label), candidates) for label in ("cup", "kylix")})
    export(empty, "review", tmp_path / "review.xlsx")
    return tmp_path / "review.xlsx"


def test_it_is_ready_to_work_in(sent):
    sheet = openpyxl.load_workbook(sent)["Review"]
    (choices,) = sheet.data_validations.dataValidation
    assert "exact,close,broad" in choices.formula1
    assert sheet.freeze_panes == "B2"
    assert "https://vocab.getty.edu/page/aat/300043202" in [c.hyperlink.target for c in sheet["H"] if c.hyperlink]
    assert {"belt", "sword belt"}.isdisjoint(cell.value for cell in sheet["A"])


def test_a_suggestion_is_never_loaded(sent, empty):
    assert planned(empty, sent, relation=Relation.EXACT).rows == []


def test_a_branch_limits_it(empty):
    statements = exporting.prepare(empty, "review", branch="cup").mappings.statements
    assert [each.source_label for each in statements] == ["cup", "coffee cup"]


@pytest.mark.parametrize("saved_as", [None, "xlsx", "ods"])
def test_it_comes_back_as_the_colleagues_decisions(sent, empty, tmp_path, saved_as):
    book = openpyxl.load_workbook(sent)
    book["Read me"]["B1"] = "Cleo (Archive)"
    rows = {(row[0].value, row[1].value or None): row for row in book["Review"].rows}
    rows["cup", "cups"][4].value, rows["cup", "cups"][5].value = "exact", "-certain"
    rows["cup", "vessels"][4].value = "reject"
    rows["kylix", "cups"][5].value = "ask the potter"
    rows["jug", None][4].value, rows["jug", None][6].value = "broad", 300193015
    rows["=odd", None][4].value = "no match"
    book.save(sent)
    if saved_as:
        office = shutil.which("soffice") or pytest.skip("needs LibreOffice")
        profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        command = [office, profile, "--headless", "--convert-to", saved_as, "--outdir", tmp_path / "saved", sent]
        subprocess.run(command, check=True, capture_output=True)
        sent = tmp_path / "saved" / f"review.{saved_as}"

    recorded = applied(planned(empty, sent))
    assert {str(each.creator) for each in recorded} == {"Cleo (Archive)"}
    assert {each.comment for each in recorded} == {"", "-certain", "ask the potter"}
    assert links(empty) == {("belt", "exact", BELTS), ("cup", "exact", CUPS), ("jug", "broad", VESSELS)}
    assert empty.state(term("cup")).rejects(VESSELS)
    assert empty.state(term("=odd")).no_match
    assert applied(planned(empty, sent)) == []
