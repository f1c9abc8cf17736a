"""Every limit of DB11/T 1689-2019: on it, just past it and unanswered. Figures are from the printed page."""

import pytest

from rules.examples.heritage import analysed, damaged, listed, old_hall, old_hall_analysed, on
from tests.rules.buildings import BRIDGE, COTTAGE, HOUSE, PAGODA, SCHOOL, SHED, WALL, column, every, judge, parts, worst


def inner_long_walls(building, count):
    """On the ground storey, each built as the outer ones are."""
    ids = [f"1-long-inner{n}" for n in range(count)]
    outer = {key.removesuffix("1-long-a"): value for key, value in building.items() if key.endswith("@1-long-a")}
    walls = {fact + id: value for fact, value in outer.items() for id in ids}
    return (
        building
        | walls
        | {"brick_storey.inner_long_walls@1": count, "brick_wall.listed": building["brick_wall.listed"] + ids}
    )


def seen(base, kind, id, *signs, **facts):
    return base | on(kind, id, seen=list(signs), **facts)


def post(*signs, **facts):
    return seen(SHED, "column", "1-A1", *signs, **facts)


def beam(*signs, **facts):
    return seen(SHED, "beam", "1-A1-B1", *signs, **facts)


def joist(*signs):
    return SHED | listed(
        "joist", {"a": {"seen": list(signs) or "sound", "length_mm": 3600, "seat_mm": 60, "anchored": False}}
    )


def rampart(*signs, **facts):
    return seen(WALL, "rampart", "a", *signs, **facts)


def span(*signs, **facts):
    return seen(BRIDGE, "bridge_span", "1", *signs, **facts)


def part(base, kind, *signs):
    return base | listed("key_part", {"a": damaged(kind, 0) | {"seen": ["damaged", *signs]}})


def leaning(base, kind, height):
    id = {"brick_wall": "1-cross-1", "brick_pier": "1-a"}[kind]
    return seen(base, kind, id, "lean", top_shift_mm=0, storey_shift_mm=0) | {"heritage.height_m": height}


def gauge(*readings, days=("2024-01-31", "2024-02-29", "2024-03-31")):
    return dict(zip(days, readings, strict=True))


SWAYING = old_hall_analysed() | analysed("analysis.drift") | {"heritage.age_years": 500, "analysis.design_alpha": 0.45}
SWAYING |= {"analysis.specially_important": False} | on("level", "1", height_m=6, rare_sway_mm=0, design_sway_mm=0)
STUDIED = SWAYING | analysed("analysis.drift_limits") | {"heritage.age_years": 800}
STUDIED |= {"analysis.rare_drift_one_in": 60, "analysis.design_drift_one_in": 200}
CLASS_IV = {"subsoil.site_class": "iv"}
EXTENT, WALL_TOP, PIER_TOP = (
    "key_part.damaged_extent@a",
    "brick_wall.top_shift_mm@1-cross-1",
    "brick_pier.top_shift_mm@1-a",
)
SPACING, WIDTH = "brick_storey.spacing_m@1", "brick_storey.width_m@1"

