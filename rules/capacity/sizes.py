"""Wenchuan's limits on storeys, heights and spacing (x.2.1 and x.2.2 of chapters 7 to 10), which Liaoning borrows.

Each function takes the intensity as a whole degree. Where walls differ, the strictest row governs.
Perforated brick, rat-trap bond and block have no row.
"""

from __future__ import annotations

from typing import NamedTuple

from rules.engine import Cases, Expr, Table, Text, given, labelled, least_of, named, number, once, total_of
from rules.engine.units import MM, ONE, M, Unit
from rules.facts import plan, roof, wall
from rules.facts.plan import STOREYS, WALLS

FLOOR = labelled(
    once(Cases((~plan.TWO_STOREYS, "only"), (plan.level <= 1, "lower"), otherwise="upper"), per=STOREYS),
    only=("单层", "a single storey"),
    lower=("两层的一层", "the lower of two"),
    upper=("两层的二层", "the upper of two"),
)

TO_EAVES = plan.eaves_height
# Eaves entered lower than the storeys add up to must not bring a house under its limit.
UNDERSTATED = once(total_of(STOREYS, plan.storey_height) - plan.eaves_height)
_TO_HALF_GABLE = plan.eaves_height + roof.rise / 2
_HEIGHT = Text("房屋高度", "Height of the house")
WITH_ANY_PITCH = named(_HEIGHT, Cases((roof.PITCHED, _TO_HALF_GABLE), otherwise=TO_EAVES))
WITH_ATTIC = named(_HEIGHT, Cases((given(roof.PITCHED, roof.attic), _TO_HALF_GABLE), otherwise=TO_EAVES))

LEAST_THICKNESS = Table(
    Text("汶川导则的最小墙厚", "Wenchuan least thickness"),
    columns=wall.material,
    unit=MM,
    cells="""
    fired_solid,sand_lime,fly_ash,fine_stone,coarse_stone  flat_rubble,random_rubble  adobe,rammed_earth
    240                                                    400                        250""",
)


class Limits(NamedTuple):
    height: Expr  # as this kind of house measures it
    most_storeys: Expr
    most_height: Expr
    most_storey_height: Expr
    most_spacing: Expr  # of a storey


def _table(printed: str, rows: list[Expr], degree: Expr, unit: Unit, cells: str) -> Expr:
    name = Text(f"汶川导则表 {printed}", f"Wenchuan table {printed}")
    return Table(name, rows=rows, columns=degree, unit=unit, cells=cells)


def _storey_height(of_two: str) -> Expr:
    return Cases((plan.TWO_STOREYS, number(of_two, M)), otherwise=number("4.0", M))


def brick(degree: Expr, counts: Expr = wall.bearing) -> Limits:
    storeys = """
                                        6,7,8   9
        fired_solid,sand_lime,fly_ash   2       1"""
    height = """
                            6     7     8     9
        fired_solid         7.2   7.2   6.6   3.3
        sand_lime,fly_ash   7.2   6.6   6.0   3.0"""
    spacing = """
                                    6,7    8     9
        fired_solid         only    11.0   9.0   5.0
        fired_solid         upper   11.0   9.0   -
        fired_solid         lower   9.0    7.0   -
        sand_lime,fly_ash   only    9.0    7.0   5.0
        sand_lime,fly_ash   upper   9.0    7.0   -
        sand_lime,fly_ash   lower   7.0    5.0   -"""
    of_brick = wall.material.is_(*wall.BRICK_OR_BLOCK)
    return Limits(
        TO_EAVES,
        least_of(WALLS, _table("7.2.1", [wall.material], degree, ONE, storeys), counts & of_brick),
        least_of(WALLS, _table("7.2.1", [wall.material], degree, M, height), counts & of_brick),
        _storey_height("3.6"),
        least_of(
            WALLS,
            _table("7.2.2", [wall.material, FLOOR], degree, M, spacing),
            (plan.CROSS | counts) & of_brick,
            within=STOREYS,
        ),
    )


