"""From a failing house to signed acceptance, on a phone with no signal."""

from PIL import Image
from playwright.sync_api import expect

from tests.browser.driving import picture
from tests.browser.planning import open_plan

MOST_A_MEASURE = 5
RED = (0xB3, 0x26, 0x1E)


def test_a_failing_house_reaches_signed_acceptance_offline(phone):
    surveyor = phone.open()
    open_plan(surveyor, "brick-two-storeys-strengthen")
    surveyor.follow("#tab-result")
    assert surveyor.conclusion() == "strengthen"
    surveyor.follow("#notice")
    with phone.page.expect_download() as saved:
        surveyor.tap("#as-picture")
    with Image.open(saved.value.path()) as made:
        colours = {colour: count for count, colour in made.convert("RGB").getcolors(1 << 24)}
        assert (made.format, made.width) == ("PNG", 1080) and colours[RED] > 5000
    surveyor.follow(".print-bar a >> nth=0")

    surveyor.follow("#plan")
    surveyor.tap("#confirm summary")
    surveyor.fill("#engineer", "示例工程师")
    surveyor.fill("#qualification", "示例证书")
    surveyor.follow("#confirm .primary")

    start, photos = surveyor.count, 0
    surveyor.follow("#works")
    assert not surveyor.overflows()
    cards = surveyor.at("section.work").all()
    for card in cards:
        for camera in card.locator("input[capture]").all():
            photos += 1
            camera.set_input_files(picture(f"#{photos * 20:02x}6040", (400, 300)))
        surveyor.tap(card.locator(".built [name=pick]"))
        surveyor.tap(card.locator("[value=pass]"))
    surveyor.settle()
    surveyor.fill("#surveyor", "示例验收人")
    surveyor.fill("#training", "示例培训")
    surveyor.follow("#sign")
    taps = surveyor.count - start
    assert len(cards) >= 2 and taps <= MOST_A_MEASURE * len(cards)

    phone.kill()
    surveyor = phone.open()
    expect(surveyor.at("#the-work")).to_contain_text("验收合格")
    expect(surveyor.at("#the-house")).to_contain_text("需加固")
    surveyor.follow("#view-acceptance")
    expect(surveyor.at(".issue")).to_contain_text("校验码")
    assert surveyor.at(".photos img").evaluate_all("all => all.map(each => each.naturalWidth)") == [400] * photos
