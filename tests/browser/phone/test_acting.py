from playwright.sync_api import expect

from tests.browser.phone.driving import ADDRESS
from tests.browser.planning import open_plan, untick_and_print


def test_a_self_check_and_a_plan_with_no_signal(phone):
    villager = phone.open(f"{ADDRESS}#/self-check/")
    villager.follow("text=开始自查")
    for answer in ("砖墙或砌块墙", "一层", "三角形木架", "会：有滑坡"):
        villager.tap(f"label:has-text('{answer}') >> nth=0")
        assert villager.at("main img").first.evaluate("image => image.naturalWidth") > 0
        villager.follow("text=下一题")
    villager.follow("text=马上看该怎么办")
    expect(villager.at("main h1")).to_have_text("不要进屋，马上找人帮忙")
    expect(phone.page.locator("#printed .house")).to_be_attached()
    villager.fill("#address", "一组 12 号")
    villager.follow("#keep .main")
    expect(villager.at("[role=status]")).to_contain_text("已存在这台设备上")
    villager.follow("header a")
    expect(villager.at(".houses .urgent")).to_be_visible()

    open_plan(villager)
    untick_and_print(villager)
    expect(phone.page.locator("#printed .measure .how svg").first).to_be_attached()
