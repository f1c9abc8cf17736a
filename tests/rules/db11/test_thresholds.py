"""Anju's own thresholds for heritage buildings, each on its figure and just past it."""

import pytest

from rules.db11_1689_2019 import STANDARD, ch07_ground, dangers
from rules.engine import Context
from rules.engine.alarms import raised
from rules.examples.heritage import analysed, damaged, listed, on
from rules.facts.heritage.ground import GAUGES
from tests.rules.buildings import BRIDGE, HOUSE, PAGODA, SCHOOL, SHED, judge, worst
from tests.rules.db11.test_dangers import YEARS, gauge
from tests.rules.edges import HAIR, answered, found, value

IDS = {"brick_wall": "1-cross-1", "brick_pier": "1-a"}


def urgent(*changes):
    return bool(raised(dangers.SIGNS, Context(answered(STANDARD, *changes))))


def member(kind, *signs, **sizes):
    return listed(kind, {IDS.get(kind, "a"): {"seen": list(signs), **sizes}})


@pytest.mark.parametrize(
    "known, key, most",
    [
        ({}, "platform.crack_mm", 5),
        ({}, "hall.lean_in_plane_mm", 100),
        ({}, "hall.lean_out_of_plane_mm", 100),
        (member("column", "lean"), "column.head_shift_mm@a", 100),
        (member("column", "bow"), "column.bow_mm@a", 100),
        (member("beam", "bow"), "beam.bow_mm@a", 100),
        (member("joist", "bow"), "joist.bow_mm@a", 100),
        (member("joist", "sag", length_mm=4000), "joist.sag_mm@a", 80),
        (member("brick_wall", "lean"), "brick_wall.top_shift_mm@1-cross-1", 100),
        (member("brick_wall", "lean"), "brick_wall.storey_shift_mm@1-cross-1", 100),
        (member("brick_pier", "lean"), "brick_pier.top_shift_mm@1-a", 100),
        (member("brick_pier", "lean"), "brick_pier.storey_shift_mm@1-a", 100),
        (member("rampart", "level_crack"), "rampart.level_crack_mm@a", 5),
        (
            member("rampart", "level_crack", "slip") | analysed("rampart.capacity", member="a"),
            "rampart.level_crack_mm@a",
            1,
        ),
        (on("pagoda_storey", "1", seen=["crack"]), "pagoda_storey.crack_mm@1", 5),
        (member("bridge_span", "section_loss"), "bridge_span.section_loss_percent@a", 25),
        (member("bridge_span", "cross_crack"), "bridge_span.cross_crack_mm@a", 5),
        (member("bridge_span", "long_crack"), "bridge_span.long_crack_mm@a", 5),
        (member("bridge_span", "pier_crack"), "bridge_span.pier_crack_mm@a", 5),
        # On a member whose size is not known, only a reading that is small on any member is harmless.
        (member("column", "offset"), "column.offset_mm@a", 75),
        (member("column", "surface_decay"), "column.decay_depth_mm@a", 20),
        (member("column", "heart_decay"), "column.heart_rot_mm@a", 100),
        (member("beam", "surface_decay"), "beam.decay_depth_mm@a", 15),
        (member("beam", "sag"), "beam.sag_mm@a", 50),
        (member("joist", "sag"), "joist.sag_mm@a", 50),
        (member("joint", "pulled"), "joint.pull_out_mm@a", 40),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_reading_is_urgent_only_past_its_figure(known, key, most):
    assert (urgent(known, {key: most}), urgent(known, {key: most + HAIR})) == (False, True)


@pytest.mark.parametrize(
    "known, key, safe, unsafe",
    [
        (member("column", "poor_contact"), "column.contact_percent@a", 50, 50 - HAIR),
        (member("rampart", "lean"), "rampart.lean_mm@a", 80 - HAIR, 80),
        (member("rampart", "lean", "other_crack"), "rampart.lean_mm@a", 40 - HAIR, 40),
        # 25 mm off each face leaves 100 × 150 of 150 × 200, which is half.
        (member("beam", "surface_decay", width_mm=150, depth_mm=200), "beam.decay_depth_mm@a", 25, 25 + HAIR),
    ],
)
def test_the_other_edges_of_the_alarm(known, key, safe, unsafe):
    assert (urgent(known, {key: safe}), urgent(known, {key: unsafe})) == (False, True)


def test_slow_settlement_is_urgent_past_20_mm():
    assert not judge(SHED | gauge("settlement", 0, 10, 20, days=YEARS)).urgent
    assert judge(SHED | gauge("settlement", 0, 10, 20.1, days=YEARS)).urgent


@pytest.mark.parametrize("last, is_urgent", [(8.2, False), (8.21, True)])
def test_a_wide_settlement_crack_has_stopped_if_it_moved_at_most_a_fifth_of_a_millimetre(last, is_urgent):
    watched = gauge("settlement_crack", 8, last, last)
    assert judge(SHED | watched | analysed("ground_study.bearing")).urgent == is_urgent


@pytest.mark.parametrize(
    "kind, steady, moving",
    [
        ("settlement", (8, 9, 10), (8, 9, 10.01)),
        ("crack", (1, 1.1, 1.2), (1, 1.1, 1.21)),
        ("crack", (5, 5, 5), (5.01, 5.01, 5.01)),
        ("settlement_crack", (1, 1.1, 1.2), (1, 1.1, 1.21)),
    ],
)
def test_what_counts_as_movement(kind, steady, moving):
    houses = (answered(STANDARD, gauge(kind, *readings)) for readings in (steady, moving))
    assert [value(ch07_ground.MOVING, each, GAUGES, "g") for each in houses] == [False, True]


@pytest.mark.parametrize(
    "building, clause",
    [(SHED, "8.5.2"), (PAGODA, "10.3.4.2"), (BRIDGE, "10.4.4.2")],
    ids=["timber", "pagoda", "bridge"],
)
def test_a_loose_key_part_may_not_be_damaged_at_all(building, clause):
    part = listed("key_part", {"a": damaged("carving", 1) | {"seen": ["damaged", "loose"]}})
    assert found(STANDARD, answered(STANDARD, building, part), clause) == "not_met"


@pytest.mark.parametrize(
    "key, most, more",
    [
        ("brick_index.split_level_m", 0.5, 0.51),
        ("brick_storey.stiffness_ratio@1", 2, 2.01),
    ],
)
def test_a_split_level_or_a_soft_storey_goes_to_level_two_only_past_table_7s_figure(key, most, more):
    assert [worst(judge(HOUSE | {key: each}), "5.6 b)") for each in (most, more)] == ["met", "not_met"]


def is_queried(building, changes, clause, key):
    return found(STANDARD, answered(STANDARD, building, changes), clause, key) == "conflict"


@pytest.mark.parametrize(
    "building, known, clause, key, fits, misfits",
    [
        # The school is 30 m long, with four cross walls of 8 m × 240 mm: three bays of (30 − 0.96) / 3.
        (SCHOOL, {}, "9.2.2", "brick_storey.spacing_m@1", 9.68, 9.679),
        (SCHOOL, {}, "9.2.2", "brick_wall.openings_m@1-cross-2", 4, 4.001),
        (SCHOOL, {}, "9.2.2", "brick_wall.length_m@1-cross-2", 4, 3.999),
        (SCHOOL, {"heritage.regular": True}, "9.2.2", "brick_storey.width_m@1", 6, 5.999),
        (SCHOOL, {}, "9.2.2", "brick_storey.bearing_pier_m@1", 16.5, 16.501),
        (SCHOOL, {"brickwork.walls_even": True}, "9.2.3", "brick_wall.length_m@1-long-b", 15, 14.999),
        (SCHOOL, {}, "9.2.3", "heritage.height_m", 11.3, 11.301),
        (SCHOOL, {}, "6.3.2", "heritage.height_m", 3, 2.999),
        (SHED, {}, "6.3.2", "heritage.height_m", 6, 5.999),
        (SHED, on("column", "1-A1", seen=["bow"]), "8.2.3", "timber_type.column_unbraced_mm@corner_column", 6000, 6001),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_figures_agree_up_to_the_edge_of_what_is_possible(building, known, clause, key, fits, misfits):
    assert [is_queried(building, known | {key: each}, clause, None) for each in (fits, misfits)] == [False, True]


def test_a_frame_of_over_15_m_a_storey_needs_the_buildings_height():
    asked = ["heritage.height_m" in judge(SHED | {"hall.height_mm": each}).unanswered for each in (15000, 15001)]
    assert asked == [False, True]


@pytest.mark.parametrize("inner_length, queried", [(7.5, False), (7.499, True)])
def test_the_long_walls_average_three_quarters_of_the_longest(inner_length, queried):
    inner = {key.replace("long-a", "long-c"): each for key, each in SCHOOL.items() if key.endswith("@1-long-a")}
    inner |= {"brick_wall.listed": [*SCHOOL["brick_wall.listed"], "1-long-c"], "brick_storey.inner_long_walls@1": 1}
    inner |= on("brick_wall", "1-long-c", length_m=inner_length, openings_m=0)
    assert is_queried(SCHOOL, inner, "9.3.8", "brick_storey.inner_long_walls") == queried
