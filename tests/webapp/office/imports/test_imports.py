import io
import json

import pytest
from click.testing import CliRunner

from sync import Store
from tests.webapp.office.site import EAST, WEST, add_survey, on_both
from tests.webapp.sheets.files import text, xls, xlsx
from webapp.cli import main
from webapp.office import maintenance
from webapp.records import areas
from webapp.records.decisions import reviews
from webapp.records.loading import load_survey

HEAD = ["县", "乡镇", "村", "门牌号", "户主姓名", "身份证号", "调查员"]
ROWS = [
    ["示例名册"],
    HEAD,
    [*EAST, "１号", "甲某", "999999199001011238", "小李"],
    [],
    [*EAST, "2号", "乙某", "9.99999E+17", ""],
    [*EAST, "3号", "丙某", "", ""],
    [*WEST, "1号", "丁某", "", ""],
]
CONFIRM = "#summary form"


def preview(client, rows=ROWS, url="/roster", write=lambda rows: text(rows).encode("gbk"), **typed):
    return client.visit(url).submit("main form", file=(io.BytesIO(write(rows)), "table"), **typed)


def stored(store):
    surveys = (load_survey(store, each.partition(":")[2]) for each in store.subjects("survey:"))
    return {each.house.title: each for each in surveys}


@on_both
def test_a_roster_is_previewed_imported_once_and_reaches_its_devices(office, reviewer):
    page = preview(reviewer, surveyor="小张")
    assert "New: 3." in page.text("#summary") and "Row 5" in page.text("#errors")
    assert office.store.subjects() == []
    page.press(CONFIRM, ".primary")
    before = office.store.position()
    for write in (xlsx, xls):
        assert "New: 0. Changed: 0. As before: 3." in preview(reviewer, write=write).text("#summary")
        page.submit(CONFIRM, confirm="yes")
    assert office.store.position() == before
    phone = office.join([EAST])
    office.sync(phone)
    found = {
        title: (each.house.personal["householder"], reviews.assigned(each))
        for title, each in stored(phone.store).items()
    }
    assert found == {"东村 1号": ("甲某", "小李"), "东村 3号": ("丙某", "小张")}


def test_a_house_that_was_surveyed_first_is_not_doubled_or_overwritten(office, reviewer, phone):
    survey = add_survey(phone.store, address="001号", householder="实住人")
    office.sync(phone)
    page = preview(reviewer, ROWS[:3])
    assert "which is kept" in page.text("#notices")
    page.press(CONFIRM, ".primary")
    [only] = stored(office.store).values()
    assert (only.id, reviews.assigned(only)) == (survey.id, "小李")
    assert only.house.personal == {"householder": "实住人"}
    preview(reviewer, ROWS[:3], replace="yes").press(CONFIRM, ".primary")
    assert stored(office.store)["东村 001号"].house.personal["householder"] == "甲某"


def test_a_roster_brings_back_nothing_erased_or_purged(office, reviewer):
    preview(reviewer).press(CONFIRM, ".primary")
    first = stored(office.store)
    page = preview(reviewer, replace="yes")
    maintenance.erase(office.store, first["东村 1号"].house.id, login="")
    maintenance.purge(office.exchange, first["东村 3号"].house.id, login="")
    page.submit(CONFIRM, confirm="yes")
    assert {title: each.house.personal for title, each in stored(office.store).items()} == {
        "东村 1号": {},
        "西村 1号": {"householder": "丁某"},
    }
    assert "purged" in preview(reviewer).text("#errors") and "erased" in page.text("#notices")


def test_an_importer_keeps_to_their_area_and_rights(office):
    page = preview(office.client("reviewer", [WEST], personal=False))
    assert page.text("#errors").count("outside your areas") == 2
    page.press(CONFIRM, ".primary")
    assert {title: each.house.personal for title, each in stored(office.store).items()} == {"西村 1号": {}}


def test_a_table_that_cannot_be_read_says_why_and_keeps_what_was_pasted(reviewer):
    page = reviewer.visit("/roster").submit("main form", pasted="村\t门牌")
    assert (page.status, page.text("#pasted")) == (422, "村 门牌") and page.all(".mistake")
    assert "New: 1." in page.submit("main form", pasted="门牌号\t户主\n5号\t戊某", **EAST._asdict()).text("#summary")


def test_houses_are_assigned_by_tick_or_all_that_are_left(office, reviewer):
    page = preview(reviewer, [HEAD[:4], *([*EAST, f"{n}号"] for n in range(3))]).press(CONFIRM, ".primary")
    page.submit("main form", survey=stored(office.store)["东村 1号"].id, surveyor="小李")
    assert "Houses assigned: 2" in page.submit("main form", rest="yes", surveyor="小张").text()
    assert {title[3]: reviews.assigned(each) for title, each in stored(office.store).items()} == {
        "0": "小张",
        "1": "小李",
        "2": "小张",
    }


