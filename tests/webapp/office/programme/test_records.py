"""The programme where it meets merged records, erasures, addresses and the audit trail."""

import pytest

from tests.webapp.office import county
from tests.webapp.office.programme import year
from tests.webapp.office.programme.year import enter, freeze, ids, set_terms
from tests.webapp.office.site import add_survey
from webapp.office import maintenance


def merge(client, kept, other):
    return client.visit(f"/houses/{kept.id}/compare?other={other.number}").submit("#keep-1")


@pytest.mark.parametrize("how", ["excluded", "withdrawn"])
def test_a_house_that_was_left_out_stays_out_when_its_record_is_merged_away(office, reviewer, phone, how):
    left_out = add_survey(phone.store, address="1号").house
    office.sync(phone)
    office.work()
    assert ids(set_terms(reviewer, **{"strengthen:": "500"})) == [left_out.id]
    if how == "excluded":
        enter(reviewer, left_out.id, "override", kind="exclude", reason="Declined")
    else:
        freeze(reviewer)
        enter(reviewer, left_out.id, "withdraw", reason="Declined")
    kept = add_survey(phone.store, address="村口").house
    office.sync(phone)
    merge(reviewer, kept, left_out)
    office.work()
    assert ids(reviewer.visit("/funding")) == []
    reviewer.visit(f"/houses/{kept.id}").submit(".unmerge")
    assert ids(reviewer.visit("/funding")) == [kept.id]


def test_a_late_record_does_not_give_an_erased_household_its_name_back(office, reviewer, phone):
    erased = add_survey(phone.store, householder="甲某").house
    office.sync(phone)
    maintenance.erase(office.store, erased.id, login="")
    late = add_survey(phone.store, householder="甲某", note="Late").house
    office.sync(phone)
    for pair in ((erased, late), (late, erased)):
        assert f"record {late.number} still holds some" in merge(reviewer, *pair).text(".mistake")
    maintenance.erase(office.store, late.id, login="")
    assert merge(reviewer, late, erased).status == 200


def test_the_public_list_goes_from_door_to_door(office, reviewer):
    year.fill(office)
    doors = {"slope": "一组 10号", "poor": "二组 1号", "plain": "一组 9号"}
    for id, address in doors.items():
        county.house(office.store, id, address=address)
    office.work()
    set_terms(reviewer)
    text = freeze(reviewer).follow("#posting").text()
    assert sorted(doors.values(), key=text.index) == ["一组 9号", "一组 10号", "二组 1号"]


def test_a_households_pages_and_the_audit_of_exports_read_well_in_chinese(office, admin):
    year.fill(office)
    assert admin.visit("/houses/earth/ledger").text().count("低保户") == 1
    assert "建议拆除" in admin.visit("/houses/earth/file", headers={"Accept-Language": "zh"}).text("#standing")
    set_terms(admin)
    freeze(admin)
    for url in ("/ledger", "/ledger/return", "/ledger/materials"):
        assert admin.get(f"{url}?form=xlsx").status_code == 200
    admin.environ_base["HTTP_ACCEPT_LANGUAGE"] = "zh"
    text = admin.visit("/audit?action=export").text("tbody")
    assert all(each in text for each in ("改造台账", "改造进度报表", "分村材料汇总"))
