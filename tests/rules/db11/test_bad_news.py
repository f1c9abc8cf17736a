"""Bad news that is on record keeps a building from meeting the standard, whatever else is said of it."""

import pytest

from rules.db11_1689_2019.field import offered
from rules.examples import heritage as made
from rules.examples.heritage import analysed, listed, on
from tests.rules.buildings import BRIDGE, ENGINEER, HOUSE, PAGODA, SCHOOL, SHED, WALL, appraise, every, judge

FAILS, PENDING = "fails", "incomplete"
BEARING = analysed("ground_study.bearing")


def gauge(kind, *readings, days=("2024-03-10", "2024-04-10", "2024-05-10")):
    return listed("gauge", {"g": {"kind": kind, "readings_mm": dict(zip(days, readings, strict=True))}})


def pulled(by, *signs, **more):
    return on("joint", "1-A2-J", seen=["pulled", *signs], pull_out_mm=by, failed=False, **more)


def one_segment(area):
    return {"net_area_m2": area, "tributary_m2": 240, "torsion_factor": 1, "carries_beam": False}


CASES = {
    "a failed joint that is marked sound": (SHED, {"joint.failed@1-A1-J": True}, FAILS),
    "a rotten column that is marked sound": (SHED, {"column.serious_decay@1-A1": True}, FAILS),
    "a rotten roof that is marked sound": (SHED, {"roof_timbers.serious_decay": True}, FAILS),
    "a leaning wall that is marked sound": (WALL, {"rampart.lean_evident@a": True}, PENDING),
    "a cracked wall that is marked sound": (WALL, {"rampart.crack_notable@a": True}, PENDING),
    "a growing crack on a sound platform": (SHED, {"platform.crack_stopping": False}, PENDING),
    "settlement written as negative": (SHED, gauge("settlement", 0, -10, -20), PENDING),
    "a gauge on a settlement crack": (SHED, gauge("settlement_crack", 8, 8, 8), PENDING),
    "a crack that paused for a day": (
        SHED | BEARING,
        gauge("settlement_crack", 3, 9, 9, days=("2024-04-10", "2024-05-09", "2024-05-10")),
        FAILS,
    ),
    "movement with no gauge": (SHED, {"platform.seen": ["moving"]}, PENDING),
    "a sway on record with drift omitted": (
        SHED | analysed("analysis.drift", "omitted"),
        {"level.height_m@1": 5, "level.rare_sway_mm@1": 500, "analysis.specially_important": False},
        FAILS,
    ),
    "a frame's analysis under another heading": (SHED, analysed("analysis.building", "unsatisfactory"), FAILS),
    "a bridge's analysis under another heading": (BRIDGE, analysed("analysis.sections", "unsatisfactory"), FAILS),
    "cracks on poor ground called no damage": (
        SHED | BEARING | {"subsoil.below_gb50007": True, "platform.local_damage": False},
        {"platform.seen": ["cracks"], "platform.crack_mm": 4},
        FAILS,
    ),
    "a tenon held by bad ironwork": (SHED, pulled(90, "bad_ironwork", iron_tie=True), FAILS),
    "a tenon wholly out, accepted": (SHED | ENGINEER, pulled(120, iron_tie=False, pull_out_accepted="Old"), PENDING),
    "a crack right through, accepted": (
        SHED | ENGINEER,
        on("column", "1-A1", seen=["crack"], crack_depth_mm=360, crack_accepted="Old"),
        PENDING,
    ),
    "main beams that are not listed": (HOUSE, {"brickwork.main_beam_seat_mm": 500}, PENDING),
    "a pier that is not listed": (HOUSE, {"hall.span_on_brick_pier_m": 5}, PENDING),
    "a frame's floor with no joist": (SHED, {"heritage.storeys": 2, "heritage.height_m": 9}, PENDING),
    "a house's floor with no joist": (HOUSE, {"joist.listed": [], "joist.seat_mm@1": None}, PENDING),
    "a whole storey as one segment": (
        SCHOOL,
        {"brick_storey.gravity_kpa@1": 13, "brick_index.by_segments": True}
        | listed("wall_segment", {"1-cross-all": one_segment(7.104), "1-long-all": one_segment(7.92)}),
        PENDING,
    ),
    "a plan area smaller than one room": (SCHOOL, on("brick_storey", "1", gravity_kpa=20, area_m2=24), PENDING),
    "inner long walls that are not listed": (HOUSE, {"brick_storey.inner_long_walls@1": 2}, PENDING),
    "a split column that is struck out": (SHED, on("column", "1-A1", seen=["split"], present=False), PENDING),
    "a loose storey above the count": (PAGODA, {"pagoda_storey.seen@4": ["loose"]}, PENDING),
    "a rotten joist": (
        SHED,
        listed("joist", {"a": {"seen": ["decay"], "serious_decay": False, "seat_mm": 100}}),
        PENDING,
    ),
    "a pier of soft brick in mud": (
        SCHOOL | on("brick_storey", "1", psi2=1) | {"brick_index.factor_reason": made.MADE_UP} | ENGINEER,
        listed("brick_pier", {"1-a": {"brick_mpa": 1, "mortar_mpa": 0, "tied": True}}),
        PENDING,
    ),
    "a fractured mural of no extent": (
        SHED,
        listed("key_part", {"m": {"kind": "mural", "seen": ["fractured"], "damaged_extent": 0, "whole_extent": 100}}),
        FAILS,
    ),
    "a tower that is loose on its wall": (
        WALL,
        listed("key_part", {"m": {"kind": "building", "seen": ["detached"]}})
        | analysed("key_part.appraisal", member="m"),
        FAILS,
    ),
}


