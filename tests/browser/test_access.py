"""Every screen, in both languages, on a phone 360 px wide."""

import pytest

from tests.browser.driving import imported, picture, start_house
from tests.webapp.reports.reading import ANSWERS


@pytest.mark.parametrize("language", ["zh", "en"])
def test_no_screen_has_a_serious_fault_or_scrolls_sideways(surveyor, server, language):
    faults = {}

    def check(name):
        surveyor.at("body").evaluate("body => body.querySelectorAll('details').forEach(each => each.open = true)")
        if found := surveyor.serious_faults() + ["overflows"] * surveyor.overflows():
            faults[name] = found

    if language == "en":
        surveyor.follow("button.language")
    check("first start")
    start_house(surveyor)
    surveyor.photo("house", picture())
    check("site")
    surveyor.follow("#tab-result")
    check("unfinished result")

    house = imported(surveyor, server.address, ANSWERS["brick-repair"])
    check("result")
    sections = [f"sections/{each}" for each in ("walls", "outside", "inside", "roof", "method")]
    for path in (*sections, "findings", "house", "history", "report/"):
        surveyor.page.goto(house + path)
        check(path)
    surveyor.page.goto(house + "photos")
    surveyor.photo("house", picture())
    check("photos")
    surveyor.page.goto(house + "sections/plan")
    surveyor.enter("plan.depth_m", "6300")
    check("plan, with a slip")
    for path in ("", "houses/new", "settings", "nowhere"):
        surveyor.page.goto(server.address + path)
        check(f"/{path}")
    assert faults == {}
