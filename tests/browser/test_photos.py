"""Choosing and removing photos on a laptop, and typing where no draft can be stored."""

from playwright.sync_api import expect

from tests.browser.driving import picture, start_house


def test_photos_go_one_at_a_time_and_a_double_tap_removes_one(surveyor):
    page = surveyor.page
    start_house(surveyor)
    videos = [{"name": name, "mimeType": "video/mp4", "buffer": b"\0\0\0\x18ftypmp42"} for name in ("a.mp4", "b.mp4")]
    photos = [picture(colour, (80, 60)) for colour in ("red", "green", "blue")]
    surveyor.at("#add-house input[multiple]").set_input_files([photos[0], *videos, *photos[1:]])
    expect(surveyor.at("#add-house .uploading")).to_contain_text("共 5 张")
    expect(images := surveyor.at("#house-photos img")).to_have_count(3, timeout=30_000)
    expect(surveyor.at("#add-house .uploading")).to_be_hidden()
    assert [line[:5] for line in surveyor.at("#add-house .mistake").inner_text().splitlines()] == ["a.mp4", "b.mp4"]

    (button := surveyor.at("#house-photos [name=remove]").first).scroll_into_view_if_needed()
    box = button.bounding_box()
    for _ in range(2):
        page.touchscreen.tap(box["x"] + 20, box["y"] + 20)
        page.wait_for_timeout(200)
    surveyor.settle()
    expect(images).to_have_count(2)
    page.wait_for_timeout(600)
    surveyor.tap("#photo-removed button")
    expect(images).to_have_count(3)
    surveyor.follow(surveyor.at("#house-photos .photo > a").first)
    assert surveyor.serious_faults() == []


def test_a_draft_that_cannot_be_stored_is_said_until_it_is_saved(surveyor):
    start_house(surveyor)
    surveyor.photo("house", picture(size=(80, 60)))
    surveyor.page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full'); }; }")
    surveyor.fill("[name=caption]", "山墙")
    expect(surveyor.at("#no-drafts")).to_be_visible()
    surveyor.at("[name=caption]").blur()
    expect(surveyor.at("#no-drafts")).to_be_hidden()
    surveyor.page.reload()
    expect(surveyor.at("[name=caption]")).to_have_value("山墙")
