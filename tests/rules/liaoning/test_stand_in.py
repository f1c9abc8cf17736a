"""Clause x.2.1 of chapters 4 to 7. The figures are those printed in x.2.1 and x.2.2 of Wenchuan chapters 7 to 10."""

from decimal import Decimal

import pytest

from rules.engine import assess, read_answers
from rules.facts.plan import STOREYS
from rules.liaoning_2021 import STANDARD, stand_in
from tests.rules.edges import answered, value
from tests.rules.houses import (
    MET,
    NOT_MET,
    UNANSWERED,
    UNKNOWN,
    USUAL,
    Limit,
    brick,
    built_of,
    changed,
    earth,
    layout,
    limits,
    missed,
    on_walls,
    outcome,
    stone,
    survey,
    timber,
)
from tests.rules.liaoning.box import BOX, sound

# Kind, roof, walls | height/storeys | spacing: one storey | upper of two | lower of two. Each at 6, 7 and 8.
PRINTED = """
masonry purlins_on_walls    fired_solid        | 7.2/2 7.2/2 6.6/2 | 11 11 9     | 11 11 9  | 9 9 7
masonry purlins_on_walls    sand_lime,fly_ash  | 7.2/2 6.6/2 6.0/2 | 9 9 7       | 9 9 7    | 7 7 5
timber  truss,through_tenon fired_solid        | 7.2/2 7.2/2 6.6/2 | 11 9 7      | 11 9 7   | 9 7 6
timber  truss,through_tenon sand_lime,fly_ash  | 7.2/2 6.6/2 6.0/2 | 9 7 6       | 9 7 6    | 7 6 5
timber  truss,through_tenon adobe,rammed_earth | 6.0/2 4.0/1 3.3/1 | 6 4.5 3.3   | 6 - -    | 4.5 - -
timber  truss,through_tenon fine_stone         | 7.0/2 7.0/2 6.0/2 | 11 9 6      | 11 9 6   | 7 6 5
timber  truss,through_tenon coarse_stone       | 7.0/2 6.6/2 3.6/1 | 11 9 6      | 11 9 -   | 7 6 -
timber  truss,through_tenon flat_rubble        | 4.0/1 3.6/1 -/-   | 11 9 -      |          |
timber  beams               fired_solid        | 4.0/1 4.0/1 3.6/1 | 11 9 7      |          |
timber  beams               sand_lime,fly_ash  | 4.0/1 4.0/1 3.6/1 | 9 7 6       |          |
timber  beams               adobe,rammed_earth | 4.0/1 4.0/1 3.3/1 | 6 4.5 3.3   |          |
timber  beams         fine_stone,coarse_stone  | 4.0/1 4.0/1 3.6/1 | 11 9 6      |          |
timber  beams               flat_rubble        | 4.0/1 3.6/1 -/-   | 11 9 -      |          |
stone   purlins_on_walls    fine_stone         | 7.0/2 7.0/2 6.6/2 | 11 11 7     | 11 11 7  | 7 7 5
stone   purlins_on_walls    coarse_stone       | 7.0/2 6.6/2 3.6/1 | 11 11 7     | 11 11 7  | 7 7 5
stone   purlins_on_walls    flat_rubble        | 3.6/1 3.6/1 -/-   | 11 11 7     |          |
earth   purlins_on_walls    adobe,rammed_earth | 6.0/2 4.0/1 3.3/1 | 6.6 4.8 3.3 | 6.6 - -  | 4.8 - -
"""
CLAUSES = {"masonry": "4.2.1", "timber": "5.2.1", "stone": "6.2.1", "earth": "7.2.1"}
ENGINEER = {
    "limits.source": "engineer",
    "engineer.name": "Made-up Engineer",
    "engineer.qualification": "Made-up Grade 1",
    "engineer.source": "Report 7",
}
KEEP = ("storeys", "height_m", "storey_height_m", "spacing_m", "thickness_mm", "beam_bearing_mm", "purlin_bearing_mm")
ENGINEER |= {f"limits.{name}": "none" for name in KEEP}


def columns():
    for line in PRINTED.strip().splitlines():
        (system, frames, materials), *cells = (part.split() for part in line.split("|"))
        for frame in frames.split(","):
            for material in materials.split(","):
                for n, intensity in enumerate("678"):
                    yield system, frame, material, intensity, [each[n] if each else None for each in cells]


def room(system, frame, material, intensity, storeys):
    house = USUAL | layout([3], 5, [2.6] * storeys, 3 * storeys)
    house |= {"house.system": system, "roof.frame": frame, "roof.form": "flat", "site.intensity": intensity}
    house |= {"floor.kind": "timber", "capacity.method": "engineer"}
    thickness = {"flat_rubble": 400, "adobe": 250, "rammed_earth": 250}.get(material, 240)
    return built_of(house, material, thickness, thickness, 5, None if system == "timber" else "cross")


