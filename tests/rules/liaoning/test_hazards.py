"""Dangerous houses that a literal reading of one chapter would pass, or treat too mildly."""

import pytest

from tests.rules.houses import (
    MET,
    NOT_MET,
    UNKNOWN,
    USUAL,
    brick,
    brick_two_storeys,
    built_of,
    changed,
    earth,
    layout,
    missed,
    mixed,
    outcome,
    stone,
    survey,
    timber,
)

AT_6 = {"site.intensity": "6"}
SLAB = {"roof.frame": "cast", "roof.form": "flat", "roof.slab_mm": 100, "roof.covering": "felt", "wall.mortar_mpa": 5}


def on(fact, value, *places):
    return {f"wall.{fact}@{place if '-' in place else '1-' + place}": value for place in places}


TRUSSES = (
    {"roof.frame": "truss", "roof.beam_bearing_mm": 240, "pier.bearing_m": 1.8, "pier.bearing_end_m": 1.05}
    | on("bearing", False, "left", "x1", "x2", "right")
    | on("bearing", True, "front", "back")
)
COBBLES = on("material", "random_rubble", "front", "back") | on("thickness_mm", 400, "front", "back")
DRESSED = {"wall.material": "fine_stone", "stone.width_mm": 240, "stone.height_mm": 220, "stone.length_mm": 550}
LOOSE_PURLINS = {"roof.purlin_joint": "loose", "roof.purlin_bearing_mm": 120}


def rulings(found):
    return {ruling.id for ruling in found.rulings}


def test_a_wall_under_a_bearing_wall_cannot_be_called_non_bearing():
    house = USUAL | layout([3.6, 3.3, 3.6], 6, [3, 3], 6.3) | {"house.system": "masonry", "floor.kind": "timber"}
    house |= {"floor.joist_joint": "spliced", "floor.joist_bearing_mm": 120, "floor.beam_bearing_mm": "none"}
    house = built_of(house, "fired_solid", 240, 240, 5, None) | TRUSSES | on("bearing", True, "2-front", "2-back")
    house |= on("bearing", True, "left", "x1", "x2", "right")
    assert survey(house).conclusion.id == "meets"
    weak = on("unit_mpa", 5, "front", "back")
    assert survey(house, weak).conclusion.id == "strengthen"
    assert survey(house, weak, on("bearing", False, "front", "back")).conclusion.id == "strengthen"
    assert survey(house, on("bearing", False, "front", "back")).conclusion.id == "incomplete"


@pytest.mark.parametrize(
    "house, before, defect, expected",
    [
        (mixed, DRESSED, {"wall.laying": "poor"}, "strengthen"),
        (mixed, DRESSED, {"wall.decay": "severe"}, "strengthen"),
        (mixed, {}, COBBLES, "strengthen"),
        (mixed, {}, {"wall.material": "concrete_block"}, "strengthen"),
        (timber, {}, {"frame.walls_outside_posts": False}, "strengthen"),
        (brick, {}, LOOSE_PURLINS, "strengthen"),
        (stone, {}, LOOSE_PURLINS, "strengthen"),
        (earth, {}, LOOSE_PURLINS, "strengthen"),
        (brick_two_storeys, AT_6, {"wall.present@1-x1": False}, "strengthen"),
        (brick, AT_6, COBBLES, "repair"),
        (brick, AT_6, {"wall.thickness_mm": 120}, "strengthen"),
        (brick, AT_6, on("thickness_mm", 239, "front"), "repair"),
        (stone, AT_6, on("thickness_mm", 399, "left"), "strengthen"),
        (earth, on("thickness_mm", 250, "front"), on("thickness_mm", 249, "front"), "repair"),
        (earth, on("thickness_mm", 250, "x1"), on("thickness_mm", 249, "x1"), "strengthen"),
        (brick, AT_6 | TRUSSES | on("mortar_mpa", 0.4, "left"), on("mortar_mpa", 0, "left"), "strengthen"),
        (brick, SLAB, on("leaning", True, "front"), "strengthen"),
        (brick, SLAB | AT_6, on("leaning", True, "left", "right", "front"), "strengthen"),
        (
            brick,
            TRUSSES | {"wall.mortar_mpa": 10, "pier.bearing_m": 0.8, "pier.bearing_end_m": 0.8},
            on("openings", "1.4x1.5*5", "front"),  # 7 m of openings, 4 piers and 2 ends make 11.8 m in 10.5
            "incomplete",
        ),
    ],
)
def test_one_defect_stops_a_sound_house_from_meeting(house, before, defect, expected):
    assert survey(house, before).conclusion.id == "meets"
    assert survey(house, before, defect).conclusion.id == expected


@pytest.mark.parametrize("house", [brick, timber, stone, earth])
def test_a_badly_rotten_main_timber_is_urgent_in_every_kind_of_house(house):
    found = survey(house, timber__rot="severe")
    assert (found.conclusion.id, found.urgent, "Q55" in rulings(found)) == ("strengthen", True, True)
    found = survey(house, timber__rot="local")
    assert (found.conclusion.id, found.urgent) == ("repair", False)


@pytest.mark.parametrize("place", ["left", "front"])
@pytest.mark.parametrize("lost, expected", [(99, ("repair", False)), (100, ("strengthen", True))])
def test_an_earth_wall_of_400_mm_is_urgent_once_a_quarter_is_gone(place, lost, expected):
    found = survey(earth, on("loss_mm", lost, place))
    assert (found.conclusion.id, found.urgent) == expected


@pytest.mark.parametrize(
    "answers, expected",
    [
        ({}, MET),
        ({"site.soil": "soft"}, UNKNOWN),
        ({"foundation.settlement": "serious"}, UNKNOWN),
        ({"site.soil": "soft", "engineer.site_adequate": False}, NOT_MET),
    ],
)
def test_ordinary_ground_at_8_is_appraised(answers, expected):
    found = survey(brick, {"site.intensity": "8", "site.ground": "ordinary"}, answers)
    assert outcome(found, "3.0.1") is expected


def test_an_ordinary_brick_house_is_asked_nothing_for_these():
    found = survey(changed(brick, AT_6, {"site.ground": "ordinary"}))
    assert not missed(found)
    assert not {key for key in found.asked if key.startswith(("wall.loss", "wall.laying", "engineer.", "stone."))}
    assert not {"wall.unit_mpa@1-front", "wall.unit_mpa@1-back"} & set(found.unanswered)


def test_a_size_that_must_not_be_reached_is_shown_with_the_limit_that_would_pass():
    found = survey(brick, {"wall.crack_mm@1-back": 8})
    missed = [each for each in found.findings if each.outcome is NOT_MET]
    lines = {
        (line.value.en, line.limit.en, line.holds, line.margin)
        for each in missed
        for line in found.working(each)
        if line.limit and line.value.en == "8 mm"
    }
    assert {line[:3] for line in lines} == {("8 mm", "≤ 5 mm", False)}
    assert {line[3] for line in lines} <= {-3, None}
