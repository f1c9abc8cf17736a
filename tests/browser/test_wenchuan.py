"""The six Wenchuan jobs in a browser, on a Chinese phone."""

from playwright.sync_api import expect

from tests.browser.driving import picture
from tests.browser.wenchuan import bring, choose, open_tool


def is_fit(surveyor):
    return (surveyor.overflows(), surveyor.serious_faults()) == (False, [])


def printed(surveyor, link="#view-report"):
    surveyor.follow(link)
    assert not surveyor.overflows()
    return surveyor.at("main")


def test_a_failed_design_is_changed_until_it_meets(surveyor):
    bring(surveyor, "design-brick-two-storeys-revise")
    assert (surveyor.conclusion(), is_fit(surveyor)) == ("revise", True)
    surveyor.follow("#find-ways")
    surveyor.follow(surveyor.at("#ways button").first)
    assert surveyor.conclusion() == "meets"
    expect(printed(surveyor)).to_contain_text("农房设计核对书")


def test_what_may_i_build(surveyor):
    open_tool(surveyor, "#tool-build")
    choose(surveyor, intensity="8", kind="brick", storeys="2")
    surveyor.follow("main form button")
    expect(surveyor.at("#answer")).to_contain_text("6.6 m")
    assert is_fit(surveyor)
    choose(surveyor, intensity="9")
    expect(surveyor.at("#answer")).not_to_contain_text("6.6 m")
    choose(surveyor, intensity="8")
    expect(surveyor.at("#answer")).to_be_visible()
    expect(printed(surveyor, "#view-sheet")).to_contain_text("4–5.5")


def test_a_stage_is_signed_off_and_an_edit_cancels_that(surveyor):
    bring(surveyor, "supervision-under-way", without=("works.walls.date", "works.walls.s", "works.brick_thickest"))
    surveyor.follow("#tab-ring")
    expect(surveyor.at("#warnings")).to_contain_text("没检查的工程不要盖住")
    surveyor.follow("#warnings a")
    surveyor.enter("works.brick_thickest_joint_mm", "11")
    surveyor.photo("stage", picture(size=(400, 300)))
    surveyor.fill("#name", "示例验收人")
    surveyor.follow("#sign")
    expect(surveyor.at("#sign-off")).to_contain_text("可以开始下一道工序")
    surveyor.enter("works.brick_thickest_joint_mm", "12")
    expect(surveyor.at("#sign-off")).to_contain_text("签字已失效")
    assert is_fit(surveyor)
    surveyor.follow("#tab-result")
    expect(printed(surveyor).locator("figcaption", has_text="照片 1")).to_contain_text("墙体")


def test_a_cracked_wall_gets_its_repair(surveyor):
    bring(surveyor, "repair-timber-work-list")
    surveyor.follow("#tab-damage")
    surveyor.follow('[id="stop-1-back"]')
    surveyor.enter("wall.crack_mm@1-back", "0.5")
    expect(surveyor.at("#works")).to_contain_text("7.5.1")
    assert is_fit(surveyor)
    surveyor.follow("#tab-result")
    expect(printed(surveyor)).to_contain_text("后墙")


def test_mortar_for_a_volume(surveyor):
    open_tool(surveyor, "#tool-mortar")
    choose(surveyor, grade="5", kind="cement", cement="32.5", sand="medium")
    surveyor.fill("#volume", "2")
    surveyor.follow("main form button")
    expect(surveyor.at(".bags b")).to_have_text("11")  # 2 × 260 kg, in bags of 50
    assert is_fit(surveyor)
    surveyor.fill("#volume", "x")
    expect(surveyor.at("#volume")).to_have_attribute("aria-invalid", "true")
    expect(surveyor.at("#answer")).to_have_count(0)
    surveyor.fill("#volume", "4")
    expect(surveyor.at(".bags b")).to_have_text("21")
    expect(surveyor.at("#volume")).to_be_focused()
    surveyor.page.route("**/mortar?*", lambda route: route.abort())
    surveyor.fill("#volume", "3")
    expect(surveyor.at("#calculator")).to_have_attribute("data-unanswered", "")
    expect(surveyor.at("#answer")).to_be_hidden()
    surveyor.page.unroute("**/mortar?*")
    surveyor.fill("#volume", "2")
    expect(surveyor.at(".bags b")).to_have_text("11")
    surveyor.follow(".language")
    expect(surveyor.at("#volume")).to_have_value("2")
    expect(printed(surveyor, "#view-sheet")).to_contain_text("520")


def test_a_narrow_road_sends_a_village_back(surveyor):
    bring(surveyor, "village-ready")
    surveyor.follow("#tab-roads")
    surveyor.enter("village.main_road_m", "3.9")
    surveyor.follow("#tab-result")
    assert (surveyor.conclusion(), is_fit(surveyor)) == ("village_adjust", True)
    expect(printed(surveyor)).to_contain_text("村庄选址与布局核对书")
