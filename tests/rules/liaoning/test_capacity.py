"""Clauses 4.2.12, 5.2.13 and 6.2.12 through the whole assessment. Widths are from Wenchuan appendices B, C and E."""

import pytest

from tests.rules.houses import (
    MET,
    NOT_APPLICABLE,
    NOT_MET,
    UNANSWERED,
    UNKNOWN,
    WAIVED,
    Limit,
    brick,
    built_of,
    changed,
    layout,
    limits,
    outcome,
    stone,
    survey,
    timber,
)
from tests.rules.items import VOUCHED
from tests.rules.liaoning.box import BOX

NAMED = {
    "engineer.name": "Made-up Engineer",
    "engineer.qualification": "Made-up Grade 1",
    "engineer.source": "Report 7",
}
KINDS = [(brick, "4.2.12", "4.2.13", 12.1), (timber, "5.2.13", "5.2.15", 9.9), (stone, "6.2.12", "6.2.13", 12.1)]


def tabled(bays=(3.6,) * 3, intensity="8(0.30g)", mortar=2.5, heights=(3,), base=brick, material="fired_solid"):
    """A house 5 m deep with 240 mm walls, as the tables presume."""
    house = base() | layout(bays, 5, heights, sum(heights)) | {"site.intensity": intensity, "capacity.method": "table"}
    house |= {"roof.frame": "truss", "roof.beam_bearing_mm": 240, "roof.form": "double", "roof.rise_m": 1}
    house |= {"floor.kind": "timber", "floor.joist_joint": "lapped", "floor.joist_bearing_mm": 120}
    house |= {"floor.beam_bearing_mm": "none", "pier.bearing_m": 1.2, "pier.bearing_end_m": 1.2}
    house = built_of(house, material, 240, 240, mortar, None if base is timber else "long")
    return changed(house, wall__unit_mpa=15)


def depth(house, on, past, clause="4.2.12-1"):
    return Limit(clause, house, "plan.depth_m", on, past, then="strengthen")


@limits(
    depth(tabled(), 5.3, 5.301),
    depth(tabled(), 4, 3.999),
    depth(tabled(mortar=4.99), 5.3, 5.301),
    depth(tabled(mortar=5), 7.7, 7.701),
    depth(tabled([3.9] * 3), 5.55, 5.551),
    depth(tabled([4.5] * 3), 4.4, 4.399),
    depth(tabled([3] * 3, "7(0.15g)"), 9.9, 9.901),
    depth(tabled([3] * 3, "7"), 11, 11.001),
    depth(tabled([3.9] * 3, "8", 5, (3, 3)), 5.8, 5.801),
    depth(tabled(intensity="8", mortar=5, material="sand_lime"), 7, 7.001),
    depth(tabled(intensity="8", base=timber), 7, 7.001, "5.2.13-1"),
    depth(tabled(intensity="8", base=timber, material="fine_stone"), 6, 6.001, "5.2.13-1"),
    depth(tabled(intensity="8", base=stone, material="coarse_stone"), 7, 7.001, "6.2.12-1"),
    depth(tabled([6], "8", 1, base=stone, material="fine_stone"), 7, 7.001, "6.2.12-1"),
    Limit("4.2.12-1", tabled(intensity="7"), "bay.width_m@1", 11, 11.001, then="strengthen"),
    *(Limit(f"{clause}-3", house, "bay.width_m@1", over - 0.001, over) for house, clause, _, over in KINDS),
    *(Limit(f"{clause}-4", house, "wall.crack_mm@1-back", 5, 5.001, then="strengthen") for house, clause, *_ in KINDS),
)
def test_limits(case):
    case.check()


@pytest.mark.parametrize("bay", [6.6, 6.001])
def test_a_dash_or_a_spacing_next_to_one_fails(bay):
    found = survey(tabled([bay] * 2), plan__depth_m=7)
    assert found.deciding == ["4.2.13-2", "4.2.12", "4.2.12-1"]


def test_each_storey_takes_its_own_row():
    house = tabled(intensity="8", mortar=5, heights=(3, 3))
    found = survey(house, plan__depth_m=6)
    assert [outcome(found, "4.2.12-1", member=storey) for storey in "12"] == [NOT_MET, MET]
    assert outcome(survey(house, {"wall.mortar_mpa@2-back": 2.5}), "4.2.12-1") is MET
    assert outcome(survey(house, {"wall.mortar_mpa@1-back": 2.5}), "4.2.12-1") is NOT_MET


@pytest.mark.parametrize(
    "key, within, outside",
    [
        ("wall.mortar_mpa@1-x1", 2.5, 2.49),
        ("wall.thickness_mm@1-left", 240, 370),
        ("wall.material@1-x1", "fired_solid", "sand_lime"),
        ("storey.height_m", 3.6, 3.601),
        ("wall.openings@1-x1", "1.25x2", "1.251x2"),
        ("wall.openings@1-front", "1.8x1.5*3", "1.801x1.5*3"),
        ("bay.width_m", 3, 2.999),
        ("roof.frame", "truss", "cast"),
        ("plan.shape", "rectangle", "irregular"),
    ],
)
def test_outside_its_premises_the_table_decides_nothing(key, within, outside):
    house = tabled(intensity="8")
    assert survey(house, {key: within}).conclusion.id == "meets"
    found = survey(house, {key: outside})
    assert (outcome(found, "4.2.12"), found.conclusion.id) == (UNKNOWN, "incomplete")
    assert any(gap.why and "Use appendix A" in gap.why.en for gap in found.missing)


