"""Heritage buildings: movement, figures that contradict the listed members, and danger signs."""

import pytest

from rules.examples import heritage as made
from rules.examples.heritage import analysed, listed, on
from tests.rules.buildings import BRIDGE, ENGINEER, HOUSE, PAGODA, SCHOOL, SHED, WALL, appraise, every, judge

MONTHS = ("2024-01-10", "2024-02-10", "2024-03-10", "2024-04-10")
YEARS = ("2020-01-10", "2022-01-10", "2024-01-10")
DAYS = ("2024-01-10", "2024-01-11", "2024-01-12")


def gauge(kind, *readings, days=MONTHS):
    return listed("gauge", {"g": {"kind": kind, "readings_mm": dict(zip(days, readings, strict=False))}})


@pytest.mark.parametrize(
    "watched",
    [
        gauge("crack", 6, 19, 32),
        gauge("crack", 32, 19, 6),
        gauge("crack", 6, 32, 32, 32),
        gauge("crack", 1, 2, 3, days=YEARS),
        gauge("crack", 0.2, 0.4, 0.6, days=DAYS),
        gauge("crack", 32),
        gauge("settlement", 0, 0.5, 1, 81),
        gauge("settlement", 0, 80, 80.5, 81),
        gauge("settlement", 0, 0.5, 80.5, 81),
        gauge("settlement", 0, 0, 0, 2.1),
        gauge("settlement", 0, 0, 0, -80),
        gauge("settlement", 0, 40, 80, days=YEARS),
    ],
)
def test_movement_waits_for_an_engineer(watched):
    found = judge(SHED | watched)
    assert found.conclusion.id == "incomplete"
    assert "gauge.movement_result@g" in found.unanswered
    assert judge(SHED | watched | analysed("gauge.movement", member="g")).conclusion.id == "meets"
    assert judge(SHED | watched | analysed("gauge.movement", "unsatisfactory", "g")).conclusion.id == "fails"


@pytest.mark.parametrize("watched", [gauge("crack", 4.8, 5, 4.9), gauge("settlement", 4, 6, 8, 10)])
def test_movement_within_the_limits_needs_no_engineer(watched):
    assert judge(SHED | watched).conclusion.id == "meets"


def conflicts(answers):
    found = judge(answers)
    assert found.conclusion.id != "meets"
    return {gap.key for gap in found.missing if gap.reason == "conflict"}


TWO_CROSS_WALLS = {key: value for key, value in SCHOOL.items() if not key.endswith(("cross-2", "cross-3"))}
TWO_CROSS_WALLS["brick_wall.listed"] = ["1-cross-1", "1-cross-4", "1-long-a", "1-long-b"]


@pytest.mark.parametrize(
    "answers, key",
    [
        (TWO_CROSS_WALLS | {"brick_storey.spacing_m@1": 3.75}, "brick_storey.spacing_m@1"),
        (HOUSE | {"brick_storey.spacing_m@2": 4}, "brick_storey.spacing_m@2"),  # 4 × 4 + 5 × 0.37 is under 18
        (HOUSE | {"brick_wall.openings_m@1-cross-3": 4.3}, "brick_storey.spacing_m@1"),
        (HOUSE | on("brick_wall", "1-cross-3", length_m=2, openings_m=0), "brick_storey.spacing_m@1"),
        (HOUSE | {"brick_storey.width_m@1": 4.2}, "brick_storey.width_m@1"),
        (SCHOOL | {"brick_storey.area_m2@1": 120}, "brick_storey.area_m2@1"),
        (SCHOOL | {"brick_storey.bearing_pier_m@1": "none"}, "brick_storey.bearing_pier_m@1"),
        (
            every(SCHOOL, "brick_wall.openings_m", 0) | {"brick_wall.openings_m@1-long-a": 29.5},
            "brick_storey.bearing_pier_m@1",
        ),
        (HOUSE | listed("column", {"a": {"seen": "sound"}}), "brickwork.mixed_support"),
        (HOUSE | {"heritage.height_m": 4}, "heritage.height_m"),
        (SHED | {"heritage.height_m": 5}, "hall.height_mm"),
    ],
)
def test_a_typed_figure_must_agree_with_the_listed_members(answers, key):
    assert key in conflicts(answers)


