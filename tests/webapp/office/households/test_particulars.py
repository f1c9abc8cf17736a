"""What a made-up roster says of its households, on its way in and out."""

import csv
import io

import pytest
from click.testing import CliRunner

from sync import Store
from tests.webapp.office.site import EAST, Site, add_survey, on_both
from tests.webapp.sheets.files import xlsx
from webapp.cli import main
from webapp.dates import today
from webapp.records import houses
from webapp.records.households import particulars
from webapp.records.households.particulars import Particulars
from webapp.records.loading import load_survey
from webapp.records.surveyor import Surveyor
from webapp.reports import signing
from webapp.sheets.roster import read_roster

HEAD = ["门牌号", "户主", "家庭人口（人）", "农户类型", "是否唯一住房"]
HEAD += ["是否享受过危房改造", "建筑面积(㎡)", "建房时间", "备注（村里）"]
ROW = ["1号", "甲某", "3口", "低保户", "是", "无", "86.5", "1985年6月", "东屋，漏雨"]


def take(client, *rows, head=HEAD, **options):
    data = {**EAST._asdict(), "file": (io.BytesIO(xlsx([head, *rows])), "roster.xlsx"), "confirm": "yes", **options}
    assert client.post("/roster", data=data).status_code == 303


def exported(client, query=""):
    return list(csv.DictReader(io.StringIO(client.get(f"/export?form=csv&{query}").data.decode("utf-8-sig"))))


def test_the_fields_are_read_as_clerks_write_them_and_a_bad_one_costs_no_house():
    odd = ["2号", "乙某", "许多", "#N/A", "不详", "2019年", "两间", "80年代", ""]
    roster = read_roster(xlsx([HEAD, ROW, odd]), defaults=EAST._asdict())
    assert [(row.particulars, row.built) for row in roster.rows] == [
        (Particulars(3, "低保户", True, False, 86.5), "1985"),
        (Particulars(subsidised=True), "80年代"),
    ]
    assert [(each.row, each.column) for each in roster.notices] == [(1, "I"), (3, "C"), (3, "D"), (3, "G")]


@pytest.mark.parametrize("typed, area", [("86,5", 86.5), ("1,120.25", 1120.25), ("8.65E+01", 86.5), ("90 平米", 90)])
def test_an_area_and_a_year_are_read_however_the_sheet_formats_them(typed, area):
    [row] = read_roster(xlsx([["门牌号", "建筑面积", "建造年份"], ["1", typed, "1,985"]]), defaults=EAST._asdict()).rows
    assert (row.particulars.floor_area, row.built) == (area, "1985")


@pytest.mark.parametrize(
    "kind, category",
    [
        ("五保户", "destitute"),
        ("脱贫户、低保户", "dibao"),
        ("低保边缘家庭", "marginal"),
        ("脱贫不稳定户", "monitored"),
        ("非贫困户", "ordinary"),
        ("非低保，残疾", "disabled"),
        ("", ""),
    ],
)
def test_a_household_s_type_is_known_by_its_words(kind, category):
    assert Particulars(kind=kind).category == category


def test_a_table_of_codes_goes_out_with_every_column_intact(tmp_path, new_store):
    head = ["building_id", "floors", "drop", "remark", "remark", "empty", "note"]
    rows = [
        ["900000000012", "2", "-0.5", "Flat", "007", "", "ａ， b\nc"],
        ["900000000013", "1", "0.0", "-", "无", "", "x"],
    ]
    with (file := tmp_path / "made-up.csv").open("w", newline="", encoding="utf-8") as out:
        csv.writer(out).writerows([head, *rows])
    command = ["roster", str(file), "--data", str(tmp_path / "office"), "--keep-columns", "--lang", "en"]
    for summary in ("New: 2.", "As before: 2."):
        assert summary in CliRunner().invoke(main, [*command, "--column", "building_id=code"]).output
    with Store(tmp_path / "office") as store:
        out = exported(Site(store, new_store).client("reviewer"), "personal=yes")
    head[4], rows[1][3] = "remark (E)", "'-"  # as any text that a spreadsheet would take for a formula
    assert list(out[0])[-7:] == head and sorted(list(row.values())[-7:] for row in out) == rows


@on_both
def test_hardship_and_kept_columns_are_personal_until_the_office_opens_them(office, admin, reader):
    take(admin, ROW, keep="yes")
    [whole], [plain] = exported(admin, "personal=yes"), exported(admin)
    assert [whole[each] for each in ("People", "Household type", "Only home", "Built", "备注（村里）")] == [
        *("3", "低保户", "Yes", "1985", "东屋，漏雨")
    ]
    assert plain["People"] == "3" and not {"低保户", "东屋，漏雨"} & set(plain.values())
    [record] = reader.get("/api/v1/houses").json["items"]
    page = f"/houses/{record['house_id']}"
    assert record["people"] == 3 and "低保户" not in str(record) + reader.visit(page).text()
    assert "低保户" in admin.visit(page).text()
    admin.visit("/kept-columns").submit("main form", column="备注（村里）")
    assert exported(reader)[0]["备注（村里）"] == "东屋，漏雨" and "Household type" not in exported(reader)[0]
    assert "漏雨" in reader.visit(page).text() and "低保户" not in reader.visit(page).text()


def test_they_leave_a_signature_alone_and_outlast_a_device_s_edit(office, admin, phone):
    survey = add_survey(phone.store, householder="甲某")
    signing.sign(phone.store, survey.id, Surveyor("A", "", "Course"), date=today())
    office.sync(phone)
    take(admin, ROW, keep="yes")
    office.sync(phone)
    houses.describe(phone.store, survey.house.id, {"phone": "000"}, author="A")
    take(admin, ["1号", "甲某", "5", "一般户", "", "", "", "", ""])
    assert particulars.read(office.store, survey.house.id).people == 3
    take(admin, ["1号", "甲某", "4", "一般户", "", "", "", "", ""], replace="yes")
    office.sync(phone)
    for store in (office.store, phone.store):
        wanted = Particulars(4, "一般户", True, False, 86.5, {"备注（村里）": "东屋，漏雨"})
        assert particulars.read(store, survey.house.id) == wanted
        assert load_survey(store, survey.id).current_report


def test_one_family_s_particulars_never_pass_to_another_or_come_back_after_an_erasure(office, admin):
    def held():
        [house] = office.store.subjects("house:")
        return particulars.read(office.store, house.partition(":")[2])

    take(office.client("reviewer", personal=False), ROW, keep="yes")
    assert held() == Particulars(3, "", True, False, 86.5)
    take(admin, ROW, keep="yes")
    take(admin, ["1号", "乙某", "2", "", "", "", "", "", ""], replace="yes")
    assert held() == Particulars(people=2)
    office.store.private.erase(*office.store.subjects("house:"))
    take(admin, ROW, keep="yes")
    assert held() == Particulars()
