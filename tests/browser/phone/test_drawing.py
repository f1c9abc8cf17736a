"""Building the plan on a phone with no signal."""

from playwright.sync_api import expect

from tests.browser.driving import start_house


def test_a_lean_to_and_its_window_are_drawn_offline_and_undone(phone):
    surveyor = phone.open()
    start_house(surveyor, button="button[value=tiled]")
    surveyor.choose("site.province", "liaoning")
    surveyor.choose("site.intensity", "7")
    surveyor.next()
    surveyor.follow('[data-each="add:back"]')
    surveyor.follow('[value="lean_to start"]')
    surveyor.enter("plan.depth_m@b", "2.4")
    surveyor.follow('[data-each="wall:b1-back"]')
    surveyor.tap('.slot [value^="window"]')
    width = surveyor.at('[id="w1-wall.openings@b1-back"]')
    expect(width).to_have_value("1.5")
    surveyor.tap("#undo-last button")
    expect(width).to_have_value("")
    assert phone.site.sent == []