def test_an_engineers_own_factor_says_so_where_the_tables_would_fail():
    loaded = SCHOOL | {"brick_storey.gravity_kpa@1": 16, "brick_index.factor_reason": "Made-up"} | ENGINEER
    assert judge(loaded).conclusion.id == "fails"
    found = judge(loaded | on("brick_storey", "1", psi1=1, psi2=1))
    assert found.conclusion.id == "meets"
    assert "only on the engineer's own factors" in found.notes[0].says.en


DANGERS = {
    "a failed joint": (SHED, on("joint", "1-A1-J", seen=["loose"], failed=True)),
    "an eaten column": (SHED, on("column", "1-B2", seen=["insects"], serious_decay=True)),
    "a ruptured beam": (SHED, on("beam", "1-A1-B1", seen=["rupture"])),
    "a column far out of plumb": (SHED, on("column", "1-B2", seen=["lean"], head_shift_mm=300)),
    "a leaning frame": (SHED, {"hall.lean_in_plane_mm": 101}),
    "160 mm of settlement": (SHED, gauge("settlement", 0, 80, 160)),
    "a sudden settlement": (SHED, gauge("settlement", 0, 0.5, 1, 81)),
    "a growing crack": (SHED, gauge("crack", 6, 19, 32)),
    "a cracked vault": (WALL, on("rampart", "a", seen=["vault_crack"])),
    "a leaning wall upstairs": (HOUSE, on("brick_wall", "2-long-a", seen=["lean"], top_shift_mm=150)),
    "a split pagoda": (PAGODA, on("pagoda_storey", "3", seen=["crack"], crack_mm=20)),
    "a pier that has slid": (BRIDGE, on("bridge_span", "1", seen=["moved"])),
}
LESSER = {
    "an unheld purlin": (SHED, {"hall.purlins_held": False}),
    "a split mortise": (SHED, on("joint", "1-B2-J", seen=["split_mortise"], failed=False)),
    "a cracked pagoda": (PAGODA, on("pagoda_storey", "3", seen=["crack"], crack_mm=2)),
    "a crack that has crept": (SHED, gauge("crack", 1, 2, 3)),
    "an adverse analysis": (SHED, analysed("analysis.sections", "unsatisfactory")),
}


def other_stories(defect):
    """The same defect, in a building that is said to be something else, or on a member that is said not to be there."""
    struck = {f"{key.partition('.')[0]}.present@{key.partition('@')[2]}": False for key in defect if "@" in key}
    struck = {key: value for key, value in struck.items() if not key.startswith("pagoda")}
    for other in (SHED, WALL, BRIDGE, PAGODA | {"heritage.storeys": 1}):
        yield made.otherwise_sound(other) | defect
        yield made.otherwise_sound(other) | defect | struck


@pytest.mark.parametrize("name", DANGERS)
def test_a_danger_sign_is_urgent_whatever_else_is_said(name):
    building, defect = DANGERS[name]
    assert not judge(building).urgent
    unsure = [building | defect | {"heritage.kind": "cannot_tell"}, defect | {"heritage.status": "ordinary"}, defect]
    for found in map(appraise, [building | defect, *other_stories(defect), *unsure]):
        assert found.urgent
        assert found.conclusion.id != "meets"


@pytest.mark.parametrize("name", LESSER)
def test_a_lesser_defect_blocks_a_pass_whatever_else_is_said(name):
    for found in map(appraise, other_stories(LESSER[name][1])):
        assert (found.conclusion.id != "meets", found.urgent) == (True, False)


def test_level_two_ends_the_alarm_only_of_what_it_may_pass():
    sections = analysed("analysis.sections")
    assert judge(SHED | DANGERS["a ruptured beam"][1] | sections).conclusion.id == "meets"
    assert judge(SHED | DANGERS["a failed joint"][1] | sections).urgent
