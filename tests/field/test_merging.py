"""Two records of one house, and two houses that look alike."""

import pytest

from tests.field.laptops import at_office
from tests.webapp.office.site import EAST, WEST, add_survey
from webapp.office import maintenance
from webapp.records.households import particulars
from webapp.records.loading import load_house

DANGER = "brick-landslide-relocate"


def houses(reviewer):
    found = reviewer.get("/api/v1/houses").json["items"]
    return sorted((each["address"], bool(each["urgent"]), "duplicate" in each["flags"]) for each in found)


def merge(reviewer, kept, other):
    return reviewer.visit(f"/houses/{kept.id}/compare?other={other.number}").submit("#keep-1")


def take_roster(reviewer):
    roster = "组,门牌号,户主,家庭人口\n一组,12号,甲某,3"
    return reviewer.visit("/roster").submit("main form", pasted=roster, **EAST._asdict())


def test_a_merge_keeps_the_warning_takes_late_work_and_can_be_undone(a, b, office, reviewer):
    kept = at_office(office, a.house("一组 12号").sync()).house
    b.house("一组12号", DANGER).go("house").submit("main form[data-warns]", householder="乙某")
    b.sign()
    other = at_office(office, b.sync()).house
    before = houses(reviewer)
    assert before == [("一组 12号", False, True), ("一组12号", True, True)]
    reviewer.visit(f"/surveys/{a.survey_id}").follow(".compare").submit("#keep-1")
    assert houses(reviewer) == [("一组 12号", True, False)]
    signed = f"/surveys/{b.survey_id}/report/?signed={b.survey.reports[0].blob}"
    assert "乙某" in reviewer.visit(signed).text()

    first = b.survey_id
    b.add_photos().go("house").submit("form.actions", f"/surveys/{first}/again")
    b.sync().sync()
    assert len(office.store.summaries.of_house(kept.id)) == 3 and office.exchange.review.count() == 0
    assert houses(reviewer) == [("一组 12号", True, False)]
    assert a.sync().listed("urgent") == b.listed() == ["12号"]

    reviewer.visit(f"/houses/{kept.id}").submit(".unmerge")
    assert houses(reviewer) == before and len(office.store.summaries.of_house(other.id)) == 2
    assert a.sync().listed() == ["12号", "一组12号"] and load_house(a.store, kept.id).personal == {}


def test_the_surveyed_record_gets_the_roster_s_household_and_the_roster_makes_no_double(a, office, reviewer):
    take_roster(reviewer).submit("#summary form", confirm="yes", surveyor="Surveyor A")
    [listed] = (load_house(office.store, each[6:]) for each in office.store.subjects("house:"))
    a.house("村口第一家").sign()
    kept = at_office(office, a.sync()).house
    assert a.open("/").all("#today li")
    merge(reviewer, kept, listed)
    assert at_office(office, a).current_report and not a.sync().open("/").all("#today li")
    assert a.listed("visit") == a.listed("assigned") == [] and not a.open("/").all(".houses .other")
    assert "Not visited" not in reviewer.visit(f"/houses/{kept.id}").text()
    assert particulars.read(office.store, kept.id).people == 3
    assert "As before: 1" in take_roster(reviewer).text("#summary")
    assert houses(reviewer) == [("村口第一家", False, False)]


@pytest.mark.parametrize("deed", ["erase", "purge", "ask"])
def test_an_erasure_or_a_purge_takes_both_records(a, office, reviewer, deed):
    kept, other = (add_survey(a.store, address=door, householder="甲某") for door in "12")
    a.sync()
    merge(reviewer, kept.house, other.house)
    if deed == "ask":
        a.open(f"/surveys/{other.id}/house").submit("form.actions", f"/surveys/{other.id}/erase-personal").sync()
        held = office.client("administrator").visit("/held")
        held.submit("main form", accept="yes", id=held.one("[name=id]").get("value"))
    else:
        getattr(maintenance, deed)(office.store if deed == "erase" else office.exchange, kept.house.id, login="")
    for store in (office.store, a.sync().store):
        assert [dict(each.details) for each in store.private.entries() if each.details] == []


def test_two_that_are_two_lose_their_flag_until_a_third_looks_like_them(a, office, reviewer):
    one, two = (add_survey(a.store, address="5号", note=note).house for note in "ab")
    a.sync()
    compare = f"/houses/{one.id}/compare?other={two.number}"
    reviewer.visit(compare).submit("#apart")
    assert houses(reviewer) == [("5号", False, False)] * 2
    three = add_survey(a.store, address="5号").house
    a.sync()
    assert houses(reviewer) == [("5号", False, True)] * 3
    merge(reviewer, one, three)
    assert houses(reviewer) == [("5号", False, False)] * 2
    reviewer.visit(compare).submit("#apart")
    assert houses(reviewer) == [("5号", False, True)] * 2


def test_no_merge_crosses_a_village_or_the_reviewer_s_areas(office, reviewer):
    phone = office.join()
    east, west = (add_survey(phone.store, area=area).house for area in (EAST, WEST))
    office.sync(phone)
    assert merge(reviewer, east, west).status == 400
    local = office.client("reviewer", [EAST])
    assert local.get(f"/houses/{east.id}/compare?other={west.number}").status_code == 400
    assert {
        local.post(f"/houses/{east.id}/{deed}", data={"other": west.id}).status_code for deed in ("merge", "apart")
    } == {404}
    assert reviewer.post(f"/houses/{east.id}/merge", data={"other": east.id}).status_code == 400
