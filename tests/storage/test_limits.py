"""Input past the limits is refused by the real command within 600 MB and 20 s of processor time."""

import zipfile

import pytest
import xlsxwriter

from alignment.model.errors import AlignmentError
from alignment.storage import files
from alignment.thesaurus import importing
from tests.caps import capped, linux_only
from tests.thesaurus.samples import PREFIXES, read

RDF = 'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:s="http://www.w3.org/2004/02/skos/core#"'


def text(content):
    return lambda path: path.write_text(content(), "utf-8")


def huge(path):
    with path.open("wb") as file:
        file.truncate(600 * 10**6)


def far_cell(path):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "term")
        sheet.write("XFD1048576", "stray")


def claiming(size, *names):
    """A zip whose directory says that it unpacks to this size. Python's reader never unpacks more than that."""

    def write(path):
        with zipfile.ZipFile(path, "w") as archive:
            for name in names:
                archive.writestr(name, "x")
            archive.filelist[0].file_size = size

    return write


def ods(rows):
    def write(path):
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
            archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
            body = f'<office:spreadsheet><table:table table:name="a">{rows}</table:table></office:spreadsheet>'
            archive.writestr("content.xml", f"<office:document-content>{body}</office:document-content>")

    return write


def ods_row(rows=1, columns=1, content="belt"):
    return (
        f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell office:value-type="string" '
        f'table:number-columns-repeated="{columns}"><text:p>{content}</text:p></table:table-cell></table:table-row>'
    )


def chain(length, cycle=False):
    top = f"id,term,parent\nc0,top,{f'c{length - 1}' if cycle else ''}\n"
    return top + "".join(f"c{n},term {n},c{n - 1}\n" for n in range(1, length))


def rdf_chain():
    return PREFIXES + "".join(f":c{n} skos:broader :c{n + 1}; skos:prefLabel 'a' ." for n in range(20_000))


def laughs():
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    concept = '<s:Concept rdf:about="http://example.org/a"><s:prefLabel>&e12;</s:prefLabel></s:Concept>'
    return f'<!DOCTYPE r [<!ENTITY e0 "ha">{entities}]><rdf:RDF {RDF}>{concept}</rdf:RDF>'


TOO_MUCH = {
    "huge.csv": (huge, "limit of 500 MB"),
    "long.csv": (text(lambda: "a\n" * 2_000_001), "limit of 2,000,000 rows"),
    "wide.csv": (text(lambda: "a;b\n" * 100_000 + ";" * 100_000), "limit of 50,000,000 cells"),
    "far.xlsx": (far_cell, "limit of 50,000,000 cells"),
    "packed.xlsx": (claiming(3 * 10**9, "xl/sharedStrings.xml"), "limit of 2 GB"),
    "repeated.ods": (ods(ods_row(1_000_000, 1000)), "limit of 50,000,000 cells"),
    "spaces.ods": (ods(ods_row(content='<text:s text:c="2100000000"/>')), "limit of 2 GB"),
    "label.csv": (text(lambda: "term\nbelt\n" + "long " * 10**6), "row 3: a label is over the limit of 5,000"),
    "label.ttl": (text(lambda: f'{PREFIXES}:a skos:prefLabel "{"x" * 10**6}"; a skos:Concept .'), "limit of 5,000"),
    "deep.csv": (text(lambda: chain(20_000)), "limit of 200 levels"),
    "round.csv": (text(lambda: chain(20_000, cycle=True)), "limit of 200 levels"),
    "path.csv": (text(lambda: "term\na > b\n" + " > ".join(f"t{n}" for n in range(20_000))), "over the limit"),
    "deep.txt": (text(lambda: "".join(f"{' ' * 2 * n}t{n}\n" for n in range(2000))), "limit of 200 levels"),
    "deep.ttl": (text(rdf_chain), "200 levels"),
    "nested.ttl": (text(lambda: f"{PREFIXES}:a :b {'<<( :a :b ' * 10**5}:c{' )>>' * 10**5} ."), "limit of 200 deep"),
    "nested.jsonld": (text(lambda: '{"http://example.org/p":' * 600 + "1" + "}" * 600), "limit of 200 deep"),
    "nested.rdf": (text(lambda: f"<rdf:RDF {RDF}>{'<s:a>' * 10**5}{'</s:a>' * 10**5}</rdf:RDF>"), "depth"),
    "entities.rdf": (text(laughs), "entit"),
}  # fmt: skip


