import hashlib

import pytest

from tests.webapp.sheets.files import HEADER, ID, ROWS, changed, text, xls, xlsx
from webapp.errors import Refused
from webapp.records.model import Position
from webapp.sheets.roster import read_roster


def where(problems):
    return [(each.row, each.column) for each in problems]


def one(**cells):
    return read_roster(text([HEADER, changed(ROWS[0], **cells)], "\t"))


def test_a_roster_as_a_clerk_lays_it_out():
    roster = read_roster(
        text(
            [
                ["示例镇农户花名册"],
                ["填报单位：示例镇", "", "日期：2026年5月"],
                ["序号", "户主姓名*", "所在乡（镇）", "行政村", "村民小组", "门牌号码", "身份证号码（18位）", "区县"],
                ["1", "张　三", "示例镇", "测试村", "１", "００７", "'" + ID, "示例县"],
                [",,,"],
                ["2", "李四", "", "", "2", '"=""08"""', "110105 19491231 002x", ""],
                ["合 计", "2户"],
                ["填表人：王五"],
            ]
        ).encode("gbk")
    )
    assert roster.errors == []
    assert [(each.row, each.village, each.address, each.householder, each.id_number) for each in roster.rows] == [
        (4, "测试村", "1组 007", "张三", ID),
        (6, "测试村", "2组 08", "李四", "11010519491231002X"),
    ]
    assert sorted(where(roster.notices)) == [(3, "A"), (6, "C"), (6, "D"), (6, "H"), (7, ""), (8, "")]


def test_rare_characters_in_names_are_kept():
    (row,) = read_roster("村,门牌,户主姓名\n东\ue863\u200b村,1,示\ue863\U000323af").rows
    assert (row.village, row.householder) == ("东\ue863村", "示\ue863\U000323af")


def test_english_headers_and_defaults():
    (row,) = read_roster("Door No.,Name,ID Card\n12,Made Up,n/a", defaults={"village": "测试村"}).rows
    assert row.details() == {"village": "测试村", "address": "12", "householder": "Made Up"}


def test_every_visible_sheet_is_read_and_the_others_are_named():
    def more(sheet):
        for name, rows in {"二组": [HEADER, ROWS[1], ROWS[0]], "说明": [["仅供示例"]], "旧": [HEADER]}.items():
            added = sheet.parent.create_sheet(name)
            for row in rows:
                added.append(row)
        added.sheet_state = "hidden"

    roster = read_roster(xlsx([HEADER, ROWS[0]], more))
    assert [(each.sheet, each.row) for each in roster.rows] == [("Sheet", 2), ("二组", 2)]
    assert [each.sheet for each in roster.notices] == ["说明", "旧"]
    (double,) = roster.errors
    assert double.message.en.startswith("Sheet “二组”, row 3, column E: The same house as row 2 of sheet “Sheet”.")
    assert double.message.zh.startswith("工作表“二组”，第 3 行，E 列：")


def test_a_header_in_two_tiers():
    (row,) = read_roster("村,门牌,百度坐标,,坐标系\n,,经度,纬度,\n测试村,1,123°24′36″E,北纬41.8,百度").rows
    assert (row.row, row.position) == (3, Position(41.8, 123.41, None, "BD-09"))


@pytest.mark.parametrize(
    "source",
    [
        text([HEADER, ROWS[1], changed(ROWS[0], id_number="9.99999E+17")]).encode("gbk"),
        text([HEADER, ROWS[1], changed(ROWS[0], id_number="999999199001011000")]),
        xlsx([HEADER, ROWS[1], changed(ROWS[0], id_number=int(ID))]),
        xls([HEADER, ROWS[1], changed(ROWS[0], id_number=float(ID))]),
    ],
    ids=["exponent", "zeroed", "xlsx number", "xls number"],
)
def test_f12_an_id_that_excel_ruined_is_refused_with_its_row(source):
    roster = read_roster(source)
    assert ([each.row for each in roster.rows], where(roster.errors)) == ([2], [(3, "H")])
    assert "Excel" in roster.errors[0].why.en


