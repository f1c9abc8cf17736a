"""Lintels (8.3.13, 9.3.4, 10.3.3), footings and roofs, on each limit and just past it."""

import pytest

from rules.wenchuan_2008 import STANDARD
from tests.rules.designs import drawn
from tests.rules.edges import answered, edges, found, rows

THICKNESS, OPENINGS = "wall.thickness_mm", "wall.openings"
MET_THEN_MISSED = ("met", "not_met")


def lintels(material, thickness=240, bars=2, diameter=6, above=1):
    made = {"lintel.kind": "reinforced", "lintel.bars": bars, "lintel.bar_mm": diameter, "lintel.wall_above_m": above}
    return made | {"wall.material": material, THICKNESS: thickness, OPENINGS: "1x1"}


ADOBE_FRAME = {"wall.material": "adobe", "lintel.kind": "plank", "lintel.plank_depth_mm": 35, OPENINGS: "1x1"}
WEAK_WALLS = {"wall.mortar_mpa": 1, "footing.brick_mpa": 15}
FOOTING = {"footing.width_mm": 240, "footing.step_width_mm": "none"}


@edges(
    ("8.3.13-1", "timber", lintels("fired_solid"), OPENINGS, {"1.8x1": "met", "1.801x1": "unknown"}),
    ("8.3.13-1", "timber", lintels("fired_solid"), THICKNESS, {240: "met", 241: "not_met"}),
    ("8.3.13-1", "timber", lintels("fired_solid", bars=3), THICKNESS, {490: "met", 491: "unknown"}),
    ("8.3.13-2", "timber", lintels("fine_stone", bars=3), THICKNESS, {400: "met", 401: "unknown"}),
    ("10.3.3-1", "stone", lintels("fine_stone", bars=4), OPENINGS, {"1.8x1": "met", "1.801x1": "unknown"}),
    ("10.3.3-1", "stone", lintels("fine_stone", bars=4, above=0.3), OPENINGS, {"1.5x1": "met", "1.501x1": "not_met"}),
    ("8.3.13-3", "timber", ADOBE_FRAME, THICKNESS, {700: "met", 701: "unknown"}),
    ("9.3.4-1", "earth", {"lintel.plank_depth_mm": 74, OPENINGS: "none"}, OPENINGS + "@1-back", {"1x1": "not_met"}),
    ("9.3.4-1", "earth", {"lintel.plank_depth_mm": 74}, OPENINGS, {"none": "not_applicable"}),
    (
        "6.2.4-1",
        "earth",
        WEAK_WALLS | {"footing.material": "brick"},
        "footing.mortar_mpa",
        {2.5: "met", 2.49: "not_met"},
    ),
    ("6.2.3-1(1)", "stone", FOOTING | {THICKNESS: 400}, "footing.wall_mm", {240: "met", 241: "conflict"}),
    ("7.3.8-2", "brick", {THICKNESS: 370}, "roof.pad_width_mm", {300: "met", 299: "advisory"}),
    ("9.2.1-1", "earth", {"site.intensity": "8"}, "storey.height_m", {3.3: "met", 3.301: "not_met"}),
    ("9.2.1-1", "earth", {"house.eaves_height_m": 3}, "storey.height_m", {3: "not_applicable", 3.001: "met"}),
    ("9.2.6", "earth", {"plan.depth_m": 10}, "roof.rise_m", {2.88675: "met", 2.887: "advisory"}),  # 5 tan 30°
)
def test_designs(clause, house, changes, key, given, expected):
    about = (
        "lintel.bars"
        if "lintel.bars" in changes
        else "lintel.plank_depth_mm"
        if "lintel.plank_depth_mm" in changes
        else key
    )
    assert found(STANDARD, answered(STANDARD, drawn(house), changes, {key: given}), clause, about) == expected


# Design, clause, wall thickness; a plank's depth and the number of poles, for an opening of 1.2 m. Between two rows,
# the depth is the thinner wall's and the poles are the thicker wall's.
BETWEEN_ROWS = """
timber 8.3.13-3  239 35 5
timber 8.3.13-3  240 35 5
timber 8.3.13-3  241 35 8
timber 8.3.13-3  370 35 8
timber 8.3.13-3  371 35 10
timber 8.3.13-3  500 35 10
timber 8.3.13-3  501 35 12
earth  9.3.4-1   250 90 2
earth  9.3.4-1   251 90 3
earth  9.3.4-1   369 90 3
earth  9.3.4-1   370 75 3
earth  9.3.4-1   371 75 5
earth  9.3.4-1   499 75 5
earth  9.3.4-1   500 65 5
earth  9.3.4-1   501 65 8
earth  9.3.4-1   699 65 8
earth  9.3.4-1   700 60 8"""


@pytest.mark.parametrize("row", rows(BETWEEN_ROWS), ids=" ".join)
def test_timber_lintels_between_the_printed_walls(row):
    house, clause, thickness, depth, poles = row
    walls = {"wall.material": "adobe", THICKNESS: thickness, OPENINGS: "1.2x1", "lintel.pole_mm": 200}
    for kind, key, least in (("plank", "lintel.plank_depth_mm", int(depth)), ("poles", "lintel.poles", int(poles))):
        for given, expected in zip((least, least - 1), MET_THEN_MISSED, strict=True):
            answers = answered(STANDARD, drawn(house), walls, {"lintel.kind": kind, key: given})
            assert found(STANDARD, answers, clause, key) == expected


def test_poles_over_a_wall_thicker_than_the_table_are_unknown():
    poles = {"lintel.kind": "poles", "lintel.poles": 12, "lintel.pole_mm": 200, THICKNESS: 701}
    assert found(STANDARD, answered(STANDARD, drawn("earth"), poles), "9.3.4-1", "lintel.poles") == "unknown"
