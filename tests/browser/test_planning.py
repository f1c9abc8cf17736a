from playwright.sync_api import expect

from tests.browser.planning import open_plan, untick_and_print


def test_ticking_confirming_and_printing(surveyor):
    open_plan(surveyor)
    assert surveyor.serious_faults() == []
    untick_and_print(surveyor)
    assert surveyor.serious_faults() == []
    surveyor.follow(".print-bar a >> nth=0")

    surveyor.tap("#confirm summary")
    expect(surveyor.at("#confirm .primary")).to_be_visible()
    surveyor.page.route("**/plan?*", lambda route: route.abort())
    surveyor.tap("#ticks [value='mesh_strip:1-back']")
    expect(surveyor.at("#ticks")).to_have_attribute("data-unanswered", "")
    expect(surveyor.at("#status .outlook")).to_be_hidden()
    expect(surveyor.at("#confirm .primary")).to_be_hidden()

    surveyor.follow("#follow-up button")
    surveyor.follow("#tab-result")
    surveyor.follow("#compare")
    assert surveyor.serious_faults() == []
    assert surveyor.page.evaluate("document.documentElement.scrollWidth") == 360


def test_choices_are_assessed_again_and_survive_back(surveyor):
    open_plan(surveyor, "brick-two-storeys-strengthen")
    page, thickness = surveyor.page, "#s_mesh_facing_1-front_thickness"
    page.select_option(thickness, "50")
    expect(surveyor.at(".how-mesh_facing").first).to_contain_text("50 mm")
    surveyor.tap("#ticks [value='mesh_facing:1-back']")
    expect(surveyor.at("#status .more_work")).to_be_visible()
    surveyor.follow("#sheet")
    page.go_back()
    expect(surveyor.at(thickness)).to_have_value("50")
    expect(surveyor.at("#ticks [value='mesh_facing:1-back']")).not_to_be_checked()
    expect(surveyor.at("#status .more_work")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 360
