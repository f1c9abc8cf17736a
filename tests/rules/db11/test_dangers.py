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
    "a column rotted round": (SHED, on("column", "1-B2", seen=["surface_decay"], decay_depth_mm=53)),  # 50.2% of it
    "a hollow column": (SHED, on("column", "1-B2", seen=["heart_decay"], heart_rot_mm=255)),  # 50.2% of it
    "a column off its base": (SHED, on("column", "1-B2", seen=["offset"], offset_mm=181)),
    "a column that hangs": (SHED, on("column", "1-B2", seen=["poor_contact"], contact_percent=0)),
    "a bowed column": (SHED, on("column", "1-B2", seen=["bow"], bow_mm=101)),
    "a rotted beam": (SHED, on("beam", "1-A1-B1", seen=["surface_decay"], decay_depth_mm=70)),  # 53% of it
    "a sagging beam": (SHED, on("beam", "1-A1-B1", seen=["sag"], sag_mm=127)),
    "a sagging joist": (HOUSE, on("joist", "1", seen=["sag"], sag_mm=150)),
    "a tenon wholly out": (SHED, on("joint", "1-A1-J", seen=["pulled"], pull_out_mm=120, failed=False)),
    "a wide crack that is steady": (SHED, gauge("crack", 60, 60, 60)),
    "a wide settlement crack that is stopping": (SHED, {"platform.crack_mm": 80, "platform.crack_stopping": True}),
    "a wide crack in a city wall": (WALL, on("rampart", "a", seen=["level_crack"], level_crack_mm=6)),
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


@pytest.mark.parametrize(
    "defect",
    [
        on("column", "1-B2", seen=["surface_decay"], decay_depth_mm=52),
        on("column", "1-B2", seen=["heart_decay"], heart_rot_mm=254),
        on("column", "1-B2", seen=["offset", "poor_contact"], offset_mm=180, contact_percent=50),
        on("beam", "1-A1-B1", seen=["sag"], sag_mm=126),
        on("joint", "1-A1-J", seen=["pulled"], pull_out_mm=119),
    ],
)
def test_a_reading_that_its_members_size_shows_to_be_lesser_is_not_urgent(defect):
    assert not judge(SHED | defect).urgent


@pytest.mark.parametrize(
    "against",
    [
        listed("member_force", {"b": {"effect": 300, "resistance": 95, "gamma_ra": 1, "material": "included"}}),
        analysed("analysis.building", "unsatisfactory"),
        {"hall.frames_joined": False},
    ],
    ids=["its own figures", "another analysis", "level 1"],
)
def test_an_analysis_ends_no_alarm_in_a_structure_that_fails(against):
    analysed_hall = SHED | DANGERS["a ruptured beam"][1] | analysed("analysis.sections")
    assert (judge(analysed_hall).urgent, judge(analysed_hall | against).urgent) == (False, True)


def test_an_unconfirmed_analysis_ends_no_alarm():
    copied = {key: {"value": value, "unconfirmed": True} for key, value in analysed("analysis.sections").items()}
    assert judge(SHED | DANGERS["a ruptured beam"][1] | copied).urgent


def test_a_check_of_the_ground_ends_the_alarm_of_a_settlement_crack_that_has_stopped():
    stopped = SHED | gauge("settlement_crack", 8, 8, 8)
    assert judge(stopped).urgent
    assert judge(stopped | analysed("ground_study.bearing")).conclusion.id == "meets"
