"""A week in the hills: no server, and a browser that may die at any moment."""

import io
import json
import unicodedata
import zipfile

import pillow_heif
from PIL import Image
from playwright.sync_api import expect
from pypdf import PdfReader

from rules.examples import every_example
from sync import Store, restore_backup
from tests.browser import driving
from tests.browser.driving import picture, start_house
from tests.browser.phone.driving import ADDRESS, FILL, FREE
from webapp.records.loading import load_survey

# Closes the connection at its next use, as iOS does when it is short of memory.
DISCONNECT = """() => {
    const transaction = IDBDatabase.prototype.transaction;
    IDBDatabase.prototype.transaction = function (...values) {
        if (!values[0].includes("blocks")) return transaction.apply(this, values);
        IDBDatabase.prototype.transaction = transaction;
        this.close();
        return this.transaction(...values);
    };
}"""

# As Chromium's source has it: `canShare` looks at neither type nor size, and `share` then refuses.
ANDROID_SHARES = """() => {
    window.largest = 50 * 2 ** 20;
    navigator.canShare = () => true;
    navigator.share = async ({ files: [{ name, size }] }) => {
        if (name.endsWith(".zip") || size > largest) throw new DOMException("Permission denied", "NotAllowedError");
        window.shared = name;
    };
}"""


def pressed(surveyor, name):
    return surveyor.field(name).locator("[aria-pressed=true]")


def shown_size(image):
    image.scroll_into_view_if_needed()
    return image.evaluate("async image => (await image.decode(), [image.naturalWidth, image.naturalHeight])")


def test_a_house_is_surveyed_signed_and_printed_offline_and_outlives_the_browser(phone):
    surveyor = phone.open()
    expect(surveyor.at("#phone-status")).to_contain_text("已可离线使用")
    start_house(surveyor)
    surveyor.photo("house", picture())
    surveyor.photo("house", picture("#777777"))
    driving.brick_house(surveyor)
    assert surveyor.conclusion() == "meets"
    surveyor.follow("#sign")
    expect(surveyor.at(".notice.message")).to_be_visible()
    surveyor.follow("#view-report")
    expect(phone.page.locator("#printed img")).to_have_count(3)  # the first is also on the first page
    phone.page.evaluate("() => void (window.print = () => (document.body.dataset.printed = ''))")
    surveyor.tap("[data-print]")
    expect(phone.page.locator("body[data-printed]")).to_be_attached()
    pages = PdfReader(io.BytesIO(phone.page.pdf(prefer_css_page_size=True))).pages
    assert len(pages) > 4
    assert "示例鉴定人" in unicodedata.normalize("NFKC", "".join(page.extract_text() for page in pages))
    assert len({image.data for page in pages for image in page.images}) == 2
    report = surveyor.at("main").inner_text()

    phone.kill()
    surveyor = phone.open()
    assert surveyor.at("main").inner_text() == report
    assert [shown_size(image) for image in surveyor.at("main img").all()] == [[1600, 1200]] * 3
    assert phone.site.sent == []


def test_f01_a_browser_killed_behind_the_camera_returns_to_the_item_with_what_was_typed(phone):
    surveyor = phone.open()
    start_house(surveyor)
    driving.site(surveyor)
    surveyor.next()
    driving.plan(surveyor)
    rise = surveyor.field("roof.rise_m")
    surveyor.unfold("roof.rise_m")
    rise.locator("summary").click()
    rise.locator("input[name=value]").fill("1.8")
    with phone.page.expect_file_chooser():
        rise.locator("input[capture]").dispatch_event("click")  # the box keeps the focus, so nothing is sent
    phone.settle()

    phone.kill()
    surveyor = phone.open()
    rise = surveyor.field("roof.rise_m")
    expect(rise).to_be_in_viewport()
    expect(rise).to_contain_text("请重拍")
    surveyor.settle()
    phone.reload()
    expect(rise.locator("input[name=value]")).to_have_value("1.8")
    expect(pressed(surveyor, "roof.covering")).to_have_attribute("value", "flat_tile")
    expect(surveyor.at("#tab-site .done")).to_be_visible()