LIMITS = [
    ("7.3.2 a)", SHED | {"platform.seen": ["cracks"], "platform.crack_stopping": False}, "platform.crack_mm", 5, 5.01),
    (
        "7.3.2 a)",
        SHED | on("gauge", "a", kind="settlement") | {"gauge.listed": ["a"]},
        "gauge.readings_mm@a",
        gauge(0, 2, 4),
        gauge(0, 2.1, 4.2),
    ),
    (
        "7.3.2 a)",
        SHED | listed("gauge", {"a": {"kind": "settlement_crack"}}),
        "gauge.readings_mm@a",
        gauge(3, 4, 5),
        gauge(3, 4, 5.1),
    ),
    ("7.5.2", part(SHED, "platform"), EXTENT, 10, 10.01),
    ("7.5.2", part(SHED, "platform", "loose"), EXTENT, 0, 0.01),
    ("8.3.2 b)", SHED, "hall.span_on_brick_pier_m", "none", 6),
    ("8.3.2 b)", SHED, "hall.span_on_brick_pier_m", 5.999, 6),
    ("8.3.3 h)", seen(SHED, "joint", "1-A1-J", "pulled", iron_tie=False), "joint.pull_out_mm@1-A1-J", 30, 30.1),
    ("8.3.4 a)", SHED, "hall.lean_in_plane_mm", 24, 24.01),
    ("8.3.4 b)", SHED | {"hall.height_mm": 7000}, "hall.lean_out_of_plane_mm", 20, 20.01),
    ("8.3.4 c)", post("lean"), "column.head_shift_mm@1-A1", 28, 28.01),
    ("8.3.5 a) 1)", post("surface_decay"), "column.decay_depth_mm@1-A1", 19.003, 19.004),  # 180(1 − √0.8)
    ("8.3.5 a) 2)", post("heart_decay"), "column.heart_rot_mm@1-A1", 136.067, 136.068),  # 360/√7
    ("8.3.5 b)", post("crack"), "column.crack_depth_mm@1-A1", 90, 90.1),
    ("8.3.5 c)", post("bow"), "column.bow_mm@1-A1", 42, 42.1),
    ("8.3.5 d)", post("poor_contact"), "column.contact_percent@1-A1", 60, 59.9),
    ("8.3.5 e)", post("offset"), "column.offset_mm@1-A1", 60, 60.1),
    ("8.3.6 a) 1)", beam("surface_decay"), "beam.decay_depth_mm@1-A1-B1", 14.346, 14.347),  # 4t² − 1800t + 25000 = 0
    ("8.3.6 d) 1)", beam("sag"), "beam.sag_mm@1-A1-B1", 37.8, 37.81),
    ("8.3.6 d) 1)", beam("sag", depth_mm=400, length_mm=6300), "beam.sag_mm@1-A1-B1", 42, 42.01),
    ("8.3.6 d) 3)", beam("bow"), "beam.bow_mm@1-A1-B1", 31.5, 31.51),
    ("8.3.7 a) 1)", joist("sag"), "joist.sag_mm@a", 20, 20.1),
    ("8.3.7 a) 2)", joist("bow"), "joist.bow_mm@a", 18, 18.1),
    ("8.3.7 a) 3)", joist(), "joist.seat_mm@a", 60, 59.9),
    ("8.5.2", part(SHED, "joinery"), EXTENT, 15, 15.01),
    ("9.3.2 a)", COTTAGE, SPACING, 9, 9.01),
    ("9.3.2 a)", HOUSE, SPACING, 7, 7.01),
    ("9.3.2 a)", HOUSE, "brick_storey.spacing_m@2", 9, 9.01),
    ("9.3.2 a)", COTTAGE | CLASS_IV, SPACING, 6, 6.01),
    ("9.3.2 a)", HOUSE | CLASS_IV | {"brick_storey.spacing_m@2": 4}, SPACING, 4, 4.01),
    ("9.3.2 b) 2)", COTTAGE, "brickwork.facade_openings_percent", 55, 55.1),
    ("9.3.2 b) 3)", COTTAGE, "brickwork.roof_step_mm", 500, 501),
    ("9.3.2 c)", COTTAGE, "level.height_m@1", 3.6, 3.601),
    ("9.3.3", COTTAGE, "brick_wall.brick_mpa@1-long-a", 7.5, 7.49),
    ("9.3.3", COTTAGE, "brick_wall.mortar_mpa@1-long-a", 1, 0.99),
    ("9.3.3", COTTAGE | listed("brick_pier", {"1-a": {"mortar_mpa": 1}}), "brick_pier.brick_mpa@1-a", 7.5, 7.49),
    ("9.3.3", COTTAGE | listed("brick_pier", {"1-a": {"brick_mpa": 10}}), "brick_pier.mortar_mpa@1-a", 1, 0.99),
    ("9.3.4 a)", COTTAGE, "brickwork.truss_seat_mm", 240, 239.9),
    ("9.3.4 a)", COTTAGE, "brickwork.main_beam_seat_mm", 240, 239.9),
    ("9.3.6 a)", COTTAGE, "brickwork.purlin_seat_mm", 120, 119.9),
    ("9.3.6 b)", COTTAGE, "brickwork.butted_purlin_seat_mm", 60, 59.9),
    ("9.3.7 a)", COTTAGE, "brick_storey.bearing_pier_m@1", 1, 0.999),
    ("9.3.7 a)", COTTAGE, "brick_storey.non_bearing_end_m@1", 0.8, 0.799),
    ("9.3.7 a)", COTTAGE, "brick_storey.inner_corner_m@1", 1.2, 1.199),
    ("9.3.7 a)", COTTAGE, "brick_storey.beam_corner_m@1", 1.5, 1.499),
    ("9.3.8", COTTAGE, SPACING, 7.2, 7.201),
    ("9.3.8", COTTAGE, WIDTH, 7.7, 7.701),
    ("9.3.8", inner_long_walls(COTTAGE, 1), WIDTH, 9, 9.001),
    ("9.3.8", HOUSE, SPACING, 5.16, 5.161),
    ("9.3.8", inner_long_walls(HOUSE, 1), WIDTH, 13.44, 13.441),
    ("9.3.8", inner_long_walls(HOUSE, 2), WIDTH, 17.28, 17.281),
    ("9.3.8", COTTAGE | {f"brick_wall.openings_m@1-long-{n}": 21 for n in "ab"}, WIDTH, 5.5, 5.501),  # 7.7 × 0.5/0.7
    ("9.3.8", COTTAGE | {f"brick_wall.openings_m@1-cross-{n}": 3 for n in "1234"}, SPACING, 4.8, 4.801),
    ("9.3.8", COTTAGE, "brick_wall.thickness_mm@1-long-a", 240, 239),
    ("9.3.9", leaning(COTTAGE, "brick_wall", 7), WALL_TOP, 28, 28.1),
    ("9.3.9", leaning(COTTAGE, "brick_wall", 7.2), WALL_TOP, 24, 24.1),
    ("9.3.9", leaning(HOUSE, "brick_wall", 10), WALL_TOP, 28.571, 28.572),
    ("9.3.9", leaning(HOUSE, "brick_wall", 10.4), WALL_TOP, 26, 26.1),
    (
        "9.3.9",
        leaning(HOUSE, "brick_wall", 7) | {"level.height_m@1": 3},
        "brick_wall.storey_shift_mm@1-cross-1",
        10,
        10.1,
    ),
    ("9.3.9", leaning(COTTAGE, "brick_pier", 7) | {"brick_pier.listed": ["1-a"]}, PIER_TOP, 23.333, 23.334),
    ("9.3.9", leaning(COTTAGE, "brick_pier", 7.7) | {"brick_pier.listed": ["1-a"]}, PIER_TOP, 22, 22.1),
    ("9.3.9", leaning(HOUSE, "brick_pier", 10) | {"brick_pier.listed": ["1-a"]}, PIER_TOP, 25, 25.1),
    ("9.3.9", leaning(HOUSE, "brick_pier", 10.8) | {"brick_pier.listed": ["1-a"]}, PIER_TOP, 24, 24.1),
    (
        "9.3.9",
        leaning(HOUSE, "brick_pier", 7) | {"brick_pier.listed": ["1-a"], "level.height_m@1": 3.5},
        "brick_pier.storey_shift_mm@1-a",
        10,
        10.1,
    ),
    ("9.4.3", COTTAGE | {SPACING: 8}, "brick_storey.area_m2@1", 332.23, 332.24),  # (3.84/0.0179 + 3.264/0.0115)/1.5
    ("9.4.4 a)", SCHOOL, "brick_storey.area_m2@1", 245.42, 245.43),  # that × 0.81 × 0.95 × 12/12.5
    ("9.4.4 b)", SCHOOL, SPACING, 13, 13.001),
    ("9.4.4 b)", SCHOOL, "brickwork.purlin_seat_mm", 90, 89.9),
    ("9.4.4 b)", SCHOOL, "brick_index.split_level_m", 0.5, 0.501),  # a third row of table 7
    ("9.4.4 c)", SCHOOL, "brick_storey.bearing_pier_m@1", 0.8, 0.799),
    ("9.5.4", part(COTTAGE, "tiles"), EXTENT, 0, 0.01),
    ("9.5.4", part(SHED, "mural"), EXTENT, 0, 0.01),
    ("9.5.4", part(PAGODA, "roof_ornament"), EXTENT, 0, 0.01),
    *(
        ("9.5.5", part(COTTAGE, kind), EXTENT, most, most + 0.01)
        for kind, most in {
            "outer_face": 15,
            "inner_face": 20,
            "ceiling": 15,
            "joinery": 15,
            "tiles": 15,
            "mural": 10,
            "carving": 10,
            "roof_ornament": 10,
        }.items()
    ),
    ("10.2.2.2 a)", WALL, "rampart.unit_mpa@a", 7.5, 7.49),
    ("10.2.2.2 b)", WALL, "rampart.mortar_mpa@a", 1, 0.99),
    ("10.2.2.2 c)", WALL, "rampart.compaction@a", 0.95, 0.949),
    ("10.2.2.3 b)", WALL, "rampart.facing_height_m@a", 12, 12.01),
    ("10.2.2.3 c)", WALL, "rampart.parapet_m@a", 1.2, 1.201),
    ("10.2.2.6 a)", rampart("level_crack", "slip"), "rampart.level_crack_mm@a", 1, 1.01),
    ("10.2.2.6 a)", rampart("upright_crack"), "rampart.upright_cracks@a", 1, 2),
    ("10.2.2.6 d)", rampart("lean"), "rampart.lean_mm@a", 79.9, 80),
    ("10.2.2.6 d)", rampart("lean", "other_crack"), "rampart.lean_mm@a", 39.9, 40),
    ("10.2.2.6 e)", rampart("hollow", hollow_places=2), "rampart.hollow_area_m2@a", 1.99, 2),
    ("10.2.2.6 e)", rampart("hollow", hollow_area_m2=2), "rampart.hollow_places@a", 1, 2),
    ("10.3.2.2", PAGODA, "heritage.height_m", 15, 15.01),
    ("10.3.2.2", PAGODA | {"pagoda.form": "pavilion"}, "heritage.storeys", 5, 6),
    *(
        (f"{clause} a)", base, "heritage.unit_mpa", 7.5, 7.49)
        for clause, base in (("10.3.2.3", PAGODA), ("10.4.2.2", BRIDGE))
    ),
    *(
        (f"{clause} b)", base, "heritage.mortar_mpa", 1, 0.99)
        for clause, base in (("10.3.2.3", PAGODA), ("10.4.2.2", BRIDGE))
    ),
    ("10.3.2.3 a)", PAGODA, "heritage.mortar_mpa", 10, 10.01),
    ("10.3.2.4", seen(PAGODA, "pagoda_storey", "2", "crack"), "pagoda_storey.crack_mm@2", 1.5, 1.51),
    ("10.3.4.2", part(PAGODA, "carving"), EXTENT, 15, 15.01),
    ("10.4.2.2 c)", BRIDGE, "bridge_span.compaction@1", 0.95, 0.949),
    ("10.4.2.5 a)", span("section_loss"), "bridge_span.section_loss_percent@1", 25, 25.1),
    ("10.4.2.5 c)", span("cross_crack"), "bridge_span.cross_crack_mm@1", 0.29, 0.3),
    ("10.4.2.5 c)", span("long_crack"), "bridge_span.long_crack_mm@1", 0.5, 0.51),
    (
        "10.4.2.5 d)",
        span("eccentric", reference_m=6, reference_name="deck width"),
        "bridge_span.eccentricity_mm@1",
        300,
        301,
    ),
    ("10.4.2.5 e)", span("pier_crack"), "bridge_span.pier_crack_mm@1", 0.5, 0.51),
    ("10.4.4.2", part(BRIDGE, "carving") | {"key_part.listed": ["a", "rails"]}, EXTENT, 15, 15.01),
    ("A.2.1", old_hall_analysed(), "member_force.effect@beam", 70.3, 70.301),
    ("A.2.6", SWAYING, "level.rare_sway_mm@1", 200, 200.1),
    ("A.2.6", SWAYING, "level.design_sway_mm@1", 60, 60.1),
    ("A.2.6", STUDIED, "level.rare_sway_mm@1", 100, 100.1),
    ("A.2.6", STUDIED, "level.design_sway_mm@1", 30, 30.1),
]