def timber(degree: Expr, material: Expr) -> Limits:
    storeys = """
                                                       6   7   8   9
        truss        fired_solid,sand_lime,fly_ash     2   2   2   1
        truss        adobe,rammed_earth                2   1   1   -
        truss        fine_stone                        2   2   2   -
        truss        coarse_stone                      2   2   1   -
        beam         fired_solid,sand_lime,fly_ash     1   1   1   1
        beam         adobe,rammed_earth                1   1   1   -
        beam         fine_stone,coarse_stone           1   1   1   -
        truss,beam   flat_rubble                       1   1   -   -"""
    height = """
                                               6     7     8     9
        truss        fired_solid               7.2   7.2   6.6   3.3
        truss        sand_lime,fly_ash         7.2   6.6   6.0   3.0
        truss        adobe,rammed_earth        6.0   4.0   3.3   -
        truss        fine_stone                7.0   7.0   6.0   -
        truss        coarse_stone              7.0   6.6   3.6   -
        beam         fired_solid               4.0   4.0   3.6   3.3
        beam         sand_lime,fly_ash         4.0   4.0   3.6   3.0
        beam         adobe,rammed_earth        4.0   4.0   3.3   -
        beam         fine_stone,coarse_stone   4.0   4.0   3.6   -
        truss,beam   flat_rubble               4.0   3.6   -     -"""
    spacing = """
                                                       6      7     8     9
        truss,beam   fired_solid               only    11.0   9.0   7.0   5.0
        truss        fired_solid               upper   11.0   9.0   7.0   -
        truss        fired_solid               lower   9.0    7.0   6.0   -
        truss        sand_lime,fly_ash         only    9.0    7.0   6.0   -
        beam         sand_lime,fly_ash         only    9.0    7.0   6.0   5.0
        truss        sand_lime,fly_ash         upper   9.0    7.0   6.0   -
        truss        sand_lime,fly_ash         lower   7.0    6.0   5.0   -
        truss,beam   adobe,rammed_earth        only    6.0    4.5   3.3   -
        truss        adobe,rammed_earth        upper   6.0    -     -     -
        truss        adobe,rammed_earth        lower   4.5    -     -     -
        truss,beam   fine_stone,coarse_stone   only    11.0   9.0   6.0   -
        truss        fine_stone                upper   11.0   9.0   6.0   -
        truss        fine_stone                lower   7.0    6.0   5.0   -
        truss        coarse_stone              upper   11.0   9.0   -     -
        truss        coarse_stone              lower   7.0    6.0   -     -
        truss,beam   flat_rubble               only    11.0   9.0   -     -"""
    frame = labelled(
        once(Cases((roof.frame.is_("through_tenon", "truss", "truss_without_chord"), "truss"), otherwise="beam")),
        truss=("穿斗木构架、木柱木屋架", "through-tenon frame, or posts and trusses"),
        beam=("木柱木梁", "posts and beams"),
    )
    encloses = ~wall.material.is_("light")
    return Limits(
        WITH_ANY_PITCH,
        least_of(WALLS, _table("8.2.1", [frame, material], degree, ONE, storeys), encloses),
        least_of(WALLS, _table("8.2.1", [frame, material], degree, M, height), encloses),
        _storey_height("3.6"),
        least_of(WALLS, _table("8.2.2", [frame, material, FLOOR], degree, M, spacing), encloses, within=STOREYS),
    )


def earth(degree: Expr) -> Limits:
    storeys = """
        6   7   8
        2   1   1"""
    height = """
        6     7     8
        6.0   4.0   3.3"""
    spacing = """
                6     7     8
        only    6.6   4.8   3.3
        upper   6.6   -     -
        lower   4.8   -     -"""
    return Limits(
        TO_EAVES,
        _table("9.2.1", [], degree, ONE, storeys),
        _table("9.2.1", [], degree, M, height),
        _storey_height("3.0"),
        _table("9.2.2", [FLOOR], degree, M, spacing),
    )


def stone(degree: Expr, counts: Expr = wall.bearing) -> Limits:
    storeys = """
                       6   7   8
        fine_stone     2   2   2
        coarse_stone   2   2   1
        flat_rubble    1   1   -"""
    height = """
                       6     7     8
        fine_stone     7.0   7.0   6.6
        coarse_stone   7.0   6.6   3.6
        flat_rubble    3.6   3.6   -"""
    spacing = """
                     6,7    8
        only,upper   11.0   7.0
        lower        7.0    5.0"""
    bears = counts & wall.material.is_(*wall.STONE)
    return Limits(
        WITH_ATTIC,
        least_of(WALLS, _table("10.2.1", [wall.material], degree, ONE, storeys), bears),
        least_of(WALLS, _table("10.2.1", [wall.material], degree, M, height), bears),
        _storey_height("3.5"),
        _table("10.2.2", [FLOOR], degree, M, spacing),
    )