def test_f02_a_lost_connection_is_made_again_and_a_refused_write_stays_on_screen(phone):
    surveyor = phone.open()
    start_house(surveyor)
    phone.page.evaluate(DISCONNECT)
    surveyor.choose("site.province", "liaoning")
    expect(surveyor.field("site.province")).to_contain_text("已保存")

    phone.page.evaluate(FILL)
    surveyor.choose("site.intensity", "7")
    expect(surveyor.at("#unsaved")).to_contain_text("空间")
    expect(pressed(surveyor, "site.intensity")).to_have_attribute("value", "7")
    assert "已保存" not in surveyor.field("site.intensity").inner_text()
    surveyor.photo("house", picture())
    expect(surveyor.at("#unsaved")).to_be_visible()
    expect(surveyor.at("#house-photos img")).to_have_count(0)

    phone.page.evaluate(FREE)
    surveyor.tap("#retry")
    expect(surveyor.at("#house-photos img")).to_have_count(1)
    expect(surveyor.at("#unsaved")).to_be_hidden()

    phone.page.evaluate(FILL)
    surveyor.choose("house.use", "dwelling")
    expect(surveyor.at("#unsaved")).to_be_visible()
    phone.settle()
    phone.kill()
    surveyor = phone.open()
    expect(surveyor.field("house.use")).to_contain_text("已保存")
    expect(pressed(surveyor, "site.intensity")).to_have_attribute("value", "7")
    assert shown_size(surveyor.at("#house-photos img")) == [320, 240]


def test_f03_a_backup_brings_houses_to_another_phone_and_to_a_laptop(phone, new_phone, tmp_path):
    surveyor = phone.open()
    for number in (1, 2):
        start_house(surveyor, f"{number} 号")
        surveyor.choose("house.use", "dwelling")
        surveyor.photo("house", picture(f"#{number}0a0a0"))
        surveyor.follow("a.back")
    expect(surveyor.at("#only-here")).to_have_attribute("data-count", "2")
    expect(surveyor.at("#not-persistent")).to_be_visible()  # Chromium promises nothing to a site that is new to it
    surveyor.follow("#only-here a")
    surveyor.at("body").evaluate(ANDROID_SHARES)
    surveyor.tap("#backup")
    surveyor.tap("#share")
    expect(surveyor.at("#backup-check")).to_be_visible()
    assert surveyor.at("body").evaluate("() => shared").endswith(".zip.txt")
    surveyor.at("body").evaluate("() => (largest = 0)")
    surveyor.tap("#share")
    expect(surveyor.at("#cannot-share")).to_contain_text("请先保存")
    with phone.page.expect_download() as download:
        surveyor.tap("#save")
    download.value.save_as(file := tmp_path / "backup.zip")
    surveyor.follow("#kept")
    expect(surveyor.at("#only-here")).to_have_count(0)
    phone.close()

    with Store(tmp_path / "laptop") as laptop, file.open("rb") as source:
        restore_backup(laptop, source)
        surveys = [load_survey(laptop, each.removeprefix("survey:")) for each in laptop.subjects("survey:")]
        assert sorted(survey.house.address for survey in surveys) == ["1 号", "2 号"]
        assert all(Image.open(io.BytesIO(laptop.blobs.get(s.photos[0].blob))).size == (1600, 1200) for s in surveys)

    surveyor = new_phone().open(ADDRESS + "#/settings")
    with zipfile.ZipFile(other := tmp_path / "other.zip", "w") as archive:
        archive.writestr("letter.txt", "Not a backup")
    surveyor.at("#backup-file").set_input_files(other)
    surveyor.tap("#restore")
    expect(surveyor.at("#problem")).to_contain_text("备份")
    for _ in range(2):
        surveyor.at("#backup-file").set_input_files(file)
        surveyor.follow("#restore")
        assert [shown_size(image) for image in surveyor.at(".houses img").all()] == [[320, 240]] * 2
        surveyor.follow("a.bar-link")


def turned(orientation):
    """Upright, it is 40 by 60 with a red top left corner. It is stored as a camera held that way would store it."""
    upright = Image.new("RGB", (40, 60), (0, 0, 40 + 25 * orientation))
    upright.paste("red", (0, 0, 20, 20))
    way = Image.Transpose
    undo = {2: way.FLIP_LEFT_RIGHT, 3: way.ROTATE_180, 4: way.FLIP_TOP_BOTTOM, 5: way.TRANSPOSE, 6: way.ROTATE_90}
    undo |= {7: way.TRANSVERSE, 8: way.ROTATE_270}
    exif, out = Image.Exif(), io.BytesIO()
    exif[0x0112] = orientation
    (upright.transpose(undo[orientation]) if orientation > 1 else upright).save(out, "JPEG", exif=exif)
    return {"name": f"{orientation}.png", "mimeType": "image/png", "buffer": out.getvalue()}


