"""A day's visits, from the office's assigning to what the surveyor finds at the door."""

from datetime import timedelta
from urllib.parse import urlencode

import pytest

from tests.webapp.office.site import EAST, WEST
from webapp import dates
from webapp.office.devices import enrolment

VILLAGE = "/villages?county={}&township={}&village={}".format(*EAST)
ROSTER = "组,门牌号,户主\n十组,1号,甲某\n二组,10号,乙某\n二组,9号,丙某\n三组,1号,丁某"


def day(offset):
    return (dates.now() + timedelta(days=offset)).date().isoformat()


def visits(laptop, within="#today", url="/"):
    return [" ".join("".join(each.itertext()).split()) for each in laptop.open(url).all(f"{within} li a > span")]


@pytest.fixture
def village(reviewer, a):
    reviewer.post("/roster", data={"pasted": ROSTER, "confirm": "yes", **EAST._asdict()})

    def assign(group, **more):
        return reviewer.visit(VILLAGE).submit("main form", group=group, **{"surveyor": "Surveyor A"} | more)

    return assign


def test_a_group_is_given_for_some_days_and_the_phone_lists_its_doors_in_order(a, b, village, office):
    assert "Houses assigned: 3" in village(["二组", "十组"], first=day(-1), last=day(2)).text()
    village("三组", first=day(1))
    assert visits(a.sync()) == ["东村 二组 9号 丙某", "东村 二组 10号 乙某", "东村 十组 1号 甲某"]
    assert visits(a, "#later", "/today") == ["东村 三组 1号 丁某"] and visits(b.sync()) == []
    assert village("三组", first=day(1), last=day(0)).status == 400
    office.exchange.devices.grant(token := a.syncer.device.link.token, enrolment.grants([WEST], True))
    enrolment.tell(office.exchange, token)
    assert visits(a.sync()) == a.listed("visit") == []


def test_a_device_without_the_right_lists_no_names(new_laptop, village, office, link):
    laptop = new_laptop("Surveyor C", joined=False)
    village("三组", surveyor="Surveyor C")
    code = office.exchange.devices.invite("No right", enrolment.grants([EAST], False))
    laptop.join(f"https://app.example/#/sync?{urlencode({'office': link.address, 'code': code})}")
    assert visits(laptop) == ["东村 三组 1号"]


def test_a_call_with_no_survey_reaches_the_office_and_leaves_the_house_unvisited(a, village, reviewer, monkeypatch):
    village(["二组", "十组"])
    a.sync()
    for outcome in ("away", "refused"):
        a.open(a.open("/").all("#today li a")[0].get("href")).submit("#call", outcome=outcome)
    assert visits(a.sync()) == ["东村 十组 1号 甲某"] and len(visits(a, "#called", "/today")) == 2
    assert all(each in reviewer.visit(VILLAGE).text() for each in ("Nobody at home", "Entry refused"))
    found = {
        each["address"]: (each["status"], each["not_entered"]) for each in reviewer.get("/api/v1/houses").json["items"]
    }
    assert (found["二组 9号"], found["二组 10号"]) == (("unvisited", "away"), ("unvisited", "refused"))
    monkeypatch.setattr(dates, "today", lambda: day(1))
    assert visits(a) == ["东村 二组 9号 丙某", "东村 十组 1号 甲某"]


def test_only_someone_whose_device_gets_the_village_is_offered(office, reviewer, village):
    office.join([EAST], name="东边")
    office.join([WEST], name="西边")
    office.exchange.devices.revoke(office.join([EAST], name="已停用").link.token)
    offered = {each.get("value") for each in reviewer.visit(VILLAGE).all("#surveyors option")}
    assert "东边" in offered and not offered & {"西边", "已停用", reviewer.user.name}
    assert "cannot receive" in village("三组", surveyor="西边").text() and "西边" not in reviewer.visit(VILLAGE).text()
    assert "No device here is named" in village("三组", surveyor="新人").text()
