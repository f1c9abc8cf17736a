import re

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.driving import brick_house, picture, start_house


def test_a_house_goes_from_first_measurement_to_signed_pdf(surveyor):
    start_house(surveyor)
    surveyor.photo("house", picture())
    brick_house(surveyor)
    assert surveyor.conclusion() == "meets"
    expect(surveyor.at("#missing")).to_have_count(0)

    surveyor.follow("#tab-walls")
    surveyor.unfold("mortar.source")
    surveyor.tap(surveyor.field("mortar.source").locator("summary"))
    surveyor.photo("mortar.source", picture("#777777"))
    surveyor.fill(surveyor.field("mortar.source").locator("[name=caption]"), "东山墙灰缝")
    surveyor.follow("#tab-result")
    surveyor.follow("#sign")
    with surveyor.page.expect_download() as download:
        surveyor.tap("#pdf")
    pages = PdfReader(download.value.path()).pages
    text = re.sub(r"\s", "", "".join(page.extract_text() for page in pages))
    assert [each for each in ("虚构村一组1号", "示例鉴定人", "示例培训001", "东山墙灰缝") if each not in text] == []
    assert "草稿" not in text
    assert len({image.data for page in pages for image in page.images}) == 2


def test_the_list_keeps_its_search_on_the_way_back(surveyor):
    start_house(surveyor)
    surveyor.follow("a.back")
    surveyor.fill("[name=q]", "虚构村一组1")
    expect(surveyor.page).to_have_url(re.compile("q="))
    for back in (lambda: surveyor.follow("a.back"), surveyor.page.go_back):
        surveyor.follow(".houses a")
        back()
        expect(surveyor.at("[name=q]")).to_have_value("虚构村一组1")
