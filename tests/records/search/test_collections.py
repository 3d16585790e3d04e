import pytest

from alignment.model.errors import AlignmentError, DamagedError, StorageError
from alignment.records.search import adding
from alignment.records.search.collections import CollectionStore
from alignment.records.search.tables import Columns
from alignment.tasks.records import collections
from alignment.thesaurus.tables.writing import write_xlsx
from tests.records.cases import AAT, find, write

TABLE = "Inv. no,Title,Object,Material,Notes\n007,Jug,brocca; tappo,aat:300010957,x\n008,Città,olla,,y\n"
READ = [("007", "Jug", ["brocca", "tappo", AAT + "300010957"]), ("008", "Città", ["olla"])]
FORMAT_1 = """{"format":"alignment collection","version":1,"count":1,"kind":"table","vocabularies":[],"language":"",\
"terms":[["olla","Object",""]]}
["008","Città",[0]]
"""


def stored(workspace, name="c"):
    collection = CollectionStore(workspace.folder).load(name)
    terms = [term.uri or term.text for term in collection.terms]
    return [(item.id, item.title, [terms[each] for each in item.terms]) for item in collection.items]


@pytest.mark.parametrize(
    "saved",
    [
        TABLE,
        TABLE.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        ("Type\n\nExported,today\n\n" + TABLE.replace("\n008", "\n,,,,\n\n 008")).encode("cp1252"),
        TABLE.replace("; tappo", "") + TABLE.splitlines()[0] + "\n007,,tappo,,\n",
    ],
)
def test_a_table_as_people_save_it(workspace, tmp_path, saved):
    added = collections.add(workspace, "c", [write(tmp_path, "t.csv", saved)])
    assert [(name, title, sorted(terms)) for name, title, terms in stored(workspace)] == [
        (*x[:2], sorted(x[2])) for x in READ
    ]
    assert added.layouts == ["t.csv: terms from “Object”, “Material”; id from “Inv. no”; title from “Title”."]


def test_columns_by_name_or_letter_on_any_sheet(workspace, tmp_path):
    write_xlsx(
        book := tmp_path / "t.xlsx",
        {"About": [["By", "On", "For"]], "Finds": [["Wat", "Wie", "Waar"], ["kan", "a", "b"]]},
    )
    with pytest.raises(AlignmentError, match=r"columns=.* Wat, Wie, Waar"):
        collections.add(workspace, "c", [book])
    with pytest.raises(AlignmentError, match="no column “Was”"):
        collections.add(workspace, "c", [book], adding.Options(columns=Columns(("Was",))))
    added = collections.add(workspace, "c", [book], adding.Options(columns=Columns(("wat",), title="C")))
    assert stored(workspace) == [("sheet Finds, row 2", "b", ["kan"])]
    assert list(map(str, added.notices)) == ["sheet About: no column of terms, so it was skipped."]


def test_xml_is_recognised_and_a_failure_keeps_the_earlier_collection(workspace, tmp_path):
    broken = write(tmp_path, "a.xml", "<schede>")
    added = collections.add(
        workspace, "c", [broken, write(tmp_path, "b.xml", find(1, "olla", "<MT><MTC>argilla/ a tornio</MTC></MT>"))]
    )
    assert (added.collection.kind, len(added.report.failures)) == ("iccd-ra", 1)
    other = write(tmp_path, "c.xml", "<things><thing id='t'><kind>kan</kind></thing></things>")
    for name, path, says in (
        ("c", broken, "well-formed"),
        ("c", other, "rules="),
        ("../c", other, "a collection"),
        ("C", other, "spelling"),
    ):
        with pytest.raises(AlignmentError, match=says):
            collections.add(workspace, name, [path])
    assert stored(workspace) == [("0100000001", "olla", ["olla", "argilla", "a tornio"])]
    rules = write(tmp_path, "things.mdl", "//thing{X} -- E22{C}\n$X/kind* -- $C->P2->E55")
    collections.add(workspace, "c", [other], adding.Options(rules))
    assert stored(workspace) == [("t", "", ["kan"])]


def test_the_stored_format_opens_and_a_newer_or_damaged_one_is_refused(workspace):
    (folder := workspace.folder / "collections").mkdir(parents=True)
    write(folder, "c.jsonl", FORMAT_1)
    assert stored(workspace) == READ[1:]
    for text, error, says in (
        (FORMAT_1.replace('"version":1', '"version":2'), StorageError, "newer release"),
        (FORMAT_1.replace("[0]]", "[1]]"), DamagedError, "line 2"),
        (FORMAT_1.splitlines()[0], DamagedError, "line 2"),
    ):
        write(folder, "c.jsonl", text)
        with pytest.raises(error, match=says):
            stored(workspace)


def test_a_number_that_different_rows_share_is_not_taken_for_their_id(workspace, tmp_path):
    def added(text, **columns):
        done = collections.add(
            workspace, "c", [write(tmp_path, "t.csv", text)], adding.Options(columns=Columns(**columns))
        )
        return len(done.collection.items), [each.code for each in done.notices]

    pieces, long = "number,title,term\n1,A jug,jug\n1,A belt,belt\n", "number,title,term\n1,A jug,jug\n1,A jug,clay\n"
    assert added(pieces) == (2, ["ids-not-used"])
    assert added(pieces, id="number") == added(long) == (1, ["rows-joined"])
    assert added(long, id="none") == (2, [])
