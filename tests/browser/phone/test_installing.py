"""The first download, browsers that cannot work offline, and updates."""

import io
import json
import zipfile
from urllib.request import ProxyHandler, build_opener

import pytest
from playwright.sync_api import expect

from tests.browser.driving import Server, start_house
from tests.browser.phone.driving import ADDRESS, Phone, Site, pieces_of
from webapp.hosts.phone_site import archives
from webapp.hosts.phone_site.release import site_files


def test_a_download_that_is_cut_off_resumes_in_a_new_browser(playwright, site, tmp_path):
    with Phone(playwright, tmp_path, site) as phone:
        site.allowance = 25
        phone.open(until="waiting")
        expect(phone.page.locator("#amount")).to_contain_text("MB")
        manifest = phone.context.new_cdp_session(phone.page).send("Page.getAppManifest")
        assert (manifest["errors"], json.loads(manifest["data"])["display"]) == ([], "standalone")
        phone.close()
        site.allowance = None
        phone.open(until="preparing")
    assert sorted(site.pieces()) == sorted(pieces_of(site.files))  # each once


@pytest.mark.parametrize(
    ("state", "options", "words"),
    [
        ("insecure", {}, "HTTPS"),
        ("untrusted", {"trusts": False, "ignore_https_errors": True}, "证书"),
        (
            "in-app",
            {"user_agent": "Mozilla/5.0 (Linux; Android 10) Chrome/107 Mobile MicroMessenger/8.0"},
            "在浏览器中打开",
        ),
        ("unsupported", {"locale": "en"}, "cannot run Anju"),
    ],
)
def test_a_browser_that_cannot_work_offline_is_told_why(playwright, files, tmp_path, state, options, words):
    with Site(files, secure=state != "insecure") as site, Phone(playwright, tmp_path, site, **options) as phone:
        phone.launch()
        if state == "unsupported":
            # as Chromium 94 does, which has no exceptions in WebAssembly
            phone.context.add_init_script("WebAssembly.validate = (bytes) => !bytes.includes(25)")
        if state == "untrusted":  # as Chromium answers someone who has clicked through its warning
            refusal = "Promise.reject(new DOMException('An SSL certificate error occurred', 'SecurityError'))"
            phone.context.add_init_script(f"ServiceWorkerContainer.prototype.register = () => {refusal}")
        phone.open(ADDRESS.replace("https", "http") if state == "insecure" else ADDRESS, until=state)
        assert words in phone.page.locator("#cover").inner_text()
        assert site.pieces() == []
        if state == "unsupported":
            phone.page.click("#plain a:visible >> nth=0")
            expect(phone.page.locator("h1")).to_have_text("Check your own house")
            expect(phone.page.locator("img").first).not_to_have_js_property("naturalWidth", 0)
            phone.page.go_back()
            phone.page.click("#plain a:visible >> nth=1")
            phone.page.click("a[href*=masonry]")
            expect(phone.page.locator(".question").first).to_be_visible()


def test_flask_serves_the_same_site(files, tmp_path):
    with Server(tmp_path) as server:
        for name in ("index.html", "sw.js", "release.json", *pieces_of(files)[:1]):
            with build_opener(ProxyHandler({})).open(f"{server.address}phone/{name}") as reply:
                assert reply.read() == files[name]


def later_release(monkeypatch, added):
    """The site of a version whose migrations.py ends with these lines, and whose home screen is marked."""
    edits = {"sync/migrations.py": added, "webapp/templates/phone/_status.html": '<p id="later">Later</p>'}
    with zipfile.ZipFile(io.BytesIO(archives.app_zip())) as now, zipfile.ZipFile(out := io.BytesIO(), "w") as later:
        for name in now.namelist():
            later.writestr(name, now.read(name) + edits.get(name, "").encode())
    with monkeypatch.context() as patch:
        patch.setattr(archives, "app_zip", out.getvalue)
        return site_files()


MIGRATION = "\nMIGRATIONS.append(lambda connection: connection.exec_driver_sql({!r}))\n"
TABLES = (
    "import sqlite3; str(sqlite3.connect('/data/anju.sqlite3').execute('SELECT name FROM sqlite_master').fetchall())"
)


def signal_returns(phone):
    phone.site.up = True
    phone.page.evaluate("dispatchEvent(new Event('online'))")


def test_an_update_waits_for_the_survey_and_applies_whole_with_its_migration(phone, monkeypatch):
    surveyor, site = phone.open(), phone.site
    start_house(surveyor)
    surveyor.choose("site.province", "liaoning")
    before, site.files = (
        set(pieces_of(site.files)),
        later_release(monkeypatch, MIGRATION.format("CREATE TABLE later (a)")),
    )
    site.allowance = 1
    signal_returns(phone)
    phone.until(site.pieces)
    phone.kill()  # in the middle of the download

    site.allowance = None
    surveyor = phone.open()
    phone.until(lambda: phone.stored("next"))
    assert before.isdisjoint(site.pieces())
    site.up = False
    phone.reload()  # still in mid-survey
    surveyor.choose("house.use", "dwelling")
    surveyor.follow("a.back")
    expect(surveyor.at("#later")).to_have_count(0)
    assert "later" not in phone.python(TABLES)
    surveyor.tap("#update button")
    phone.reaches("preparing")
    phone.kill()  # in the middle of the update

    surveyor = phone.open()
    expect(surveyor.at("#later")).to_be_visible()
    assert "later" in phone.python(TABLES)
    surveyor.follow(".houses a")
    expect(surveyor.at("[aria-pressed=true]")).to_have_count(2)


def test_an_update_whose_migration_fails_changes_nothing(phone, monkeypatch):
    surveyor = phone.open()
    start_house(surveyor)
    surveyor.follow("a.back")
    release = phone.stored("release")["active"]
    harm = MIGRATION.format("DELETE FROM logs") + MIGRATION.format("NOT SQL")
    phone.site.files = later_release(monkeypatch, harm)
    signal_returns(phone)
    surveyor.tap("#update button")
    phone.reaches("preparing")
    phone.reaches("ready")
    assert phone.stored("release")["active"] == release
    expect(surveyor.at("#later, #update:visible")).to_have_count(0)
    surveyor.follow(".houses a")
    expect(surveyor.at("h1")).to_contain_text("一组 1 号")
