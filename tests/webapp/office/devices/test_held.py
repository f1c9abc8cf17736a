"""Held records: how they show, how they come in, and what their devices are told."""

import io
import json

import pytest
from sqlalchemy import delete, update

from sync.bundles import read_bundle
from sync.tables import FOLLOWS, HELD
from tests.webapp.office.site import EAST, WEST, Site, add_photo, add_survey, bundle, hand_in, on_both
from webapp.office.devices import enrolment, held
from webapp.office.models import HELD_SUBJECTS
from webapp.records import houses, model, saving, summaries
from webapp.records.decisions import reviews
from webapp.records.loading import load_house, load_survey

MISTYPED = EAST._replace(township="东三镇")
URGENT, SOUND = "earth-demolish", "brick-meets"


def rename(device, survey, **details):
    houses.describe(device.store, survey.house.id, details, author="Surveyor")


def answer(device, survey, key, value):
    saving.record(device.store, survey.id, {f"answer:{key}": value}, author="Surveyor", action="answer")


def find_crack(device, survey):
    answer(device, survey, "wall.crack_mm@1-back", 12)
    assert load_survey(device.store, survey.id).assessment.urgent


def discard(reviewer):
    return reviewer.visit("/held").submit("main form", discard="yes", sure="yes")


def move_west(reviewer, survey):
    reviewer.visit(f"/houses/{survey.house.id}").submit('form[action$="/address"]', **WEST._asdict())


def send_back(reviewer, survey):
    return reviewer.visit(f"/surveys/{survey.id}").submit('form[action$="/return"]', text="Measure again").text()


def comments(device, survey):
    return [each.text for each in reviews.comments(load_survey(device.store, survey.id))]


def is_urgent(office, survey):
    row = office.store.summaries.get(survey.id)
    return row is not None and row.urgent


@on_both
@pytest.mark.parametrize("discarded", [False, True])
def test_a_house_arrives_whole_once_its_place_is_corrected(office, reviewer, discarded):
    phone = office.join([EAST])
    survey = add_survey(phone.store, URGENT, MISTYPED, householder="张三")
    photo = add_photo(phone.store, survey)
    office.sync(phone)
    if discarded:
        assert "Nothing is held" in discard(reviewer).text()
        assert not office.store.blobs.has(photo.blob)
    office.sync(phone)
    assert phone.unsent() == {f"house:{survey.house.id}", f"survey:{survey.id}"}
    rename(phone, survey, township=EAST.township)
    assert office.sync(phone).held == 0
    arrived = load_survey(office.store, survey.id)
    assert (arrived.house.full_address, arrived.house.personal) == ("示例县 东山镇 东村 1号", {"householder": "张三"})
    assert is_urgent(office, survey) and office.store.blobs.has(photo.blob)
    assert (phone.unsent(), office.exchange.review.count()) == (set(), 0)


def test_a_house_that_the_first_release_discarded_arrives_too(office):
    phone = office.join([EAST])
    survey = add_survey(phone.store, URGENT, MISTYPED)
    office.sync(phone)
    with office.store.transaction():
        office.store.database.write(update(HELD).values(body=None))
    rename(phone, survey, township=EAST.township)
    office.sync(phone)
    assert is_urgent(office, survey) and not phone.unsent()


def test_a_corrected_house_arrives_by_file_and_leaves_other_discards_alone(office, reviewer):
    phone = office.join([EAST])
    survey, other = (add_survey(phone.store, URGENT, MISTYPED, f"{n}号", householder="张三") for n in (1, 2))

    def trip():
        read_bundle(phone, io.BytesIO(hand_in(reviewer, bundle(phone)).submit(".delivery").response.data))

    trip()
    discard(reviewer)
    rename(phone, survey, township=EAST.township)
    trip()
    assert is_urgent(office, survey) and f"house:{survey.house.id}" in phone.unsent()
    trip()
    assert load_survey(office.store, survey.id).house.personal == {"householder": "张三"}
    assert (summaries.houses_of(phone.store, phone.unsent()), office.exchange.review.count()) == ({other.house.id}, 0)


