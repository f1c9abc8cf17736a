"""Made-up rosters as clerks lay them out, each read as a person would read it."""

import pytest
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from tests.webapp.sheets import files
from tests.webapp.sheets.files import ID
from webapp.errors import Refused
from webapp.sheets.roster import read_roster

PLACE = {"county": "示例县", "township": "示例镇"}
HEAD = ["村", "门牌号", "户主", "联系电话"]


def read(source, **options):
    return read_roster(source, defaults=PLACE, **options)


def seen(roster):
    return [" ".join(filter(None, (each.village, each.address, each.householder, each.phone))) for each in roster.rows]


def where(problems):
    return [(each.row, each.column) for each in problems]


def _hide_xlsx(sheet):
    sheet.row_dimensions[2].hidden = sheet.column_dimensions["D"].hidden = True


def _hide_xls(sheet):
    sheet.row(1).hidden = sheet.col(3).hidden = True


HIDING = [HEAD, ["东村", "1", "甲旧", "13800000001"], ["东村", "1", "甲新", "13800000002"]]


@pytest.mark.parametrize(
    "source",
    [
        files.xlsx(HIDING, _hide_xlsx),
        files.xls(HIDING, _hide_xls),
        files.html(HIDING)
        .replace("<tr>", "<col span=3><col hidden><tr class=a>", 1)
        .replace("<tr>", '<tr style="display:none">', 1),
        files.xml_2003(HIDING)
        .replace("<Row>", '<Column ss:Index="4" ss:Hidden="1"/><Row >', 1)
        .replace("<Row>", '<Row ss:Hidden="1">', 1),
    ],
    ids=["xlsx", "xls", "html", "xml"],
)
def test_hidden_rows_and_columns_are_named_and_not_read(source):
    roster = read(source)
    assert (seen(roster), roster.errors, where(roster.notices)) == (["东村 1 甲新"], [], [(2, ""), (0, "D")])


def _strike_xlsx(sheet):
    sheet["C2"] = CellRichText(TextBlock(InlineFont(strike=True), "甲旧"), "甲新")
    sheet["B3"].font = sheet["C3"].font = Font(strike=True)


def _strike_xls(sheet):
    sheet.write_rich_text(1, 2, [("甲旧", xlwt.easyfont("struck_out on")), ("甲新", xlwt.easyfont(""))])
    sheet.write(2, 1, "2", xlwt.easyxf("font: struck_out on"))


STRIKING = [HEAD, ["东村", "1", "<s>甲旧</s>甲新"], ["东村", "<del>2</del>", "乙某"]]


@pytest.mark.parametrize(
    "source",
    [files.xlsx(STRIKING, _strike_xlsx), files.xls(STRIKING, _strike_xls), files.html(STRIKING)],
    ids=["xlsx", "xls", "html"],
)
def test_what_is_struck_out_is_named_and_not_read(source):
    roster = read(source)
    assert (seen(roster), sorted(where(roster.notices))) == (["东村 1 甲新"], [(2, "C"), (3, "")])


def test_a_village_is_not_carried_down_past_a_hidden_row_that_names_another():
    def hide(sheet):
        sheet.row_dimensions[3].hidden = True

    roster = read(files.xlsx([HEAD, ["东村", 1], ["西村", 1], [None, 2]], hide))
    assert (seen(roster), where(roster.errors)) == (["东村 1"], [(4, "A")])


def test_streets_that_only_a_format_shows_keep_houses_apart_and_an_unknown_format_is_named():
    def dress(sheet):
        for row, code in enumerate(['"前街"0"号"', '"后街"0"号"', "# ?/?"], 2):
            sheet.cell(row, 2).number_format = code

    roster = read(files.xlsx([HEAD, ["东村", 1], ["东村", 1], ["东村", 0.5]], dress))
    assert seen(roster) == ["东村 前街1号", "东村 后街1号"]
    assert where(roster.errors) == [(4, "B")] and "# ?/?" in roster.errors[0].why.en


@pytest.mark.parametrize("write", [files.unworked, files.xlsx, files.text])
def test_a_formula_that_was_never_worked_out_is_refused(write):
    roster = read(write([HEAD, ["东村", "1", "=Z9", ""]]))
    assert (roster.rows, where(roster.errors)) == ([], [(2, "C")]) and "worked out" in roster.errors[0].why.en


def test_an_old_workbooks_formula_with_no_result_is_named():
    roster = read(files.xls([HEAD, ["东村", "1", xlwt.Formula("Z9")]]))
    assert (seen(roster), where(roster.notices)) == (["东村 1"], [(2, "C")])


