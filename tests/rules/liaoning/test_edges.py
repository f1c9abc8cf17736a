"""Limits of the rural rules that a whole house seldom stands on."""

import pytest

from rules.examples import liaoning
from rules.facts import dangers
from rules.liaoning_2021 import STANDARD
from tests.rules.edges import HAIR, answered, found, value


@pytest.mark.parametrize("stone, least", [("coarse_stone", 240), ("flat_rubble", 400)])
def test_a_stone_base_is_as_thick_as_6_2_2_4_asks_of_its_stone(stone, least):
    def outcome(thickness):
        base = {"wall.base_material@1-left": stone, "wall.base_thickness_mm@1-left": thickness}
        return found(STANDARD, answered(STANDARD, liaoning.brick(), base), "6.2.1", "wall.base_thickness_mm")

    assert (outcome(least), outcome(least - 1)) == ("met", "not_met")


@pytest.mark.parametrize("sign", [dangers.CRUSHED, dangers.SETTLED], ids=["crushing", "settlement"])
def test_a_crack_raises_the_alarm_only_past_5_mm(sign):
    (fact,) = sign.facts
    assert [value(sign.when, answered(STANDARD, {fact.id: each})) for each in (5, 5 + HAIR)] == [False, True]


@pytest.mark.parametrize(
    "pier, wall, fewest", [("bearing", "1-left", 2), ("bearing_end", "1-left", 1), ("non_bearing_end", "1-front", 1)]
)
def test_a_pier_must_be_measured_once_there_are_openings_to_make_it(pier, wall, fewest):
    def is_queried(how_many):
        changes = {f"wall.openings@{wall}": f"0.9x1.2*{how_many}" if how_many else "none", f"pier.{pier}_m": "none"}
        others = {f"pier.{each}_m": 1 for each in ("bearing", "bearing_end", "non_bearing_end")}
        house = answered(STANDARD, liaoning.brick(), {"wall.openings": "none"}, others, changes)
        return found(STANDARD, house, "2.0.5-2", f"pier.{pier}_m") == "conflict"

    assert (is_queried(fewest - 1), is_queried(fewest)) == (False, True)
