"""Wenchuan on the line and just past it: the edges of the lintel tables, site work and the sizes of repairs."""

import pytest

from rules.wenchuan_2008 import STANDARD
from rules.wenchuan_2008.works.repair import work_list
from tests.rules.designs import drawn
from tests.rules.edges import answered, edges, found, rows
from tests.rules.works import answers_of, survey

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


def shimmed(dressing):
    return {"stone.shims": True, "stone.dressing": dressing}


JOINT = "works.dressed_joint_mm"
LAPPED = {"works.through_stone_length_mm": 300, "works.through_stone_lap_mm": 150}


@edges(
    ("10.4.1-3", "dressed", shimmed("fine"), JOINT, {5: "met", 5.1: "advisory"}),
    ("10.4.1-3", "dressed", shimmed("semi_fine"), JOINT, {10: "met", 10.1: "advisory"}),
    ("10.4.1-3", "dressed", shimmed("rough"), JOINT, {30: "met", 30.1: "advisory"}),
    ("10.4.3-4", "rubble", LAPPED, THICKNESS, {401: "met", 400: "not_met"}),
    (
        "7.4.1-2",
        "brick",
        {"works.brick_thickest_joint_mm": 10},
        "works.brick_thinnest_joint_mm",
        {10: "met", 11: "conflict"},
    ),
    ("9.4.4-6", "adobe", {"adobe.thickest_bed_mm": 15}, "adobe.thinnest_bed_mm", {15: "met", 16: "conflict"}),
)
def test_site_work(clause, house, changes, key, given, expected):
    answers = answered(STANDARD, answers_of("supervision", house), changes, {key: given})
    assert found(STANDARD, answers, clause, key) == expected


@pytest.mark.parametrize(("what", "most"), [("gradient", 3), ("crossfall", 2)])
def test_a_road_may_have_one_slope_throughout(what, most):
    for least, queried in ((most, False), (most + 0.1, True)):
        slopes = {f"village.least_{what}_percent": least, f"village.greatest_{what}_percent": most}
        assert (found(STANDARD, answers_of("village", None, slopes), "11.1.5") == "conflict") is queried


CRACK, USUAL = "wall.crack_mm@1-back", "repair.usual_crack_mm@1-back"
LOOSELY_LAID = {"repair.fully_bedded@1-back": False}
LEANING = {USUAL: 5, "wall.leaning@1-back": True}
CHIMNEY = "parts.unanchored_height_mm"


def repairs(house, changes):
    listed = work_list(survey("repair", house, {"repair.worth_strengthening": True} | changes))
    return {work.measure: {size.id: size.value for size in work.sizes} for work in listed}


@pytest.mark.parametrize(
    ("house", "changes", "key", "spared", "needed", "measure"),
    [
        ("brick", LOOSELY_LAID, CRACK, 0.999, 1, "mesh_strip"),
        ("brick", LEANING, CRACK, 4.999, 5, "relay"),
        ("brick", {"site.intensity": "9"}, CHIMNEY, 400, 401, "anchor_or_lower"),
        ("brick", {"site.intensity": "8"}, CHIMNEY, 500, 501, "anchor_or_lower"),
        ("brick", {"bay.width_m@1": 7.8}, "wall.thickness_mm@1-x1", 240, 239, "cross_wall"),
    ],
)
def test_where_a_repair_begins(house, changes, key, spared, needed, measure):
    assert [measure in repairs(house, changes | {key: given}) for given in (spared, needed)] == [False, True]


@pytest.mark.parametrize(
    ("house", "changes", "measure", "sizes"),
    [
        ("brick", {"gable.anchored": False}, "gable_anchors", {"anchor_length_mm": 300}),  # 8.3.5
        ("brick", {"site.intensity": "9", CHIMNEY: 600}, "anchor_or_lower", {"most_height_mm": 400}),  # 5.2.2
        (
            "adobe",
            {"roof.pad": "none"},
            "purlin_pads",
            {"length_mm": 400, "width_mm": 200, "thickness_mm": 60},
        ),  # 9.3.7
        ("dressed", {"repair.span_without_pilaster_m": 5}, "pilasters", {"width_mm": 400, "depth_mm": 200}),  # 10.2.9
    ],
)
def test_the_size_of_a_repair(house, changes, measure, sizes):
    assert sizes.items() <= repairs(house, changes)[measure].items()


@pytest.mark.parametrize(
    ("widest", "usual", "queried"), [(5, 5, False), (5, 5.1, True), (4.999, 5.1, True), (3, 2, False)]
)
def test_most_cracks_are_no_wider_than_the_widest(widest, usual, queried):
    answers = answers_of("repair", "brick", {CRACK: widest, USUAL: usual})
    assert (found(STANDARD, answers, "7.5.2") == "conflict") is queried
