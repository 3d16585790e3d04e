import csv
import datetime
import re
import zipfile
from dataclasses import replace

import openpyxl
import pytest
import xlsxwriter

from alignment.model.concept import Label
from alignment.model.decision import Creator
from alignment.model.errors import AlignmentError
from alignment.review.selection import select
from alignment.tasks import importing as thesauri
from alignment.tasks.catalogue import enriching
from alignment.thesaurus import sample
from alignment.thesaurus.tables import grid
from alignment.thesaurus.tables.recipe import Recipe
from tests.records.catalogue.museum import (
    ADDED,
    BELTS,
    BEN,
    BRONZE,
    FIBULAE,
    ROWS,
    as_csv,
    column,
    decide,
    enrich,
    read_csv,
    reviewed,
    saved,
    take_terms,
)

IDS = [FIBULAE, FIBULAE, BELTS, f"{FIBULAE} | {BELTS} |", "", "", ""]
STATES = ["decided", "decided", "decided", "decided | decided | open", "", "no match", "open"]


@pytest.fixture(autouse=True)
def review(workspace, tmp_path):
    reviewed(workspace, tmp_path)


def thesaurus(workspace, tmp_path, rows):
    path = saved(tmp_path, rows, "thesaurus.csv")
    return path, thesauri.import_vocabulary(workspace, [path], "t", Recipe("en", repeated="apart")).vocabulary


@pytest.mark.parametrize(
    ("encoding", "dialect"),
    [
        ("utf-8", {"lineterminator": "\n"}),
        ("utf-8-sig", {"quoting": csv.QUOTE_ALL}),
        ("cp1252", {"delimiter": ";"}),
        ("utf-16", {"delimiter": "\t"}),
        ("utf-8", {"delimiter": "|"}),
    ],
)
def test_a_text_file_keeps_its_bytes_and_enriching_again_updates_it(workspace, tmp_path, encoding, dialect):
    path = tmp_path / "in.csv"
    path.write_bytes(as_csv(**dialect).encode(encoding))
    out, _ = enrich(workspace, path)
    rows = read_csv(out, encoding, **dialect)
    assert [row[:4] for row in rows] == ROWS and rows[0][4:] == ADDED
    assert (column(rows, "aat_id"), column(rows, "aat_state")) == (IDS, STATES)
    assert rows[3][4:] == [
        BELTS,
        f"http://vocab.getty.edu/aat/{BELTS}",
        "belts (costume accessories)",
        "close",
        "decided",
        "Ada (Museo)",
    ]
    assert out.read_bytes().startswith(as_csv(ROWS[:1], **dialect).rstrip().encode(encoding))
    assert enrich(workspace, out)[0].read_bytes() == out.read_bytes()
    decide(workspace, "objects", "belt", "none")
    again, notices = enrich(workspace, out)
    assert again.read_bytes() == enrich(workspace, path)[0].read_bytes() and "enrich-links-changed" in notices


def test_titles_blank_lines_short_rows_and_odd_quoting_stay(workspace, tmp_path):
    path = tmp_path / "in.csv"
    path.write_bytes(b'sep=;\r\nOur finds\r\n\r\nNo;Object name;Note\r\n"1";gizmo\r\n\r\n2;gizmo;5" nail\n=A1;gizmo;x')
    assert enrich(workspace, path)[0].read_bytes() == (
        b"sep=;\r\nOur finds\r\n\r\nNo;Object name;Note;"
        + ";".join(ADDED).encode()
        + b'\r\n"1";gizmo;;;;;;open;\r\n\r\n'
        b'2;gizmo;5" nail;;;;;open;\n=A1;gizmo;x;;;;;open;'
    )


def test_what_is_added_stays_text_and_the_encoding_widens_only_if_it_must(workspace, tmp_path):
    decide(workspace, "objects", "gizmo", "none", by=Creator("=Žofia Łoś"))
    path = tmp_path / "in.csv"
    path.write_bytes(as_csv().encode("cp1252"))
    out, notices = enrich(workspace, path)
    assert "enrich-now-utf8" in notices
    assert [row[:4] for row in read_csv(out)] == ROWS and read_csv(out)[-1][-1] == "'=Žofia Łoś"