def judged(house, size, key, value, storey=None):
    """One requirement of x.2.1, which shares its clause with four others."""
    system = house["house.system"]
    wanted = getattr(getattr(stand_in, system.upper()), size).require
    found = assess(STANDARD, read_answers(STANDARD, house | {key: value}))
    return next(
        each.outcome
        for each in found.findings
        if each.clause == CLAUSES[system]
        and each.check.requirement.require is wanted
        and (storey is None or each.member.id == storey)
    )


def assert_at_most(cell, house, size, key, storey=None):
    if cell == "-":
        assert judged(house, size, key, 2, storey) is NOT_MET
    else:
        tried = (cell, str(Decimal(cell) + Decimal("0.001")), UNANSWERED)
        assert [judged(house, size, key, value, storey) for value in tried] == [MET, NOT_MET, UNKNOWN]


@pytest.mark.parametrize(
    "system, frame, material, intensity, cells",
    list(columns()),
    ids=lambda each: each[0] if isinstance(each, list) else each,
)
def test_every_printed_cell(system, frame, material, intensity, cells):
    one, two = (room(system, frame, material, intensity, storeys) for storeys in (1, 2))
    (height, storeys), only, upper, lower = cells[0].split("/"), *cells[1:]
    assert_at_most(height, one, "height", "house.eaves_height_m")
    assert judged(one, "storeys", "house.storeys", 1) is (NOT_MET if storeys == "-" else MET)
    assert judged(two, "storeys", "house.storeys", 2) is (MET if storeys == "2" else NOT_MET)
    assert_at_most(only, one, "spacing", "bay.width_m@1")
    if upper:
        assert_at_most(upper, two, "spacing", "bay.width_m@1", "2")
        assert_at_most(lower, two, "spacing", "bay.width_m@1", "1")


@pytest.mark.parametrize(
    "system, material, of_two",
    [
        ("masonry", "fired_solid", "3.6"),
        ("timber", "fired_solid", "3.6"),
        ("stone", "fine_stone", "3.5"),
        ("earth", "adobe", "3.0"),
    ],
)
def test_storey_heights(system, material, of_two):
    one, two = (room(system, "truss", material, "6", storeys) for storeys in (1, 2))
    assert_at_most("4.0", one, "storey_height", "storey.height_m@1", "1")
    for storey in "12":
        assert_at_most(of_two, two, "storey_height", f"storey.height_m@{storey}", storey)


def test_an_unknown_number_of_storeys_is_not_taken_as_one():
    assert judged(room("earth", "truss", "adobe", "7", 1), "storeys", "house.storeys", UNANSWERED) is UNKNOWN


@pytest.mark.parametrize("intensity, height", [("7(0.15g)", "6.6"), ("8(0.30g)", "6.0")])
def test_the_higher_accelerations_take_the_column_of_their_degree(intensity, height):
    assert_at_most(height, room("masonry", "truss", "sand_lime", intensity, 2), "height", "house.eaves_height_m")


@pytest.mark.parametrize(
    "system, material, attic, eaves",
    [
        ("masonry", "fired_solid", True, "7.2"),
        ("timber", "fired_solid", False, "6.5"),
        ("stone", "fine_stone", False, "7.0"),
        ("stone", "fine_stone", True, "6.3"),
        ("earth", "adobe", True, "6.0"),
    ],
)
def test_where_half_of_a_1_4_m_gable_counts_as_height(system, material, attic, eaves):
    house = room(system, "truss", material, "6", 2) | {"roof.form": "double", "roof.attic": attic}
    assert_at_most(eaves, house, "height", "house.eaves_height_m")


@pytest.mark.parametrize(
    "house, clause, inner",
    [
        (brick, "4.2.1", {"wall.thickness_mm": 239}),
        (brick, "4.2.1", {"wall.material": "light"}),
        (brick, "4.2.1", {"wall.material": "adobe", "wall.thickness_mm": 400}),
        (brick, "4.2.1", {"wall.material": "random_rubble", "wall.thickness_mm": 400}),
        (brick, "4.2.1", {"wall.crack_mm": 5.1}),
        (stone, "6.2.1", {"wall.thickness_mm": 399}),
        (stone, "6.2.1", {"wall.material": "adobe"}),
        (earth, "7.2.1", {"wall.thickness_mm": 249}),
    ],
)
def test_spacing_is_measured_across_a_wall_that_cannot_resist(house, clause, inner):
    bay = 4 if house is earth else 6.1
    wide = changed(house, {"wall.bearing@1-x1": False, "site.intensity": "6"}, bay__width_m=bay)
    assert outcome(survey(wide), clause, "bay.width_m") is MET
    found = survey(wide, {f"{fact}@1-x1": value for fact, value in inner.items()})
    assert (outcome(found, clause, "bay.width_m"), found.conclusion.id) == (NOT_MET, "strengthen")


