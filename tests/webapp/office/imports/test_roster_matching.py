"""A roster that comes again, changed or not, finds the houses that it made or met before."""

import pytest

from sync.tables import LOGS
from tests.webapp.office.site import EAST, add_survey, on_both
from webapp.dates import today
from webapp.office import maintenance
from webapp.office.devices.policy import changed
from webapp.office.imports import households
from webapp.office.places import area_of
from webapp.records import houses
from webapp.records.loading import load_house, load_survey
from webapp.records.model import house_subject
from webapp.records.surveyor import Surveyor
from webapp.reports import signing
from webapp.sheets.roster import read_roster

IDS = ["999999199001011238", "11010519491231002X"]


def take(office, lines, *, replace=False, **place):
    """The counts of new and changed houses, and what was said."""
    roster = read_roster(lines, defaults=EAST._asdict() | place)
    job = households.Import(office.store, replace=replace)
    steps = job.preview(roster)
    job.write(steps, author="")
    office.exchange.placer.settle()
    counts = households.count(steps)
    return counts["new"], counts["changed"], " ".join(each.why.en for each in (*roster.errors, *roster.notices))


def held(office):
    found = (load_house(office.store, each.partition(":")[2]) for each in office.store.subjects("house:"))
    return sorted((each for each in found if each.address), key=lambda each: (each.address, each.township))


def people(office):
    return [(each.address, *sorted(each.personal.values())) for each in held(office)]


def correct(office, house, **details):
    with office.store.transaction():
        houses.describe(office.store, house.id, details, author="Clerk")
        changed(office.store, [house_subject(house.id)])


CODED = "户编号,门牌号,户主\n1,5号,甲某\n2,6号,乙某"


@pytest.mark.parametrize(
    "place", [{"township": "东山乡"}, {"township": "老城乡"}, {"village": "老村"}, {"county": "示例区"}]
)
def test_a_renamed_place_makes_no_double_and_is_taken_over_when_asked(office, place):
    take(office, CODED, **place)
    before = [each.id for each in held(office)]
    assert take(office, CODED)[:2] == (0, 0)
    assert take(office, CODED, replace=True)[:2] == (0, 2)
    assert [(each.id, area_of(each)) for each in held(office)] == [(id, EAST) for id in before]


def test_a_village_of_the_same_name_with_the_same_codes_is_another_village(office):
    take(office, CODED, township="西河乡")
    assert take(office, "户编号,门牌号,户主\n1,5号,丙某\n2,6号,丁某", replace=True)[:2] == (2, 0)
    assert people(office) == [("5号", "丙某"), ("5号", "甲某"), ("6号", "丁某"), ("6号", "乙某")]


def test_a_village_with_no_county_is_listed_and_makes_no_double_once_it_has_one(office, reviewer):
    assert "Please give them" in take(office, "门牌号\n5号\n6号", county="", township="")[2]
    assert "5号" in reviewer.visit(reviewer.visit("/villages").one("main li a").get("href")).text("main")
    assert take(office, "门牌号\n5号\n6号")[:2] == (0, 2)
    assert [each.full_address for each in held(office)] == ["示例县 东山镇 东村 5号", "示例县 东山镇 东村 6号"]


@on_both
def test_a_household_keeps_its_house_when_the_roster_corrects_its_door(office):
    take(office, CODED)
    assert take(office, "户编号,门牌号,户主\n1,55号,甲某\n3,5号,丙某", replace=True)[:2] == (1, 1)
    assert people(office) == [("55号", "甲某"), ("5号", "丙某"), ("6号", "乙某")]


def test_codes_that_were_dealt_out_anew_give_nobody_anothers_details(office):
    take(office, CODED)
    take(office, "户编号,门牌号,户主,电话\n2,5号,甲某,13800000001\n1,6号,乙某,13800000002", replace=True)
    assert people(office) == [("5号", "13800000001", "甲某"), ("6号", "13800000002", "乙某")]
    assert "not clear" in take(office, "户编号,门牌号,户主\n1,9号,丙某", replace=True)[2]