@pytest.mark.parametrize("clause, base, key, on_it, past", LIMITS, ids=[f"{each[0]} {each[2]}" for each in LIMITS])
def test_a_limit_on_it_just_past_it_and_unanswered(clause, base, key, on_it, past):
    if any(name.startswith("key_part.kind@a") for name in base):
        base = base | {
            "key_part.listed": sorted({name.partition("@")[2] for name in base if name.startswith("key_part.kind")})
        }
    assert worst(judge(base | {key: on_it}), clause) in ("met", "waived")
    assert worst(judge(base | {key: past}), clause) == "not_met"
    blank = judge(base | {key: None})
    assert worst(blank, clause) in ("unknown", None) or clause.startswith("9.4")
    assert blank.conclusion.id != "meets"
    assert key in blank.unanswered


SOFT = SHED | {
    "subsoil.soils": ["soft"],
    "subsoil.settlement_relief": True,
    "subsoil.bearing_kpa": 80,
    "subsoil.soft_layer_m": 6,
}
TWO_STOREYS = SHED | {"heritage.storeys": 2}
PAVILION = PAGODA | {"pagoda.form": "pavilion", "heritage.mortar_mpa": 0.5}
THRESHOLDS = [
    ("ground_study.settlement_result", SOFT, "subsoil.bearing_kpa", 80.1, 80),
    ("ground_study.settlement_result", SOFT, "subsoil.soft_layer_m", 5, 5.01),
    ("ground_study.bearing_result", SHED, "subsoil.site_class", "ii", "iii"),
    ("ground_study.bearing_result", SHED, "subsoil.soils", "sound", ["soft"]),
    ("ground_study.bearing_result", SHED, "platform.seen", "sound", ["voids"]),
    ("ground_study.static_result", SHED, "platform.seen", "sound", ["static_defect"]),
    ("ground_study.stability_result", SHED, "subsoil.category", "ordinary", "unfavourable"),
    ("ground_study.hazard_result", SHED, "subsoil.hazards", "sound", ["slope"]),
    (
        "ground_study.liquefaction_result",
        SHED | {"subsoil.soils": ["saturated"]},
        "subsoil.liquefaction_relief",
        "screened",
        "none",
    ),
    ("record.monitoring", SHED | {"record.monitoring": None}, "platform.seen", "sound", ["moving"]),
    ("analysis.sections_result", SHED, "heritage.age_years", 299, 300),
    ("analysis.sections_result", SHED, "heritage.age_years", "200~299", "250~300"),
    ("analysis.sections_result", SHED, "heritage.special_structure", False, True),
    ("analysis.sections_result", SHED, "subsoil.site_class", "ii", "iii"),
    ("analysis.sections_result", COTTAGE, "heritage.age_years", 299, 300),
    ("analysis.drift_result", old_hall(), "heritage.age_years", 499, 500),
    ("analysis.drift_result", TWO_STOREYS, "heritage.height_m", 15, 15.01),
    ("analysis.drift_result", SHED | CLASS_IV, "analysis.period_s", 0.99, 1),
    ("analysis.drift_limits_result", SWAYING, "heritage.age_years", 799, 800),
    ("analysis.building_result", SCHOOL, "brick_wall.mortar_mpa@1-long-a", 0.4, 0.39),
    ("analysis.building_result", SCHOOL, "brick_wall.brick_mpa@1-long-a", 5, 4.99),
    ("analysis.building_result", SCHOOL, "brick_wall.hollow@1-long-a", False, True),
    ("masonry_study.eaves_result", PAVILION, "heritage.storeys", 4, 5),
    ("masonry_study.pagoda_result", PAGODA, "heritage.regular", True, False),
    *(
        ("rampart.capacity_result@a", WALL, "rampart.features@a", "sound", [each])
        for each in ("building", "gate", "quake_damage")
    ),
]


