"""A phone that was last used with an earlier version."""

import json
from base64 import b64encode
from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

from tests.browser.campaign import Fieldworker
from tests.browser.phone.driving import ADDRESS
from tests.fixtures.kept import DISPUTED, SIGNED, VERSIONS, jobs

# The names are written out, so that this fails if the app looks elsewhere.
WRITE_STORAGE = """([files, size]) => new Promise((done, fail) => {
    const opening = indexedDB.open("anju:/county/app/");
    opening.onsuccess = () => {
        const writing = opening.result.transaction(["blocks", "blobs", "meta"], "readwrite");
        const [blocks, blobs, meta] = ["blocks", "blobs", "meta"].map((name) => writing.objectStore(name));
        blocks.clear();
        for (const [folder, key, content] of files) {
            const bytes = Uint8Array.from(atob(content), (each) => each.charCodeAt(0));
            if (folder === "blocks") blocks.put(bytes, Number(key));
            else blobs.put(new Blob([bytes]), key);
        }
        meta.put(size, "size");
        meta.put("nobody", "owner");
        writing.oncomplete = () => done();
        writing.onabort = () => fail(writing.error);
    };
})"""


@pytest.mark.parametrize("version", VERSIONS, ids=lambda folder: folder.name)
def test_its_store_opens_in_the_browser(phone, version):
    with ZipFile(version / "phone.zip") as kept:
        files = [(*name.split("/"), b64encode(kept.read(name)).decode()) for name in kept.namelist() if "/" in name]
        size = json.loads(kept.read("meta.json"))["size"]
    phone.launch()
    blank = phone.context.new_page()
    blank.route("**/blank", lambda route: route.fulfill(content_type="text/html", body="<title>Blank</title>"))
    blank.goto(ADDRESS.replace("county/app/", "blank"))
    blank.evaluate(WRITE_STORAGE, [files, size])
    blank.close()
    screen = phone.open().screen
    surveyor = Fieldworker(phone.page, screen)
    expect(surveyor.at(".houses li")).to_have_count(len(jobs(version)))
    expect(surveyor.at(".houses li").filter(has_text=DISPUTED).locator("img")).to_have_js_property("naturalWidth", 320)
    expect(surveyor.at(".houses li").filter(has_text=DISPUTED).locator(".tag.bad")).to_have_count(1)
    surveyor.open_house(SIGNED)
    expect(surveyor.at("main")).to_contain_text((version / "check-code.txt").read_text().strip())