@pytest.mark.parametrize("replace", [False, True])
def test_a_door_that_was_corrected_by_hand_leaves_room_for_the_real_one(office, replace):
    take(office, "门牌号,户主\n5号,甲某")
    correct(office, held(office)[0], address="55号")
    assert take(office, "门牌号,户主\n5号,甲某", replace=replace)[:2] == (0, 0)
    for new in (1, 0):
        assert take(office, "门牌号,户主\n5号,乙某\n55号,甲某", replace=replace)[:2] == (new, 0)
    assert people(office) == [("55号", "甲某"), ("5号", "乙某")]


def test_a_new_householder_keeps_nothing_of_the_last(office):
    take(office, f"门牌号,户主,身份证号\n5号,甲某,{IDS[0]}")
    take(office, "门牌号,户主,电话\n5号,乙某,13800000002")
    assert people(office) == [("5号", IDS[0], "甲某")]
    take(office, "门牌号,户主,电话\n5号,乙某,13800000002", replace=True)
    assert people(office) == [("5号", "13800000002", "乙某")]


def test_households_with_no_door_number_are_known_by_their_heads_in_any_order(office):
    rows = [f"1,甲某,{IDS[0]}", f"1,甲某,{IDS[1]}", "1,乙某,"]
    assert take(office, "\n".join(["组,户主,身份证号", *rows]))[0] == 3
    assert take(office, "\n".join(["组,户主,身份证号", "1,丙某,", *reversed(rows)]), replace=True)[:2] == (1, 0)
    assert take(office, "组,门牌号,户主\n1,9号,乙某")[:2] == (0, 1)
    assert people(office) == [
        ("1组 9号", "乙某"),
        ("1组 无门牌1", IDS[0], "甲某"),
        ("1组 无门牌2", IDS[1], "甲某"),
        ("1组 无门牌4", "丙某"),
    ]


def test_a_hamlet_that_is_named_later_makes_no_double(office):
    take(office, "组,门牌号,户主\n1,1,乙某")
    assert take(office, "自然村,组,门牌号,户主\n前屯,1,1,甲某\n后屯,1,1,乙某", replace=True)[:2] == (1, 1)
    assert people(office) == [("前屯 1组 1", "甲某"), ("后屯 1组 1", "乙某")]


@pytest.mark.parametrize("lines", ["门牌号,户主\n5号,甲某", "户编号,门牌号,户主\nA7,5号,甲某", "组,户主\n,甲某"])
@pytest.mark.parametrize("first", ["surveyed", "surveyed and listed", "listed"])
@pytest.mark.parametrize("fate", ["erased", "purged"])
def test_a_household_that_was_taken_out_stays_out_however_it_came(office, phone, lines, first, fate):
    if "surveyed" in first:
        add_survey(phone.store, address="5号", householder="甲某")
        office.sync(phone)
    if "listed" in first:
        take(office, lines)
    [house] = held(office)
    if fate == "erased":
        maintenance.erase(office.store, house.id, login="")
        correct(office, house, address="55号")
    else:
        maintenance.purge(office.exchange, house.id, login="")
    new, _, said = take(office, lines, replace=True)
    assert (new, fate in said, [each.personal for each in held(office) if each.personal]) == (0, True, [])


@pytest.mark.parametrize("replace", [False, True])
def test_a_roster_leaves_a_signature_current(office, phone, replace):
    survey = add_survey(phone.store, address="5号", householder="甲某")
    signing.sign(phone.store, survey.id, Surveyor("A", "", "Course"), date=today())
    office.sync(phone)
    said = take(office, "门牌号,电话,纬度,经度\n5号,13800000001,41.8,123.4", datum="WGS84", replace=replace)[2]
    after = load_survey(office.store, survey.id)
    assert "signed report" in said and after.current_report and after.house.personal["phone"] == "13800000001"


def test_a_damaged_house_holds_up_no_other_row_and_is_not_doubled(office):
    take(office, "门牌号\n5号")
    subject = house_subject(held(office)[0].id)
    body = office.store.log.rows([subject])[subject].body.replace(b"a", b"c", 1)
    with office.store.transaction():
        office.store.database.write(LOGS.update().where(LOGS.c.subject == subject).values(body=body))
    new, _, said = take(office, "门牌号\n5号\n6号")
    assert new == 1 and "damaged" in said
