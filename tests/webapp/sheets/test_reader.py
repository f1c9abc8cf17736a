import random
import subprocess
import sys
from pathlib import Path

import pytest
import xlwt

from tests.webapp.sheets import files
from webapp.errors import Refused
from webapp.sheets import grid
from webapp.sheets.reader import read_sheets

TABLE = [files.HEADER, *files.ROWS]
SAVED = {
    "pasted": lambda rows: files.text(rows, "\t"),
    "pasted from a chat": lambda rows: files.text(rows, "  "),
    "gbk": lambda rows: files.text(rows).encode("gbk"),
    "semicolons": lambda rows: files.text(rows, ";").encode("utf-8-sig"),
    "chinese commas": lambda rows: files.text(rows, "，").encode(),
    "declared delimiter": lambda rows: ("sep=^\r\n" + files.text(rows, "^")).encode(),
    "unicode text": lambda rows: files.text(rows, "\t").encode("utf-16"),
    "utf-16 with no mark": lambda rows: files.text(rows, "|").encode("utf-16-be"),
    "old mac lines": lambda rows: files.text(rows).replace("\n", "").encode(),
    "html": lambda rows: files.html(rows).encode("gbk"),
    "xml": lambda rows: files.xml_2003(rows).encode(),
    "xlsx": files.xlsx,
    "xls": files.xls,
}


@pytest.mark.parametrize("form", SAVED)
def test_every_form_gives_the_same_cells_under_the_same_row_numbers(form):
    (sheet,) = read_sheets(SAVED[form]([[], ["花名册"], TABLE[0], TABLE[1], [], TABLE[2]]))
    assert sheet.rows == {2: ["花名册"], 3: TABLE[0], 4: TABLE[1], 6: TABLE[2]}


def test_big5_is_not_taken_for_gbk():
    rows = [["縣", "鄉鎮", "門牌號", "戶主"], ["示例縣", "測試鄉", "十二號", "陳大文"]]
    assert list(read_sheets(files.text(rows).encode("big5"))[0].rows.values()) == rows


def test_a_number_shows_as_its_format_has_it():
    def formats(sheet):
        sheet["A1"].number_format, sheet["B1"].number_format = "000", 'm"月"d"日"'

    (sheet,) = read_sheets(files.xlsx([[7, 46093, 13800000001, -0.15, 9.99999199001011e17]], formats))
    assert sheet.rows[1] == ["007", "2026-03-12", "13800000001", "-0.15", "9.99999199001011E+17"]


@pytest.mark.parametrize(
    "source",
    [
        files.xlsx([["村", 1], [None, 2]], lambda sheet: sheet.merge_cells("A1:A2")),
        files.xls([["", 1], ["", 2]], lambda sheet: sheet.write_merge(0, 1, 0, 0, "村")),
        '<table><tr><td rowspan="2">村<td>1<tr><td>2</table>',
    ],
    ids=["xlsx", "xls", "html"],
)
def test_a_merged_cell_speaks_for_each_of_its_rows(source):
    assert read_sheets(source)[0].rows == {1: ["村", "1"], 2: ["村", "2"]}


def test_a_stray_far_cell_costs_nothing():
    (sheet,) = read_sheets(files.xlsx([["a"]], lambda sheet: sheet.cell(1_048_576, 200, "b")))
    assert list(sheet.rows) == [1, 1_048_576]


REFUSED = {
    "empty": lambda: b"",
    "over 20 MiB": lambda: bytes(20 * 2**20 + 1),
    "over 256 columns": lambda: "a," * 300,
    "over 32,767 characters": lambda: "a," + "b" * 40_000,
    "Row 2 has an unmatched quote": lambda: 'a,b\n"c,d\ne,f\n',
    "not wholly in one of UTF-8": lambda: files.text(TABLE[:2]).encode() + "村".encode("gbk"),
    "ODS cannot be read": lambda: files.zipped({"mimetype": "", "content.xml": ""}),
    "XLSB cannot be read": lambda: files.zipped({"xl/workbook.bin": ""}),
    "over 500,000 HTML tags": lambda: "<table>" + "<tr>" * 500_000,
    "not an XLSX": lambda: b"%PDF-1.7 a,b",
}


@pytest.mark.parametrize("why", REFUSED)
def test_a_refusal_names_its_cause(why):
    with pytest.raises(Refused, match=why):
        read_sheets(REFUSED[why]())


