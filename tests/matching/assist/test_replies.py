import openpyxl
import pytest

from alignment.matching.assist import answers, codes, replies
from alignment.matching.assist.glosses import Subject
from alignment.model.errors import InputError
from tests.support import tree, uri

SOURCE = tree("finds", {"fibbia": None, "olla": None}, "it")
BUCKLE, JAR = uri("finds", "fibbia"), uri("finds", "olla")
A, B = (codes.of_term(Subject.of(SOURCE, each)) for each in (BUCKLE, JAR))
EXPECTED = {BUCKLE: (("buckle", "clasp"), "fastener"), JAR: (("jar",), "vessel")}
REPLIES = {
    "table": f"term\tenglish\tkind\n{BUCKLE}\tbuckle|clasp\tfastener\nolla\tjar\tvessel\n",
    "excel csv": 'sep=;\r\nKind;Term;English\r\nfastener;Fibbia;"buckle\nclasp"\r\nvessel;olla;jar\r\n;;\r\n',
    "commas": 'term,english,kind\nfibbia,"buckle, clasp",fastener\nolla,jar,vessel',
    "columns": "term,english 1,english 2,kind\nfibbia,buckle,clasp,fastener\nolla,jar,,vessel",
    "markdown": f"Sure! Here:\n\n| **Term** | English | Kind |\n|:--|---|---|\n| `{A}` | buckle; clasp | fastener |"
    f"\n| **{B.upper()}** | *jar* | vessel |\n\nLet me know, if you need more.",
    "pipes in markdown": "|term|english|kind|\n|-|-|-|\n|fibbia|buckle|clasp|fastener|\n|olla|jar|vessel|",
    "escaped pipes": "term | english | kind\nfibbia | buckle\\|clasp | fastener\nolla | jar | vessel",
    "decorated": 'term\tenglish\tkind\n"fibbia\n"\tbuckle|clasp\tfastener.\n**olla**\tjar\tｖessel',
    "code and label": f"Code|Term|English|Kind\n{A}|a clasp|buckle; clasp|fastener\n{B}|olla!|jar|vessel",
    "no header": f"```\n1. {A} | buckle; clasp | fastener\n```\nand\n```text\n{B}\tjar\tvessel\n```",
    "json list": f'```json\n[{{"term": "{A}", "english": ["buckle", "clasp"], "kind": "fastener"}},\n'
    f'{{"term": "{B}", "english": "jar", "kind": "vessel",}}]\n```',
    "json cut off": f'<think>{B} | pot | x</think>{{"{A}": {{"english": ["buckle", "clasp"], "kind": "fastener"}},\n'
    f'"{B}": {{\n"english": ["jar"],\n"kind": "vessel"\n}}, "t-22222222": {{"english": ["cu',
}


def read(tmp_path, text, encoding="utf-8"):
    (path := tmp_path / "reply.txt").write_bytes(text.encode(encoding))
    glosses, notices = answers.read_table(path, SOURCE)
    return {key: (gloss.english, gloss.kind) for key, gloss in glosses.items()}, notices


@pytest.mark.parametrize("shape", REPLIES)
def test_every_shape_of_reply_reads_the_same(tmp_path, shape):
    assert read(tmp_path, REPLIES[shape]) == (EXPECTED, [])


def test_a_workbook_and_utf_16_read_the_same(tmp_path):
    assert read(tmp_path, REPLIES["table"], "utf-16") == (EXPECTED, [])
    book = openpyxl.Workbook()
    for line in ["Our answers", *REPLIES["table"].splitlines()]:
        book.active.append(line.split("\t"))
    book.save(tmp_path / "answers.xlsx")
    assert answers.read_table(tmp_path / "answers.xlsx", SOURCE)[0][BUCKLE].english == ("buckle", "clasp")


def test_rows_that_fit_no_term_are_named_and_cost_only_themselves(tmp_path):
    rows = [
        "term\tenglish\tkind",
        "urna\turn\t",
        "t-22222222\tx\t",
        "fibbia\taat:300123456\thttp://a.example",
        "olla\tjar",
    ]
    glosses, notices = read(tmp_path, "\n".join(rows))
    assert glosses == {JAR: (("jar",), "")}
    assert [(each.code, each.place) for each in notices] == [
        ("assist-row-unknown", "reply.txt, line 2"),
        ("assist-row-outdated", "reply.txt, line 3"),
        ("assist-row-refused", "reply.txt, line 4"),
    ]


def test_a_file_without_answers_is_refused(tmp_path):
    with pytest.raises(InputError, match="columns term, english and kind"):
        read(tmp_path, "I am sorry, I cannot help with that.")


def test_only_three_short_phrases_leave_a_reply():
    wild = ["=HYPERLINK(1)", "<b>x</b>", "300123456", "c2abc", "a" * 81, "?", "ja\u202er", "Jar", "pot", "urn", "crock"]
    assert replies.phrases(wild) == ("jar", "pot", "urn")


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("I am not sure", ()),
        ("pot - vessel", ("pot", "vessel")),
        ("bag (AAT 300194509)", ("bag",)),
        ("I-beam", ("I-beam",)),
    ],
)
def test_chatter_in_a_cell_is_no_english_term(cell, expected):
    assert replies.phrases(cell) == expected


def test_a_code_may_have_its_label_beside_it():
    code = codes.of_term(Subject("", "Randstück"))
    (row,) = replies.parse(f"| term | english |\n|---|---|\n| {code} (Randstück) | rim sherd |")
    assert (row.term, row.english) == (code, ("rim sherd",))
