import io
from urllib.parse import parse_qsl

import pytest

from sync.bundles import read_bundle
from sync.errors import Refused
from sync.exchange import Exchange
from sync.letters import MAX_LETTER_BYTES
from tests.webapp.office.site import EAST, WEST, Site, add_photo, add_survey, bundle, hand_in, on_both
from webapp.office.config import Config
from webapp.records import areas
from webapp.records.areas import Area
from webapp.records.loading import load_survey


@on_both
def test_a_device_sends_its_house_and_receives_only_its_area(office):
    east, west, also_east = office.join([EAST]), office.join([WEST]), office.join([EAST._replace(village="")])
    survey = add_survey(east.store, householder="张三")
    office.sync(east, west, also_east)
    assert load_survey(also_east.store, survey.id).house.personal == {"householder": "张三"}
    assert west.store.subjects() == [areas.device_subject(west.link.token)]
    assert areas.of_device(west.store, west.link.token) == [WEST]


def invite(admin, areas="示例县 / 东山镇", **more):
    link = admin.visit("/devices").submit("main form", name="小李", areas=areas, **more).text("#link")
    app, _, query = link.partition("#/sync?")
    return app, dict(parse_qsl(query))


def test_a_qr_code_joins_one_device_which_can_be_moved_and_revoked(store, new_store):
    office = Site(store, new_store, config=Config(public_url="https://anju.example.org"))
    admin = office.client("administrator")
    app, link = invite(admin)
    assert (app, link["office"]) == ("https://anju.example.org/phone/", "https://anju.example.org")
    phone = office.join_by(link["code"])
    with pytest.raises(Refused) as second:
        office.join_by(link["code"])
    assert second.value.details["reason"] == "used_code"
    page = f"/devices/{phone.link.token}"
    admin.visit(page).submit("main form", areas="示例县/西河乡/西村")
    office.sync(phone)
    assert areas.of_device(phone.store, phone.link.token) == [WEST]
    admin.visit(page).submit('form[action$="revoke"]')
    with pytest.raises(Refused) as revoked:
        office.sync(phone)
    assert revoked.value.details["reason"] == "revoked"


def test_a_device_with_no_right_to_personal_details_gets_none(office, admin, phone):
    survey, plain = add_survey(phone.store, householder="张三"), office.join_by(invite(admin, personal=[])[1]["code"])
    office.sync(phone, plain)
    assert load_survey(plain.store, survey.id).house.personal == {}


def test_only_named_sites_may_call_from_a_browser(office, admin):
    admin.visit("/settings").submit(
        "main form", phone_app="https://App.example.org:443/anju/", origins="http://b.test:81/x"
    )
    assert invite(admin)[0] == "https://app.example.org/anju/"
    for origin, allowed in [("https://app.example.org", True), ("http://b.test:81", True), ("http://b.test", False)]:
        for method in ("OPTIONS", "POST"):
            headers = office.stranger().open("/sync", method=method, headers={"Origin": origin}).headers
            assert headers.get("Access-Control-Allow-Origin") == (origin if allowed else None)
    assert "Access-Control-Allow-Origin" not in admin.get("/users", headers={"Origin": "http://b.test:81"}).headers
    assert "not a web address" in admin.visit("/settings").submit("main form", origins="*").text()


def test_an_oversized_request_is_refused(office):
    assert office.stranger().post("/sync", data=bytes(MAX_LETTER_BYTES + 1)).status_code == 413


def test_the_office_shows_how_many_photos_have_arrived(office, admin, phone):
    survey = add_survey(phone.store)
    for number in range(5):
        add_photo(phone.store, survey, bytes([number]) * 200_000)
    exchange = Exchange(phone)
    while not (arrived := office.exchange.progress([f"survey:{survey.id}"])[0]):
        exchange.take_reply(office.post(exchange.next_request()))
    assert arrived < 5 and f"{arrived} of 5 photos" in admin.visit(f"/surveys/{survey.id}").text("#photos")
    office.sync(phone)
    assert "5 of 5 photos" in admin.visit("/devices").text()


@pytest.mark.parametrize(
    ("subject", "key"),
    [("survey", "review"), ("survey", "assigned"), ("survey", "comment:x"), ("area:示例县", "intensity:")],
)
def test_a_device_cannot_write_what_is_the_offices(office, phone, subject, key):
    survey = add_survey(phone.store)
    office.sync(phone)
    subject = subject.replace("survey", f"survey:{survey.id}")
    phone.store.record(subject, {key: "6"}, author="X", action="answer")
    office.sync(phone)
    assert office.store.state(subject).values(key) == () and office.exchange.review.count() == 1


