"""Bad news that is on record keeps a building from meeting the standard, whatever else is said of it."""

import pytest

from rules.examples import heritage as made
from rules.examples.heritage import analysed, listed, on
from tests.rules.buildings import BRIDGE, ENGINEER, HOUSE, PAGODA, SCHOOL, SHED, WALL, judge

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