@pytest.mark.parametrize(("building", "news", "conclusion"), CASES.values(), ids=CASES)
def test_bad_news_counts(building, news, conclusion):
    assert [judge(each).conclusion.id for each in (building, building | news)] == ["meets", conclusion]


def with_walls(building, **walls):
    """Each is given as `cross_2_6=(length, bears)`, for the wall `2-cross-6`."""
    added = {}
    for name, (length, bearing) in walls.items():
        direction, level, mark = name.split("_")
        built = {"thickness_mm": 370, "length_m": length, "openings_m": 0, "slender_m": 0, "bearing": bearing}
        added[f"{level}-{direction}-{mark}"] = built | {"hollow": False, "brick_mpa": 10, "mortar_mpa": 1.6}
    return listed("brick_wall", added) | {"brick_wall.listed": [*building["brick_wall.listed"], *added]}


def leaning(**shifts):
    return on("brick_wall", "1-long-a", seen=["lean"], **shifts)


STEADY_CRACK = gauge("crack", 4.9, 4.9, 4.9)
SETTLEMENT_CRACK = {"platform.seen": ["cracks"], "platform.crack_mm": 80, "platform.crack_stopping": True} | BEARING
SECTIONS = analysed("analysis.sections")
FORCE = listed("member_force", {"b": {"effect": 300, "resistance": 95, "gamma_ra": 1, "material": "included"}})
DRIFT = analysed("analysis.drift") | on("level", "1", height_m=5, rare_sway_mm=10, design_sway_mm="none")
DRIFT |= {"analysis.specially_important": False, "analysis.design_sway_reason": made.MADE_UP}
LOW = SCHOOL | {"heritage.height_m": 5}  # table 6 allows 5000/250 = 20 mm
# What is said, and the answer that the conclusion then waits for.
AWKWARD = {
    "an open front": (HOUSE, on("brick_wall", "1-long-a", length_m=1, openings_m=0), "brickwork.walls_even"),
    "stubs counted as inner long walls": (
        HOUSE,
        with_walls(HOUSE, long_1_c=(0.5, False), long_1_d=(0.5, False)) | {"brick_storey.inner_long_walls@1": 2},
        "brick_storey.inner_long_walls@1",
    ),
    "bearing walls upstairs on nothing": (HOUSE, with_walls(HOUSE, cross_2_6=(8.4, True)), "brickwork.walls_even"),
    "cross walls of slender piers": (HOUSE, {"brick_wall.slender_m@1-cross-3": 6}, "brick_storey.spacing_m@1"),
    "long walls of slender piers": (
        HOUSE,
        {f"brick_wall.slender_m@1-long-{each}": 10 for each in "ab"},
        "brick_storey.area_m2@1",
    ),
    "no wall that bears": (HOUSE, every(HOUSE, "brick_wall.bearing", False), "brickwork.mixed_support"),
    "a roof that rests on nothing": (
        HOUSE,
        {"brickwork.truss_seat_mm": "none", "brickwork.purlin_seat_mm": "none"},
        "brickwork.truss_seat_mm",
    ),
    "no pier, behind an inner wall": (
        SCHOOL,
        with_walls(SCHOOL, long_1_c=(30, True)) | on("brick_storey", "1", inner_long_walls=1, bearing_pier_m="none"),
        "brick_storey.bearing_pier_m@1",
    ),
    "a light load that nobody vouches for": (SCHOOL, {"brick_storey.gravity_kpa@1": 9.5}, "judgement.engineer"),
    "a split level beside a clean level 1": (HOUSE, {"brick_index.split_level_m": 1.5}, "brick_storey.area_m2@1"),
    "a soft storey beside a clean level 1": (HOUSE, {"brick_storey.stiffness_ratio@1": 4}, "brick_storey.area_m2@1"),
    "joists where there is said to be no floor": (
        SCHOOL,
        made.FLOOR | {"brickwork.joists_bedded": None},
        "brickwork.joists_bedded",
    ),
    "a height of 50 m for 5.0": (LOW, {"heritage.height_m": 50} | leaning(top_shift_mm=95), "heritage.height_m"),
    "a frame of 36 m for 3.6": (SHED, {"hall.height_mm": 36000, "hall.lean_in_plane_mm": 100}, "heritage.height_m"),
    "a shift within the only storey": (LOW, leaning(top_shift_mm=5, storey_shift_mm=95), "analysis.sections_result"),
    "masonry on the eaves of what is now a hall": (SHED, {"brickwork.masonry_on_eaves": True}, None),
    "a truss with no chord in what is now a hall": (SHED, {"brickwork.truss_without_chord": True}, None),
    "a crack of 200 mm that is not notable": (
        WALL,
        on("rampart", "a", seen=["level_crack"], level_crack_mm=200, crack_notable=False),
        "rampart.capacity_result@a",
    ),
    "a monitored crack in a sound bridge": (BRIDGE, STEADY_CRACK, "masonry_study.bridge_result"),
    "a monitored crack in a sound pagoda": (PAGODA, STEADY_CRACK, "masonry_study.pagoda_result"),
    "a monitored crack in sound brickwork": (HOUSE, STEADY_CRACK, "brick_storey.area_m2@1"),
    "a settlement crack in a sound pagoda": (PAGODA, SETTLEMENT_CRACK, "masonry_study.pagoda_result"),
    "a settlement crack in a sound city wall": (WALL, SETTLEMENT_CRACK, "platform.crack_mm"),
    "a tilted bridge of sound spans": (BRIDGE, {"platform.seen": ["tilt"]} | BEARING, "masonry_study.bridge_result"),
    "movement watched for a day": (
        SHED,
        {"platform.seen": ["moving"]} | gauge("crack", 3, 3, days=("2024-05-09", "2024-05-10")),
        "ground_study.bearing_result",
    ),
    "movement assessed before it was read": (
        SHED | gauge("crack", 1, 2, 3) | analysed("gauge.movement", member="g"),
        {"gauge.movement_date@g": "2024-05-09"},
        "gauge.movement_date@g",
    ),
    "a residual check of no section": (
        SHED | analysed("column.residual", member="1-A1"),
        on("column", "1-A1", seen=["surface_decay"], decay_depth_mm=180, serious_decay=False),
        "column.serious_decay@1-A1",
    ),
    "an overloaded member that is struck out": (SHED | SECTIONS, FORCE | {"member_force.present@b": False}, None),
    "a sway in what is now a brick house": (HOUSE, {"level.rare_sway_mm@1": 900}, "analysis.drift_result"),
    "a sway above the last storey": (SHED | DRIFT, {"level.rare_sway_mm@2": 900}, None),
    **{
        f"an analysis by {name}": (SHED | SECTIONS, {"analysis.sections_author": name}, "analysis.sections_author")
        for name in ("..", "？？", "待定")
    },
}


