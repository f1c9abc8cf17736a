"""A made-up county of 1,200 households, from its roster to a paid house and the return, by the office's screens."""

import threading

import openpyxl
import pytest
from playwright.sync_api import expect
from werkzeug.serving import make_server

from sync import Store
from tests.browser.campaign import DESKTOP, Clerk
from tests.webapp.jobs.appraisal import building
from tests.webapp.office import county
from tests.webapp.office.site import Site
from tests.webapp.screens import Tab
from webapp.office.villages import assignments
from webapp.records import saving
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.areas import Area

VILLAGES = [Area("示例县", f"{town}镇", f"{town}{n}村") for town in ("东山", "西河", "南岭") for n in range(1, 21)]
KINDS = ("低保户", "一般户", "脱贫户", "一般户")
ROSTER = "县,乡镇,村,门牌号,户主姓名,联系电话,居住人数,农户类型\n" + "\n".join(
    f"{','.join(village)},{door}号,示例{at}之{door},1380000{at:02}{door:02},{door % 5 + 1},{KINDS[(door - 1) % 4]}"
    for at, village in enumerate(VILLAGES)
    for door in range(1, 21)
)
FOUND = ("brick-repair", "earth-demolish", "timber-strengthen", "brick-meets")  # at doors 1 to 4
TERMS = {
    "budget": "6.5万",
    "quota:西河镇": "2万",
    "strengthen:dibao": "9000",
    "strengthen:lifted": "8000",
    "rebuild:ordinary": "2万",
}


@pytest.fixture
def office(tmp_path):
    with Store(tmp_path / "office") as store, Store(tmp_path / "phone") as phone:
        yield Site(store, lambda: phone)


@pytest.fixture
def clerk(browser, office):
    session = office.client("administrator").get_cookie(name := office.app.config["SESSION_COOKIE_NAME"])
    office.app.config["WTF_CSRF_ENABLED"] = True
    server = make_server("127.0.0.1", 0, office.app, threaded=True)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    address, errors = f"http://127.0.0.1:{server.port}", []
    with browser.new_context(locale="zh-CN", **DESKTOP) as context:
        context.add_cookies([{"name": name, "value": session.value, "url": address}])
        context.on("weberror", lambda error: errors.append(str(error.error)))
        context.on("console", lambda message: "Content Security" in message.text and errors.append(message.text))
        context.set_default_timeout(120_000)  # for the roster, on a busy machine
        page = context.new_page()
        page.goto(address)
        yield Clerk(page)
    server.shutdown()
    server.server_close()
    assert errors == []


def test_from_the_roster_to_a_paid_house_and_the_return(office, clerk, tmp_path):
    def go(tab, page=""):
        clerk.follow(clerk.at(".places a").filter(has_text=tab))
        if page:
            clerk.follow(clerk.at(".pages a").filter(has_text=page))

    def look():
        clerk.page.set_viewport_size({"width": 360, "height": 740})
        assert (clerk.page.url, clerk.serious_faults(), clerk.overflows()) == (clerk.page.url, [], False)
        clerk.page.set_viewport_size(DESKTOP["viewport"])

    expect(clerk.at(".places a")).to_have_text(["总览", "农户", "审核", "资金计划", "施工验收", "报表", "设置"])
    clerk.import_table("/roster", ROSTER)
    go("农户")
    expect(clerk.at("#total")).to_have_attribute("data-total", "1200")

    # A surveyor does four houses in each of two villages.
    phone, surveys = office.join([VILLAGES[0], VILLAGES[20]]), []
    office.sync(phone)
    for village in (VILLAGES[0], VILLAGES[20]):
        for row, example in zip(assignments.houses_in(office.store, village), FOUND, strict=False):
            answers = {ANSWER + key: value for key, value in county.example(example)["answers"].items()}
            saving.record(phone.store, row.survey_id, answers, author="调查员", action="import")
            surveys.append(row.survey_id)
    office.sync(phone)
    office.work()

    go("资金计划", "资金与补助标准")
    for name, text in TERMS.items():
        clerk.fill(f"[name='{name}']", text)
    clerk.send()
    expect(clerk.at("#proposed strong")).to_have_text("57,000")  # two new houses, and the east's two to strengthen
    expect(clerk.at("#buys")).to_contain_text("2 户 6 人")
    look()
    clerk.follow("#freeze button")
    clerk.follow("#posting")
    expect(clerk.at("main")).to_contain_text("示例0之1")
    expect(clerk.at("main")).not_to_contain_text("1380000")
    clerk.follow(clerk.at(".print-bar a").first)

    tab = Tab(phone.store).open(f"/surveys/{surveys[0]}/result")
    tab.open("/settings").submit("main form[data-warns]", surveyor="验收员", training="示例培训")
    building.accept(building.confirm(tab))
    office.sync(phone)

    go("施工验收")
    clerk.follow(clerk.at(".switch a").filter(has_text="验收合格"))
    clerk.follow("a.address")
    look()
    clerk.follow("#payment button")
    expect(clerk.at(".stages")).to_have_attribute("data-stage", "paid")
    clerk.page.go_back()
    clerk.page.go_back()
    expect(clerk.at(".switch [aria-current]")).to_contain_text("验收合格")

    go("报表")
    expect(clerk.at("#chart rect")).to_have_count(3)
    look()
    rows = openpyxl.load_workbook(clerk.download("#workbook", tmp_path / "return.xlsx")).active.values
    assert [row[:5] for row in rows] == [
        ("乡镇", "计划户数", "补助资金（元）", "实际拨付（元）", "未拨付（元）"),
        ("东山镇", 3, 37_000, 9000, 28_000),
        ("西河镇", 1, 20_000, 0, 20_000),
        ("合计", 4, 57_000, 9000, 48_000),
    ]
