from fractions import Fraction

import pytest

from rules.engine import assess, read_answers
from rules.examples import liaoning
from rules.examples.builder import on_walls, otherwise_sound
from rules.liaoning_2021 import STANDARD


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
