"""A county's campaign in short, by the screens and commands that the guides name."""

import csv
import subprocess

import pytest
from playwright.sync_api import expect

from tests.browser.campaign import DESKTOP, PASSWORD, Clerk, Fieldworker, Office, anju, report_a_crack, survey_file
from tests.browser.conftest import PHONE
from tests.browser.driving import picture
from tests.browser.phone.driving import Phone

EAST = ("示例县", "东山镇", "东村")
ROSTER = "示例名册\n县,乡镇,村,门牌号,户主姓名\n示例县,东山镇,东 村,１号,示例户主\n示例县,东山镇,东村,2号,"


@pytest.fixture
def office(tmp_path):
    with Office(tmp_path / "office") as running:
        yield running


@pytest.fixture
def clerk(browser):
    with browser.new_context(locale="zh-CN", **DESKTOP) as context:
        errors = []
        context.on("weberror", lambda error: errors.append(str(error.error)))
        yield Clerk(context.new_page())
    assert errors == []


@pytest.fixture
def phone(playwright, office, tmp_path):
    with Phone(playwright, tmp_path / "phone", office) as made:
        yield made


def test_from_an_empty_office_to_a_restored_one(office, clerk, phone, tmp_path):
    def look(name):
        assert (name, clerk.serious_faults()) == (name, [])

    clerk.set_up(office.set_up_link, "示例县住建局", "审核员")
    clerk.qualify("示例资格")
    clerk.look = look
    clerk.import_table("/roster", ROSTER)
    look("village")
    phone.open(clerk.invite("调查员", "示例县 东山镇"))
    surveyor = Fieldworker(phone.page, phone.surveyor.screen)
    surveyor.join()

    # With no signal: a house of the roster is begun, and another is finished.
    office.up = False
    surveyor.introduce("调查员", "示例培训")
    surveyor.open_house("1号")
    surveyor.follow("#visit button.primary")
    surveyor.choose("site.intensity", "7")
    surveyor.photo("house", picture(size=(800, 600)))
    surveyor.import_file(survey_file("brick-repair", ("示例县", "东山　镇", "东村"), "3号"))
    first_reply = iter([True])
    office.up, office.loses = True, lambda: next(first_reply, False)
    surveyor.sync()
    assert office.lost == 1
    expect(surveyor.at("#sync-photos")).to_have_text("照片共 1 张，县里已有 1 张")

    with clerk.page.context.browser.new_context(locale="zh-CN", **PHONE) as villager:
        report_a_crack(villager.new_page(), clerk.make_poster("/".join(EAST), "村委会"), "4号")
    clerk.page.reload()
    clerk.follow(".places a:has(.pressing)")
    clerk.follow(".pages a:has(.pressing)")
    expect(clerk.at("tbody")).to_contain_text("东村 4号")
    look("self-checks")

    clerk.open_house("3号")
    clerk.send_back("plan.depth_m", "请复量进深。")
    surveyor.sync()
    surveyor.open_house("3号")
    surveyor.tab("result")
    surveyor.follow("#review a")
    surveyor.enter("plan.depth_m", "5.9")
    surveyor.sync()
    clerk.page.reload()
    assert clerk.standing() == "corrected"
    clerk.follow("#approve button:not(.primary)")
    clerk.follow("#sign button")
    look("review")
    code = clerk.at("#check-code").inner_text()

    for path in ("/devices", "/held", "/", "/houses"):
        clerk.menu(path)
        look(path)
    with clerk.download("[name=form][value=csv]", tmp_path / "houses.csv").open(encoding="utf-8-sig") as file:
        addresses = [cell for row in csv.reader(file) for cell in row if cell[:-1].isdigit() and cell.endswith("号")]
    assert (addresses[0], sorted(addresses)) == ("4号", ["1号", "2号", "3号", "4号"])

    assert anju("office", "backup", tmp_path / "backup.zip", "--data", office.folder).wait() == 0
    office.stop()
    office.folder = tmp_path / "restored"
    assert anju("office", "restore", tmp_path / "backup.zip", "--data", office.folder).wait() == 0
    with anju("office", "admin", "admin", "--data", office.folder, stdin=subprocess.PIPE) as command:
        command.communicate(PASSWORD)
    office.start()
    clerk.log_in()
    clerk.go("/waiting").send()
    expect(clerk.at("main")).to_contain_text("没有待确认")
    clerk.go(f"/verify?code={code}")
    expect(clerk.at("main")).to_contain_text("东村 3号")
    clerk.menu("/houses")
    expect(clerk.at("#total")).to_have_attribute("data-total", "4")