def test_a_slash_in_a_name_leads_into_no_other_area(office):
    phone = office.join([Area("示例县")])
    add_survey(phone.store, area=Area("示例县/东山镇", "东村", ""))
    office.sync(phone)
    assert office.store.subjects("house:") == []


@on_both
def test_a_bundle_goes_in_and_its_reply_is_the_receipt(office, surveyor, phone):
    survey = add_survey(phone.store, householder="张三")
    photo = add_photo(phone.store, survey)
    data = bundle(phone)
    assert "New changes: 0" in [hand_in(surveyor, data) for _ in range(2)][-1].text(".delivery")
    assert surveyor.get(f"/surveys/{survey.id}/photos/{photo.id}").data == b"a wall"
    assert phone.unsent()
    read_bundle(phone, io.BytesIO(surveyor.visit("/bundles").submit(".delivery").response.data))
    assert not phone.unsent()


def test_no_reply_is_given_for_a_device_that_sees_more_than_the_carrier(office, phone):
    add_survey(phone.store, area=WEST)
    carrier = office.client("surveyor", [EAST])
    page = hand_in(carrier, bundle(phone))
    assert "no reply" in page.text() and len(office.store.subjects("survey:")) == 1
    assert read_bundle(phone, io.BytesIO(page.submit(".delivery").response.data)).receipts == 0


def test_a_damaged_bundle_is_refused_and_changes_nothing(office, reviewer, phone):
    add_photo(phone.store, add_survey(phone.store), b"original")
    data, before = bundle(phone), office.store.position()
    sealed = office.exchange.devices.seal(phone.link.token).blob(b"original")
    for bad in (data[:-40], b"text", data.replace(sealed, sealed[::-1])):
        page = hand_in(reviewer, bad)
        assert (page.status, office.store.position()) == (422, before) and "Nothing was changed" in page.text()


@on_both
def test_held_records_count_only_once_accepted(office, reviewer):
    stranger, strayed = office.new_device(), office.join([EAST], name="小李")
    wanted, unwanted = (
        add_survey(stranger.store, householder="张三"),
        add_survey(strayed.store, area=WEST, address="7号"),
    )
    assert "held for review: 3" in hand_in(reviewer, bundle(stranger)).text()
    office.sync(strayed)
    page = reviewer.visit("/held")
    assert all(each in page.text() for each in ("has not joined", "outside the device's areas 小李", "西村 7号"))
    assert reviewer.get(f"/surveys/{wanted.id}").status_code == 404
    page.submit("main form", accept="yes")
    assert "Nothing was discarded" in page.submit("main form", discard="yes").text()
    assert "Nothing is held" in page.submit("main form", discard="yes", sure="yes").text()
    assert "张三" in reviewer.visit(f"/surveys/{wanted.id}").text()
    assert reviewer.get(f"/surveys/{unwanted.id}").status_code == 404


def test_an_area_with_no_house_is_queried(office, admin, phone):
    add_survey(phone.store)
    office.sync(phone)
    page = admin.visit("/devices").submit("main form", name="小李", areas="示例县 / 东山镇\n示例县 / 东山乡")
    assert page.text("main > .notice").startswith("No house is known in 示例县 / 东山乡.")


@on_both
def test_every_page_tells_of_an_urgent_house_among_the_held_records(office, reviewer):
    strayed = office.join([EAST])
    add_survey(strayed.store, area=WEST, address="7号")
    office.sync(strayed)
    assert not reviewer.visit("/verify").all(".places .pressing")
    add_survey(strayed.store, "earth-demolish", area=WEST, address="8号")
    office.sync(strayed)
    page = reviewer.visit("/verify")
    assert page.text("[href='/held'] .pressing") == "1 urgent"
    assert page.open("/held").text("#urgent ul") == "示例县 西河乡 西村 8号"
    assert not page.submit("main form", accept="yes").all(".places .pressing, #urgent")


@pytest.mark.parametrize("village", ["东 村2", "东　村２", " 东村\u200b 2", "东\xa0村\t2"])
def test_a_place_is_the_same_whatever_its_spaces_and_width(office, admin, village):
    page = admin.visit("/devices").submit("main form", name="小李", areas=f"示 例 县／东山镇／{village}")
    phone = office.join_by(dict(parse_qsl(page.text("#link").partition("?")[2]))["code"])
    added = [add_survey(phone.store, area=Area("示例县", "东山　镇", each)) for each in (village, "东村2")]
    office.sync(phone)
    found = [load_survey(office.store, each.id).house for each in added]
    assert {each.full_address for each in found} == {"示例县 东山镇 东村2 1号"}


def test_latin_names_keep_one_space_between_words():
    assert areas.plain_name(" Ｅａｓｔ　 Village ") == "East Village"