def refusal(*arguments):
    result = capped(*arguments, memory=600 * 10**6, seconds=20)
    assert result.returncode == 1, result.stderr
    return result.stderr


@linux_only
@pytest.mark.parametrize("name", TOO_MUCH)
def test_a_vocabulary_past_a_limit(workspace, tmp_path, name):
    write, message = TOO_MUCH[name]
    write(tmp_path / name)
    said = refusal("import", tmp_path / name, "--name", "finds", "--lang", "en")
    assert name in said
    assert message in said
    assert workspace.library.names() == []


@linux_only
@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("[" * 10**5, "nested"),
        ("#a: " + "[" * 10**4 + "\nsubject_id\tpredicate_id\tobject_id\na\tb\tc\n", "nested"),
        (laughs(), "entit"),
    ],
    ids=["json", "yaml", "xml"],
)
def test_mappings_past_a_limit(tmp_path, content, message):
    path = tmp_path / ("m.json" if content[0] == "[" else "m.txt")
    path.write_text(content)
    assert message in refusal("load", "sample", path, "--by", "Ada")


@linux_only
def test_a_dump_past_a_limit(tmp_path):
    parts = [f"AATOut_{part}.nt" for part in ("1Subjects", "2Terms", "HierarchicalRels")]
    claiming(21 * 10**9, *parts)(tmp_path / "big.zip")
    assert "limit of 20 GB" in refusal("setup", "--aat", tmp_path / "big.zip")
    with zipfile.ZipFile(tmp_path / "line.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for part in parts:
            archive.writestr(part, "x" * 20 * 10**6)
    assert "line 1: a line is over the limit of 10 MB" in refusal("setup", "--aat", tmp_path / "line.zip")


def test_what_is_just_within_the_limits_is_read(tmp_path):
    assert len(read(tmp_path, chain(200)).vocabulary) == 200
    assert len(read(tmp_path, "term\nbelt\n" + "x" * 5000).vocabulary) == 2
    empty = '<table:table-row table:number-rows-repeated="1048574"><table:table-cell table:number-columns-repeated="1024"/></table:table-row>'  # noqa: E501
    ods(ods_row(content="term") + ods_row() + empty)(tmp_path / "t.ods")
    assert len(importing.read([tmp_path / "t.ods"], "finds", "en").vocabulary) == 1


@pytest.mark.parametrize("name", ["..", "../up", "..\\up", "/top", "C:up", "a/b", "NUL", "con.txt", "a\0b", "", "a."])
def test_no_name_leads_outside_the_workspace(workspace, tmp_path, name):
    (tmp_path / "t.csv").write_text("term\nbelt\n")
    with pytest.raises(AlignmentError, match="cannot name a vocabulary"):
        importing.import_files(workspace.library, [tmp_path / "t.csv"], name, "en")
    with pytest.raises(AlignmentError, match="cannot name a vocabulary"):
        workspace.review("sample", name)
    plain = files.plain_name(name)
    (tmp_path / plain).write_text("an upload")
    assert plain in [path.name for path in tmp_path.iterdir()]
    assert not set(plain) & set("\\:") and not files.WINDOWS_DEVICES.fullmatch(plain)


def test_a_workbook_with_bytes_missing_inside_is_refused(tmp_path):
    far_cell(path := tmp_path / "t.xlsx")
    path.write_bytes(path.read_bytes()[:100] + path.read_bytes()[2500:])
    with pytest.raises(AlignmentError, match="not a readable workbook"):
        importing.read([path], "finds", "en")