@pytest.mark.parametrize("width, expected", [(5.3, MET), (5.301, UNKNOWN), (6.2, UNKNOWN), (6.201, NOT_MET)])
def test_one_large_bay_does_not_earn_a_deeper_house(width, expected):
    assert outcome(survey(tabled([4.8, 3, 3]), plan__depth_m=width), "4.2.12-1") is expected


def test_small_bays_beside_one_that_the_table_has_take_its_first_row():
    assert outcome(survey(tabled([3.6, 2.4, 2.4]), plan__depth_m=4), "4.2.12-1") is MET


@pytest.mark.parametrize("width, expected", [(5.3, MET), (6, UNKNOWN), (7.701, NOT_MET)])
def test_a_range_of_mortar_must_pass_in_every_column(width, expected):
    assert outcome(survey(tabled(mortar="2.5~5"), plan__depth_m=width), "4.2.12-1") is expected


def test_appendix_a_overrules_a_failed_table_and_says_so():
    house = changed(tabled(intensity="7"), plan__depth_m=3.9)
    assert survey(house).conclusion.id == "strengthen"
    found = survey(house, capacity__method="calculation")
    assert (found.conclusion.id, [note.clause for note in found.notes]) == ("meets", ["4.2.12"])
    assert [result.holds for _, result in found.sheet("width_table")] == [False]


def test_appendix_a_overrules_a_passed_table():
    house = changed(tabled(), roof__bed_mm=300)
    assert survey(house).conclusion.id == "meets"
    assert survey(house, capacity__method="calculation").deciding == ["4.2.13-2", "4.2.12", "A.2.1"]


@pytest.mark.parametrize("house, clause, verdict, over", KINDS)
def test_ten_percent_over_is_strengthened_without_calculation(house, clause, verdict, over):
    found = survey(house, {"bay.width_m@1": over})
    assert (found.conclusion.id, found.deciding[:2]) == ("strengthen", [f"{verdict}-1", f"{clause}-3"])
    assert outcome(found, "A.2.1") is NOT_APPLICABLE


@pytest.mark.parametrize("house, clause, verdict, over", KINDS)
def test_only_intensity_6_waives_the_check(house, clause, verdict, over):
    found = survey(house, site__intensity="6", capacity__method=UNANSWERED)
    assert (outcome(found, clause, "capacity.method"), found.conclusion.id) == (WAIVED, "meets")
    for key in ("capacity.method", "capacity.loads", "roof.covering"):
        assert survey(house, {key: UNANSWERED}).conclusion.id == "incomplete"


@pytest.mark.parametrize("house, clause, verdict, over", KINDS)
def test_an_engineers_own_check(house, clause, verdict, over):
    house = changed(house, capacity__method="engineer", engineer__capacity_adequate=True)
    assert survey(house).conclusion.id == "incomplete"
    assert survey(house, NAMED).conclusion.id == "meets"
    assert survey(house, NAMED, engineer__capacity_adequate=False).deciding == [f"{verdict}-2", clause, "2.0.5-2"]


@pytest.mark.parametrize("intensity", ["6", "7"])
@pytest.mark.parametrize(
    "wall, method, conclusion",
    [
        ("x1", "calculation", "repair"),
        ("x1", "engineer", "repair"),
        ("x1", "table", "strengthen"),
        ("x1", UNANSWERED, "strengthen"),
        ("left", "calculation", "strengthen"),
        ("back", "engineer", "strengthen"),
    ],
)
def test_a_written_off_wall_fails_the_house_until_it_is_shown_to_hold_without_it(intensity, wall, method, conclusion):
    damage = {f"wall.leaning@1-{wall}": True, "engineer.capacity_adequate": True}
    found = survey(tabled(intensity=intensity), NAMED, damage, capacity__method=method)
    assert (found.conclusion.id, found.urgent) == (conclusion, True)


@pytest.mark.parametrize(("intensity", "told"), [("6", False), ("7", False), ("8(0.30g)", True)])
def test_the_report_says_when_only_an_engineer_passes_the_capacity(intensity, told):
    assessed = survey(brick, BOX, VOUCHED, {"site.intensity": intensity, "wall.mortar_mpa": 1})
    assert any("only on the engineer's check" in note.says.en for note in assessed.notes) is told


def test_an_engineers_check_puts_no_question_of_the_other_methods():
    assessed = survey(brick, VOUCHED, {"site.intensity": "8", "roof.bed_mm": None, "roof.covering": None})
    assert not any(key.startswith(("roof.bed_mm", "roof.covering")) for key in assessed.asked)