def test_f04_photos_come_upright_and_unreadable_ones_are_refused_at_the_house(phone):
    surveyor = phone.open()
    start_house(surveyor)
    surveyor.at("#add-house input[multiple]").set_input_files([turned(each) for each in range(1, 9)])
    expect(images := surveyor.at("#house-photos img")).to_have_count(8, timeout=60_000)
    for image in images.all():
        assert shown_size(image) == [40, 60]
        red = image.evaluate("""image => {
            const pen = new OffscreenCanvas(40, 60).getContext("2d");
            pen.drawImage(image, 0, 0);
            return pen.getImageData(8, 8, 1, 1).data[0];
        }""")
        assert red > 200

    pillow_heif.from_pillow(Image.new("RGB", (64, 64))).save(heic := io.BytesIO())
    for content, words in ((heic.getvalue(), "HEIC"), (b"", "空"), (b"words", "不是")):
        surveyor.photo("house", {"name": "wall.jpg", "mimeType": "image/jpeg", "buffer": content})
        expect(surveyor.at("#add-house .mistake")).to_contain_text(words)
    expect(images).to_have_count(8)


def test_f11_numbers_read_as_typed_and_back_reload_and_links_work(phone):
    surveyor = phone.open()
    start_house(surveyor)
    driving.site(surveyor)
    surveyor.next()
    box = surveyor.field("plan.depth_m").locator("input[name=value]")
    for typed in ("3,6", "3，6", "3。6", "３．６"):
        surveyor.enter("plan.depth_m", typed)
        expect(box).to_have_value("3.6")
    for typed in ("1,200", "3.6.1", "3600"):
        surveyor.enter("plan.depth_m", typed)
        expect(surveyor.field("plan.depth_m").locator(".mistake:visible")).to_be_visible()
        expect(box).to_have_value(typed)
    surveyor.enter("plan.depth_m", "")
    assert "已保存" not in surveyor.field("plan.depth_m").inner_text()

    link = phone.page.url
    assert link.endswith("/sections/plan")
    phone.page.evaluate("history.back()")
    expect(surveyor.at("#tab-site")).to_have_attribute("aria-current", "page")
    phone.reload()
    expect(surveyor.at("#tab-site")).to_have_attribute("aria-current", "page")
    phone.page.close()
    expect(phone.open(link.replace("#/", "app/")).at("#tab-plan")).to_have_attribute("aria-current", "page")


def test_a_second_tab_takes_over_and_the_first_can_write_nothing(phone):
    first = phone.open()
    start_house(first)
    first.choose("site.province", "liaoning")
    second = phone.open()
    expect(first.page.locator("#cover")).to_have_attribute("data-state", "elsewhere")
    second.choose("house.use", "dwelling")

    phone.page = first.page
    first.page.locator("#here").click()
    expect(second.page.locator("#cover")).to_have_attribute("data-state", "elsewhere", timeout=60_000)
    phone.reaches("ready")
    expect(pressed(first, "site.province")).to_have_attribute("value", "liaoning")
    expect(pressed(first, "house.use")).to_have_attribute("value", "dwelling")

    # A tab that was frozen while another took the store over has not heard of it.
    first.page.evaluate("async () => (await import('./static/phone/storage.js')).write('owner', 'another tab')")
    first.tap(first.field("site.intensity").locator("button[value='7']"))
    phone.reaches("elsewhere")


def test_every_example_has_the_same_findings_in_the_browser(phone):
    phone.open()
    surveys = [json.dumps(example.survey()) for example in every_example()]
    there = phone.python(FINDINGS + f"json.dumps([findings(each) for each in {surveys!r}])")
    here = {}
    exec(FINDINGS, here)
    assert json.loads(there) == json.loads(json.dumps([here["findings"](each) for each in surveys]))


FINDINGS = """
import json
from rules.catalogue import STANDARDS
from rules.engine import assess, read_answers

def findings(text):
    survey = json.loads(text)
    standard = STANDARDS[survey["standard"]]
    found = assess(standard, read_answers(standard, survey["answers"]))
    lines = lambda finding: [[line.value.en, line.limit and line.limit.en] for line in found.working(finding)]
    rows = [[each.clause, each.member and each.member.id, each.outcome.value, lines(each)] for each in found.findings]
    return [found.conclusion.id, found.urgent, found.deciding, found.unanswered, rows]
"""