def test_a_non_bearing_cross_wall_of_autoclaved_brick_sets_the_spacing():
    house = changed(brick, {"wall.bearing@1-x1": False, "wall.material@1-x1": "fly_ash"})
    Limit("4.2.1", house, "bay.width_m@1", 9, 9.001).check()


@pytest.mark.parametrize("material", ["fired_perforated", "cavity", "concrete_block"])
def test_walls_with_no_row_wait_for_an_engineer(material):
    house = changed(brick, wall__material=material, wall__mortar_mpa=5, site__intensity="6")
    assert survey(house).conclusion.id == "incomplete"
    assert survey(house, ENGINEER).conclusion.id == "incomplete"
    given = {"limits.storeys": 1, "limits.height_m": 3.6, "limits.spacing_m": 7, "limits.thickness_mm": 190}
    assert survey(house, ENGINEER, given).conclusion.id == "meets"


def by_engineer(name, value, **more):
    return ENGINEER | {f"limits.{name}": value} | more


TRUSSES = {"roof.frame": "truss", "roof.beam_bearing_mm": 240} | on_walls(brick(), "wall.bearing", True, "long")
TRUSSES |= {"pier.bearing_m": 1.5, "pier.bearing_end_m": 1.05}
SPLICED = {"roof.purlin_joint": "spliced"}


@limits(
    Limit("4.2.1", brick, "house.eaves_height_m", 3.5, 3.501, by_engineer("height_m", 3.5), then="strengthen"),
    Limit("4.2.1", brick, "storey.height_m", 3.1, 3.101, by_engineer("storey_height_m", 3.1), then="strengthen"),
    Limit("4.2.1", brick, "bay.width_m@1", 15, 15.001, by_engineer("spacing_m", 15)),
    Limit("4.2.1", brick, "wall.thickness_mm@1-x1", 190, 189, by_engineer("thickness_mm", 190)),
    Limit("4.2.6-1", brick, "roof.beam_bearing_mm", 180, 179, by_engineer("beam_bearing_mm", 180) | TRUSSES),
    Limit("4.2.6-1", brick, "roof.purlin_bearing_mm", 100, 99, by_engineer("purlin_bearing_mm", 100) | SPLICED),
    Limit("5.2.2-2", timber, "wall.thickness_mm@1-x1", 190, 189, by_engineer("thickness_mm", 120)),
    Limit("5.2.2-2", timber, "wall.thickness_mm@1-x1", 240, 239, by_engineer("thickness_mm", 240)),
)
def test_an_engineer_replaces_a_stand_in_but_cannot_loosen_the_standard(case):
    case.check()


def test_an_engineer_may_allow_fewer_storeys():
    house = room("masonry", "truss", "fired_solid", "6", 2)
    assert "4.2.1" not in missed(survey(house, by_engineer("storeys", 2)))
    assert "4.2.1" in missed(survey(house, by_engineer("storeys", 1)))


def test_the_stand_in_and_the_engineer_are_printed():
    plain, replaced = survey(brick), survey(brick, by_engineer("height_m", 3.5))
    assert "Q1" in [ruling.id for ruling in plain.rulings]
    assert any("Wenchuan 2008" in each.en and "CECS 325" in each.en for each in plain.assumptions)
    assert not any("Engineer" in each.en for each in plain.assumptions)
    assert replaced.conclusion.id == "meets"
    assert any("Made-up Engineer" in each.zh and "Report 7" in each.zh for each in replaced.assumptions)


@pytest.mark.parametrize("key", ["engineer.name", "engineer.source"])
@pytest.mark.parametrize("answer", [UNANSWERED, " ", "cannot_tell", "None", "无"])
def test_a_limit_with_no_name_or_source_passes_nothing(key, answer):
    assert survey(brick, by_engineer("height_m", 3.5), {key: answer}).conclusion.id == "incomplete"


@pytest.mark.parametrize("upper, expected", [("3.3", MET), ("3.301", NOT_MET)])
def test_eaves_entered_too_low_do_not_bring_a_house_under_its_height(upper, expected):
    house = room("masonry", "purlins_on_walls", "fired_solid", "8", 2)  # at most 6.6 m
    house |= {"house.eaves_height_m": 6.2, "storey.height_m@1": 3.3}
    assert judged(house, "height", "storey.height_m@2", upper) is expected


@pytest.mark.parametrize(("thickness", "spacing"), [(240, 3), (239, 6)])
def test_a_thin_cross_wall_does_not_shorten_the_spacing(thickness, spacing):
    house = answered(STANDARD, sound(brick), BOX, {"wall.thickness_mm@1-x1": thickness})
    assert value(stand_in.MASONRY.largest_spacing, house, STOREYS, "1") == spacing
