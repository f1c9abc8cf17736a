"""A worse measurement never improves the conclusion of a heritage building or a Wenchuan job, or ends an alarm.

ANJU_PROPERTY_RUNS sets how many surveys are tried, for a longer search.
"""

import os
import random
from functools import cache

import pytest

from rules.catalogue import STANDARDS
from rules.engine import Number, assess, read_answers
from rules.examples import heritage, wenchuan, wenchuan_works
from rules.examples.heritage import analysed, listed, on
from tests.rules.buildings import BRIDGE, PAGODA, SCHOOL, SHED, WALL

RUNS = int(os.environ.get("ANJU_PROPERTY_RUNS", "90"))
# How the id of a measurement ends, by the way in which it gets worse.
MORE_IS_WORSE = """
    crack_mm shift_mm plane_mm decay_depth_mm crack_depth_mm heart_rot_mm bow_mm offset_mm sag_mm pull_out_mm
    lean_mm upright_cracks hollow_places hollow_area_m2 loss_percent loss_mm eccentricity_mm damaged_extent
    readings_mm age_years parapet_m facing_height_m spacing_m spacing_mm openings_m slender_m openings_percent
    roof_step_mm gravity_kpa split_level_m effect service_years sway_mm level.height_m storey.height_m
    eaves_height_m lift_m base_pressure_kpa pilaster_m unanchored_height_mm rammed_layer_mm dressed_joint_mm
    through_stone_area_m2 people refuse_reach_m steep_run_m greatest_gradient_percent"""
LESS_IS_WORSE = """
    mortar_mpa brick_mpa unit_mpa compaction facing_thickness_m seat_mm bearing_mm bearing_pier_m contact_percent
    pagoda.base_m resistance column_diameter_mm tenon_mm footing.depth_mm bar_mm bars soil_capacity_kpa anchorage_mm
    stagger_mm rammed_passes road_m lane_m water_m3_a_day"""
# The conclusions of each job, best first. Any other, such as pending, comes straight after the best.
SCALES = (
    ("meets", "fails"),
    ("meets", "revise"),
    ("stages_passed", "hold", "rework"),
    ("under_way", "hold", "rework"),
    ("no_work_listed", "work_list", "rebuild"),
    ("village_ready", "village_improve", "village_adjust", "village_plan_first"),
)
BADNESS = {id: 2 * place for scale in SCALES for place, id in enumerate(scale)} | {"incomplete": 1, "out_of_scope": 1}
DAYS = ("2024-01-10", "2024-02-20", "2024-03-01", "2024-04-15")


def badness(found):
    """A worse measurement may bring up further questions. What was proven must then stay proven."""
    return max(BADNESS[each.id] for each in (found.conclusion, found.so_far) if each)


def watched(kind):
    return listed("gauge", {"g": {"kind": kind, "readings_mm": dict.fromkeys(DAYS, 1)}})


HERITAGE = (
    *(SHED | watched(kind) | analysed("ground_study.bearing") for kind in ("settlement", "settlement_crack", "crack")),
    SHED
    | on("column", "1-A1", seen=["lean", "bow", "crack"], head_shift_mm=9, bow_mm=9, crack_depth_mm=30)
    | on("column", "1-A2", seen=["offset", "poor_contact"], offset_mm=20, contact_percent=90)
    | on("beam", "1-A1-B1", seen=["sag", "surface_decay"], sag_mm=9, decay_depth_mm=5, serious_decay=False)
    | on("joint", "1-A1-J", seen=["pulled"], pull_out_mm=9, failed=False, iron_tie=True),
    heritage.old_hall_analysed(),
    heritage.house() | {"heritage.height_m": 7},
    SCHOOL,
    SCHOOL | analysed("analysis.building") | {"brick_storey.gravity_kpa@1": 16},
    WALL
    | on(
        "rampart",
        "a",
        seen=["lean", "level_crack"],
        lean_mm=9,
        level_crack_mm=0.5,
        lean_evident=False,
        crack_notable=False,
    ),
    PAGODA | on("pagoda_storey", "2", seen=["crack"], crack_mm=0.8),
    BRIDGE,
)


@cache
def surveys(standard):
    if standard == "db11-1689-2019":
        return [heritage.otherwise_sound(each) for each in HERITAGE]
    return [each.answers() for each in (*wenchuan.EXAMPLES, *wenchuan_works.EXAMPLES)]


def worsened(rng, fact, value):
    """None if this is no measurement, or cannot be worse."""
    factor = rng.choice([1.02, 1.1, 1.3, 2, 5, 20])
    if isinstance(value, dict) and fact.type == "series":  # it moves further, from one day on
        start = rng.choice(DAYS[1:])
        return {day: min(level + factor * (day >= start), 5000) for day, level in value.items()}
    more, less = fact.id.endswith(tuple(MORE_IS_WORSE.split())), fact.id.endswith(tuple(LESS_IS_WORSE.split()))
    if not isinstance(fact, Number) or not (more or less):
        return None
    if value == "none" == fact.sound:
        value = 0
    if type(value) not in (int, float):
        return None
    new = min(max((value or 0.5) * factor if more else value / factor, fact.limits[0]), fact.limits[1])
    new = int(new) if fact.whole else round(float(new), 3)
    return new if (new > value if more else new < value) else None


@pytest.mark.parametrize("id", ["db11-1689-2019", "wenchuan-2008"])
def test_a_worse_measurement_never_improves_the_conclusion(id):
    standard, got_worse = STANDARDS[id], 0
    for seed in range(RUNS):
        rng = random.Random(seed)
        answers = dict(rng.choice(surveys(id)))
        before = assess(standard, read_answers(standard, answers))
        for _ in range(4):
            changes = {
                key: worsened(rng, standard.facts[key.partition("@")[0]], value) for key, value in answers.items()
            }
            if not (keys := [key for key, value in changes.items() if value is not None]):
                break
            key = rng.choice(keys)
            answers[key] = changes[key]
            after = assess(standard, read_answers(standard, answers))
            was, now = badness(before), badness(after)
            contradicted = was == 1 and any(gap.reason == "conflict" for gap in before.missing)  # and now put right
            assert now >= was or contradicted, (seed, key, before.conclusion.id, after.conclusion.id)
            assert after.urgent >= before.urgent, (seed, key)
            got_worse += now > was
            before = after
    assert got_worse > RUNS / 4