@pytest.mark.parametrize(
    "source",
    [
        files.xlsx(TABLE)[:-100],
        files.xls(TABLE)[:1500],
        files.with_sheet_xml('<!DOCTYPE w [<!ENTITY a "a">]><worksheet>&a;</worksheet>'),
        files.with_sheet_xml("<a>" * 100 + "</a>" * 100),
    ],
    ids=["cut xlsx", "cut xls", "entities", "nesting"],
)
def test_a_damaged_workbook_is_refused(source):
    with pytest.raises(Refused, match="damaged"):
        read_sheets(source)


def test_expansion_is_refused_before_it_happens(monkeypatch):
    monkeypatch.setattr("webapp.sheets.xlsx.MOST_EXPANDED", 2**20)
    with pytest.raises(Refused, match="expands to over 1 MiB"):
        read_sheets(files.with_sheet_xml("not even XML" * 100_000))


@pytest.mark.parametrize("form", ["gbk", "html", "xlsx"])
def test_the_row_limit_holds_on_the_limit(form, monkeypatch):
    monkeypatch.setattr(grid, "MOST_ROWS", 3)
    assert len(read_sheets(SAVED[form](TABLE))[0].rows) == 3
    with pytest.raises(Refused, match="over 3 rows"):
        read_sheets(SAVED[form]([*TABLE, TABLE[1]]))


@pytest.mark.parametrize("form", ["gbk", "unicode text", "html", "xlsx"])
def test_spoiled_bytes_are_read_or_refused_and_never_crash(form):
    chance, sound, refusals = random.Random(1), SAVED[form](TABLE), 0
    for _ in range(100):
        data = bytearray(sound)
        for _ in range(3):
            data[chance.randrange(len(data))] = chance.randrange(256)
        try:
            assert read_sheets(bytes(data))
        except Refused:
            refusals += 1
    assert refusals


def test_no_library_loads_until_a_sheet_is_read():
    code = "import sys, webapp.app, webapp.jobs.heritage.importing, webapp.data.survey_file; print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=Path(__file__).parents[3])
    loaded = set(done.stdout.split())
    assert "webapp.sheets.reader" in loaded and not loaded & {"openpyxl", "xlrd", "tinyhtml5", "charset_normalizer"}


@pytest.mark.parametrize("encoding", ["gb18030", "utf-8", "utf-16-le"])
@pytest.mark.parametrize("name", ["王堃", "陈大文", "郑伟", "李喆", "བཀྲ་ཤིས ꆈꌠ 김철수 𠮷"])
def test_a_short_file_with_one_name_is_decoded_rightly(name, encoding):
    assert read_sheets(f"Village,Door,Name\r\nEast,1,{name}\r\n".encode(encoding))[0].rows[2] == ["East", "1", name]


@pytest.mark.parametrize(
    "value, code, shown",
    [
        (1, '"前街"0"号"', "前街1号"),
        (7, "000", "007"),
        (312, '0"-"00', "3-12"),
        (0.85, "0%", "85%"),
        (0.07, "0.0%", "7%"),
        (25, 'General" cm"', "25 cm"),
        (1234.5, "#,##0.00", "1234.5"),
        (-3, "0.0_);[Red](0.0)", "-3"),
        (2, '[=1]"户主";[=2]"配偶";General', "配偶"),
        (13800000001, "0.00E+00", "13800000001"),
        (414809, '0"°"00"′"00"″"', "41°48′09″"),
        ("12号", '"后街"@', "后街12号"),
    ],
)
def test_number_formats_show_alike_in_every_workbook(value, code, shown):
    def dress(sheet):
        sheet["A1"].number_format = code

    old = files.xls([], lambda sheet: sheet.write(0, 0, value, xlwt.easyxf(num_format_str=code)))
    assert [read_sheets(each)[0].rows for each in (files.xlsx([[value]], dress), old)] == [{1: [shown]}] * 2


def test_an_empty_style_and_a_phonetic_guide_change_nothing():
    cell = '<c s="" t="inlineStr"><is><t>王</t><rPh sb="0" eb="1"><t>wang</t></rPh></is></c>'
    assert read_sheets(files.with_rows_xml(f"<row>{cell}</row>"))[0].rows == {1: ["王"]}