@pytest.mark.parametrize(
    "owed, base, key, without, with_it", THRESHOLDS, ids=[f"{each[0]} {each[2]}" for each in THRESHOLDS]
)
def test_what_makes_an_analysis_owed(owed, base, key, without, with_it):
    assert owed not in judge(base | {key: without}).unanswered
    found = judge(base | {key: with_it})
    assert owed in found.unanswered
    assert found.conclusion.id != "meets"
    assert judge(base | {key: None}).conclusion.id != "meets"


SIGNS = [
    *(
        ("7.3.1 " + item, SHED | {"platform.seen": [sign]}, 0, "incomplete")
        for item, sign in (("a)", "decay"), ("b)", "facing"), ("c)", "tilt"))
    ),
    ("7.3.2 b)", SHED | {"subsoil.below_gb50007": True, "platform.local_damage": True}, 0, "fails"),
    ("7.3.2 c)", SHED | {"subsoil.hazards": ["old_slide"]}, 0, "fails"),
    (
        "7.4.2",
        SHED | {"platform.seen": ["static_defect"]} | analysed("ground_study.static", "unsatisfactory"),
        0,
        "fails",
    ),
    ("7.5.3", part(SHED, "platform", "fractured"), 2, "fails"),
    ("7.5.4", part(SHED, "platform", "unstable"), 2, "fails"),
    ("8.3.2 a)", SHED | {"heritage.regular": False}, 1, "fails"),
    *(
        (f"8.3.3 {item})", SHED | {f"hall.{fact}": False}, 1, "fails")
        for item, fact in zip(
            "abcdefg",
            (
                "rafters_held",
                "upper_beams_fixed",
                "hip_beams_held",
                "ornaments_tied",
                "columns_braced",
                "long_ties_whole",
                "frames_joined",
            ),
            strict=True,
        )
    ),
    (
        "8.3.5 a) 3)",
        post("surface_decay", "heart_decay", decay_depth_mm=1, heart_rot_mm=1, serious_decay=False),
        1,
        "incomplete",
    ),
    ("8.3.5 b)", post("through_crack"), 1, "incomplete"),
    ("8.3.5 f)", post("split"), 1, "incomplete"),
    ("8.3.6 a) 1)", beam("end_decay", serious_decay=False), 1, "incomplete"),
    ("8.3.6 a) 2)", beam("heart_decay", serious_decay=False), 1, "incomplete"),
    ("8.3.6 b)", beam("insects", serious_decay=False), 1, "incomplete"),
    ("8.3.6 c)", beam("cut"), 1, "incomplete"),
    ("8.3.6 e)", post("repair_failed"), 1, "incomplete"),
    ("8.3.7 a) 1)", joist("shakes"), 1, "incomplete"),
    ("8.3.7 b)", SHED | {"roof_timbers.seen": ["loose"]}, 1, "incomplete"),
    *(
        (f"8.3.8 {item})", seen(SHED, "joint", "1-A1-J", sign, failed=False), 1, "incomplete")
        for item, sign in zip("abcde", ("decay", "broken_tenon", "split_mortise", "loose", "bad_ironwork"), strict=True)
    ),
    ("8.3.10 b)", post("insects", serious_decay=True), 1, "fails"),
    ("8.3.10 c)", seen(SHED, "joint", "1-A1-J", "loose", failed=True), 1, "fails"),
    ("9.3.7 b) 1)", COTTAGE | {"brickwork.partitions_tied": False}, 1, "fails"),
    ("9.3.7 b) 2)", COTTAGE | {"brickwork.masonry_on_eaves": True}, 1, "fails"),
    ("9.3.10", seen(COTTAGE, "brick_wall", "1-long-a", "salt"), 1, "incomplete"),
    ("9.3.11 d)", COTTAGE | {"roof_timbers.seen": ["decay"], "roof_timbers.serious_decay": True}, 1, "fails"),
    ("9.1.2", COTTAGE | {"hall.span_on_brick_pier_m": 6}, 1, "fails"),
    *(
        (f"10.2.2.6 {item})", rampart(sign), 1, "fails")
        for item, sign in zip("bcf", ("parapet_gap", "paving_crack", "vault_crack"), strict=True)
    ),
    *(
        (f"10.2.2.4 {item})", rampart(sign), 1, "incomplete")
        for item, sign in zip("acd", ("salt", "voids", "plants"), strict=True)
    ),
    ("10.3.2.4", seen(PAGODA, "pagoda_storey", "3", "loose"), 1, "incomplete"),
    ("10.4.2.3", span("moved"), 1, "incomplete"),
    ("10.4.2.5 b)", span("beam_crack"), 1, "incomplete"),
]


