"""Appendix A's loads, one at a time, and which walls each width table is for.

Loads are from GB 50009-2012. Those marked as estimates are Anju's own, and are held here to the figure that it prints.
"""

from fractions import Fraction as F

import pytest

from rules.capacity import loads
from rules.capacity.calculation import ALPHA
from rules.capacity.width import width_table
from rules.engine import Const, Unknown, number
from rules.engine.units import M
from rules.examples.builder import layout, on_walls
from rules.facts import basis
from rules.facts.plan import STOREYS, WALLS
from rules.liaoning_2021 import STANDARD
from tests.rules.edges import answered, rows, value


def pairs(text):
    return [pair.split("=") for pair in text.split()]


def load(fact, *changes):
    house = answered(STANDARD, layout([3], 8, [3], 3), *changes)
    return value(loads.STANDARD[fact], house, WALLS, "1-left")


@pytest.mark.parametrize(("intensity", "alpha"), pairs("6=0.12 7=0.23 7(0.15g)=0.36 8=0.45 8(0.30g)=0.68 9=0.90"))
def test_table_a_1_1(intensity, alpha):
    assert value(ALPHA, answered(STANDARD, {"site.intensity": intensity})) == F(alpha)


MASONRY = "fired_solid=19 cavity=17 adobe=16 fine_stone=26.4 coarse_stone=26.4 flat_rubble=24.8 random_rubble=24.8"
ESTIMATES = " fired_perforated=16 sand_lime=19 fly_ash=17 concrete_block=14 rammed_earth=20 light=5"


@pytest.mark.parametrize(("material", "density"), pairs(MASONRY + ESTIMATES))
def test_a_wall_weighs_its_masonry_and_two_coats_of_render(material, density):
    wall = {"wall.material": material, "wall.thickness_mm": 240}
    assert load(basis.unit_weight, wall) == F(density) + 2 * F("0.36") / F("0.24")


FLAT = {"roof.frame": "purlins_on_walls", "roof.form": "flat", "roof.covering": "felt", "roof.ceiling": "none"}
FLAT |= {"roof.bed_mm": "none"}


@pytest.mark.parametrize(
    ("covering", "weight"),
    pairs("flat_tile=0.55 small_tile=1.10 steel_sheet=0.13 fibre_sheet=0.20 felt=0.40 slate=0.96 thatch=0.60"),
)
def test_coverings(covering, weight):
    assert load(basis.roof_load, FLAT, {"roof.covering": covering}) == F(weight) + F("0.2")  # rafters, estimated


@pytest.mark.parametrize(
    ("changes", "more"),
    [
        ({"roof.ceiling": "board"}, "0.25"),
        ({"roof.ceiling": "plaster"}, "0.55"),
        ({"roof.bed_mm": 100}, "1.6"),
        ({"roof.frame": "truss"}, "0.126"),  # 0.07 + 0.007 × 8
        ({"roof.form": "double", "roof.rise_m": 3}, "0.15"),  # a 3-4-5 slope
        ({"roof.form": "single", "roof.rise_m": 6}, "0.15"),
    ],
)
def test_what_adds_to_a_roof(changes, more):
    assert load(basis.roof_load, FLAT, changes) == F("0.6") + F(more)


@pytest.mark.parametrize(("kind", "solid"), pairs("cast=1 topped=0.8 planks=0.67"))
def test_a_slab_weighs_its_concrete_screed_and_plaster(kind, solid):
    slab = F(solid) * 25 * F("0.12") + F("0.36") + F("0.34")
    assert load(basis.floor_load, {"floor.kind": kind, "floor.slab_mm": 120}) == slab


def test_snow_live_load_and_a_timber_floor():
    assert (load(basis.snow_load), load(basis.live_load)) == (F("0.60"), 2)
    assert load(basis.floor_load, {"floor.kind": "timber"}) == F("0.8")  # an estimate


def test_a_brick_skin_weighs_as_brickwork():
    house = answered(STANDARD, layout([3], 8, [3], 3), {"wall.skin_mm": 120})
    assert value(loads.skin_weight, house, WALLS, "1-left") == 19 * F("0.12")


@pytest.mark.parametrize(("entered", "too_light"), [("0.48", False), ("0.479", True)])
def test_an_entered_load_may_be_a_fifth_under_that_of_the_build_up(entered, too_light):
    typed = {basis.loads.id: "entered", basis.unit_weight.id: "none", basis.roof_load.id: entered}
    assert value(loads.ANY_TOO_LIGHT, answered(STANDARD, layout([3], 8, [3], 3), FLAT, typed)) is too_light


