"""DB11 chapter 9: brick-timber buildings on each limit and just past it."""

import pytest

from rules.db11_1689_2019 import STANDARD
from rules.db11_1689_2019 import ch09_indices as indices
from rules.examples.heritage import listed, on, otherwise_sound
from rules.facts.heritage.brick import SIDES
from tests.rules.buildings import COTTAGE, HOUSE
from tests.rules.edges import answered, edges, found, value

cottage, house = (answered(STANDARD, otherwise_sound(each)) for each in (COTTAGE, HOUSE))
# A missing tie calls for the composite index.
UNTIED = {"brickwork.toothed": False, "brickwork.purlin_seat_mm": "none", "brickwork.main_beam_seat_mm": "none"}
UNTIED |= {"brick_pier.listed": []}
ONE_WALL = {"bearing": True, "hollow": False, "thickness_mm": 250, "length_m": 10, "openings_m": 0, "slender_m": 0}
ONE_WALL |= {"brick_mpa": 10, "mortar_mpa": 10, "seen": "sound"}


def leaning(kind, id, **more):
    return on(kind, id, seen=["lean"], top_shift_mm=0, **more) | {"level.height_m@1": 3.15, "heritage.height_m": 7}


PIER = {"brick_pier.listed": ["1-a"]}
# 2.5 m² of wall each way, ξ0 = 0.0064 × 12.5/12 and λ = 1.5: β = 1 on 250 m².
INDEXED = dict.fromkeys(key for key in cottage.values if key.startswith("brick_wall."))
INDEXED |= listed("brick_wall", {"1-cross-1": ONE_WALL, "1-long-a": ONE_WALL}) | {"brick_storey.gravity_kpa@1": 12.5}
AREA, SEAT = "brick_storey.area_m2@1", "brickwork.truss_seat_mm"
COMPOSITE = (
    INDEXED | UNTIED | on("brick_storey", "1", non_bearing_end_m="none", inner_corner_m="none", beam_corner_m="none")
)


@edges(
    (
        "9.3.9",
        house,
        leaning("brick_wall", "1-cross-1"),
        "brick_wall.storey_shift_mm@1-cross-1",
        {10.5: "met", 10.51: "not_met"},
    ),
    (
        "9.3.9",
        house,
        PIER | leaning("brick_pier", "1-a"),
        "brick_pier.storey_shift_mm@1-a",
        {9: "met", 9.01: "not_met"},
    ),
    ("9.3.4 a)", cottage, {}, SEAT, {240: "met", 239: "not_met"}),
    ("9.1.1", cottage, {}, "brick_wall.slender_m@1-cross-1", {8: "met", 8.001: "conflict"}),
    ("9.3.8", cottage, {}, "brick_storey.inner_long_walls@1", {0: "met", 1: "conflict"}),
    ("9.3.8", cottage, INDEXED | {"brick_storey.width_m@1": 4}, "brick_storey.inner_long_walls@1", {0: "met"}),
    (
        "9.4.3",
        cottage,
        INDEXED | {"brick_storey.width_m@1": 12},
        AREA,
        {250: "met", 250.1: "not_met", 48: "met", 47.9: "conflict"},
    ),
    ("9.4.4 a)", cottage, COMPOSITE | {"brick_index.by_segments": False}, AREA, {250: "met", 250.1: "not_met"}),
    ("9.4.4 b)", cottage, COMPOSITE, "brick_storey.spacing_m@1", {13: "met", 13.001: "not_met"}),
    ("9.4.4 b)", cottage, COMPOSITE, SEAT, {180: "met", 179: "not_met"}),
    (
        "9.4.4 b)",
        cottage,
        COMPOSITE | {SEAT: 230, "brick_index.stepped": True},
        "brick_index.split_level_m",
        {0.5: "met", 0.501: "not_met"},
    ),
    ("9.4.4 c)", cottage, COMPOSITE, "brick_storey.bearing_pier_m@1", {0.8: "met", 0.799: "not_met"}),
)
def test_limits(clause, house, changes, key, given, expected):
    assert found(STANDARD, answered(STANDARD, house, changes, {key: given}), clause) == expected


SEGMENTED = COMPOSITE | {"brick_index.by_segments": True}


@pytest.mark.parametrize(
    ("pier", "area", "expected"),
    # A pier of 0.95 m gives ψ2 = 0.95, so that βc = 1 on 237.5 m².
    [(1, 300, False), (0.95, 300, True), (0.95, 237.6, True), (0.95, 237.5, False)],
)
def test_segments_are_checked_only_after_a_storey_with_a_local_fault_has_failed(pier, area, expected):
    answers = answered(STANDARD, cottage, SEGMENTED, {AREA: area, "brick_storey.bearing_pier_m@1": pier})
    assert value(indices.BY_SEGMENTS, answers, SIDES, "1-cross") is expected


@pytest.mark.parametrize(("area", "expected"), [(237.5, True), (237.6, False)])
def test_a_segments_index_of_exactly_one_holds(area, expected):
    segment = {"net_area_m2": 2.5, "tributary_m2": area, "torsion_factor": 1, "carries_beam": False}
    segments = listed("wall_segment", {"1-cross-a": segment})
    answers = answered(STANDARD, cottage, SEGMENTED, {"brick_storey.bearing_pier_m@1": 0.95, AREA: 237.5}, segments)
    assert value(indices._SEGMENTS_HOLD, answers, SIDES, "1-cross") is expected


@pytest.mark.parametrize(("storeys", "outside"), [(2, False), (3, True)])
def test_appendix_b_ends_at_two_storeys(storeys, outside):
    members = listed("brick_wall", {"1-cross-a": ONE_WALL}) | {"brick_pier.listed": []}
    assert value(indices.OFF_TABLES, answered(STANDARD, {"heritage.storeys": storeys}, members)) is outside
