from fractions import Fraction

import pytest

from rules.engine import assess, m, mm, read_answers
from rules.examples import liaoning
from rules.examples.builder import on_walls, otherwise_sound
from rules.facts import openings
from rules.facts.plan import WALLS
from rules.facts.strengthening import FACING_MM
from rules.liaoning_2021 import STANDARD, strengthened
from tests.rules.edges import answered, value


def judged(house, built=None):
    return assess(STANDARD, read_answers(STANDARD, house | otherwise_sound(STANDARD, house) | (built or {})))


def faced(wall, sides="both", **more):
    facts = {"facing": sides, "facing_mm": 35, "facing_gain": 2, "facing_source": "示例试验报告"} | more
    return {f"wall.{id}@{wall}": value for id, value in facts.items()}


WEAK = liaoning.brick() | {"site.intensity": "7(0.15g)", "wall.mortar_mpa@1-front": 0.4}
RING = {"added.ring_plinth": "concrete", "added.ring_plinth_height_mm": 180, "added.ring_plinth_width_mm": 120}
RING |= {"added.rods_plinth": True}


@pytest.mark.parametrize(
    "recorded, conclusion",
    [
        ({}, "meets"),
        ({"facing": "none"}, "strengthen"),
        ({"facing_gain": 1}, "strengthen"),
        ({"facing_gain": None}, "incomplete"),
        ({"facing_source": None}, "incomplete"),
        ({"facing_source": "不详"}, "incomplete"),
        ({"facing_source": "cannot_tell"}, "incomplete"),
        ({"facing": "cannot_tell"}, "incomplete"),
        ({"facing_mm": None}, "incomplete"),
    ],
)
def test_a_facing_counts_only_with_a_gain_and_its_source(recorded, conclusion):
    assert judged(WEAK, faced("1-front", **recorded)).conclusion.id == conclusion


def test_the_report_says_where_the_gain_came_from():
    assert any("示例试验报告" in each.zh for each in judged(WEAK, faced("1-front")).assumptions)


@pytest.mark.parametrize(
    "recorded, conclusion", [({}, "meets"), ({"sides": "one"}, "strengthen"), ({"facing_source": None}, "incomplete")]
)
def test_weak_bricks_need_a_facing_on_both_sides(recorded, conclusion):
    house = liaoning.brick() | {"site.intensity": "6", "wall.unit_mpa@1-left": 5}
    assert judged(house, faced("1-left", **recorded)).conclusion.id == conclusion


def test_a_facing_mends_no_damage():
    assert judged(liaoning.brick() | {"wall.leaning@1-left": True}, faced("1-left")).urgent
    assert judged(liaoning.brick() | {"wall.crack_mm@1-left": 2}, faced("1-left")).conclusion.id == "repair"


def test_stone_in_mud_needs_every_wall_faced():
    house = liaoning.stone() | {"site.intensity": "6", "stone.mud_mortar": True}
    walls = [key.partition("@")[2] for key in on_walls(house, "wall.facing", None)]
    every, all_but_one = ({k: v for each in walls[n:] for k, v in faced(each).items()} for n in (0, 1))
    assert [(each.conclusion.id, each.risk.level) for each in (judged(house, every), judged(house, all_but_one))] == [
        ("meets", 0),
        ("strengthen", 3),
    ]


@pytest.mark.parametrize(
    "recorded, conclusion",
    [
        ({}, "meets"),
        ({"ring.plinth": "cannot_tell"}, "meets"),
        ({"added.ring_plinth_height_mm": 179}, "strengthen"),
        ({"added.ring_plinth_width_mm": 119}, "strengthen"),
        ({"added.ring_plinth": "timber"}, "strengthen"),
        ({"added.rods_plinth": False}, "strengthen"),
        ({"added.rods_plinth": None}, "incomplete"),
    ],
)
def test_an_outside_ring_beam_needs_its_section_and_its_rods(recorded, conclusion):
    assert judged(liaoning.brick() | {"ring.plinth": "none"}, RING | recorded).conclusion.id == conclusion


@pytest.mark.parametrize("width, conclusion", [(0.4, "meets"), (0.39, "repair")])
def test_a_banded_pier_needs_half_the_width(width, conclusion):
    house = liaoning.brick() | {"site.intensity": "6", "pier.non_bearing_end_m": width}
    assert judged(house, {"added.pier_bands": True}).conclusion.id == conclusion


@pytest.mark.parametrize(
    "built, weight",
    [
        (faced("1-back"), (10.5 * 3 - 4.32) * 0.07 * 20),
        ({key.replace("plinth", "roof"): value for key, value in RING.items()}, 33.6 * 0.18 * 0.12 * 25),
        ({"added.tie_columns": True}, 8 * 3 * 0.24 * 0.18 * 25),
        (RING, 0),
    ],
)
def test_added_weight_adds_to_the_earthquakes_force(built, weight):
    """The cross walls share 0.23 of the house's weight between them."""

    def force(found):
        return sum(each.wall.shear for each in found.sheet("appendix_a").walls.values() if "cross" in each.member.tags)

    added = force(judged(liaoning.brick(), built)) - force(judged(liaoning.brick()))
    assert float(added / Fraction("0.23")) == pytest.approx(weight)


def sized(width, height):
    return {"added.ring_roof": "timber", "added.ring_roof_width_mm": width, "added.ring_roof_height_mm": height}


@pytest.mark.parametrize("width, height, counts", [(40, 120, True), (39, 120, False), (40, 119, False)])
def test_a_timber_ring_beam_needs_its_section(width, height, counts):
    built = answered(STANDARD, liaoning.brick(), sized(width, height), {"added.rods_roof": True})
    assert value(strengthened.RINGS["ring.roof", True], built) is counts


@pytest.mark.parametrize("thickness, enough", [(170, True), (169, False)])
def test_both_faces_add_to_a_walls_thickness(thickness, enough):
    built = answered(STANDARD, liaoning.brick(), faced("1-left"), {"wall.thickness_mm@1-left": thickness})
    assert value(strengthened.thick_enough(mm("240")), built, WALLS, "1-left") is enough


def test_a_facing_on_one_side_is_as_thick_as_it_was_laid():
    assert value(FACING_MM, answered(STANDARD, liaoning.brick(), faced("1-left", "one")), WALLS, "1-left") == 35


@pytest.mark.parametrize(
    "pier, wall, bears, fewest",
    [
        (openings.bearing_pier, "1-left", True, 2),
        (openings.other_pier, "1-front", False, 2),
        (openings.bearing_end, "1-left", True, 1),
        (openings.other_end, "1-front", False, 1),
        (openings.inner_corner, "1-x1", True, 1),
    ],
    ids=lambda each: getattr(each, "id", None),
)
def test_facings_stand_for_bands_only_on_the_walls_that_have_such_a_pier(pier, wall, bears, fewest):
    """A pier lies between two openings; a wall's end and an inner corner lie beside one."""

    def counts(how_many):
        changes = {f"wall.openings@{wall}": f"0.9x1.2*{how_many}" if how_many else "none", pier.id: 0.5}
        built = answered(
            STANDARD, liaoning.brick(), {"wall.openings": "none", "wall.bearing": bears}, changes, faced(wall)
        )
        return value(strengthened.pier(pier, m("0.8")), built)

    assert (counts(fewest - 1), counts(fewest)) == (False, True)