def test_each_state_has_the_links_of_the_export(workspace, tmp_path):
    terms = ["belt", "sword belt", "pin", "clasp", "stud", "disc", "hook"]
    path, source = thesaurus(
        workspace, tmp_path, [["term", "broader"], *([x, "belt" * (x == "sword belt")] for x in terms)]
    )
    decide(workspace, "t", "belt", "exact", BELTS)
    decide(workspace, "t", "pin", "exact", FIBULAE, BRONZE)
    decide(workspace, "t", "clasp", "exact", FIBULAE)
    decide(workspace, "t", "clasp", "reject", FIBULAE, by=BEN)
    decide(workspace, "t", "stud", "unsure")
    decide(workspace, "t", "disc", "none")
    decide(workspace, "t", "hook", "exact", FIBULAE)
    hook = source.resolve("hook")
    workspace.library.save(
        replace(source, concepts={**source.concepts, hook.uri: replace(hook, labels=(Label("amphora", "en"),))})
    )
    path.write_text(path.read_text().replace("hook", "amphora"))
    rows = read_csv(enrich(workspace, path, "t", "term")[0])
    assert [(row[2], *row[5:]) for row in rows[1:]] == [
        (BELTS, "exact", "decided", "Ada (Museo)"),
        (BELTS, "broad", "derived", ""),
        (f"{FIBULAE}; {BRONZE}", "broad; related", "decided", "Ada (Museo)"),
        ("", "", "disputed", ""),
        ("", "", "open", ""),
        ("", "", "no match", "Ada (Museo)"),
        ("", "", "held", ""),
    ]
    exported = select(workspace.review("t"), "expanded")
    assert len(exported.links) + len(exported.derived) == sum(map(bool, column(rows, "aat_id")))
    assert column(read_csv(enrich(workspace, path, "t", derived=False)[0]), "aat_state")[1] == "open"


@pytest.mark.parametrize(
    "rows",
    [
        [["id", "term", "parent"], [1, "dress", ""], [2, "belt", 1], [3, "tools", ""], [4, "belt", 3]],
        [["level1", "level2"], ["dress", ""], ["", "belt"], ["tools", ""], ["", "belt"]],
        [["level1", "level2"], ["dress", ""], ["dress", "belt"], ["tools", ""], ["tools", "belt"]],
        [["path", "note"], ["dress", "a"], ["dress > belt", "b"], ["tools", "c"], ["tools > belt", "d"]],
    ],
)
def test_namesakes_in_a_thesaurus_sheet_get_their_own_links_in_any_order(workspace, tmp_path, rows):
    path, source = thesaurus(workspace, tmp_path, rows)
    decide(workspace, "t", source.children(source.resolve("dress").uri)[0], "exact", BELTS)
    assert column(read_csv(enrich(workspace, path, "t")[0]), "aat_id") == ["", BELTS, "", ""]
    turned = saved(tmp_path, [rows[0], *rows[3:], *rows[1:3]], "turned.csv")
    assert column(read_csv(enrich(workspace, turned, "t")[0]), "aat_id") == ["", "", "", BELTS]
    out, notices = enrich(workspace, saved(tmp_path, [["No", "Name"], [2, "belt"], [3, "hat"]]), "t", "Name")
    assert column(read_csv(out), "aat_state") == ["open", "open"]
    assert notices == ["enrich-unknown-values", "enrich-ambiguous-values"]


def test_labels_come_in_the_languages_asked_for_and_never_pass_for_another(workspace, tmp_path):
    target = sample.target()
    belts = target.resolve(BELTS)
    dutch = replace(belts, labels=(*belts.labels, Label("riemen", "nl")))
    workspace.library.save(replace(target, concepts={**target.concepts, belts.uri: dutch}))
    out, notices = enrich(workspace, saved(tmp_path), languages=["nl"])
    assert column(read_csv(out), "aat_label")[1:3] == ["fibulae", "riemen"] and notices == ["enrich-labels-missing"]
    assert column(read_csv(out), "aat_label_nl")[1:3] == ["", "riemen"]
    decide(workspace, "objects", "belt", "none")
    assert set(column(read_csv(enrich(workspace, out)[0]), "aat_label_nl")) == {""}


def test_other_columns_named_like_ours_are_left_alone(workspace, tmp_path):
    take_terms(workspace, saved(tmp_path), "Material", "materials")
    decide(workspace, "materials", "bronze", "exact", BRONZE)
    both, notices = enrich(workspace, enrich(workspace, saved(tmp_path))[0], "materials")
    rows = read_csv(both)
    assert column(rows, "aat_id") == IDS and column(rows, "materials_aat_id")[:2] == [BRONZE, f"{BRONZE} |"]
    assert notices == ["enrich-columns-beside"]
    assert read_csv(enrich(workspace, both, "materials")[0]) == read_csv(enrich(workspace, both)[0]) == rows
    own = read_csv(enrich(workspace, saved(tmp_path, [["Object name", "aat_id"], ["belt", "mine"]]))[0])
    assert own[1][:3] == ["belt", "mine", BELTS]


def test_the_input_is_never_overwritten(workspace, tmp_path):
    path = saved(tmp_path)
    (link := tmp_path / "link.csv").symlink_to(path)
    for out, message in ((path, "never overwritten"), (link, "never overwritten"), (tmp_path / "o.pdf", "no format")):
        with pytest.raises(AlignmentError, match=message):
            enriching.enrich(workspace, path, out, [enriching.Wanted("objects")])
    assert read_csv(path) == ROWS