@pytest.mark.parametrize("clause, answers, which, result", SIGNS, ids=[each[0] for each in SIGNS])
def test_a_miss_fails_its_part_outright_or_sends_it_to_level_two(clause, answers, which, result):
    found = judge(answers)
    assert worst(found, clause) == "not_met"
    assert (parts(found)[which], found.conclusion.id) == (result, result)


@pytest.mark.parametrize(
    "changes, step",
    [
        ({SPACING: 14}, "9.3.11 a)"),
        ({SPACING: 13.99}, "9.4.4"),
        ({"brickwork.mixed_support": True, "brickwork.walls_even": False}, None),
        ({"brickwork.mixed_support": True, "brickwork.walls_even": False, "brickwork.roof_step_mm": 600}, "9.3.11 a)"),
        ({"brickwork.toothed": False, "brickwork.eave_tie": False, "brickwork.roof_nailed": False}, None),
        ({"brickwork.toothed": False, "brickwork.eave_tie": False, "brickwork.rafters_nailed": False}, "9.3.11 b)"),
    ],
)
def test_9_3_11_counts_items(changes, step):
    found = judge(COTTAGE | changes)
    assert (found.conclusion.id, found.deciding[:1]) == (("fails", [step]) if step else ("incomplete", []))


@pytest.mark.parametrize(
    "mortar, limits", [(1, (4.3, 6.4, 5.3, 7.8)), (2.5, (6.2, 8.9, 7.8, 12)), (5, (7, 12, 9, 15)), (10, (7, 12, 9, 15))]
)
def test_table_4_for_two_storeys_under_the_cap_of_9_3_2(mortar, limits):
    plain = every(
        every(every(HOUSE, "brick_wall.thickness_mm", 240), "brick_wall.bearing", True), "brick_storey.gravity_kpa", 12
    )
    assert [
        float(each) for each in column(judge(every(plain, "brick_wall.mortar_mpa", mortar)), "table_4", "limit")
    ] == list(limits)


@pytest.mark.parametrize(
    "hollow, thickness, factor",
    [(False, *each) for each in ((240, 1), (280, 1.1), (325, 1.25), (370, 1.4), (420, 1.6), (490, 1.8), (800, 1.8))]
    + [(True, *each) for each in ((299, 0), (300, 0.9), (360, 1.15), (420, 1.4))],
)
def test_table_5(hollow, thickness, factor):
    found = judge(every(every(HOUSE, "brick_wall.thickness_mm", thickness), "brick_wall.hollow", hollow))
    assert float(column(found, "table_4_walls", "kind")[0]) == factor