def test_widening_an_area_brings_its_houses_in_before_the_device_calls(office, admin):
    phone = office.join([EAST])
    survey = add_survey(phone.store, URGENT, WEST)
    office.sync(phone)
    admin.visit(f"/devices/{phone.link.token}").submit("main form", areas="示例县")
    assert is_urgent(office, survey) and "Nothing is held" in admin.visit("/held").text()


def test_a_laptop_that_joins_clears_what_was_held_from_it(office, reviewer):
    laptop = office.new_device()
    add_survey(laptop.store, householder="张三")
    hand_in(reviewer, bundle(laptop))
    laptop.join(office.post(laptop.join_request(office.exchange.devices.invite("L", enrolment.grants([EAST], True)))))
    office.sync(laptop)
    assert office.exchange.review.count() == 0


def test_a_revoked_devices_houses_do_not_come_in_with_a_wider_area(office, reviewer):
    phone = office.join([EAST])
    add_survey(phone.store, area=WEST)
    office.sync(phone)
    office.exchange.devices.revoke(phone.link.token)
    office.exchange.devices.grant(phone.link.token, enrolment.grants([EAST, WEST], True))
    office.exchange.reconsider()
    assert office.store.subjects("house:") == []


@on_both
def test_a_house_that_the_office_moved_takes_later_answers_and_a_return_reaches_its_surveyor(office, reviewer):
    phone, colleague = office.join([EAST]), office.join([EAST])
    survey = add_survey(phone.store, SOUND)
    office.sync(phone)
    move_west(reviewer, survey)
    send_back(reviewer, survey)
    office.sync(phone, colleague)
    assert comments(phone, survey) == ["Measure again"] and colleague.store.subjects("house:") == []
    find_crack(phone, survey)
    office.sync(phone)
    assert is_urgent(office, survey) and not phone.unsent()


def test_a_moved_house_takes_the_answers_of_a_device_that_had_only_received_it(office, reviewer):
    first, second = office.join([EAST]), office.join([EAST])
    survey = add_survey(first.store, SOUND)
    office.sync(first, second)
    move_west(reviewer, survey)
    find_crack(second, survey)
    office.sync(second)
    assert is_urgent(office, survey) and load_survey(second.store, survey.id).house.village == WEST.village


def test_following_a_house_ends_with_the_area_and_cannot_move_it_elsewhere(office, reviewer):
    phone = office.join([EAST])
    survey = add_survey(phone.store, SOUND)
    office.sync(phone)
    move_west(reviewer, survey)
    office.sync(phone)
    rename(phone, survey, village="北村")
    office.sync(phone)
    assert load_house(office.store, survey.house.id).village == WEST.village
    office.exchange.devices.grant(phone.link.token, enrolment.grants([EAST._replace(village="南村")], True))
    send_back(reviewer, survey)
    office.sync(phone)
    assert office.store.database.read(FOLLOWS.select()) and comments(phone, survey) == []


def test_an_accepted_house_is_returned_to_its_surveyor_and_takes_the_answer(office, reviewer):
    phone, other = office.join([EAST]), office.join([WEST])
    survey, _ = add_survey(phone.store, SOUND, WEST), add_survey(other.store, SOUND, WEST, "2号")
    office.sync(phone, other)
    reviewer.visit("/held").submit("main form", accept="yes")
    assert "reaches the surveyor" in send_back(reviewer, survey)
    office.sync(phone)
    assert comments(phone, survey) == ["Measure again"] and len(phone.store.subjects("house:")) == 1
    find_crack(phone, survey)
    office.sync(phone)
    assert is_urgent(office, survey) and not phone.unsent()


def test_a_return_that_cannot_reach_its_surveyor_says_so(office, reviewer, phone):
    laptop = office.new_device()
    survey = add_survey(laptop.store, SOUND)
    hand_in(reviewer, bundle(laptop)).open("/held").submit("main form", accept="yes")
    assert "Tell them yourself" in send_back(reviewer, survey)


def test_a_discard_leaves_a_house_of_which_more_has_come_since(office, reviewer):
    phone = office.join([EAST])
    survey = add_survey(phone.store, SOUND, WEST)
    office.sync(phone)
    page = reviewer.visit("/held")
    find_crack(phone, survey)
    office.sync(phone)
    page.submit("main form", discard="yes", sure="yes")
    assert "since you looked" in page.text() and page.text("#urgent ul") == "示例县 西河乡 西村 1号"


