"""Steps on the planner's screens, for a laptop and a phone alike."""

import json

from playwright.sync_api import expect

from tests.webapp.screens import EXAMPLE


def open_plan(surveyor, example="brick-repair"):
    surveyor.follow("a.bar-link")
    file = {"name": "a.json", "mimeType": "application/json", "buffer": json.dumps(EXAMPLE[example].survey()).encode()}
    surveyor.at("input[name=survey]").set_input_files(file)
    surveyor.follow("form[action$='/import'] button")
    surveyor.follow("#plan")


def untick_and_print(surveyor):
    expect(surveyor.at("#status")).to_contain_text("可满足要求")
    surveyor.tap("#ticks [value=secure_chimney]")
    expect(surveyor.at("#status .more_work")).to_be_visible()
    expect(surveyor.at("#remains")).to_contain_text("烟囱")
    surveyor.tap("#confirm summary")
    surveyor.fill("#engineer", "示例工程师")
    surveyor.fill("#qualification", "示例证书")
    surveyor.follow("#confirm .primary")
    expect(surveyor.at("#ticks [value=secure_chimney]")).not_to_be_checked()
    surveyor.follow("#sheet")
    expect(surveyor.at("#confirmed")).to_contain_text("示例工程师")
    expect(surveyor.at(".measure")).to_have_count(1)
    expect(surveyor.at(".measure svg.detail")).to_be_visible()