def workbook(path, table):
    with xlsxwriter.Workbook(path) as book:
        book.add_worksheet("About").write_row(0, 0, ["Made by", "us"])
        sheet, bold = book.add_worksheet("Finds & more"), book.add_format({"bold": True})
        sheet.merge_range("A1:C1", "Our finds", bold)
        for number, row in enumerate(ROWS[1:], 3):
            sheet.write_row(number, 0, row)
            sheet.write_datetime(number, 4, datetime.date(2020, 1, number), book.add_format({"num_format": "d mmm yy"}))
            sheet.write_formula(number, 5, f"=LEN(B{number + 1})", None, 6)
            sheet.write_blank(number, 7, None, bold)
        headers = [*ROWS[0], "Found", "Length"]
        if table:
            sheet.add_table("A3:F10", {"columns": [{"header": x, "header_format": bold} for x in headers]})
        else:
            sheet.write_row(2, 0, headers, bold)
            sheet.autofilter("A3:F10")
        sheet.set_column("G:XFD", None, None, {"hidden": True})
        sheet.write_comment("B4", "check this")
        chart = book.add_chart({"type": "bar"})
        chart.add_series({"values": "='Finds & more'!$F$4:$F$10"})
        sheet.insert_chart("B14", chart)
    return path


@pytest.mark.parametrize("table", [True, False])
def test_a_workbook_keeps_its_sheets_formats_formulas_and_charts(workspace, tmp_path, table):
    path = workbook(tmp_path / "in.xlsx", table)
    out, _ = enrich(workspace, path)
    before, after = zipfile.ZipFile(path), zipfile.ZipFile(out)
    changed = {name for name in before.namelist() if before.read(name) != after.read(name)}
    assert changed == {"xl/worksheets/sheet2.xml", "xl/tables/table1.xml" if table else "xl/workbook.xml"}
    old, new = (openpyxl.load_workbook(each)["Finds & more"] for each in (path, out))
    for cell in (cell for row in old["A1:F10"] for cell in row):
        same = new[cell.coordinate]
        assert (same.value, same.number_format, same.font.b) == (cell.value, cell.number_format, cell.font.b)
    assert [(x.value, x.font.b) for x in new["G3:L3"][0]] == [(x, True) for x in ADDED]
    assert [x.value or "" for (x,) in new["G4:G10"]] == IDS and new["G4"].data_type == "s"
    assert (new.tables["Table1"] if table else new.auto_filter).ref == "A3:L10"
    assert not new.column_dimensions["G"].hidden and new.column_dimensions["M"].hidden
    decide(workspace, "objects", "belt", "none")
    again = grid.read_sheets(enrich(workspace, out)[0])[1].rows
    assert again == grid.read_sheets(enrich(workspace, path)[0])[1].rows and again[5][6:] == [
        *[""] * 4,
        "no match",
        "Ada (Museo)",
    ]


def test_a_formula_without_a_stored_result_is_not_written_over(workspace, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Object name", "No"])
    book.active.append(["belt", 1, "=B2*2"])
    book.save(tmp_path / "in.xlsx")
    sheet = openpyxl.load_workbook(enrich(workspace, tmp_path / "in.xlsx")[0]).active
    assert (sheet["C2"].value, sheet["D1"].value, sheet["D2"].value) == ("=B2*2", "aat_id", BELTS)


def test_a_workbook_with_prefixed_tags_and_no_addresses(workspace, tmp_path):
    plain, path = enrich(workspace, saved(tmp_path, ROWS[:4]), suffix=".xlsx")[0], tmp_path / "odd.xlsx"
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(path, "w") as book:
        for name in source.namelist():
            xml = source.read(name).decode()
            if "worksheets/" in name:
                xml = re.sub(r"<(/?)(?=\w)", r"<\1x:", re.sub(r' r="\w+"', "", xml)).replace("xmlns=", "xmlns:x=")
            book.writestr(name, xml)
    decide(workspace, "objects", "belt", "none")
    rows = grid.read_sheets(enrich(workspace, path, languages=["en"])[0])[0].rows
    assert [row[:4] for row in rows] == ROWS[:4] and column(rows, "aat_label_en") == ["fibulae", "fibulae", ""]


def test_an_opendocument_sheet_with_repeated_rows_and_cells(workspace, tmp_path):
    def row(*texts, times=1):
        cells = "".join(
            f'<table:table-cell office:value-type="string"><text:p>{x}</text:p></table:table-cell>' for x in texts
        )
        rest = '<table:table-cell table:number-columns-repeated="1000"/>'
        return f'<table:table-row table:number-rows-repeated="{times}">{cells}{rest}</table:table-row>'

    spaces = " ".join(f'xmlns:{x}="urn:oasis:names:tc:opendocument:xmlns:{x}:1.0"' for x in ("office", "table", "text"))
    rows = row("Object name", "No") + row("belt", "x", times=2) + row(times=2) + row("gizmo", "y") + row(times=10**6)
    with zipfile.ZipFile(path := tmp_path / "in.ods", "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest/>")
        book.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="A &amp; B">'
            f"<table:table-column/>{rows}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    out, _ = enrich(workspace, path)
    found = grid.read_sheets(out)[0].rows
    assert [row[:2] for row in found] == grid.read_sheets(path)[0].rows
    assert column(found, "aat_state") == ["decided", "decided", "", "", "open"]
    decide(workspace, "objects", "belt", "none")
    assert grid.read_sheets(enrich(workspace, out)[0])[0].rows[2] == ["belt", "x", *[""] * 4, "no match", "Ada (Museo)"]
