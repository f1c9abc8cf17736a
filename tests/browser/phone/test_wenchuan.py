"""The Wenchuan guideline on a phone with no signal."""

from playwright.sync_api import expect

from tests.browser.wenchuan import bring, choose, open_tool


def test_a_stage_is_signed_and_the_sheet_is_printed_offline(phone):
    surveyor = phone.open()
    bring(surveyor, "supervision-under-way", without=("works.walls.date", "works.walls.s"))
    surveyor.follow("#tab-walls")
    surveyor.fill("#name", "示例验收人")
    surveyor.follow("#sign")
    surveyor.follow("#tab-result")
    assert surveyor.conclusion() == "under_way"  # the footing's seal was made under another Python
    surveyor.follow(".back")
    open_tool(surveyor, "#tool-build")
    choose(surveyor, intensity="8", kind="brick", storeys="2")
    surveyor.follow("main form button")
    choose(surveyor, intensity="9")
    expect(surveyor.at("#answer")).not_to_contain_text("6.6 m")
    choose(surveyor, intensity="8")
    expect(surveyor.at("#answer")).to_contain_text("6.6 m")
    surveyor.follow("#view-sheet")
    expect(surveyor.at(".depths")).to_contain_text("4–5.5")
