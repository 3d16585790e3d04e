import shlex

import openpyxl
import pytest

from alignment.model import aat
from alignment.model.concept import Concept, Label
from alignment.model.vocabulary import Vocabulary
from tests.support import tree, uri

PAPER = [
    ("cisium", "broad", "300215685", "two-wheeled carriages"),
    ("farsetto da armare", "close", "300226824", "arming doublets"),
    ("imago clipeata", "exact", "300178246", "clipei (portraits)"),
]


@pytest.fixture(autouse=True)
def vocabularies(workspace):
    concepts = [Concept(aat.NAMESPACE + number, (Label(label, "en"),)) for _, _, number, label in PAPER]
    workspace.library.save(Vocabulary(aat.NAME, {each.uri: each for each in concepts}))
    workspace.library.save(tree("ra", {"reperti": None, **{row[0]: "reperti" for row in PAPER}}, "it"))


def test_the_papers_three_rows_come_out_right(align, tmp_path):
    for term, relation, number, _ in PAPER:
        align("decide", "ra", term, relation, number, "--by", "ICCD")
    assert "3 decided links" in align("export", "ra", "--format", "xlsx", "--out", tmp_path / "ra.xlsx").stdout
    _, *rows = openpyxl.load_workbook(tmp_path / "ra.xlsx").worksheets[0].values
    assert [row[:7] for row in rows] == [
        (
            "reperti",
            term,
            label,
            number,
            f"{verdict} match",
            f"http://www.w3.org/2004/02/skos/core#{verdict}Match",
            "ICCD",
        )
        for term, verdict, number, label in PAPER
    ]


def test_a_load_is_previewed_reported_and_undone_by_the_command_that_it_prints(align, workspace, tmp_path):
    file = tmp_path / "theirs.csv"
    file.write_text(
        "term;relation;AAT;creator\ncisium;broad;300215685;Ada\nimago clipeata;=;300178246;Ben\nx;=;1;Ben\n"
    )
    lines = align("load", "ra", file, "--preview").stdout.splitlines()
    assert [line.split("\t")[1] for line in lines] == ["outcome", "new", "new", "unreadable"]
    assert "“two-wheeled carriages” is broader than “cisium”" in lines[1]
    assert not workspace.review("ra").entries

    result = align("load", "ra", file)
    assert "2 new" in result.stdout and "row 4 (unreadable)" in result.stderr
    align(*shlex.split(result.stderr.partition("To undo this load: align")[2]))
    assert not list(workspace.review("ra").links())


def test_mistakes_are_refused_and_nothing_is_overwritten(align, workspace, tmp_path):
    before = workspace.library.path("ra").read_bytes()
    for words, *arguments in [
        ("own files", "export", "ra", "--format", "jskos", "--out", workspace.library.path("ra")),
        ("Choose one", "export", "ra", "--format", "skos", "--out", tmp_path / "a.ttl", "--minimal", "--expanded"),
        ("FILE", "load", "ra"),
        ("no readable decision", "load", "ra", "--from-vocabulary", "--by", "Ada"),
    ]:
        assert words in align(*arguments, fails=True).stderr
    assert workspace.library.path("ra").read_bytes() == before


def test_a_question_is_listed_with_its_choices_and_answered_by_an_option(align, workspace, tmp_path):
    file = tmp_path / "theirs.csv"
    file.write_text(f"URI;voce;relation;AAT;x\n{uri('ra', 'cisium')};imago clipeata;exact;300178246;7\n")
    asked = align("load", "ra", file, "--by", "Ada", "--column", "voce=source-term", fails=True).stderr
    assert "term: It is about “reperti > imago clipeata”." in asked and "--answer" in asked and "not read: “x”" in asked
    align("load", "ra", file, "--by", "Ada", "--column", "voce=source-term", "--answer", "2=term")
    assert [link.source for link in workspace.review("ra").links()] == [uri("ra", "imago clipeata")]
