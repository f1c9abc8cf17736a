"""Nothing typed is lost, whatever becomes of the server or the tab."""

import pytest
from playwright.sync_api import expect

from tests.browser.driving import Surveyor, imported, picture, site, start_house
from tests.webapp.reports.reading import ANSWERS


def box(surveyor, name):
    return surveyor.field(name).locator("input[name=value]")


def at_the_plan(surveyor):
    start_house(surveyor)
    site(surveyor)
    surveyor.next()
    surveyor.choose("house.storeys", "1")
    surveyor.choose("plan.bays", "3")


def test_a_killed_server_loses_nothing_typed(surveyor, server):
    at_the_plan(surveyor)
    surveyor.enter("plan.depth_m", "6.3")
    server.kill()
    surveyor.enter("house.eaves_height_m", "3.3")
    surveyor.choose("plan.shape", "rectangle")
    surveyor.tap(surveyor.field("plan.depth_m").locator("summary"))
    surveyor.photo("plan.depth_m", picture())
    expect(surveyor.at("#unsaved")).to_contain_text("安居")
    expect(box(surveyor, "house.eaves_height_m")).to_have_value("3.3")
    expect(surveyor.field("house.eaves_height_m")).not_to_contain_text("已保存")

    server.start()
    surveyor.tap("#retry")
    expect(surveyor.at("[data-unsaved]")).to_have_count(0)
    expect(surveyor.at("#unsaved")).to_be_hidden()
    surveyor.page.evaluate("localStorage.clear()")
    surveyor.page.reload()
    expect(box(surveyor, "plan.depth_m")).to_have_value("6.3")
    expect(box(surveyor, "house.eaves_height_m")).to_have_value("3.3")
    expect(surveyor.field("plan.shape").locator("[aria-pressed=true]")).to_have_attribute("value", "rectangle")
    expect(surveyor.field("plan.depth_m").locator("img")).to_have_count(1)


def test_what_was_half_typed_when_server_and_tab_both_died_is_saved_on_reopening(surveyor, server):
    at_the_plan(surveyor)
    address, context = surveyor.page.url, surveyor.page.context
    server.kill()
    surveyor.enter("house.eaves_height_m", "3.3")
    surveyor.fill(box(surveyor, "plan.depth_m"), "6.3")
    surveyor.page.close()

    server.start()
    again = Surveyor(context.new_page())
    again.page.goto(address)
    for name, typed in (("house.eaves_height_m", "3.3"), ("plan.depth_m", "6.3")):
        expect(again.field(name)).to_contain_text("已保存")
        expect(box(again, name)).to_have_value(typed)


def test_a_slip_is_queried_in_place_and_not_forgotten_in_the_next_section(surveyor):
    at_the_plan(surveyor)
    surveyor.enter("bay.width_m@1", "３，６")
    expect(box(surveyor, "bay.width_m@1")).to_have_value("3.6")
    surveyor.enter("bay.width_m@2", "3600")
    expect(box(surveyor, "bay.width_m@2")).to_have_value("3600")
    expect(surveyor.field("bay.width_m@2").get_by_role("alert")).to_be_visible()
    surveyor.next()
    surveyor.follow("#elsewhere a")
    surveyor.tap(surveyor.field("bay.width_m@2").locator("button[value='3.6']"))
    expect(box(surveyor, "bay.width_m@2")).to_have_value("3.6")
    expect(surveyor.field("bay.width_m@2")).to_contain_text("已保存")


def test_an_unreadable_photo_is_named_and_the_others_are_kept(surveyor):
    start_house(surveyor)
    broken = {"name": "<b>notes.jpg", "mimeType": "image/jpeg", "buffer": b"not a picture"}
    surveyor.at("#add-house input[multiple]").set_input_files([broken, picture()])
    expect(surveyor.at("#house-photos img")).to_have_count(1)
    expect(surveyor.at("#add-house").get_by_role("alert")).to_contain_text("<b>notes.jpg")


def test_the_position_comes_with_its_accuracy_and_datum(surveyor):
    surveyor.page.context.grant_permissions(["geolocation"])
    surveyor.page.context.set_geolocation({"latitude": 41.5, "longitude": 123.25, "accuracy": 7.2})
    start_house(surveyor)
    surveyor.follow("#tab-result")
    surveyor.follow("a[href$='/house']")
    surveyor.tap("[data-locate]")
    expect(surveyor.at("#accuracy_m")).to_have_value("8")
    surveyor.follow("main button.primary")
    shown = [surveyor.at(f"#{name}").input_value() for name in ("latitude", "longitude", "accuracy_m", "datum")]
    assert shown == ["41.5", "123.25", "8.0", "WGS84"]


def test_a_house_cannot_be_signed_on_a_value_that_a_queried_one_was_meant_to_replace(surveyor, server):
    imported(surveyor, server.address, ANSWERS["brick-meets"])
    surveyor.follow("#tab-plan")
    surveyor.enter("storey.height_m@1", "4500")
    surveyor.follow("#tab-result")
    expect(surveyor.at("#elsewhere")).to_be_visible()
    assert surveyor.at("#sign:enabled").count() == 0


@pytest.mark.parametrize("leaving", ["back", "killed"])
def test_a_crack_that_was_typed_counts_although_the_page_was_left(surveyor, server, leaving):
    imported(surveyor, server.address, ANSWERS["brick-meets"])
    section = surveyor.page.url.rpartition("/")[0].removesuffix("/sections") + "/sections/outside?each=wall.crack_mm"
    page = surveyor.page
    page.goto(server.address)
    page.goto(section)
    if leaving == "killed":
        server.kill()
    surveyor.fill(box(surveyor, "wall.crack_mm@1-back"), "25")
    if leaving == "back":
        page.go_back()
    else:
        page.close()
        server.start()
        page = page.context.new_page()
        page.goto(server.address)
    expect(page.locator("main .chip.urgent")).to_be_visible()
