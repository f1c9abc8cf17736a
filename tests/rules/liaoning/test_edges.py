"""Liaoning's limits on the line and just past it, and the cross-checks between answers."""

from functools import cache

import pytest

from rules.engine import read_answers
from rules.examples.builder import layout
from rules.facts.plan import STOREYS
from rules.liaoning_2021 import STANDARD, stand_in, traditional
from rules.liaoning_2021.ch07_earth import GRAVE_DEFECTS
from tests.rules.edges import answered, edges, found, value
from tests.rules.houses import brick, changed, earth, stone, survey, timber
from tests.rules.items import VOUCHED


@cache
def sound(house):
    return read_answers(STANDARD, changed(house))


BACK, LEFT = "wall.openings@1-back", "wall.openings@1-left"
# 9 m by 6 m and 3 m high, with cross walls that bear and one door.
BOX = layout([3, 3, 3], 6, [3], 3) | {"site.intensity": "7", "capacity.method": "calculation", "wall.openings": "none"}
BOX |= {"wall.openings@1-front": "1x2", "pier.bearing_m": "none", "pier.non_bearing_m": "none"}
BOX |= {"pier.bearing_end_m": 1, "pier.non_bearing_end_m": 1, "wall.bearing": False}
BOX |= {f"wall.bearing@1-{place}": True for place in ("left", "x1", "x2", "right")}
FRAMED = BOX | {f"wall.bearing@1-{place}": False for place in ("left", "x1", "x2", "right")}
NO_ENDS = {"pier.bearing_end_m": 0, "pier.non_bearing_end_m": 0}
FINE, QUERIED = False, True


@edges(
    ("2.0.5-2", brick, BOX | NO_ENDS, BACK, {"8.999x1": FINE, "9x1": QUERIED}),
    ("2.0.5-2", brick, BOX, "wall.openings@1-x1", {"5.999x1": FINE, "6x1": QUERIED}),
    ("2.0.5-2", brick, BOX, BACK, {"1x3": FINE, "1x3.001": QUERIED}),
    ("2.0.5-2", brick, BOX, "wall.openings@1-front", {"1x2": FINE, "none": QUERIED}),
    ("4.2.12", brick, BOX, LEFT, {"1x1": FINE, "1x1*2": QUERIED}),
    ("4.2.12", brick, BOX | {"pier.bearing_end_m": "none"}, LEFT, {"none": FINE, "1x1": QUERIED}),
    ("4.2.12", brick, BOX, "pier.non_bearing_end_m", {1: FINE, "none": QUERIED}),
    ("4.2.12", brick, BOX | {"pier.non_bearing_end_m": "none", "wall.bearing@1-front": True}, BACK, {"none": FINE}),
    ("5.2.13", timber, FRAMED, BACK, {"1x1": FINE, "1x1*2": QUERIED}),
    ("2.0.5-2", timber, FRAMED, BACK, {"1x1": FINE, "1x1*2": QUERIED}),
    # Openings, ends and piers may add up to the length between centre lines and 0.7 m more.
    ("4.2.12", brick, BOX, BACK, {"7.7x1": FINE, "7.701x1": QUERIED}),
    ("4.2.12", brick, BOX | {"pier.bearing_m": 1.7}, LEFT, {"1.5x1*2": FINE, "1.501x1*2": QUERIED, "4.7x1": FINE}),
    ("4.2.12", brick, BOX | {"pier.non_bearing_end_m": 5, "wall.bearing@1-front": True}, BACK, {"none": FINE}),
    (
        "4.2.12",
        brick,
        BOX | {"plan.shape": "inner_long_wall"},
        "plan.inner_wall_from_front_m",
        {5.999: FINE, 6: QUERIED},
    ),
    ("7.2.4-4", earth, {"adobe.thickest_bed_mm": 15}, "adobe.thinnest_bed_mm", {15: FINE, 15.1: QUERIED}),
    ("7.2.3-1", earth, {}, "foundation.crack_mm", {5: FINE, 5.001: QUERIED}),
    ("7.2.3-1", earth, {"foundation.crack_mm": 6}, "wall.crack_mm@1-back", {5.001: FINE, 5: QUERIED}),
)
def test_answers_that_cannot_all_be_true(clause, house, changes, key, given, expected):
    answers = answered(STANDARD, sound(house), changes, {key: given})
    assert (found(STANDARD, answers, clause) == "conflict") is expected


