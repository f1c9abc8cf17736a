"""Wenchuan tables x.2.1 as limits in their own right, as the scope or another table hides some from the verdict."""

from fractions import Fraction as F

import pytest

from rules.capacity import sizes
from rules.examples.builder import layout
from rules.facts.plan import STOREYS
from rules.wenchuan_2008 import STANDARD, ch07_brick, ch08_timber, ch09_earth, ch10_stone
from tests.rules.edges import answered, rows, value

CHAPTERS = {"brick": ch07_brick, "timber": ch08_timber, "earth": ch09_earth, "stone": ch10_stone}
# Kind, frame, walls; height/storeys from intensity 6.
PRINTED = """
brick  truss fired_solid  7.2/2 7.2/2 6.6/2 3.3/1
brick  truss fly_ash      7.2/2 6.6/2 6.0/2 3.0/1
timber truss fired_solid  7.2/2 7.2/2 6.6/2 3.3/1
timber truss sand_lime    7.2/2 6.6/2 6.0/2 3.0/1
timber truss adobe        6.0/2 4.0/1 3.3/1 -/-
timber truss fine_stone   7.0/2 7.0/2 6.0/2 -/-
timber truss coarse_stone 7.0/2 6.6/2 3.6/1 -/-
timber truss flat_rubble  4.0/1 3.6/1 -/-   -/-
timber beams fired_solid  4.0/1 4.0/1 3.6/1 3.3/1
timber beams sand_lime    4.0/1 4.0/1 3.6/1 3.0/1
timber beams adobe        4.0/1 4.0/1 3.3/1 -/-
timber beams fine_stone   4.0/1 4.0/1 3.6/1 -/-
earth  truss adobe        6.0/2 4.0/1 3.3/1
stone  truss fine_stone   7.0/2 7.0/2 6.6/2
stone  truss coarse_stone 7.0/2 6.6/2 3.6/1
stone  truss flat_rubble  3.6/1 3.6/1 -/-"""


@pytest.mark.parametrize("row", rows(PRINTED), ids=lambda row: " ".join(row[:3]))
def test_heights_and_storeys(row):
    kind, frame, material, *cells = row
    built = {"roof.frame": frame, "wall.material": material, "wall.bearing": True}
    limits = CHAPTERS[kind].LIMITS
    for degree, cell in enumerate(cells, 6):
        house = answered(STANDARD, layout([3], 5, [3], 3), built, {"site.intensity": degree})
        printed = [F(each) for each in cell.replace("-", "0").split("/")]
        assert [value(limits.most_height, house), value(limits.most_storeys, house)] == printed


@pytest.mark.parametrize(("storeys", "level", "row"), [(1, "1", "only"), (2, "1", "lower"), (2, "2", "upper")])
def test_each_storey_takes_its_own_row(storeys, level, row):
    assert value(sizes.FLOOR, answered(STANDARD, {"house.storeys": storeys}), STOREYS, level) == row
