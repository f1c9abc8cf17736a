"""Every screen, in both languages, on a phone 360 px wide."""

import json

import pytest

from tests.browser.driving import picture, start_house
from tests.webapp.reports.test_report import ANSWERS

LONG = "Longaddresswithoutanyspace" * 3


def imported(surveyor, home, example):
    survey = {"standard": "liaoning-2021", "house": {"address": LONG}, "answers": example}
    surveyor.page.goto(f"{home}settings")
    file = {"name": "house.json", "mimeType": "application/json", "buffer": json.dumps(survey).encode()}
    surveyor.at("#survey-file").set_input_files(file)
    surveyor.follow("form[action$='/import'] button")
    return surveyor.page.url.removesuffix("result")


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
