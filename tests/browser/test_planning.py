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
