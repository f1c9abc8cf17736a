"""A phone and a real office. Starting a phone is slow, so this is one test of many steps."""

import threading

import pytest
from playwright.sync_api import expect

from sync import Store
from sync.bundles import receive_bundle, write_replies
from tests.browser.driving import picture, start_house
from tests.browser.phone.driving import ADDRESS, NAME, SLOW
from tests.field.link import Link
from tests.webapp.office.site import Site
from webapp.office import options
from webapp.records.areas import Area
from webapp.records.loading import load_survey
from webapp.records.model import house_subject


@pytest.fixture
def link(tmp_path):
    with Store(tmp_path / "office") as store, Link(Site(store, None)) as made:
        options.put(store, name="示例县住建局", origins=f"https://{NAME}")
        yield made


def test_a_phone_joins_and_syncs_over_a_link_that_drops(phone, link, tmp_path):
    office = link.office

    def at_the_office():
        [row] = office.store.summaries.search()
        return load_survey(office.store, row.survey_id)

    def in_sync():
        expect(surveyor.at("#sync-state")).to_have_attribute("data-state", "done", timeout=SLOW)

    surveyor = phone.open()
    start_house(surveyor)
    house = phone.page.url
    for number in range(3):
        surveyor.photo("house", picture(f"#{number}0a0a0", (800, 600)))

    # The QR code only offers to join. With no signal the phone says so, and then goes on by itself.
    link.up = False
    phone.page.goto(link.invite([Area()], app=ADDRESS))
    expect(surveyor.at("#invitation")).to_contain_text(link.address)
    surveyor.follow("#join")
    expect(surveyor.at("#sync-problem")).to_contain_text("连不上")
    link.up, link.loses = True, lambda: len(link.sent) in (1, 5)
    lost = link.lost
    in_sync()
    expect(surveyor.at("#sync-status")).to_contain_text("示例县住建局")
    expect(surveyor.at("#sync-photos")).to_have_text("照片共 3 张，县里已有 3 张")
    assert link.lost == lost + 2
    assert office.exchange.progress([f"survey:{at_the_office().id}"]) == (3, 3)
    surveyor.follow("a.back")
    expect(surveyor.at("#only-here")).to_have_count(0)

    # An answer is saved while a reply is on its way, and outlives a flat battery.
    waiting, go_on = threading.Event(), threading.Event()
    link.loses = lambda: waiting.set() or go_on.wait(120)
    surveyor.follow("#sync-line a")
    surveyor.follow("#now .primary")
    phone.until(waiting.is_set)
    phone.page.goto(house)
    surveyor.choose("site.intensity", "7")
    expect(surveyor.field("site.intensity")).to_contain_text("已保存")
    phone.kill()
    link.loses = lambda: False
    go_on.set()
    surveyor = phone.open(house)
    phone.until(lambda: at_the_office().given.get("site.intensity") == "7")

    # By file, there and back.
    link.up = False
    surveyor.choose("house.use", "dwelling")
    surveyor.photo("house", picture("#a0a0a0", (800, 600)))
    surveyor.follow("a.back")
    expect(surveyor.at("#only-here")).to_have_attribute("data-count", "1")
    surveyor.follow("#sync-line a")
    surveyor.tap("#bundle")
    with phone.page.expect_download() as download:
        surveyor.tap("#save")
    download.value.save_as(there := tmp_path / "there.zip")
    with there.open("rb") as file, (back := tmp_path / "back.zip").open("wb") as out:
        write_replies(office.exchange, receive_bundle(office.exchange, file).answer, out)
    assert at_the_office().given["house.use"] == "dwelling"
    (cut := tmp_path / "cut.zip").write_bytes(back.read_bytes()[:-40])
    surveyor.at("#bundle-file").set_input_files(cut)
    surveyor.tap("#read")
    expect(surveyor.at("#problem")).to_contain_text("重新拷贝")
    surveyor.at("#bundle-file").set_input_files(back)
    surveyor.follow("#read")
    expect(surveyor.at("#sync-photos")).to_have_text("照片共 4 张，县里已有 4 张")
    expect(surveyor.at("#sync-state")).to_contain_text("没有待上报")

    # A purge takes the house and its photos out of the browser's storage.
    count_blobs = """async () => (await import('./static/phone/storage.js')).transact(
        ['blobs'], 'readonly', ({ blobs }) => { const counting = blobs.count(); return () => counting.result; })"""
    assert phone.page.evaluate(count_blobs) == 8
    office.exchange.purge(house_subject(at_the_office().house.id))
    link.up = True
    surveyor.follow("#now .primary")
    phone.until(lambda: phone.page.evaluate(count_blobs) == 0)
    surveyor.follow("a.back")
    expect(surveyor.at(".houses li")).to_have_count(0)
