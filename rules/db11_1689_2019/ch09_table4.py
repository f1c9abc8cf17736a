"""9.3.8: the limits of tables 4 and 5 on cross-wall spacing and building width."""

from fractions import Fraction
from itertools import pairwise

from rules.db11_1689_2019 import rulings
from rules.db11_1689_2019.common import ONE_STOREY
from rules.db11_1689_2019.tabulate import sheet
from rules.engine import (
    Cases,
    Const,
    Declared,
    Expr,
    Table,
    Text,
    any_of,
    given,
    greater,
    least_of,
    lesser,
    m,
    mm,
    mpa,
    named,
    number,
    once,
    total_of,
)
from rules.engine.units import KPA, M2, M
from rules.facts.heritage import brick as f
from rules.facts.heritage import building, ground
from rules.facts.heritage.brick import CROSS, SIDES, WALLS
from rules.facts.heritage.building import LEVELS

TOP = once(building.level >= building.storeys, LEVELS)
MOST_SPACING = named(
    Text("9.3.2 a) 的横墙间距限值", "Spacing limit of 9.3.2 a)"),
    Cases((TOP, m("9")), otherwise=m("7")) - Cases((ground.site_class.is_("iv"), m("3")), otherwise=m("0")),
    LEVELS,
)
MORTAR = named(
    Text("灰浆计算强度", "Mortar strength that counts"), Declared(lesser(f.mortar, f.brick), rulings.GRADE), WALLS
)
GRAVITY = named(Text.same("gE/12"), f.weight / number("12", KPA), LEVELS)

TABLE_4 = Table(
    Text("表 4", "Table 4"),
    rows=[Cases((ONE_STOREY, "only"), (TOP, "upper"), otherwise="lower"), Cases((CROSS, "L"), otherwise="B")],
    columns=Cases((MORTAR >= mpa("5"), "M5"), (MORTAR >= mpa("2.5"), "M2.5"), otherwise="M1"),
    unit=M,
    cells="""
               M1    M2.5   M5
    only   L   7.2   9.0    9.0
    only   B   7.7   9.0    9.0
    upper  L   5.3   7.8    10.0
    upper  B   7.8   12.0   15.0
    lower  L   4.3   6.2    8.4
    lower  B   6.4   8.9    12.0""",
)


def _table_5(factors: dict[int, str]) -> Expr:
    """Straight lines between the printed thicknesses, and no capacity below the thinnest."""
    thinnest = min(factors)
    total: Expr = number(factors[thinnest])
    for (thin, low), (thick, high) in pairwise(factors.items()):
        step = mm(str(thick - thin))
        total += lesser(greater(f.thickness - mm(str(thin)), mm("0")), step) / step * (Fraction(high) - Fraction(low))
    return Cases((f.thickness >= mm(str(thinnest)), total), otherwise=0)


_HOLLOW = _table_5({300: "0.9", 420: "1.4"})
_SOLID = _table_5({240: "1", 280: "1.1", 370: "1.4", 420: "1.6", 490: "1.8"})
KIND = named(
    Text("表 5 的墙体系数", "Wall factor of table 5"),
    Declared(Cases((f.hollow, _HOLLOW), otherwise=_SOLID), rulings.TABLE_5),
    WALLS,
)

OPEN_SHARE = named(
    Text("洞口及细长墙段的水平截面面积率", "Share of the section in openings and slender lengths"),
    total_of(WALLS, ((f.openings + f.slender) * f.thickness).to(M2), SIDES)
    / total_of(WALLS, (f.length * f.thickness).to(M2), SIDES),
    SIDES,
)
_ALLOWED = Cases((CROSS, number("0.25")), otherwise=number("0.5"))
OPENINGS = named(Text("注 5 的洞口系数", "Opening factor of note 5"), _ALLOWED / greater(OPEN_SHARE, _ALLOWED), SIDES)
WEIGHT = named(Text("注 4 的荷载系数", "Load factor of note 4"), Const(1) / greater(GRAVITY, 1), LEVELS)
RELIEF = named(
    Text("自承重系数", "Self-bearing factor"), Cases((given(~f.bearing, f.relief), number("1.25")), otherwise=1), WALLS
)
INNER = named(
    Text("注 2 的内纵墙系数", "Inner wall factor of note 2"),
    Cases((CROSS, 1), (f.inner_walls >= 2, number("1.8")), (f.inner_walls >= 1, number("1.4")), otherwise=1),
    SIDES,
)


def _capped(limit: Expr) -> Expr:
    return Cases((ONE_STOREY, lesser(limit, m("9"))), otherwise=limit)


_IN_TABLE = Declared(building.storeys <= 2, rulings.TALL) & (building.storey_height <= m("3.6")) & (MORTAR >= mpa("1"))
WALL_LIMIT = named(
    Text("按该墙的限值", "Limit by this wall"),
    Cases((_IN_TABLE, _capped(_capped(TABLE_4 * KIND) * WEIGHT * OPENINGS * RELIEF * INNER)), otherwise=m("0")),
    WALLS,
)
_WEAKEST = least_of(WALLS, WALL_LIMIT, Const(True), SIDES)
LIMIT = named(
    Text("限值 L 或 B", "Limit L or B"), Cases((CROSS, lesser(_WEAKEST, MOST_SPACING)), otherwise=_WEAKEST), SIDES
)
ACTUAL = named(
    Text("横墙间距或建筑宽度", "Cross-wall spacing or building width"),
    Cases((CROSS, f.spacing), otherwise=f.width),
    SIDES,
)

# Table 4's B of 12.0 m follows from the misprint in table B.2; the corrected cell would give 11.1 m.
_SUSPECT = given(~CROSS & ~ONE_STOREY & TOP, (MORTAR >= mpa("2.5")) & (MORTAR < mpa("5")))
LEANS_ON_MISPRINT = any_of(WALLS, given(_SUSPECT, (f.width <= WALL_LIMIT) & (f.width > WALL_LIMIT * number("111/120"))))

SHEETS = {
    "table_4_walls": sheet(
        "9.3.8",
        Text("表 4 限值：各墙", "Table 4, wall by wall"),
        "X = X4·kt·kg·kr·ks·kn",
        WALLS,
        _IN_TABLE,
        mortar=MORTAR,
        table=TABLE_4,
        kind=KIND,
        weight=WEIGHT,
        openings=OPENINGS,
        relief=RELIEF,
        inner=INNER,
        limit=WALL_LIMIT,
    ),
    "table_4": sheet(
        "9.3.8", Text("表 4 限值：各层", "Table 4, storey by storey"), "", SIDES, actual=ACTUAL, limit=LIMIT
    ),
}