@pytest.mark.parametrize(
    "cells, column",
    [
        (["甲某", '=DISPIMG("ID_1",1)', ""], "D"),
        (["甲某", "138****0001", ""], "D"),
        (["甲某", "0", ""], "D"),
        (["甲某", "", "999999********1238"], "E"),
        (["甲某", "", ID + "42"], "E"),
        (["甲某", "", "已故"], "E"),
    ],
)
def test_what_is_no_phone_or_id_number_is_left_blank_with_a_notice(cells, column):
    roster = read(files.text([[*HEAD, "身份证号"], ["东村", "1", *cells]], "\t"))
    assert (seen(roster), roster.rows[0].id_number, where(roster.notices)) == (["东村 1 甲某"], "", [(2, column)])


@pytest.mark.parametrize(
    "lines",
    [
        "村,门牌号,帮扶责任人,,户主,\n,,姓名,联系电话,姓名,电话\n东村,1,干部,13900000009,甲某,13800000001",
        ",,包户干部,,农户信息,\n村,门牌号,姓名,联系电话,姓名,联系电话\n东村,1,干部,13900000009,甲某,13800000001",
        "位置,,情况,\n村,门牌号,户主,联系电话\n东村,1,甲某,13800000001",
        "村,门牌号,帮扶人,联系电话,户主,联系电话\n东村,1,干部,13900000009,甲某,13800000001",
        "村,门牌号,户主,联系电话(帮扶人),手机\n东村,1,甲某,13900000009,13800000001",
        "村,门牌号,户主,电话,配偶姓名,电话\n1,2,3,4,5,6\n东村,1,甲某,13800000001,乙某,13900000009",
    ],
)
def test_the_head_gets_their_own_phone_and_no_one_elses(lines):
    assert seen(read(lines)) == ["东村 1 甲某 13800000001"]


def test_a_merged_header_in_two_tiers():
    def merge(sheet):
        for span in ("A1:A2", "B1:B2", "C1:D1", "E1:F1"):
            sheet.merge_cells(span)

    top, under = ["村", "门牌号", "驻村工作队", None, "户主"], [None, None, "姓名", "联系电话", "姓名", "手机"]
    rows = [top, under, ["东村", 1, "干部", 13900000009, "甲某", 13800000001]]
    assert seen(read(files.xlsx(rows, merge))) == ["东村 1 甲某 13800000001"]


@pytest.mark.parametrize("door", ["1", ""], ids=["number in each row", "number in the first"])
def test_of_a_familys_rows_the_heads_is_taken(door):
    rows = [[*HEAD, "与户主关系"], ["东村", "1", "甲子", "13900000009", "之子"], ["东村", door, "甲某", "", "户主"]]
    rows += [["东村", door, "甲妻", "", "配偶"], ["东村", "2", "乙子", "13900000008", "之子"]]
    roster = read(files.text(rows))
    assert (seen(roster), roster.errors) == (["东村 1 甲某", "东村 2"], [])
    assert {(2, ""), (5, "E")} <= set(where(roster.notices))


@pytest.mark.parametrize("ditto", ["同上", "〃", '"', "同前", "(同上)"])
def test_a_ditto_is_the_cell_above_or_refused(ditto):
    rows = [["村", "组", "门牌号"], [ditto, "1", "9"], ["东村", "1", "1"], [ditto, ditto, "2"], [ditto, "2", ditto]]
    roster = read(files.xlsx(rows))
    assert (seen(roster), where(roster.errors)) == (["东村 1组 1", "东村 1组 2", "东村 2组 2"], [(2, "A")])


@pytest.mark.parametrize(
    "line",
    [
        ",一组小计,2户,",
        "东村合计,,3户,",
        ",,共3户,",
        "东村,,2户,",
        ",,村主任签字：,王五",
        "填表人,,王五,",
        ",,以下空白,",
    ],
)
def test_subtotals_and_signatures_are_passed_over_with_a_notice(line):
    roster = read(f"村,组,门牌号,户主\n东村,1,1,王小计\n{line}\n东村,2,1,乙某")
    assert (seen(roster), roster.errors) == (["东村 1组 1 王小计", "东村 2组 1 乙某"], [])
    assert where(roster.notices) == [(3, "")]


def test_a_door_number_or_a_household_number_may_start_again():
    by_hamlet = read("村,自然村,组,门牌号\n东村,前屯,1,1\n东村,后屯,1,1")
    by_group = read("村,组,户号\n东村,一组,1\n东村,二组,1")
    assert (seen(by_hamlet), seen(by_group)) == (["东村 前屯 1组 1", "东村 后屯 1组 1"], ["东村 一组 1", "东村 二组 1"])