def test_a_zeroed_id_that_passes_its_check_by_chance():
    rows = [HEADER, changed(ROWS[0], id_number="999999199001011000")]
    assert where(read_roster(xlsx(rows)).notices) == [(2, "H")]
    rows.append(changed(ROWS[1], id_number="110105194912310000"))
    assert where(read_roster(xlsx(rows)).errors) == [(2, "H"), (3, "H")]


@pytest.mark.parametrize("phone", ["138-0000-0001", "13 800 000 001", "13,800,000,001", "13800000001.0"])
def test_a_mobile_number_loses_its_separators(phone):
    assert one(phone=phone).rows[0].phone == "13800000001"


def test_a_gap_in_text_cut_at_spaces_shifts_nothing():
    roster = read_roster("村 组 门牌 户主\n测试村 12 张三\n测试村 - 13 李四")
    assert ([each.door for each in roster.rows], where(roster.errors)) == (["13"], [(2, "")])


@pytest.mark.parametrize(
    "cells, column, why",
    [
        ({"id_number": ID[:-1] + "7"}, "H", "check digit"),
        ({"id_number": ID[:-1]}, "H", "18 digits"),
        ({"id_number": "999999901301123"}, "H", "date of birth"),
        ({"phone": "1.38E+10"}, "G", "lost its last digits"),
        ({"door": "3月12日"}, "E", "into a date"),
        ({"door": "12-Mar"}, "E", "into a date"),
        ({"door": "", "code": ""}, "E", "tell the house apart"),
        ({"door": "", "code": ID}, "I", "personal number"),
        ({"householder": "#REF!"}, "F", "an error"),
        ({"householder": "??"}, "F", "garbled"),
        ({"householder": "长" * 101}, "F", "At most 100"),
        ({"code": "007\t多"}, "", "More cells than headings"),
    ],
)
def test_a_bad_cell_refuses_its_row_by_column(cells, column, why):
    roster = one(**cells)
    assert (roster.rows, where(roster.errors)) == ([], [(2, column)])
    assert why in roster.errors[0].why.en


def test_the_key_is_fixed_for_good():
    hashed = rb'["anju-roster-1", "a", "b", "\u6751", "1/3-12"]'
    assert one(county="A", township="B", village="村").rows[0].key == hashlib.sha256(hashed).hexdigest()[:32]


@pytest.mark.parametrize(
    "cells",
    [
        {"householder": "王五", "phone": "", "id_number": "", "code": "9"},
        {"group": "第一组", "door": "０３－１２号"},
        {"group": "", "door": "1组 3—12号"},
        {"group": "01", "village": "测 试 村"},
    ],
)
def test_the_key_outlives_corrections_and_spellings(cells):
    assert one(**cells).rows[0].key == one().rows[0].key


def test_different_houses_have_different_keys():
    spots = [("1", "12"), ("11", "2"), ("十一组", "12"), ("", "112"), ("1", "1-2"), ("1", "1 2"), ("1", "102")]
    assert len({one(group=group, door=door).rows[0].key for group, door in spots}) == len(spots)


def test_one_person_may_own_two_houses():
    roster = read_roster(text([HEADER, ROWS[0], changed(ROWS[1], id_number=ID)]))
    assert (len(roster.rows), where(roster.notices)) == (2, [(3, "H")])


@pytest.mark.parametrize(
    "cells, column",
    [("30,103,", "E"), ("30,103,北京54", "E"), ("103,30,GPS", "C"), ("30,,GPS", "D"), ("x,103,GPS", "C")],
)
def test_a_doubtful_position_is_never_guessed(cells, column):
    assert where(read_roster(f"村,门牌,纬度,经度,坐标系\n测试村,1,{cells}").errors) == [(2, column)]


def test_a_missing_or_doubled_column_refuses_the_file():
    with pytest.raises(Refused, match="Door number or Household code or Householder"):
        read_roster("村,电话\n测试村,13800000001")
    with pytest.raises(Refused, match="village is missing"):
        one(village="")
    with pytest.raises(Refused, match="Row 1, column C: Same heading as column B"):
        read_roster("村,门牌,门牌\n测试村,1,2")