@pytest.mark.parametrize(("building", "news", "waits_for"), AWKWARD.values(), ids=AWKWARD)
def test_an_awkward_building_does_not_pass_as_a_tidy_one(building, news, waits_for):
    """With nothing to wait for, the answer has lost its place and must be moved or withdrawn."""
    assert judge(building).conclusion.id == "meets"
    found = judge(building | news)
    assert found.conclusion.id != "meets"
    if waits_for:
        assert waits_for in {gap.key for gap in found.missing} | offered(found)
    else:
        assert found.unplaced


def test_damage_on_any_member_counts_on_ground_that_falls_short():
    poor = SHED | BEARING | SECTIONS | {"subsoil.below_gb50007": True, "platform.local_damage": False}
    assert judge(poor).conclusion.id == "meets"
    assert judge(poor | on("column", "1-A1", seen=["split"])).deciding == ["7.3.2", "7.3.2 b)"]


@pytest.mark.parametrize(
    ("building", "outside", "so_far"),
    [
        (SHED, {"heritage.status": "ordinary"}, None),
        (SHED | {"hall.purlins_held": False}, {"heritage.status": "ordinary"}, FAILS),
        (made.city_wall(), {"heritage.status": "ordinary"}, FAILS),
        (PAGODA, {"heritage.kind": "other"}, None),
        (made.pagoda(), {"heritage.kind": "other"}, FAILS),
        (PAGODA | listed("key_part", {"m": made.damaged("mural", 30)}), {"heritage.kind": "other"}, FAILS),
        (SHED | {"joint.failed@1-A1-J": True}, {"heritage.kind": "other"}, FAILS),
        (SHED, {"heritage.in_beijing": False, "site.intensity": "9"}, None),
    ],
)
def test_outside_the_scope_what_would_fail_within_it_is_shown(building, outside, so_far):
    found = appraise(made.otherwise_sound(building) | outside)
    assert (found.conclusion.id, found.so_far and found.so_far.id) == ("out_of_scope", so_far)
    assert bool(found.risk.level) is bool(so_far)


def test_a_tower_that_fails_its_own_appraisal_can_collapse():
    tower = listed("key_part", {"t": {"kind": "building"}}) | analysed("key_part.appraisal", "unsatisfactory", "t")
    assert judge(WALL | tower).risk.name.en == "Can collapse"