SLOPE = {"plan.depth_m": 10, "roof.form": "double", "roof.covering": "flat_tile"}
RUBBLE = {"wall.material": "flat_rubble", "wall.bearing": True}


@edges(
    ("6.2.2-4", stone, RUBBLE, "wall.thickness_mm", {400: "met", 399: "advisory"}),
    ("6.2.2-4", stone, RUBBLE | {"wall.material": "fine_stone"}, "wall.thickness_mm", {240: "met", 239: "advisory"}),
    ("7.2.2", earth, {"wall.thickness_mm": 400}, "wall.thickness_mm@1-left", {400: "met", 399: "advisory"}),
    ("7.2.2", earth, {"wall.thickness_mm": 400}, "wall.thickness_mm@1-x1", {250: "met", 249: "advisory"}),
    ("7.2.7-3", earth, SLOPE, "roof.rise_m", {2.88675: "met", 2.887: "advisory"}),  # 5 tan 30° = 2.886751
    # The storeys count, where they add up to more than the eaves.
    (
        "7.2.1",
        earth,
        {"site.intensity": "8", "house.eaves_height_m": 3},
        "storey.height_m",
        {3.3: "met", 3.301: "not_met"},
    ),
)
def test_limits(clause, house, changes, key, given, expected):
    answers = answered(STANDARD, sound(house), changes, {key: given})
    assert found(STANDARD, answers, clause, key if clause != "7.2.1" else "house.eaves_height_m") == expected


@pytest.mark.parametrize(("thickness", "spacing"), [(240, 3), (239, 6)])
def test_a_thin_cross_wall_does_not_shorten_the_spacing(thickness, spacing):
    house = answered(STANDARD, sound(brick), BOX, {"wall.thickness_mm@1-x1": thickness})
    assert value(stand_in.MASONRY.largest_spacing, house, STOREYS, "1") == spacing


def test_only_an_upper_wall_needs_one_below():
    house = answered(STANDARD, layout([3, 3], 6, [3, 3], 6), {"wall.material": "adobe"})
    kind = traditional.CONTINUOUS.each
    assert [value(traditional.CONTINUOUS.when, house, kind, wall) for wall in ("1-x1", "2-x1")] == [False, True]


@pytest.mark.parametrize(("bearing", "grave"), [(10, True), (11, False)])
def test_five_worn_walls_are_grave_as_half_of_those_that_bear(bearing, grave):
    places = ["left", *(f"x{n}" for n in range(1, 10)), "right"]
    walls = {"wall.thickness_mm": 400, "wall.loss_mm": "none", "wall.bearing": False}
    walls |= {f"wall.bearing@1-{place}": True for place in places[:bearing]}
    walls |= {f"wall.loss_mm@1-{place}": 100 for place in places[:5]}
    defect = next(defect for clause, defect, _ in GRAVE_DEFECTS if clause == "7.2.18-3")
    assert value(defect, answered(STANDARD, layout([3] * 10, 6, [3], 3), walls)) is grave


@pytest.mark.parametrize(("intensity", "told"), [("6", False), ("7", False), ("8(0.30g)", True)])
def test_the_report_says_when_only_an_engineer_passes_the_capacity(intensity, told):
    assessed = survey(brick, BOX, VOUCHED, {"site.intensity": intensity, "wall.mortar_mpa": 1})
    assert any("only on the engineer's check" in note.says.en for note in assessed.notes) is told


def test_an_engineers_check_puts_no_question_of_the_other_methods():
    assessed = survey(brick, VOUCHED, {"site.intensity": "8", "roof.bed_mm": None, "roof.covering": None})
    assert not any(key.startswith(("roof.bed_mm", "roof.covering")) for key in assessed.asked)