def test_the_command_previews_without_a_trace_and_imports_once(tmp_path):
    (file := tmp_path / "roster.xlsx").write_bytes(xlsx(ROWS))

    def run(*more):
        result = CliRunner().invoke(main, ["roster", str(file), "--data", str(tmp_path / "office"), "--json", *more])
        assert result.exit_code == 0, result.output
        return json.loads(result.stdout)

    dry = run("--dry-run")
    assert ([each["row"] for each in dry["rows"]], [each["row"] for each in dry["errors"]]) == ([3, 6, 7], [5])
    assert not (tmp_path / "office").exists()
    assert [(each["new"], each["same"]) for each in (run(), run(), run("--dry-run"))] == [(3, 0), (0, 3), (0, 3)]
    with Store(tmp_path / "office") as store:
        assert len(store.subjects("house:")) == 3


INTENSITIES = [
    ["省", "县", "乡镇", "烈度", "加速度"],
    ["辽宁省", "示例县", "", "7", "0.15"],
    ["辽宁省", "示例县", "东山镇", "8", "0.20"],
    ["辽宁省", "示例县", "西河乡", "8", "0.10"],
    ["辽宁省", "同名县", "", "6", "0.05"],
    ["吉林省", "同名县", "", "8", "0.30"],
]


@pytest.mark.parametrize(
    ("only", "namesake"), [("", {}), ("辽宁", {"site.province": "liaoning", "site.intensity": "6"})]
)
def test_intensities_reach_devices_and_a_doubtful_place_gets_none(office, reviewer, phone, only, namesake):
    page = preview(reviewer, INTENSITIES, "/intensities", province=only)
    assert "Row 4" in page.text("#errors") and office.store.subjects("area:") == []
    assert "8 (0.20g)" in page.press(CONFIRM, ".primary").text("#stored")
    office.sync(phone)
    found = [
        areas.defaults(phone.store, "示例县", each).get("site.intensity") for each in ("东山镇", "西河乡", "南岭镇")
    ]
    assert found == ["8", None, "7(0.15g)"]
    assert areas.defaults(phone.store, "同名县", "") == namesake


def test_a_townships_reviewer_sets_only_that_townships_intensity(office):
    local = office.client("reviewer", [EAST._replace(village="")])
    preview(local, INTENSITIES, "/intensities").press(CONFIRM, ".primary")
    assert office.store.subjects("area:") == ["area:示例县"]
    assert list(office.store.state("area:示例县").keys()) == ["intensity:东山镇"]


def test_an_intensity_finds_its_township_whatever_the_spaces(office, reviewer):
    rows = [["县", "乡镇", "烈度"], ["示 例 县", "", "6"], ["示例县", "东山　镇", "8"]]
    preview(reviewer, rows, "/intensities").submit(CONFIRM, confirm="yes")
    assert areas.defaults(office.store, EAST.county, EAST.township) == {"site.intensity": "8"}


def test_what_a_roster_lacks_can_be_given_at_its_preview(office, reviewer):
    rows = [["村", "门牌号", "纬度", "经度"], ["东村", "1号", "41.1", "123.1"], ["东村", "", "", ""]]
    page = preview(reviewer, rows)
    assert page.all("#lacks") and not page.all("[name=confirm]")
    page = page.submit("#again", county="示例县", township="东山镇", datum="GCJ-02")
    assert not page.all("#lacks")
    assert "Rows left out: 1." in page.submit(CONFIRM, confirm="yes").text()
    house = stored(office.store)["东村 1号"].house
    assert (house.full_address, house.position.datum) == ("示例县 东山镇 东村 1号", "GCJ-02")


def test_the_clerk_matches_columns_at_the_preview(office, reviewer):
    page = preview(reviewer, [["几号院", "当家人"], ["1号", "甲某"]], **EAST._asdict())
    assert page.status == 422 and "几号院" in page.text("#columns")
    page = page.submit("#again", **{"column:几号院": "door"})
    assert "“当家人” is not used" in page.text("#notices")
    page.submit("#again", **{"column:当家人": "householder"}).press(CONFIRM, ".primary")
    assert stored(office.store)["东村 1号"].house.personal == {"householder": "甲某"}


def test_the_clerk_matches_an_intensity_lists_columns(office, reviewer):
    page = preview(reviewer, [["地方", "几度"], ["示例县", "9"]], "/intensities")
    page.submit("#again", **{"column:地方": "county", "column:几度": "intensity"}).press(CONFIRM, ".primary")
    assert areas.defaults(office.store, "示例县", "") == {"site.intensity": "9"}


def test_the_command_matches_columns(tmp_path):
    (file := tmp_path / "roster.csv").write_text("屯子,几号院\n东村,1号", encoding="utf-8")

    def run(*more):
        return CliRunner().invoke(main, ["roster", str(file), "--data", str(tmp_path), "--dry-run", "--json", *more])

    assert "--column" in run().stderr and "householder" in run("--column", "屯子=nothing").stderr
    [row] = json.loads(run("--column", "屯子=village", "--column", "几号院=门牌号").stdout)["rows"]
    assert (row["village"], row["door"]) == ("东村", "1号")