TWO_VILLAGES = ["东村 1 甲某", "西村 1 乙某"]
EAST, WEST = [["门牌号", "户主"], [1, "甲某"]], [["户主", "门牌号"], ["乙某", 1]]


@pytest.mark.parametrize(
    "source",
    [
        files.sheets(东村=EAST, 西村=WEST),
        files.sheets(表1=[["示例镇东村村民花名册"], *EAST], 表2=[["农村住房排查表"], ["填报单位：西村"], *WEST]),
        files.xlsx([["东村花名册"], *EAST, ["合计", "1户"], [], ["西村花名册"], *WEST]),
        files.xlsx([["填报单位：东村", "日期："], *EAST, ["填报单位：西村", "日期："], *WEST]),
        files.xlsx([EAST[0], ["东村"], EAST[1], ["西村"], [1, "乙某"]]),
        files.xlsx([["东村", None, None, "西村"], [*EAST[0], None, *EAST[0]], [1, "甲某", None, 1, "乙某"]]),
    ],
    ids=["sheet names", "titles", "stacked", "labelled", "subheadings", "side by side"],
)
def test_each_village_may_have_a_sheet_or_a_table(source):
    roster = read(source)
    assert (seen(roster), roster.errors) == (TWO_VILLAGES, [])
    assert seen(read_roster(source, defaults={"village": "东村"})) == TWO_VILLAGES


@pytest.mark.parametrize(
    "source",
    [files.xlsx([["东村花名册"], *EAST, ["李家沟"], *WEST]), files.sheets(东村=EAST, 西村=[["东村花名册"], *WEST])],
    ids=["unknown title", "copied title"],
)
def test_a_table_whose_village_is_unclear_does_not_take_anothers(source):
    roster = read(source)
    assert (seen(roster), len(roster.errors)) == (TWO_VILLAGES[:1], 1)


def test_a_table_of_something_else_is_not_read_as_households():
    roster = read("村,门牌号,户主,联系电话\n东村,1,甲某,\n\n村干部\n姓名,职务,电话\n王五,委员,13900000009")
    assert (seen(roster), roster.errors) == (["东村 1 甲某"], []) and "5-6" in roster.notices[-1].why.en


@pytest.mark.parametrize("cell, name", [("孙三\n李四", "孙三、李四"), ("孙三 李四", "孙三 李四"), ("孙　三", "孙三")])
def test_two_names_in_a_cell_stay_apart(cell, name):
    assert read(files.xlsx([HEAD, ["东村", 1, cell]])).rows[0].householder == name


@pytest.mark.parametrize(
    "name",
    ["ᠪᠠᠭ\u180eᠠ", "ᠮᠣᠩᠭᠣᠯ\u202fᠤᠨ", "ئاي\u200cگۈل", "བཀྲ་ཤིས་ \u0f43", "ꆈꌠꁱꂷ", "김 철수", "𠮷\uf92c", "买买提·艾力"],
)
def test_names_in_every_script_are_kept_letter_for_letter(name):
    assert read(files.text([HEAD, ["东村", "1", name, ""]]).encode()).rows[0].householder == name


def test_a_circled_number_and_a_mongolian_village_are_kept():
    roster = read("村,门牌号\nᠪᠠᠭ\u180eᠠ,3①\nᠪᠠᠭ\u180eᠠ,31")
    assert seen(roster) == ["ᠪᠠᠭ\u180eᠠ 3①", "ᠪᠠᠭ\u180eᠠ 31"]


def test_slips_in_a_position_are_queried_by_row():
    easts = ["123.41", "123.42", "123.43", "41.8", "12.34", "0", "113.44"]
    roster = read("村,门牌,纬度,经度,坐标系\n" + "\n".join(f"东村,{n},41.8,{east},GPS" for n, east in enumerate(easts)))
    assert (where(roster.errors), where(roster.notices)) == ([(5, "D"), (6, "D"), (7, "D")], [(8, "D")])
    assert [bool(each.position) for each in roster.rows] == [True, True, True, False]


def test_columns_that_are_not_recognised_can_be_matched():
    source = "屯子,几号院,当家人,姓名\n东村,1,甲某,干部"
    with pytest.raises(Refused, match="No header"):
        read(source)
    matched = {"屯子": "village", "几号院": "door", "当家人": "householder"}
    assert seen(read(source, matched=matched)) == ["东村 1 甲某"]
    assert seen(read(source, matched=matched | {"当家人": "-", "姓名": "-"})) == ["东村 1"]
    with pytest.raises(Refused, match="No column is headed “电话号”"):
        read(source, matched=matched | {"电话号": "phone"})
