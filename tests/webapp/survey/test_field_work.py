"""The screens as someone in a yard needs them: short, plainly worded, and asking each thing where it comes up."""

import re

from tests.webapp.reports.reading import survey
from tests.webapp.screens import field


def opened(tab):
    return [each.get("id").removeprefix("q-") for each in tab.all(".question[open]")]


def test_what_is_answered_folds_to_its_answer_and_a_mistake_unfolds_it(tab):
    tab.load(without=("plan.depth_m",)).go("sections/plan")
    assert opened(tab) == ["plan.depth_m"]
    assert tab.text('[id="q-storey.height_m"] > summary') == "Storey height 3 m"
    assert "storey.height_m" in opened(tab.enter("storey.height_m@1", "abc"))
    assert "Not met" in tab.enter("storey.height_m@1", "4.4").text('[id="q-storey.height_m"] > summary')


def test_the_wall_page_opens_two_questions_ahead_and_piers_wait_for_the_openings(tab):
    tab.load(
        without=(
            "wall.material",
            "wall.thick",
            "wall.bearing",
            "wall.unit",
            "wall.mortar",
            "mortar",
            "wall.open",
            "pier",
        )
    )
    assert opened(tab.go("sections/walls")) == ["wall.material", "wall.thickness_mm"]
    assert opened(tab.choose("wall.material@0-all", "fired_solid")) == ["wall.thickness_mm", "wall.bearing"]
    assert not tab.all("#topic-piers")
    skipped = opened(tab.choose("wall.openings@1-front", "none"))
    assert {"wall.thickness_mm", "wall.bearing", "mortar.source", "wall.openings"} <= set(skipped)


def test_what_cannot_apply_is_not_asked_but_what_was_found_still_counts():
    stair, ties = "stair.cantilevered", "roof.purlins_tied_down"
    assert stair not in survey().assessment.asked
    assert stair in survey("brick-two-storeys-strengthen").assessment.asked
    assert survey(changes={stair: True}).assessment.conclusion.id == "repair"
    assert ties in survey().assessment.asked
    assert ties not in survey(changes={"ring.roof": "none"}).assessment.asked


def test_an_engineer_s_settings_are_off_the_way_round_the_house(tab):
    assert not tab.load().go("sections/roof").all("#tab-method")
    assert tab.follow("#next").follow("#engineer").all(field("capacity.method"))


def test_the_result_tells_what_is_wrong_by_the_compass_and_keeps_the_clauses_folded(tab):
    tab.client.environ_base["HTTP_ACCEPT_LANGUAGE"] = "zh"
    tab.load("brick-two-storeys-strengthen", changes={"plan.facing": "south"})
    assert tab.all("#problems svg")
    assert re.search("南墙.*抗震能力不足", tab.text(".problems"))
    assert len(tab.all(".finding")) == len(tab.all("#grounds:not([open]) .finding")) > 0


def test_a_change_after_signing_heads_the_result_and_shows_in_the_list(tab):
    tab.load().sign().go("sections/plan").enter("plan.depth_m", "6")
    assert tab.go("result").all("#conclusion + #changed")
    assert "Changed since it was signed" in tab.open("/").text(".houses")


def test_a_device_with_houses_and_no_name_asks_for_one(tab):
    tab.load().go("sections/plan").submit("#introduce", surveyor="Surveyor B").enter("plan.depth_m", "6")
    assert not tab.all("#introduce")
    assert "Surveyor B" in tab.go("history").text(".history li")
