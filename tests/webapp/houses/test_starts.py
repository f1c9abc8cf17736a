"""Starting from a local type or from the neighbour's house."""

import pytest

from rules.engine import Reason
from webapp.houses.local_types import TYPES
from webapp.records import houses, saving


def on_the_roster(tab, address, township="某镇"):
    id = f"{len(tab.store.summaries.search()):032x}"
    place = {"township": township, "village": "虚构村", "address": address, "householder": "示例户主"}
    houses.describe(tab.store, id, place, author="office")
    saving.record(tab.store, id, {"house": id, "standard": "liaoning-2021"}, author="office", action="import")
    return id


@pytest.mark.parametrize("type", TYPES)
def test_a_type_offers_layout_and_materials_and_never_condition_mortar_or_the_plan_s_sizes(tab, type):
    tab.start(type=type)
    offered = {key: given for key, given in tab.stored().items() if not key.startswith(("capacity.", "limits."))}
    standard, ids = tab.survey.standard, {key.partition("@")[0] for key in offered}
    assert {each["unconfirmed"] for each in offered.values()} == {"type"}
    assert not [key for key in offered if "_mpa" in key]
    assert [id for id in ids if not standard.topic_of[standard.facts[id]].copyable] == []
    assert ids.isdisjoint(("bay.width_m", "plan.depth_m", "storey.height_m", "house.eaves_height_m"))
    tab.choose("site.province", "liaoning").choose("site.intensity", "7").go("sections/plan")
    tab.enter("bay.width_m@0-all", "3.2").enter("plan.depth_m", "6")
    assert [gap for gap in tab.survey.assessment.missing if gap.reason is Reason.CONFLICT] == []
    assert tab.conclusion() == "incomplete"


def test_offered_openings_stay_in_their_bays_and_measured_ones_never_move(tab):
    tab.start(type="flat").go("sections/plan").enter("bay.width_m@1", "4.3")
    assert tab.survey.given["wall.openings@1-front"]["value"] == "1.5x1.5@1.4; 1x2.1@5.45; 1.5x1.5@8.5"
    tab.choose("plan.bays", "2")
    assert tab.survey.given["wall.openings@1-front"] == {"value": "1.5x1.5@1.4; 1x2.1@5.45", "unconfirmed": "type"}
    tab.go("sections/walls").submit("#page-confirm").go("sections/plan").enter("bay.width_m@1", "3.6")
    assert tab.survey.given["wall.openings@1-front"] == "1.5x1.5@1.4; 1x2.1@5.45"


@pytest.mark.parametrize("button", ["[name=like]", "[value=adobe]"])
def test_the_choice_outlives_a_form_error_which_heads_the_form(tab, button):
    tab.load().open("/houses/new")
    pressed = tab.one(f"main button{button}")
    tab.submit("main form", address="No. 2", latitude="123", **{pressed.get("name"): pressed.get("value")})
    assert (tab.status, bool(tab.text("#refused"))) == (422, True)
    tab.submit("main form", latitude="")
    assert tab.survey.given["plan.bays"]["value"] == 3


def test_a_roster_s_address_starts_that_house_however_it_is_spaced(tab):
    twelve = on_the_roster(tab, "一组 12号")
    on_the_roster(tab, "一组 112号")
    on_the_roster(tab, "一组 12号", township="别的镇")
    tab.load().follow("#neighbour")
    again = tab.another()
    for each in (tab, again):
        each.submit("main form", township="某镇", village="虚构村", address="一组12", built="1990")
    assert (tab.survey_id, again.survey_id, tab.store.summaries.count()) == (twelve, twelve, 4)
    assert (tab.survey.house.personal["householder"], tab.survey.house.built) == ("示例户主", "1990")
    assert tab.survey.given["plan.depth_m"] == {"value": 6.3, "unconfirmed": "copied"}


@pytest.mark.parametrize("button, material", [("[name=like]", "fired_solid"), ("[value=adobe]", "adobe")])
def test_a_visit_starts_from_the_neighbour_or_a_type(tab, button, material):
    tab.load(date="2026-05-01").open(f"/surveys/{on_the_roster(tab, '一组 12号')}/").press("#visit", button)
    assert tab.survey.given["wall.material@1-left"]["value"] == material


def test_a_surveyed_address_is_warned_of_and_found_however_it_is_spaced(tab):
    tab.start("一组 12号", village="东沟村").start("一组12号", village="东沟村")
    assert "Another survey has this address" in tab.text()
    assert len(tab.open("/?q=东沟村一组12").all(".houses > li")) == 2
