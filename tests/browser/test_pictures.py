"""Marking a photo with a finger, and the heritage report on a phone's screen."""

import json

import docx
from playwright.sync_api import expect

from rules.examples.heritage import EXAMPLES
from tests.browser.driving import picture, start_house


def test_an_arrow_and_a_circle_are_drawn_saved_and_undone(surveyor):
    page = surveyor.page
    start_house(surveyor)
    surveyor.photo("house", picture(size=(400, 300)))
    surveyor.follow("[data-marks]")

    def drag(*points):
        box = surveyor.at("#picture").bounding_box()
        for n, (x, y) in enumerate(points):
            page.mouse.move(box["x"] + x * box["width"], box["y"] + y * box["height"])
            if not n:
                page.mouse.down()
        page.mouse.up()
        surveyor.settle()

    drag((0.1, 0.1), (0.5, 0.5))
    drag((0.7, 0.7), (0.705, 0.7))  # a stray touch
    surveyor.tap("[value=circle]")
    drag((0.4, 0.4), (0.8, 0.5), (0.6, 0.9))
    page.reload()
    expect(surveyor.at("#marks")).to_have_value("arrow,100,100,500,500 circle,400,400,800,900")
    assert surveyor.serious_faults() == []
    surveyor.tap("#undo")
    surveyor.settle()
    page.reload()
    expect(surveyor.at("#marks")).to_have_value("arrow,100,100,500,500")


def test_a_heritage_report_fits_the_screen_and_its_files_show_their_progress(surveyor, server):
    page = surveyor.page
    school = next(each for each in EXAMPLES if "school" in each.id)
    page.goto(server.address.rstrip("/") + "/settings")
    file = {"name": "a.json", "mimeType": "application/json", "buffer": json.dumps(school.survey()).encode()}
    surveyor.at("[name=survey]").set_input_files(file)
    with page.expect_navigation():
        surveyor.at("[name=survey]").evaluate("input => input.form.requestSubmit()")
    with page.expect_download() as download:
        surveyor.tap("#word")
    assert docx.Document(str(download.value.path())).paragraphs[0].text == "文物建筑抗震鉴定报告"
    surveyor.follow("#view-report")
    assert (surveyor.serious_faults(), surveyor.overflows()) == ([], False)
    page.evaluate("""() => new MutationObserver(() => (window.told ||= making.textContent.trim()))
        .observe(making, {attributes: true, childList: true, subtree: true})""")
    with page.expect_download():
        surveyor.tap(".print-bar [data-watched]")
    assert page.evaluate("window.told").startswith("正在")
    expect(surveyor.at("#making")).to_be_hidden()
