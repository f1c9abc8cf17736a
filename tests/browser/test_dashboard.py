"""The dashboard in a real browser, on a phone 360 px wide."""

import io
import threading

import pytest
from PIL import Image
from playwright.sync_api import expect
from werkzeug.serving import make_server

from sync import Store
from tests.browser.conftest import PHONE
from tests.browser.driving import Surveyor
from tests.webapp.office import county
from tests.webapp.office.site import Site
from webapp.office.dashboard import mapping
from webapp.office.dashboard.mapping import Tiles

MARKUP = "<img src=x>"


@pytest.fixture
def office(tmp_path):
    with Store(tmp_path) as store:
        yield Site(store, None)


@pytest.fixture
def page(browser, office):
    admin = office.client("administrator")
    county.fill(office.store)
    county.house(office.store, "slope", address=MARKUP, at=(41.101, 123.102, 5))
    server = make_server("127.0.0.1", 0, office.app, threaded=True)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    address, cookie = f"http://127.0.0.1:{server.port}", office.app.config["SESSION_COOKIE_NAME"]
    context, errors = browser.new_context(base_url=address, locale="en", **PHONE), []
    context.add_cookies([{"name": cookie, "value": admin.get_cookie(cookie).value, "url": address}])
    context.on("weberror", lambda error: errors.append(str(error.error)))
    context.on("console", lambda message: message.type == "error" and errors.append(message.text))
    yield context.new_page()
    context.close()
    server.shutdown()
    server.server_close()
    assert errors == []


def test_pages_and_the_map_work_with_tiles_and_without(office, page, monkeypatch):
    user = Surveyor(page)
    for path in ("/", "/houses", "/map"):
        page.goto(path)
        assert (path, user.serious_faults(), user.overflows()) == (path, [], False)
    expect(page.locator("#map .pin")).to_have_count(5)
    expect(page.locator("#map .degrees").first).to_contain_text("°N")

    monkeypatch.setattr(mapping, "MOST_HOUSES", 1)
    tile = io.BytesIO()
    Image.new("RGB", (256, 256), "white").save(tile, "PNG")
    page.route("https://tiles.example.org/**", lambda route: route.fulfill(body=tile.getvalue()))
    url = "https://tiles.example.org/{z}/{x}/{y}.png"
    office.app.extensions["anju.tiles"] = Tiles(url, "https://tiles.example.org", "GCJ-02", MARKUP)
    page.goto("/map")
    expect(page.locator("#map-more")).to_be_visible()
    expect(page.locator(".leaflet-tile-loaded").first).to_be_attached()
    expect(page.locator(".leaflet-control-attribution")).to_have_text(MARKUP)
    with page.expect_response(lambda response: "box=" in response.url):
        page.get_by_role("button", name="Zoom out").click()
    page.locator("#map .pin.urgent").dispatch_event("click")
    expect(page.locator(".leaflet-popup a[href$='s-slope']")).to_have_text(f"东村 {MARKUP}")
