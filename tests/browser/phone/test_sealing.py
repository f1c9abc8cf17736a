"""The browser's cipher and the office's open each other's files, and a courier opens neither."""

import io
from zipfile import ZipFile

from playwright.sync_api import expect

from sync import Store
from sync.bundles import read_bundle, receive_bundle, write_replies
from sync.letters import open_letter
from tests.browser.driving import picture, start_house
from tests.browser.phone.driving import ADDRESS, NAME, SLOW
from tests.field.link import Link
from tests.webapp.office.site import Site, add_photo, add_survey, bundle
from webapp.office import options
from webapp.records.areas import Area
from webapp.records.loading import load_survey


def legible(data):
    with ZipFile(io.BytesIO(data)) as files:
        letters = [open_letter(files.read(name)) for name in files.namelist() if name.startswith("letters/")]
    return data + b"".join(record.data for letter in letters for record in letter.records)


def test_a_phone_and_its_office_exchange_sealed_files_through_a_courier(phone, tmp_path):
    with (
        Store(tmp_path / "office") as store,
        Store(tmp_path / "laptop") as other,
        Link(Site(store, lambda: other)) as link,
    ):
        office = link.office
        options.put(store, origins=f"https://{NAME}")
        surveyor = phone.open(link.invite([Area()], app=ADDRESS))
        surveyor.follow("#join")
        expect(surveyor.at("#sync-state")).to_have_attribute("data-state", "done", timeout=SLOW)
        link.up = False
        surveyor.follow("a.back")
        start_house(surveyor, "手机上的 1 号")
        surveyor.photo("house", picture("#a0a0a0", (800, 600)))
        theirs = add_photo(store, add_survey(store, address="县里的 2 号", householder="独一户主"), b"a made-up wall")

        phone.page.goto(f"{ADDRESS}#/sync")
        surveyor.tap("#bundle")
        with phone.page.expect_download() as download:
            surveyor.tap("#save")
        there, courier = download.value.path().read_bytes(), office.new_device()
        read_bundle(courier, io.BytesIO(there))
        write_replies(
            office.exchange, receive_bundle(office.exchange, io.BytesIO(bundle(courier))).answer, back := io.BytesIO()
        )
        read_bundle(courier, back)
        (onward := tmp_path / "onward.zip").write_bytes(bundle(courier))
        surveyor.at("#bundle-file").set_input_files(onward)
        surveyor.follow("#read")

        [row] = store.summaries.search("手机上")
        photo = store.blobs.get(load_survey(store, row.survey_id).photos[0].blob)
        seen = legible(there) + legible(onward.read_bytes())
        hidden = ("手机上".encode(), "独一户主".encode(), photo[-200:], b"a made-up wall")
        assert (photo[:2], [each for each in hidden if each in seen], other.subjects()) == (b"\xff\xd8", [], [])
        expect(surveyor.at("#sync-state")).to_contain_text("没有待上报")
        phone.page.goto(f"{ADDRESS}#/?q=独一户主")
        expect(surveyor.at(".houses li")).to_contain_text("县里的 2 号")
        stored = """async () => (await import('./static/phone/storage.js')).transact(
            ['blobs'], 'readonly', ({ blobs }) => { const keys = blobs.getAllKeys(); return () => keys.result; })"""
        assert theirs.thumbnail in phone.page.evaluate(stored)
