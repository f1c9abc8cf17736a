"""9.3.8: the limits of tables 4 and 5 on cross-wall spacing and building width."""

from rules.db11_1689_2019 import rulings
from rules.db11_1689_2019.common import ONE_STOREY, quantity
from rules.db11_1689_2019.tabulate import sheet
from rules.engine import (
    Cases,
    Declared,
    Expr,
    Interpolated,
    Table,
    Text,
    any_of,
    given,
    greater,
    labelled,
    least_of,
    lesser,
    m,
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
FLOOR = labelled(
    Cases((ONE_STOREY, "only"), (TOP, "upper"), otherwise="lower"),
    only=("单层", "The only storey"),
    upper=("二层的第 2 层", "Upper of two"),
    lower=("二层的第 1 层", "Lower of two"),
)
TOP_SPACING, LOWER_SPACING, LESS_ON_CLASS_IV = m("9"), m("7"), m("3")
MOST_SPACING = named(
    Text("9.3.2 a) 的横墙间距限值", "Spacing limit of 9.3.2 a)"),
    Cases((TOP, TOP_SPACING), otherwise=LOWER_SPACING)
    - Cases((ground.site_class.is_("iv"), LESS_ON_CLASS_IV), otherwise=m("0")),
    LEVELS,
    symbol="Lmax",
)
MORTAR = named(
    Text("灰浆计算强度", "Mortar strength that counts"), Declared(lesser(f.mortar, f.brick), rulings.GRADE), WALLS
)
GRAVITY = quantity(f.weight, "gE", LEVELS) / number("12", KPA)

TABLE_4 = Table(
    Text("表 4", "Table 4"),
    rows=[FLOOR, Cases((CROSS, "L"), otherwise="B")],
    columns=MORTAR,
    unit=M,
    cells="""
               <2.5  <5     ≥5
    only   L   7.2   9.0    9.0
    only   B   7.7   9.0    9.0
    upper  L   5.3   7.8    10.0
    upper  B   7.8   12.0   15.0
    lower  L   4.3   6.2    8.4
    lower  B   6.4   8.9    12.0""",
)
TABLE_5 = Interpolated(
    Text("表 5", "Table 5"),
    rows=[f.hollow],
    columns=f.thickness,
    cells="""
          240   280   300   370   420   490
    yes   ?     ?     0.9   ?     1.4   ?
    no    1     1.1   ?     1.4   1.6   1.8""",
    below="zero",
    above="edge",
)
KIND = named(Text("表 5 的墙体系数", "Wall factor of table 5"), Declared(TABLE_5, rulings.TABLE_5), WALLS, symbol="kt")

OPEN_SHARE = named(
    Text("洞口及细长墙段的水平截面面积率", "Share of the section in openings and slender lengths"),
    total_of(WALLS, ((f.openings + f.slender) * f.thickness).to(M2), SIDES)
    / total_of(WALLS, (f.length * f.thickness).to(M2), SIDES),
    SIDES,
    symbol="λA",
)
_ALLOWED = Cases((CROSS, number("0.25")), otherwise=number("0.5"))
OPENINGS = named(
    Text("注 5 的洞口系数", "Opening factor of note 5"), _ALLOWED / greater(OPEN_SHARE, _ALLOWED), SIDES, symbol="kr"
)
WEIGHT = named(Text("注 4 的荷载系数", "Load factor of note 4"), 1 / greater(GRAVITY, 1), LEVELS, symbol="kg")
RELIEF = named(
    Text("自承重系数", "Self-bearing factor"),
    Cases((given(~f.bearing, f.relief), number("1.25")), otherwise=1),
    WALLS,
    symbol="ks",
)
INNER = named(
    Text("注 2 的内纵墙系数", "Inner wall factor of note 2"),
    Cases((CROSS, 1), (f.inner_walls >= 2, number("1.8")), (f.inner_walls >= 1, number("1.4")), otherwise=1),
    SIDES,
    symbol="kn",
)


def _capped(limit: Expr) -> Expr:
    return Cases((ONE_STOREY, lesser(limit, m("9"))), otherwise=limit)


_IN_TABLE = Declared(building.storeys <= 2, rulings.TALL) & (building.storey_height <= m("3.6")) & (MORTAR >= mpa("1"))
_FOR_ITS_KIND = named(
    Text("表 4 的限值乘墙体系数", "Table 4 with the wall factor"), _capped(TABLE_4 * KIND), WALLS, symbol="X0"
)
WALL_LIMIT = named(
    Text("按该墙的限值", "Limit by this wall"),
    Cases((_IN_TABLE, _capped(_FOR_ITS_KIND * WEIGHT * OPENINGS * RELIEF * INNER)), otherwise=m("0")),
    WALLS,
    symbol="X",
)
_WEAKEST = least_of(WALLS, WALL_LIMIT, within=SIDES)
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
    "table_4": sheet("9.3.8", Text("表 4 限值：各层", "Table 4, storey by storey"), SIDES, actual=ACTUAL, limit=LIMIT),
}
