"""An urgent house stays in view until its people have moved out."""

from tests.webapp.office.site import EAST, WEST, add_survey, on_both

DANGER = "brick-landslide-relocate"


def waiting(client, url="/evacuations"):
    return sorted(each.text.split()[-1] for each in client.visit(url).all("main td a") if "号" in each.text)


@on_both
def test_it_leaves_the_list_only_when_people_have_moved_out(office, phone, reviewer, reader):
    house = add_survey(phone.store, DANGER, householder="甲某").house
    add_survey(phone.store, DANGER, WEST, "2号")
    add_survey(phone.store, address="3号")
    office.sync(phone)
    assert waiting(reviewer) == ["1号", "2号"] and waiting(office.client("reviewer", [EAST])) == ["1号"]
    assert "not left: 2" in reviewer.visit("/").text("#untold")
    assert "甲某" in reviewer.visit("/evacuations").text() and "甲某" not in reader.visit("/evacuations").text()

    def record(**typed):
        return reviewer.visit(f"/houses/{house.id}/evacuation").submit("#evacuation", **{"told": "family"} | typed)

    assert {record(**bad).status for bad in ({"told": []}, {"people": "x"}, {"date": "2999-01-01"})} == {422}
    for _ in range(2):
        assert "They refuse" in record(people="refusing", teller="小王").text()
    record(people="out")
    assert (waiting(reviewer), waiting(reviewer, "/evacuations?cleared=1")) == (["2号"], ["1号"])
    assert "1号" not in reviewer.visit("/").text("#untold")
    page = reader.visit(f"/houses/{house.id}")
    assert page.text("#told").count("小王 told: Family") == 1 and "Urgent" in page.text("#standing")
    record(people="staying")
    assert waiting(reviewer) == ["1号", "2号"]
