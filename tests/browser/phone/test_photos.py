"""Photos on a phone, and screens that must never trap the installed app."""

import io

from PIL import Image
from playwright.sync_api import expect

from tests.browser.driving import picture, start_house
from tests.browser.phone.driving import ADDRESS
from tests.webapp.screens import taken_at

HOME = "a[href$='/houses/new']"


def reopened(phone):
    phone.settle()
    phone.close()
    return phone.open()


def test_no_screen_traps_the_app(phone):
    surveyor = phone.open()
    start_house(surveyor)
    surveyor.photo("house", picture())
    raw = surveyor.at("#house-photos img").evaluate("image => image.src")
    surveyor.follow("#house-photos .photo > a")
    surveyor = reopened(phone)
    expect(surveyor.at("#viewed")).to_be_visible()
    surveyor.follow("#done")

    # A bare picture gets a way back from the shell, and is not remembered.
    phone.settle()
    section = phone.stored("place")["path"]
    surveyor.at("body").evaluate("(_, raw) => location.assign(raw)", raw)
    expect(phone.page.locator("#way-out")).to_be_visible()
    assert phone.stored("place")["path"] == section
    phone.page.click("#way-out")
    expect(surveyor.at("#house-photos")).to_be_visible()
    expect(phone.page.locator("#way-out")).to_be_hidden()

    # An earlier release remembered whatever was open.
    def remember(path):
        phone.settle()
        phone.page.evaluate("async path => (await import('./static/phone/storage.js')).write('place', {path})", path)

    for path in (raw.removeprefix(f"{ADDRESS}app/"), "surveys/0123/result"):
        remember(path)
        expect(reopened(phone).at(HOME)).to_be_visible()

    # A download never loads.
    remember("/".join([*section.split("/")[:2], "survey.json"]))
    phone.close()
    surveyor = phone.open(until="starting")
    phone.page.click("#way-out")
    expect(surveyor.at(HOME)).to_be_visible()


def test_photos_keep_their_date_and_a_panorama_its_height(phone):
    surveyor = phone.open()
    start_house(surveyor)
    files = []
    for year, kind, size in ((2017, "JPEG", (16000, 2000)), (2018, "PNG", (40, 30)), (2019, "WEBP", (50, 30))):
        Image.new("RGB", size, "tan").save(out := io.BytesIO(), kind, exif=taken_at(f"{year}:05:01 10:30:00"))
        files.append({"name": kind, "mimeType": "image/jpeg", "buffer": out.getvalue()})
    surveyor.at("#add-house input[multiple]").set_input_files(files)
    expect(surveyor.at(".photo-date")).to_contain_text(["2017-05-01", "2018-05-01", "2019-05-01"], timeout=60_000)
    surveyor.follow(surveyor.at("#house-photos .photo > a").first)
    expect(surveyor.at("#viewed svg")).to_have_attribute("viewBox", "0 0 6400 800")
    assert not surveyor.overflows()