def looked_up(appendix, material, outer, inner, bays, *changes, spacing="3"):
    house = layout([3] * bays, 6, [3], 3)
    house |= {"site.intensity": "8(0.30g)", "roof.frame": "truss", "wall.material": material, "wall.openings": "none"}
    house |= {"pier.non_bearing_end_m": 1, "wall.thickness_mm": outer} | on_walls(
        house, "wall.thickness_mm", inner, "inner"
    )
    table = width_table(appendix, number(spacing, M), Const(False), number("1" if material == "adobe" else "5"))
    return value(table, answered(STANDARD, house, *changes), STOREYS, "1")


# Appendix, walls, outer and inner thickness, bays; intensity; the table, and its widths at L = 3 m in M5 or M1 mud.
WALLS_TABLED = """
B fired_solid  240 240 2  8(0.30g)  B.0.1-1 4   6.9
B sand_lime    240 240 2  8(0.30g)  B.0.1-2 4   5
B fly_ash      240 240 2  8(0.30g)  B.0.1-2 4   5
C fired_solid  240 240 2  8(0.30g)  C.0.1-1 4   7
C adobe        400 250 2  8(0.30g)  C.0.1-3 -   -
C adobe        500 300 2  8(0.30g)  C.0.1-3 -   -
C adobe        700 500 2  8(0.30g)  C.0.1-3 4.6 6
C adobe        400 400 2  8(0.30g)  C.0.1-3 4   5.1
C coarse_stone 240 240 2  8         C.0.1-4 4   6
D adobe        700 500 2  8(0.30g)  D.0.1-1 4.9 6
D adobe        400 400 1  8(0.30g)  D.0.1-2 4   4.3
D adobe        500 500 1  8(0.30g)  D.0.1-2 4   4.7
D adobe        600 600 1  8(0.30g)  D.0.1-2 4   4.9
E fine_stone   240 240 2  8         E.0.1-1 4   7
E flat_rubble  400 400 2  7         E.0.1-1 4   11
E coarse_stone 240 240 1  8         E.0.1-2 4   7"""


@pytest.mark.parametrize("row", rows(WALLS_TABLED), ids=" ".join)
def test_each_kind_of_wall_finds_its_table(row):
    appendix, material, outer, inner, bays, intensity, table, *widths = row
    found = looked_up(appendix, material, outer, inner, int(bays), {"site.intensity": intensity})
    assert found.table == table
    assert [found.limits[0].lower_m, found.limits[0].upper_m] == [None if each == "-" else F(each) for each in widths]


@pytest.mark.parametrize(("outer", "inner", "least"), [(400, 250, "4.3"), (500, 300, "4.2")])
def test_the_two_thinner_earth_classes(outer, inner, least):
    found = looked_up("C", "adobe", outer, inner, 2, {"site.intensity": "7(0.15g)"}, spacing="3.9")
    assert found.limits[0].lower_m == F(least)


@pytest.mark.parametrize(("material", "most"), [("fine_stone", "7.8"), ("coarse_stone", "8.2")])
def test_the_two_dressed_stone_classes(material, most):
    house = layout([3, 3], 6, [3, 3], 6) | {"site.intensity": "7(0.15g)", "roof.frame": "truss", "floor.kind": "timber"}
    house |= {"wall.material": material, "wall.thickness_mm": 240, "wall.openings": "none"}
    table = width_table("E", number("3", M), Const(False), number("2.5"))
    assert value(table, answered(STANDARD, house), STOREYS, "1").limits[0].upper_m == F(most)


def test_flat_rubble_has_no_row_at_8():
    assert isinstance(looked_up("E", "flat_rubble", 400, 400, 2, {"site.intensity": "8"}), Unknown)


@pytest.mark.parametrize(("wall", "most"), [("1-left", 1.5), ("1-front", 3)])
def test_the_tables_allow_openings_in_a_quarter_of_a_cross_wall_and_half_a_long_wall(wall, most):
    for width, tabled in ((most, True), (most + 0.001, False)):
        found = looked_up("B", "fired_solid", 240, 240, 2, {f"wall.openings@{wall}": f"{width:.3f}x1"})
        assert isinstance(found, Unknown) is not tabled