@pytest.mark.parametrize("joined", [True, False])
def test_later_work_on_a_discarded_house_shows_it_again_whole(office, reviewer, joined):
    device = office.join([EAST]) if joined else office.new_device()
    survey = add_survey(device.store, SOUND, WEST, householder="张三")

    def send():
        return office.sync(device) if joined else hand_in(reviewer, bundle(device))

    send()
    discard(reviewer)
    send()
    assert "Nothing is held" in reviewer.visit("/held").text()
    find_crack(device, survey)
    send()
    assert reviewer.visit("/held").text("#urgent ul") == "示例县 西河乡 西村 1号"
    reviewer.visit("/held").submit("main form", accept="yes")
    assert is_urgent(office, survey) and load_house(office.store, survey.house.id).personal


def test_a_laptop_that_has_a_discarded_edit_comes_to_agree_with_the_office(office, reviewer):
    lost, laptop = office.join(), office.join()
    survey = add_survey(lost.store, SOUND)
    office.sync(lost, laptop)
    office.exchange.devices.revoke(lost.link.token)
    rename(lost, survey, address="99号")
    find_crack(lost, survey)
    hand_in(reviewer, bundle(lost))
    for subject in lost.store.subjects("house:") + lost.store.subjects("survey:"):
        laptop.store.add(lost.store.history(subject))
    assert "1号" not in reviewer.visit(f"/surveys/{survey.id}").text("#held-urgent ul")
    discard(reviewer)
    office.sync(laptop)
    here, there = (load_survey(side.store, survey.id) for side in (laptop, office))
    assert here.fingerprint == there.fingerprint == survey.fingerprint


def test_answers_do_not_wait_with_a_change_that_only_the_office_may_make(office, phone):
    survey = add_survey(phone.store, SOUND)
    office.sync(phone)
    phone.store.record(f"survey:{survey.id}", {"assigned": "Me"}, author="X", action="assign")
    find_crack(phone, survey)
    office.sync(phone)
    assert is_urgent(office, survey) and reviews.assigned(load_survey(office.store, survey.id)) == ""


def test_a_held_survey_that_cannot_be_assessed_says_so(office, reviewer, monkeypatch):
    phone = office.join([EAST])
    add_survey(phone.store, URGENT, WEST)
    monkeypatch.setattr(model, "assess", lambda *_, **__: json.loads("broken"))
    office.sync(phone)
    assert "Could not be read" in reviewer.visit("/held").text(".held")
    assert "may be urgent: 1" in reviewer.visit("/").text("#held-unreadable")


@on_both
def test_an_urgent_house_among_many_is_known_on_arrival_and_all_are_accepted_at_once(office, reviewer, monkeypatch):
    monkeypatch.setattr(held, "PAGE", 2)
    laptop = office.new_device()
    surveys = [add_survey(laptop.store, URGENT if n == 3 else SOUND, address=f"{n}号") for n in range(6)]
    assert hand_in(reviewer, bundle(laptop)).text("#held-urgent ul") == "示例县 东山镇 东村 3号"
    assert office.client("reviewer", [EAST]).visit("/").text("#held-urgent ul") == "示例县 东山镇 东村 3号"
    assert not office.client("reviewer", [WEST]).visit("/").all("#held-urgent")
    page = reviewer.visit("/held")
    page.submit("main form", accept="yes", id=page.one(".held input").get("value"))
    assert is_urgent(office, surveys[3]) and office.store.subjects("house:") == [f"house:{surveys[3].house.id}"]
    late = add_survey(laptop.store, address="9号")
    hand_in(office.client("reviewer"), bundle(laptop))
    assert page.text("[name=all]") == "Accept all 5 houses from this device"
    page.submit("main form", all=page.one("[name=all]").get("value"))
    assert len(office.store.subjects("survey:")) == 6 and late.house.full_address in page.text(".held")


def test_records_held_before_an_upgrade_are_assessed_at_the_start(office, new_store):
    phone = office.join([EAST])
    add_survey(phone.store, URGENT, WEST)
    office.sync(phone)
    with office.store.transaction():
        office.store.database.write(delete(HELD_SUBJECTS))
    assert Site(office.store, new_store).client("reviewer").visit("/").all("#held-urgent")
